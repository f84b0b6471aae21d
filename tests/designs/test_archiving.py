from uuid import uuid4

import pytest
from django.urls import reverse

from anchorsite.models import AuditEvent
from designs.actions import projects
from tests.anchorsite.pages import refused, save, visit
from tests.routes.load_tests import ANY_READING, START
from tests.site import Api, browser, sent


def is_archived(site):
    site.project.refresh_from_db()
    return bool(site.project.archived_at)


@pytest.mark.any_database
def test_an_archived_project_is_read_and_not_changed_until_it_is_brought_back(site):
    supervisor, api, test = browser(site.supervisor), Api(site.engineer), site.submitted()
    assert "still await a decision" in refused(supervisor, "archive-project", "WALL").text
    site.decide(test)
    listed = save(supervisor, "archive-project", "WALL").text
    assert ("Archived on" in listed, "A-1" in listed, "Add anchors" in listed) == (
        True,
        True,
        False,
    )
    assert "Archived projects (1)" in visit(supervisor, "home").text
    assert "Download ZIP" in visit(supervisor, "exports", "WALL").text
    assert supervisor.get(reverse("add-anchors", args=["WALL"])).status_code == 403
    answer = api.post("load-tests/", {"anchor_id": site.anchor.pk, **START})
    assert (answer.status_code, "archived" in answer.json()["error"]) == (403, True)
    assert api.get(f"load-tests/{test.pk}/certificate/").status_code == 200
    assert api.get("field/").json()["work_fronts"] == []

    supervisor.post(reverse("bring-back", args=["WALL"]))
    assert api.post("load-tests/", {"anchor_id": site.anchor.pk, **START}).status_code == 201
    history = visit(supervisor, "project-history", "WALL").text
    assert history.index("Project brought back") < history.index("Project archived")


def test_field_work_is_stored_and_brings_the_project_back(site):
    api, test_id = Api(site.engineer), uuid4()
    start = {"method": "NLT-258", "kind": "acceptance"}
    unlisted = {"anchor_id": uuid4(), "unlisted": {"name": "A-9", "project": "WALL"}}
    insulation = {"form": "insulation", "data": {"measured_on": "2025-02-01"}}
    for kind, body, outcome in [
        ("start", start | {"anchor_id": site.anchor.pk, "kind": "odd"}, "refused"),
        ("start", start | {"anchor_id": site.anchor.pk}, "stored"),
        ("reading", ANY_READING, "stored"),
        ("note", {"kind": "incident", "text": "Rain."}, "stored"),
        ("record", insulation | {"anchor_id": site.anchor.pk}, "stored"),
        ("record", insulation | unlisted, "held"),
    ]:
        if not is_archived(site):
            projects.archive_project(site.supervisor, site.project)
        entry = {"id": uuid4(), "author": "engineer", "type": kind, "test_id": test_id}
        queue = {"format": 1, "entries": [entry | {"body": body}]}
        (result,) = api.post("field/sync/", queue).json()["results"]
        assert (result["outcome"], is_archived(site)) == (outcome, outcome == "refused"), result

    projects.archive_project(site.supervisor, site.project)
    logged = api.post(f"load-tests/{test_id}/readings/", sent([ANY_READING | {"minutes": 1}]))
    assert (logged.json()["results"][0]["outcome"], is_archived(site)) == ("stored", False)
    assert AuditEvent.objects.filter(action="project.woken", actor=site.engineer).count() == 6
