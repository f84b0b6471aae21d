"""The creep checks: the standard's figure from two readings of each hold."""

from collections.abc import Sequence
from functools import partial
from itertools import takewhile

from anchorsite.plain.checks import SEVERITY, Check, Clause
from anchorsite.plain.compare import above
from anchorsite.plain.wording import Message, figure
from testing.methods.creep_index import Window, creep_window, window_from_zero
from testing.methods.holds import (
    LOCK_OFF_NOT_HELD,
    Outcome,
    judge_proof_holds,
    judge_worst_hold,
    peak_not_held,
    relation,
)
from testing.methods.judgement import Judgement
from testing.methods.limits import CreepLimit
from testing.methods.plan import PlannedStep
from testing.methods.steps import Step
from testing.methods.trust.fit import STEADY_SHARE
from testing.methods.trust.history import pasts_of
from testing.methods.trust.judged_hold import Standard

# Beyond this share of the proof load, a hold was hardly a hold of one load.
WANDER_SHARE = 0.03

Found = Outcome[CreepLimit]
TITLES = {
    "proof": Message("Creep at the proof load"),
    "lock_off": Message("Creep at the lock-off load"),
}


def check_creep_at_proof(test: Judgement, rule: CreepLimit, clause: Clause) -> None:
    found = creep_at_proof(test, rule)
    note_figures(test, found)
    add_check(test, "creep_at_proof", TITLES["proof"], clause, found)


def creep_at_proof(test: Judgement, rule: CreepLimit) -> Found:
    return judge_proof_holds(test, rule, partial(_measure, test))


def note_figures(test: Judgement, found: Found) -> None:
    if found.value is not None:
        test.figures.creep_index_mm = found.value / found.rule.log_cycles
    test.figures.creep_limit_mm = found.rule.limit_mm / found.rule.log_cycles


def check_creep_at_peaks(test: Judgement, peaks: Sequence[PlannedStep], clause: Clause) -> None:
    """Of the planned peaks, which end with the proof load, those with a limit of their own."""
    at_each = test.trace.steps_at([peak.load_kn for peak in peaks])
    outcomes = [
        creep_at_peak(test, steps, peak.creep, peak.load_kn)
        for peak, steps in zip(peaks, at_each, strict=True)
        if peak.creep
    ]
    worst = max(outcomes, key=lambda found: (SEVERITY[found.status], found.value or 0))
    lead = Message("Peaks checked: {count}. The least favourable:", count=len(outcomes))
    worst = worst._replace(message=lead.then(worst.message))
    add_check(test, "creep_at_peaks", Message("Creep at the lower peaks"), clause, worst)


def creep_at_peak(test: Judgement, steps: list[Step], rule: CreepLimit, load_kn: float) -> Found:
    for step in steps:
        if step.number not in test.judged_steps:
            window_min = step.stage_of(rule).window_min
            test.windows[step.number] = creep_window(step, test.limits.reading_minutes, window_min)
    missing = peak_not_held(load_kn), load_kn
    return judge_worst_hold(test, steps, rule, missing, partial(_measure, test), test.pasts)


def check_creep_at_lock_off(test: Judgement, rule: CreepLimit, clause: Clause) -> None:
    add_check(test, "creep_at_lock_off", TITLES["lock_off"], clause, creep_at_lock_off(test, rule))


def creep_at_lock_off(test: Judgement, rule: CreepLimit) -> Found:
    trace, lock_off_kn = test.trace, test.anchor.needed_lock_off_kn
    after = [step for step in trace.steps if step.number > trace.last_proof_number]
    steps = [step for step in after if not step.pulled_out and trace.matches(step, lock_off_kn)]
    planned = takewhile(lambda each: each.role != "proof", reversed(test.plan))
    if any(p.role == "unloading" and trace.matches(s, p.load_kn) for p in planned for s in steps):
        steps = [step for step in steps if not trace.is_on_the_way_down(step)]
    # The overload that came first is the method's own, so only these holds are each other's past.
    pasts = pasts_of(steps, test.limits.proof_load_kn)
    missing = LOCK_OFF_NOT_HELD, lock_off_kn
    return judge_worst_hold(test, steps, rule, missing, partial(_measure, test), pasts)


def add_check(test: Judgement, check_id: str, title: Message, clause: Clause, found: Found) -> None:
    status, value_mm, message, rule, doubts, trusted = found
    check = Check(check_id, title, clause, status, message, value_mm, rule.limit_mm, "mm")
    test.add(check, doubts, trusted)


def _measure(test: Judgement, step: Step, rule: CreepLimit) -> Standard | None:
    window = timed = creep_window(step, test.limits.reading_minutes, rule.window_min)
    if timed and rule.from_zero:
        window = window_from_zero(step, timed.end.minutes)
    if window is None or timed is None:
        return None
    scale = rule.scale(timed.log_cycles)
    creep_mm = scale * window.moved_mm
    loads_kn = [r.load_kn for r in step.readings if window.start <= r <= window.end]
    _warn_of_unsteady_load(test, step, max(loads_kn) - min(loads_kn))
    # A top-up looks like creep, and so does a peak between readings.
    fit = test.fit(step)
    by_load_mm = 1.5 * scale * fit.unsteady_mm if fit else 0
    arithmetic = _arithmetic(step, window, rule, scale, creep_mm)
    found = Standard(creep_mm, arithmetic, timed, scale * timed.log_cycles, by_load_mm)
    return (
        _with_opening(test, found, Window(window.start, timed.start)) if rule.from_zero else found
    )


def _with_opening(test: Judgement, found: Standard, opening: Window) -> Standard:
    """The most that it can have crept before the first timed reading, and by how much less."""
    rig, (start, end) = test.rig, opening
    risen_mm = rig.mm_per_kn * (end.load_kn - start.load_kn)
    # A sag is put back whole, though friction may have held the head. A rise may be misread.
    by_load_mm = min(risen_mm, max(risen_mm - rig.misread_mm, 0))
    unsure_mm = rig.wander_mm(end.load_kn)
    if above(abs(end.load_kn - start.load_kn), STEADY_SHARE * rig.proof_load_kn):
        unsure_mm += abs(risen_mm)
    return found._replace(
        unsteady=found.unsteady + unsure_mm,
        before_fit=opening.moved_mm - by_load_mm,
        unsure_before_fit=unsure_mm,
    )


def _arithmetic(
    step: Step, window: Window, rule: CreepLimit, scale: float, creep_mm: float
) -> Message:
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
    message = Message(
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
    if percent := rule.elastic_percent:
        return message.then(
            Message("The limit is {share} % of the elastic stretch.", share=percent)
        )
    return message


def _warn_of_unsteady_load(test: Judgement, step: Step, moved_kn: float) -> None:
    if above(moved_kn, WANDER_SHARE * test.limits.proof_load_kn):
        message = Message(
            "In step {step} the load moved by {load:kN} while creep was measured.",
            step=step.number,
            load=figure(moved_kn, 1),
        )
        test.warn("load_not_constant", message.then(Message("Keep topping the jack up.")))
