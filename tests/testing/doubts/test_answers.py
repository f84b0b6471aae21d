"""A supervisor's answers, and where an anchor in doubt shows."""

import io

import pytest
from django.core.exceptions import PermissionDenied, ValidationError
from django.core.management import CommandError
from django.db import connection
from django.test.utils import CaptureQueriesContext

from anchorsite.plain.errors import ConflictError
from designs.models import Anchor
from reports.documents.anchor_pages import Filed, anchor_document
from reports.exports.tables import register
from reports.overview.progress import progress_of
from reports.overview.waiting import piles
from reports.quantities.measure import Period, Quantities
from testing.doubts.actions import answer_doubt, raise_doubt
from testing.equipment.actions import withdraw_calibration
from testing.load_tests.actions import submit_test
from testing.models import Doubt, Nonconformity, Record, Seal
from testing.records.actions import close_nonconformity, unsaved
from testing.tasks import sweep
from tests.site import Api, browser
from tests.testing.doubts.acts import (
    accepted,
    answer,
    change,
    pull_out,
    qr_page,
    row,
    said,
    verify,
    write,
)

pytestmark = pytest.mark.any_database


@pytest.fixture
def three(site):
    """Accepted on one jack, whose calibration is then withdrawn."""
    jack = site.instrument("jack", "J-1")
    site.anchors = [site.anchor, site.add_anchor("A-2"), site.add_anchor("A-3")]
    site.tests = [accepted(site, anchor, jack) for anchor in site.anchors]
    withdraw_calibration(site.engineer, jack.calibration, "<b>Leaks</b>")
    return site


def statuses(site):
    return [site.status(anchor) for anchor in site.anchors]


@pytest.mark.each_database
def test_a_doubt_on_many_anchors_is_one_line_and_one_answer(three):
    client = browser(three.supervisor)
    queue = client.get("/review/")
    assert (queue.text.count("&lt;b&gt;Leaks"), queue.context["review_count"]) == (1, 1)
    path = three.anchor.doubts.get().get_absolute_url()
    sent = client.get(path).context["form"].initial | {"answer": "settle", "reason": "Checked."}
    answer(three, "withdraw", three.anchors[2])
    assert "now touches other anchors" in client.post(path, sent).text
    assert statuses(three) == ["awaiting_review", "awaiting_review", "in_test"]
    client.post(path, sent | client.get(path).context["form"].initial)
    assert statuses(three) == ["accepted", "accepted", "in_test"]
    assert "Checked." in browser(three.viewer).get(three.anchor.get_absolute_url()).text
    assert "intact" in verify()


def test_withdrawing_reopens_each_test_and_supersedes_its_certificate(three):
    seal = Seal.objects.first()
    answer(three, "withdraw", everywhere=True)
    assert (statuses(three), said(three)) == (["in_test"] * 3, [])
    assert "superseded" in verify(seal.digest)
    assert not Doubt.objects.waiting().exists()


def test_nobody_settles_a_doubt_on_their_own_test(three):
    three.tests[1].submitters.add(three.supervisor)
    assert answer(three, everywhere=True) == (2, 1)
    with pytest.raises(PermissionDenied):
        answer(three, anchor=three.anchors[1])
    assert statuses(three) == ["accepted", "awaiting_review", "accepted"]


def test_an_answer_needs_a_reason_and_is_given_once(site):
    accepted(site)
    (doubt,) = raise_doubt(site.supervisor, site.anchor, "A crack.")
    with pytest.raises(ValidationError):
        answer_doubt(site.supervisor, doubt, "settle", " ")
    answer(site)
    with pytest.raises(ConflictError):
        answer_doubt(site.supervisor, doubt, "withdraw", "Late.")
    assert site.status() == "accepted"


def test_an_upheld_doubt_returns_if_the_anchor_is_accepted_again(site):
    test = accepted(site)
    pull_out(site)
    answer(site, "withdraw")
    submit_test(site.engineer, test)
    site.decide(test)
    assert said(site) == ["The anchor pulled out in test #2."]


def test_a_doubt_by_hand_reaches_the_accepted_and_outlasts_a_retest(site):
    api, planned, other = Api(site.supervisor), site.add_anchor("A-2"), site.add_anchor("A-3")
    accepted(site), accepted(site, other)
    body = {"reason": "The wall moves.", "reach": "work_front"}
    assert api.post(f"anchors/{planned.pk}/doubts/", body).status_code == 409
    made = api.post(f"anchors/{site.anchor.pk}/doubts/", body).json()
    accepted(site)
    assert row(site)["doubts"] == [{"id": made["id"], "message": "The wall moves."}]
    first = api.get("doubts/?project=WALL&page_size=1").json()
    listed = first["results"] + api.client.get(first["next"]).json()["results"]
    assert sorted(each["anchor"] for each in listed) == ["A-1", "A-3"]
    body = {"answer": "settle", "reason": "Surveyed.", "everywhere": True}
    assert api.post(f"doubts/{made['id']}/answer/", body).json() == {"anchors": 2, "left": 0}
    assert (site.status(), site.status(planned)) == ("accepted", "planned")


def test_closing_a_nonconformity_settles_its_doubt_unless_the_test_is_ones_own(site):
    accepted(site).submitters.add(site.second_supervisor)
    for person, status in [
        (site.supervisor, "accepted"),
        (site.second_supervisor, "awaiting_review"),
    ]:
        write(site, "residual_load", load_kn=0)
        close_nonconformity(person, Nonconformity.objects.open().get(), "A dead cell.")
        change(site, site.type, description=status)
        assert site.status() == status
    assert Seal.objects.filter(kind="doubt").count() == 1


def test_it_counts_as_accepted_nowhere_but_stays_in_the_period_that_paid_for_it(site):
    def measured():
        found = Quantities(site.project, Period())
        return [(line.key, line.quantity) for line in found.lines], len(found.withdrawn)

    test = accepted(site)
    lines, _none = measured()
    raise_doubt(site.supervisor, site.anchor, "A crack.")
    assert progress_of(site.project).stages[-1].reached == 0
    assert list(piles(site.project)["doubts"].things) == [site.anchor]
    (exported,) = register(site.project, plain=True).rows
    assert {"awaiting_review", "A crack."} <= set(exported)
    printed = str(anchor_document(*Filed.read([site.anchor.pk])))
    assert all(words in printed for words in ("Awaiting review", "Under review", "A crack."))
    assert "under review" in browser(site.viewer).get(test.get_absolute_url()).text
    assert measured() == (lines, 1)
    answer(site)
    assert measured() == (lines, 0)


@pytest.mark.each_database
def test_neither_the_list_nor_the_deriving_asks_more_of_the_database_for_more_doubts(three):
    def count(act):
        with CaptureQueriesContext(connection) as queries:
            act()
        return len(queries)

    api = Api(three.viewer)
    in_doubt = count(lambda: api.get("acceptance/"))
    # Each time a status changes too, which has a few queries of its own.
    accepted(three, three.add_anchor("A-4"))
    for_four = count(lambda: change(three, three.type, lock_off_load_kn=500))
    change(three, three.type, lock_off_load_kn=480)
    accepted(three, three.add_anchor("A-5"))
    assert count(lambda: change(three, three.type, lock_off_load_kn=510)) <= for_four
    Anchor.objects.update(acceptance={})
    assert count(lambda: api.get("acceptance/")) == in_doubt


@pytest.mark.parametrize(
    ("edit", "fault"),
    [
        (lambda: Doubt.objects.filter(stage="settled").update(reason="Other."), "answer to it"),
        (lambda: Doubt.objects.filter(stage="settled").delete(), "missing or unreadable"),
        (lambda: Doubt.objects.update(stage="settled"), "has no seal"),
        (lambda: Doubt.objects.filter(stage="open").delete(), "its status or acceptance"),
    ],
)
def test_verify_names_a_doubt_that_was_edited(site, edit, fault):
    accepted(site)
    for reason in ("A crack.", "Rust."):
        raise_doubt(site.supervisor, site.anchor, reason)
    answer(site)
    assert "holds this seal" in verify(Seal.objects.last().digest)
    edit()
    with pytest.raises(CommandError):
        verify(out=(out := io.StringIO()))
    assert fault in out.getvalue()


@pytest.mark.each_database
def test_an_upgrade_lists_what_it_would_doubt_and_changes_no_row(site):
    test = accepted(site)
    # As release 0.1.0 left them: stored, with no consequence.
    record = unsaved(site.anchor, "residual_load", {"load_kn": 0, "measured_on": "2999-01-01"})
    record.series, record.standing, record.author = record.pk, "current", site.engineer
    Record.objects.bulk_create([record])
    type(site.type).objects.update(bond_length_m=11)
    before = row(site)
    sweep(), sweep()
    change(site, site.type, description="Makes every rule run again.")
    assert (row(site), "Current" in qr_page(test)) == (before, True)
    assert [doubt.stage for doubt in Doubt.objects.all()] == ["listed"] * 2
    assert "Accepted before the upgrade" in browser(site.supervisor).get("/review/").text
    answer(site)
    assert row(site) == before
    answer(site, "take_up")
    assert (site.status(), len(said(site))) == ("awaiting_review", 1)
    assert "intact" in verify()
