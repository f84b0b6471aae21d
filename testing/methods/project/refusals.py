"""What a project's own method may not say: what no test could follow, or what would go unused."""

from collections.abc import Iterator
from itertools import pairwise
from typing import TYPE_CHECKING

from anchorsite.plain.compare import above, at_most, below
from anchorsite.plain.fields import Data
from anchorsite.plain.inputs import InputError, read_number, read_required
from anchorsite.plain.wording import Message
from testing.methods.project.fields import CREEP, FACTOR
from testing.methods.times import LEAST_HOLD_MIN

if TYPE_CHECKING:
    from testing.methods.project.specification import Row, Specification

# Less, and the judge could not tell one step from the next, or from datum.
LEAST_RISE_PERCENT = 5
# Creep is never judged on a window that ends under this times its start.
LEAST_WINDOW_RATIO = 1.5
LATEST_FIRST_READING_MIN = 2

_BY_SHARE = ("load_loss", "elastic_share")
_UNUSED = Message("The choices made have no use for this. Leave it empty.")
_UPPER_BOUND = ("longest_bond_share", "longest_free_share", "long_only_warns")
_SAMPLE = ("sample_percent", "percent_after_failure", "percent_after_second_failure")


def missing_figures(given: Data) -> Iterator[tuple[int | None, str]]:
    """Those that its choices call for: the row of `criteria`, if it is in one, and the key."""
    if given["proof_basis"] != "steel_limit" and "proof_factor" not in given:
        yield None, "proof_factor"
    for place, row in enumerate(given.get("criteria", ())):
        keys = ["load_percent"] * (row["at"] == "lower")
        if row["measure"] not in ("index", "total"):
            keys += ["start_min", "end_min"]
        elif row["measure"] == "index" and ("start_min" in row or _follows(given, place)):
            keys += ["end_min"]
        keys += ["limit_percent" if row["measure"] in _BY_SHARE else "limit_mm"]
        yield from ((place, key) for key in keys if key not in row)
    if given["length_from"] != "none" and "shortest_free_share" not in given:
        yield None, "shortest_free_share"


def _follows(given: Data, place: int) -> bool:
    row = given["criteria"][place]
    earlier = (each for each in given["criteria"][:place] if each["at"] == row["at"])
    return any(each["beyond"] == "hold_on" for each in earlier)


def require_figures(given: Data) -> None:
    for place, key in missing_figures(given):
        read_required({}, key if place is None else f"criteria[{place}].{key}")


def require(given: Data, *keys: str) -> None:
    for key in keys:
        read_required(given, key)


def together(given: Data, *keys: str) -> None:
    if any(key in given for key in keys):
        require(given, *keys)


def unused(given: Data, *keys: str) -> None:
    """A figure that is printed with the protocol and never applied would mislead."""
    for key in keys:
        if key in given:
            raise InputError(key, _UNUSED)


def require_reading_time(given: Data, key: str, minutes: float | None) -> None:
    if minutes and minutes not in given["reading_minutes"]:
        raise InputError(key, Message("Minute {time} must be a reading time.", time=minutes))


def check_window(key: str, start_min: float, end_min: float) -> None:
    if below(end_min, max(LEAST_WINDOW_RATIO * start_min, LEAST_HOLD_MIN)):
        reason = Message(
            "A window ends at minute {least} or later, and at {ratio} times its start or more.",
            least=LEAST_HOLD_MIN,
            ratio=LEAST_WINDOW_RATIO,
        )
        raise InputError(key, reason)


def check(found: "Specification", given: Data) -> None:
    _check_proof_load(found, given)
    _check_loads(found)
    _check_times(found, given)
    for place, row in enumerate(found.criteria):
        try:
            _check_row(found, given, row)
        except InputError as error:
            raise error.within(f"criteria[{place}]") from None
    for cohesive in (False, True):
        _check_chains(found, cohesive)
        _check_holds(found, given, cohesive)
    _check_the_rest(found, given)


def _check_proof_load(found: "Specification", given: Data) -> None:
    factors = [key for key in ("proof_factor", "temporary_proof_factor") if key in given]
    if found.proof_basis == "steel_limit":
        unused(given, *factors)
    elif found.proof_basis != "design_resistance":
        for key in factors:
            read_number(given, key, FACTOR._replace(low=1))
    elif found.design_resistance != "ignored":
        raise InputError("design_resistance", Message("The proof load already comes from it."))
    if found.lock_off == "never" and (
        found.proof_basis == "lock_off" or any(row.at == "lock_off" for row in found.criteria)
    ):
        raise InputError("lock_off", Message("This method uses the lock-off load."))


def _check_loads(found: "Specification") -> None:
    percents = [step.load_percent for step in found.steps]
    levels = sorted({found.datum_percent, *percents})
    if (
        levels[0] < found.datum_percent
        or any(at_most(high - low, LEAST_RISE_PERCENT) for low, high in pairwise(levels))
        or any(before == after for before, after in pairwise(percents))
    ):
        reason = Message(
            "Each load must differ from the one before. Different loads must be more than {rise} %"
            " apart, and none below datum.",
            rise=LEAST_RISE_PERCENT,
        )
        raise InputError("steps", reason)
    if levels[-1] != 100:
        raise InputError("steps", Message("The highest load is the proof load: 100 %."))
    if any(before < after for before, after in pairwise(percents[found.judged_stop(100) :])):
        raise InputError("steps", Message("After the last proof load, the loads must only fall."))
    plain = found.only_rises and found.datum_percent not in percents
    if (found.in_cycles or found.least_steps) and not plain:
        reason = Message(
            "Loads that fall, or are at datum, go with neither a least number of loads nor a return"
            " to datum after each."
        )
        raise InputError("steps", reason)
    if (found.least_steps or 0) > len(found.steps):
        raise InputError("least_steps", Message("Cannot be more than the loads listed."))
    if found.length_from == "each_cycle" and found.only_rises and not found.in_cycles:
        raise InputError("length_from", Message("This test has no cycles."))
    if found.last_cycle_only and percents.count(100) < 2:
        raise InputError("last_cycle_only", Message("The proof load is reached only once."))


def _check_times(found: "Specification", given: Data) -> None:
    minutes = found.reading_minutes
    if any(at_most(later, earlier) for earlier, later in pairwise(minutes)):
        raise InputError("reading_minutes", Message("Each time must be later than the one before."))
    if above(minutes[0], LATEST_FIRST_READING_MIN):
        reason = Message(
            "The first must be at minute {most} or sooner.", most=LATEST_FIRST_READING_MIN
        )
        raise InputError("reading_minutes", reason)
    for step in found.steps:
        if above(step.needed_min, step.hold_min):
            raise InputError("steps", Message("A shortest hold cannot be longer than its hold."))
        for time in (step.hold_min, step.least_hold_min, step.cohesive_hold_min):
            require_reading_time(given, "steps", time)


def _check_row(found: "Specification", given: Data, row: "Row") -> None:
    typed = {key: value for key, value in row._asdict().items() if value is not None}
    unused(typed, "limit_mm" if row.measure in _BY_SHARE else "limit_percent")
    unused(typed, *["load_percent"] * (row.at != "lower"))
    if row.measure == "total":
        unused(typed, "start_min", "end_min")
    elif row.limit_mm:
        read_number(typed, "limit_mm", CREEP)
    if row.start_min == 0 and row.measure in ("index", "speeding_up"):
        raise InputError("start_min", Message("Must be greater than zero."))
    for key in ("start_min", "end_min"):
        require_reading_time(given, key, typed.get(key))
    if row.end_min is not None:
        check_window("end_min", row.start_min or 0, row.end_min)
    inside = [t for t in found.reading_minutes if (row.start_min or 0) < t < (row.end_min or 0)]
    if row.measure == "speeding_up" and not inside:
        raise InputError("end_min", Message("The window needs a reading time inside it."))
    if row.measure in ("total", "speeding_up") and row.at == "lock_off":
        raise InputError("at", Message("This is not measured at that load."))
    if row.at == "lower":
        if row.measure == "load_loss":
            raise InputError("at", Message("This is not measured at that load."))
        percents = [step.load_percent for step in found.steps]
        new = {percent for n, percent in enumerate(percents) if percent == max(percents[: n + 1])}
        if row.load_percent not in new - {100, found.datum_percent}:
            reason = Message("Must be a listed load, below the proof load and on the way up.")
            raise InputError("load_percent", reason)


def _check_chains(found: "Specification", cohesive: bool) -> None:
    chains = found.chains(cohesive)
    still = {chain[0].place for chain in chains if chain[0].measure == "load_loss"}
    extended = []
    for chain in chains:
        if chain[-1].beyond == "hold_on":
            reason = Message("No later limit at this load says what decides the longer hold.")
            raise InputError(_key(found, chain[-1], "beyond"), reason)
        for row in chain:
            if row.measure != "load_loss" and (still & {100, row.place}):
                reason = Message("Load loss needs the head held still, and this needs it free.")
                raise InputError(_key(found, row, "measure"), reason)
            if len(chain) > 1 and (
                row.measure in ("total", "speeding_up")
                or (row.measure == "load_loss") != (chain[0].measure == "load_loss")
            ):
                reason = Message("A hold cannot be extended from or to this measure.")
                raise InputError(_key(found, row, "measure"), reason)
        if len(chain) > 1:
            if chain[0].place in extended:
                reason = Message("Only one limit at a load can extend its hold.")
                raise InputError(_key(found, chain[0], "beyond"), reason)
            extended.append(chain[0].place)


def _check_holds(found: "Specification", given: Data, cohesive: bool) -> None:
    stops, judged_min = found.stops(cohesive), found.windows_end_min(100, cohesive)
    long_enough = [stop.needed_min >= judged_min for stop in stops if stop.load_percent == 100]
    if long_enough != sorted(long_enough) and not found.last_cycle_only:
        # The long hold before a short one would go unjudged.
        raise _held_too_briefly(100, judged_min)
    for first, *later in found.chains(cohesive):
        held_min = least_min = found.windows_end_min(first.place, cohesive)
        require_reading_time(given, "reading_minutes", 0 if first.place else least_min)
        if first.place:
            stop = stops[found.judged_stop(first.place)]
            require_reading_time(given, "reading_minutes", held_min := stop.hold_min)
            if below(stop.needed_min, least_min):
                raise _held_too_briefly(first.place, least_min)
        for row in later:
            if at_most(row.end_min or 0, held_min):
                reason = Message("Must be later than the usual hold ends.")
                raise InputError(_key(found, row, "end_min"), reason)
            held_min = row.end_min or 0


def _held_too_briefly(percent: float, least_min: float) -> InputError:
    reason = Message(
        "The load of {share} % must be held {least} min or more.", share=percent, least=least_min
    )
    return InputError("steps", reason)


def _key(found: "Specification", row: "Row", key: str) -> str:
    return f"criteria[{found.criteria.index(row)}].{key}"


def _check_the_rest(found: "Specification", given: Data) -> None:
    wider = ("wider_when", "wider_creep_limit_mm", "temporary_wider_creep_limit_mm")
    at_proof = {row.measure for row in found.criteria if row.at == "proof"}
    unused(given, *wider * at_proof.isdisjoint(("index", "movement")))
    together(given, *(wider if wider[2] in given else wider[:2]))
    unused(given, *["failure_index_mm"] * ("load_loss" in at_proof))
    if found.length_from == "none":
        unused(given, "shortest_free_share", "share_of_external", "shortest_passes")
    if found.length_from in ("none", "total") or "longest_bond_share" not in given:
        unused(given, *_UPPER_BOUND)
    require(given, *["sample_percent"] * ("least_sampled" in given))
    for earlier, later in pairwise(_SAMPLE):
        if later in given and given[later] < read_required(given, earlier):
            raise InputError(later, Message("Cannot be less than the share before it."))
