"""What judging a hold by creep and by load loss have in common: which hold and stage decide."""

from collections.abc import Callable
from typing import Generic, NamedTuple

from anchorsite.checks import SEVERITY, Status
from anchorsite.wording import Message
from testing.methods.judgement import Judgement
from testing.methods.sheet import Reading
from testing.methods.steps import Rule, Step

PROOF_NOT_REACHED = Message("The proof load was not reached, so its creep was not measured.")


class Outcome(NamedTuple, Generic[Rule]):
    status: Status
    value: float | None
    message: Message
    rule: Rule
    """The one that the value was held against."""


def judge_holds(
    steps: list[Step],
    rule: Rule,
    missing: Message,
    judge: Callable[[Step, Rule], Outcome[Rule] | None],
    doubt: Callable[[Step, Rule], Message | None],
) -> Outcome[Rule]:
    """The worst hold governs. Any hold, judged or not, may then put a pass in `doubt`."""
    outcomes = []
    for step in steps:
        stage = step.stage_of(rule)
        if step.was_held(stage.hold_min) and (outcome := judge(step, stage)):
            outcomes.append(_or_keep_holding(outcome))
    if not outcomes:
        why = _why_not_judged(steps, rule) if steps else missing
        return Outcome("not_measured", None, why, rule)
    governing = max(outcomes, key=lambda outcome: (SEVERITY[outcome.status], outcome.value))
    if governing.status == "pass":
        for step in steps:
            if reason := doubt(step, step.stage_of(rule)):
                message = governing.message.then(reason)
                return governing._replace(status="not_measured", message=message)
    return governing


def _or_keep_holding(outcome: Outcome[Rule]) -> Outcome[Rule]:
    extended = outcome.rule.extended
    if extended is None or outcome.status == "pass":
        return outcome
    advice = Message("Keep holding, to minute {minutes}.", minutes=extended.hold_min)
    return outcome._replace(status="not_measured", message=outcome.message.then(advice))


def _why_not_judged(steps: list[Step], rule: Rule) -> Message:
    step = max(steps, key=lambda step: step.hold_min)
    stage = step.stage_of(rule)
    if not step.was_held(stage.hold_min):
        return Message(
            "Step {step} was held {held} min, and needs {needed} min.",
            step=step.number,
            held=step.hold_min,
            needed=stage.hold_min,
        )
    if stage.window_min:
        return Message(
            "Step {step} needs a reading near minute {start} and one at minute {end}.",
            step=step.number,
            start=stage.window_min[0],
            end=stage.window_min[1],
        )
    return Message(
        "Step {step} has no reading near the reading time at which its window starts.",
        step=step.number,
    )


def stretching_length_m(test: Judgement) -> float:
    """L, which turns a change of load into one of length: Lap, within what the tendon allows."""
    anchor, apparent_m = test.anchor, test.figures.apparent_free_length_m or 0
    return min(max(apparent_m, anchor.unbonded_length_m), anchor.tendon_length_m)


def corrected_mm(test: Judgement, reading: Reading) -> float:
    """s − P L / (A E): a sagging jack hides creep, and a top-up looks like it."""
    stretch_mm = test.anchor.stretch_mm(reading.load_kn, stretching_length_m(test))
    return reading.displacement_mm - stretch_mm


def relation(rule: Rule, value: float) -> str:
    within, over = ("≤", ">") if rule.inclusive else ("<", "≥")
    return over if rule.is_exceeded_by(value) else within
