"""The remedy for most doubts about a hold: how long to hold, and how steadily."""

from bisect import bisect_left
from math import ceil

from anchorsite.plain.wording import Message, trimmed
from testing.methods.judgement import Judgement
from testing.methods.limits import CreepLimit, LossLimit
from testing.methods.steps import Step
from testing.methods.trust import history
from testing.methods.trust.doubt import TELL_SUPERVISOR

ASKED_STEADINESS_SHARE = 0.0025
LONGEST_REPEAT_MIN = 120


def hold_longer(
    test: Judgement, step: Step, rule: CreepLimit | LossLimit, until_min: float, age_min: float
) -> Message:
    """If the load is off, a new hold must outlast the time that has been spent at it."""
    proof_kn = test.limits.proof_load_kn
    if step is test.trace.steps[-1]:
        sentence = Message(
            "Hold on to minute {minutes}, reading the load each time, within {band:kN}."
        )
    else:
        until_min = _repeat_min(test, step, rule, age_min)
        if until_min > LONGEST_REPEAT_MIN:
            return TELL_SUPERVISOR
        sentence = Message(
            "Go back to {load:kN} and hold it to minute {minutes}, reading the load each time,"
            " within {band:kN}."
        )
    minutes = reading_time(test, until_min)
    if test.rig.head_held_still:
        return Message(
            "Keep the head still, and read the load up to minute {minutes}.", minutes=minutes
        )
    band_kn = max(ASKED_STEADINESS_SHARE * proof_kn, test.rig.load_resolution_kn or 0)
    load_kn = proof_kn if test.trace.matches(step, proof_kn) else step.load_kn
    return Message(sentence.template, minutes=minutes, load=load_kn, band=trimmed(band_kn, 1))


def start_again(
    test: Judgement, step: Step, rule: CreepLimit | LossLimit, age_min: float
) -> Message:
    """For a hold that an instrument spoilt, and that holding on would not mend."""
    if (until_min := _repeat_min(test, step, rule, age_min)) > LONGEST_REPEAT_MIN:
        return TELL_SUPERVISOR
    return Message(
        "Put the gauge or the jack right, then hold the load again as a new step, to minute"
        " {minutes}.",
        minutes=reading_time(test, until_min),
    )


def _repeat_min(test: Judgement, step: Step, rule: CreepLimit | LossLimit, age_min: float) -> float:
    return usual_hold_min(test, rule) + history.AGE_FACTOR * (step.hold_min + age_min)


def usual_hold_min(test: Judgement, rule: CreepLimit | LossLimit) -> float:
    """An extension is already a longer hold."""
    return min(
        rule.hold_min, (test.limits.creep_at_proof or test.limits.load_loss or rule).hold_min
    )


def reading_time(test: Judgement, minutes: float) -> float:
    """The first that is about that late."""
    times = test.limits.reading_minutes
    place = bisect_left(times, 0.95 * minutes)
    return times[place] if place < len(times) else ceil(minutes)
