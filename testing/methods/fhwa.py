"""FHWA-IF-99-015 (GEC 4), chapter 7: proof, performance and extended creep tests.

The figures are from a page-cited paraphrase, not from the original. docs/methods.md names it.
"""

from collections.abc import Iterator

from anchorsite.plain.checks import Remark
from anchorsite.plain.compare import above, at_least, below
from anchorsite.plain.inputs import InputError
from anchorsite.plain.wording import Message, figure
from testing.methods import choices, creep, fhwa_remedies, free_length, procedure
from testing.methods.choices import Json
from testing.methods.judgement import Judgement
from testing.methods.limits import CreepLimit, LengthBounds, Limits, proof_load_kn
from testing.methods.method import LiftOff, Method
from testing.methods.plan import PlannedStep, in_cycles, in_steps, lock_off_step
from testing.methods.sampling import Quota, Tally, share_of
from testing.methods.sheet import TEST_LOAD_FACTOR, Sheet
from testing.methods.steps import LOAD_TOLERANCE

CLAUSES = {"acceptance": "FHWA §7.4.3", "suitability": "FHWA §7.4.2"}
STEEL_SHARE = 0.80
GAUGE_MM = 0.0254  # §7.3.2.4 has 0.025 mm, for a gauge that reads to 0.001 in
CALIBRATED_WITHIN_WORKING_DAYS = 45  # Page 140
LIFT_OFF = LiftOff(5, "FHWA §7.6")

# §7.4.2.2, as shares of the design load DL
ALIGNMENT_SHARE = 0.05
TEST_LOAD_SHARES = {"permanent": 1.33, "temporary": 1.20}
# Tables 21 to 23: each peak, and its hold in an extended creep test
HOLD_MIN_AT_PEAK = {0.25: 10, 0.50: 30, 0.75: 30, 1.00: 45, 1.20: 60, 1.33: 300}
READING_MINUTES = (1, 2, 3, 4, 5, 6, 10, 20, 30, 40, 50, 60)
# Table 23 has nothing between 60 and 300, where a gauge could slip unseen.
EXTENDED_CREEP_MINUTES = (1, 2, 3, 4, 5, 6, 10, 15, 20, 25, 30, 45, *range(60, 301, 30))

# Pages 143, 147 and 148
FIRST_ANCHORS = 2
PERFORMANCE_PERCENT = 2
EXTENDED_CREEP_TESTS = 2
SEVERAL = 3  # Choice

# §7.4.5.2
EXTENDED_HOLD = CreepLimit(2, inclusive=True, hold_min=60, window_min=(6, 60), measure="movement")
ENHANCED_HOLD = EXTENDED_HOLD._replace(limit_mm=1, window_min=(1, 60))  # Page 152
HOLD = EXTENDED_HOLD._replace(limit_mm=1, hold_min=10, window_min=(1, 10), extended=EXTENDED_HOLD)


def last_log_cycle(share: float) -> CreepLimit:
    """In an extended creep test. A load between two peaks is held as long as the higher."""
    holds = [held for peak, held in HOLD_MIN_AT_PEAK.items() if at_least(peak, share)]
    hold_min = min(holds, default=max(HOLD_MIN_AT_PEAK.values()))
    return EXTENDED_HOLD._replace(hold_min=hold_min, window_min=(hold_min / 10, hold_min))


def limits(sheet: Sheet) -> Limits:
    anchor, design_kn, extended = sheet.anchor, sheet.design_load_kn(), sheet.extended_creep
    if extended and sheet.kind != "suitability":
        raise InputError("extended_creep", Message("An extended creep test is a suitability test."))
    if sheet.enhanced_creep and sheet.kind != "acceptance":
        raise InputError("enhanced_creep", Message("An enhanced creep test is an acceptance test."))
    hold = ENHANCED_HOLD if sheet.enhanced_creep else HOLD
    steel_kn = STEEL_SHARE * anchor.breaking_load_kn
    _require_test_load_in_range(sheet, steel_kn)
    # The protocol's factor was approved, so no one test may go below it.
    proof_kn = proof_load_kn(
        sheet, _usual_load_kn(sheet), steel_kn, may_be_lowered=not sheet.test_load_factor
    )
    return Limits(
        proof_load_kn=proof_kn,
        datum_load_kn=ALIGNMENT_SHARE * design_kn,
        steel_limit_kn=steel_kn,
        reading_minutes=EXTENDED_CREEP_MINUTES if extended else READING_MINUTES,
        free_length=LengthBounds(  # §7.4.5.3
            min_m=anchor.external_length_m + 0.8 * anchor.free_length_m,
            max_m=anchor.external_length_m + anchor.free_length_m + 0.5 * anchor.bond_length_m,
            min_inclusive=True,
            long_fails=False,
        ),
        creep_at_proof=last_log_cycle(proof_kn / design_kn) if extended else hold,
        coarsest_gauge_mm=GAUGE_MM,
        unloading_optional=sheet.kind == "acceptance",
    )


def _usual_load_kn(sheet: Sheet) -> float:
    share = sheet.test_load_factor or TEST_LOAD_SHARES[sheet.anchor.service_life]
    return share * sheet.design_load_kn()


def _require_test_load_in_range(sheet: Sheet, steel_kn: float) -> None:
    design_kn, own_kn = sheet.design_load_kn(), sheet.proof_load_kn
    low_kn, high_kn = TEST_LOAD_FACTOR.low * design_kn, TEST_LOAD_FACTOR.high * design_kn
    if above(low_kn, steel_kn):
        reason = Message(
            "The least test load, 1.20 DL = {load:kN}, is above 0.80 of the tendon's strength,"
            " {limit:kN}. Check the design load and the tendon.",
            load=figure(low_kn, 1, steel_kn),
            limit=figure(steel_kn, 1, low_kn),
        )
        raise InputError("anchor.design_load_kn", reason)
    if own_kn is not None and (below(own_kn, low_kn) or above(own_kn, high_kn)):
        reason = Message(
            "The test load must be from 1.20 to 1.50 DL: {low:[kN]} to {high:kN}.",
            low=figure(low_kn, 1, own_kn),
            high=figure(high_kn, 1, own_kn),
        )
        raise InputError("proof_load_kn", reason)


def _peaks(sheet: Sheet, limits: Limits, margin: float = LOAD_TOLERANCE) -> list[PlannedStep]:
    """Those of the table that are this far below the test load, then the test load."""
    assert limits.creep_at_proof
    peaks, design_kn = [], sheet.design_load_kn()
    for share in HOLD_MIN_AT_PEAK:
        if below(share * design_kn, (1 - margin) * limits.proof_load_kn):
            peak = PlannedStep(
                "loading" if sheet.kind == "acceptance" else "peak", share * design_kn
            )
            if sheet.extended_creep:
                rule = last_log_cycle(share)
                peak = peak._replace(hold_min=rule.hold_min, creep=rule)
            peaks.append(peak)
    return [*peaks, PlannedStep("proof", limits.proof_load_kn, limits.creep_at_proof.hold_min)]


def programme(sheet: Sheet, limits: Limits) -> list[PlannedStep]:
    arranged = in_steps if sheet.kind == "acceptance" else in_cycles
    return [*arranged(limits, _peaks(sheet, limits)), lock_off_step(sheet.anchor, limits)]


def judge(test: Judgement) -> None:
    sheet, limits = test.sheet, test.limits
    assert limits.creep_at_proof
    proof_test = sheet.kind == "acceptance"
    # A nearer peak is planned but not needed: a slight overshoot would make it the test load.
    peaks = _peaks(sheet, limits, margin=2.5 * LOAD_TOLERANCE)
    clause = "FHWA §7.4.4" if sheet.extended_creep else CLAUSES[sheet.kind]
    procedure.check_loads(test, clause)
    procedure.check_listed_steps(test, clause, [p.load_kn for p in peaks], cycles=not proof_test)
    free_length.check_free_length(
        test, "FHWA §7.4.5.3", loading_serves=proof_test, with_margin=False
    )
    if sheet.extended_creep:
        creep.check_creep_at_peaks(test, peaks, "FHWA §7.4.5.2")
    creep.check_creep_at_proof(test, limits.creep_at_proof, "FHWA §7.4.5.2")
    if below(limits.proof_load_kn, usual_kn := _usual_load_kn(sheet)):
        procedure.warn_of_lowered_proof_load(test, usual_kn)
    note = Message(
        "The lift-off load is checked in the tensioning record, to within {percent} % of the"
        " lock-off load ({clause}).",
        percent=LIFT_OFF.tolerance_percent,
        clause=LIFT_OFF.clause,
    )
    test.notes.append(Remark("lift_off_in_record", note))
    procedure.note_high_alignment_load(test)
    fhwa_remedies.add_remedies(test)


def _equipment(sheet: Sheet) -> Json:
    return {
        "calibrated_within_working_days": CALIBRATED_WITHIN_WORKING_DAYS,
        "load_cell": sheet.extended_creep or sheet.enhanced_creep,
    }


def _choices(sheet: Json, _result: Json) -> Iterator[Message]:
    yield Message(
        "The figures come from a paraphrase of FHWA-IF-99-015, and not from the original."
    )
    yield Message("The proof load is FHWA's test load, and the datum load its alignment load.")
    yield Message("A peak within 0.05 of the test load is planned, and not required.")
    if sheet.get("extended_creep"):
        yield Message(
            "Each peak is judged over the last log cycle of its hold. A test load between two"
            " listed peaks is held as long as the higher."
        )
    elif not sheet.get("enhanced_creep"):
        yield choices.EXTENSION_DECIDES
    yield choices.SCALED_TO_WINDOW


def _performance_tests_due(tally: Tally) -> int:
    rest = max(0, tally.anchors - FIRST_ANCHORS)
    return min(tally.anchors, FIRST_ANCHORS + share_of(rest, PERFORMANCE_PERCENT) + tally.failed)


def _extended_creep_tests_due(tally: Tally) -> int:
    creeping = tally.anchors if tally.extended_holds >= SEVERAL else tally.in_cohesive_ground
    return min(creeping, EXTENDED_CREEP_TESTS)


QUOTAS = (
    Quota(
        "suitability",
        Message("Performance tests"),
        "FHWA §7.4.2",
        Message("The first 2 anchors, 2 % of the rest, and one for each failed proof test"),
        _performance_tests_due,
    ),
    Quota(
        "extended_creep",
        Message("Extended creep tests"),
        "FHWA §7.4.4",
        Message("At least 2, in cohesive ground or once 3 holds have been extended"),
        _extended_creep_tests_due,
        extended_creep=True,
    ),
)

METHOD = Method(
    "FHWA-GEC4",
    Message("FHWA GEC 4"),
    ("suitability", "acceptance"),
    limits,
    programme,
    judge,
    options=("extended_creep", "enhanced_creep", "test_load_factor"),
    quotas=QUOTAS,
    lift_off=LIFT_OFF,
    load_after_failure=fhwa_remedies.load_after_failure,
    equipment=_equipment,
    choices=_choices,
    length_from={"acceptance": "loading"},
    listed_steps=True,
    by_design_load=True,
    datum_name=Message("Alignment load"),
    test_names={
        "acceptance": Message("Proof test"),
        "acceptance enhanced_creep": Message("Enhanced creep test"),
        "suitability": Message("Performance test"),
        "suitability extended_creep": Message("Extended creep test"),
    },
)
