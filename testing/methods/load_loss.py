"""Load lost with the head held still, which some contracts read for creep."""

from functools import partial
from itertools import takewhile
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
    judge_holds,
    no_proof_hold,
    relation,
)
from testing.methods.judgement import Judgement
from testing.methods.limits import LossLimit
from testing.methods.sheet import Reading
from testing.methods.steps import LOAD_TOLERANCE, Step
from testing.methods.trust.doubt import TELL_SUPERVISOR, Doubt
from testing.methods.trust.fit import timed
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


def check_load_loss(test: Judgement, rule: LossLimit, clause: Clause) -> None:
    found = loss_at_proof(test, rule)
    note_figures(test, found)
    add_check(test, "load_loss", TITLES["proof"], clause, found)


def loss_at_proof(test: Judgement, rule: LossLimit) -> Found:
    return _judge(test, test.judged_proof_steps, rule, no_proof_hold(test))


def loss_at_lock_off(test: Judgement, rule: LossLimit) -> Found:
    """Of the holds that end the test, and not of a stop at that load on the way down."""
    trace, lock_off_kn = test.trace, test.anchor.needed_lock_off_kn
    most_kn = lock_off_kn + 2 * LOAD_TOLERANCE * test.limits.proof_load_kn
    last = takewhile(
        lambda step: step.number > trace.last_proof_number and not trace.is_at_datum(step),
        reversed(trace.steps),
    )
    part = test.held_still([s for s in last if s.readings[0].load_kn <= most_kn], lock_off_kn, rule)
    return _judge(part, part.trace.proof_steps, rule, (LOCK_OFF_NOT_HELD, lock_off_kn))


def note_figures(test: Judgement, found: Found) -> None:
    test.figures.load_loss_percent = found.value
    test.figures.load_loss_limit_percent = found.rule.limit_percent


def add_check(test: Judgement, check_id: str, title: Message, clause: Clause, found: Found) -> None:
    status, loss_percent, message, rule, doubts, trusted = found
    check = Check(check_id, title, clause, status, message, loss_percent, rule.limit_percent, "%")
    test.add(check, doubts, trusted)


def _judge(
    test: Judgement, steps: list[Step], rule: LossLimit, missing: tuple[Message, float]
) -> Found:
    found = judge_holds(test, steps, rule, missing, partial(_measure, test), test.pasts)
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
