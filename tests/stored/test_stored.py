"""What each release stored, opened by this one."""

import io
import json
import re
import sqlite3
from contextlib import closing
from importlib.metadata import version
from urllib.parse import urlencode
from urllib.request import HTTPCookieProcessor, ProxyHandler, build_opener
from zipfile import ZipFile

import pytest
from cryptography.hazmat.primitives.hashes import SHA256
from cryptography.hazmat.primitives.serialization.pkcs12 import load_key_and_certificates
from django.core.management import call_command

from reports.exports.archive.actions import import_project
from testing.methods import evaluate
from testing.protocol import method_files
from tests.anchorsite.accounts.phone import code
from tests.processes.client import Rest
from tests.processes.once import Restored
from tests.servers import Installation, Web, wait_for
from tests.site import Api, user
from tests.stored import FOLDER, RELEASES
from tests.stored.make import make

every_release = pytest.mark.parametrize("folder", RELEASES, ids=lambda folder: folder.name)


def read(folder, name):
    return json.loads((folder / f"{name}.json").read_text())


def is_after_0_1_0(folder):
    """That release had no series, second factor, notices or method files."""
    return folder.name != "0.1.0"


def signed_in(web, known, path):
    with closing(web.connect()) as connection:
        connection.request("GET", path, headers={"Cookie": f"sessionid={known['session']}"})
        response = connection.getresponse()
        assert response.status == 200, f"{path}\n{web.output}"
        return response.read()


def judged(tablet, path):
    return wait_for(lambda: (e := tablet.get(path)["evaluation"]) and e["current"] and e, path)


def test_this_release_has_its_folder_and_it_is_small():
    folder = FOLDER / version("anchorsite")
    assert folder in RELEASES, "Run `python -m tests.stored.make`."
    assert sum(path.stat().st_size for path in folder.iterdir()) < 10**6


@every_release
def test_it_is_never_remade(folder):
    with pytest.raises(SystemExit, match="never remade"):
        make(folder)


@every_release
def test_it_names_no_real_host(folder):
    texts = [path.read_text(encoding="utf-8") for path in folder.glob("*.json")]
    for path in folder.glob("*.zip"):
        with ZipFile(path) as archive:
            names = [name for name in archive.namelist() if name.endswith((".json", ".jsonl"))]
            texts += [archive.read(name).decode() for name in names]
    hosts = set(re.findall(r"(?:://|\w@)([\w.-]+)", "\n".join(texts)))
    assert {host.rpartition(".")[2] for host in hosts} - {"testserver"} == {"test"}, hosts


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
        assert judged(tablet, path)["verdict"] == "pass"
        cursor = max(row["changed_at"] for row in known["acceptance"]).replace("+", "%2B")
        changed = tablet.get(f"acceptance/?project=WALL&changed_since={cursor}")["results"]
        assert [(row["anchor"], row["status"]) for row in changed] == [("A-2", "awaiting_review")]

        if is_after_0_1_0(folder):
            series = known["series"]
            assert tablet.get(f"anchors/{series['anchor_id']}/loads/")["results"] == series["loads"]
            assert_the_wall_queue_arrives(tablet, read(folder, "queue-wall"))
            assert_the_second_factor_holds(web, known)
            assert_nothing_was_sent(installation)
            assert_it_signs_as_before(installation, known)


def assert_the_wall_queue_arrives(tablet, queue):
    entries, results = queue["entries"], tablet.post("field/sync/", queue)["results"]
    starts = {each["test_id"]: each["body"] for each in entries if each["type"] == "start"}
    unlisted = {test_id for test_id, body in starts.items() if "unlisted" in body}
    expected = ["held" if each["test_id"] in unlisted else "stored" for each in entries]
    assert [result["outcome"] for result in results] == expected, results
    for test_id in starts.keys() - unlisted:
        path = f"load-tests/{test_id}/"
        assert judged(tablet, path)["verdict"] == "pass"
        lengths = {key: m for key, m in starts[test_id].items() if key.endswith("length_m")}
        assert lengths.items() <= tablet.get(f"{path}sheet/")["anchor"].items()


def assert_the_second_factor_holds(web, known):
    factor = known["second_factor"]
    password = {"username": factor["username"], "password": known["password"]}
    for typed in (code(factor["secret"]), factor["recovery_code"]):
        client = build_opener(ProxyHandler({}), cookies := HTTPCookieProcessor())
        reached = ["/sign-in/"]
        client.open(web.url + reached[0]).close()
        for form in (password, {"code": typed}):
            (csrf,) = (each.value for each in cookies.cookiejar if each.name == "csrftoken")
            sent = urlencode(form | {"csrfmiddlewaretoken": csrf}).encode()
            with client.open(web.url + reached[-1], sent) as answer:
                reached.append(answer.url.removeprefix(web.url))
        assert reached[1] == "/sign-in/code/"
        with client.open(f"{web.url}/api/v1/me/") as answer:
            assert json.load(answer)["username"] == factor["username"]


def assert_nothing_was_sent(installation):
    with closing(sqlite3.connect(installation.data_dir / "anchorsite.sqlite3")) as database:
        # Old ones are forgotten, but the work just done has left some waiting.
        tries = "SELECT attempts FROM notices_delivery UNION SELECT attempts FROM notices_letter"
        assert database.execute(tries).fetchall() == [(0,)]


def assert_it_signs_as_before(installation, known):
    content = (installation.data_dir / "signing-key.p12").read_bytes()
    _key, certificate, _chain = load_key_and_certificates(content, None)
    assert certificate.fingerprint(SHA256()).hex() == known["signer"]


@every_release
def test_its_project_archive_imports_with_its_seals(folder, transactional_db):
    with (folder / "project.zip").open("rb") as file:
        done = import_project(user("administrator", is_superuser=True), file, "viewer")
    done.project.refresh_from_db()
    assert done.project.anchor_count == len(read(folder, "known")["acceptance"])
    assert done.project.anchors.get(search_key="a2").name == "A-2"
    call_command("verify", stdout=(said := io.StringIO()))
    assert read(folder, "known")["seal"] in said.getvalue()
    if is_after_0_1_0(folder):
        series, client = read(folder, "known")["series"], Api(user("administrator"))
        loads = client.get(f"anchors/{series['anchor_id']}/loads/").json()["results"]
        assert loads == series["loads"]
        assert done.project.anchors.get(pk=series["anchor_id"]).doubts.waiting().count() == 1


@every_release
def test_its_sheets_are_judged_as_they_were(folder, tmp_path):
    done = Installation(tmp_path).run("evaluate", *folder.glob("sheet*.json"), "--json")
    assert {json.loads(line)["verdict"] for line in done.stdout.splitlines()} == {"pass"}
    assert len(done.stdout.splitlines()) == len([*folder.glob("sheet*.json")]), done.stderr
    if is_after_0_1_0(folder):
        with (folder / "method.json").open("rb") as file:
            kind, method = method_files.read(file)
        sheet = read(folder, "sheet-criteria")
        assert method["criteria"]
        again = sheet | {"kind": kind, "specification": method}
        assert evaluate(again).to_json() == evaluate(sheet).to_json()
