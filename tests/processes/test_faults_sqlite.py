"""A site laptop: SQLite, no broker, and a disk that fills."""

import base64
import os
import resource
import shutil
import sqlite3
import subprocess
from contextlib import closing, contextmanager, suppress
from pathlib import Path
from uuid import uuid4
from zipfile import ZipFile

import pytest

from tests.processes.test_faults import FaultWeb, Logger, faulty, under_load
from tests.servers import wait_for

MB = 2**20


@pytest.fixture
def served(demo, tmp_path_factory):
    """Serves a copy of the demo."""

    @contextmanager
    def serving(folder, **variables):
        variables["ANCHORSITE_DATA_DIR"] = str(demo.copy(folder))
        with FaultWeb(faulty(tmp_path_factory.mktemp("settings"), **variables)) as web:
            yield demo.rest(web)

    return serving


def sql(folder, statement):
    with closing(sqlite3.connect(folder / "anchorsite.sqlite3", 30)) as database, database:
        return database.execute(statement).fetchall()


def sync(logger, kind, body):
    """One entry, as a tablet sends it."""
    body = dict(body)
    entry = {"id": body.pop("id"), "author": "engineer", "test_id": logger.id, "type": kind}
    return logger.post("field/sync/", {"format": 1, "entries": [entry | {"body": body}]})


def test_a_crash_loses_no_reading_and_a_running_server_finds_a_lost_job(served, tmp_path):
    with served(tmp_path) as rest:
        with under_load(rest) as loggers:
            rest.web.kill()
            rest.web.start()
        # What a process leaves that dies between its commit and its job.
        lost = loggers[0]
        key = lost.id.replace("-", "")
        changed = f"UPDATE testing_loadtest SET revision = revision + 1 WHERE id = '{key}'"
        assert sql(tmp_path, f"{changed} RETURNING 1")
        wait_for(lost.is_judged, "the sweep")


def test_an_entry_that_outwaits_a_long_write_is_not_refused_and_is_stored_later(served, tmp_path):
    with served(tmp_path, IMPATIENT="true") as rest:
        logger = Logger(rest)
        reading = logger.reading()
        with closing(sqlite3.connect(tmp_path / "anchorsite.sqlite3", 30)) as importing:
            importing.execute("BEGIN IMMEDIATE")
            answer = sync(logger, "reading", reading)
            assert (answer.status, answer.body["code"]) == (503, "unavailable")
            assert logger.stored() == set()
        assert sync(logger, "reading", reading).body["results"][0]["outcome"] == "stored"
        assert logger.stored() == {reading["id"]}


@pytest.fixture(params=["tmpfs", "file size limit"])
def leave_room(request, tmp_path):
    """A function that leaves a server only so many bytes to write in `tmp_path`; None for all."""

    def fill(_web, room):
        filler = tmp_path / "filler"
        filler.unlink(missing_ok=True)
        if room is not None:
            with suppress(OSError):
                filler.write_bytes(bytes(shutil.disk_usage(tmp_path).free - room))

    def limit(web, room):
        most = resource.RLIM_INFINITY if room is None else room
        for process in Path("/proc").glob("[0-9]*"):
            with suppress(ProcessLookupError):
                if os.getpgid(pid := int(process.name)) == web.process.pid:
                    resource.prlimit(pid, resource.RLIMIT_FSIZE, (most, resource.RLIM_INFINITY))

    if not hasattr(resource, "prlimit"):
        pytest.skip("Only on Linux.")
    if request.param != "tmpfs":
        yield limit
        return
    mount = ["mount", "-t", "tmpfs", "-o", "size=32m", "tmpfs", tmp_path]
    if subprocess.run(mount, capture_output=True).returncode:
        pytest.skip("This user may not mount a tmpfs. The file size limit stands in for it.")
    try:
        yield fill
    finally:
        subprocess.run(["umount", "--lazy", tmp_path], check=True)


def test_a_full_disk_is_named_leaves_no_half_record_and_refuses_no_entry(
    served, tmp_path, leave_room
):
    def records():
        tables = ["testing_note", "testing_attachment", "anchorsite_auditevent"]
        files = sorted(path for path in tmp_path.glob("files/*/*"))
        return [sql(tmp_path, f"SELECT count(*) FROM {table}") for table in tables], files

    def assert_full(answer):
        assert (answer.status, answer.body["code"]) == (507, "disk_full"), answer
        assert answer.body["error"].startswith("The server's disk is full.")

    photo = base64.b64encode(b"\xff\xd8\xff" + bytes(2 * MB)).decode()
    note = {"id": str(uuid4()), "kind": "photo", "photo": photo}
    with served(tmp_path) as rest:
        logger = Logger(rest)
        before = records()
        leave_room(rest.web, MB)
        assert_full(sync(logger, "note", note))
        assert records() == before

        leave_room(rest.web, 0)
        # The database's log may still have room of its own for a few.
        assert 507 in (logger.send() for _ in range(100))
        assert_full(logger.failures[0])
        reading, before = logger.reading(), records()
        assert_full(sync(logger, "reading", reading))
        assert (logger.stored(), records()) == (logger.acknowledged, before)

        leave_room(rest.web, None)
        for answer in (sync(logger, "note", note), sync(logger, "reading", reading)):
            assert answer.body["results"][0]["outcome"] == "stored"
        assert sql(tmp_path, "PRAGMA integrity_check") == [("ok",)]
        wait_for(logger.is_judged, "the evaluation")


def test_a_server_backs_itself_up_unasked_while_another_holds_the_write_lock(served, tmp_path):
    stick, data = tmp_path / "stick" / "Copias de obra", tmp_path / "data"
    stick.parent.mkdir()
    with served(data, ANCHORSITE_BACKUP_DIR=str(stick), ANCHORSITE_BACKUPS_KEPT="") as rest:
        assert f"Daily backups: {stick}." in rest.web.output
        with closing(sqlite3.connect(data / "anchorsite.sqlite3", 30)) as importing:
            importing.execute("BEGIN IMMEDIATE")
            (made,) = wait_for(lambda: list(stick.glob("*.zip")), "the backup")
    with ZipFile(made) as parts:
        assert b'"DEMO"' in parts.read("rows/designs_project.jsonl")
