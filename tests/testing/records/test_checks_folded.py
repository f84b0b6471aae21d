"""The checks of the sections that fold away: on each limit, past it, and with a figure missing."""

from datetime import date

import pytest

from designs.calc.catalogue import CALCULATIONS
from testing.grout.strength import check_strength
from testing.records import installation, practice, tensioning
from testing.records.forms import GROUT_SAMPLE, TENSIONING
from testing.records.stressing import AllowedLoss
from tests.testing.records.test_checks_installation import (
    FAIL,
    IRS,
    PASS,
    UNKNOWN,
    WORKS,
    checks,
    fill,
    march,
    pregrout,
    regrout,
)

TODAY = date(2026, 3, 25)
BAR = {"tendon_kind": "bar", "tendon_count": 1, "tendon_area_mm2": 314}
SALTS = ("chlorides_percent", "sulphates_percent", "nitrates_percent")
ADDITIVE = {"additive": "Fluidiser", "additives_authorised": "yes", **dict.fromkeys(SALTS, 0.1)}
# Three times the volume of a hole of 133 mm by 20 m is 833.6 l.
LOST, HELD = ({"test": "grout", "on": march(3), "volume_l": litres} for litres in (834, 833))


def additives(**changes):
    return {"additives": [ADDITIVE, ADDITIVE | {"additive": "Expander"} | changes]}


@pytest.mark.parametrize(
    ("check", "data", "status"),
    [
        ("bond_splices", {"bond_splices": 0}, PASS),
        ("bond_splices", {"bond_splices": 1}, FAIL),
        ("bond_splices", {"free_splices": 1}, UNKNOWN),
        ("splices_clear", {"free_splices": 1, "splices_clear": "yes"}, PASS),
        ("splices_clear", {"free_splices": 1, "splices_clear": "no"}, FAIL),
        ("splices_clear", {"free_splices": 1}, UNKNOWN),
        ("splice_cover", {"coupler_diameter_mm": 113}, PASS),
        ("splice_cover", {"coupler_diameter_mm": 113.1}, FAIL),
        ("splice_cover", {"free_splices": 2}, UNKNOWN),
        ("protective_grout", {"protective_water_cement": 0.4}, PASS),
        ("protective_grout", {"protective_water_cement": 0.401}, FAIL),
        ("resistant_cement", {"resistant_cement": "yes"}, PASS),
        ("resistant_cement", {"resistant_cement": "no"}, FAIL),
        ("additives", additives(), PASS),
        *(("additives", additives(**{salt: 0.101}), FAIL) for salt in SALTS),
        *(("additives", additives(**{salt: None}), UNKNOWN) for salt in SALTS),
        ("additives", {"accelerator": True}, UNKNOWN),
        ("additives_authorised", additives(), PASS),
        ("additives_authorised", additives(additives_authorised="no"), FAIL),
        ("additives_authorised", additives(additives_authorised=None), UNKNOWN),
        ("loss_test", {"loss_tests": [HELD]}, PASS),
        ("loss_test", {"loss_tests": [LOST]}, FAIL),
        ("loss_test", {"loss_tests": [HELD, LOST | {"on": march(2)}]}, PASS),
        ("loss_test", {"loss_tests": [HELD, LOST | {"test": "water"}]}, PASS),
        ("loss_test", {"loss_tests": [LOST], "stages": []}, UNKNOWN),
        ("loss_test", {"loss_tests": [LOST], "stages": [pregrout(on=march(3)), fill()]}, UNKNOWN),
        ("loss_test", {"loss_tests": [LOST], "stages": [pregrout(on=march(2)), fill()]}, FAIL),
        *((rule.key, {rule.key: "yes"}, PASS) for rule in practice.IN_INSTALLING),
        *((rule.key, {rule.key: "no"}, FAIL) for rule in practice.IN_INSTALLING),
    ],
)
def test_an_installation_is_checked_for_what_it_has_and_for_nothing_else(check, data, status):
    assert checks(data)[check].status == status
    assert check not in checks({})


def test_a_breach_names_the_additive_and_its_salt():
    found = checks(additives(nitrates_percent=0.3))["additives"]
    assert found.message.render() == "Expander, Nitrates: 0.3 % is above 0.1 %."


def test_the_design_can_ask_for_resistant_cement():
    assert checks({}, {"aggressive_ground": True})["resistant_cement"].status == UNKNOWN


@pytest.mark.parametrize(
    ("splices", "cased", "status"), [(0, True, PASS), (1, True, UNKNOWN), (1, False, PASS)]
)
def test_the_tables_casings_are_for_bars_with_no_splice(splices, cased, status):
    data = {"tendon_count": 1, "free_splices": splices, "cased": cased}
    assert checks(data, BAR)["least_borehole"].status == status


def valves(depths_m=range(13, 20), **last):
    rows = [{"depth_m": depth, "pressure_mpa": 2.4, "volume_l": 20} for depth in depths_m]
    return [*rows[:-1], rows[-1] | last]


@pytest.mark.parametrize(
    ("data", "status"),
    [
        ({"valve_spacing_m": 1}, PASS),
        ({"valve_spacing_m": 1.01}, FAIL),
        ({"valves": valves()}, PASS),
        ({"valves": valves(depth_m=19.01)}, FAIL),
        ({"valves": valves([13, 14])}, UNKNOWN),
        ({"valves": valves([13, 15, 17, 19])}, FAIL),
        ({"valves": valves([13, 14, 16, 19])}, UNKNOWN),
        ({"valves": valves([13, 15, 17, 19]), "valve_spacing_m": 1}, PASS),
        ({"valves": valves([13, 14.5, 16]), "valve_spacing_m": 1}, FAIL),
        ({}, UNKNOWN),
    ],
)
def test_irs_valves_are_at_most_a_metre_apart(data, status):
    assert checks(data, IRS)["valve_spacing"].status == status
    assert "valve_spacing" not in checks(data)


FIRST_PASS = [each | {"regrouting": 1, "pressure_mpa": 0.8} for each in valves()]
SECOND_PASS = [each | {"regrouting": 2} for each in valves()]


@pytest.mark.parametrize(
    ("rows", "stage_mpa", "status"),
    [
        (valves(), None, PASS),
        (valves(pressure_mpa=2.39), None, FAIL),
        (valves(pressure_mpa=2.39), 3, FAIL),
        (valves(), 2.39, FAIL),
        (valves(pressure_mpa=None), 3, UNKNOWN),
        (valves(range(13, 19)), None, UNKNOWN),
        (valves([13, 14, 15, 17, 18, 19]), None, UNKNOWN),
        (SECOND_PASS + FIRST_PASS, None, PASS),
        (FIRST_PASS + SECOND_PASS[1:], None, FAIL),
    ],
)
def test_every_valve_must_end_at_the_limit_pressure(rows, stage_mpa, status):
    data = {"valves": rows, "stages": [fill(), regrout(pressure_mpa=stage_mpa)]}
    assert checks(data, IRS)["final_pressure"].status == status


def test_a_low_valve_is_named_but_not_while_more_regrouting_is_due():
    data, design = {"valves": valves(pressure_mpa=0.99)}, IRS | {"limit_pressure_mpa": 0.6}
    found = checks(data, design)["final_pressure"]
    assert found.message.render() == "Valve at 19 m: 0.99 MPa is below 1 MPa."
    early = checks(data, design | {"least_regroutings": 3}, stressed=())
    assert early["final_pressure"].status == UNKNOWN


def judged(data, allowed=(3, 50), **design):
    works = WORKS._replace(nominal_load_kn=600, **design)
    loads = tensioning.Loads(480, 5, loss=AllowedLoss(*allowed))
    found = tensioning.check_tensioning(TENSIONING.read(data), works, loads, TODAY)
    return {check.id: check for check in found}


def stressed(data, **design):
    return {key: check.status for key, check in judged(data, **design).items()}


def loss(percent, minutes, start_kn=480):
    end_kn = start_kn * (1 - percent / 100)
    return {"loss_start_kn": start_kn, "loss_end_kn": end_kn, "loss_minutes": minutes}


def stages(*loads_kn):
    return {"load_stages": [{"on": march(n), "reached_kn": kn} for n, kn in enumerate(loads_kn, 9)]}


BENT = {"distortion_span_m": 3, "distortion_mm": 4.01}


@pytest.mark.parametrize(
    ("check", "data", "status"),
    [
        ("distortion", {"distortion_span_m": 3, "distortion_mm": 4}, PASS),
        ("distortion", BENT, FAIL),
        ("distortion", BENT | stages(480), FAIL),
        ("distortion", BENT | stages(240, 480), UNKNOWN),
        ("distortion", {"distortion_span_m": 3}, UNKNOWN),
        ("distortion", {"distortion_mm": 0.1}, UNKNOWN),
        ("service_load_loss", loss(3, 50), PASS),
        ("service_load_loss", loss(3.01, 50), FAIL),
        ("service_load_loss", loss(0.5, 49), UNKNOWN),
        ("service_load_loss", loss(3.01, 5), FAIL),
        ("service_load_loss", loss(-0.5, 50), PASS),
        ("service_load_loss", loss(-5.1, 50), UNKNOWN),
        ("service_load_loss", loss(1, 50, start_kn=456), PASS),
        ("service_load_loss", loss(1, 50, start_kn=455), UNKNOWN),
        ("service_load_loss", {"loss_start_kn": 480, "loss_minutes": 50}, UNKNOWN),
        ("service_load_loss", loss(100, 50), FAIL),
        ("strands_together", {"strands_together": "yes"}, PASS),
        ("strands_together", {"strands_together": "no"}, FAIL),
    ],
)
def test_a_tensioning_is_checked_for_what_it_has_and_for_nothing_else(check, data, status):
    assert stressed(data)[check] == status
    assert check not in stressed({})


@pytest.mark.parametrize("percent", [0.4, 12.5])
def test_with_no_limit_in_the_protocol_a_loss_is_only_shown(percent):
    found = judged(loss(percent, 50), allowed=())["service_load_loss"]
    assert (found.status, found.value, found.limit) == (UNKNOWN, pytest.approx(percent), None)
    assert found.message.render().startswith(f"It lost {percent} % in 50 min.")


def test_a_limit_with_no_period_holds_for_any():
    assert stressed(loss(3, None), allowed=(3,))["service_load_loss"] == PASS
    assert stressed(loss(3, None))["service_load_loss"] == UNKNOWN


@pytest.mark.parametrize(("protected", "status"), [(10, PASS), (9, FAIL)])
def test_the_head_is_protected_after_the_last_stage(protected, status):
    data = stages(240, 480) | {"stressed_on": march(9), "protected_on": march(protected)}
    assert stressed(data)["dates"] == status


@pytest.mark.parametrize(("prestress", "least_kn"), [("active", 300), ("passive", 60)])
def test_the_initial_load_is_half_the_nominal_or_a_tenth_in_design_and_on_site(prestress, least_kn):
    sheet = CALCULATIONS["guide-anchor"]
    for kn, status in [(least_kn, PASS), (least_kn - 0.1, FAIL)]:
        assert stressed({"lock_off_load_kn": kn}, prestress=prestress)["initial_load"] == status
        given = {"prestress": prestress, "nominal_load_kn": 600, "lock_off_load_kn": kn}
        designed = {check.id: check.status for check in sheet.run(sheet.example | given).checks}
        assert designed["least_lock_off"] == status
    assert "initial_load" not in stressed({"lock_off_load_kn": 1})


@pytest.mark.parametrize(
    ("results", "status"),
    [
        ([(None, 25)], PASS),
        ([(None, 24.9)], FAIL),
        ([(30, 24.9)], FAIL),
        ([(5, 25)], PASS),
        ([(25, None)], PASS),
        ([(24.9, None)], UNKNOWN),
        ([(8, None)], UNKNOWN),
        ([(None, 0)], FAIL),
        ([(None, None)], UNKNOWN),
        ([(None, 40), (None, 24.9)], FAIL),
        ([(18, None), (None, 30)], UNKNOWN),
        ([(8, None), (None, 24.9)], FAIL),
    ],
)
def test_a_batch_is_as_strong_as_its_weakest_sample(results, status):
    about = {"batch": "L-1", "measured_on": march(4)}
    samples = [
        GROUT_SAMPLE.read(about | {"strength_7_mpa": young, "strength_28_mpa": mature})
        for young, mature in results
    ]
    assert check_strength(samples, 25).status == status
    assert check_strength(samples, None).status == UNKNOWN


@pytest.mark.parametrize(("density", "status"), [(1501, PASS), (1500, FAIL)])
def test_a_samples_density_is_held_to_the_guide(density, status):
    found = installation.check_sample({"density_kg_m3": density}, WORKS, TODAY)
    assert {check.id: check.status for check in found}["density"] == status
