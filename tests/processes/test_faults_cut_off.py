"""Connections that end before their body does, stall, or send it in chunks."""

import json
import socket
import sqlite3
from contextlib import closing
from urllib.parse import urlencode
from uuid import uuid4

import pytest
from django.conf import settings
from django.core.files.uploadedfile import SimpleUploadedFile
from django.test.client import BOUNDARY, MULTIPART_CONTENT, encode_multipart

from tests.processes.client import Rest
from tests.processes.links import answer_on, assert_unhindered_by_stalls, head_of, in_chunks
from tests.processes.test_faults import Logger
from tests.servers import HOST, PATIENCE_S, Installation, Web

FORM, JSON = "application/x-www-form-urlencoded", "application/json"
CSRF = "a" * 32
COOKIES = f"csrftoken={CSRF}"
SIGN_IN = """
from anchorsite.accounts.tokens import issue_token
from anchorsite.models import User
from django.test import Client
User.objects.filter(username="engineer").update(is_superuser=True)
(client := Client()).force_login(engineer := User.objects.get(username="engineer"))
print(client.cookies["sessionid"].value, issue_token(engineer, "tests"))
"""
TABLES = ("anchorsite_apitoken", "testing_storedreading", "testing_import", "testing_attachment")


class Laptop:
    def __init__(self, installation, web, supervisor, session, token):
        self.folder, self.web, self.rest = installation.data_dir, web, Rest(web, token)
        self.browser = {"Cookie": f"{COOKIES}; sessionid={session}", "X-CSRFToken": CSRF}
        self.supervisor = supervisor.headers
        self.program = {"Authorization": f"Bearer {token}"}

    def post(self, path, content_type, body, who, lost=0, *, chunked=False):
        """The last `lost` bytes are never sent. In chunks, it is cut just after one."""
        sent, head = body[: len(body) - lost], who | {"Content-Type": content_type}
        if chunked:
            sent = in_chunks(sent) + (b"" if lost else b"0\r\n\r\n")
        head |= {"Transfer-Encoding": "chunked"} if chunked else {"Content-Length": len(body)}
        with socket.create_connection((HOST, self.web.port), PATIENCE_S) as link:
            link.sendall(head_of("POST", path, head) + sent)
            if lost:
                link.shutdown(socket.SHUT_WR)
            return answer_on(link)

    def stored(self):
        asked = [f"SELECT count(*) FROM {table}" for table in TABLES]
        asked.append("SELECT id, state, cancelled FROM testing_loadtest ORDER BY id")
        with closing(sqlite3.connect(self.folder / "anchorsite.sqlite3", 30)) as database:
            return [database.execute(query).fetchall() for query in asked]


@pytest.fixture(scope="module")
def laptop(tmp_path_factory, demo):
    installation = Installation(demo.copy(tmp_path_factory.mktemp("laptop")))
    signed_in = installation.run("shell", "--no-imports", "--command", SIGN_IN)
    assert signed_in.returncode == 0, signed_in.stderr
    with Web(installation) as web:
        yield Laptop(installation, web, demo.rest(web, "supervisor"), *signed_in.stdout.split())
        assert "Traceback" not in web.output


def upload(name, content):
    return encode_multipart(BOUNDARY, {"file": SimpleUploadedFile(name, content)})


def queue(test):
    reading = test.reading()
    entry = {"id": reading.pop("id"), "author": "engineer", "test_id": test.id, "type": "reading"}
    return json.dumps({"format": 1, "entries": [entry | {"body": reading}]}).encode()


def typed_row(test):
    row = {"id": uuid4(), "step": 1, "minutes": 0, "load_kn": 60, "displacement_mm": 14.25}
    body = urlencode({f"x1-{key}": value for key, value in row.items()}).encode()
    return f"/tests/{test.id}/readings/row/", FORM, body, "browser", len("4.25")


def read_only_token(_test):
    return (
        "/account/",
        FORM,
        b"name=Report&expires_on=&read_only=on",
        "browser",
        len("&read_only=on"),
    )


def table(test):
    content = b"step,minutes,load_kn,displacement_mm\n1,0,60,14.25\n"
    return f"/tests/{test.id}/import/", MULTIPART_CONTENT, upload("a.csv", content), "browser", 3


def large_saved_queue(test):
    body = upload("queue.json", queue(test) + b" " * 3 * 2**20)
    return "/upload-queue/", MULTIPART_CONTENT, body, "browser", 3


def rest_readings(test):
    body = json.dumps([test.reading()]).encode() + b"\n"
    return f"/api/v1/{test.path}readings/", JSON, body, "program", 1


def tablet_queue(test):
    return "/api/v1/field/sync/", JSON, queue(test) + b"\n", "browser", 1


def rest_route_that_reads_no_body(test):
    return f"/api/v1/{test.path}submit/", JSON, b"{}", "program", 2


def page_that_reads_no_body(test):
    return f"/tests/{test.id}/cancel/", "text/plain", b"yes", "browser", 1


@pytest.mark.parametrize("chunked", [False, True])
@pytest.mark.parametrize(
    "make",
    [
        *(typed_row, read_only_token, table, large_saved_queue, rest_readings, tablet_queue),
        *(rest_route_that_reads_no_body, page_that_reads_no_body),
    ],
)
def test_it_stores_nothing_and_is_stored_when_sent_again_whole(laptop, make, chunked):
    path, content_type, body, who, lost = make(Logger(laptop.rest))
    request, before = (path, content_type, body, getattr(laptop, who)), laptop.stored()
    answer = laptop.post(*request, lost, chunked=chunked)
    assert laptop.stored() == before
    assert (answer.status, "was cut off" in answer.body) == (400, True)
    if path.startswith("/api/"):
        assert json.loads(answer.body)["code"] == "cut_off"
    assert laptop.post(*request, chunked=chunked).status in (200, 302)
    assert laptop.stored() != before


def test_an_archive_that_is_cut_off_is_not_called_damaged(laptop):
    body = upload("project.zip", b"PK" * 100)
    answer = laptop.post("/import-project/", MULTIPART_CONTENT, body, laptop.browser, 100)
    assert (answer.status, "was cut off" in answer.body) == (400, True)


@pytest.mark.parametrize(("path", "status"), [("/upload-queue/", 302), ("/api/v1/evaluate/", 401)])
def test_a_stranger_is_turned_away_before_the_body_is_missed(laptop, path, status):
    body = upload("queue.json", b"{}")
    assert laptop.post(path, MULTIPART_CONTENT, body, {"Cookie": COOKIES}, 3).status == status


@pytest.mark.parametrize(
    ("path", "size_bytes", "status"),
    [("/upload-queue/", 2**20, 302), ("/api/v1/evaluate/", 2**20, 401), ("/sign-in/", 2**30, 413)],
)
def test_a_large_upload_that_will_be_refused_is_never_waited_for(laptop, path, size_bytes, status):
    with socket.create_connection((HOST, laptop.web.port), PATIENCE_S) as link:
        head = {"Content-Type": MULTIPART_CONTENT, "Content-Length": size_bytes}
        link.sendall(head_of("POST", path, head))
        assert answer_on(link).status == status


def test_chunks_are_read_up_to_the_limit_of_any_other_body(laptop):
    def post(path, content_type, body, who):
        return laptop.post(path, content_type, body, who, chunked=True)

    draft = "/api/v1/projects/DEMO/protocols/draft/"
    assert post(draft, JSON, b"{not JSON", laptop.supervisor).status == 400
    test = Logger(laptop.rest)
    path, most = f"/api/v1/{test.path}readings/", settings.DATA_UPLOAD_MAX_MEMORY_SIZE
    body = json.dumps([reading := test.reading()]).encode()
    for too_many in (1, most):
        answer = post(path, JSON, body.ljust(most + too_many), laptop.program)
        assert (answer.status, json.loads(answer.body)["code"]) == (413, "too_large")
    assert test.stored() == set()
    assert post(path, JSON, body.ljust(most), laptop.program).status == 200
    assert test.stored() == {reading["id"]}
    before, larger = laptop.stored(), upload("queue.json", queue(test).ljust(most + 1))
    assert post("/upload-queue/", MULTIPART_CONTENT, larger, laptop.browser).status in (200, 302)
    assert laptop.stored() != before


def test_two_hundred_stalled_connections_hold_up_nobody(laptop):
    def connect():
        return socket.create_connection((HOST, laptop.web.port), PATIENCE_S)

    assert_unhindered_by_stalls(connect, laptop.program)
