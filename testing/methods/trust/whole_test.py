"""Puts the second question to everything that no check has looked at, under any method."""

from itertools import chain
from math import inf, log10

from testing.methods.judgement import Judgement
from testing.methods.steps import Step, stages_of
from testing.methods.trust.doubt import CREEPING, MISTYPED, ON_THE_HOLD, ON_THE_LENGTH
from testing.methods.trust.in_hold import doubts_in
from testing.methods.trust.programme import doubts_of_programme
from testing.methods.trust.returns import doubts_of_return
from testing.methods.trust.travel import Found, doubts_of_travel

# Where a method sets no limit on creep, that of an NLT-258 acceptance test is worth a warning.
USUAL_LIMIT_MM = 1.2


def weigh(test: Judgement) -> None:
    for bears_on, doubt in chain(
        _other_steps(test), _between_steps(test), doubts_of_programme(test)
    ):
        # With no check of creep, an anchor that slipped has still not shown that it holds the load.
        if bears_on == ON_THE_HOLD and test.sheet.kind != "investigation" and doubt.id != CREEPING:
            bears_on += ("proof_load",)
        test.undermine(bears_on, doubt)


def _between_steps(test: Judgement) -> Found:
    """Once a reading is named as mistyped, these would only describe it again."""
    for find in (doubts_of_travel, doubts_of_return):
        if not test.figures.suspects:
            yield from find(test)


def _other_steps(test: Judgement) -> Found:
    passed = any(found and found.status == "pass" for found in map(test.check, ON_THE_HOLD))
    for step in test.trace.steps:
        if len(step.readings) > 1 and not step.pulled_out and step.number not in test.judged_steps:
            for doubt in doubts_in(test, step, test.fit(step), _limit_mm(test, step)):
                mistyped = doubt.id == MISTYPED
                if doubt.id == CREEPING and _is_left_free(test, step):
                    yield (), doubt
                elif doubt.lasting or not (passed and test.is_at_judged_load(step)):
                    yield ON_THE_HOLD + (ON_THE_LENGTH if mistyped else ()), doubt


def _is_left_free(test: Judgement, step: Step) -> bool:
    """Whether the method means this hold to creep: it is above the judged one, or beds it in."""
    if lower := test.hold_below_proof:
        return step.load_kn > lower.load_kn and not test.is_at_judged_load(step)
    return test.trace.is_proof(step) and step not in test.judged_proof_steps


def _limit_mm(test: Judgement, step: Step) -> float:
    """For one log cycle. Below the proof load it is the widest that the method has."""
    at_proof = step.highest_kn >= test.trace.lowest_proof_kn
    if rule := test.limits.creep_at_proof:
        stage = step.stage_of(rule) if at_proof else stages_of(rule)[-1]
        return stage.limit_mm / stage.log_cycles
    if (lower := test.hold_below_proof) and lower.creep:
        stage = stages_of(lower.creep)[-1]
        return stage.limit_mm / stage.log_cycles * max(step.load_kn / lower.load_kn, 1)
    if loss := test.limits.load_loss:
        start_min, end_min = loss.window_min
        lost_kn = loss.limit_percent / 100 * test.limits.proof_load_kn
        return test.rig.mm_per_kn * lost_kn / log10(end_min / (start_min or 1))
    return inf if test.sheet.kind == "investigation" else USUAL_LIMIT_MM
