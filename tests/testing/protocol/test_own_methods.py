"""FHWA and a project's own method, from the protocol to the decision."""

from uuid import uuid4

import pytest
from django.urls import reverse

from anchorsite.plain.errors import ConflictError
from testing.load_tests import actions as load_tests
from testing.load_tests import inputs
from testing.load_tests.record_warnings import record_warnings
from testing.methods.project.copies import copy_of
from testing.methods.project.one_limit import spelled_out
from testing.models import Protocol
from testing.protocol.actions import approve, save_draft
from testing.protocol.design import design_of, fingerprint
from testing.records.bounds import judge_bounds
from testing.records.checking import AnchorFile
from tests.anchorsite.pages import Page, visit
from tests.sheets import case
from tests.site import PASSING, Api, browser, sent
from tests.testing.protocol.test_protocol import approved

pytestmark = pytest.mark.any_database

NAME = "<b>Contract 7</b> {clause} 4"
FORM = reverse("own-method", args=["WALL"])


def methods(**changes):
    return {"acceptance": copy_of("NLT-258", "acceptance") | {"name": NAME} | changes}


def warned(test):
    test.refresh_from_db()
    return {warning.id for warning in record_warnings(test)}


def fill(client, query, **typed):
    values = Page(client.get(FORM + query)).values | typed
    return client.post(FORM + query, {k: v for k, v in values.items() if k and v is not None})


def test_a_copy_is_changed_previewed_and_removed_in_the_browser(site):
    client, query = browser(site.engineer), "?kind=acceptance&copy=NLT-258"
    assert "NLT-258, in steps" in visit(client, "own-method", "WALL").text
    page = Page(fill(client, query, name=NAME, **{"criteria-0-start_min": "7"}))
    assert page.errors == {"criteria-0-start_min": "Minute 7 must be a reading time."}
    assert page.values["name"] == NAME
    assert (
        "The highest load is the proof load"
        in Page(fill(client, query, name=NAME, **{"steps-3-load_percent": "95"})).text
    )
    assert not Protocol.objects.exists()

    assert fill(client, query, name=NAME, copied_from="FHWA-GEC4").status_code == 302
    assert Protocol.objects.get().own_methods == {
        "acceptance": spelled_out(methods()["acceptance"])
    }
    response = fill(client, "?kind=acceptance", **{"criteria-0-limit_mm": "0,9"})
    page = Page(client.get(response.url))
    assert NAME in page.text
    assert "the creep index from minute 3 to 15 is under 0.9 mm a log cycle" in page.text
    assert "32.5 %; 55 %; 77.5 %; 100 % for 15 min" in page.text
    assert "is under 1.2 mm a log cycle" in visit(client, "project-history", "WALL").text

    chart, _trials = client.get(reverse("protocol-charts", args=["WALL", 1])).json()["charts"]
    path = chart["figure"]["data"][0]
    assert [x for x, y in zip(path["x"], path["y"], strict=True) if y == 100] == [4, 19]

    fill(client, "?kind=acceptance", remove="")
    assert Protocol.objects.get().own_methods == {}
    assert client.get(FORM + "?kind=investigation&copy=FHWA-GEC4").status_code == 404


def test_an_approval_is_of_the_method_that_was_read(site):
    draft = save_draft(site.engineer, site.project, {"own_methods": methods()})
    seen = fingerprint(draft, design_of(draft))
    save_draft(site.engineer, site.project, {"own_methods": methods(creep_limit_mm=9)})
    with pytest.raises(ConflictError):
        approve(site.supervisor, draft, seen)


@pytest.mark.each_database
def test_over_rest_a_method_is_copied_approved_and_frozen_into_the_sheet(site):
    engineer, supervisor, at = Api(site.engineer), Api(site.supervisor), "projects/WALL/protocols/"
    copy = next(
        each["specification"]
        for each in engineer.get(f"{at}copies/").json()["results"]
        if (each["kind"], each["specification"]["copied_from"]) == ("acceptance", "NLT-258")
    )
    refused = engineer.post(f"{at}draft/", {"own_methods": {"acceptance": copy}})
    assert refused.status_code == 400
    assert "own_methods.acceptance.name" in refused.text
    copy |= {"name": NAME, "creep_limit_mm": 0.1}
    draft = engineer.post(f"{at}draft/", {"own_methods": {"acceptance": copy}}).json()

    start = {"anchor_id": str(site.anchor.pk), "method": "PROJECT", "kind": "acceptance"}
    assert "defines no method" in engineer.post("load-tests/", start).text
    supervisor.post(f"{at}1/approve/", {"fingerprint": draft["fingerprint"]})
    assert engineer.post("load-tests/", start | {"kind": "suitability"}).status_code == 400
    assert engineer.post("load-tests/", start | {"specification": copy}).status_code == 400
    test = f"load-tests/{engineer.post('load-tests/', start).json()['id']}/"
    engineer.post(f"{test}readings/", sent(case(PASSING)["readings"]))
    sheet = engineer.get(f"{test}sheet/").json()
    assert sheet["specification"] == copy
    assert engineer.get(test).json()["evaluation"]["verdict"] == "fail"
    assert engineer.post("evaluate/", sheet).json()["verdict"] == "fail"


def test_a_later_protocol_is_pointed_out_and_taken_over_only_on_record(site):
    approved(site, own_methods=methods())
    test = site.start(method="PROJECT")
    site.record(test, case(PASSING)["readings"])
    approved(site, binder="CEM I")
    assert "inputs_changed" not in warned(test)

    approved(site, own_methods=methods(creep_limit_mm=0.1))
    assert "inputs_changed" in warned(test)
    assert test.evaluation.verdict == "pass"
    assert inputs.drift(test)[1] == {"specification": f"{NAME} (v3)"}
    load_tests.change_inputs(site.engineer, test, {}, "New limits.")
    assert {"inputs_changed", "inputs_amended"} & warned(test) == {"inputs_amended"}
    assert (test.evaluation.verdict, test.protocol.version) == ("fail", 3)


@pytest.mark.parametrize(("named", "used"), [(1, 1), (3, 2), (None, 2)])
def test_a_tablet_works_to_the_version_that_it_had_if_that_was_approved(site, named, used):
    approved(site, own_methods=methods())
    approved(site, own_methods=methods(creep_limit_mm=1))
    save_draft(site.engineer, site.project, {"own_methods": methods(creep_limit_mm=9)})
    start = load_tests.Start("PROJECT", "acceptance", id=uuid4(), protocol_version=named)
    test, _new = load_tests.start_test(site.engineer, site.anchor, start)
    assert test.protocol.version == used
    assert ("inputs_changed" in warned(test)) == (used == 1)


def test_using_another_method_than_the_projects_own_is_a_warning(site):
    approved(site, own_methods=methods())
    assert inputs.usual_method(site.project.pk) == "PROJECT"
    assert "own_method_not_used" in warned(site.start())
    assert "own_method_not_used" not in warned(site.start(kind="suitability"))
    assert "own_method_not_used" not in warned(site.start(method="PROJECT"))


def test_fhwa_takes_the_nominal_load_the_protocols_factor_and_extended_creep(site):
    api = Api(site.engineer)
    start = {"anchor_id": str(site.anchor.pk), "method": "FHWA-GEC4", "kind": "suitability"}
    assert "needs the design load" in api.post("load-tests/", start).text
    site.project.anchortypes.update(nominal_load_kn=500)
    approved(site, test_load_factor=1.4)
    plan = api.post("load-tests/", start | {"extended_creep": True}).json()["plan"]
    assert (plan["proof_load_kn"], plan["creep_at_proof"]["hold_min"]) == (700, 300)

    test = site.anchor.load_tests.get()
    load_tests.change_inputs(site.engineer, test, {"resolution_mm": 0.02}, "Another gauge.")
    assert test.inputs["extended_creep"] is True


@pytest.mark.parametrize(
    ("method", "protocol_percent", "percent"),
    [("FHWA-GEC4", 10, 5), ("FHWA-GEC4", 3, 3), ("NLT-258", 10, 10)],
)
def test_fhwa_holds_the_lift_off_to_5_per_cent(site, method, protocol_percent, percent):
    site.project.anchortypes.update(nominal_load_kn=500)
    protocol = approved(site, lift_off_tolerance_percent=protocol_percent)
    site.start(method=method)
    site.anchor.refresh_from_db()
    bounds = AnchorFile(site.anchor).bounds("tensioning", site.type.works(), protocol)
    lift_off = [bound for bound in bounds if bound.id == "lift_off"]
    lock_off_kn = site.type.lock_off_load_kn
    for sign in (1, -1):
        statuses = [
            judge_bounds(lift_off, {"lift_off_load_kn": lock_off_kn * (1 + sign * p / 100)})[
                0
            ].status
            for p in (percent, percent + 0.01)
        ]
        assert statuses == ["pass", "fail"]
