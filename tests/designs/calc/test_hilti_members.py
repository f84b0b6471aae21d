"""Annexes A03, A04 §2.5 and A09. They work no example, so the figures here are worked by hand."""

import pytest
from pytest import approx

from anchorsite.plain.inputs import InputError
from tests.designs.calc.test_limits import not_passed, notes, run

JOINT, EXPOSURE, COLUMN, BEAM = "bar-joint", "bar-exposure", "bar-column", "bar-beam"
STRONG = {"bar_count": 100, "shear_kn": 1000}
A_BEAM = {"member": "beam", "width_mm": 300, "member_thickness_mm": 500, "shear_kn": 10}
A_BEAM |= {"effective_depth_mm": 450, "span_steel_mm2": 1200, "support_steel_mm2": 1600}
THICK_SLAB = {"member_thickness_mm": 300}
THIN_SLAB = {"member_thickness_mm": 150, "effective_depth_mm": 120}


def test_the_bars_clamp_the_joint_with_half_their_design_yield_load():
    values = run(JOINT, {}).values
    assert values["clamping_kn"] == approx(5 * 201.06 * 434.78 / 2 / 1000, abs=0.01)
    assert values["shear_resistance_kn"] == approx(152.98, abs=0.01)
    # 250 MPa in a 16 mm bar, on a bond of 2.7 MPa.
    assert values["net_length_mm"] == approx(16 / 4 * 250 / 2.7)


@pytest.mark.parametrize(
    ("name", "others", "key", "safe", "unsafe", "check"),
    [
        (JOINT, {}, "shear_kn", 152.9, 153, "shear"),
        (JOINT, {"compression_kn": 100}, "shear_kn", 222.9, 223, "shear"),
        (JOINT, {"cohesion_mpa": 0.2}, "shear_kn", 212.9, 213, "shear"),
        (JOINT, {"cohesion_mpa": 0.2, "compression_kn": -100}, "shear_kn", 82.9, 83, "shear"),
        (JOINT, {"shear_kn": 0.1}, "compression_kn", -218, -219, "shear"),
        (JOINT, STRONG, "shear_kn", 1000, 1000.1, "crushing"),
        (JOINT, STRONG | {"concrete": "C50/60"}, "shear_kn", 1200, 1200.1, "crushing"),
        (JOINT, {}, "installed_length_mm", 371, 370, "anchorage"),
        (JOINT, {}, "spacing_mm", 80, 79, "spacing"),
        (JOINT, {}, "cover_mm", 32, 31, "cover"),
        (JOINT, {}, "surface", "rough", "smooth", "rough"),
        (EXPOSURE, {}, "coat_mm", 1, 0.99, "resin"),
        (EXPOSURE, {}, "joint_protected", True, False, "joint"),
        (COLUMN, {}, "steel_area_mm2", 690, 689, "least_steel"),
        (COLUMN, {"axial_kn": 100}, "steel_area_mm2", 480, 479, "least_steel"),
        (COLUMN, {}, "steel_area_mm2", 6400, 6401, "most_steel"),
        (COLUMN, {}, "bar_count", 4, 3, "bar_count"),
        (COLUMN, {"shape": "circular"}, "bar_count", 6, 5, "bar_count"),
        (BEAM, A_BEAM, "span_steel_mm2", 202.5, 202, "least_steel"),
        (BEAM, A_BEAM | {"yield_strength_mpa": 300}, "span_steel_mm2", 270, 269, "least_steel"),
        (BEAM, A_BEAM, "span_steel_mm2", 6000, 6001, "most_steel"),
        (BEAM, A_BEAM, "support_steel_mm2", 300, 299, "support_steel_mm2"),
        (BEAM, A_BEAM | {"shear_kn": 400}, "support_steel_mm2", 414, 413, "support_steel_mm2"),
        (BEAM, {}, "support_steel_mm2", 377, 376, "support_steel_mm2"),
        (BEAM, {"tension_kn": 140}, "support_steel_mm2", 460, 459, "support_steel_mm2"),
        (BEAM, {}, "secondary_steel_mm2", 151, 150, "secondary_steel_mm2"),
        (BEAM, {}, "main_spacing_mm", 300, 301, "main_spacing_mm"),
        (BEAM, THICK_SLAB, "main_spacing_mm", 350, 351, "main_spacing_mm"),
        (BEAM, {}, "secondary_spacing_mm", 400, 401, "secondary_spacing_mm"),
        (BEAM, THIN_SLAB, "secondary_spacing_mm", 375, 376, "secondary_spacing_mm"),
        (
            "bar-anchorage",
            {"situation": "inner_support"},
            "installed_length_mm",
            320,
            319,
            "anchorage",
        ),
    ],
)
def test_each_limit_on_both_sides(name, others, key, safe, unsafe, check):
    assert not_passed(name, others | {key: safe}) == {}
    assert not_passed(name, others | {key: unsafe}) == {check: "fail"}


@pytest.mark.parametrize(
    ("name", "key", "possible", "impossible"),
    [
        (JOINT, "joint_area_mm2", 1006, 1005),
        (JOINT, "bar_diameter_mm", 32, 33),
        (EXPOSURE, "coat_mm", 3, 3.1),
        (BEAM, "effective_depth_mm", 199, 200),
    ],
)
def test_what_cannot_be_is_refused(name, key, possible, impossible):
    run(name, {key: possible})
    with pytest.raises(InputError, match=f"^{key}: "):
        run(name, {key: impossible})


def test_the_hole_must_be_wider_than_the_bar():
    run(EXPOSURE, {"coat_mm": None, "hole_diameter_mm": 17})
    with pytest.raises(InputError, match=r"^hole_diameter_mm: Must be wider"):
        run(EXPOSURE, {"coat_mm": None, "hole_diameter_mm": 16})


@pytest.mark.parametrize(
    ("changes", "found"),
    [
        ({"base": "plain"}, {"reinforced": "not_measured"}),
        ({"surface": "smooth"}, {"rough": "fail"}),
    ],
)
def test_outside_its_model_the_joint_is_given_no_resistance(changes, found):
    assert not_passed(JOINT, changes) == found
    assert run(JOINT, changes).values == {}


@pytest.mark.parametrize("exposure", ["sound", "carbonated", "chlorides_later", "chlorides"])
@pytest.mark.parametrize("coat_mm", [None, 1])
def test_only_a_thick_coat_of_epoxy_serves_outside_sound_concrete(exposure, coat_mm):
    suits = {"hy150": exposure == "sound", "re500": exposure == "sound" or coat_mm == 1}
    for resin in suits:
        changes = {"exposure": exposure, "coat_mm": coat_mm, "resin": resin}
        assert not_passed(EXPOSURE, changes) == ({} if suits[resin] else {"resin": "fail"})
        assert [row["suits"] for row in run(EXPOSURE, changes).values["resins"]] == [
            *suits.values()
        ]


def test_in_sound_concrete_the_joint_needs_no_protection():
    assert not_passed(EXPOSURE, {"exposure": "sound", "joint_protected": False}) == {}


def test_a_slab_is_not_passed_without_its_spacings_and_a_beam_needs_none():
    assert not_passed(BEAM, {"main_spacing_mm": None}) == {"main_spacing_mm": "not_measured"}
    assert not_passed(BEAM, A_BEAM | {"main_spacing_mm": None}) == {}


def test_links_are_asked_for_within_half_a_spacing_of_the_side_edge():
    assert notes("bar-anchorage", {"side_distance_mm": 100}) == ""
    assert "add links" in notes("bar-anchorage", {"side_distance_mm": 99})
