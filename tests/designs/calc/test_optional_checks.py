"""Checks of the head, the protection's details, the steel's ductility and the choice of diagram."""

import pytest

from tests.designs.calc.test_limits import ANCHOR, ROW, WALL, not_passed, notes, run

DETAILS, RESISTANCE = "protection-details", "guide-resistance"


@pytest.mark.parametrize(
    ("name", "others", "key", "safe", "unsafe"),
    [
        (RESISTANCE, {}, "head_strength_kn", 1069.6, 1069.5),
        (RESISTANCE, {"external_capacity_kn": 1200}, "head_strength_kn", 1200, 1199),
        (RESISTANCE, {}, "head_angle_deg", 3, 2.9),
        ("tendon-loads", {}, "elongation_at_break_percent", 4.1, 4),
        (DETAILS, {}, "grout_cover_mm", 20, 19.9),
        (DETAILS, {}, "strand_gap_mm", 5, 4.9),
        (DETAILS, {}, "crack_width_mm", 0.1, 0.11),
        (DETAILS, {}, "grease_salts_ppm", 5, 5.1),
        (DETAILS, {}, "cement_sulphates_percent", 4, 4.1),
        (DETAILS, {}, "cement_chlorides_percent", 0.099, 0.1),
        (DETAILS, {}, "duct_gap_mm", 10, 9.9),
        (DETAILS, {"duct_pitch_mm": 8}, "duct_wall_mm", 0.8, 0.79),
    ],
)
def test_each_limit_on_both_sides(name, others, key, safe, unsafe):
    assert not_passed(name, others | {key: safe}) == {}
    assert not_passed(name, others | {key: unsafe}) == {key: "fail"}


@pytest.mark.parametrize(
    ("pitch_mm", "found"),
    [
        (8.9, {"least_pitch": "fail"}),
        (9, {}),
        (18, {}),
        (18.1, {"most_pitch": "fail"}),
        (None, {"pitch": "not_measured"}),
    ],
)
def test_a_permanent_anchors_duct_has_a_pitch_of_6_to_12_walls(pitch_mm, found):
    assert not_passed(DETAILS, {"duct_pitch_mm": pitch_mm}) == found
    assert not_passed(DETAILS, {"duct_pitch_mm": pitch_mm, "service_life": "temporary"}) == {}


def test_a_figure_on_a_strict_limit_says_why_it_fails():
    (check,) = run("tendon-loads", {"elongation_at_break_percent": 4}).checks
    assert check.message.render() == "4 ≤ 4 %"


@pytest.mark.parametrize(
    ("diagram", "n60", "status"),
    [
        ("c", 1.9, "not_measured"),
        ("c", 2, None),
        ("c", 8, None),
        ("c", 8.1, "fail"),
        ("a", 7.9, "fail"),
        ("a", 8, None),
        ("a", 30, None),
        ("a", 30.1, "fail"),
        ("b", 30, "fail"),
        ("b", 30.1, None),
        ("d", 1, None),
    ],
)
def test_a_clays_diagram_follows_its_blow_count(diagram, n60, status):
    wall = {
        "diagram": diagram,
        "retained_n60": n60,
        "rows": [ROW],
        "tendon": "strand-15.2-grade-270",
    }
    assert not_passed(WALL, wall).get("diagram") == status


def test_rows_that_cross_are_to_be_staggered():
    # As the book says of its exercise.
    assert "Rows 1 and 2 cross" in notes(WALL, {})
    upper = ROW | {"depth_m": 2, "inclination_deg": 45, "free_length_m": 20}
    # It meets the upper row 3 / (1 − tan 15°) = 4.098 m behind the wall: 4.243 m along itself.
    lower = ROW | {"inclination_deg": 15, "bond_length_m": 2}
    for free_m, crosses in ((2.24, False), (2.25, True)):
        rows = [upper, lower | {"free_length_m": free_m}]
        assert ("cross" in notes(WALL, {"rows": rows})) == crosses


@pytest.mark.parametrize(
    ("grouting", "inclination_deg", "noted"),
    [("IU", 0, False), ("IU", -1, True), ("IR", -1, False)],
)
def test_a_rising_anchor_is_advised_to_be_regrouted(grouting, inclination_deg, noted):
    changes = {"grouting": grouting, "inclination_deg": inclination_deg}
    assert ("advises IR or IRS" in notes(ANCHOR, changes)) == noted
