"""SQLite's log is emptied only under the write lock."""

import sqlite3
from contextlib import closing
from pathlib import Path

import pytest
from django.db import connection, transaction

from anchorsite import checkpoints
from anchorsite.models import User

pytestmark = pytest.mark.any_database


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
