"""For programs written against 0.1.0. The judge uses none of this: `trust` stands in its place."""

from collections.abc import Callable, Iterator, Sequence
from itertools import accumulate

from anchorsite.plain.checks import SEVERITY, Clause
from anchorsite.plain.compare import above, at_most
from anchorsite.plain.wording import Message, figure
from testing.methods.creep_index import Window, nearest
from testing.methods.holds import Outcome, not_judged
from testing.methods.judgement import Judgement
from testing.methods.limits import LossLimit
from testing.methods.load_loss import TITLES, add_check, loss_at_proof, note_figures
from testing.methods.sheet import Reading
from testing.methods.steps import Rule, Step
from testing.methods.times import LEAST_HOLD_MIN
from testing.methods.trust.in_hold import JUMP_MM

COARSE_GAUGE_MM = 0.1
SETTLING_ALLOWANCE_MM = 0.05
TAIL_START_SHARE = 0.9


def check_load_loss(test: Judgement, rule: LossLimit, clause: Clause) -> None:
    found = loss_at_proof(test, rule)
    note_figures(test, found)
    add_check(test, "load_loss", TITLES["proof"], clause, found)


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
        return not_judged(test, steps, rule, missing, test.limits.proof_load_kn)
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
    advice = Message("That hold had to go on to minute {minutes}.", minutes=extended.hold_min)
    if under_way:
        advice = Message("Keep holding, to minute {minutes}.", minutes=extended.hold_min)
    return outcome._replace(status="not_measured", message=outcome.message.then(advice))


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


def head_went_back(
    test: Judgement, readings: list[Reading], corrected: list[float]
) -> Message | None:
    allowance_mm = max(JUMP_MM, test.sheet.resolution_mm)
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


def tail_window(step: Step, reading_minutes: Sequence[float]) -> Window | None:
    """The very end of a hold, which shows whether creep has settled."""
    if not step.was_held(LEAST_HOLD_MIN):
        return None
    start_min = max(t for t in reading_minutes if at_most(t, TAIL_START_SHARE * step.hold_min))
    start = nearest(step.readings[:-1], start_min)
    return Window(start, step.last) if start else None
