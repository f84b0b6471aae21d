"""The Celery application, and the one way to start a job."""

import logging
import os
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from functools import partial
from threading import Thread

from celery import Celery, Task
from django.conf import settings
from django.db import connection, transaction

logger = logging.getLogger(__name__)

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "anchorsite.settings")
app = Celery("anchorsite")
app.config_from_object("django.conf:settings", namespace="CELERY")
app.autodiscover_tasks()

_gathered: ContextVar[dict | None] = ContextVar("gathered", default=None)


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


def _queue(task: Task, arguments: tuple[str, ...]) -> None:
    if (asked := _gathered.get()) is not None:
        asked[task, arguments] = None
        return
    try:
        if settings.CELERY_BROKER_URL:
            task.apply_async(arguments)
        else:
            task(*arguments)
    except Exception:
        # The change is committed, and its author must be told so whatever became of the job.
        logger.exception("Job %s%r did not run", task.name, arguments)
