"""PostgreSQL, Redis, the worker and the web process, each broken in turn."""

import json
import os
import signal
import sys
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from http.client import HTTPException
from itertools import count
from pathlib import Path
from threading import Event
from types import SimpleNamespace
from uuid import uuid4

import psycopg
import pytest
from redis import from_url

from tests.processes.client import Answer, fetch
from tests.servers import Installation, Postgres, Redis, Web, Worker, wait_for

SETTINGS = """
from anchorsite.settings import *

# A request that waited for a hung broker would never be answered.
CELERY_BROKER_TRANSPORT_OPTIONS |= {"socket_timeout": 3600, "socket_connect_timeout": 3600}
CELERY_BEAT_SCHEDULE["sweep"]["schedule"] = 0.5
if env.bool("JUDGE_HANGS", False):
    import sys, time
    from celery.signals import task_prerun
    CELERY_TASK_SOFT_TIME_LIMIT = 0.2
    @task_prerun.connect
    def hang(**_signal):
        sys.modules["testing.tasks"].evaluate = lambda _sheet: time.sleep(3600)
if pool := DATABASES["default"]["OPTIONS"].get("pool"):
    pool["timeout"] = 1
elif env.bool("IMPATIENT", False):
    DATABASES["default"]["OPTIONS"]["timeout"] = 0.2
"""
MANY_SWEEPS = """
from testing.tasks import sweep
for _beat in range(5):
    sweep.delay()
    sweep()
"""


def faulty(folder, **variables):
    """An installation on the settings above."""
    (folder / "fault_settings.py").write_text(SETTINGS)
    path = os.pathsep.join([str(folder), str(Path(__file__).parents[2])])
    variables |= {"PYTHONPATH": path, "DJANGO_SETTINGS_MODULE": "fault_settings"}
    return Installation(folder / "data", **variables)


class FaultWeb(Web):
    def command(self):
        # The `anchorsite` command takes no other settings than its own.
        return [sys.executable, "-m", "django", *super().command()[1:]]


class Logger:
    """Holds one load in a test of its own, and remembers which readings were acknowledged."""

    def __init__(self, rest):
        self.rest, self.id, self.minutes = rest, str(uuid4()), count(1)
        self.path, self.acknowledged, self.failures = f"load-tests/{self.id}/", set(), []
        anchor = rest.get("acceptance/?project=DEMO")["results"][0]["anchor_id"]
        start = {"id": self.id, "anchor_id": anchor, "method": "NLT-258", "kind": "acceptance"}
        rest.post("load-tests/", start, 201)

    def reading(self):
        values = {"step": 0, "minutes": next(self.minutes), "load_kn": 60, "displacement_mm": 1}
        return {"id": str(uuid4()), **values}

    def post(self, path, body):
        try:
            web, headers = self.rest.web, self.rest.headers
            answer = fetch(web, f"/api/v1/{path}", "POST", json.dumps(body), headers)
        except (OSError, HTTPException):
            return Answer(None, None)
        return Answer(answer.status, json.loads(answer.body))

    def send(self, reading=None):
        reading = reading or self.reading()
        answer = self.post(f"{self.path}readings/", [reading])
        if answer.status == 200:
            assert answer.body["results"][0]["outcome"] == "stored"
            self.acknowledged.add(reading["id"])
        else:
            self.failures.append(answer)
        return answer.status

    def stored(self):
        page = self.rest.get(f"{self.path}readings/?page_size=1000")
        assert page["next"] is None
        return {reading["id"] for reading in page["results"]}

    def is_judged(self):
        evaluation = self.rest.get(self.path)["evaluation"]
        return bool(evaluation and evaluation["current"])


@pytest.fixture(scope="module")
def servers(tmp_path_factory, demo):
    with Postgres() as postgres, Redis() as redis:
        installation = faulty(
            tmp_path_factory.mktemp("faults"),
            DATABASE_URL=postgres.url,
            CELERY_BROKER_URL=redis.url,
        )
        installation.do("restore", demo.backup)
        with FaultWeb(installation) as web, Worker(installation) as worker:
            running = {"postgres": postgres, "redis": redis, "web": web, "worker": worker}
            yield SimpleNamespace(installation=installation, rest=demo.rest(web), **running)
            # Asked to stop, it would first wait for its beat.
            worker.kill()


@pytest.fixture
def logger(servers):
    made = Logger(servers.rest)
    wait_for(made.is_judged, "the first evaluation")
    return made


@contextmanager
def writes_held(postgres, table):
    """Whoever writes to the table stops there. Gives a function that waits until someone has."""
    with psycopg.connect(postgres.url) as database:
        database.execute(f"LOCK TABLE {table} IN SHARE MODE")
        waiting = f"SELECT 1 FROM pg_locks WHERE NOT granted AND relation = '{table}'::regclass"
        yield lambda: wait_for(lambda: database.execute(waiting).fetchone(), f"a write to {table}")


@contextmanager
def under_load(rest):
    """Four loggers send throughout. Afterwards, all that was acknowledged must be there."""
    loggers, over = [Logger(rest) for _ in range(4)], Event()

    def keep_sending(logger):
        while not over.wait(0.1):
            logger.send()

    def each_is_heard():
        before = {each: len(each.acknowledged) for each in loggers}
        wait_for(lambda: all(len(e.acknowledged) > before[e] + 2 for e in loggers), "readings")

    with ThreadPoolExecutor(len(loggers)) as pool:
        sending = [pool.submit(keep_sending, each) for each in loggers]
        try:
            each_is_heard()
            yield loggers
            each_is_heard()
        finally:
            over.set()
    for logger, sent in zip(loggers, sending, strict=True):
        sent.result()
        assert logger.failures
        assert logger.acknowledged <= logger.stored()
        wait_for(logger.is_judged, "the evaluation")


def test_with_redis_hung_readings_are_answered_and_judged_when_it_wakes(servers, logger):
    servers.redis.process.send_signal(signal.SIGSTOP)
    try:
        assert [logger.send() for _ in range(12)] == [200] * 12
        assert logger.stored() == logger.acknowledged
        assert not logger.is_judged()
    finally:
        servers.redis.process.send_signal(signal.SIGCONT)
    wait_for(logger.is_judged, "the evaluation")


def test_with_redis_hung_a_server_starts_with_tests_waiting(servers, logger):
    servers.redis.process.send_signal(signal.SIGSTOP)
    try:
        assert logger.send() == 200
        servers.web.kill()
        servers.web.start()
        assert not logger.is_judged()
    finally:
        servers.redis.process.send_signal(signal.SIGCONT)
    wait_for(logger.is_judged, "the evaluation")


def test_with_redis_down_readings_are_answered_and_judged_when_it_is_back(servers, logger):
    servers.redis.kill()
    try:
        assert [logger.send() for _ in range(3)] == [200] * 3
        wait_for(lambda: "Jobs must wait for the broker" in servers.web.output, "the log")
        assert not logger.is_judged()
    finally:
        servers.redis.start()
    wait_for(logger.is_judged, "the evaluation")


def test_a_full_postgresql_is_named_and_leaves_no_half_record(servers, logger):
    reading = logger.reading()
    with psycopg.connect(servers.postgres.url, autocommit=True) as database:
        # The server's own error for a full disk, after the reading's row is written.
        database.execute(
            "CREATE FUNCTION no_room() RETURNS trigger LANGUAGE plpgsql"
            " AS 'BEGIN RAISE disk_full; END';"
            "CREATE TRIGGER no_room BEFORE INSERT ON anchorsite_auditevent"
            " EXECUTE FUNCTION no_room()"
        )
        try:
            assert logger.send(reading) == 507
        finally:
            database.execute("DROP FUNCTION no_room CASCADE")
    assert logger.stored() == set()
    assert logger.send(reading) == 200


def test_a_web_process_killed_mid_write_loses_nothing_that_it_acknowledged(servers, logger):
    reading = logger.reading()
    with under_load(servers.rest):
        servers.web.kill()
        servers.web.start()
    with ThreadPoolExecutor(1) as pool:
        with writes_held(servers.postgres, "anchorsite_auditevent") as someone_is_held:
            sent = pool.submit(logger.send, reading)
            someone_is_held()
            servers.web.kill()
        assert sent.result() is None
    servers.web.start()
    assert logger.stored() == set()
    assert logger.send(reading) == 200


def test_a_job_whose_worker_is_killed_is_finished_by_sweeps_that_do_not_pile_up(servers, logger):
    with writes_held(servers.postgres, "testing_evaluation") as someone_is_held:
        assert logger.send() == 200
        someone_is_held()
        servers.worker.kill()
    assert not logger.is_judged()
    servers.installation.do("shell", "--no-imports", "--command", MANY_SWEEPS)
    with from_url(servers.redis.url) as broker:
        waiting = [json.loads(each)["headers"] for each in broker.lrange("celery", 0, -1)]
        broker.delete("celery")
    assert [each["task"] for each in waiting] == ["testing.tasks.judge", "testing.tasks.sweep"]
    assert logger.id in waiting[0]["argsrepr"]
    servers.worker.arguments = ("--beat",)
    servers.worker.start()
    wait_for(logger.is_judged, "the evaluation")


def test_postgresql_restarted_under_load_loses_nothing_and_the_site_says_so_meanwhile(servers):
    with under_load(servers.rest) as loggers:
        servers.postgres.kill()
        try:
            wait_for(lambda: all(each.failures for each in loggers), "the refusals")
            page = fetch(servers.web, "/", headers={"Cookie": f"sessionid={'a' * 32}"})
            assert (page.status, "The database does not answer." in page.body) == (503, True)
            assert fetch(servers.web, "/healthz").status == 503
        finally:
            servers.postgres.start()
    for status, body in (failure for each in loggers for failure in each.failures):
        assert (status, body["code"], body["fields"]) == (503, "unavailable", {})
        assert body["error"].startswith("The database does not answer.")


def test_a_job_that_hangs_is_stopped_at_its_time_limit_and_marked_as_failed(servers, logger):
    """Last, as it spoils the worker."""
    worker = servers.worker
    worker.kill()
    worker.arguments = ("--beat",)
    worker.options = {"env": worker.options["env"] | {"JUDGE_HANGS": "true"}}
    worker.start()
    its_row = f"id = '{logger.id}'"
    failed = f"SELECT 1 FROM testing_loadtest WHERE {its_row} AND judge_error <> ''"
    with psycopg.connect(servers.postgres.url, autocommit=True) as database:
        # Left to that worker's sweep, as a job carries the limit of whoever queued it.
        database.execute(f"UPDATE testing_loadtest SET revision = revision + 1 WHERE {its_row}")
        wait_for(lambda: database.execute(failed).fetchone(), "the job's end")
    assert "SoftTimeLimitExceeded" in worker.output
