"""The head's travel from step to step, held against what the tendon must stretch."""

from collections.abc import Iterator
from itertools import pairwise
from operator import sub
from typing import NamedTuple

from anchorsite.plain.wording import Message, figure
from testing.methods.judgement import Judgement
from testing.methods.sheet import Reading
from testing.methods.steps import LOAD_TOLERANCE, Step
from testing.methods.trust import slips
from testing.methods.trust.accounts import MOST_FRICTION
from testing.methods.trust.doubt import ON_THE_HOLD, ON_THE_LENGTH, TELL_SUPERVISOR, Doubt

# The steel stretches at least this share of what its free length, or the measured one, would.
LEAST_STRETCH_SHARE = 0.75
# Wedges, plate and bulb may give this much for good in a sound anchor.
BEDDING_MM = 15.0
# One increment slipped if it gave this much, and this many times what the others did.
SLIP_MM, SLIP_FACTOR = 3, 2
# The length that stretches differs by this share from one increment to another.
STRETCH_SHARE = 0.1
DRAGGED_MM = 25
GAUGES_APART_SHARE = 0.25

Found = Iterator[tuple[tuple[str, ...], Doubt]]
CHECK_AND_CYCLE = Message(
    "Check those readings and the gauge's support, then load to the proof load and unload again."
)


class Move(NamedTuple):
    """From the last reading of one step to the first of the next."""

    start: Reading
    end: Reading
    load_kn: float
    moved_mm: float
    settled_mm: float
    """By the end of the next step."""
    spare_mm: float
    """Beyond the elastic stretch."""
    turned: bool
    """Whether the load changed direction, so that friction took up the first of it."""
    fresh_kn: float
    """The part of the rise that the anchor had never carried, in which it beds in."""


def doubts_of_travel(test: Judgement) -> Found:
    steps = [step for step in test.trace.steps if not step.pulled_out]
    moves = list(_moves(test, steps))
    if odd := next(_odd_moves(test, moves), None):
        place, bears_on, doubt = odd
        slip = _mistyped(test, steps, moves, place)
        yield (ON_THE_LENGTH, slip) if slip else (bears_on, doubt)
        return
    _warn_of_drag(test, steps)
    yield from _gauges_apart(test)


def _moves(test: Judgement, steps: list[Step]) -> Iterator[Move]:
    rising, least_kn = False, LOAD_TOLERANCE * test.limits.proof_load_kn
    for before, after in pairwise(steps):
        start, end = before.last, after.readings[0]
        load_kn, moved_mm = end.load_kn - start.load_kn, end.displacement_mm - start.displacement_mm
        settled_mm = after.last.displacement_mm - start.displacement_mm
        spare_mm = moved_mm - test.rig.mm_per_kn * load_kn
        fresh_kn = max(end.load_kn - test.pasts[after.number].highest_kn, 0)
        yield Move(
            start, end, load_kn, moved_mm, settled_mm, spare_mm, rising != (load_kn > 0), fresh_kn
        )
        if abs(load_kn) > least_kn:
            rising = load_kn > 0


def _odd_moves(test: Judgement, moves: list[Move]) -> Iterator[tuple[int, tuple[str, ...], Doubt]]:
    anchor, rig, proof_kn = test.anchor, test.rig, test.limits.proof_load_kn
    measured_m = max(test.stretch.length_m, 0) if test.stretch else anchor.unbonded_length_m
    least = LEAST_STRETCH_SHARE * anchor.stretch_mm(1, min(measured_m, anchor.unbonded_length_m))
    most = max(anchor.stretch_mm(1, anchor.tendon_length_m), anchor.stretch_mm(1, measured_m))
    noise_mm = 0.3 + rig.resolution_mm + max(rig.misread_mm, rig.wander_mm(proof_kn))
    # The first increment beds everything in, and is no measure for the others.
    fresh = [move for move in moves[1:] if move.fresh_kn]
    total_mm, total_kn = sum([m.spare_mm for m in fresh]), sum([m.fresh_kn for m in fresh])
    for place, move in enumerate(moves):
        size_kn, sign = abs(move.load_kn), 1 if move.load_kn > 0 else -1
        gripped_kn = max(move.start.load_kn, proof_kn / 2)
        felt_kn = size_kn - move.turned * 2 * MOST_FRICTION * gripped_kn
        counted = bool(place and move.fresh_kn)
        others_mm, others_kn = (
            total_mm - counted * move.spare_mm,
            total_kn - move.fresh_kn * counted,
        )
        allowed_mm = BEDDING_MM + SLIP_MM
        if sign < 0:
            allowed_mm = SLIP_MM + rig.mm_per_kn * (size_kn - (1 - STRETCH_SHARE) * max(felt_kn, 0))
        elif others_kn > 0.1 * proof_kn:
            usual_mm = max(others_mm, 0) * size_kn / others_kn
            own_mm = SLIP_MM + SLIP_FACTOR * usual_mm + STRETCH_SHARE * rig.mm_per_kn * size_kn
            allowed_mm = min(allowed_mm, own_mm) if place else allowed_mm + usual_mm
        furthest_mm = max(sign * move.moved_mm, sign * move.settled_mm)
        too_little = felt_kn > 0 and furthest_mm < least * felt_kn - noise_mm
        if too_little or move.moved_mm < min(most * move.load_kn, 0) - noise_mm - SLIP_MM:
            yield place, ON_THE_LENGTH, _not_following(test, move)
        elif move.spare_mm > allowed_mm + noise_mm and test.sheet.kind != "investigation":
            yield place, ON_THE_HOLD, _slipped(move)


def _mistyped(test: Judgement, steps: list[Step], moves: list[Move], place: int) -> Doubt | None:
    """A mistyped lone reading spoils the move into its step and the one out of it, oppositely."""

    def cancelling_mm(before: int) -> float:
        into_mm, out_mm = (move.spare_mm for move in moves[before : before + 2])
        return abs(into_mm - out_mm) - 2 * abs(into_mm + out_mm)

    near = range(max(place - 2, 0), min(place + 2, len(moves) - 1))
    lone = [before for before in near if len(steps[before + 1].readings) == 1]
    if not lone or cancelling_mm(place := max(lone, key=cancelling_mm)) <= 0:
        return None
    into, out = moves[place : place + 2]
    odd, proof_kn = into.end, test.limits.proof_load_kn
    mm_per_kn, across_kn = test.rig.mm_per_kn, into.load_kn + out.load_kn
    if abs(across_kn) > 0.15 * proof_kn and (into.moved_mm + out.moved_mm) / across_kn > 0:
        mm_per_kn = (into.moved_mm + out.moved_mm) / across_kn
    off_mm = into.moved_mm - mm_per_kn * into.load_kn

    def nearest_planned_kn(load_kn: float) -> float:
        return min(planned, key=lambda kn: abs(kn - load_kn), default=0)

    planned = [step.load_kn for step in test.plan if step.role != "lock_off"]
    tolerance_kn, implied_kn = LOAD_TOLERANCE * proof_kn, odd.load_kn + off_mm / mm_per_kn
    planned_kn = nearest_planned_kn(implied_kn)
    if (
        abs(planned_kn - implied_kn)
        < tolerance_kn
        < abs(nearest_planned_kn(odd.load_kn) - odd.load_kn)
    ):
        return slips.name(test, odd, "load_kn", round(planned_kn, 1))
    likely_mm = slips.undo_slip(odd.displacement_mm, -off_mm, near=1)
    return slips.name(test, odd, "displacement_mm", likely_mm)


def _not_following(test: Judgement, move: Move) -> Doubt:
    reason = Message(
        "From step {start} to {end} the gauge moved {moved:mm}, and the tendon must have moved"
        " about {expected:mm}.",
        start=move.start.step,
        end=move.end.step,
        moved=figure(move.moved_mm, 2),
        expected=figure(test.rig.mm_per_kn * move.load_kn, 2),
    )
    remedy = Message("Check those readings, and that the gauge is free and firmly fixed.")
    return Doubt("gauge_not_following", reason, remedy)


def _slipped(move: Move) -> Doubt:
    reason = Message(
        "From step {start} to {end} the head moved {distance:mm} more than the tendon stretched.",
        start=move.start.step,
        end=move.end.step,
        distance=figure(move.spare_mm, 2),
    )
    return Doubt("slipped", reason, TELL_SUPERVISOR)


def _warn_of_drag(test: Judgement, steps: list[Step]) -> None:
    """Creep in the holds has its own limit, so it is left out."""
    if not test.stretch or test.sheet.kind == "investigation" or not steps:
        return
    top, first = test.stretch.high, steps[0].last
    length_m = min(test.stretch.length_m, test.anchor.tendon_length_m)
    elastic_mm = test.anchor.stretch_mm(top.load_kn - first.load_kn, length_m)
    permanent_mm = top.displacement_mm - first.displacement_mm - elastic_mm
    if permanent_mm <= DRAGGED_MM:
        return
    held = [step for step in steps if first.step < step.number <= top.step]
    crept_mm = sum(max(s.last.displacement_mm - s.readings[0].displacement_mm, 0) for s in held)
    if permanent_mm - crept_mm > DRAGGED_MM:
        reason = Message(
            "The anchor gave {distance:mm} for good, so its bulb may have been dragged.",
            distance=figure(permanent_mm, 2),
        )
        test.warn("bulb_dragged", reason.then(TELL_SUPERVISOR))


def _gauges_apart(test: Judgement) -> Found:
    """Over the travel that gives the free length. A head that tilts a little is usual."""
    if not test.stretch:
        return
    high, low = test.stretch.high, test.stretch.low
    if high.gauges_mm and low.gauges_mm and len(high.gauges_mm) == len(low.gauges_mm):
        moved_mm = list(map(sub, high.gauges_mm, low.gauges_mm))
        if max(moved_mm) - min(moved_mm) > SLIP_MM + GAUGES_APART_SHARE * abs(max(moved_mm)):
            reason = Message(
                "The gauges disagree between steps {top} and {bottom}: one moved {most:mm}, and"
                " another {least:mm}.",
                top=high.step,
                bottom=low.step,
                most=figure(max(moved_mm), 2),
                least=figure(min(moved_mm), 2),
            )
            yield ON_THE_LENGTH, Doubt("gauges_disagree", reason, CHECK_AND_CYCLE)
