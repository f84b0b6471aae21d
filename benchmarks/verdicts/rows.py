"""The rows of the tables: which tests each is made of, what is counted, and its target."""

from collections.abc import Callable, Iterable, Iterator
from random import Random
from typing import NamedTuple

from benchmarks.verdicts import knees, methods
from benchmarks.verdicts.hidden import BY_CREEP, HIDDEN, OF_ONE_PROGRAMME, UNSEEN, WITH_HOLD, Kind
from benchmarks.verdicts.methods import Json
from benchmarks.verdicts.trial import LOADS, SAGS, Change, Trial
from testing.methods import evaluate


class Case(NamedTuple):
    method: str
    kind: str
    changes: tuple[Change, ...]


class Row(NamedTuple):
    key: str
    title: str
    cases: list[Case]
    """Taken in turn."""
    counts: Callable[[Trial, Json], bool | None]
    """Given the result. None leaves the test out."""
    target_percent: float | None = None
    wanted: bool = False
    """What is counted is good, so the target is a least."""


class Outcome(NamedTuple):
    number: int
    case: Case
    sheet: Json
    result: Json
    counted: bool


def run(row: Row, physics: str, count: int, seed: int) -> Iterator[Outcome]:
    """Each test has a seed of its own, so it is the same whatever else is run."""
    for number in range(count):
        case = row.cases[number % len(row.cases)]
        trial = Trial(case.method, physics, Random(f"{seed} {row.key} {number}"))
        for change in case.changes:
            change(trial)
        sheet = trial.sheet()
        result = evaluate(sheet).to_json()
        if (counted := row.counts(trial, result)) is not None:
            yield Outcome(number, case, sheet, result, counted)


def is_clean(_trial: Trial, result: Json) -> bool:
    return result["verdict"] in ("pass", "complete") and not result["warnings"]


def is_troubled(trial: Trial, result: Json) -> bool:
    return not is_clean(trial, result)


def has_passed(_trial: Trial, result: Json) -> bool:
    return result["verdict"] == "pass"


def _under(names: Iterable[str], *changes: Change) -> list[Case]:
    return [Case(name, "", changes) for name in names]


def _of_kinds(kinds: list[Kind]) -> list[Case]:
    return [Case(method, kind.name, (kind.apply,)) for kind in kinds for method in kind.methods]


def _bad_cases() -> list[Case]:
    """Half of FHWA's are over its first limit and stop there, and half over its second."""
    return [
        Case(fhwa if method == methods.FHWA_PROOF else method, load, (Trial.make_bad, change))
        for fhwa in (methods.FHWA_PROOF, methods.FHWA_EXTENDED)
        for load, change in LOADS.items()
        for method in methods.STANDARD
    ]


def _unsteady(names: Iterable[str]) -> list[Case]:
    return [Case(name, load, (LOADS[load],)) for load in [*LOADS][1:] for name in names]


def _bad(names: Iterable[str]) -> list[Case]:
    """Half stop at the first limit, and half hold on to the last."""
    return [
        Case(name, load, (*first, Trial.make_bad, change))
        for first in ((), (Trial.extend,))
        for load, change in LOADS.items()
        for name in names
    ]


def _hidden(names: Iterable[str]) -> list[Case]:
    """The faults of a hold, which any method by creep can have."""
    kinds = [kind for kind in HIDDEN if kind.methods in (WITH_HOLD, BY_CREEP)]
    kinds = [kind for kind in kinds if kind.name not in OF_ONE_PROGRAMME]
    return [Case(name, kind.name, (kind.apply,)) for kind in kinds for name in names]


_TARGETS = {"steady": 2, "flicker": 5, "wander-half": 5, "wander-one": 10, "sag": 15}
SOUND = [
    *(
        Row(key, load, _under(methods.STANDARD, LOADS[load]), is_troubled, target)
        for load, (key, target) in zip(LOADS, _TARGETS.items(), strict=True)
    ),
    Row(
        "sag-held-on",
        "sags 1 %, and the crew holds on to minute 15",
        _under(methods.STANDARD, LOADS[SAGS], lambda trial: trial.set(hold_on_min=15)),
        is_troubled,
    ),
    Row(
        "topped-up",
        "sags 1 % and is topped up, one to three times",
        _under(methods.STANDARD, lambda trial: trial.sag(0.01, trial.chance.randint(1, 3))),
        is_troubled,
    ),
    # The control for the hidden row: without their faults, those tests must pass.
    Row(
        "other-methods",
        "is steady, under the other methods",
        _under(name for name in methods.PASS_OR_FAIL if name not in methods.STANDARD),
        is_troubled,
    ),
]
CONTRACTS = [
    Row(f"{key}-{name}", f"{title}: {said}", cases, counts, target)
    for key, title, names in (
        ("nails", "GEC 7", methods.NAILS),
        ("templates", "Templates", methods.TEMPLATES),
    )
    for name, said, cases, counts, target in (
        ("steady", "sound and steady, troubled", _under(names), is_troubled, 2),
        ("unsteady", "sound and unsteady, troubled", _unsteady(names), is_troubled, 15),
        ("bad", "creeping at 1.25 to 3 times the limit, passed", _bad(names), has_passed, 0.5),
        ("hidden", "hidden, let through", _hidden(names), is_clean, 0),
    )
]
BAD = [
    Row("bad", "Creeping at 1.25 to 3 times the limit: passed", _bad_cases(), has_passed, 0.5),
    Row("hidden", "Hidden: let through", _of_kinds(HIDDEN), is_clean, 0),
    Row("unseen", "Hidden, with no trace on the sheet: let through", _of_kinds(UNSEEN), is_clean),
    Row(
        "no-knee",
        "Pc found where creep is linear in load",
        _under(methods.INVESTIGATIONS, knees.straight),
        lambda _trial, result: result["critical_creep_load_kn"] is not None,
        2,
    ),
    Row(
        "knee",
        "Pc found within a step of a real knee",
        _under(methods.INVESTIGATIONS, knees.with_knee),
        knees.found_knee,
        95,
        wanted=True,
    ),
    Row(
        "forecast",
        "Ra within its forecast range, where there is one",
        _under(methods.INVESTIGATIONS, knees.short_of_failure),
        knees.forecast_holds,
        wanted=True,
    ),
]
ROWS = {row.key: row for row in (*SOUND, *BAD, *CONTRACTS)}
