"""People who act at the same moment, each on a thread and a connection of their own."""

from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from functools import partial
from threading import Barrier, Event

import pytest
from django.db import connection

from designs.access import locked
from testing.models import Decision, Seal, Standing, State, StoredReading
from tests.servers import PATIENCE_S, wait_for
from tests.site import Api, Site, sent

RUNAWAY = {"step": 5, "minutes": 30, "load_kn": 600, "displacement_mm": 90}


def apart(work):
    try:
        return work()
    finally:
        connection.close()


def at_once(*works):
    start = Barrier(len(works), timeout=PATIENCE_S)

    def run(work):
        start.wait()
        return apart(work)

    with ThreadPoolExecutor(len(works)) as pool:
        return list(pool.map(run, works))


def overtaken(slow, rival):
    """`rival` runs from end to end after `slow` has read its test, just before it locks."""
    answers = []

    def step_in(execute, sql, *rest):
        if not answers and (sql.startswith("BEGIN") or connection.in_atomic_block):
            answers.extend(at_once(rival))
        return execute(sql, *rest)

    with connection.execute_wrapper(step_in):
        return slow(), *answers


def deciding(person, test, decision):
    test.refresh_from_db()
    review = {"evaluation_id": test.evaluation_id, "decision": decision, "comment": "Seen."}
    return partial(Api(person).post, f"load-tests/{test.pk}/review/", review)


def recording(site, test, reading):
    return partial(Api(site.engineer).post, f"load-tests/{test.pk}/readings/", sent([reading]))


@pytest.mark.parametrize("race", [at_once, overtaken])
def test_of_two_supervisors_one_decides_and_the_other_is_told(site, race):
    test = site.submitted()
    accept, reject = race(
        deciding(site.supervisor, test, "accept"), deciding(site.second_supervisor, test, "reject")
    )
    assert sorted([accept.status_code, reject.status_code]) == [200, 409]
    assert site.status() == ("accepted" if accept.status_code == 200 else "rejected")
    assert (Decision.objects.count(), Seal.objects.count()) == (1, 1)


@pytest.mark.parametrize("race", [at_once, overtaken, lambda a, b: overtaken(b, a)[::-1]])
def test_a_reading_that_races_a_decision_is_kept_and_changes_nothing_decided(site, race):
    test = site.submitted()
    sheet = test.sheet()
    decision, reading = race(
        deciding(site.supervisor, test, "accept"), recording(site, test, RUNAWAY)
    )
    assert (decision.status_code, reading.json()["results"][0]["outcome"]) == (200, "held")
    test.refresh_from_db()
    assert test.readings.get(displacement_mm=90).standing == Standing.HELD
    assert test.sheet() == test.decision.evaluation.sheet == sheet


def test_a_pass_is_not_accepted_once_a_reading_has_overtaken_it(site):
    test = site.submitted()
    send_back = deciding(site.second_supervisor, test, "return")
    submit = partial(Api(site.engineer).post, f"load-tests/{test.pk}/submit/")
    meanwhile = [send_back, recording(site, test, RUNAWAY), submit]
    accept, statuses = overtaken(
        deciding(site.supervisor, test, "accept"), lambda: [do().status_code for do in meanwhile]
    )
    assert (accept.status_code, statuses) == (409, [200] * 3)
    test.refresh_from_db()
    assert (test.state, test.evaluation.verdict) == (State.SUBMITTED, "fail")


def test_twenty_writers_all_get_through_and_every_test_ends_judged(site, caplog):
    tests = [site.start(site.add_anchor(f"B-{number}")) for number in range(5)]

    def writer(number):
        test = tests[number % len(tests)]
        steady = {"step": 0, "load_kn": 60, "displacement_mm": 1}
        posts = [recording(site, test, steady | {"minutes": 4 * number + n}) for n in range(4)]
        return lambda: [post().json()["results"][0]["outcome"] for post in posts]

    assert at_once(*map(writer, range(20))) == [["stored"] * 4] * 20
    assert StoredReading.objects.count() == 80
    assert not caplog.records
    for test in tests:
        test.refresh_from_db()
        assert test.judged
        assert len(test.evaluation.sheet["readings"]) == 16


@contextmanager
def uncommitted(project, before, after, anchor_id=None):
    """Another connection's transaction, which has done `before`, and does `after` at the end."""
    begun, go_on = Event(), Event()

    def work():
        with locked(project.pk, anchor_id):
            before()
            begun.set()
            go_on.wait(PATIENCE_S)
            after()

    with ThreadPoolExecutor(1) as pool:
        done = pool.submit(apart, work)
        try:
            assert begun.wait(PATIENCE_S)
            yield
        finally:
            go_on.set()
        done.result()


def someone_waits_for_a_lock():
    with connection.cursor() as cursor:
        cursor.execute("SELECT 1 FROM pg_locks WHERE NOT granted")
        return cursor.fetchone()


@pytest.mark.several_writers
@pytest.mark.parametrize("writes_first", [True, False])
def test_changed_since_misses_nothing_when_the_first_to_begin_commits_last(site, writes_first):
    other, api, seen = Site("OTHER"), Api(site.viewer), []

    def follow():
        since = {"changed_since": seen[-1]["changed_at"]} if seen else {}
        seen.extend(api.get("acceptance/", data=since).json()["results"])

    follow()
    steps = [partial(site.add_anchor, "slow"), lambda: None]
    with ThreadPoolExecutor(1) as pool:
        with uncommitted(site.project, *(steps if writes_first else reversed(steps))):
            quick = pool.submit(apart, partial(other.add_anchor, "quick"))
            wait_for(lambda: quick.done() or someone_waits_for_a_lock(), "the second writer")
            follow()
        quick.result()
    follow()
    assert sorted(row["anchor"] for row in seen) == ["A-1", "A-1", "quick", "slow"]


@pytest.mark.several_writers
@pytest.mark.parametrize("rival", ["other anchor", "same anchor", "project"])
def test_a_reading_holds_up_its_own_anchor_and_the_project_but_no_other_anchor(site, rival):
    own, other = site.start(), site.start(site.add_anchor("A-2"))
    work = {
        "other anchor": recording(site, other, RUNAWAY),
        "same anchor": recording(site, own, RUNAWAY),
        "project": partial(site.add_anchor, "A-3"),
    }[rival]
    with ThreadPoolExecutor(1) as pool:
        with uncommitted(site.project, lambda: None, lambda: None, site.anchor.pk):
            done = pool.submit(apart, work)
            wait_for(lambda: done.done() or someone_waits_for_a_lock(), "the second writer")
            assert done.done() == (rival == "other anchor")
        assert done.result()
