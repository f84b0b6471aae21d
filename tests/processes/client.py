"""A REST client on real sockets, and the main job as such a client does it."""

import json
from http.client import HTTPConnection
from typing import Any, NamedTuple
from uuid import uuid4

from tests.servers import HOST, PATIENCE_S, wait_for
from tests.sheets import assert_as_expected, case
from tests.site import PASSING, sent


class Answer(NamedTuple):
    status: int
    body: Any


def fetch(web, path, method="GET", body=None, headers=None):
    connection = HTTPConnection(HOST, web.port, timeout=PATIENCE_S)
    try:
        connection.request(method, path, body, headers or {})
        response = connection.getresponse()
        return Answer(response.status, response.read().decode())
    finally:
        connection.close()


class Rest:
    def __init__(self, web, token):
        self.web = web
        self.headers = {"Authorization": f"Bearer {token}", "Content-Type": "application/json"}

    def get(self, path):
        return self._call("GET", path, None, 200)

    def post(self, path, body=None, status=200):
        return self._call("POST", path, json.dumps(body or {}), status)

    def _call(self, method, path, body, status):
        answer = fetch(self.web, f"/api/v1/{path}", method, body, self.headers)
        assert answer.status == status, f"{answer.body}\n{self.web.output}"
        return json.loads(answer.body)


class Job:
    """One acceptance test of an installed anchor of the demo, whose type is that of the case."""

    def __init__(self, engineer, supervisor):
        self.engineer, self.supervisor = engineer, supervisor
        installed = engineer.get("acceptance/?project=DEMO&status=installed")["results"]
        self.anchor_id, test_id = installed[0]["anchor_id"], str(uuid4())
        self.path = f"load-tests/{test_id}/"
        start = {"anchor_id": self.anchor_id, "method": "NLT-258", "kind": "acceptance"}
        engineer.post("load-tests/", {"id": test_id, **start}, 201)

    def send_readings(self):
        answer = self.engineer.post(f"{self.path}readings/", sent(case(PASSING)["readings"]))
        assert {result["outcome"] for result in answer["results"]} == {"stored"}

    def evaluation(self):
        return self.engineer.get(self.path)["evaluation"]

    def judged(self):
        return wait_for(lambda: (e := self.evaluation()) and e["current"] and e, "the evaluation")

    def submit(self):
        assert self.engineer.post(f"{self.path}submit/")["state"] == "submitted"

    def accept(self, evaluation, status=200):
        review = {"evaluation_id": evaluation["id"], "decision": "accept", "comment": "Seen."}
        self.supervisor.post(f"{self.path}review/", review, status)

    def row(self):
        (row,) = self.engineer.get(f"acceptance/?project=DEMO&anchor={self.anchor_id}")["results"]
        return row


def accept_an_anchor(engineer, supervisor):
    job = Job(engineer, supervisor)
    job.send_readings()
    evaluation = job.judged()
    assert_as_expected(evaluation, PASSING)
    job.submit()
    assert job.row()["status"] == "awaiting_review"
    job.accept(evaluation)
    row = job.row()
    assert (row["status"], row["verdict"], row["decided_by"]) == ("accepted", "pass", "supervisor")


def demo_people(installation, web):
    return [Rest(web, installation.token(name)) for name in ("engineer", "supervisor")]
