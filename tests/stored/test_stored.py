"""What each release stored, opened by this one."""

import io
import json
from contextlib import closing
from importlib.metadata import version

import pytest
from django.core.management import call_command

from reports.exports.archive.actions import import_project
from tests.processes.client import Rest
from tests.processes.once import Restored
from tests.servers import Installation, Web, wait_for
from tests.site import user
from tests.stored import FOLDER, RELEASES

every_release = pytest.mark.parametrize("folder", RELEASES, ids=lambda folder: folder.name)


def read(folder, name):
    return json.loads((folder / f"{name}.json").read_text())


def signed_in(web, known, path):
    with closing(web.connect()) as connection:
        connection.request("GET", path, headers={"Cookie": f"sessionid={known['session']}"})
        response = connection.getresponse()
        assert response.status == 200, f"{path}\n{web.output}"
        return response.read()


def test_this_release_has_its_folder_and_it_is_small():
    folder = FOLDER / version("anchorsite")
    assert folder in RELEASES, "Run `python -m tests.stored.make`."
    assert sum(path.stat().st_size for path in folder.iterdir()) < 10**6


@every_release
def test_its_backup_restores_and_the_site_carries_on(folder, tmp_path, tmp_path_factory):
    installation = Installation(Restored(tmp_path_factory, folder).copy(tmp_path))
    known = read(folder, "known")
    verified = installation.run("verify")
    assert (verified.returncode, known["seal"] in verified.stdout) == (0, True), verified

    with Web(installation) as web:
        for path in known["pages"]:
            signed_in(web, known, path)
        certificate = signed_in(web, known, f"/api/v1/load-tests/{known['test_id']}/certificate/")
        assert certificate.startswith(b"%PDF-")

        tablet = Rest(web, known["token"])
        rows = tablet.get("acceptance/?project=WALL")["results"]
        for was, now in zip(known["acceptance"], rows, strict=True):
            assert was.items() <= now.items()
            assert (now["work_front"], bool(now["tested_on"])) == ("North", bool(was["kind"]))
        assert sum(tablet.get("projects/")["results"][0]["status_counts"].values()) == len(rows)
        assert b">A-2</a>" in signed_in(web, known, "/projects/WALL/?q=a2")

        queue = read(folder, "queue")
        results = tablet.post("field/sync/", queue)["results"]
        assert {result["outcome"] for result in results} == {"stored"}, results
        path = f"load-tests/{queue['entries'][-1]['test_id']}/"
        judged = wait_for(
            lambda: (e := tablet.get(path)["evaluation"]) and e["current"] and e, path
        )
        assert judged["verdict"] == "pass"
        cursor = max(row["changed_at"] for row in known["acceptance"]).replace("+", "%2B")
        changed = tablet.get(f"acceptance/?project=WALL&changed_since={cursor}")["results"]
        assert [(row["anchor"], row["status"]) for row in changed] == [("A-2", "awaiting_review")]


@every_release
def test_its_project_archive_imports_with_its_seals(folder, transactional_db):
    with (folder / "project.zip").open("rb") as file:
        done = import_project(user("administrator", is_superuser=True), file, "viewer")
    done.project.refresh_from_db()
    assert done.project.anchor_count == len(read(folder, "known")["acceptance"])
    assert done.project.anchors.get(search_key="a2").name == "A-2"
    call_command("verify", stdout=(said := io.StringIO()))
    assert read(folder, "known")["seal"] in said.getvalue()


@every_release
def test_its_sheets_are_judged_as_they_were(folder, tmp_path):
    judged = Installation(tmp_path).run("evaluate", *folder.glob("sheet*.json"), "--json")
    assert {json.loads(line)["verdict"] for line in judged.stdout.splitlines()} == {"pass"}
