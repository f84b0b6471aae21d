"""The creep checks, with their guards against a sagging jack and a mistyped reading."""

from itertools import accumulate
from typing import NamedTuple

from anchorsite.checks import SEVERITY, Check, Clause, Status
from anchorsite.compare import above, at_least
from anchorsite.wording import Message, figure
from testing.methods.creep_index import Window, tail_window
from testing.methods.judgement import Judgement
from testing.methods.limits import CreepLimit
from testing.methods.sheet import Reading
from testing.methods.steps import Step

BACKWARD_ALLOWANCE_MM = 0.2
SETTLING_ALLOWANCE_MM = 0.05
STEADY_LOAD_SHARE = 0.01
COARSE_GAUGE_MM = 0.1


class Outcome(NamedTuple):
    status: Status
    index_mm: float | None
    message: Message


def check_creep_at_proof(test: Judgement, rule: CreepLimit, clause: Clause) -> None:
    """Needs the apparent free length, so it comes after that check."""
    missing = Message("The proof load was not reached, so its creep was not measured.")
    outcome = _judge_holds(test, test.trace.proof_steps, rule, missing)
    test.figures.creep_index_mm = outcome.index_mm
    _add(test, "creep_at_proof", Message("Creep at the proof load"), clause, rule, outcome)


def check_creep_at_lock_off(test: Judgement, rule: CreepLimit, clause: Clause) -> None:
    trace = test.trace
    steps = [
        step
        for step in trace.steps
        if trace.proof_steps
        and step.number > trace.proof_steps[-1].number
        and not step.pulled_out
        and trace.matches(step, test.anchor.lock_off_load_kn)
    ]
    missing = Message(
        "After the proof load, hold the lock-off load of {load} kN for {minutes} min.",
        load=test.anchor.lock_off_load_kn,
        minutes=rule.hold_min,
    )
    outcome = _judge_holds(test, steps, rule, missing)
    _add(test, "creep_at_lock_off", Message("Creep at the lock-off load"), clause, rule, outcome)


def _add(
    test: Judgement, check_id: str, title: Message, clause: Clause, rule: CreepLimit, found: Outcome
) -> None:
    status, index_mm, message = found
    test.checks.append(
        Check(check_id, title, clause, status, message, index_mm, rule.limit_mm, "mm")
    )


def _judge_holds(test: Judgement, steps: list[Step], rule: CreepLimit, missing: Message) -> Outcome:
    outcomes = [
        _judge_hold(test, step, window, rule)
        for step in steps
        if (window := test.windows[step.number]) and step.was_held(rule.hold_min)
    ]
    if not outcomes:
        return Outcome("not_measured", None, _why_not_judged(steps, rule) if steps else missing)
    governing = max(outcomes, key=lambda outcome: (SEVERITY[outcome.status], outcome.index_mm))
    if governing.status == "pass":
        for step in steps:
            if doubt := _unsettled(test, step, rule):
                return Outcome("not_measured", governing.index_mm, governing.message.then(doubt))
    return governing


def _judge_hold(test: Judgement, step: Step, window: Window, rule: CreepLimit) -> Outcome:
    readings = [r for r in step.readings if window.start.minutes <= r.minutes <= window.end.minutes]
    corrected_mm = [_corrected_mm(test, reading) for reading in readings]
    corrected_index_mm = (corrected_mm[-1] - corrected_mm[0]) / window.log_cycles
    index_mm = window.index_mm
    raw_over, corrected_over = (
        rule.is_exceeded_by(index_mm),
        rule.is_exceeded_by(corrected_index_mm),
    )
    arithmetic = _arithmetic(step, window, rule)
    _warn_of_unsteady_load(test, step, readings)
    _warn_of_coarse_gauge(test, step, window, rule)

    if raw_over and corrected_over:
        return Outcome("fail", index_mm, arithmetic)
    if raw_over or corrected_over:
        doubt = Message(
            "The load changed during the hold, and corrected for that the index is {index} mm,"
            " on the other side of the limit. Repeat the hold at a constant load.",
            index=figure(corrected_index_mm, 2, rule.limit_mm),
        )
        return Outcome("not_measured", index_mm, arithmetic.then(doubt))
    allowance_mm = max(BACKWARD_ALLOWANCE_MM, test.sheet.resolution_mm)
    for reading, now_mm, most_mm in zip(
        readings, corrected_mm, accumulate(corrected_mm, max), strict=True
    ):
        if above(most_mm - now_mm, allowance_mm):
            doubt = Message(
                "At minute {minutes} the head had moved back {distance} mm, which it cannot do"
                " under load. Check that reading and the gauge.",
                minutes=reading.minutes,
                distance=figure(most_mm - now_mm, 2, allowance_mm),
            )
            return Outcome("not_measured", index_mm, arithmetic.then(doubt))
    return Outcome("pass", index_mm, arithmetic)


def _corrected_mm(test: Judgement, reading: Reading) -> float:
    """s − P L / (A E): a sagging jack hides creep, and a top-up looks like it."""
    anchor = test.anchor
    apparent_m = test.figures.apparent_free_length_m or 0
    length_m = min(max(apparent_m, anchor.unbonded_length_m), anchor.tendon_length_m)
    return reading.displacement_mm - anchor.stretch_mm(reading.load_kn, length_m)


def _unsettled(test: Judgement, step: Step, rule: CreepLimit) -> Message | None:
    """Creep must have settled by the end of the hold (NLT-257 §5)."""
    tail = tail_window(step, test.limits.reading_minutes)
    if tail is None:
        return None
    moved_mm = _corrected_mm(test, tail.end) - _corrected_mm(test, tail.start)
    allowance_mm = max(SETTLING_ALLOWANCE_MM, test.sheet.resolution_mm)
    index_mm = (moved_mm - allowance_mm) / tail.log_cycles
    if not rule.is_exceeded_by(index_mm):
        return None
    return Message(
        "But creep has not settled: from minute {start} to {end} of step {step} the index is"
        " {index} mm, after allowing {allowance} mm for the gauge. Hold longer.",
        start=tail.start.minutes,
        end=tail.end.minutes,
        step=step.number,
        index=figure(index_mm, 2, rule.limit_mm),
        allowance=allowance_mm,
    )


def _arithmetic(step: Step, window: Window, rule: CreepLimit) -> Message:
    within, over = ("≤", ">") if rule.inclusive else ("<", "≥")
    return Message(
        "Step {step}: ({s2} − {s1}) / log10({t2} / {t1}) = {index} mm {relation} {limit} mm.",
        step=step.number,
        s2=window.end.displacement_mm,
        s1=window.start.displacement_mm,
        t2=window.end.minutes,
        t1=window.start.minutes,
        index=figure(window.index_mm, 2, rule.limit_mm),
        relation=over if rule.is_exceeded_by(window.index_mm) else within,
        limit=rule.limit_mm,
    )


def _why_not_judged(steps: list[Step], rule: CreepLimit) -> Message:
    step = max(steps, key=lambda step: step.hold_min)
    if not step.was_held(rule.hold_min):
        return Message(
            "Step {step} was held {held} min, and needs {needed} min.",
            step=step.number,
            held=step.hold_min,
            needed=rule.hold_min,
        )
    if rule.window_min:
        return Message(
            "Step {step} needs a reading near minute {start} and one at minute {end}.",
            step=step.number,
            start=rule.window_min[0],
            end=rule.window_min[1],
        )
    return Message(
        "Step {step} has no reading near the reading time at which its window starts.",
        step=step.number,
    )


def _warn_of_unsteady_load(test: Judgement, step: Step, readings: list[Reading]) -> None:
    loads_kn = [reading.load_kn for reading in readings]
    moved_kn = max(loads_kn) - min(loads_kn)
    if above(moved_kn, STEADY_LOAD_SHARE * test.limits.proof_load_kn):
        message = Message(
            "In step {step} the load moved by {load} kN while creep was measured.",
            step=step.number,
            load=figure(moved_kn, 1),
        )
        test.warn("load_not_constant", message)


def _warn_of_coarse_gauge(test: Judgement, step: Step, window: Window, rule: CreepLimit) -> None:
    resolution_mm = test.sheet.resolution_mm
    division_mm = resolution_mm / window.log_cycles
    if (
        at_least(resolution_mm, COARSE_GAUGE_MM)
        and rule.is_exceeded_by(window.index_mm + division_mm)
        and not rule.is_exceeded_by(window.index_mm - division_mm)
    ):
        message = Message(
            "One division of the {resolution} mm gauge changes the index of step {step} by"
            " {change} mm, enough to carry it across its limit.",
            resolution=resolution_mm,
            step=step.number,
            change=figure(division_mm, 2),
        )
        test.warn("gauge_too_coarse", message)
