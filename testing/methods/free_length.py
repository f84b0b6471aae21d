"""Apparent free length (§5 of NLT-257 and NLT-258, Guide §5.7) and friction (Guide figure 5.2)."""

from math import isfinite
from statistics import linear_regression
from typing import NamedTuple

from anchorsite.plain.checks import SEVERITY, Check, Clause, Status
from anchorsite.plain.compare import above, at_least
from anchorsite.plain.wording import Message, figure
from testing.methods.judgement import Judgement
from testing.methods.steps import Cycle
from testing.methods.stretch import Stretch, apparent_free_length_m, stretch_between
from testing.methods.trust.doubt import TELL_SUPERVISOR, Doubt
from testing.methods.trust.returns import BACK_TO_DATUM

LOADING_MARGIN_SHARE = 0.1
CHECKED_CYCLE_SHARE = 0.3
FRICTION_CYCLE_SHARE = 0.5
CYCLES_CLAUSE = Message("Guide figure 5.2")


class Outcome(NamedTuple):
    status: Status
    length_m: float | None
    message: Message
    doubt: Doubt | None = None


def check_free_length(
    test: Judgement, clause: Clause, *, loading_serves: bool, with_margin: bool = True
) -> None:
    """`loading_serves`: the anchor need not be unloaded, if it passes `with_margin` or without."""
    stretch = test.stretch
    if stretch is None:
        missing = Message("It needs readings at the datum load and at a higher load.")
        outcome = Outcome("not_measured", None, missing)
    else:
        test.figures.apparent_free_length_m = stretch.length_m
        test.figures.free_length_basis = stretch.basis
        _warn(test, stretch)
        outcome = _judge(test, stretch, loading_serves, with_margin)
    _add(test, "free_length", Message("Apparent free length"), clause, outcome)


def check_total_movement(test: Judgement, clause: Clause) -> None:
    """As for a soil nail: all the movement up to the proof load, against the whole of that load."""
    trace, bounds = test.trace, test.limits.free_length
    if not trace.proof_steps or not trace.is_at_datum(trace.steps[0]):
        missing = Message("It needs readings at the datum load and at the proof load.")
        remedy = Message("Follow the plan's steps, from the datum load.")
        outcome = Outcome("not_measured", None, missing, Doubt("not_done", None, remedy))
    else:
        top, zero = trace.proof_steps[0].readings[0], trace.steps[0].last
        moved_mm = top.displacement_mm - zero.displacement_mm
        least_mm = test.anchor.stretch_mm(top.load_kn, bounds.min_m)
        length_m = apparent_free_length_m(test.anchor, moved_mm, top.load_kn)
        test.figures.apparent_free_length_m, test.figures.free_length_basis = length_m, "total"
        short = bounds.is_short(length_m)
        message = Message(
            "By step {step} the head had moved {moved:mm} {relation} {least:mm}, the stretch of"
            " {low:m} of tendon under {load:kN}.",
            step=top.step,
            moved=figure(moved_mm, 2, least_mm),
            relation=(("≤", ">"), ("<", "≥"))[bounds.min_inclusive][not short],
            least=figure(least_mm, 2, moved_mm),
            low=figure(bounds.min_m, 2),
            load=top.load_kn,
        )
        outcome = Outcome("fail" if short else "pass", length_m, message)
        if not short:
            _warn_of_little_recovery(test)
    _add(test, "free_length", Message("Apparent free length"), clause, outcome)


def _warn_of_little_recovery(test: Judgement) -> None:
    """Movement that is not elastic can make up the total of a tendon that is grouted in."""
    stretch = test.stretch
    if stretch and stretch.basis == "unloading":
        # Over so short a stretch, friction and the gauge's last digit count for much.
        range_kn = stretch.high.load_kn - stretch.low.load_kn
        noise_m = apparent_free_length_m(test.anchor, 2 * test.rig.resolution_mm, range_kn)
        if test.limits.free_length.is_short(stretch.length_m + noise_m):
            message = Message(
                "Only {length:m} of tendon sprang back on unloading, so the free length may be"
                " grouted in.",
                length=figure(stretch.length_m, 2),
            )
            test.warn("little_recovery", message.then(TELL_SUPERVISOR))


def check_free_length_of_cycles(test: Judgement, clause: Clause = CYCLES_CLAUSE) -> None:
    outcomes, trace = [], test.trace
    cycles = trace.cycles_above(CHECKED_CYCLE_SHARE)
    if sum(s.load_kn == trace.proof_load_kn and s.role != "lock_off" for s in test.plan) > 1:
        repeats = filter(trace.returns_to_datum, trace.proof_steps[1:])
        cycles += [Cycle(step, end) for step in repeats if (end := trace.unloading_end(step))]
    for peak, end in cycles:
        if stretch := stretch_between(test.anchor, "unloading", peak.last, end.last):
            outcomes.append(_against_bounds(test, stretch))
        else:
            reason = Message("The load did not fall after step {step}.", step=peak.number)
            outcomes.append(Outcome("not_measured", None, reason))
    if outcomes:
        status, length_m, message, _doubt = max(
            outcomes, key=lambda found: (SEVERITY[found.status], -_margin_m(test, found.length_m))
        )
        lead = Message("Cycles checked: {count}. The least favourable:", count=len(outcomes))
        outcome = Outcome(status, length_m, lead.then(message))
    else:
        missing = Message("No cycle above 30 % of the proof load has come back to datum.")
        outcome = Outcome("not_measured", None, missing)
    title = Message("Free length in each cycle")
    _add(test, "free_length_cycles", title, clause, outcome)


def measure_friction(test: Judgement) -> None:
    """Where the line of load on elastic displacement starts, above the first step's load."""
    cycles = test.trace.cycles_above(FRICTION_CYCLE_SHARE)
    elastic_mm = [cycle.elastic_mm for cycle in cycles]
    if cycles and above(max(elastic_mm), min(elastic_mm)):
        line = linear_regression(elastic_mm, [cycle.peak.load_kn for cycle in cycles])
        test.figures.friction_kn = line.intercept - test.trace.steps[0].load_kn


def _judge(test: Judgement, stretch: Stretch, loading_serves: bool, with_margin: bool) -> Outcome:
    outcome = _against_bounds(test, stretch)
    if not test.trace.proof_steps:
        reason = Message("This is only indicative, as the proof load was not reached.")
    elif stretch.basis == "unloading":
        if loading_serves or outcome.status == "fail" or _ends_at_datum(test, stretch):
            return outcome
        reason = Message("This test needs a return to datum.")
    elif not loading_serves:
        reason = Message("This test needs the length from unloading.")
    elif not with_margin or _loading_decides(test, stretch.length_m):
        return outcome
    else:
        reason = Message(
            "A length from loading is too high by the permanent displacement, so here it decides"
            " nothing."
        )
    doubt = Doubt("not_unloaded", reason, how_to_unload(test))
    return Outcome("not_measured", stretch.length_m, outcome.message, doubt)


def _ends_at_datum(test: Judgement, stretch: Stretch) -> bool:
    return any(s.number == stretch.low.step and test.trace.is_at_datum(s) for s in test.trace.steps)


def how_to_unload(test: Judgement) -> Message:
    if test.trace.steps and test.trace.steps[-1].number == test.trace.last_proof_number:
        return Message("After the hold, unload to datum and read the gauge.")
    return BACK_TO_DATUM


def _loading_decides(test: Judgement, length_m: float) -> bool:
    """Loading overestimates: too short is surely short, and a pass needs a margin."""
    bounds, anchor = test.limits.free_length, test.anchor
    safe_m = bounds.min_m + LOADING_MARGIN_SHARE * anchor.free_length_m
    return bounds.is_short(length_m) or (
        at_least(length_m, safe_m) and not (bounds.long_fails and bounds.is_long(length_m))
    )


def _against_bounds(test: Judgement, stretch: Stretch) -> Outcome:
    bounds, length_m = test.limits.free_length, stretch.length_m
    ends_m = [bound_m for bound_m in bounds[:2] if isfinite(bound_m)]
    low, high = figure(ends_m[0], 2, length_m), figure(ends_m[-1], 2, length_m)
    status: Status = "fail"
    if bounds.is_short(length_m):
        place = Message("short of the lower bound of {low:m}", low=low)
    elif bounds.is_long(length_m):
        place = Message("beyond the upper bound of {high:m}", high=high)
        if not bounds.long_fails:
            status = "pass"
            warning = Message(
                "The apparent free length of {length:m} is beyond {high:m}, so more than is"
                " expected of the bond length has stretched.",
                length=figure(length_m, 2, bounds.max_m),
                high=high,
            )
            test.warn("free_length_long", warning.then(TELL_SUPERVISOR))
    elif len(ends_m) == 1:
        status, place = "pass", Message("over the lower bound of {low:m}", low=low)
    else:
        status, place = "pass", Message("between {low:[m]} and {high:m}", low=low, high=high)
    arithmetic = Message(
        "Steps {top} and {bottom}: {area:mm²} × {modulus:GPa} × ({s2:[mm]} − {s1:[mm]}) {:mm} /"
        " ({p2:[kN]} − {p1:[kN]}) {:kN} = {length:m}, {place}.",
        top=stretch.high.step,
        bottom=stretch.low.step,
        area=test.anchor.tendon_area_mm2,
        modulus=test.anchor.elastic_modulus_gpa,
        s2=stretch.high.displacement_mm,
        s1=stretch.low.displacement_mm,
        p2=stretch.high.load_kn,
        p1=stretch.low.load_kn,
        length=figure(length_m, 2, *ends_m),
        place=place,
    )
    return Outcome(status, length_m, arithmetic)


def _margin_m(test: Judgement, length_m: float | None) -> float:
    bounds = test.limits.free_length
    return 0 if length_m is None else min(length_m - bounds.min_m, bounds.max_m - length_m)


def _add(test: Judgement, check_id: str, title: Message, clause: Clause, found: Outcome) -> None:
    status, length_m, message, doubt = found
    bounds = test.limits.free_length
    nearer_m = min(bounds.min_m, bounds.max_m, key=lambda bound: abs(bound - (length_m or 0)))
    doubts = [doubt or Doubt("not_unloaded", None, how_to_unload(test))] * (
        status == "not_measured"
    )
    test.add(Check(check_id, title, clause, status, message, length_m, nearer_m, "m"), doubts)


def _warn(test: Judgement, stretch: Stretch) -> None:
    if stretch.basis == "loading":
        message = Message(
            "The free length comes from loading, so it includes permanent displacement."
        )
        test.warn("free_length_from_loading", message.then(how_to_unload(test)))
    whole_m = test.anchor.tendon_length_m
    if above(stretch.length_m, whole_m) or not above(stretch.length_m, 0):
        message = Message(
            "A free length of {length:m} is impossible for a tendon of {whole:m}."
            " Look for a typing slip or a wrong unit.",
            length=figure(stretch.length_m, 2, whole_m),
            whole=whole_m,
        )
        test.warn("implausible_free_length", message)
