"""A zone's Pc and Ra count under every method, and its tests speak only for the loads they held."""

import pytest

from designs.models import AnchorType
from testing.field.pack import pack_of
from testing.ground import actions as ground
from testing.load_tests import actions as load_tests
from testing.load_tests.inputs import drift
from testing.methods import evaluate, plan_for
from testing.models import LoadTest
from tests.sheets import CASE_NAMES, case
from tests.site import PASSING, browser

pytestmark = pytest.mark.any_database

USUAL = "NLT-258", "acceptance"
WIDE = {"done": True, "failure_reached": True, "higher_creep_admissible": True}


def sheet(method, kind="acceptance", **shown):
    anchor = case(PASSING)["anchor"] | {"design_load_kn": 480}
    return {"method": method, "kind": kind, "anchor": anchor, "investigation": WIDE | shown}


def limit_mm(plan):
    return plan["creep_at_proof"]["limit_mm"]


def report(site, **values):
    return ground.record_report(site.supervisor, site.zone, {"reference": "Report", **values})


@pytest.mark.parametrize(
    ("method", "kind", "usual_mm", "wider_mm"),
    [
        ("NLT-257", "acceptance", 0.8, 1.0),
        ("NLT-257", "suitability", 0.8, 1.0),
        ("NLT-258", "acceptance", 1.2, 1.5),
        ("NLT-258", "suitability", 0.8, 1.0),
    ],
)
def test_a_sheets_limit_widens_only_up_to_the_load_held(method, kind, usual_mm, wider_mm):
    for shown, expected_mm in [
        ({}, wider_mm),
        ({"highest_load_kn": 588}, wider_mm),
        ({"highest_load_kn": 587}, usual_mm),
        ({"highest_load_kn": 700, "resistance_kn": 600}, wider_mm),
        ({"highest_load_kn": 700, "resistance_kn": 599}, usual_mm),
    ]:
        given = sheet(method, kind, **shown)
        assert limit_mm(plan_for(given)) == expected_mm, shown
        assert evaluate(given).limits.creep_at_proof.limit_mm == expected_mm, shown


def test_the_result_says_why_a_limit_did_not_widen():
    notes = evaluate(sheet("NLT-258", highest_load_kn=400)).to_json()["notes"]
    said = "An investigation that held only 400 kN widens no creep limit at 600 kN."
    assert said in [note["message"] for note in notes]


@pytest.mark.parametrize("method", ["NLT-257", "NLT-258", "GUIDE-5.7", "FHWA-GEC4"])
@pytest.mark.parametrize("key", ["resistance_kn", "critical_creep_load_kn"])
def test_a_proof_load_above_pc_or_ra_is_never_unremarked(method, key):
    def remarked(load_kn):
        judged = evaluate(sheet(method, **{key: load_kn}))
        check = judged.check("below_critical_load")
        return "above_critical_load" in judged.warnings or bool(check and check.status == "fail")

    assert (remarked(290), remarked(800)) == (True, False)


@pytest.mark.each_database
def test_an_investigation_that_pulled_out_at_290_kn_widens_nothing_at_600(site):
    trial = site.start(site.add_anchor("T-1"), "NLT-257", "investigation")
    steps = [(85, 0), (200, 14), (290, 26), (380, 90)]
    site.record(
        trial,
        [
            {"step": n, "minutes": 0, "load_kn": kn, "displacement_mm": mm, "pulled_out": kn > 290}
            for n, (kn, mm) in enumerate(steps, 1)
        ],
    )
    trial.refresh_from_db()
    site.record(
        trial,
        [
            {"step": n, "minutes": minutes, "load_kn": kn, "displacement_mm": mm + crept_mm}
            for n, (kn, mm) in enumerate(steps[1:3], 2)
            for minutes, crept_mm in [(1, 0.1), (2, 0.2), (3, 0.25), (5, 0.32), (15, 0.48)]
        ],
    )
    load_tests.submit_test(site.engineer, trial)
    site.decide(trial, higher_creep_admissible=True)
    test = site.start(method="NLT-257")
    assert limit_mm(test.plan) == 0.8
    [warning] = test.evaluation.result["warnings"]
    assert "600.0 kN is above Ra = 290.0 kN" in warning["message"]


def test_each_report_widens_only_as_far_as_it_went_on_the_page_and_the_tablet(site):
    report(site, highest_load_kn=400, higher_creep_admissible=True)
    assert limit_mm(site.start().plan) == 1.2
    report(site, highest_load_kn=900)
    pack = pack_of(site.front)
    packed = {
        plan["method"]: pack["plan_parts"][plan["parts"]["creep_at_proof"]]
        for plan in pack["designs"][0]["plans"]
        if plan["kind"] == "acceptance"
    }
    for method, expected_mm in [("NLT-258", 1.5), ("NLT-257", 0.8)]:
        assert limit_mm(site.start(method=method).plan) == expected_mm
        assert packed[method]["limit_mm"] == expected_mm


def test_a_wider_trial_bulb_widens_no_limit(site):
    name = next(n for n in CASE_NAMES if "258-investigation" in n)
    trial = site.add_anchor("T-1", anchor_type=site.type_of(name))
    site.decide(site.submitted(name, trial))
    types = AnchorType.objects.all()
    assert trial.anchor_type != site.anchor.anchor_type
    types.update(bore_diameter_mm=150)
    for bulb_mm, widened in [(150, True), (151, False)]:
        types.filter(pk=trial.anchor_type_id).update(bulb_diameter_mm=bulb_mm)
        site.anchor.anchor_type.refresh_from_db()
        pack = pack_of(site.front)
        [packed] = (pack["designs"][a["design"]] for a in pack["anchors"] if a["name"] == "A-1")
        plan = next(p for p in packed["plans"] if (p["method"], p["kind"]) == USUAL)
        for rule in (
            pack["plan_parts"][plan["parts"]["creep_at_proof"]],
            site.start().plan["creep_at_proof"],
        ):
            assert rule["limit_mm"] == (1.5 if widened else 1.2)


def test_a_report_that_reached_failure_gives_its_load_as_ra(site):
    report(site, highest_load_kn=290, failure_reached=True)
    warnings = site.tested().evaluation.result["warnings"]
    assert [each["id"] for each in warnings] == ["above_critical_load"]


def test_a_new_report_must_give_a_load(site):
    path = f"/projects/WALL/ground-zones/{site.zone.pk}/report/"
    page = browser(site.supervisor).post(path, {"reference": "Report"})
    assert "Say how high the tests went." in page.text
    assert not site.zone.outside_reports.exists()


@pytest.mark.parametrize(
    ("method", "loads", "changed"),
    [
        ("NLT-258", {}, False),
        ("NLT-258", {"highest_load_kn": 900, "resistance_kn": 850}, False),
        ("GUIDE-5.7", {"highest_load_kn": 400}, False),
        ("NLT-258", {"highest_load_kn": 400}, True),
        ("GUIDE-5.7", {"resistance_kn": 400}, True),
    ],
)
def test_loads_that_were_not_frozen_are_a_change_only_if_they_bear(site, method, loads, changed):
    report(site)
    test = site.start(method=method)
    site.zone.outside_reports.update(**loads)
    assert any(drift(LoadTest.objects.get(pk=test.pk))) == changed
