"""The queue, and the sheet from which its clean passes are accepted together."""

from types import SimpleNamespace
from uuid import uuid4

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from anchorsite.prepared import RowsOf, read_together
from designs.actions.projects import save_part
from designs.models import Anchor, GroundZone, WorkFront
from reports import tasks as report_tasks
from testing.equipment.actions import withdraw_calibration
from testing.ground.actions import record_report
from testing.load_tests.actions import submit_test, take_back
from testing.methods import evaluate
from testing.models import Decision, Seal
from testing.protocol import actions as protocol
from testing.protocol.design import design_of, fingerprint
from testing.records.actions import open_nonconformity
from testing.review import queue, together
from testing.seals.verify import chain_faults
from tests import snapshots
from tests.sheets import case
from tests.site import FAILING, PASSING, Site, browser
from tests.testing.review.waiting import clean_pass, sheet

pytestmark = pytest.mark.any_database
LATE = {"step": 9, "minutes": 0, "load_kn": 60, "displacement_mm": 3}
NOT_CLEAN = "It is not a clean pass"


def _waiting():
    site = Site()
    jack = site.instrument("jack", "J-1", resolution_kn=1)
    coarse = site.instrument("jack", "J-2", resolution_kn=20)
    south = site.part(WorkFront, name="<South>")
    apart = site.add_anchor(
        "A-10", work_front=south, ground_zone=site.part(GroundZone, name="Clay")
    )
    tests = {
        "clean": clean_pass(site, None, 1, apart, used=[{"id": jack.pk}]),
        "failed": site.submitted(FAILING),
        "flagged": clean_pass(site, "A-2", 2),
        "breached": clean_pass(site, "A-3", 3),
        "coarse": clean_pass(site, "A-4", 4, used=[{"id": coarse.pk}]),
        "own": clean_pass(site, "A-5", 5),
        "from_loading": site.submitted("258-acceptance-no-unloading", site.add_anchor("A-6")),
    }
    open_nonconformity(site.supervisor, tests["breached"].anchor, "The cap <leaks>.", harmful=False)
    take_back(site.engineer, tests["own"], "To look.")
    submit_test(site.supervisor, tests["own"])
    return SimpleNamespace(site=site, jack=jack, **tests)


@pytest.fixture
def wall(transactional_db, monkeypatch):
    monkeypatch.setattr(report_tasks, "issued", lambda *_seal: None)
    return snapshots.made_once("waiting", _waiting)


def listed(wall, query=""):
    shown = browser(wall.site.supervisor).get(f"/review/{query}").context["waiting"]
    return " ".join(entry.test.anchor.name for entry in shown)


def accept(wall, *shown):
    client = browser(wall.site.supervisor)
    return client.post("/review/clean/accept/", {"shown": shown}, follow=True).text


def accepted():
    return set(Decision.objects.values_list("load_test", flat=True))


@pytest.mark.each_database
def test_the_queue_shows_what_each_tests_own_page_does(wall):
    client = browser(wall.site.supervisor)
    page = client.get("/review/")
    for entry in page.context["waiting"]:
        own = client.get(entry.test.get_absolute_url()).context
        asked = getattr(own["form"].fields.get("acknowledged"), "choices", [])
        assert entry.warnings == [message for _key, message in asked]
        assert entry.flags == [flag["message"] for flag in own["flags"]]
    for words in ("The cap &lt;leaks&gt;", "J-2 reads to 20", "comes from loading", "No jack is"):
        assert words in page.text
    assert page.text.count("✕ Creep at the proof load") == 1
    assert "&lt;South&gt;" in page.text


def test_more_tests_take_no_more_queries(wall):
    def query_count(*tests):
        with CaptureQueriesContext(connection) as asked:
            list(queue.entries(wall.site.supervisor, [test.pk for test in tests]))
        return len(asked)

    assert query_count(wall.clean) == query_count(wall.clean, wall.flagged, wall.coarse, wall.own)


@pytest.mark.each_database
def test_rows_that_are_read_together_are_kept_no_longer(wall):
    names = RowsOf("anchor", "pk", lambda: Anchor.objects.exclude(name="%s").values_list("name"))
    one, other = wall.flagged.anchor_id, wall.breached.anchor_id
    with read_together(anchor=[one, other]):
        assert (names(one), names(other), names(uuid4())) == ([("A-2",)], [("A-3",)], [])
    Anchor.objects.filter(pk=one).update(name="B")
    assert names(one) == names(str(one)) == [("B",)]


@pytest.mark.each_database
def test_the_queue_is_narrowed_and_sorted(wall):
    assert {
        query: listed(wall, f"?{query}")
        for query in (
            *("sort=no&page=x", "sort=newest", "sort=anchor", "sort=verdict&warnings=none"),
            *("verdict=fail", "warnings=some", "work_front=<South>", "q=a-4", "project=FAR"),
            "kind=suitability",
        )
    } == {
        "sort=no&page=x": "A-10 A-1 A-2 A-3 A-4 A-6 A-5",
        "sort=newest": "A-5 A-6 A-4 A-3 A-2 A-1 A-10",
        "sort=anchor": "A-1 A-2 A-3 A-4 A-5 A-6 A-10",
        "sort=verdict&warnings=none": "A-1 A-10 A-2 A-5",
        "verdict=fail": "A-1",
        "warnings=some": "A-3 A-4 A-6",
        "work_front=<South>": "A-10",
        "q=a-4": "A-4",
        "project=FAR": "",
        "kind=suitability": "",
    }


def test_skipping_and_deciding_go_on_in_the_chosen_order(wall):
    client = browser(wall.site.supervisor)

    def after(test, query):
        return client.get(f"{test.get_absolute_url()}skip/{query}").url.removesuffix(query)

    assert after(wall.coarse, "?sort=anchor") == wall.from_loading.get_absolute_url()
    assert after(wall.from_loading, "?warnings=some") == wall.breached.get_absolute_url()
    assert after(wall.failed, "?verdict=fail") == "/review/"
    address = f"{wall.flagged.get_absolute_url()}?sort=newest"
    said = client.get(address).context["form"].initial | {"decision": "accept"}
    assert client.post(address, said, follow=True).context["next_test"] == wall.failed


def test_a_protocol_waits_until_it_is_answered(wall):
    site, link = wall.site, "/projects/WALL/protocol/1/"
    draft = protocol.save_draft(site.engineer, site.project, {"binder": "CEM I"})
    page = browser(site.supervisor).get("/review/")
    assert (link in page.text, page.context["review_count"]) == (True, 8)
    protocol.send_back(site.supervisor, draft, fingerprint(draft, design_of(draft)), "More.")
    page = browser(site.supervisor).get("/review/")
    assert (link in page.text, page.context["review_count"]) == (False, 7)


@pytest.mark.each_database
def test_each_clean_pass_gets_its_own_decision_and_seal(wall):
    page = browser(wall.site.supervisor).get("/review/clean/")
    assert dict(page.context["flags"])["The anchor has no installation record."] == 2
    assert page.context["left_out_count"] == 4
    shown = sheet(wall.site.supervisor)
    assert list(shown) == [wall.clean.pk, wall.flagged.pk]
    assert wall.own.pk in sheet(wall.site.second_supervisor)
    for _pressed in range(2):
        assert "with its own seal: 2." in accept(wall, *shown.values())
    assert [seal.decision.load_test_id for seal in Seal.objects.order_by("position")] == [*shown]
    assert list(chain_faults(wall.site.project)) == []
    known = wall.flagged.decisions.get().record_warnings["en"]
    assert "no_jack" in [each["id"] for each in known]
    assert wall.site.status(wall.clean.anchor) == "accepted"


def _corrected(wall):
    take_back(wall.site.engineer, wall.clean, "One more.")
    wall.site.record(wall.clean, [LATE])
    submit_test(wall.site.engineer, wall.clean)


MEANWHILE = {
    "a nonconformity": lambda w: open_nonconformity(
        w.site.supervisor, w.clean.anchor, "B", harmful=False
    ),
    "a late reading": lambda w: w.site.record(w.clean, [LATE]),
    "a calibration": lambda w: withdraw_calibration(w.site.supervisor, w.jack.calibration, "No."),
    "a zone": lambda w: save_part(
        w.site.engineer, w.clean.ground_zone, {"name": "Clay", "cohesive_ground": True}
    ),
    "a report": lambda w: record_report(w.site.supervisor, w.clean.ground_zone, {"reference": "R"}),
    "another test": lambda w: w.site.start(w.clean.anchor),
    "another evaluation": _corrected,
    "taken back": lambda w: take_back(w.site.engineer, w.clean, "Wait."),
}


@pytest.mark.parametrize("change", MEANWHILE)
def test_what_changed_after_it_was_shown_is_not_accepted(wall, change):
    shown = sheet(wall.site.supervisor)
    MEANWHILE[change](wall)
    assert "A-10 #1 was not accepted" in accept(wall, *shown.values())
    assert accepted() == {wall.flagged.pk}


def test_a_test_that_was_never_on_the_sheet_cannot_be_posted_with_it(wall):
    site = wall.site
    trial = site.add_anchor("T-1", anchor_type=site.type_of("258-investigation-knee"))
    complete = site.submitted("258-investigation-knee", trial)
    others = [wall.failed, wall.breached, wall.coarse, wall.from_loading, complete, wall.own]
    shown = [
        together.Shown(entry.test.pk, entry.test.evaluation_id, entry.warnings_seen)
        for entry in queue.entries(site.supervisor, [test.pk for test in others])
    ]
    answer = accept(wall, *map(str, shown))
    assert (answer.count(NOT_CLEAN), "You recorded or submitted" in answer) == (5, True)
    assert "No test was ticked" in accept(wall)
    assert "not a sheet that was shown" in accept(wall, "a b c")
    assert accepted() == set()


def _returned(wall):
    wall.site.decide(wall.clean, "return", "These look copied.")
    submit_test(wall.site.engineer, wall.clean)


def _pulled_out_in_a_trial(wall):
    trial = wall.site.start(wall.clean.anchor, kind="investigation")
    wall.site.record(trial, [LATE | {"step": 1}, LATE | {"load_kn": 700, "pulled_out": True}])


def _ended(wall):
    wall.clean.notes.create(uid=uuid4(), note_kind="ended", author=wall.site.engineer)


@pytest.mark.parametrize(
    ("past", "said"),
    [
        (_returned, "It was returned or reopened before."),
        (_pulled_out_in_a_trial, "The anchor has another test."),
        (_ended, "Ended without locking off."),
    ],
)
def test_a_pass_with_a_past_is_decided_on_its_own_page_though_it_has_no_warning(wall, past, said):
    shown = sheet(wall.site.supervisor)
    past(wall)
    page = browser(wall.site.supervisor).get("/review/clean/")
    [entry] = [each for each in page.context["waiting"] if each.test == wall.clean]
    assert (entry.warnings, said in page.text) == ([], True)
    assert f"A-10 #1 was not accepted. {said}" in accept(wall, shown[wall.clean.pk])


def test_a_full_sheet_says_that_more_follow(wall, monkeypatch):
    monkeypatch.setattr(together, "MOST_ON_A_SHEET", 1)
    page = browser(wall.site.supervisor).get("/review/clean/")
    assert (len(page.context["cards"]), page.context["more_count"]) == (1, 5)


@pytest.mark.parametrize(
    ("name", "percents"),
    [
        (PASSING, [18, 66]),
        ("257-acceptance-pass", [18, 46, 79]),
        ("257-suitability-friction", [27, 50]),
        ("guide-short-bond-pass", [1]),
    ],
)
def test_a_margin_is_what_is_left_before_the_nearest_limit(name, percents):
    assert [m.percent for m in together.margins(evaluate(case(name)).to_json(), {})] == percents


def test_a_hold_that_all_its_readings_decided_has_its_margin_from_their_range():
    result = evaluate(case("258-acceptance-topped-up")).to_json()
    high_mm = result["trusted"]["creep_at_proof"]["high"]
    _title, figures, percent = together.margins(result, {})[1]
    assert (f"to {high_mm:.2f} mm" in figures, percent) == (True, int(100 * (1 - high_mm / 1.2)))
