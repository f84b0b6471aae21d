"""How a result's ranges, remedies, suspects and forecast reach its pages and its certificate."""

import re
from html import unescape

import pytest
from django.utils.html import strip_tags

from anchorsite.rest.checks import CheckSerializer
from testing.load_tests import actions as load_tests
from testing.load_tests.shapes import ResultSerializer
from testing.methods import evaluate
from testing.models import Evaluation
from tests.reports.documents.pdfs import download
from tests.reports.methods import BY_LOSS, prepare, run
from tests.results import (
    MISTYPED,
    TOPPED_UP,
    as_version_1,
    recorded,
    restarted,
    short_of_the_proof_load,
    stopped_past_the_knee,
    with_reading,
)
from tests.sheets import case
from tests.site import FAILING, PASSING, browser

pytestmark = pytest.mark.any_database


def html_of(site, test, path=""):
    response = browser(site.engineer).get(test.get_absolute_url() + path)
    assert response.status_code == 200
    return response.text


def words(html):
    return " ".join(unescape(strip_tags(html.replace("><", "> <"))).split())


def page_and_certificate(site, test):
    return words(html_of(site, test)), download(site.viewer, "certificate", test.pk)


def check_of(test, check_id):
    return next(each for each in test.evaluation.result["checks"] if each["id"] == check_id)


@pytest.mark.parametrize(
    ("name", "decider"),
    [
        (PASSING, "The standard's figure"),
        (FAILING, "The standard's figure"),
        (TOPPED_UP, "All the readings"),
        ("258-acceptance-sagging-jack", "Neither: in doubt"),
    ],
)
def test_a_hold_gives_both_figures_and_which_decided(site, name, decider):
    test = site.tested(name)
    span = "{low:.2f} to {high:.2f} mm".format_map(
        test.evaluation.result["trusted"]["creep_at_proof"]
    )
    standard = check_of(test, "creep_at_proof")["value"]
    for shown in page_and_certificate(site, test):
        assert f"Creep at the proof load {standard:.2f} mm {span} 1.2 mm {decider}" in shown
        assert (f"decided by all the readings: {span}" in shown) == (name == TOPPED_UP)


def test_ranges_are_in_the_projects_units(site):
    prepare(site, "kip", own=BY_LOSS)
    creep, loss = site.tested(TOPPED_UP), run(site, "PROJECT", anchor=site.add_anchor("B-1"))
    high_in = creep.evaluation.result["trusted"]["creep_at_proof"]["high"] / 25.4
    (shown_in,) = re.findall(
        r"all the readings: [\d.]+ to ([\d.]+) in", words(html_of(site, creep))
    )
    assert float(shown_in) == pytest.approx(high_in, abs=0.001)
    span = "{low:.2f} to {high:.2f} %".format_map(loss.evaluation.result["trusted"]["load_loss"])
    for shown in page_and_certificate(site, loss):
        assert f"{span} 1 % The specification's figure" in shown


def test_the_remedy_comes_before_the_checks_and_only_once(site):
    test = recorded(site, restarted())
    remedy = check_of(test, "creep_at_proof")["remedy"]
    for path in ("", "readings/", "verdict/"):
        shown = words(html_of(site, test, path))
        assert f"What to do · Creep at the proof load {remedy}" in shown
        assert shown.count(remedy) == 1
    load_tests.submit_test(site.engineer, test)
    decided = words(html_of(site, site.decide(test, "reject")))
    assert "What to do" not in decided
    assert decided.count(remedy) == 1


def test_a_doubt_comes_before_what_is_only_still_to_do(site):
    sheet = with_reading(case(PASSING), 5, 2, displacement_mm=74.4)
    test = recorded(site, sheet | {"readings": sheet["readings"][:9]})
    shown = words(html_of(site, test, "verdict/"))
    assert re.search(r"What to do · [\w ]+ Step 5, minute 2: 74.4 mm is likely 71.4 mm", shown)
    for check in test.evaluation.result["checks"]:
        assert not check["remedy"] or shown.count(check["remedy"]) == 1


def test_nobody_is_told_to_leap_to_the_proof_load(site):
    test, readings = site.start(), case(PASSING)["readings"]
    site.record(test, readings[:2])
    assert "What to do" not in html_of(site, test, "verdict/")
    site.record(test, readings[2:6])
    assert re.search(r"What to do · [\w ]+ Keep holding", words(html_of(site, test, "verdict/")))


def test_a_pass_by_tolerance_says_so_beside_its_verdict(site):
    test = recorded(site, short_of_the_proof_load())
    assert test.evaluation.verdict == "pass"
    for shown in map(str, page_and_certificate(site, test)):
        assert shown.index("By tolerance: The load held was 98.1 %") < shown.index("Checks")
        assert shown.count("98.1 %") == 1
    assert "98.1 %" in html_of(site, test, "verdict/")


def test_a_forecast_never_stands_as_the_resistance(site):
    test = recorded(site, stopped_past_the_knee())
    span = "{low_kn:.1f} to {high_kn:.1f} kN".format_map(
        test.evaluation.result["resistance_forecast"]
    )
    page, certificate = page_and_certificate(site, test)
    assert f"Resistance Ra – kN not reached forecast: {span}" in page
    assert f"Resistance Ra – not reached forecast: {span}" in certificate


def flagged(site, test, path="readings/"):
    return [
        *map(
            words, re.findall(r"<tr class=\"[^\"]*suspect.*?</tr>", html_of(site, test, path), re.S)
        )
    ]


def test_only_the_suspects_own_row_is_flagged(site):
    test = site.tested(MISTYPED)
    (row,) = flagged(site, test)
    assert row.startswith("15 600 72.17 – Mistyped? Likely 73.17 mm")
    assert flagged(site, test, "") == ["15 600 72.17", "Mistyped? Likely 73.17 mm"]


def test_a_mistyped_load_is_given_its_likely_load(site):
    test = recorded(site, with_reading(case(PASSING), 5, 4, load_kn=660))
    (row,) = flagged(site, test)
    assert row.startswith("4 660 ") and "Likely 600 kN" in row


def test_the_likely_value_is_what_the_gauge_showed_on_a_moving_wall(site):
    sheet = case(MISTYPED)
    for reading in sheet["readings"]:
        reading["reference_mm"] = wall_mm = 2 * (reading["step"] > 1)
        reading["displacement_mm"] = round(reading["displacement_mm"] + wall_mm, 2)
    (row,) = flagged(site, recorded(site, sheet))
    assert row.startswith("15 600 74.17 2 Mistyped? Likely 75.17 mm")


@pytest.mark.parametrize("sheet", [case(PASSING), stopped_past_the_knee()], ids=["creep", "Ra"])
def test_a_test_decided_under_rules_version_1_shows_and_prints_as_it_did(site, sheet):
    test = recorded(site, sheet)
    figures, wording = map(as_version_1, (test.evaluation.figures, test.evaluation.wording))
    Evaluation.objects.update(figures=figures, wording=wording)
    load_tests.submit_test(site.engineer, test)
    site.decide(test, "accept_with_reservation")
    Evaluation.objects.update(rules_version=1)
    for shown in page_and_certificate(site, test):
        assert all(check["message"] in shown for check in test.evaluation.result["checks"])
        assert "Which decided" not in shown and "forecast:" not in shown


def described(field, value):
    """Asserts that the schema has each key of a value, at every depth, and no other."""
    if isinstance(value, dict) and hasattr(field, "fields"):
        assert value.keys() == field.fields.keys()
        for key, each in value.items():
            described(field.fields[key], each)
    elif isinstance(value, dict | list):
        for each in value.values() if isinstance(value, dict) else value:
            described(getattr(field, "child", None), each)


@pytest.mark.parametrize("sheet", [case(MISTYPED), stopped_past_the_knee()], ids=["creep", "Ra"])
def test_the_rest_schema_describes_results_of_both_versions(sheet):
    result = evaluate(sheet).to_json()
    described(ResultSerializer(), result)
    old = as_version_1(result)
    for shape, value in [(ResultSerializer(), old), (CheckSerializer(), old["checks"][0])]:
        assert {key for key, field in shape.fields.items() if field.required} == value.keys()
