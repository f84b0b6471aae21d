from datetime import UTC, datetime, timedelta

import pytest
from django.utils import timezone

from designs.actions import anchors, projects
from designs.models import WorkFront
from testing.acceptance.api import AcceptanceSerializer
from testing.load_tests.actions import Start, start_test
from tests.sheets import case
from tests.site import FAILING, PASSING, Api, Site


def names(answer):
    return [row["anchor"] for row in answer.json()["results"]]


def test_a_row_gives_the_decision_and_the_key_figures(site):
    test = site.decide(site.submitted())
    (row,) = Api(site.viewer).get("acceptance/?project=WALL").json()["results"]
    assert row.keys() == AcceptanceSerializer().fields.keys()
    assert (row["anchor_id"], row["load_test_id"]) == (str(site.anchor.pk), str(test.pk))
    assert (row["status"], row["verdict"], row["decided_by"]) == ("accepted", "pass", "supervisor")
    assert row["creep_index_mm"] == pytest.approx(0.4006, abs=0.001)
    parts = [row[key] for key in anchors.PARTS]
    assert (parts, row["tested_on"]) == (["North", "Gravel", PASSING], str(test.tested_on))


def test_a_row_says_when_creep_was_not_judged(site):
    name = "guide-short-bond-pass"
    site.decide(site.submitted(name, site.add_anchor("G-1", anchor_type=site.type_of(name))))
    (row,) = Api(site.viewer).get("acceptance/?anchor=G-1").json()["results"]
    assert (row["status"], row["creep_judged"]) == ("accepted", False)


def test_filters_and_other_projects(site):
    Site("SLOPE").add_anchor("S-1")
    site.tested(anchor=site.add_anchor("A-2"))
    api = Api(site.viewer)
    assert names(api.get("acceptance/?project=WALL")) == ["A-1", "A-2"]
    assert names(api.get("acceptance/?status=in_test")) == ["A-2"]
    assert names(api.get(f"acceptance/?anchor={site.anchor.pk}")) == ["A-1"]
    assert len(names(api.get("acceptance/"))) == 4
    assert names(Api(site.outsider).get("acceptance/")) == []
    assert Api(site.outsider).get("acceptance/?project=WALL").status_code == 404


@pytest.mark.parametrize(
    "query", ["status=good", "verdict=bad", "changed_since=lately", "page_size=0"]
)
def test_a_bad_filter_is_named(site, query):
    answer = Api(site.viewer).get(f"acceptance/?{query}")
    assert (answer.status_code, list(answer.json()["fields"])) == (400, [query.partition("=")[0]])


def test_pages_skip_nothing_when_a_row_changes_between_them(site):
    usual = {"work_front": site.front, "ground_zone": site.zone, "anchor_type": site.type}
    anchors.add_anchors(site.engineer, site.project, [f"B-{n}" for n in range(149)], usual)
    api = Api(site.viewer)
    first = api.get("acceptance/")
    site.start()
    second = api.client.get(first.json()["next"])
    assert (len(names(first)), second.json()["next"]) == (100, None)
    assert len({*names(first), *names(second)}) == 150
    assert names(second)[-1] == "A-1"


def test_following_changed_since_misses_nothing_though_the_clock_goes_back(site, monkeypatch):
    spare, api = site.add_anchor("A-2"), Api(site.viewer)
    seen = api.get("acceptance/").json()["results"][-1]["changed_at"]
    assert names(api.get(f"acceptance/?changed_since={seen}")) == []
    earlier = timezone.now() - timedelta(hours=1)
    monkeypatch.setattr(timezone, "now", lambda: earlier)
    site.start()
    anchors.remove_anchor(site.supervisor, spare)
    rows = api.get(f"acceptance/?changed_since={seen.replace('Z', '+00:00')}").json()["results"]
    assert [(row["anchor"], row["removed"]) for row in rows] == [("A-1", False), ("A-2", True)]
    assert names(api.get("acceptance/")) == ["A-1"]


def test_an_etag_holds_until_something_changes(site):
    api = Api(site.viewer)
    known = {"If-None-Match": api.get("acceptance/")["ETag"]}
    assert api.get("acceptance/", headers=known).status_code == 304
    assert api.get("acceptance/?status=planned", headers=known).status_code == 200
    site.start()
    assert api.get("acceptance/", headers=known).status_code == 200


def test_verdict_and_front_narrow_the_rows_and_an_unknown_filter_is_named(site):
    site.tested()
    site.tested(FAILING, site.add_anchor("A-2", work_front=site.part(WorkFront, name="Peñón")))
    site.add_anchor("A-3")
    api = Api(site.viewer)
    for query, found in {
        "verdict=fail": ["A-2"],
        "verdict=none": ["A-3"],
        "verdict=&work_front=North": ["A-1", "A-3"],
        "work_front=Pen\u0303o\u0301n&verdict=fail": ["A-2"],
        "work_front=South": [],
    }.items():
        answer = api.get(f"acceptance/?{query}")
        assert (names(answer), answer.json()["ignored"]) == (found, []), query
    known = {"If-None-Match": api.get("acceptance/")["ETag"]}
    answer = api.get("acceptance/?veredict=fail&format=csv", headers=known)
    assert (len(names(answer)), answer.json()["ignored"]) == (3, ["format", "veredict"])


def test_a_follower_is_told_of_a_new_name_or_date_in_a_row(site):
    evening = datetime(2025, 3, 4, 2, 7, 1, tzinfo=UTC)
    projects.change_project(site.supervisor, site.project, {"time_zone": "Europe/Madrid"})
    start = Start("NLT-258", "acceptance", {}, started_at=evening, loaded_at=evening)
    start_test(site.engineer, site.anchor, start)
    site.add_anchor("A-2")
    site.add_anchor("B-1", work_front=site.part(WorkFront, name="South"))
    api = Api(site.viewer)

    def told(change, subject, values):
        before = api.get("acceptance/")
        change(site.supervisor, subject, values)
        assert api.get("acceptance/", headers={"If-None-Match": before["ETag"]}).status_code == 200
        seen = before.json()["results"][-1]["changed_at"]
        rows = api.get(f"acceptance/?changed_since={seen}").json()["results"]
        assert len({row["changed_at"] for row in rows}) == len(rows)
        return {row["anchor"]: row for row in rows}

    rows = told(projects.save_part, site.front, {"name": "West"})
    assert {name: row["work_front"] for name, row in rows.items()} == {"A-1": "West", "A-2": "West"}
    assert rows["A-1"]["tested_on"] == "2025-03-04"
    assert told(projects.save_part, site.zone, {"name": "Clay"})["B-1"]["ground_zone"] == "Clay"
    design = case(PASSING)["anchor"] | {"name": "T-2"}
    del design["cohesive_ground"]
    assert told(projects.save_part, site.type, design)["B-1"]["anchor_type"] == "T-2"
    rows = told(projects.change_project, site.project, {"time_zone": "America/Bogota"})
    assert {name: row["tested_on"] for name, row in rows.items()} == {"A-1": "2025-03-03"}
