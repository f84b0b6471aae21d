"""FHWA-NHI-14-007 (GEC 7), §9.4: verification and proof tests of soil nails.

The figures are from a page-cited paraphrase, not from the original. docs/methods.md names it.
The anchor is the test nail, and its design resistance is LB × rPO.
"""

from collections.abc import Iterator

from anchorsite.plain.checks import Remark
from anchorsite.plain.compare import above, at_least, below
from anchorsite.plain.inputs import InputError
from anchorsite.plain.wording import Message, figure
from designs.calc.anchor import AnchorData
from testing.methods import choices, criteria, free_length, procedure
from testing.methods.choices import Json
from testing.methods.judgement import Judgement
from testing.methods.limits import CreepLimit, Criterion, LengthBounds, Limits, proof_load_kn
from testing.methods.method import Method
from testing.methods.plan import PlannedStep
from testing.methods.sampling import Quota, Sampling
from testing.methods.sheet import Sheet

CLAUSE = "FHWA GEC 7 §9.4"
GAUGE_MM = 0.0254
TEST_LOAD_SHARES = {"suitability": 1.0, "acceptance": 0.75}  # of LB rPO
# Grade 150 bars have 1034 MPa, and the next grade down has 793.
LEAST_GRADE_150_MPA = 1000
# 3, 10 and 12 ft, as metric drawings round them
LEAST_UNBONDED_M, LEAST_BONDED_M, SHORT_NAIL_M = 0.9, 3.0, 3.65

# As shares of the test load
ALIGNMENT_SHARE = 0.025
STEP_SHARES = {
    "suitability": (0.13, 0.25, 0.38, 0.50, 0.63, 0.75, 0.88, 1.00),
    "acceptance": (0.17, 0.33, 0.50, 0.67, 0.83, 1.00),
}
VERIFICATION_CREEP_SHARE = 0.75
ALIGNMENT_HOLD_MIN, STEP_HOLD_MIN = 1, 10
READING_MINUTES = (1, 2, 4, 5, 6, 10, 20, 30, 50, 60)
STEP_MINUTES = {"suitability": (1, 2, 4, 5, 10), "acceptance": (1, 2, 5, 10)}

# 0.04 in and 0.08 in
SHORT_HOLD = CreepLimit(1.016, inclusive=False, hold_min=10, window_min=(1, 10), measure="movement")
LONG_HOLD = SHORT_HOLD._replace(limit_mm=2.032, hold_min=60, window_min=(6, 60))
# The text gives "linear or decreasing" no tolerance, and no gauge draws a straight line.
STEADY_RATE = LONG_HOLD._replace(limit_mm=0.508, window_min=(1, 60), measure="speeding_up")


def steel_limit_kn(nail: AnchorData) -> float:
    if at_least(nail.tensile_strength_mpa, LEAST_GRADE_150_MPA):
        return min(0.8 * nail.breaking_load_kn, nail.yield_load_kn)
    return 0.9 * nail.yield_load_kn


def limits(sheet: Sheet) -> Limits:
    nail, steel_kn = sheet.anchor, steel_limit_kn(sheet.anchor)
    asked_kn = TEST_LOAD_SHARES[sheet.kind] * sheet.design_resistance_kn()
    _require_testable(nail, asked_kn, steel_kn)
    test_kn = proof_load_kn(sheet, asked_kn, steel_kn, may_be_lowered=False)
    on_holds = [Criterion("proof", test_kn, SHORT_HOLD._replace(extended=LONG_HOLD))]
    if sheet.kind == "suitability":
        creep_kn = VERIFICATION_CREEP_SHARE * test_kn
        on_holds = [Criterion("lower", creep_kn, r) for r in (SHORT_HOLD, LONG_HOLD, STEADY_RATE)]
    found = Limits(
        proof_load_kn=test_kn,
        datum_load_kn=ALIGNMENT_SHARE * test_kn,
        steel_limit_kn=steel_kn,
        reading_minutes=READING_MINUTES,
        free_length=LengthBounds(0.8 * nail.unbonded_length_m, long_fails=False),
        coarsest_gauge_mm=GAUGE_MM,
    )
    return criteria.with_criteria(found, on_holds)


def _require_testable(nail: AnchorData, asked_kn: float, steel_kn: float) -> None:
    if below(nail.free_length_m, LEAST_UNBONDED_M):
        reason = Message(
            "A test nail needs 3 ft (0.9 m) of bar left free inside the hole. Give its own lengths"
            " as you start its test."
        )
        raise InputError("anchor.free_length_m", reason)
    if above(asked_kn, steel_kn):
        reason = Message(
            "The test load of {load:kN} is above the bar's limit of {limit:kN}. Bond at most"
            " {length:m} of the test nail, or use a larger bar.",
            load=figure(asked_kn, 1, steel_kn),
            limit=figure(steel_kn, 1, asked_kn),
            length=figure(nail.bond_length_m * steel_kn / asked_kn, 2, nail.bond_length_m),
        )
        raise InputError("anchor.design_resistance_kn", reason)


def _steps(sheet: Sheet, limits: Limits) -> list[PlannedStep]:
    held = sheet.kind == "suitability" or sheet.anchor.cohesive_ground
    minutes, steps = STEP_MINUTES[sheet.kind], []
    for share in STEP_SHARES[sheet.kind]:
        step = PlannedStep("loading", share * limits.proof_load_kn)
        step = criteria.with_lower_limit(step, limits)
        if step.creep:
            step = step._replace(role="peak", hold_min=step.creep.hold_min)
        elif share == 1 and limits.creep_at_proof:
            step = step._replace(hold_min=limits.creep_at_proof.hold_min)
        elif held:
            step = step._replace(role="peak", hold_min=STEP_HOLD_MIN, minutes=minutes)
        steps.append(step._replace(role="proof") if share == 1 else step)
    return steps


def programme(sheet: Sheet, limits: Limits) -> list[PlannedStep]:
    alignment = PlannedStep("datum", limits.datum_load_kn, ALIGNMENT_HOLD_MIN)
    return [alignment, *_steps(sheet, limits), alignment]


def judge(test: Judgement) -> None:
    steps = _steps(test.sheet, test.limits)
    procedure.check_loads(test, CLAUSE)
    procedure.check_listed_steps(test, CLAUSE, [step.load_kn for step in steps])
    if any(step.role == "peak" for step in steps):
        procedure.check_listed_holds(test, CLAUSE, {s.load_kn: s.hold_min for s in steps})
    free_length.check_total_movement(test, CLAUSE)
    criteria.check_criteria(test, CLAUSE)
    _warn_of_short_bond(test)
    procedure.note_high_alignment_load(test)
    if test.sheet.kind in METHOD.sacrificial:
        note = Message("A verification nail is sacrificial: it is no part of the works.")
        test.notes.append(Remark("sacrificial", note))


def _warn_of_short_bond(test: Judgement) -> None:
    """A proof nail may have less if it is short, or if its bar could not test more."""
    nail, limits = test.anchor, test.limits
    least_m = LEAST_BONDED_M
    if test.sheet.kind == "acceptance":
        if below(nail.free_length_m + nail.bond_length_m, SHORT_NAIL_M):
            return
        greatest_m = nail.bond_length_m * limits.steel_limit_kn / limits.proof_load_kn
        least_m = min(least_m, 0.98 * greatest_m)
    if below(nail.bond_length_m, least_m):
        message = Message(
            "The test nail is bonded over {length:m}, and needs {least:m} to show the ground's"
            " resistance.",
            length=nail.bond_length_m,
            least=figure(least_m, 2, nail.bond_length_m),
        )
        test.warn("short_test_bond", message)


def _choices(sheet: Json, _result: Json) -> Iterator[Message]:
    yield Message(
        "The figures come from a paraphrase of FHWA-NHI-14-007, and not from the original."
    )
    yield Message("The proof load is FHWA's test load, and the datum load its alignment load.")
    if sheet["kind"] == "suitability":
        yield Message(
            "The creep rate counts as linear or decreasing if the index after minute 10 is under"
            " {gain:mm} more than before it.",
            gain=STEADY_RATE.limit_mm,
        )
    else:
        yield Message(
            "A lower step is held 10 min in cohesive ground, and elsewhere read once it is stable."
        )
        yield choices.EXTENSION_DECIDES
    yield choices.SCALED_TO_WINDOW


VERIFICATION_TESTS = Quota(
    "suitability",
    Message("Verification tests"),
    CLAUSE,
    Message("2 in each ground zone"),
    lambda tally: 2 if tally.anchors else 0,
    each_zone=True,
)

METHOD = Method(
    "FHWA-GEC7",
    Message("FHWA GEC 7, soil nails"),
    ("suitability", "acceptance"),
    limits,
    programme,
    judge,
    locks_off=False,
    sampling=Sampling(5, clause=CLAUSE),
    own_lengths=True,
    sacrificial=("suitability",),
    quotas=(VERIFICATION_TESTS,),
    choices=_choices,
    length_from={"suitability": "total", "acceptance": "total"},
    listed_steps=True,
    datum_name=Message("Alignment load"),
    test_names={"acceptance": Message("Proof test"), "suitability": Message("Verification test")},
)
