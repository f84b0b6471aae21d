"""Each check of an installation record: on its limit, past it, and with its figure missing."""

from datetime import date

import pytest

from designs.calc.works import Works
from testing.records import installation
from testing.records.forms import INSTALLATION

PASS, FAIL, UNKNOWN = "pass", "fail", "not_measured"
WORKS = Works("permanent", 4, 560, 12, 8, 480, tendon_kind="strand", grouting="IR")._replace(
    inclination_deg=20, bore_diameter_mm=133, limit_pressure_mpa=2.4, grout_strength_mpa=25
)
IU, IRS = {"grouting": "IU"}, {"grouting": "IRS"}


def march(day):
    return f"2026-03-{day:02}"


def stage(kind, day, usual, changes):
    row = {"stage": kind, "on": march(day), "volume_l": 300, "density_kg_m3": 1600}
    return row | usual | changes


def pregrout(**changes):
    return stage("pregrouting", 2, {}, changes)


def fill(**changes):
    return stage("primary", 4, {"water_cement": 0.45}, changes)


def regrout(**changes):
    return stage("regrouting", 5, {"water_cement": 0.9, "pressure_mpa": 1.6}, changes)


SOUND = {
    "drilling_started_on": march(2),
    "drilling_finished_on": march(3),
    "cased": True,
    "bore_diameter_mm": 133,
    "drilled_length_m": 20,
    "inclination_deg": 20,
    "offset_mm": 10,
    "deviation_deg": 1,
    "measured_diameter_mm": 133,
    "measured_length_m": 20,
    "tendon_placed_on": march(4),
    "tendon_count": 4,
    "free_length_m": 12,
    "bond_length_m": 8,
    "centraliser_spacing_m": 2,
    "bond_centralisers": 4,
    "cement_class": 52.5,
    "stages": [fill(), regrout()],
    "grout_strength_mpa": 30,
    "strength_tested_on": march(11),
    "conformity": "sound",
}


def checks(changes, design=None, stressed=(20,), base=SOUND):
    works, days = WORKS._replace(**design or {}), [date(2026, 3, day) for day in stressed]
    found = installation.check(INSTALLATION.read(base | changes), works, days, date(2026, 3, 25))
    return {check.id: check for check in found}


def test_a_sound_record_passes_every_check_and_an_empty_one_none():
    sound, empty = checks({}), checks({}, base={})
    assert {key: check.status for key, check in sound.items()} == dict.fromkeys(empty, PASS)
    assert {key: check.status for key, check in empty.items()} == dict.fromkeys(sound, UNKNOWN)


@pytest.mark.parametrize(
    ("check", "key", "within", "past", "missing"),
    [
        ("position", "offset_mm", [0, 50], [50.1], UNKNOWN),
        ("deviation", "deviation_deg", [0, 2], [2.01], UNKNOWN),
        ("inclination", "inclination_deg", [18, 22], [17.9, 22.1, -20], UNKNOWN),
        ("diameter", "measured_diameter_mm", [131, 150], [130.9], UNKNOWN),
        ("diameter", "bore_diameter_mm", [131], [130.9], PASS),
        ("length", "measured_length_m", [19.8, 20.2], [19.79, 20.21], UNKNOWN),
        ("length", "drilled_length_m", [19.8, 20.2], [19.79, 20.21], PASS),
        ("least_borehole", "bore_diameter_mm", [133], [132.9], UNKNOWN),
        ("least_borehole", "tendon_count", [4], [5], PASS),
        ("tendon", "tendon_count", [4], [3, 5], UNKNOWN),
        ("free_length", "free_length_m", [11.8, 12.2], [11.79, 12.21], UNKNOWN),
        ("bond_length", "bond_length_m", [7.8, 8.2], [7.79, 8.21], UNKNOWN),
        ("centralisers", "centraliser_spacing_m", [3], [3.01], UNKNOWN),
        ("bond_centralisers", "bond_centralisers", [2], [0, 1], UNKNOWN),
        ("cement", "cement_class", [42.5], [42.4], UNKNOWN),
        ("strength", "grout_strength_mpa", [25], [0, 24.9], UNKNOWN),
        ("conformity", "conformity", ["sound"], ["unsound"], UNKNOWN),
        ("dates", "drilling_started_on", [march(3)], [march(4)], UNKNOWN),
        ("dates", "drilling_finished_on", [march(2), march(4)], [march(1), march(5)], UNKNOWN),
        ("dates", "tendon_placed_on", [march(3), march(5)], [march(2), march(6)], UNKNOWN),
        ("dates", "strength_tested_on", [march(4), march(25)], [march(3), march(26)], PASS),
    ],
)
def test_a_figure_of_the_record(check, key, within, past, missing):
    found = [checks({key: value})[check].status for value in [*within, *past, None]]
    assert found == [PASS] * len(within) + [FAIL] * len(past) + [missing]


@pytest.mark.parametrize(
    ("check", "design", "others", "row", "key", "within", "past"),
    [
        ("water_cement", IU, [], fill, "water_cement", [0.4, 0.6], [0.39, 0.61, 1]),
        ("water_cement", {}, [regrout()], fill, "water_cement", [0.4, 0.6], [0.39, 0.61]),
        ("water_cement", IRS, [regrout()], fill, "water_cement", [0.9, 1.2], [0.89, 1.21]),
        ("water_cement", {}, [fill()], regrout, "water_cement", [0.9, 1.2], [0.5, 0.89, 1.21]),
        ("density", {}, [fill()], pregrout, "density_kg_m3", [1501], [1500]),
        ("density", {}, [regrout()], fill, "density_kg_m3", [1501], [1500]),
        ("density", {}, [fill(), regrout()], regrout, "density_kg_m3", [1501], [1500]),
        # Three times a hole of 133 mm by 20 m is 833.57 l.
        ("grout_take", {}, [regrout()], fill, "volume_l", [833.57], [833.58]),
        ("grout_take", {}, [fill()], pregrout, "volume_l", [533.5], [533.6]),
        ("final_pressure", {}, [fill(), regrout()], regrout, "pressure_mpa", [1.2], [0, 1.19]),
        ("final_pressure", IRS, [fill()], regrout, "pressure_mpa", [2.4], [2.39]),
        ("curing", IU, [], fill, "on", [march(13)], [march(14), march(20), march(21)]),
        ("curing", {}, [fill()], regrout, "on", [march(13), march(21)], [march(14), march(20)]),
        ("dates", {}, [fill()], pregrout, "on", [march(2), march(4)], [march(1), march(5)]),
        ("dates", {}, [fill(), pregrout()], pregrout, "on", [march(4)], [march(5), march(26)]),
        ("dates", {}, [], fill, "on", [march(3), march(11)], [march(2), march(12)]),
        ("dates", {}, [fill(), regrout()], regrout, "on", [march(25)], [march(3), march(26)]),
    ],
)
def test_a_figure_of_one_stage(check, design, others, row, key, within, past):
    found = [
        checks({"stages": [*others, row(**{key: value})]}, design)[check].status
        for value in [*within, *past, None]
    ]
    assert found == [PASS] * len(within) + [FAIL] * len(past) + [UNKNOWN]


@pytest.mark.parametrize("check", ["water_cement", "density", "grout_take", "curing", "dates"])
def test_other_stages_do_not_stand_in_for_the_first_fill(check):
    assert checks({"stages": [pregrout(), regrout()]})[check].status == UNKNOWN


def pressed(mpa):
    return {"stages": [fill(), regrout(pressure_mpa=mpa)]}


@pytest.mark.parametrize(
    ("check", "changes", "design", "answer"),
    [
        ("inclination", {}, {"inclination_deg": None}, UNKNOWN),
        ("inclination", {"inclination_deg": 2.1}, {"inclination_deg": 0}, FAIL),
        ("diameter", {}, {"bore_diameter_mm": None}, UNKNOWN),
        ("diameter", {}, {"bore_diameter_mm": None, "bulb_diameter_mm": 136}, FAIL),
        ("diameter", {}, IU | {"bulb_diameter_mm": 135}, PASS),
        ("diameter", {}, IU | {"bulb_diameter_mm": 135.1}, FAIL),
        ("diameter", {}, {"bulb_diameter_mm": 135}, PASS),
        ("diameter", {}, {"bulb_diameter_mm": 135.1}, UNKNOWN),
        ("length", {}, {"drilling_length_m": 20.5}, FAIL),
        ("least_borehole", {"cased": False, "bore_diameter_mm": 105}, {}, PASS),
        ("least_borehole", {"cased": False, "bore_diameter_mm": 104.9}, {}, FAIL),
        ("least_borehole", {}, {"tendon_kind": ""}, UNKNOWN),
        ("grout_take", {"bore_diameter_mm": None}, {"bore_diameter_mm": None}, UNKNOWN),
        ("grout_take", {"stages": [pregrout(volume_l=900), fill(volume_l=None)]}, {}, FAIL),
        ("regroutings", {"stages": [fill()]}, {}, FAIL),
        ("regroutings", {}, {"least_regroutings": 2}, FAIL),
        ("regroutings", {"stages": [regrout(), regrout()]}, {"least_regroutings": 2}, PASS),
        ("final_pressure", pressed(0.5), {"limit_pressure_mpa": 0.6}, PASS),
        ("final_pressure", pressed(0.49), {"limit_pressure_mpa": 0.6}, FAIL),
        ("final_pressure", pressed(1), IRS | {"limit_pressure_mpa": 0.6}, PASS),
        ("final_pressure", pressed(0.99), IRS | {"limit_pressure_mpa": 0.6}, FAIL),
        ("final_pressure", pressed(5), {"limit_pressure_mpa": None}, UNKNOWN),
        ("final_pressure", pressed(0.49), {"limit_pressure_mpa": None}, FAIL),
        ("final_pressure", {"stages": [regrout(on=march(6), pressure_mpa=1), regrout()]}, {}, FAIL),
        ("strength", {}, {"grout_strength_mpa": None}, UNKNOWN),
        ("strength", {"strength_tested_on": march(20)}, {}, PASS),
        ("strength", {"strength_tested_on": march(21)}, {}, UNKNOWN),
        ("strength", {"strength_tested_on": None}, {}, UNKNOWN),
        ("strength", {"stages": [fill(), regrout(on=march(12))]}, {}, UNKNOWN),
        ("dates", {"stages": [fill(on=march(3)), pregrout(on=march(4)), fill()]}, {}, PASS),
    ],
)
def test_limits_that_depend_on_other_figures(check, changes, design, answer):
    assert checks(changes, design)[check].status == answer


@pytest.mark.parametrize(
    ("check", "changes", "stressed", "answer"),
    [
        ("strength", {"grout_strength_mpa": 20}, [], UNKNOWN),
        ("regroutings", {"stages": [fill()]}, [], UNKNOWN),
        ("curing", {}, [], UNKNOWN),
        ("curing", {}, [20, 11], FAIL),
        ("curing", {}, [3, 20], FAIL),
        ("curing", {"stages": [fill(), regrout(on=march(13))]}, [12, 20], PASS),
        ("curing", {"stages": [fill(), regrout(on=march(14))]}, [12, 20], FAIL),
        ("dates", {}, [], PASS),
        ("dates", {}, [4], PASS),
        ("dates", {}, [3], FAIL),
        ("dates", {}, [20, 26], FAIL),
    ],
)
def test_the_days_of_stressing(check, changes, stressed, answer):
    assert checks(changes, stressed=stressed)[check].status == answer


def test_an_accelerator_waives_the_seven_days_but_not_the_strength():
    found = checks({"accelerator": True, "grout_strength_mpa": 20}, stressed=[6])
    assert ("curing" in found, found["strength"].status) == (False, FAIL)


@pytest.mark.parametrize(
    ("check", "changes", "text"),
    [
        ("position", {"offset_mm": 50.00001}, "50.00001 mm is above 50 mm."),
        ("length", {"measured_length_m": 20.2}, "20.2 m is between 19.8 and 20.2 m."),
        ("density", {"stages": [fill(density_kg_m3=1500.00001)]}, "1500.00001 kg/m³ > 1500 kg/m³."),
        ("grout_take", {"stages": [fill(volume_l=833.6)]}, "833.6 l is above 833.57 l."),
        ("water_cement", {}, "0.45 is between 0.4 and 0.6."),
        ("density", {"stages": [fill(), regrout(density_kg_m3=1450)]}, "two demands can conflict"),
    ],
)
def test_a_message_shows_which_side_the_value_is_on(check, changes, text):
    assert text in checks(changes)[check].message.render()


def test_one_breach_does_not_hide_another():
    found = checks({"stages": [fill(water_cement=0.3), regrout(water_cement=2)]})["water_cement"]
    assert (found.message.render(), found.value) == ("0.3 is below 0.4. 2 is above 1.2.", None)
