"""Corrections that changed what a test says. A slip put right is not one."""

from collections import Counter
from collections.abc import Iterator
from datetime import timedelta

from django.db.models import Max, Min, Q

from anchorsite.plain.checks import Remark
from anchorsite.plain.inputs import Json
from anchorsite.plain.wording import Message, figure, quantity, trimmed
from anchorsite.prepared import RowsOf
from testing.methods import evaluate
from testing.models import Evaluation, Footprint, LoadTest, Standing, StoredReading, Verdict

AT_ONCE = timedelta(minutes=2)

_pull_outs = RowsOf(
    "test",
    "load_test",
    lambda: StoredReading.objects.filter(pulled_out=True).values_list(
        "standing", "step", "load_kn"
    ),
)


class _Correction:
    """A reading that no longer counts, and what came in its place."""

    def __init__(self, old: StoredReading, later: dict[int | None, StoredReading]) -> None:
        self.old, self.next = old, later.get(old.pk)
        last, seen = old, {old.pk}
        # A set-aside reading that is used may lead back to itself.
        while (newer := later.get(last.pk)) and newer.pk not in seen:
            last = newer
            seen.add(last.pk)
        self.now = last if last.standing == Standing.CURRENT else None


def decisive_corrections(test: LoadTest, evaluation: Evaluation) -> list[Json]:
    """Those of a test that passes, if it fails without them."""
    if evaluation.verdict != Verdict.PASS:
        return []
    versions = Q(standing=Standing.SUPERSEDED) | Q(
        standing__in=[Standing.CURRENT, Standing.WITHDRAWAL], replaces__isnull=False
    )
    rows = list(test.readings.filter(versions))
    later = {row.replaces_id: row for row in rows}
    # A pull-out has its own question.
    made = [
        _Correction(row, later)
        for row in rows
        if row.standing == Standing.SUPERSEDED and not row.pulled_out
    ]
    a_step = Counter(each.old.step for each in made)
    made = [each for each in made if a_step[each.old.step] > 1 or not _at_the_jack(test, each)]
    # A reading that was corrected twice may have failed in either of its earlier versions.
    first, last = (_one_a_reading(order) for order in (made[::-1], made))
    for undone in [first, last] if len(first) < len(made) else [last]:
        if failing := _failing(evaluation.sheet, undone):
            return [
                {"was": each.old.values.to_json(), "now": each.now and each.now.values.to_json()}
                for each in sorted(failing, key=lambda each: each.old.slot)
            ]
    return []


def corrected_to_pass(own: Footprint) -> Iterator[Remark]:
    if changes := own.decisive_corrections:
        was, now = _largest(changes)
        message = Message(
            "The test failed before its readings were corrected. Corrections: {count}, such as"
            " step {step}, minute {minutes}: {was} → {now}. Does the field sheet bear them out?",
            count=len(changes),
            step=was["step"],
            minutes=trimmed(was["minutes"], 2),
            was=_in_words(was, now),
            now=_in_words(now, was) if now else Message("withdrawn"),
        )
        yield Remark("corrected_to_pass", message)


def pull_out_withdrawn(test: LoadTest) -> Iterator[Remark]:
    by_standing = {standing: (step, load_kn) for standing, step, load_kn in _pull_outs(test.pk)}
    gone = by_standing.get(Standing.SUPERSEDED) or by_standing.get(Standing.DISMISSED)
    if gone and Standing.CURRENT not in by_standing:
        message = Message(
            "Step {step} was recorded as pulled out at {load:kN}, and no longer is. Did the anchor"
            " hold that load?",
            step=gone[0],
            load=gone[1],
        )
        yield Remark("pull_out_withdrawn", message)


def _at_the_jack(test: LoadTest, made: _Correction) -> bool:
    """Before the next step began: the test went on after it, or a tablet timed it at once."""
    old, new = made.old, made.next
    if new is None:
        return False
    around = test.readings.filter(replaces=None).aggregate(
        next_step=Min("pk", filter=Q(step__gt=old.step)), last=Max("pk")
    )
    if around["next_step"] is not None:
        return around["next_step"] > new.pk
    timed = new.taken_at and old.taken_at and timedelta() < new.taken_at - old.taken_at <= AT_ONCE
    return bool(timed) or around["last"] > new.pk


def _one_a_reading(made: list[_Correction]) -> list[_Correction]:
    return list({(each.now or each.old).slot: each for each in made}.values())


def _failing(sheet: Json, undone: list[_Correction]) -> list[_Correction]:
    """These, less any that the judge itself took for mistyped, if the test fails without them."""
    while undone:
        readings = {(each["step"], each["minutes"]): each for each in sheet["readings"]}
        for each in undone:
            if each.now:
                readings.pop(each.now.slot, None)
        readings |= {each.old.slot: each.old.values.to_json() for each in undone}
        judged = evaluate(sheet | {"readings": list(readings.values())})
        if judged.verdict != Verdict.FAIL:
            break
        slips = {(suspect.step, suspect.minutes) for suspect in judged.figures.suspects}
        rest = [each for each in undone if each.old.slot not in slips]
        if len(rest) == len(undone):
            return undone
        undone = rest
    return []


def _largest(changes: list[Json]) -> tuple[Json, Json | None]:
    def size_mm(change: Json) -> float:
        was, now = change["was"], change["now"] or change["was"]
        return abs(now["displacement_mm"] - was["displacement_mm"])

    change = max(changes, key=size_mm)
    return change["was"], change["now"]


def _in_words(reading: Json, other: Json | None) -> Message:
    """The figure in which it differs from its other version."""
    if other and reading["displacement_mm"] == other["displacement_mm"]:
        if reading["load_kn"] != other["load_kn"]:
            return quantity(figure(reading["load_kn"], 1, other["load_kn"]), "kN")
        if reading["minutes"] != other["minutes"]:
            return Message("minute {minutes}", minutes=trimmed(reading["minutes"], 2))
    return quantity(figure(reading["displacement_mm"], 2), "mm")
