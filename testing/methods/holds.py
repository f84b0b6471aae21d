"""What judging a hold by creep and by load loss have in common: which hold and stage decide."""

from collections.abc import Callable
from typing import Any, Generic, NamedTuple

from anchorsite.plain.checks import SEVERITY, Status
from anchorsite.plain.wording import Message, figure
from testing.methods.judgement import Judgement
from testing.methods.steps import Rule, Step
from testing.methods.trust.doubt import CREEPING, MISTYPED, TELL_SUPERVISOR, Doubt
from testing.methods.trust.history import Past
from testing.methods.trust.judged_hold import Finding, Standard, weigh_hold

PROOF_NOT_REACHED = Message("The proof load was not reached, so its creep was not measured.")
LOCK_OFF_NOT_HELD = Message("The lock-off load was not held after the proof load.")
_TOO_LATE = Message("A later one cannot stand in for it, so test the anchor again.")
_SETTLED_BY_EXTENDING = ("uncertain", "over_limit", CREEPING, "not_first_hold")


class Outcome(NamedTuple, Generic[Rule]):
    status: Status
    value: float | None
    message: Message
    rule: Rule
    """The one that the value was held against."""
    doubts: list[Doubt] = []
    trusted: dict[str, Any] | None = None


def peak_not_held(load_kn: float) -> Message:
    return Message("The peak of {load:kN} was not held.", load=figure(load_kn, 1))


def judge_proof_holds(
    test: Judgement, rule: Rule, measure: Callable[[Step, Rule], Standard | None]
) -> Outcome[Rule]:
    """Each planned cycle answers for itself, as it slows the creep of those after it."""
    trace, to_come = test.trace, Message("The cycle whose hold is judged is still to come.")
    missing = to_come if trace.proof_steps else PROOF_NOT_REACHED, test.limits.proof_load_kn
    outcomes: list[Outcome[Rule]] = []
    cycles: list[list[Step]] = test.proof_holds_by_cycle
    for steps in [*filter(None, cycles)] or cycles[:1]:
        found = judge_worst_hold(test, steps, rule, missing, measure, test.pasts)
        if steps and steps is not cycles[-1] and steps[-1] is not trace.steps[-1]:
            doubts = [d if d.id == MISTYPED else d._replace(remedy=_TOO_LATE) for d in found.doubts]
            found = found._replace(doubts=doubts)
        outcomes.append(found)
    return max(outcomes, key=lambda found: (SEVERITY[found.status], found.value or 0))


def judge_worst_hold(
    test: Judgement,
    steps: list[Step],
    rule: Rule,
    missing: tuple[Message, float],
    measure: Callable[[Step, Rule], Standard | None],
    pasts: dict[int, Past],
) -> Outcome[Rule]:
    """The worst hold governs. `missing` is what to say with none, and the load to go to."""
    outcomes = []
    for step in steps:
        stage = step.stage_of(rule)
        if step.was_held(stage.hold_min) and (standard := measure(step, stage)):
            outcomes.append(_judge(test, step, stage, standard, pasts[step.number]))
    if not outcomes:
        return not_judged(test, steps, rule, *missing)
    if any(outcome.status == "pass" for outcome in outcomes):
        outcomes = [
            outcome
            for outcome in outcomes
            if outcome.status != "not_measured" or any(doubt.lasting for doubt in outcome.doubts)
        ]
    return max(outcomes, key=lambda outcome: (SEVERITY[outcome.status], outcome.value))


def only_warning(test: Judgement, check_id: str, found: Outcome[Rule]) -> Outcome[Rule]:
    """For a limit that does not decide. The readings must still be there, and be believed."""
    if found.value is None:
        return found
    likeliest = found.trusted["value"] if found.trusted else found.value
    if found.status == "fail" or found.rule.is_exceeded_by(likeliest):
        test.warn(f"{check_id}_high", found.message.then(TELL_SUPERVISOR))
    for doubt in found.doubts:
        if doubt.id in (CREEPING, "not_first_hold"):
            test.warn(doubt.id, doubt.message)
    doubts = [doubt for doubt in found.doubts if doubt.id not in _SETTLED_BY_EXTENDING]
    return found._replace(status="not_measured" if doubts else "pass", doubts=doubts)


def _judge(
    test: Judgement, step: Step, rule: Rule, standard: Standard, past: Past
) -> Outcome[Rule]:
    found = weigh_hold(test, step, rule, standard, past)
    status, doubts = found.status, found.doubts
    if rule.extended and status != "pass":
        status, doubts = "not_measured", _to_extend(test, step, found, rule.extended.hold_min)
    return Outcome(status, standard.value, found.message, rule, doubts, found.trusted)


def _to_extend(test: Judgement, step: Step, found: Finding, end_min: float) -> list[Doubt]:
    """The first part of a hold that can be extended never fails: the extension decides."""
    mistyped = [doubt for doubt in found.doubts if doubt.id == MISTYPED]
    if step is test.trace.steps[-1]:
        remedy = Message("Keep holding, to minute {minutes}.", minutes=end_min)
        others = [doubt for doubt in found.doubts if doubt.id not in _SETTLED_BY_EXTENDING]
        return [*(mistyped if found.over_limit else others), Doubt("extend_hold", None, remedy)]
    if found.doubts and not found.over_limit:
        return found.doubts
    reason = Message("That hold had to go on to minute {minutes}.", minutes=end_min)
    return [*mistyped, Doubt("hold_not_extended", reason, _TOO_LATE)]


def not_judged(
    test: Judgement, steps: list[Step], rule: Rule, missing: Message, load_kn: float
) -> Outcome[Rule]:
    remedy = Message(
        "Hold {load:kN} for {minutes} min, and read at each time.",
        load=figure(load_kn, 1),
        minutes=rule.hold_min,
    )
    if steps:
        step = max(steps, key=lambda step: step.hold_min)
        stage = step.stage_of(rule)
        missing = _why_not_judged(step, stage)
        if step is test.trace.steps[-1] and not step.was_held(stage.hold_min):
            remedy = Message("Keep holding, to minute {minutes}.", minutes=stage.hold_min)
    return Outcome("not_measured", None, missing, rule, [Doubt("not_held", None, remedy)])


def _why_not_judged(step: Step, stage: Rule) -> Message:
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


def greatest_rise(values: list[float]) -> float:
    lowest, rise = values[0], 0.0
    for value in values:
        lowest, rise = min(lowest, value), max(rise, value - lowest)
    return rise


def relation(rule: Rule, value: float) -> str:
    within, over = ("≤", ">") if rule.inclusive else ("<", "≥")
    return over if rule.is_exceeded_by(value) else within
