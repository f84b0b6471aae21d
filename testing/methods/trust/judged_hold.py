"""The standard's figure for a hold, set beside what all its readings show."""

from math import inf
from typing import Any, NamedTuple

from anchorsite.plain.checks import Status
from anchorsite.plain.wording import Message, figure, quantity
from testing.methods.creep_index import Window
from testing.methods.judgement import Judgement
from testing.methods.limits import CreepLimit, LossLimit
from testing.methods.steps import Step
from testing.methods.trust.doubt import CREEPING, FIX_INSTRUMENT, MISTYPED, TELL_SUPERVISOR, Doubt
from testing.methods.trust.first_time import earlier_loading
from testing.methods.trust.fit import Fit, Span
from testing.methods.trust.history import Past
from testing.methods.trust.in_hold import doubts_in
from testing.methods.trust.longer_hold import hold_longer, start_again
from testing.methods.trust.programme import readings_left_out
from testing.methods.trust.stillness import too_still

# A curve through these is no measure of creep, so its range is not shown.
_SPOIL_THE_FIT = (MISTYPED, "slipped")


class Standard(NamedTuple):
    """The standard's figure from two readings, in the unit of its limit."""

    value: float
    arithmetic: Message
    window: Window
    per_index: float
    """The figure that one millimetre of creep in a log cycle would give."""
    unsteady: float
    """How much of the figure may be owed to what should have been held still, and was not."""
    before_fit: float = 0
    """The part of it from before the first reading that a fit can use."""
    unsure_before_fit: float = 0
    """How much of that part may be owed to a changing load."""


class Finding(NamedTuple):
    status: Status
    message: Message
    doubts: list[Doubt]
    trusted: dict[str, Any] | None
    over_limit: bool
    """Whether the best estimate is, however uncertain."""


def weigh_hold(
    test: Judgement, step: Step, rule: CreepLimit | LossLimit, standard: Standard, past: Past
) -> Finding:
    limit, window, over = rule[0], standard.window, rule.is_exceeded_by
    age_min, flattered = earlier_loading(test, step, rule, window, past)
    fit = test.fit(step, age_min)
    limit_mm = max(limit - standard.before_fit + standard.unsure_before_fit, 0) / standard.per_index
    doubts = [*flattered, *doubts_in(test, step, fit, limit_mm, window)]
    if step.number in test.judged_steps:
        # The first limit on a hold has seen to what lies outside the windows.
        doubts = [doubt for doubt in doubts if doubt.id != CREEPING]
    test.judged_steps.add(step.number)
    doubts += readings_left_out(test, step, rule, fit)
    moved = bool((fit and fit.moved) or standard.unsure_before_fit)
    failed = over(standard.value - standard.unsteady * moved)
    if fit is None:
        return Finding(
            "fail" if failed else "not_measured", standard.arithmetic, doubts, None, failed
        )

    start_min = max(window.start.minutes, fit.readings[0].minutes)
    index = fit.index_mm(start_min, window.end.minutes)
    span = index.scaled(standard.per_index, standard.before_fit)
    span = span._replace(low=span.low - standard.unsure_before_fit)
    if test.trace.is_fresh(step) and test.is_at_judged_load(step) and not failed:
        doubts += too_still(
            test, step, fit, index, limit_mm * window.log_cycles if window.start.minutes else inf
        )
    status: Status = "not_measured"
    if failed or (moved and over(span.low) and not doubts and not fit.sagged_unseen):
        status = "fail"
    elif over(span.high):
        doubts.append(_too_uncertain(test, step, rule, fit, span))
    elif not doubts:
        status = "pass"

    doubts = [
        doubt._replace(remedy=start_again(test, step, rule, age_min))
        if doubt.remedy is FIX_INSTRUMENT
        else doubt
        for doubt in doubts
    ]
    over_limit = over(standard.value) or over(span.value)
    if any(doubt.id in _SPOIL_THE_FIT for doubt in doubts):
        return Finding(status, standard.arithmetic, doubts, None, over(standard.value))
    by_standard = status == ("fail" if over(standard.value) else "pass")
    decided_by = "standard" if by_standard else "all_readings"
    message = standard.arithmetic.then(_range_in_words(test, rule, span, moved, bool(age_min)))
    if not by_standard and status != "not_measured":
        message = message.then(Message("That decides, as the two readings alone mean little."))
    origin_mm = fit.curve_at_mm(start_min)
    trusted = span._asdict() | {
        "decided_by": decided_by,
        "step": step.number,
        "window_min": [start_min, window.end.minutes],
        "earlier_min": age_min,
        "index_mm": index._asdict(),
        "corrected_mm": [
            [reading.minutes, mm - origin_mm]
            for reading, mm in zip(fit.readings, fit.creep_mm, strict=True)
        ],
    }
    return Finding(status, message, doubts, trusted, over_limit)


def _range_in_words(
    test: Judgement, rule: CreepLimit | LossLimit, span: Span, moved: bool, aged: bool
) -> Message:
    if aged:
        sentence = Message(
            "Timed from when the load was first applied, all the readings give {value}, between"
            " {low} and {high}."
        )
    elif moved and test.rig.head_held_still:
        sentence = Message(
            "Corrected for the head's movement, all the readings give {value}, between {low} and"
            " {high}."
        )
    elif moved:
        sentence = Message(
            "Corrected for the changing load, all the readings give {value}, between {low} and"
            " {high}."
        )
    else:
        sentence = Message("All the readings give {value}, between {low} and {high}.")
    unit = "%" if isinstance(rule, LossLimit) else "mm"
    value, low, high = (figure(each, 2, rule[0]) for each in span)
    return Message(
        sentence.template,
        value=quantity(value, unit),
        low=quantity(low, unit, symbol=False),
        high=quantity(high, unit),
    )


def _too_uncertain(
    test: Judgement, step: Step, rule: CreepLimit | LossLimit, fit: Fit, span: Span
) -> Doubt:
    if rule.is_exceeded_by(span.low) and not fit.sagged_unseen:
        return Doubt("over_limit", Message("That is over the limit."), TELL_SUPERVISOR)
    reason = Message("That does not rule out the limit.")
    if fit.sagged_unseen:
        reason = Message("They bend as if the load had sagged unseen, or the gauge's support sunk.")
    remedy = hold_longer(test, step, rule, 2 * step.hold_min, fit.age_min)
    return Doubt("uncertain", reason, remedy, lasting=False)
