"""SQLite has one writer at a time, so the time that its lock is held or idle limits a site."""

import sqlite3
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

from django.db import OperationalError, connection
from django.db.backends.base.base import BaseDatabaseWrapper

# SQLite sleeps ever longer between its tries, up to 100 ms, while the lock may stand idle.
SLICE_MS = 8


def take(database: BaseDatabaseWrapper, begin: Callable[[], Any]) -> Any:
    """It waits as long as SQLite would, in short slices."""
    patience_s = database.settings_dict["OPTIONS"]["timeout"]
    deadline_s = time.monotonic() + patience_s
    database.connection.execute(f"PRAGMA busy_timeout={SLICE_MS}")
    try:
        while True:
            try:
                return begin()
            except OperationalError as error:
                code = getattr(error.__cause__, "sqlite_errorcode", 0) & 0xFF
                if code != sqlite3.SQLITE_BUSY or time.monotonic() > deadline_s:
                    raise
    finally:
        database.connection.execute(f"PRAGMA busy_timeout={1000 * patience_s:.0f}")


@contextmanager
def redone_if_lost() -> Iterator[None]:
    """A transaction inside does not wait for the disk, so a power cut may undo the whole of it.

    The next one that does wait saves both, so nothing that rests on it can outlive it.
    """
    if connection.vendor != "sqlite" or connection.in_atomic_block:
        yield
        return
    connection.ensure_connection()
    connection.connection.execute("PRAGMA synchronous=NORMAL")
    try:
        yield
    finally:
        if connection.connection:
            connection.connection.execute("PRAGMA synchronous=FULL")
