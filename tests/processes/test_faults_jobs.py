"""Jobs that keep failing, and the administrator's page of them."""

import os
import signal
import time
from threading import Thread

import pytest
from django.contrib.sessions.models import Session
from django.db import OperationalError
from django.urls import reverse
from django.utils import timezone

from anchorsite import celery
from anchorsite.jobs.attempts import MOST_FAILURES, Attempts
from anchorsite.models import AuditEvent
from reports import tasks as printing
from reports.models.documents import Certificate, DossierState
from testing import tasks
from testing.imports import actions as imports
from testing.imports import tasks as importing
from testing.models.imports import Import, Stage, Subject
from testing.review import actions as review
from tests.site import browser, user

PAGE = reverse("failing-jobs")


@pytest.fixture
def administrator(site):
    return browser(user("administrator", is_superuser=True))


def rows(administrator):
    page = administrator.get(PAGE)
    assert "SECRET" not in page.text
    return [(row.project, row.kind, row.jobs, *row.error_types) for row in page.context["rows"]]


def try_again(administrator, kind, project="WALL"):
    return administrator.post(PAGE, {"project": project, "kind": kind}, follow=True).text


def broken(*_arguments):
    raise KeyError("SECRET")


class Awaited(Thread):
    def start(self):
        super().start()
        self.join()


def test_a_test_that_cannot_be_judged_blocks_no_other_and_is_shown(site, administrator):
    calls, compute = [], tasks._evaluation_of

    def fails_on_one(test):
        if test.anchor.name == "SECRET":
            calls.append(test)
            broken()
        return compute(test)

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(tasks, "_evaluation_of", fails_on_one)
        failing = site.tested(anchor=site.add_anchor("SECRET"))
        assert site.tested().judged
        calls.clear()
        tasks.sweep()
        assert not calls
    assert rows(administrator) == [("WALL", "judging", 1, "KeyError")]
    assert "Jobs started again: 1." in try_again(administrator, "judging")
    failing.refresh_from_db()
    assert (failing.judged, rows(administrator)) == (True, [])
    assert AuditEvent.objects.get(action="job.tried_again").project_id == site.project.pk
    assert "no longer failing" in try_again(administrator, "judging")


@pytest.mark.parametrize(("kind", "project"), [("other", "WALL"), ("judging", "\0"), ("", "")])
def test_trying_what_is_not_listed_is_refused_in_words(administrator, kind, project):
    assert "no longer failing" in try_again(administrator, kind, project)


@pytest.mark.parametrize(("error", "given_up"), [(KeyError, True), (OperationalError, False)])
def test_a_job_that_raises_is_given_up_unless_the_database_was_away(
    site, administrator, error, given_up
):
    test, calls = site.start(), []

    def fails(*_ids):
        calls.append(1)
        raise error

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(tasks, "locked", fails)
        site.record(test, [{"step": 0, "minutes": 0, "load_kn": 60, "displacement_mm": 0}])
        for _sweep in range(5):
            tasks.sweep()
    assert len(calls) == (MOST_FAILURES if given_up else 6)
    assert rows(administrator) == [("WALL", "judging", 1, "KeyError")] * given_up
    try_again(administrator, "judging") if given_up else tasks.sweep()
    test.refresh_from_db()
    assert test.judged


def test_a_job_that_kills_its_process_is_given_up(site, administrator):
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(celery, "_queue", lambda *_lost: None)
        test = site.start()
    for _attempt in range(MOST_FAILURES):
        if not (child := os.fork()):
            try:
                tasks.judge.run = lambda _id: os.kill(os.getpid(), signal.SIGKILL)
                tasks.judge(str(test.pk))
            finally:
                os._exit(1)
        assert os.waitstatus_to_exitcode(os.waitpid(child, 0)[1]) == -signal.SIGKILL
    tasks.sweep()
    assert "could not be judged" in browser(site.viewer).get(test.get_absolute_url()).text
    assert rows(administrator) == [("WALL", "judging", 1, "")]
    assert "may have been killed" in administrator.get(PAGE).text
    try_again(administrator, "judging")
    test.refresh_from_db()
    assert test.judged


def test_an_attempt_under_way_is_no_failure_and_a_twin_does_not_wipe_the_count(settings, tmp_path):
    settings.DATA_DIR = tmp_path
    attempts = Attempts("job", "record")
    with pytest.raises(KeyError), attempts.counted():
        broken()
    with attempts.counted():
        with attempts.counted():
            assert attempts.failures() == 1
        assert attempts.failures() == 1
    assert attempts.failures() == 0


def test_a_failed_certificate_is_shown_and_issued_again(site, administrator):
    test = site.submitted()
    test.refresh_from_db()
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(printing, "issued", broken)
        said = review.Review(str(test.evaluation_id), "accept", "Seen.")
        review.decide(site.supervisor, test, said, "http://testserver/")
    assert rows(administrator) == [("WALL", "certificate", 1, "KeyError")]
    try_again(administrator, "certificate")
    assert (Certificate.objects.count(), rows(administrator)) == (1, [])


def test_a_failed_dossier_is_shown_and_printed_again(site, administrator, monkeypatch):
    monkeypatch.setattr(celery, "Thread", Awaited)
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(printing, "_print", broken)
        for _twice in range(2):
            dossier = printing.ask_for_dossier(site.engineer, site.project, None, "http://a/")
    assert rows(administrator) == [("WALL", "dossier", 1, "KeyError")]
    try_again(administrator, "dossier")
    dossier.refresh_from_db()
    assert (dossier.state, rows(administrator)) == (DossierState.READY, [])


def test_a_failed_import_is_shown_and_read_again_but_not_saved(site, administrator, monkeypatch):
    monkeypatch.setattr(celery, "Thread", Awaited)
    entry = Import(project=site.project, subject=Subject.SCHEDULE)
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(importing, "examine", broken)
        imports.upload(site.engineer, entry, "SECRET.csv", b"anchor,type\nB-1,T\n", {})
    assert rows(administrator) == [("WALL", "import", 1, "KeyError")]
    try_again(administrator, "import")
    entry.refresh_from_db()
    assert (entry.stage, rows(administrator)) == (Stage.PREVIEW, [])
    assert "setback" not in entry.preview["en"]


def test_the_outbox_holds_a_job_once_and_only_so_many(monkeypatch):
    monkeypatch.setattr(celery, "MOST_UNSENT", 2)
    outbox = celery.Outbox()
    for name in "aabc":
        outbox.put(tasks.judge, (name,))
    assert [arguments for _task, arguments in outbox._unsent] == [("a",), ("b",)]


def test_every_job_has_a_time_limit_and_only_jobs_are_given_a_longer_one(settings):
    jobs = {name: job for name, job in celery.app.tasks.items() if not name.startswith("celery.")}
    assert all(0 < job.soft_time_limit < job.time_limit for job in jobs.values())
    longer = {name for name, job in jobs.items() if job.soft_time_limit > tasks.judge.time_limit}
    assert longer == set(settings.CELERY_TASK_ANNOTATIONS)


def test_the_sweep_clears_old_sessions_once_a_day_whatever_the_clock_does(db, settings, tmp_path):
    def outlives_a_sweep():
        Session.objects.update_or_create(pk="old", defaults={"expire_date": timezone.now()})
        tasks.sweep()
        return Session.objects.filter(pk="old").exists()

    settings.DATA_DIR = tmp_path
    assert [outlives_a_sweep(), outlives_a_sweep()] == [False, True]
    (stamp,) = tmp_path.glob("jobs/periodic/*.clear_old_sessions")
    for hours, is_due in [(-23, False), (-25, True), (25, True)]:
        os.utime(stamp, (time.time() + hours * 3600,) * 2)
        assert outlives_a_sweep() != is_due


def test_attempts_that_end_together_count_as_one(settings, tmp_path):
    settings.DATA_DIR = tmp_path
    attempts = Attempts("job", "record")
    for stops in (1, 2, 3):
        with pytest.raises(SystemExit), attempts.counted(), attempts.counted():
            raise SystemExit
        assert attempts.failures() == stops
