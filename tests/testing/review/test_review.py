from datetime import timedelta
from uuid import uuid4

import pytest
from django.utils import timezone

from testing.load_tests import actions as load_tests
from tests.sheets import case
from tests.site import FAILING, PASSING, Api, browser, sent

pytestmark = pytest.mark.any_database

WARNED = "258-acceptance-no-unloading"
LATE = {"step": 9, "minutes": 0, "load_kn": 480, "displacement_mm": 58}


def review(person, test, decision="accept", **more):
    body = {"evaluation_id": test.evaluation_id, "decision": decision, **more}
    return Api(person).post(f"load-tests/{test.pk}/review/", body)


def test_an_anchors_status_follows_its_test(site):
    test = site.tested()
    assert site.status() == "in_test"
    for _twice in range(2):
        assert Api(site.engineer).post(f"load-tests/{test.pk}/submit/").status_code == 200
    assert site.status() == "awaiting_review"
    assert review(site.supervisor, test).json()["state"] == "decided"
    assert site.status() == "accepted"


@pytest.mark.parametrize(
    ("name", "decision", "comment", "outcome"),
    [
        (PASSING, "accept", None, "accepted"),
        (WARNED, "accept", " ", "comment"),
        (WARNED, "accept", "Well within bounds.", "accepted"),
        (FAILING, "accept", "Please.", "decision"),
        ("258-acceptance-short-hold", "accept", "Please.", "decision"),
        (FAILING, "accept_with_reservation", "", "comment"),
        (FAILING, "accept_with_reservation", "Lightly loaded.", "accepted_with_reservation"),
        (PASSING, "reject", "", "comment"),
        (PASSING, "reject", "Damaged head.", "rejected"),
        (PASSING, "return", "", "comment"),
        (PASSING, "return", "Check step 3.", "in_test"),
        (PASSING, "approve", "Yes.", "decision"),
    ],
)
def test_what_each_decision_needs(site, name, decision, comment, outcome):
    answer = review(site.supervisor, site.submitted(name), decision, comment=comment)
    if outcome in ("comment", "decision"):
        assert (answer.status_code, list(answer.json()["fields"])) == (400, [outcome])
        assert site.status() == "awaiting_review"
    else:
        assert (answer.status_code, site.status()) == (200, outcome)


def test_a_reservation_may_lower_the_lock_off_and_never_hides_the_verdict(site):
    test, said = site.submitted(FAILING), {"comment": "Lower load."}
    for decision, load_kn in [("reject", 400), ("accept_with_reservation", 480)]:
        answer = review(site.supervisor, test, decision, reduced_lock_off_load_kn=load_kn, **said)
        assert list(answer.json()["fields"]) == ["reduced_lock_off_load_kn"]
    review(site.supervisor, test, "accept_with_reservation", reduced_lock_off_load_kn=400, **said)
    (row,) = Api(site.viewer).get("acceptance/").json()["results"]
    assert (row["verdict"], row["lock_off_load_kn"]) == ("fail", 400)


@pytest.mark.parametrize("part", ["recorded", "submitted", "submitted before a return"])
def test_nobody_decides_on_their_own_test(site, part):
    test, own = site.tested(), site.second_supervisor
    if part == "recorded":
        site.record(test, [LATE], author=own)
    else:
        load_tests.submit_test(own, test)
    if part == "submitted before a return":
        site.decide(test, "return")
    load_tests.submit_test(site.engineer, test)
    assert review(own, test).status_code == 403
    assert review(site.supervisor, test).status_code == 200


@pytest.mark.each_database
def test_a_decision_is_on_the_current_evaluation_of_a_submitted_test_and_is_made_once(site):
    test = site.tested()
    assert review(site.supervisor, test).status_code == 409
    earlier = test.evaluation_id
    site.record(test, [LATE])
    load_tests.submit_test(site.engineer, test)
    for other in (earlier, uuid4(), "1"):
        assert review(site.supervisor, test, evaluation_id=other).status_code == 409
    assert review(site.supervisor, test).status_code == 200
    assert review(site.second_supervisor, test, "reject", comment="No.").status_code == 409
    assert Api(site.engineer).post(f"load-tests/{test.pk}/submit/").status_code == 409


def test_no_decision_while_readings_await_the_job(site, monkeypatch):
    test = site.tested()
    monkeypatch.setattr(load_tests, "queue_after_commit", lambda *_arguments: None)
    site.record(test, [LATE])
    load_tests.submit_test(site.engineer, test)
    assert review(site.supervisor, test).status_code == 409


@pytest.mark.each_database
def test_reopening_withdraws_the_decision_and_keeps_it(site):
    test, api = site.decide(site.submitted()), Api(site.supervisor)
    path = f"load-tests/{test.pk}/reopen/"
    assert api.post(path, {"reason": ""}).status_code == 400
    assert api.post(path, {"reason": "Wrong jack."}).json()["decision"] is None
    site.record(test, [LATE])
    assert site.status() == "in_test"
    assert len(test.decisions.get().evaluation.sheet["readings"]) < len(test.sheet()["readings"])
    assert "Wrong jack." in browser(site.viewer).get(site.anchor.get_absolute_url()).text
    assert api.post(path, {"reason": "Again."}).status_code == 409


@pytest.mark.each_database
def test_a_retest_keeps_the_earlier_test_and_warns_of_it(site):
    first = site.decide(site.submitted(FAILING), "reject")
    retest = site.submitted()
    assert site.status() == "awaiting_review"
    assert list(review(site.supervisor, retest).json()["fields"]) == ["comment"]
    review(site.supervisor, retest, comment="Regrouted.")
    first.refresh_from_db()
    assert (site.status(), first.decision.decision) == ("accepted", "reject")


def test_accepting_an_older_test_does_not_accept_an_anchor_that_failed_since(site):
    older = site.submitted()
    site.decide(site.submitted(FAILING), "reject")
    site.decide(older)
    assert site.status() == "rejected"


@pytest.mark.each_database
def test_a_test_started_first_but_loaded_last_can_reject_the_anchor(site):
    forgotten = site.start()
    site.decide(site.submitted())
    assert site.status() == "accepted"
    site.record(forgotten, case(FAILING)["readings"])
    assert site.status() == "in_test"
    load_tests.submit_test(site.engineer, forgotten)
    site.decide(forgotten, "reject")
    assert site.status() == "rejected"


@pytest.mark.each_database
def test_an_older_test_that_arrives_late_cannot_accept_an_anchor_rejected_since(site):
    site.decide(site.submitted(FAILING), "reject")
    late, taken_at = site.start(), timezone.now() - timedelta(days=3)
    readings = [{**each, "taken_at": taken_at} for each in case(PASSING)["readings"]]
    Api(site.engineer).post(f"load-tests/{late.pk}/readings/", sent(readings))
    load_tests.submit_test(site.engineer, late)
    site.decide(late)
    assert site.status() == "rejected"


def test_the_page_decides_only_on_the_warnings_that_it_showed(site):
    test, page = site.submitted(), browser(site.supervisor)
    shown = page.get(test.get_absolute_url()).context["form"].initial
    site.record(test, [LATE])
    said = {"decision": "accept", "comment": "All in order."}
    refused = page.post(test.get_absolute_url(), {**shown, **said})
    assert site.status() == "awaiting_review"
    assert "The warnings have changed" in refused.text
    assert "All in order." in refused.text
    again = refused.context["form"].data.dict() | {"acknowledged": "readings_set_aside"}
    page.post(test.get_absolute_url(), again)
    assert site.status() == "accepted"


@pytest.mark.each_database
def test_the_queue_lists_what_waits_on_a_supervisor(site):
    waiting = site.submitted()
    decided = site.decide(site.submitted(anchor=site.add_anchor("A-2")))
    site.tested(anchor=site.add_anchor("A-3"))
    site.record(decided, [LATE])
    shown = browser(site.supervisor).get("/review/").context
    listed = [[entry.test for entry in shown[name]] for name in ("waiting", "with_set_aside")]
    assert listed == [[waiting], [decided]]
    assert not list(browser(site.engineer).get("/review/").context["waiting"])
