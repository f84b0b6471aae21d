"""Limits on a hold that are not on its creep itself: its speeding up, and the total movement."""

from math import sqrt
from statistics import linear_regression

from anchorsite.plain.checks import SEVERITY, Status
from anchorsite.plain.wording import Message, figure
from testing.methods.creep import Found
from testing.methods.creep_index import creep_window, nearest
from testing.methods.holds import Outcome, not_judged, peak_not_held, relation
from testing.methods.judgement import Judgement
from testing.methods.limits import CreepLimit
from testing.methods.steps import Step
from testing.methods.trust.doubt import TELL_SUPERVISOR, Doubt

NAMES = {
    "speeding_up": ("creep_rate", Message("Creep does not speed up")),
    "total": ("total_movement", Message("Total movement")),
}


def judge(test: Judgement, steps: list[Step], rule: CreepLimit, load_kn: float) -> Found:
    """The worst hold governs."""
    measure = _total if rule.measure == "total" else _speeding_up
    held = (step for step in steps if step.was_held(rule.hold_min))
    if outcomes := [found for step in held if (found := measure(test, step, rule))]:
        return max(outcomes, key=lambda found: (SEVERITY[found.status], found.value))
    return not_judged(test, steps, rule, peak_not_held(load_kn), load_kn)


def _total(test: Judgement, step: Step, rule: CreepLimit) -> Found | None:
    """From the datum load, to the furthest that the head went in the hold."""
    zero = test.trace.steps[0]
    if not test.trace.is_at_datum(zero):
        return None
    start_mm, end_mm = zero.last.displacement_mm, max(r.displacement_mm for r in step.readings)
    moved_mm = end_mm - start_mm
    message = Message(
        "Steps {top} and {bottom}: {s2:[mm]} − {s1:[mm]} = {moved:mm} {relation} {limit:mm}.",
        top=step.number,
        bottom=zero.number,
        s2=end_mm,
        s1=start_mm,
        moved=figure(moved_mm, 2, rule.limit_mm),
        relation=relation(rule, moved_mm),
        limit=rule.limit_mm,
    )
    if rule.is_exceeded_by(moved_mm):
        return Outcome("fail", moved_mm, message, rule)
    datum_kn = test.limits.datum_load_kn
    unseen_mm = test.rig.mm_per_kn * (zero.last.load_kn - datum_kn)
    if rule.is_exceeded_by(moved_mm + unseen_mm) and not test.trace.matches(zero, datum_kn):
        reason = Message("It started above the datum load, which left out enough to matter.")
        doubts = [Doubt("uncertain", reason, TELL_SUPERVISOR)]
        return Outcome("not_measured", moved_mm, message, rule, doubts)
    return Outcome("pass", moved_mm, message, rule)


def _speeding_up(test: Judgement, step: Step, rule: CreepLimit) -> Found | None:
    """The index of the window's second half in log time, less that of its first."""
    window, fit = creep_window(step, test.limits.reading_minutes, rule.window_min), test.fit(step)
    if window is None or fit is None:
        return None
    start, end = window.start.minutes, window.end.minutes
    middle = nearest([r for r in fit.readings if start < r.minutes < end], sqrt(start * end))
    if middle is None or start < fit.readings[0].minutes:
        return None

    def index_mm(from_min: float, to_min: float) -> float:
        places = [n for n, r in enumerate(fit.readings) if from_min <= r.minutes <= to_min]
        logs, creep_mm = ([each[n] for n in places] for each in (fit.logs, fit.creep_mm))
        return linear_regression(logs, creep_mm).slope

    early_mm, late_mm = index_mm(start, middle.minutes), index_mm(middle.minutes, end)
    gain_mm = late_mm - early_mm
    message = Message(
        "Step {step}: creep is {early:mm} a log cycle up to minute {middle}, and {late:mm} after"
        " it. The gain is {gain:mm} {relation} {limit:mm}.",
        step=step.number,
        early=figure(early_mm, 2),
        middle=middle.minutes,
        late=figure(late_mm, 2),
        gain=figure(gain_mm, 2, rule.limit_mm),
        relation=relation(rule, gain_mm),
        limit=rule.limit_mm,
    )
    status: Status = "fail" if rule.is_exceeded_by(gain_mm) else "pass"
    if status == "fail" and not rule.is_exceeded_by(gain_mm - fit.unsteady_mm):
        reason = Message("The load changed enough to account for that.")
        doubts = [Doubt("uncertain", reason, TELL_SUPERVISOR)]
        return Outcome("not_measured", gain_mm, message, rule, doubts)
    return Outcome(status, gain_mm, message, rule)
