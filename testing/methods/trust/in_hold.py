"""What the readings of one step show besides steady creep."""

from collections.abc import Iterator
from itertools import pairwise
from math import inf, log10
from operator import sub

from anchorsite.plain.compare import above
from anchorsite.plain.wording import Message, figure
from testing.methods.creep_index import Window
from testing.methods.judgement import Judgement
from testing.methods.sheet import Reading
from testing.methods.steps import Step
from testing.methods.trust import slips
from testing.methods.trust.doubt import CREEPING, FIX_INSTRUMENT, TELL_SUPERVISOR, Doubt
from testing.methods.trust.fit import Fit

# More than a dial's noise can put between two readings.
JUMP_MM = 0.2
# This share of what an unsteady load could have done is allowed besides.
UNSTEADY_SHARE = 0.5
# A jump of this much more is a slip, however small the creep.
SLIP_MM = 1.2
# Up to minute 1, creep may have run for this many log cycles.
OPENING_CYCLES = 3
# In a log cycle: the most that a sound anchor creeps, and the most that noise takes off.
SOUND_MM, NEGATIVE_MM = 0.5, 0.1

HOLD_ON = Message("Hold on, and keep reading until the head has settled.")


def doubts_in(
    test: Judgement, step: Step, fit: Fit | None, limit_mm: float, judged: Window | None = None
) -> Iterator[Doubt]:
    """`limit_mm` is for one log cycle. Creep in the `judged` window is its own check's affair."""
    if doubt := slips.mistyped_load(test, step):
        yield doubt
        return
    if fit:
        allowed_mm = max(JUMP_MM, test.rig.resolution_mm) + UNSTEADY_SHARE * fit.unsteady_mm
        if doubt := _out_of_line(test, step, fit, limit_mm, allowed_mm, judged):
            yield doubt
        if test.trace.is_fresh(step):
            yield from _negative(test, step, fit)
            if not test.rig.head_held_still:
                yield from _gauge_stopped(step, fit, allowed_mm + 2 * test.rig.resolution_mm)
        yield from _creeping(test, step, fit, limit_mm, judged, allowed_mm / 2)
        if fit.readings[0].gauges_mm:
            yield from _gauges_apart(fit, limit_mm, judged)
    if len(step.readings) > (fit.count if fit else 1):
        end = fit.readings[0] if fit else step.last
        index_mm = SOUND_MM if limit_mm < inf else limit_mm
        if fit and fit.count > 2:
            index_mm = min(limit_mm, max(fit.index_mm(end.minutes, step.hold_min).high, 0))
        yield from _opening(test, step.readings[0], end, index_mm)


def _out_of_line(
    test: Judgement, step: Step, fit: Fit, limit_mm: float, allowed_mm: float, judged: Window | None
) -> Doubt | None:
    """A head that goes back, or a jump that the curve does not have."""
    back_mm, start, end = _furthest_back(test, fit.readings)
    # Friction may also let go of a peak that came between two readings.
    went_back = above(back_mm, allowed_mm + UNSTEADY_SHARE * test.rig.wander_mm(end.load_kn))
    jumps_mm = [0.0]
    if fit.misfit_mm > allowed_mm / 2:
        misses_mm = list(map(sub, fit.creep_mm, fit.curve_mm()))
        jumps_mm = list(map(sub, misses_mm[1:], misses_mm))
    if not (went_back or above(max(map(abs, jumps_mm)), allowed_mm)):
        return None
    if doubt := slips.mistyped_in_hold(test, fit):
        return doubt
    # Just after it is unloaded, the ground may draw the head back.
    if went_back and (judged or test.trace.is_fresh(step)):
        return _went_back(start, end, back_mm)
    # A dial that sticks a little, on an anchor that would pass even so, changes nothing.
    window = Window(fit.readings[0], fit.readings[-1])
    if judged and judged.start.minutes >= window.start.minutes:
        window = judged
    high_mm = fit.index_mm(window.start.minutes, window.end.minutes).high
    jump_mm = max(jumps_mm)
    matters = jump_mm > allowed_mm + SLIP_MM or high_mm + jump_mm / window.log_cycles > limit_mm
    if jump_mm > allowed_mm and matters:
        place = jumps_mm.index(jump_mm)
        moved_mm = fit.creep_mm[place + 1] - fit.creep_mm[place]
        return _slipped(fit.readings[place], fit.readings[place + 1], moved_mm)
    return None


def _furthest_back(test: Judgement, readings: list[Reading]) -> tuple[float, Reading, Reading]:
    """From the furthest that the head had been, or from the reading before."""
    found, furthest = (0.0, readings[0], readings[0]), readings[0]
    for before, reading in pairwise(readings):
        if _back_mm(test, furthest, before) <= 0:
            furthest = before
        for start in (before,) if furthest is before else (before, furthest):
            if (back_mm := _back_mm(test, start, reading)) > found[0]:
                found = back_mm, start, reading
    return found


def _negative(test: Judgement, step: Step, fit: Fit) -> Iterator[Doubt]:
    """Low peaks creep so little that only the whole range can tell."""
    least_mm = -NEGATIVE_MM - test.rig.resolution_mm
    if fit.slope_mm(fit.creep_mm) < least_mm:
        index = fit.index_mm(fit.readings[0].minutes, step.hold_min)
        if (index.value if test.trace.is_proof(step) else index.high) < least_mm:
            reason = Message(
                "Creep in step {step} is negative, so the gauge's support may have moved.",
                step=step.number,
            )
            yield Doubt("gauge_went_back", reason, FIX_INSTRUMENT, lasting=False)


def _gauge_stopped(step: Step, fit: Fit, allowed_mm: float) -> Iterator[Doubt]:
    """Creep slows down, but does not stop dead."""
    last = step.last
    since = fit.count - 1
    while since and fit.readings[since - 1].displacement_mm == last.displacement_mm:
        since -= 1
    if since and fit.count - since > 2:
        before, after = fit.logs[since] - fit.logs[0], fit.logs[-1] - fit.logs[since]
        if (fit.creep_mm[since] - fit.creep_mm[0]) * after > allowed_mm * before:
            reason = Message(
                "The gauge stopped dead at minute {minutes} of step {step}.",
                minutes=fit.readings[since].minutes,
                step=step.number,
            )
            yield Doubt("gauge_stopped", reason, FIX_INSTRUMENT, lasting=False)


def _creeping(
    test: Judgement, step: Step, fit: Fit, limit_mm: float, judged: Window | None, noise_mm: float
) -> Iterator[Doubt]:
    """Over the limit where no window looks: in another step, or as the hold ends (NLT-257 §5)."""
    readings = fit.readings
    if judged is None:
        index = fit.index_mm(readings[0].minutes, step.hold_min)
        at_proof = step.highest_kn >= test.trace.lowest_proof_kn
        if (index.value if at_proof else index.low) > limit_mm:
            yield _too_fast(readings[0], step.last, index.value, limit_mm, TELL_SUPERVISOR)
        return
    for place in range(fit.count - 2, -1, -1):
        cycles = fit.logs[-1] - fit.logs[place]
        moved_mm = fit.creep_mm[-1] - fit.creep_mm[place]
        # The window itself is not gone over again.
        if readings[place].minutes <= judged.start.minutes:
            return
        if moved_mm - noise_mm - fit.unsteady_mm / 4 > limit_mm * cycles > 0:
            yield _too_fast(readings[place], step.last, moved_mm / cycles, limit_mm, HOLD_ON)
            return
        if readings[place].minutes <= judged.end.minutes:
            return


def _gauges_apart(fit: Fit, limit_mm: float, judged: Window | None) -> Iterator[Doubt]:
    """The mean hides a gauge that sticks, so the fastest must be within the limit too."""
    rows = [reading.gauges_mm or () for reading in fit.readings]
    if len({*map(len, rows)}) > 1:
        return
    slopes_mm = [fit.slope_mm(column) for column in zip(*rows, strict=True)]
    lead_mm = max(slopes_mm) - sum(slopes_mm) / len(slopes_mm)
    first, last = fit.readings[0], fit.readings[-1]
    if lead_mm * (fit.logs[-1] - fit.logs[0]) <= JUMP_MM / 2:
        return
    fastest_mm = fit.index_mm(first.minutes, last.minutes).high + lead_mm
    if judged and judged.start.minutes > first.minutes:
        # Creep that gathers pace is faster in a late window than over the whole hold.
        start, end = judged
        moves_mm = list(map(sub, end.gauges_mm or (), start.gauges_mm or ()))
        lead_mm = (max(moves_mm) - sum(moves_mm) / len(moves_mm)) / judged.log_cycles
        fastest_mm = max(fastest_mm, fit.index_mm(start.minutes, end.minutes).high + lead_mm)
    if fastest_mm > limit_mm:
        moved_mm = list(map(sub, rows[-1], rows[0]))
        reason = Message(
            "The gauges disagree in step {step}: one moved {most:mm}, and another {least:mm}.",
            step=first.step,
            most=figure(max(moved_mm), 2),
            least=figure(min(moved_mm), 2),
        )
        yield Doubt("gauges_disagree", reason, FIX_INSTRUMENT, lasting=False)


def _opening(test: Judgement, start: Reading, end: Reading, index_mm: float) -> Iterator[Doubt]:
    """From the reading taken as the load was reached, which has no place in log time."""
    rig = test.rig
    by_load_mm = rig.mm_per_kn * (end.load_kn - start.load_kn)
    gave_mm = end.displacement_mm - start.displacement_mm
    gave_mm -= by_load_mm if rig.head_held_still else max(by_load_mm, 0)
    allowed_mm = SLIP_MM + rig.resolution_mm + max(rig.misread_mm, rig.wander_mm(end.load_kn))
    cycles = OPENING_CYCLES + log10(max(end.minutes, 1))
    if (back_mm := _back_mm(test, start, end)) > allowed_mm:
        yield _went_back(start, end, back_mm)
    elif gave_mm > allowed_mm + cycles * index_mm:
        yield _slipped(start, end, gave_mm)


def _back_mm(test: Judgement, start: Reading, end: Reading) -> float:
    """Beyond what a fall of load can explain. With the head held still, a rise counts as that."""
    risen_kn = end.load_kn - start.load_kn
    by_load_mm = test.rig.mm_per_kn * (risen_kn if test.rig.head_held_still else min(risen_kn, 0))
    return start.displacement_mm - end.displacement_mm + by_load_mm


def _went_back(start: Reading, end: Reading, distance_mm: float) -> Doubt:
    reason = Message(
        "From minute {start} to {end} of step {step} the head went back {distance:mm}, which it"
        " cannot do under load.",
        start=start.minutes,
        end=end.minutes,
        step=start.step,
        distance=figure(distance_mm, 2),
    )
    return Doubt("gauge_went_back", reason, FIX_INSTRUMENT, lasting=False)


def _slipped(start: Reading, end: Reading, distance_mm: float) -> Doubt:
    reason = Message(
        "From minute {start} to {end} of step {step} the anchor gave {distance:mm}, which its"
        " creep does not explain.",
        start=start.minutes,
        end=end.minutes,
        step=start.step,
        distance=figure(distance_mm, 2),
    )
    return Doubt("slipped", reason, TELL_SUPERVISOR)


def _too_fast(
    start: Reading, end: Reading, index_mm: float, limit_mm: float, remedy: Message
) -> Doubt:
    reason = Message(
        "From minute {start} to {end} of step {step} creep is {index:mm} a log cycle, where"
        " {limit:mm} is the most expected.",
        start=start.minutes,
        end=end.minutes,
        step=start.step,
        index=figure(index_mm, 2, limit_mm),
        limit=figure(limit_mm, 2),
    )
    return Doubt(CREEPING, reason, remedy)
