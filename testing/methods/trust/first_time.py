"""Whether a judged hold was the first time at its load, and what follows if it was not."""

from math import inf

from anchorsite.plain.wording import Message, figure, trimmed
from testing.methods.creep_index import Window
from testing.methods.judgement import Judgement
from testing.methods.limits import CreepLimit, LossLimit
from testing.methods.steps import LOAD_TOLERANCE, Step
from testing.methods.trust import history
from testing.methods.trust.doubt import TELL_SUPERVISOR, Doubt
from testing.methods.trust.history import Past
from testing.methods.trust.longer_hold import hold_longer, reading_time, usual_hold_min

OVERSHOOT_SHARE = 0.025
# Less than this much, or than this share of the minute at which the window opens, changes nothing.
LEAST_AGE_MIN, LEAST_AGE_SHARE = 0.5, 0.15
# A window from minute 0 holds the first seconds, when creep is fastest.
LEAST_OPENING_AGE_MIN = 0.1


def earlier_loading(
    test: Judgement, step: Step, rule: CreepLimit | LossLimit, window: Window, past: Past
) -> tuple[float, list[Doubt]]:
    """The minutes already spent at this load beyond what the method asks, and any doubt."""
    proof_kn, highest_kn = test.limits.proof_load_kn, max(past.highest_kn, step.highest_kn)
    least_min = max(LEAST_AGE_MIN, LEAST_AGE_SHARE * window.start.minutes)
    allowed_kn = step.load_kn + OVERSHOOT_SHARE * proof_kn
    if test.trace.is_proof(step):
        allowed_kn = max(allowed_kn, (1 + LOAD_TOLERANCE) * proof_kn)
    if highest_kn > allowed_kn:
        return 0, [_overshoot(test, step, rule.hold_min, highest_kn, least_min)]

    from_zero = rule.window_min is not None and not rule.window_min[0]
    least_min = LEAST_OPENING_AGE_MIN if from_zero else least_min
    age_min, planned_min = history.age_min(past, step.load_kn, proof_kn), 0.0
    if age_min > least_min and step.number <= test.trace.last_proof_number:
        visits = test.trace.visits_before(step) * test.trace.is_proof(step)
        planned_min = history.planned_age_min(test.plan, step.load_kn, proof_kn, visits)
    # The prescribed loads are never met exactly, and a little more load counts for much more time.
    if age_min - 1.5 * planned_min <= least_min:
        return 0, []
    age_min -= planned_min
    needed_min = usual_hold_min(test, rule) + history.AGE_FACTOR * age_min
    if step.hold_min >= 0.9 * needed_min and not from_zero:
        return age_min, []
    reason = Message(
        "The anchor had already spent the equal of {minutes} min at this load, which slows creep.",
        minutes=trimmed(age_min, 1),
    )
    # No longer hold can bring back the first seconds.
    remedy = TELL_SUPERVISOR if from_zero else hold_longer(test, step, rule, needed_min, age_min)
    return age_min, [Doubt("not_first_hold", reason, remedy, lasting=False)]


def _overshoot(
    test: Judgement, step: Step, hold_min: float, highest_kn: float, least_min: float
) -> Doubt:
    """No time at the lower load makes up for it. The higher one is still fresh, if it is safe."""
    load, remedy = figure(highest_kn, 1), TELL_SUPERVISOR
    critical_kn = test.sheet.investigation.critical_creep_load_kn or inf
    if highest_kn <= min(test.limits.steel_limit_kn, critical_kn) and test.trace.is_proof(step):
        age_min = history.age_min(test.pasts[-1], highest_kn, test.limits.proof_load_kn)
        if age_min > least_min:
            hold_min = reading_time(test, hold_min + history.AGE_FACTOR * age_min)
        remedy = Message(
            "Go back up to {load:kN}, and hold that for {minutes} min.", load=load, minutes=hold_min
        )
    reason = Message("The load had been up to {load:kN}, which slows creep.", load=load)
    return Doubt("overshoot", reason, remedy, lasting=False)
