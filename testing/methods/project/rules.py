"""The rows of a specification as the judge's limits, for one anchor."""

from collections.abc import Iterator
from typing import Any

from testing.methods.creep_index import half_way_min
from testing.methods.limits import CreepLimit, Criterion, Limits, LossLimit, share_of_stretch_mm
from testing.methods.project.specification import Row, Specification
from testing.methods.sheet import Sheet

# The measures that grow with the window's length.
OF_THE_WINDOW = ("movement", "elastic_share", "load_loss")


def unjudged_visits(own: Specification, cohesive: bool) -> int:
    """The proof load is judged from when its holds are long enough for its limits."""
    holds_min = [stop.needed_min for stop in own.stops(cohesive) if stop.load_percent == 100]
    least_min = own.windows_end_min(100, cohesive)
    return max(
        (n for n, held in enumerate(holds_min[:-1], 1) if own.last_cycle_only or held < least_min),
        default=0,
    )


def criteria_of(sheet: Sheet, own: Specification, limits: Limits) -> Iterator[Criterion]:
    anchor, wider_mm = sheet.anchor, _wider_limit_mm(sheet, own)
    for first, *later in own.chains(anchor.cohesive_ground):
        if wider_mm and first.at == "proof" and first.measure in ("index", "movement"):
            first, wider_mm = first._replace(limit_mm=wider_mm), None
        share = first.place and first.place / 100
        load_kn = share * limits.proof_load_kn if share else anchor.needed_lock_off_kn
        elastic_mm = anchor.stretch_mm(load_kn - limits.datum_load_kn, anchor.unbonded_length_m)
        rule: Any = None
        for row in reversed(later):
            rule = _rule(row, own, row.end_min or 0, elastic_mm, rule)
        hold_min = _hold_min(first, own, anchor.cohesive_ground, limits.unjudged_visits)
        rule = _rule(_pinned(first, own, anchor.cohesive_ground), own, hold_min, elastic_mm, rule)
        yield Criterion(first.at, load_kn, rule, [first, *later][-1].beyond == "warn")


def _pinned(row: Row, own: Specification, cohesive: bool) -> Row:
    """An index that ends before its hold does is of the half before that end, not of the last."""
    holds_min = [stop.hold_min for stop in own.stops(cohesive) if stop.load_percent == row.place]
    held_min = max([own.windows_end_min(row.place, cohesive), *holds_min])
    if row.start_min is not None or not row.end_min or row.end_min >= held_min:
        return row
    return row._replace(start_min=half_way_min(own.reading_minutes, row.end_min))


def _wider_limit_mm(sheet: Sheet, own: Specification) -> float | None:
    if not (own.wider_when and getattr(sheet.investigation, own.wider_when)):
        return None
    temporary = sheet.anchor.service_life == "temporary"
    return (temporary and own.temporary_wider_creep_limit_mm) or own.wider_creep_limit_mm


def _hold_min(row: Row, own: Specification, cohesive: bool, skipped: int) -> float:
    """A window that closes before another is judged as soon as it has."""
    end_min = own.windows_end_min(row.place, cohesive)
    if row.end_min and row.end_min < end_min and row.beyond != "hold_on":
        return row.end_min
    holds_min = [stop.needed_min for stop in own.stops(cohesive) if stop.load_percent == row.place]
    return min(holds_min[skipped:] if row.at == "proof" else holds_min[:1], default=end_min)


def _rule(
    row: Row, own: Specification, hold_min: float, elastic_mm: float, extended: Any
) -> CreepLimit | LossLimit:
    window = None if row.start_min is None or not row.end_min else (row.start_min, row.end_min)
    if row.measure == "load_loss":
        assert row.limit_percent
        assert window
        return LossLimit(row.limit_percent, own.limit_passes, hold_min, window, extended)
    measure: Any = "movement" if row.limit_percent else row.measure
    limit_mm = row.limit_mm or share_of_stretch_mm(row.limit_percent or 0, elastic_mm)
    return CreepLimit(
        limit_mm, own.limit_passes, hold_min, window, measure, extended, row.limit_percent
    )
