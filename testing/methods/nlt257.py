"""NLT-257/2000: loading in incremental cycles."""

from collections.abc import Iterator
from itertools import pairwise

from anchorsite.plain.wording import Message
from designs.calc.anchor import PROOF_FACTOR, AnchorData
from testing.methods import choices, creep, critical_load, free_length, procedure
from testing.methods.choices import Json
from testing.methods.judgement import Judgement
from testing.methods.limits import (
    DATUM_SHARE,
    CreepLimit,
    Limits,
    nlt_length_bounds,
    proof_load_kn,
    suitability_load_kn,
)
from testing.methods.method import Method
from testing.methods.plan import PlannedStep, acceptance_programme
from testing.methods.sheet import KINDS, Sheet

CLAUSES = {"investigation": "NLT-257 §2", "suitability": "NLT-257 §3", "acceptance": "NLT-257 §4"}
LEAST_STEPS = {"investigation": 6, "suitability": 5, "acceptance": 3}
READING_MINUTES = (1, 2, 3, 5, 15, 20, 30, 45, 60, 70, 80, 90, 120, 150, 180)  # §5
FAILURE_INDEX_MM = 2  # §3

# Table 1
PEAK_SHARES = (0.25, 0.40, 0.55, 0.70, 0.85, 1.00)
PEAK_HOLD_MIN = 15
PASSING_HOLD_MIN = 1


def proof_hold_min(anchor: AnchorData) -> float:
    return 180 if anchor.cohesive_ground else 60


def limits(sheet: Sheet) -> Limits:
    anchor, ground = sheet.anchor, sheet.investigation
    at_proof = at_lock_off = None
    if sheet.kind == "investigation":  # §2
        steel_kn = min(0.80 * anchor.breaking_load_kn, 0.95 * anchor.yield_load_kn)
        standard_kn = steel_kn
    elif sheet.kind == "suitability":  # §3
        steel_kn = 0.95 * anchor.yield_load_kn
        standard_kn = suitability_load_kn(anchor)
        limit_mm = 1.0 if ground.failure_reached else 0.8
        at_proof = CreepLimit(limit_mm, inclusive=True, hold_min=proof_hold_min(anchor))
    else:  # §4
        steel_kn = 0.90 * anchor.yield_load_kn
        standard_kn = PROOF_FACTOR * anchor.needed_lock_off_kn
        limit_mm = 1.0 if ground.higher_creep_admissible else 0.8
        at_proof = CreepLimit(limit_mm, inclusive=True, hold_min=5)
        at_lock_off = CreepLimit(0.5, inclusive=True, hold_min=5)
    proof_kn = proof_load_kn(
        sheet, standard_kn, steel_kn, may_be_lowered=sheet.kind == "investigation"
    )
    return Limits(
        proof_load_kn=proof_kn,
        datum_load_kn=DATUM_SHARE * proof_kn,
        steel_limit_kn=steel_kn,
        reading_minutes=READING_MINUTES,
        free_length=nlt_length_bounds(anchor),
        creep_at_proof=at_proof,
        creep_at_lock_off=at_lock_off,
    )


def programme(sheet: Sheet, limits: Limits) -> list[PlannedStep]:
    if sheet.kind == "acceptance":
        return acceptance_programme(sheet.anchor, limits, LEAST_STEPS["acceptance"])
    datum = PlannedStep("datum", limits.datum_load_kn, PASSING_HOLD_MIN)
    peaks = [PlannedStep("peak", s * limits.proof_load_kn, PEAK_HOLD_MIN) for s in PEAK_SHARES[:-1]]
    peaks.append(PlannedStep("proof", limits.proof_load_kn, proof_hold_min(sheet.anchor)))
    steps = [datum, peaks[0], datum]
    for previous, peak in pairwise(peaks):
        steps += [
            PlannedStep("loading", previous.load_kn, PASSING_HOLD_MIN),
            peak,
            PlannedStep("unloading", previous.load_kn, PASSING_HOLD_MIN),
            datum,
        ]
    return steps


def judge(test: Judgement) -> None:
    kind = test.sheet.kind
    clause, in_cycles = CLAUSES[kind], kind != "acceptance"
    if in_cycles:
        critical_load.construct_critical_load(test, FAILURE_INDEX_MM)
    procedure.check_loads(test, clause)
    procedure.check_steps(test, clause, LEAST_STEPS[kind], cycles=in_cycles)
    free_length.check_free_length(test, "NLT-257 §5", loading_serves=False)
    if in_cycles:
        free_length.check_free_length_of_cycles(test)
        free_length.measure_friction(test)
        procedure.check_holds(
            test,
            Message("NLT-257 table 1"),
            lambda peak: (
                proof_hold_min(test.anchor) if test.trace.is_proof(peak) else PEAK_HOLD_MIN
            ),
        )
    else:
        procedure.warn_of_unequal_increments(test)
    if test.limits.creep_at_proof:
        creep.check_creep_at_proof(test, test.limits.creep_at_proof, clause)
    if test.limits.creep_at_lock_off:
        creep.check_creep_at_lock_off(test, test.limits.creep_at_lock_off, clause)


def _choices(sheet: Json, result: Json) -> Iterator[Message]:
    if sheet["kind"] == "acceptance":
        yield Message("The hold at the lock-off load lasts 5 min at least.")
    if choices.has_unset_window(result, set_at_proof=False):
        yield choices.SECOND_HALF


METHOD = Method(
    "NLT-257", Message("NLT-257, in cycles"), KINDS, limits, programme, judge, choices=_choices
)
