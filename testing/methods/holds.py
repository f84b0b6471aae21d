"""What judging a hold by creep and by load loss have in common: which hold and stage decide."""

from collections.abc import Callable, Iterator, Sequence
from typing import Generic, NamedTuple

from anchorsite.checks import SEVERITY, Status
from anchorsite.wording import Message
from testing.methods.creep_index import Window, nearest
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
    test: Judgement,
    steps: list[Step],
    rule: Rule,
    missing: Message,
    judge: Callable[[Step, Rule], Outcome[Rule] | None],
    doubt: Callable[[Step, Rule], Message | None],
    sagged: Sequence[Step] = (),
) -> Outcome[Rule]:
    """The worst hold governs. Any hold, even a `sagged` one, may then put a pass in `doubt`."""
    outcomes = []
    for step in steps:
        stage = step.stage_of(rule)
        if step.was_held(stage.hold_min) and (outcome := judge(step, stage)):
            outcomes.append(_or_keep_holding(outcome, step is test.trace.steps[-1]))
    if not outcomes:
        why = _why_not_judged(steps, rule) if steps else missing
        return Outcome("not_measured", None, why, rule)
    governing = max(outcomes, key=lambda outcome: (SEVERITY[outcome.status], outcome.value))
    if governing.status == "pass":
        for step in [*steps, *sagged]:
            if reason := doubt(step, step.stage_of(rule)):
                message = governing.message.then(reason)
                return governing._replace(status="not_measured", message=message)
    return governing


def _or_keep_holding(outcome: Outcome[Rule], under_way: bool) -> Outcome[Rule]:
    extended = outcome.rule.extended
    if extended is None or outcome.status == "pass":
        return outcome
    advice = Message("Keep holding, to minute {minutes}.", minutes=extended.hold_min)
    if not under_way:
        advice = Message(
            "That hold had to go on to minute {minutes}. A later one cannot stand in for it, so"
            " test the anchor again.",
            minutes=extended.hold_min,
        )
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


def other_windows(step: Step, rule: Rule, judged: Window | None) -> Iterator[tuple[Window, Rule]]:
    """A window like the rule's for each reading that the judged one leaves out.

    A hold that was cut short, or that went on, may show a pass to be false. Each has its limit.
    """
    assert rule.window_min
    first_min, last_min = rule.window_min
    for place, end in enumerate(step.readings):
        if end.minutes <= (judged.end.minutes if judged else first_min):
            continue
        within = not judged and end.minutes <= last_min
        stage = rule if within else rule.extended or rule
        assert stage.window_min
        start_min, end_min = stage.window_min
        ratio = end_min / start_min if start_min else 10
        if within and not first_min and place:
            yield Window(step.readings[0], end), stage
        elif start := nearest(step.readings[:place], max(first_min, end.minutes / ratio)):
            yield Window(start, end), stage


def stretching_length_m(test: Judgement) -> float:
    """L, which turns a change of load into one of length: Lap, within what the tendon allows."""
    anchor, apparent_m = test.anchor, test.figures.apparent_free_length_m or 0
    return min(max(apparent_m, anchor.unbonded_length_m), anchor.tendon_length_m)


def corrected_mm(test: Judgement, *readings: Reading) -> list[float]:
    """s − P L / (A E): a sagging jack hides creep, and a top-up looks like it."""
    mm_per_kn = test.anchor.stretch_mm(1, stretching_length_m(test))
    return [reading.displacement_mm - reading.load_kn * mm_per_kn for reading in readings]


def relation(rule: Rule, value: float) -> str:
    within, over = ("≤", ">") if rule.inclusive else ("<", "≥")
    return over if rule.is_exceeded_by(value) else within
