"""Load lost at the proof load with the head held still, which some contracts read for creep."""

from functools import partial
from math import log10

from anchorsite.checks import Check, Clause
from anchorsite.compare import above, at_most, below
from anchorsite.wording import Message, figure
from designs.calc.anchor import ANCHOR_LOAD
from testing.methods.creep import head_went_back
from testing.methods.creep_index import Window, creep_window, window_end
from testing.methods.holds import (
    PROOF_NOT_REACHED,
    Outcome,
    corrected_mm,
    judge_holds,
    other_windows,
    relation,
    stretching_length_m,
)
from testing.methods.judgement import Judgement
from testing.methods.limits import LossLimit
from testing.methods.sheet import Reading
from testing.methods.steps import LOGGER_REACH_MIN, Step

# The head is still while its movement is worth no more load than this share of the proof load.
STILL_SHARE = 0.01
# A window that opens below this share of the proof load says nothing of the proof load.
OPENING_SHARE = 0.9


def check_load_loss(test: Judgement, rule: LossLimit, clause: Clause) -> None:
    """Needs the apparent free length, so it comes after that check."""
    status, loss_percent, message, stage = judge_holds(
        test,
        test.trace.proof_steps,
        rule,
        PROOF_NOT_REACHED,
        partial(_judge_hold, test),
        partial(_lost_outside_window, test),
    )
    test.figures.load_loss_percent = loss_percent
    test.figures.load_loss_limit_percent = limit = stage.limit_percent
    title = Message("Load loss at the proof load")
    test.checks.append(Check("load_loss", title, clause, status, message, loss_percent, limit, "%"))


def loss_window(step: Step, rule: LossLimit) -> Window | None:
    start_min, end_min = rule.window_min
    if start_min:
        return creep_window(step, (), rule.window_min)
    first, end = step.readings[0], window_end(step, end_min)
    return Window(first, end) if end and at_most(first.minutes, LOGGER_REACH_MIN) else None


def _judge_hold(test: Judgement, step: Step, rule: LossLimit) -> Outcome[LossLimit] | None:
    window = loss_window(step, rule)
    if window is None:
        return None
    (start, end), (start_min, end_min) = window, rule.window_min
    # Two readings that span less than the window show less than its loss.
    scale = max(log10(end_min / start_min) / window.log_cycles, 1) if start_min else 1
    loss_percent = scale * _percent(start.load_kn - end.load_kn, start)
    corrected_percent = scale * _corrected_percent(test, window)
    raw_over, corrected_over = map(rule.is_exceeded_by, (loss_percent, corrected_percent))
    message = Message(
        "Step {step}, minutes {t1} to {t2}: ({p1:[kN]} − {p2:[kN]}) / {p1:[kN]} {scaled}="
        " {loss} % {relation} {limit} %.",
        step=step.number,
        t1=start.minutes,
        t2=end.minutes,
        p1=start.load_kn,
        p2=end.load_kn,
        scaled=Message("× {scale} ", scale=scale) if above(scale, 1) else "",
        loss=figure(loss_percent, 2, rule.limit_percent),
        relation=relation(rule, loss_percent),
        limit=rule.limit_percent,
    )
    readings = [r for r in step.readings if start.minutes <= r.minutes <= end.minutes]
    _warn_of_moving_head(test, step, readings)
    if raw_over and corrected_over:
        return Outcome("fail", loss_percent, message, rule)
    doubt = head_went_back(test, readings, corrected_mm(test, *readings))
    if raw_over or corrected_over:
        doubt = Message(
            "The head moved during the hold, and corrected for that the loss is {loss} %, on the"
            " other side of the limit.",
            loss=figure(corrected_percent, 2, rule.limit_percent),
        )
    if below(start.load_kn, OPENING_SHARE * test.limits.proof_load_kn):
        doubt = Message(
            "But over {share} % of the proof load was lost before that.",
            share=100 * (1 - OPENING_SHARE),
        )
    if doubt:
        return Outcome("not_measured", loss_percent, message.then(doubt), rule)
    return Outcome("pass", loss_percent, message, rule)


def _percent(lost_kn: float, start: Reading) -> float:
    return 100 * lost_kn / max(start.load_kn, ANCHOR_LOAD.low)


def _load_worth_kn(test: Judgement, movement_mm: float) -> float:
    """A E Δs / L."""
    return movement_mm / test.anchor.stretch_mm(1, stretching_length_m(test))


def _corrected_percent(test: Judgement, window: Window) -> float:
    """Pumping the jack makes up the load and hides the loss, but it moves the head."""
    start, end = window
    lost_kn = start.load_kn - end.load_kn + _load_worth_kn(test, window.moved_mm)
    return _percent(lost_kn, start)


def _lost_outside_window(test: Judgement, step: Step, rule: LossLimit) -> Message | None:
    judged = loss_window(step, rule) if step.was_held(rule.hold_min) else None
    for window, stage in other_windows(step, rule, judged):
        if stage.is_exceeded_by(loss_percent := _corrected_percent(test, window)):
            return Message(
                "But from minute {start} to {end} of step {step} the loss is {loss} %, which is"
                " too much for a limit of {limit} %.",
                start=window.start.minutes,
                end=window.end.minutes,
                step=step.number,
                loss=figure(loss_percent, 2, stage.limit_percent),
                limit=stage.limit_percent,
            )
    return None


def _warn_of_moving_head(test: Judgement, step: Step, readings: list[Reading]) -> None:
    displacements_mm = [reading.displacement_mm for reading in readings]
    moved_mm = max(displacements_mm) - min(displacements_mm)
    if above(_load_worth_kn(test, moved_mm), STILL_SHARE * test.limits.proof_load_kn):
        message = Message(
            "In step {step} the head moved by {distance:mm} while the load loss was measured.",
            step=step.number,
            distance=figure(moved_mm, 2),
        )
        test.warn("displacement_not_constant", message)
