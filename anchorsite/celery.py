"""The Celery application, and the one way to start a job."""

import logging
import os
import time
from collections.abc import Callable, Collection, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from functools import partial
from threading import Condition, Thread
from typing import Any

from celery import Celery, Task, signals
from django.conf import settings
from django.db import close_old_connections, connection, transaction

from anchorsite.jobs.attempts import MOST_FAILURES, Attempts, note_errors_logged_by
from anchorsite.jobs.queued import Call, queued
from anchorsite.signing.key import key_at_start

logger = logging.getLogger(__name__)

MOST_UNSENT = 10_000
BROKER_RETRY_S = 1


class Job(Task):
    """One that takes a record's id is given up when it keeps failing, or killing its process."""

    give_up: Callable[[str], None] | None = None
    """Says so on the record, which then keeps the sweep away. The count starts afresh."""
    waits_once = False
    """Beat goes on sending while the workers are down."""

    def apply_async(self, *arguments: Any, **options: Any) -> Any:
        if self.waits_once and (self.name, ()) in queued(self.app):
            return None
        return super().apply_async(*arguments, **options)

    def __call__(self, *arguments: Any, **options: Any) -> Any:
        if not arguments:
            return super().__call__(**options)
        attempts = Attempts(self.name, str(arguments[0]))
        if self._is_given_up(attempts):
            return None
        note_errors_logged_by(self.__module__)
        try:
            with attempts.counted():
                return super().__call__(*arguments, **options)
        except Exception:
            self._is_given_up(attempts)
            raise

    def _is_given_up(self, attempts: Attempts) -> bool:
        if attempts.failures() < MOST_FAILURES:
            return False
        logger.info("Job %s(%r) waits for an administrator", self.name, attempts.record_id)
        if self.give_up:
            self.give_up(attempts.record_id)
            attempts.clear()
        return True


class Outbox:
    """Jobs on their way to the broker, so that no request waits for it."""

    def __init__(self) -> None:
        self.open = False
        self._unsent: dict[tuple[Task, tuple[str, ...]], None] = {}
        self._changed = Condition()

    def put(self, task: Task, arguments: tuple[str, ...]) -> None:
        """What does not fit is left to the sweep."""
        with self._changed:
            if len(self._unsent) < MOST_UNSENT:
                self._unsent[task, arguments] = None
                self._changed.notify()

    def send_for_ever(self) -> None:
        failing = False
        while True:
            with self._changed:
                self._changed.wait_for(lambda: self._unsent)
                task, arguments = next(iter(self._unsent))
                del self._unsent[task, arguments]
            try:
                task.apply_async(arguments)
                failing = False
            except Exception as error:
                if not failing:
                    logger.error("Jobs must wait for the broker: %s", error)
                failing = True
                self.put(task, arguments)
                time.sleep(BROKER_RETRY_S)


os.environ.setdefault("DJANGO_SETTINGS_MODULE", "anchorsite.settings")
app = Celery("anchorsite", task_cls=Job)
app.config_from_object("django.conf:settings", namespace="CELERY")
app.autodiscover_tasks()


@signals.worker_init.connect
def _require_signing_key(**_signal: Any) -> None:
    key_at_start()


@signals.task_postrun.connect
def _hand_connection_back(**_signal: Any) -> None:
    close_old_connections()


_gathered: ContextVar[dict | None] = ContextVar("gathered", default=None)
_waiting: ContextVar[Collection[Call]] = ContextVar("waiting", default=())
_outbox = Outbox()


def open_outbox() -> None:
    """From now on only a thread talks to the broker, if any. For a process that goes on running."""
    if settings.CELERY_BROKER_URL:
        _outbox.open = True
        Thread(target=_outbox.send_for_ever, name="outbox", daemon=True).start()


def start_beside_requests() -> None:
    """In a web process: a thread that talks to the broker or, with none, stands in for beat."""
    open_outbox()
    if not settings.CELERY_BROKER_URL:
        for name, entry in settings.CELERY_BEAT_SCHEDULE.items():
            Thread(target=_repeat, args=(entry,), name=name, daemon=True).start()


def _repeat(entry: dict[str, Any]) -> None:
    while True:
        time.sleep(entry["schedule"])
        _in_thread(app.tasks[entry["task"]], ())


def queue_after_commit(task: Task, *arguments: str) -> None:
    """The database says what is still to do, so a job that is lost here is found by the sweep."""
    transaction.on_commit(partial(_queue, task, arguments))


def queue_long_job(task: Task, *arguments: str) -> None:
    """Like `queue_after_commit`, but with no broker a thread stands in for the worker."""
    if settings.CELERY_BROKER_URL:
        queue_after_commit(task, *arguments)
    else:
        transaction.on_commit(Thread(target=_in_thread, args=(task, arguments), daemon=True).start)


def _in_thread(task: Task, arguments: tuple[str, ...]) -> None:
    try:
        _queue(task, arguments)
    finally:
        connection.close()


@contextmanager
def jobs_gathered() -> Iterator[None]:
    """For many small transactions in a row: each job that they ask for starts once, at the end."""
    asked: dict[tuple[Task, tuple[str, ...]], None] = {}
    token = _gathered.set(asked)
    try:
        yield
    finally:
        _gathered.reset(token)
        for task, arguments in asked:
            _queue(task, arguments)


@contextmanager
def none_twice() -> Iterator[None]:
    """Leaves out the jobs that already wait in the broker, unless only the outbox may ask it."""
    token = _waiting.set(queued(app) if settings.CELERY_BROKER_URL and not _outbox.open else ())
    try:
        yield
    finally:
        _waiting.reset(token)


def _queue(task: Task, arguments: tuple[str, ...]) -> None:
    if (task.name, arguments) in _waiting.get():
        return
    if (asked := _gathered.get()) is not None:
        asked[task, arguments] = None
        return
    try:
        if _outbox.open:
            _outbox.put(task, arguments)
        elif settings.CELERY_BROKER_URL:
            task.apply_async(arguments)
        else:
            task(*arguments)
    except Exception:
        # The change is committed, and its author must be told so whatever became of the job.
        logger.exception("Job %s%r did not run", task.name, arguments)
