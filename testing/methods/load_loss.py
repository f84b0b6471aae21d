"""Load lost with the head held still, which some contracts read for creep."""

from functools import partial
from math import log10

from anchorsite.plain.checks import Check, Clause
from anchorsite.plain.compare import above, below
from anchorsite.plain.wording import Message, figure, plain
from designs.calc.anchor import ANCHOR_LOAD
from testing.methods.creep_index import Window, creep_window, window_from_zero
from testing.methods.holds import (
    LOCK_OFF_NOT_HELD,
    Outcome,
    greatest_rise,
    judge_proof_holds,
    judge_worst_hold,
    relation,
)
from testing.methods.judgement import Judgement
from testing.methods.limits import LossLimit
from testing.methods.sheet import Reading
from testing.methods.steps import LOAD_TOLERANCE, Step
from testing.methods.times import LEAST_HOLD_MIN
from testing.methods.trust.doubt import TELL_SUPERVISOR, Doubt
from testing.methods.trust.fit import timed
from testing.methods.trust.history import PASSING_MIN
from testing.methods.trust.judged_hold import Standard

# The head is still while its movement is worth no more load than this share of the proof load.
STILL_SHARE = 0.01
# A window that opens below this share of the proof load says nothing of the proof load.
OPENING_SHARE = 0.9

Found = Outcome[LossLimit]
TITLES = {
    "proof": Message("Load loss at the proof load"),
    "lock_off": Message("Load loss at the lock-off load"),
}


def loss_at_proof(test: Judgement, rule: LossLimit) -> Found:
    found = judge_proof_holds(test, rule, partial(_measure, test))
    return _doubt_early_loss(test, test.judged_proof_steps, rule, found)


def loss_at_lock_off(test: Judgement, rule: LossLimit) -> Found:
    lock_off_kn = test.anchor.needed_lock_off_kn
    part = test.held_still(_lock_off_holds(test, lock_off_kn), lock_off_kn, rule)
    steps, missing = part.trace.proof_steps, (LOCK_OFF_NOT_HELD, lock_off_kn)
    found = judge_worst_hold(part, steps, rule, missing, partial(_measure, part), part.pasts)
    return _doubt_early_loss(part, steps, rule, found)


def _lock_off_holds(test: Judgement, lock_off_kn: float) -> list[Step]:
    """All since the planned cycles, so that locking off again does not wipe out a bad one."""
    trace, cycle = test.trace, test.proof_holds_by_cycle[-1]
    most_kn = lock_off_kn + 2 * LOAD_TOLERANCE * test.limits.proof_load_kn
    later = [
        step
        for step in trace.steps
        if cycle
        and step.number > cycle[0].number
        and step.readings[0].load_kn >= OPENING_SHARE * lock_off_kn
        and not (trace.is_proof(step) or trace.is_on_the_way_down(step))
    ]
    if not any(step.readings[0].load_kn <= most_kn for step in later):
        return []

    def is_a_hold(step: Step) -> bool:
        """The jack may first go higher for a while, to allow for the wedges' seating."""
        seating = step.readings[0].load_kn > (1 + LOAD_TOLERANCE) * lock_off_kn
        return step.was_held(LEAST_HOLD_MIN) if seating else step.hold_min > PASSING_MIN

    return [step for step in later if step is later[-1] or is_a_hold(step)]


def note_figures(test: Judgement, found: Found) -> None:
    test.figures.load_loss_percent = found.value
    test.figures.load_loss_limit_percent = found.rule.limit_percent


def add_check(test: Judgement, check_id: str, title: Message, clause: Clause, found: Found) -> None:
    status, loss_percent, message, rule, doubts, trusted = found
    check = Check(check_id, title, clause, status, message, loss_percent, rule.limit_percent, "%")
    test.add(check, doubts, trusted)


def _doubt_early_loss(test: Judgement, steps: list[Step], rule: LossLimit, found: Found) -> Found:
    windows = (loss_window(step, step.stage_of(rule)) for step in steps)
    least_kn = OPENING_SHARE * test.limits.proof_load_kn
    if not any(window and below(window.start.load_kn, least_kn) for window in windows):
        return found
    reason = Message(
        "But over {share} % of the load was lost before that.", share=100 * (1 - OPENING_SHARE)
    )
    doubts = [*found.doubts, Doubt("lost_before_window", reason, TELL_SUPERVISOR)]
    if found.status != "pass":
        return found._replace(doubts=doubts)
    trusted = found.trusted and found.trusted | {"decided_by": "all_readings"}
    return found._replace(status="not_measured", doubts=doubts, trusted=trusted)


def loss_window(step: Step, rule: LossLimit) -> Window | None:
    start_min, end_min = rule.window_min
    return creep_window(step, (), rule.window_min) if start_min else window_from_zero(step, end_min)


def _measure(test: Judgement, step: Step, rule: LossLimit) -> Standard | None:
    window = loss_window(step, rule)
    if window is None:
        return None
    (start, end), (start_min, end_min) = window, rule.window_min
    # Two readings that span less than the window show less than its loss.
    scale = max(log10(end_min / start_min) / window.log_cycles, 1) if start_min else 1
    loss_percent = scale * _percent(start.load_kn - end.load_kn, start)
    message = Message(
        "Step {step}, minutes {t1} to {t2}: ({p1:[kN]} − {p2:[kN]}) / {p1:[kN]} {scaled}="
        " {loss} % {relation} {limit} %.",
        step=step.number,
        t1=start.minutes,
        t2=end.minutes,
        p1=plain(start.load_kn),
        p2=plain(end.load_kn),
        scaled=Message("× {scale} ", scale=scale) if above(scale, 1) else "",
        loss=figure(loss_percent, 2, rule.limit_percent),
        relation=relation(rule, loss_percent),
        limit=rule.limit_percent,
    )
    readings = [r for r in step.readings if start.minutes <= r.minutes <= end.minutes]
    _warn_of_moving_head(test, step, readings)
    # Pumping the jack makes up the load and hides the loss, and letting it down adds to it.
    per_mm = _percent(1 / test.rig.mm_per_kn, start)
    let_down = scale * per_mm * greatest_rise([-reading.displacement_mm for reading in readings])
    first = start if start_min else next(iter(timed(readings)), end)
    opening = (
        _percent(start.load_kn - first.load_kn, start) + per_mm * Window(start, first).moved_mm
    )
    cycles = max(scale * Window(first, end).log_cycles, 1e-9)
    return Standard(loss_percent, message, window, per_mm * cycles, let_down, opening)


def _percent(lost_kn: float, start: Reading) -> float:
    return 100 * lost_kn / max(start.load_kn, ANCHOR_LOAD.low)


def _warn_of_moving_head(test: Judgement, step: Step, readings: list[Reading]) -> None:
    displacements_mm = [reading.displacement_mm for reading in readings]
    moved_mm = max(displacements_mm) - min(displacements_mm)
    if above(moved_mm / test.rig.mm_per_kn, STILL_SHARE * test.limits.proof_load_kn):
        message = Message(
            "In step {step} the head moved by {distance:mm} while the load loss was measured.",
            step=step.number,
            distance=figure(moved_mm, 2),
        )
        test.warn("displacement_not_constant", message.then(Message("Do not pump the jack.")))
