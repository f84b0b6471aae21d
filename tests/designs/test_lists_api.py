import csv
import io
import re
from zipfile import ZipFile

import pytest
from django.urls import reverse

from designs.actions import anchors, projects
from testing.models import LoadTest
from tests.site import FAILING, PASSING, Api, Site, browser

NEW = {"project": "WALL", "work_front": "North", "ground_zone": "Gravel", "anchor_type": PASSING}


def every_row(api, path):
    """A row to a page."""
    page, rows = {"next": f"/api/v1/{path}&page_size=1"}, []
    while page["next"]:
        page = api.client.get(page["next"]).json()
        rows += page["results"]
    return rows


def test_a_client_finds_its_projects_and_adds_and_lists_anchors(site):
    Site("SLOPE")
    api = Api(site.engineer)
    slope, wall = every_row(api, "projects/?")
    assert (slope["code"], wall["role"], wall["work_fronts"]) == ("SLOPE", "engineer", ["North"])
    assert Api(site.outsider).get("projects/").json()["results"] == []
    for name in ("A-10", "A-02", "A-2", "gone"):
        added = api.post("anchors/", NEW | {"name": name, "level_m": 4.5})
        assert added.status_code == 201
    anchors.remove_anchor(site.supervisor, site.project.anchors.get(pk=added.json()["anchor_id"]))
    rows = every_row(api, "anchors/?project=WALL")
    assert [row["name"] for row in rows] == ["A-1", "A-02", "A-2", "A-10"]
    assert (NEW | {"level_m": 4.5, "status": "planned"}).items() <= rows[1].items()
    assert every_row(api, "projects/?")[1]["status_counts"] == {"planned": 4}
    assert api.get("anchors/?project=WALL&colour=red").json()["ignored"] == ["colour"]


def test_an_anchor_that_cannot_be_added_has_its_field_named(site):
    api = Api(site.engineer)
    for key, value in [
        *(("name", name) for name in ("A-1", "A\u20111", "\u200b", "x" * 51, 7)),
        *((key, "Nowhere") for key in anchors.PARTS),
        ("level_m", 1e9),
        ("colour", "red"),
    ]:
        answer = api.post("anchors/", NEW | {"name": "B-1", key: value})
        assert (answer.status_code, list(answer.json()["fields"])) == (400, [key]), value
    assert site.project.anchors.count() == 1


def test_tests_are_listed_by_state_and_anchor_and_never_with_an_old_verdict(site):
    rejected = site.decide(site.submitted(FAILING), "reject")
    again, other = site.tested(), site.start(site.add_anchor("A-2"))
    LoadTest.objects.exclude(pk=rejected.pk).update(started_at=other.started_at)
    api = Api(site.viewer)

    def listed(query=""):
        return {row["id"]: row for row in every_row(api, f"load-tests/?project=WALL&{query}")}

    first, *later = listed().values()
    assert [row["id"] for row in later] == sorted([str(again.pk), str(other.pk)])
    decided = {"verdict": "fail", "decision": "reject", "decided_by": "supervisor", "anchor": "A-1"}
    assert decided.items() <= first.items()
    assert listed("anchor=A-1&state=open")[str(again.pk)]["verdict"] == "pass"
    assert list(listed(f"anchor={other.anchor_id}")) == [str(other.pk)]
    assert list(listed("state=decided")) == [str(rejected.pk)]
    LoadTest.objects.filter(pk=again.pk).update(revision=99)
    assert listed()[str(again.pk)]["verdict"] is None


@pytest.mark.any_database
def test_a_token_gets_the_exports_that_the_pages_give(site):
    site.tested()
    projects.change_project(site.supervisor, site.project, {"units": "kip"})
    api, client = Api(site.supervisor, read_only=True), browser(site.supervisor)
    for name, page in (("register", "export-register"), ("readings", "export-all-readings")):
        for chosen in ("csv", "excel-csv"):
            got = api.get(f"projects/WALL/exports/{name}/?format={chosen}").getvalue()
            assert got == client.get(reverse(page, args=["WALL"]), {"format": chosen}).getvalue()
    assert any("kip" in label for label in next(csv.reader(io.StringIO(got.decode()))))
    for name, part in (("register", "xl/workbook.xml"), ("archive", "manifest.json")):
        assert ZipFile(io.BytesIO(api.get(f"projects/WALL/exports/{name}/").getvalue())).read(part)
    assert list(api.get("projects/WALL/exports/register/?format=pdf").json()["fields"]) == [
        "format"
    ]


def test_the_requests_of_the_power_query_text_bring_every_anchor(site):
    site.add_anchor("A-2")
    text = browser(site.viewer).get("/projects/WALL/exports/").content.decode()
    assert 'Web.Contents("http://testserver/"' in text
    path = re.search(r'RelativePath = "api/v1/(.*?)"', text)[1]
    query = dict(re.findall(r'(\w+) = "(.*?)"', re.search(r"Query = \[(.*?)\]", text)[1]))
    api, rows, after = Api(site.viewer, read_only=True), [], ""
    assert api.get(path, data=query).json()["ignored"] == []
    while after is not None:
        page = api.get(path, data=query | {"page_size": 1, "after": after}).json()
        rows += page["results"]
        after = page["next"] and rows[-1]["changed_at"]
    assert [row["anchor"] for row in rows] == ["A-1", "A-2"]
    assert (
        {*re.findall(r'\{"(\w+)",\s+(?:type|each)', text)}
        == {"doubts", "tested_on", "decided_at"}
        < {*rows[0]}
    )
