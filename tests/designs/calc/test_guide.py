"""The Guide's checks of an anchor. The figures follow from its clauses, as it prints no example."""

import pytest

from anchorsite.plain.inputs import InputError
from designs.calc.guide import admissible_from_tests_kpa, limit_bond_from_test_kpa
from designs.calc.guide.sheet import ANCHOR

NO_GROUND = {"ground": None, "limit_pressure_mpa": None}
BAR = {"tendon_kind": "bar", "tendon_count": 1, "tendon_area_mm2": 804}


def run(**changes):
    return ANCHOR.run(ANCHOR.example | changes)


def statuses(working):
    return {check.id: check.status for check in working.checks}


@pytest.mark.parametrize(
    ("clause", "key", "expected"),
    [
        ("§3.2.2.2.1", "factored_load_kn", "675"),
        ("§3.2.2.2.2", "steel_stress_mpa", "1205.4"),
        ("§3.2.2.2.2", "tensile_limit_mpa", "1469.2"),
        ("§3.2.2.2.2", "yield_limit_mpa", "1487.0"),
        ("§3.2.2.2.3", "slip_stress_mpa", "1.006"),
        ("§3.2.2.2.3", "admissible_slip_stress_mpa", "6.168"),
        ("§3.2.2.2.4", "bond_stress_kpa", "179.0"),
        ("figure 3.2", "limit_bond_kpa", "350.0"),
        ("§3.2.2.2.4 c", "admissible_bond_kpa", "212.1"),
        ("§3.2.2.2.4", "least_bond_length_m", "6.75"),
        ("table 4.1", "least_cased_mm", "133"),
        ("table 4.1", "least_uncased_mm", "105"),
        ("§3.2.2.1", "least_plate_width_mm", "300"),
    ],
)
def test_guide_example(clause, key, expected):
    value = run(limit_pressure_mpa=2.16875).values[key]
    assert round(value, len(expected.partition(".")[2])) == float(expected)


def test_guide_2_1_the_example_is_type_4a_and_passes():
    working = run()
    assert working.values["anchor_class"] == "4A"
    assert set(statuses(working).values()) == {"pass"}
    assert working.utilisations["pull_out"] == pytest.approx(179.05 / 212.2, abs=0.001)


def test_guide_erratum_the_root_in_the_perimeter_covers_the_area():
    assert run().values["tendon_perimeter_mm"] == pytest.approx(83.89, abs=0.005)


def test_guide_erratum_seven_strands_take_the_larger_hole_of_table_4_1():
    values = run(tendon_count=7, tendon_area_mm2=980).values
    assert (values["least_cased_mm"], values["least_uncased_mm"]) == (178, 140)


def test_guide_factors_of_a_temporary_anchor():
    values = run(service_life="temporary").values
    assert values["factored_load_kn"] == pytest.approx(540)
    assert values["tensile_limit_mpa"] == pytest.approx(1528)
    assert values["yield_limit_mpa"] == pytest.approx(1554.5, abs=0.1)
    assert values["admissible_bond_kpa"] == pytest.approx(241.5, abs=0.1)


def test_a_bare_anchor_type_passes_only_its_proof_load_and_free_length():
    bare = ["lock_off_load_kn", *(f.key for f in ANCHOR.inputs if f.required)]
    found = statuses(ANCHOR.run({key: ANCHOR.example[key] for key in bare}))
    assert found.pop("proof_load") == found.pop("free_length") == "pass"
    assert set(found.values()) == {"not_measured"}
    assert found.keys() | {"proof_load", "free_length"} == statuses(run()).keys()


@pytest.mark.parametrize(
    ("key", "check_id"),
    [
        ("nominal_load_kn", "steel_stress"),
        ("grout_strength_mpa", "tendon_slip"),
        ("bulb_diameter_mm", "pull_out"),
        ("limit_pressure_mpa", "pull_out"),
        ("grouting", "pull_out"),
        ("bore_diameter_mm", "least_borehole"),
        ("tendon_kind", "grade_yield"),
        ("structure_hole_mm", "plate_width_mm"),
        ("head_protection", "corrosion_protection"),
    ],
)
def test_a_check_names_the_figure_that_it_lacks(key, check_id):
    check = next(check for check in run(**{key: None}).checks if check.id == check_id)
    label = next(field.label for field in ANCHOR.inputs if field.key == key)
    assert check.status == "not_measured"
    assert label.render() in check.message.render()


def test_there_is_no_least_bond_length_until_both_checks_give_one():
    assert "least_bond_length_m" not in run(grout_strength_mpa=None).values


@pytest.mark.parametrize(
    ("changes", "check_id"),
    [
        ({"nominal_load_kn": 549, "bond_length_m": 10}, "steel_stress"),
        ({"bond_length_m": 6.7}, "pull_out"),
        (
            {"lock_off_load_kn": 690, "nominal_load_kn": 600, "service_life": "temporary"},
            "proof_load",
        ),
        ({"tensile_strength_mpa": 1860}, "grade_tensile"),
        ({"yield_strength_mpa": 1674}, "grade_yield"),
        ({"bore_diameter_mm": 132}, "least_borehole"),
        ({"bore_diameter_mm": 104, "cased": False}, "least_borehole"),
        ({"plate_width_mm": 299}, "plate_width_mm"),
        ({"plate_width_mm": 199, "structure_hole_mm": 90}, "plate_width_mm"),
        ({"plate_thickness_mm": 9}, "plate_thickness_mm"),
        ({"bond_protection": "grout", "head_protection": None}, "corrosion_protection"),
        ({"service_life": "temporary", "head_protection": "none"}, "corrosion_protection"),
    ],
)
def test_one_fault_fails_one_check(changes, check_id):
    assert [check.id for check in run(**changes).checks if check.status == "fail"] == [check_id]


def test_guide_3_2_2_2_2_the_yield_strength_can_govern():
    bar = BAR | {"yield_strength_mpa": 850, "tensile_strength_mpa": 1050, "nominal_load_kn": 400}
    found = statuses(run(**bar))
    assert (found["steel_stress"], found["grade_yield"]) == ("fail", "pass")


def test_guide_3_2_2_2_3_length_beyond_14_m_counts_seven_tenths():
    assert run(bond_length_m=20).values["counted_length_m"] == pytest.approx(18.2)


@pytest.mark.parametrize("load_kn", [450, 2500])
def test_the_least_length_against_slip_just_passes(load_kn):
    weak = {"nominal_load_kn": load_kn, "grout_strength_mpa": 5}
    least_m = run(**weak).values["slip_length_m"]
    assert statuses(run(**weak, bond_length_m=least_m))["tendon_slip"] == "pass"
    assert statuses(run(**weak, bond_length_m=least_m - 0.01))["tendon_slip"] == "fail"


def test_guide_3_2_2_2_1_f1_is_raised_with_a_reason():
    values = run(load_factor=1.8, load_factor_reason="Railway above").values
    assert values["factored_load_kn"] == pytest.approx(810)
    assert values["load_factor_reason"] == "Railway above"


@pytest.mark.parametrize(
    ("changes", "error"),
    [
        ({"load_factor": 1.8, "load_factor_reason": " "}, "load_factor_reason: Say why"),
        ({"load_factor": 1.4, "load_factor_reason": "Cheaper"}, "load_factor: .* at least 1.5"),
        ({"limit_pressure_mpa": 0.4}, "limit_pressure_mpa: .* from 0.5 to 7 MPa"),
        ({"limit_pressure_mpa": 7.1}, "limit_pressure_mpa: .* from 0.5 to 7 MPa"),
        ({"spt_blows": 9}, "spt_blows: .* N = 10 to 100"),
        ({"ground": "clay_silt", "compressive_strength_mpa": 0.5}, "compressive.* 0.058 to 0.466"),
        ({"ground": "granite"}, "grouting: .* only for IU"),
        ({"ground": "sandstone", "grouting": "IU", "rock_limit_bond_kpa": 2600}, "700 to 2500"),
        ({"yield_strength_mpa": 2000}, "yield_strength_mpa: Cannot be above"),
    ],
)
def test_refusals_name_the_key_and_the_range(changes, error):
    with pytest.raises(InputError, match=error):
        run(**changes)


@pytest.mark.parametrize(
    ("source", "ground", "grouting", "figure", "limit_kpa"),
    [
        ("figure 3.2", "sand_gravel", "IRS", {"spt_blows": 100}, 625),
        ("figure 3.2", "sand_gravel", "IR", {"spt_blows": 10}, 100),
        ("figure 3.2", "sand_gravel", "IR", {"spt_blows": 10, "limit_pressure_mpa": 3}, 100),
        ("figure 3.3", "clay_silt", "IR", {"compressive_strength_mpa": 0.132}, 150),
        ("figure 3.3", "clay_silt", "IU", {"limit_pressure_mpa": 2.33}, 200),
        ("figure 3.4", "marl", "IR", {"compressive_strength_mpa": 1.65}, 453.5),
        ("figure 3.5", "weathered_rock", "IRS", {"compressive_strength_mpa": 1.92}, 1001),
        ("table 3.3", "granite", "IU", {}, 1000),
        ("table 3.3", "sandstone", "IU", {"rock_limit_bond_kpa": 1500}, 1500),
    ],
)
def test_guide_limit_bond_stress(source, ground, grouting, figure, limit_kpa):
    working = run(**NO_GROUND | figure | {"ground": ground, "grouting": grouting})
    assert working.values["limit_bond_kpa"] == pytest.approx(limit_kpa)


def test_the_design_point_is_drawn_among_the_three_curves():
    (drawing,) = run(limit_pressure_mpa=None, spt_blows=70).drawings
    *curves, point = drawing.lines
    assert [(c.name, c.style) for c in curves] == [
        ("IU", "solid"),
        ("IR", "heavy"),
        ("IRS", "solid"),
    ]
    assert curves[1].points[0] == (10, 100)
    assert point.points == [(70, 500)]


def test_guide_3_2_2_2_4_b_effective_stresses():
    values = run(bond_route="effective_stresses").values
    assert values["admissible_bond_kpa"] == pytest.approx(230.0, abs=0.05)


def test_guide_3_2_2_2_4_a_tests():
    limit_kpa = limit_bond_from_test_kpa(1000, 150, 8)
    assert limit_kpa == pytest.approx(265.3, abs=0.05)
    assert admissible_from_tests_kpa(limit_kpa, "temporary") == pytest.approx(182.9, abs=0.05)
    working = run(bond_route="tests", tested_limit_bond_kpa=limit_kpa)
    assert working.values["admissible_bond_kpa"] == pytest.approx(160.8, abs=0.05)
    assert statuses(working)["pull_out"] == "fail"


@pytest.mark.parametrize("route", ["tests", "effective_stresses"])
def test_guide_3_2_2_2_4_no_route_goes_above_the_figures(route):
    high = {"bond_route": route, "tested_limit_bond_kpa": 2000, "grouting_pressure_mpa": 5}
    assert run(**high).values["admissible_bond_kpa"] == pytest.approx(350.2, abs=0.05)
    assert statuses(run(**high, **NO_GROUND))["bond_ceiling"] == "not_measured"


def test_a_tendon_outside_the_borehole_tables_keeps_its_other_checks():
    found = statuses(run(tendon_count=13, tendon_area_mm2=1820))
    assert (found["least_borehole"], found["steel_stress"]) == ("not_measured", "pass")
