"""The creep checks: the standard's figure from two readings of each hold."""

from collections.abc import Sequence
from functools import partial

from anchorsite.plain.checks import SEVERITY, Check, Clause
from anchorsite.plain.compare import above
from anchorsite.plain.wording import Message, figure
from testing.methods.creep_index import Window, creep_window
from testing.methods.holds import PROOF_NOT_REACHED, Outcome, judge_holds, relation
from testing.methods.judgement import Judgement
from testing.methods.limits import CreepLimit
from testing.methods.plan import PlannedStep
from testing.methods.steps import Step
from testing.methods.trust.history import pasts_of
from testing.methods.trust.judged_hold import Standard

# Beyond this share of the proof load, a hold was hardly a hold of one load.
WANDER_SHARE = 0.03

Found = Outcome[CreepLimit]


def check_creep_at_proof(test: Judgement, rule: CreepLimit, clause: Clause) -> None:
    missing = PROOF_NOT_REACHED, test.limits.proof_load_kn
    measure = partial(_measure, test)
    found = judge_holds(test, test.trace.proof_steps, rule, missing, measure, test.pasts)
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
            measure = partial(_measure, test)
            outcomes.append(
                judge_holds(test, steps, rule, (missing, peak.load_kn), measure, test.pasts)
            )
    worst = max(outcomes, key=lambda found: (SEVERITY[found.status], found.value or 0))
    lead = Message("Peaks checked: {count}. The least favourable:", count=len(outcomes))
    worst = worst._replace(message=lead.then(worst.message))
    _add(test, "creep_at_peaks", Message("Creep at the lower peaks"), clause, worst)


def check_creep_at_lock_off(test: Judgement, rule: CreepLimit, clause: Clause) -> None:
    trace, lock_off_kn = test.trace, test.anchor.needed_lock_off_kn
    after = [step for step in trace.steps if step.number > trace.last_proof_number]
    steps = [step for step in after if not step.pulled_out and trace.matches(step, lock_off_kn)]
    # The overload that came first is the method's own, so only these holds are each other's past.
    pasts = pasts_of(steps, test.limits.proof_load_kn)
    missing = Message("The lock-off load was not held after the proof load."), lock_off_kn
    found = judge_holds(test, steps, rule, missing, partial(_measure, test), pasts)
    _add(test, "creep_at_lock_off", Message("Creep at the lock-off load"), clause, found)


def _add(test: Judgement, check_id: str, title: Message, clause: Clause, found: Found) -> None:
    status, value_mm, message, rule, doubts, trusted = found
    check = Check(check_id, title, clause, status, message, value_mm, rule.limit_mm, "mm")
    test.add(check, doubts, trusted)


def _measure(test: Judgement, step: Step, rule: CreepLimit) -> Standard | None:
    window = test.windows[step.number]
    if window is None:
        return None
    scale = rule.scale(window.log_cycles)
    creep_mm = scale * window.moved_mm
    loads_kn = [r.load_kn for r in step.readings if window.start <= r <= window.end]
    _warn_of_unsteady_load(test, step, max(loads_kn) - min(loads_kn))
    # A top-up looks like creep, and so does a peak between readings.
    fit = test.fit(step)
    by_load_mm = 1.5 * scale * fit.unsteady_mm if fit else 0
    arithmetic = _arithmetic(step, window, rule, creep_mm)
    return Standard(creep_mm, arithmetic, window, scale * window.log_cycles, by_load_mm)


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


def _warn_of_unsteady_load(test: Judgement, step: Step, moved_kn: float) -> None:
    if above(moved_kn, WANDER_SHARE * test.limits.proof_load_kn):
        message = Message(
            "In step {step} the load moved by {load:kN} while creep was measured.",
            step=step.number,
            load=figure(moved_kn, 1),
        )
        test.warn("load_not_constant", message.then(Message("Keep topping the jack up.")))
