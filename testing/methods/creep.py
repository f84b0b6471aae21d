"""The creep checks, with their guards against a sagging jack and a mistyped reading."""

from collections.abc import Sequence
from functools import partial
from itertools import accumulate

from anchorsite.checks import SEVERITY, Check, Clause
from anchorsite.compare import above, at_least
from anchorsite.wording import Message, figure
from testing.methods.creep_index import Window, creep_window, tail_window
from testing.methods.holds import (
    PROOF_NOT_REACHED,
    Outcome,
    corrected_mm,
    judge_holds,
    other_windows,
    relation,
)
from testing.methods.judgement import Judgement
from testing.methods.limits import CreepLimit
from testing.methods.plan import PlannedStep
from testing.methods.sheet import Reading
from testing.methods.steps import Step

BACKWARD_ALLOWANCE_MM = 0.2
SETTLING_ALLOWANCE_MM = 0.05
STEADY_LOAD_SHARE = 0.01
COARSE_GAUGE_MM = 0.1

Found = Outcome[CreepLimit]


def check_creep_at_proof(test: Judgement, rule: CreepLimit, clause: Clause) -> None:
    """Needs the apparent free length, so it comes after that check."""
    found = _judge_holds(
        test, test.trace.proof_steps, rule, PROOF_NOT_REACHED, test.trace.sagged_steps
    )
    if found.value is not None:
        test.figures.creep_index_mm = found.value / found.rule.log_cycles
    test.figures.creep_limit_mm = found.rule.limit_mm / found.rule.log_cycles
    _add(test, "creep_at_proof", Message("Creep at the proof load"), clause, found)


def check_creep_at_peaks(test: Judgement, peaks: Sequence[PlannedStep], clause: Clause) -> None:
    """Of the planned peaks, which end with the proof load, those with a limit of their own."""
    outcomes = []
    at_each = test.trace.steps_at([peak.load_kn for peak in peaks])
    for peak, steps in zip(peaks, at_each, strict=True):
        if rule := peak.creep:
            for step in steps:
                window = creep_window(step, test.limits.reading_minutes, rule.window_min)
                test.windows[step.number] = window
            missing = Message("The peak of {load:kN} was not held.", load=figure(peak.load_kn, 1))
            outcomes.append(_judge_holds(test, steps, rule, missing))
    worst = max(outcomes, key=lambda found: (SEVERITY[found.status], found.value or 0))
    lead = Message("Peaks checked: {count}. The least favourable:", count=len(outcomes))
    worst = worst._replace(message=lead.then(worst.message))
    _add(test, "creep_at_peaks", Message("Creep at the lower peaks"), clause, worst)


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
        "After the proof load, hold the lock-off load of {load:kN} for {minutes} min.",
        load=test.anchor.lock_off_load_kn,
        minutes=rule.hold_min,
    )
    found = _judge_holds(test, steps, rule, missing)
    _add(test, "creep_at_lock_off", Message("Creep at the lock-off load"), clause, found)


def _add(test: Judgement, check_id: str, title: Message, clause: Clause, found: Found) -> None:
    status, value_mm, message, rule = found
    test.checks.append(
        Check(check_id, title, clause, status, message, value_mm, rule.limit_mm, "mm")
    )


def _judge_holds(
    test: Judgement,
    steps: list[Step],
    rule: CreepLimit,
    missing: Message,
    sagged: Sequence[Step] = (),
) -> Found:
    doubt = (
        partial(_unsettled, test)
        if rule.measure == "index"
        else partial(_moved_outside_window, test, steps)
    )
    return judge_holds(test, steps, rule, missing, partial(_judge_hold, test), doubt, sagged)


def _judge_hold(test: Judgement, step: Step, rule: CreepLimit) -> Found | None:
    window = test.windows[step.number]
    if window is None:
        return None
    readings = [r for r in step.readings if window.start.minutes <= r.minutes <= window.end.minutes]
    corrected = corrected_mm(test, *readings)
    scale = rule.scale(window.log_cycles)
    creep_mm, corrected_creep_mm = scale * window.moved_mm, scale * (corrected[-1] - corrected[0])
    raw_over, corrected_over = map(rule.is_exceeded_by, (creep_mm, corrected_creep_mm))
    arithmetic = _arithmetic(step, window, rule, creep_mm)
    _warn_of_unsteady_load(test, step, readings)
    _warn_of_coarse_gauge(test, step, creep_mm, scale, rule)

    if raw_over and corrected_over:
        return Outcome("fail", creep_mm, arithmetic, rule)
    if raw_over or corrected_over:
        doubt = Message(
            "The load changed during the hold, and corrected for that the figure is {creep:mm},"
            " on the other side of the limit.",
            creep=figure(corrected_creep_mm, 2, rule.limit_mm),
        )
        if not rule.extended:
            doubt = doubt.then(Message("Repeat the hold at a constant load."))
        return Outcome("not_measured", creep_mm, arithmetic.then(doubt), rule)
    if went_back := head_went_back(test, readings, corrected):
        return Outcome("not_measured", creep_mm, arithmetic.then(went_back), rule)
    return Outcome("pass", creep_mm, arithmetic, rule)


def head_went_back(
    test: Judgement, readings: list[Reading], corrected: list[float]
) -> Message | None:
    allowance_mm = max(BACKWARD_ALLOWANCE_MM, test.sheet.resolution_mm)
    furthest = accumulate(corrected, max)
    for reading, now_mm, most_mm in zip(readings, corrected, furthest, strict=True):
        if above(most_mm - now_mm, allowance_mm):
            return Message(
                "At minute {minutes} the head had moved back {distance:mm}, which it cannot do"
                " under load. Check that reading and the gauge.",
                minutes=reading.minutes,
                distance=figure(most_mm - now_mm, 2, allowance_mm),
            )
    return None


def _unsettled(test: Judgement, step: Step, rule: CreepLimit) -> Message | None:
    """Creep must have settled by the end of the hold (NLT-257 §5)."""
    tail = tail_window(step, test.limits.reading_minutes)
    if tail is None:
        return None
    start_mm, end_mm = corrected_mm(test, *tail)
    allowance_mm = max(SETTLING_ALLOWANCE_MM, test.sheet.resolution_mm)
    index_mm = (end_mm - start_mm - allowance_mm) / tail.log_cycles
    if not rule.is_exceeded_by(index_mm):
        return None
    return Message(
        "But creep has not settled: from minute {start} to {end} of step {step} the index is"
        " {index:mm}, after allowing {allowance:mm} for the gauge. Hold longer.",
        start=tail.start.minutes,
        end=tail.end.minutes,
        step=step.number,
        index=figure(index_mm, 2, rule.limit_mm),
        allowance=allowance_mm,
    )


def _moved_outside_window(
    test: Judgement, judged: list[Step], step: Step, rule: CreepLimit
) -> Message | None:
    window = test.windows[step.number] if step in judged and step.was_held(rule.hold_min) else None
    for (start, end), stage in other_windows(step, rule, window):
        start_mm, end_mm = corrected_mm(test, start, end)
        if stage.is_exceeded_by(moved_mm := end_mm - start_mm):
            return Message(
                "But from minute {start} to {end} of step {step} the head moved {distance:mm},"
                " which is too much for a limit of {limit:mm}.",
                start=start.minutes,
                end=end.minutes,
                step=step.number,
                distance=figure(moved_mm, 2, stage.limit_mm),
                limit=stage.limit_mm,
            )
    return None


def _arithmetic(step: Step, window: Window, rule: CreepLimit, creep_mm: float) -> Message:
    scale = rule.scale(window.log_cycles)
    if rule.measure == "index":
        sentence = Message(
            "Step {step}: ({s2:[mm]} − {s1:[mm]}) / log10({t2} / {t1}) = {index:mm} {relation}"
            " {limit:mm}."
        )
    elif above(scale, 1):
        sentence = Message(
            "Step {step}, minutes {t1} to {t2}, scaled to the whole window: ({s2:[mm]} −"
            " {s1:[mm]}) × {scale} = {index:mm} {relation} {limit:mm}."
        )
    else:
        sentence = Message(
            "Step {step}, minutes {t1} to {t2}: {s2:[mm]} − {s1:[mm]} = {index:mm} {relation}"
            " {limit:mm}."
        )
    return Message(
        sentence.template,
        step=step.number,
        s2=window.end.displacement_mm,
        s1=window.start.displacement_mm,
        t2=window.end.minutes,
        t1=window.start.minutes,
        scale=scale,
        index=figure(creep_mm, 2, rule.limit_mm),
        relation=relation(rule, creep_mm),
        limit=rule.limit_mm,
    )


def _warn_of_unsteady_load(test: Judgement, step: Step, readings: list[Reading]) -> None:
    loads_kn = [reading.load_kn for reading in readings]
    moved_kn = max(loads_kn) - min(loads_kn)
    if above(moved_kn, STEADY_LOAD_SHARE * test.limits.proof_load_kn):
        message = Message(
            "In step {step} the load moved by {load:kN} while creep was measured.",
            step=step.number,
            load=figure(moved_kn, 1),
        )
        test.warn("load_not_constant", message)


def _warn_of_coarse_gauge(
    test: Judgement, step: Step, creep_mm: float, scale: float, rule: CreepLimit
) -> None:
    resolution_mm = test.sheet.resolution_mm
    division_mm = scale * resolution_mm
    if (
        at_least(resolution_mm, COARSE_GAUGE_MM)
        and rule.is_exceeded_by(creep_mm + division_mm)
        and not rule.is_exceeded_by(creep_mm - division_mm)
    ):
        message = Message(
            "One division of the {resolution:mm} gauge changes the index of step {step} by"
            " {change:mm}, enough to carry it across its limit.",
            resolution=resolution_mm,
            step=step.number,
            change=figure(division_mm, 2),
        )
        test.warn("gauge_too_coarse", message)
