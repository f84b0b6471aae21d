"""SQLite's log is emptied only under the write lock, and readings wait for the disk."""

import re
import sqlite3
from contextlib import closing
from pathlib import Path

import pytest
from django.db import connection, transaction

from anchorsite import checkpoints
from anchorsite.models import User
from anchorsite.write_lock import redone_if_lost

pytestmark = pytest.mark.any_database
FULL = 2


def test_the_log_stays_short_and_nobody_can_commit_during_a_checkpoint(site, settings, monkeypatch):
    path, checkpoint, seen = connection.settings_dict["NAME"], checkpoints._checkpoint, []

    def beside_a_writer(path):
        with (
            closing(sqlite3.connect(path, timeout=0)) as writer,
            pytest.raises(sqlite3.OperationalError, match="locked"),
        ):
            writer.execute("BEGIN IMMEDIATE")
        seen.append(checkpoint(path))

    monkeypatch.setattr(checkpoints, "_checkpoint", beside_a_writer)
    with connection.cursor() as cursor:
        assert cursor.execute("PRAGMA wal_autocheckpoint").fetchone() == (0,)
    for letter in "abcdefghijkl":
        with transaction.atomic():
            User.objects.filter(pk=site.viewer.pk).update(password=letter * 2**20)
    assert 2 <= len(seen) <= 6
    assert Path(f"{path}-wal").stat().st_size < 2 * settings.SQLITE_LOG_BYTES
    assert User.objects.get(pk=site.viewer.pk).password == "l" * 2**20


def test_only_a_verdict_is_committed_without_waiting_for_the_disk(site):
    def pragma(name):
        return connection.connection.execute(f"PRAGMA {name}").fetchone()[0]

    def note(execute, sql, *others):
        if table := re.match(r'UPDATE "testing_loadtest" SET "(\w+)"', sql):
            waits.add((table[1] == "evaluation_id", pragma("synchronous") == FULL))
        return execute(sql, *others)

    waits = set()
    with connection.execute_wrapper(note):
        site.submitted()
    assert waits == {(True, False), (False, True)}
    with pytest.raises(ZeroDivisionError), redone_if_lost(), transaction.atomic():
        raise ZeroDivisionError
    assert (pragma("synchronous"), pragma("busy_timeout")) == (FULL, 30_000)
