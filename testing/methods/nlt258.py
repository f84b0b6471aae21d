"""NLT-258/2000: loading in incremental steps."""

from collections.abc import Iterator
from math import inf

from anchorsite.plain.wording import Message
from designs.calc.anchor import PROOF_FACTOR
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
from testing.methods.plan import PlannedStep, acceptance_programme, equal_increments_kn
from testing.methods.sheet import KINDS, Sheet
from testing.methods.steps import DATUM_TOLERANCE

CLAUSES = {"investigation": "NLT-258 §2", "suitability": "NLT-258 §3", "acceptance": "NLT-258 §4"}
LEAST_STEPS = {"investigation": 6, "suitability": 5, "acceptance": 4}
READING_MINUTES = (1, 2, 3, 4, 5, 10, 15, 20, 30, 60)  # §5
FAILURE_INDEX_MM = 5  # §5

# Tables 1 and 2, below their last step, which is the proof load
INVESTIGATION_SHARES_OF_YIELD = (0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8)
SUITABILITY_SHARES_OF_PROOF = (0.25, 0.40, 0.55, 0.70, 0.85)
HOLD_MIN = 60
LEAST_HOLD_MIN = 30
# Figure 1 unloads in stages, and gives no loads for them.
UNLOADING_SHARES = (0.7, 0.4)


def limits(sheet: Sheet) -> Limits:
    anchor, investigated = sheet.anchor, sheet.investigation.done
    permanent = anchor.service_life == "permanent"
    steel_kn = 0.90 * anchor.yield_load_kn
    at_proof = None
    if sheet.kind == "investigation":  # §2
        standard_kn = steel_kn = min(0.80 * anchor.breaking_load_kn, steel_kn)
    elif sheet.kind == "suitability":  # §3
        standard_kn = suitability_load_kn(anchor)
        limit_mm = (1.0 if permanent else 1.2) if investigated else 0.8
        at_proof = CreepLimit(limit_mm, inclusive=False, hold_min=LEAST_HOLD_MIN)
    else:  # §4
        standard_kn = min(
            PROOF_FACTOR * anchor.needed_lock_off_kn, anchor.design_resistance_kn or inf
        )
        limit_mm = (1.5 if permanent else 1.8) if investigated else 1.2
        at_proof = CreepLimit(limit_mm, inclusive=False, hold_min=15, window_min=(3, 15))
    investigation = sheet.kind == "investigation"
    proof_kn = proof_load_kn(sheet, standard_kn, steel_kn, may_be_lowered=investigation)
    return Limits(
        proof_load_kn=proof_kn,
        datum_load_kn=DATUM_SHARE * (anchor.yield_load_kn if investigation else proof_kn),
        steel_limit_kn=steel_kn,
        reading_minutes=READING_MINUTES,
        free_length=nlt_length_bounds(anchor),
        creep_at_proof=at_proof,
    )


def programme(sheet: Sheet, limits: Limits) -> list[PlannedStep]:
    if sheet.kind == "acceptance":
        return acceptance_programme(sheet.anchor, limits, LEAST_STEPS["acceptance"])
    proof_kn, datum_kn = limits.proof_load_kn, limits.datum_load_kn
    unloading_kn = [share * proof_kn for share in UNLOADING_SHARES]
    return [
        PlannedStep("datum", datum_kn),
        *(PlannedStep("peak", kn, HOLD_MIN, LEAST_HOLD_MIN) for kn in _peaks_kn(sheet, limits)),
        PlannedStep("proof", proof_kn, HOLD_MIN, LEAST_HOLD_MIN),
        *(PlannedStep("unloading", kn, 1) for kn in unloading_kn if kn > datum_kn),
        PlannedStep("datum", datum_kn, 1),
    ]


def _peaks_kn(sheet: Sheet, limits: Limits) -> list[float]:
    if sheet.kind == "suitability":
        return [share * limits.proof_load_kn for share in SUITABILITY_SHARES_OF_PROOF]
    table_kn = [share * sheet.anchor.yield_load_kn for share in INVESTIGATION_SHARES_OF_YIELD]
    peaks_kn = [kn for kn in table_kn if kn < (1 - DATUM_TOLERANCE) * limits.proof_load_kn]
    # Table 1 is an example. Under a low proof load, too few of its steps would be left.
    needed = LEAST_STEPS["investigation"]
    return peaks_kn if len(peaks_kn) + 1 >= needed else equal_increments_kn(limits, needed)


def judge(test: Judgement) -> None:
    kind = test.sheet.kind
    clause, acceptance = CLAUSES[kind], kind == "acceptance"
    if not acceptance:
        critical_load.construct_critical_load(test, FAILURE_INDEX_MM)
    procedure.check_loads(test, clause)
    procedure.check_steps(test, clause, LEAST_STEPS[kind])
    free_length.check_free_length(test, "NLT-258 §5", loading_serves=acceptance)
    if not acceptance:
        procedure.check_holds(test, "NLT-258 §5", lambda _peak: LEAST_HOLD_MIN)
    if test.limits.creep_at_proof:
        creep.check_creep_at_proof(test, test.limits.creep_at_proof, clause)
        critical_load.check_below_critical_load(test, "NLT-258 §3")


def _choices(sheet: Json, result: Json) -> Iterator[Message]:
    if acceptance := sheet["kind"] == "acceptance":
        yield choices.STEEL_LIMIT
        yield Message(
            "Creep at the proof load is measured from minute 3 to minute 15. The limit is held"
            " against the slope per decade of time, not the plain difference of the two readings."
        )
    if choices.has_unset_window(result, set_at_proof=acceptance):
        yield choices.SECOND_HALF


METHOD = Method(
    "NLT-258",
    Message("NLT-258, in steps"),
    KINDS,
    limits,
    programme,
    judge,
    choices=_choices,
    length_from={"acceptance": "loading_with_margin"},
)
