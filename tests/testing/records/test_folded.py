"""What few anchors need stays out of the way, and counts once it is given."""

from datetime import timedelta
from uuid import uuid4

import pytest
from django.urls import reverse
from django.utils import timezone

from anchorsite.web.forms import ReasonForm
from designs.forms import AnchorTypeForm
from designs.models import AnchorType
from reports.documents.certificate import anchor_facts
from testing.methods import evaluate
from testing.models import LoadTest, Protocol
from testing.protocol.actions import approve, save_draft
from testing.protocol.counts import counts
from testing.protocol.design import design_of, fingerprint
from testing.records.checking import AnchorFile
from tests.sheets import case
from tests.site import PASSING, Api, browser
from tests.testing.doubts.acts import accepted, change, write

pytestmark = pytest.mark.any_database


def unfolded(page):
    return [c["heading"] for c in page.context["form"].cards() if c["folded"] and c["open"]]


def statuses(site, record):
    return {check.id: check.status for check in AnchorFile(site.anchor).checks(record)}


def test_a_section_opens_and_is_shown_only_with_something_in_it(site):
    client = browser(site.engineer)
    address = reverse("write-record", args=[site.anchor.pk, "installation"])
    assert unfolded(client.get(address)) == []
    valve = {"valves-TOTAL_FORMS": 1, "valves-INITIAL_FORMS": 0, "valves-0-pressure_mpa": "2,5"}
    sent = {"id": uuid4(), "bond_splices": 0, **valve}
    assert unfolded(client.post(address, sent)) == ["Splices", "IRS, valve by valve"]
    shown = client.post(address, sent | {"valves-0-depth_m": 13}, follow=True).text
    assert site.anchor.records.get().data["valves"] == [{"depth_m": 13, "pressure_mpa": 2.5}]
    assert "Depth of the valve" in shown and "Drilling fluid" not in shown
    assert unfolded(client.get(address)) == ["Splices", "IRS, valve by valve"]


def test_an_anchor_types_rare_fields_are_closed_until_one_is_used():
    assert '<details class="seldom">' in str(AnchorTypeForm())
    form = AnchorTypeForm({"prestress": "passive"})
    outside, inside = str(form).split('<details class="seldom" open>')
    assert 'name="prestress"' in inside and 'name="prestress"' not in outside
    assert form.errors["nominal_load_kn"] == ["An active or passive anchor is judged on this."]


def test_a_form_with_no_fold_shows_its_fields():
    assert 'name="reason"' in str(ReasonForm()) and "<details" not in str(ReasonForm())


def test_a_first_stage_of_stressing_must_wait_for_the_grout(site):
    days = [(timezone.localdate() - timedelta(days=ago)).isoformat() for ago in (10, 4, 3)]
    built = write(site, "installation", stages=[{"stage": "primary", "on": days[0]}])
    for first, status in [(days[2], "pass"), (days[1], "fail")]:
        stages = [{"on": first, "reached_kn": 200}]
        write(site, "tensioning", stressed_on=days[2], load_stages=stages)
        assert statuses(site, built)["curing"] == status


def test_a_loss_over_the_protocols_puts_an_anchor_in_doubt_and_a_bent_waling_does_not(site):
    draft = save_draft(site.engineer, site.project, {"service_loss_percent": 8})
    approve(site.supervisor, draft, fingerprint(draft, design_of(draft)), "Yes.", acknowledged=True)
    assert "8 %" in browser(site.viewer).get(draft.get_absolute_url()).text
    accepted(site)
    write(site, "tensioning", distortion_span_m=3, distortion_mm=5)
    assert (site.anchor.nonconformities.get().check_id, site.status()) == ("distortion", "accepted")
    write(site, "tensioning", loss_start_kn=480, loss_end_kn=440, loss_minutes=50)
    assert site.status() == "awaiting_review"


def test_a_passive_anchor_may_gain_load_up_to_the_alarm_on_its_nominal_load(site):
    change(site, site.type, prestress="passive", nominal_load_kn=500, lock_off_load_kn=100)
    site.anchor.refresh_from_db()
    for kn, status in [(79, "fail"), (80, "pass"), (600, "pass"), (601, "fail")]:
        assert statuses(site, write(site, "residual_load", load_kn=kn))["residual_load"] == status


@pytest.mark.each_database
@pytest.mark.parametrize(
    ("life", "protection", "planned", "due"),
    [
        ("permanent", "corrugated_duct", 4, 5),
        ("permanent", "pregrouted_duct", None, 5),
        ("permanent", "corrugated_duct", 6, 6),
        ("permanent", "two_ducts", 4, 4),
        ("temporary", "corrugated_duct", None, 0),
    ],
)
def test_one_duct_needs_as_many_insulation_tests_as_trials(site, life, protection, planned, due):
    inputs = {"guide-anchor": {"bond_protection": protection}}
    AnchorType.objects.update(service_life=life, design_inputs=inputs)
    plan = Protocol(investigation_tests_planned=2, insulation_tests_planned=planned)
    assert {each.id: each.due for each in counts(site.project.pk, plan)}["insulation"] == due


@pytest.mark.parametrize(
    ("kind", "base", "wall", "warned"),
    [
        ("suitability", "ram", {}, True),
        ("investigation", "ram", {}, True),
        ("suitability", "ram", {"reference_mm": 0}, False),
        ("suitability", "fixed_base", {}, False),
        ("suitability", None, {}, False),
        ("acceptance", "ram", {}, False),
    ],
)
def test_only_an_acceptance_test_may_be_read_on_the_ram(kind, base, wall, warned):
    sheet = case(PASSING) | {"kind": kind, "measured_from": base}
    result = evaluate(sheet | {"readings": [each | wall for each in sheet["readings"]]}).to_json()
    assert ("no_fixed_reference" in [each["id"] for each in result["warnings"]]) == warned


def test_the_base_is_given_when_a_test_starts(site):
    api = Api(site.engineer)
    body = {"anchor_id": site.anchor.pk, "method": "NLT-258", "kind": "suitability"}
    assert api.post("load-tests/", body | {"measured_from": "tripod"}).status_code == 400
    api.post("load-tests/", body | {"measured_from": "ram"})
    test = LoadTest.objects.get()
    site.record(test, case(PASSING)["readings"])
    assert "serves only for an acceptance" in browser(site.viewer).get(test.get_absolute_url()).text
    assert ("Displacement measured from", "The jack's ram") in anchor_facts(test.inputs)
