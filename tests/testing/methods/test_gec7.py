"""FHWA GEC 7. LB rPO is 400 kN, so the verification load is 400 kN and the proof load 300 kN.

A E is 100 000 kN, and the bar is free over 2 m inside the hole and 0.5 m outside it.
"""

from math import log10

import pytest

from anchorsite.plain.inputs import InputError
from testing.methods import plan_for
from testing.methods.project.copies import copy_of
from tests.testing.methods.build import check, result_of, status, step, warnings

NAIL = {
    "name": "N-1",
    "service_life": "permanent",
    "tendon_area_mm2": 500,
    "elastic_modulus_gpa": 200,
    "yield_strength_mpa": 900,
    "tensile_strength_mpa": 990,
    "free_length_m": 2,
    "bond_length_m": 3.05,
    "external_length_m": 0.5,
    "design_resistance_kn": 400,
}
TEN, SIXTY = (1, 2, 4, 5, 6, 10), (1, 2, 4, 5, 6, 10, 20, 30, 50, 60)
PROOF, VERIFICATION = "acceptance", "suitability"


def nail(kind, **changes):
    return {"method": "FHWA-GEC7", "kind": kind, "anchor": NAIL | changes}


def nail_test(kind, creep=lambda t: 0.3 * log10(t), *, at=None, length=3, each=None, **changes):
    """By the plan. `creep` is of the judged hold, by minute. `each` may change any step."""
    data, readings = nail(kind, **changes), []
    for planned in plan_for(data)["steps"]:
        judged = planned["creep"] or (kind == PROOF and planned["role"] == "proof")
        times = at if judged and at else planned["reading_minutes"]
        slow = {t: 0.1 * log10(t) for t in times if t and planned["role"] != "datum"}
        moved = {t: creep(t) for t in times} if judged else slow
        taken = step(planned["load_kn"], at=times, length=length, moved=moved)
        if readings:
            crept_mm = readings[-1]["displacement_mm"] - readings[-1]["load_kn"] * length / 100
            taken = [r | {"displacement_mm": r["displacement_mm"] + crept_mm} for r in taken]
        readings += [
            r | {"step": planned["step"]} for r in (each or (lambda _p, r: r))(planned, taken)
        ]
    return data | {"readings": readings}


def judged(*arguments, **changes):
    """A project's unchanged copy must agree."""
    data = nail_test(*arguments, **changes)
    own = copy_of("FHWA-GEC7", data["kind"]) | {"name": "Copy"}
    result, copy = result_of(data), result_of(data | {"method": "PROJECT", "specification": own})
    assert [(c["id"], c["status"]) for c in copy["checks"] if c["id"] != "holds"] == [
        (c["id"], c["status"]) for c in result["checks"] if c["id"] != "holds"
    ]
    assert copy["verdict"] == result["verdict"]
    return result


def refusal(data):
    with pytest.raises(InputError) as raised:
        plan_for(data)
    return raised.value.key


def test_the_verification_test_creeps_at_three_quarters_and_is_not_locked_off():
    plan = plan_for(nail(VERIFICATION))
    assert [(s["load_kn"], s["hold_min"]) for s in plan["steps"]] == [
        *[(10, 1), (52, 10), (100, 10), (152, 10), (200, 10), (252, 10)],
        *[(300, 60), (352, 10), (400, 10), (10, 1)],
    ]
    assert plan["steps"][1]["reading_minutes"] == [1, 2, 4, 5, 10]
    assert plan["steps"][6]["reading_minutes"] == [*SIXTY]
    assert plan["free_length"]["max_m"] is None


@pytest.mark.parametrize(("cohesive", "hold_min"), [(False, 0), (True, 10)])
def test_the_proof_test_holds_its_lower_steps_only_in_creeping_ground(cohesive, hold_min):
    steps = plan_for(nail(PROOF, cohesive_ground=cohesive))["steps"]
    assert [s["load_kn"] for s in steps] == [7.5, 51, 99, 150, 201, 249, 300, 7.5]
    assert [s["hold_min"] for s in steps] == [1, *[hold_min] * 5, 10, 1]


@pytest.mark.parametrize("kind", [PROOF, VERIFICATION])
def test_a_sound_nail_passes_with_no_warning(kind):
    result = judged(kind)
    assert (result["verdict"], result["warnings"]) == ("pass", [])
    assert result["creep_index_mm"] == pytest.approx(0.3)


@pytest.mark.parametrize(
    ("at", "index_mm", "expected"),
    [
        (TEN, 0.95, "pass"),
        (TEN, 1.016, "not_measured"),
        (SIXTY, 1.95, "pass"),
        (SIXTY, 2.032, "fail"),
    ],
)
def test_a_proof_hold_over_0_04_in_goes_on_and_0_08_in_decides(at, index_mm, expected):
    found = check(judged(PROOF, lambda t: index_mm * log10(t), at=at), "creep_at_proof")
    assert found["status"] == expected
    assert ("had to go on to minute 60" in found["message"]) == (expected == "not_measured")


def bending(early_mm, late_mm):
    return lambda t: early_mm * log10(min(t, 10)) + late_mm * log10(max(t, 10) / 10)


@pytest.mark.parametrize(
    ("creep", "failed"),
    [
        (bending(0.9, 0.9), set()),
        (bending(1.016, 0.9), {"creep_below_proof_2"}),
        (bending(0.2, 0.7), set()),
        (bending(0.2, 0.71), {"creep_rate"}),
        (bending(1.95, 1.95), {"creep_below_proof_2"}),
        (bending(2.032, 2.032), {"creep_below_proof", "creep_below_proof_2"}),
    ],
)
def test_a_verification_test_must_pass_both_windows_and_not_speed_up(creep, failed):
    result = judged(VERIFICATION, creep)
    assert {c["id"] for c in result["checks"] if c["status"] == "fail"} == failed
    assert result["verdict"] == ("fail" if failed else "pass")


def test_fast_creep_above_the_judged_load_warns_and_does_not_fail():
    def running(planned, taken):
        if planned["step"] < 9:
            return taken
        times = [r["minutes"] if planned["step"] == 9 else 10 for r in taken]
        extra = [4 * log10(t) for t in times] if planned["step"] == 9 else [0]
        return [
            r | {"displacement_mm": r["displacement_mm"] + mm}
            for r, mm in zip(taken, extra, strict=True)
        ]

    result = judged(VERIFICATION, each=running)
    assert (result["verdict"], warnings(result)) == ("pass", {"creep_outside_window"})


@pytest.mark.parametrize(("length", "expected"), [(2.0 * 300 / 292.5, "fail"), (2.06, "pass")])
def test_the_total_movement_must_exceed_0_8_of_the_stretch_under_the_whole_load(length, expected):
    assert status(judged(PROOF, length=length), "free_length") == expected


def test_no_movement_is_too_much_but_a_bar_that_does_not_spring_back_warns():
    def dragged(by_mm):
        def each(planned, taken):
            rises = planned["role"] != "datum"
            return [r | {"displacement_mm": r["displacement_mm"] + by_mm * rises} for r in taken]

        return each

    result = judged(PROOF, each=dragged(2.5))
    assert result["apparent_free_length_m"] > 5.55
    assert (result["verdict"], result["warnings"]) == ("pass", [])
    result = judged(PROOF, length=1.5, each=dragged(1))
    assert (result["verdict"], warnings(result)) == ("pass", {"little_recovery"})


def test_a_pull_out_below_the_test_load_fails():
    def pulled(planned, taken):
        return [r | {"pulled_out": True} for r in taken] if planned["step"] == 9 else taken

    assert judged(VERIFICATION, each=pulled)["verdict"] == "fail"


def test_a_verification_step_cut_short_leaves_it_incomplete():
    result = judged(VERIFICATION, each=lambda p, taken: taken[:-1] if p["step"] == 3 else taken)
    assert (result["verdict"], status(result, "holds")) == ("incomplete", "not_measured")


@pytest.mark.parametrize(
    ("strengths", "limit_kn"),
    [((517, 690), 232.65), ((827, 999), 372.15), ((827, 1034), 413.5), ((900, 1034), 413.6)],
)
def test_the_test_load_is_within_the_bars_limit(strengths, limit_kn):
    bar = dict(zip(("yield_strength_mpa", "tensile_strength_mpa"), strengths, strict=True))
    plan = plan_for(nail(VERIFICATION, **bar, design_resistance_kn=limit_kn))
    assert plan["steel_limit_kn"] == pytest.approx(limit_kn)
    too_much = nail(VERIFICATION, **bar, design_resistance_kn=limit_kn + 0.1)
    assert refusal(too_much) == "anchor.design_resistance_kn"


def test_it_needs_a_resistance_a_free_length_and_the_whole_test_load():
    assert refusal(nail(PROOF, design_resistance_kn=None)) == "anchor.design_resistance_kn"
    assert refusal(nail(PROOF, free_length_m=0.89)) == "anchor.free_length_m"
    assert plan_for(nail(PROOF, free_length_m=0.9))["proof_load_kn"] == 300
    assert refusal(nail(PROOF) | {"proof_load_kn": 299}) == "proof_load_kn"


@pytest.mark.parametrize(
    ("kind", "changes", "warns"),
    [
        (VERIFICATION, {"bond_length_m": 3}, False),
        (VERIFICATION, {"bond_length_m": 2.99}, True),
        (PROOF, {"bond_length_m": 2.99}, True),
        (PROOF, {"bond_length_m": 1.65}, True),
        (PROOF, {"bond_length_m": 1.64}, False),
        (PROOF, {"bond_length_m": 2, "design_resistance_kn": 540}, False),
    ],
)
def test_a_test_nail_is_bonded_over_ten_feet_unless_it_cannot_be(kind, changes, warns):
    assert ("short_test_bond" in warnings(result_of(nail_test(kind, **changes)))) == warns
