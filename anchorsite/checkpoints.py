"""Moves SQLite's write-ahead log into the database, never while anyone writes.

Up to 3.51.2, a checkpoint that runs beside a commit can corrupt the database
(sqlite.org/wal.html, "The WAL-reset bug"). SQLite's own checkpoints can, so settings.py turns them
off. These hold the write lock.
"""

import sqlite3
from collections.abc import Callable
from contextlib import closing, suppress
from functools import partial
from pathlib import Path
from typing import Any

from django.conf import settings
from django.db.backends.base.base import BaseDatabaseWrapper

from anchorsite import write_lock

BEGIN = "BEGIN IMMEDIATE"


def take_over(connection: BaseDatabaseWrapper, **_signal: Any) -> None:
    if connection.vendor == "sqlite" and _before_writing not in connection.execute_wrappers:
        connection.execute_wrappers.insert(0, _before_writing)


def _before_writing(
    execute: Callable[..., Any], sql: str, values: Any, many: bool, context: dict[str, Any]
) -> Any:
    if sql != BEGIN:
        return execute(sql, values, many, context)
    database, begin = context["connection"], partial(execute, BEGIN, None, False, context)
    if _log_is_long(path := database.settings_dict["NAME"]):
        write_lock.take(database, begin)
        try:
            _checkpoint(path)
        finally:
            # Only a transaction that begins after the checkpoint starts the log afresh.
            execute("COMMIT", None, False, context)
    return write_lock.take(database, begin)


def _log_is_long(path: object) -> bool:
    try:
        return Path(f"{path}-wal").stat().st_size > settings.SQLITE_LOG_BYTES
    except OSError:
        return False


def _checkpoint(path: Any) -> None:
    """From another connection, as none may in a transaction. On a full disk it can wait."""
    with suppress(sqlite3.OperationalError), closing(sqlite3.connect(path)) as other:
        other.execute("PRAGMA wal_checkpoint(PASSIVE)")
