"""Work that the sweep starts again and again, with a broker or without."""

import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from datetime import timedelta
from pathlib import Path

from django.conf import settings
from django.core.files import locks
from django.dispatch import Signal

sweeping = Signal()

SWEEP = timedelta(0)


def every(period: timedelta, work: Callable[[], object]) -> None:
    """Call it in an app's `ready`. An error is logged, and stops no other work.

    The sweep waits for `work`, so anything slow belongs in a job that it queues.
    """

    def when_due(**_sent: object) -> None:
        if period == SWEEP or _begins_period(f"{work.__module__}.{work.__name__}", period):
            work()

    sweeping.connect(when_due, weak=False)


def _begins_period(name: str, period: timedelta) -> bool:
    """By a file's age, which all processes see and a restart keeps."""
    stamp = _file(name)
    # A clock that was put back must not stop the work.
    if stamp.exists() and abs(time.time() - stamp.stat().st_mtime) < period.total_seconds():
        return False
    stamp.touch()
    return True


@contextmanager
def alone(name: str) -> Iterator[bool]:
    """Whether no other process or thread is at this work. The lock ends with its process."""
    with _file(f"{name}.lock").open("ab") as file:
        yield bool(locks.lock(file, locks.LOCK_EX | locks.LOCK_NB))


def _file(name: str) -> Path:
    folder = Path(settings.DATA_DIR) / "jobs" / "periodic"
    folder.mkdir(parents=True, exist_ok=True)
    return folder / name
