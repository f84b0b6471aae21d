"""Fills an empty installation from a backup: all of it, or nothing."""

import shutil
from contextlib import ExitStack
from pathlib import Path

from django.conf import settings
from django.core.exceptions import ValidationError
from django.core.management import call_command
from django.db import DataError, IntegrityError, connection, transaction
from django.db.migrations.recorder import MigrationRecorder

from anchorsite.backup import BackupError, archive, rows, schema
from anchorsite.backup.archive import Backup
from anchorsite.backup.disk import sync_folder, whole
from anchorsite.backup.signals import restored

_MISFITS = (DataError, IntegrityError, ValidationError, ValueError, TypeError, OverflowError)


def restore(backup: Backup) -> None:
    """Rows go into the tables of the release that wrote them, and are then migrated."""
    tables = schema.tables_at(backup.migrations)
    _require_same_columns(backup, tables)
    with ExitStack() as undo:
        # SQLite changes tables in a transaction only if its checks were switched off before it.
        with connection.constraint_checks_disabled(), transaction.atomic():
            _drop_empty_tables()
            schema.start_at(backup.migrations)
            _load(backup, tables)
            _place_files(backup, undo)
            schema.advance_to(schema.latest())
            # Nothing is left to migrate, but this makes new models' permissions.
            call_command("migrate", interactive=False, verbosity=0)
            restored.send(None)
        undo.pop_all()


def keeps_sign_ins(backup: Backup) -> bool:
    """Whether the site will use the key that signed them. Ask before restoring."""
    if archive.SECRET_KEY not in backup.digests:
        return False
    keys = [backup.parts.read(archive.SECRET_KEY)]
    if (stored := Path(settings.DATA_DIR) / archive.SECRET_KEY).exists():
        keys.append(stored.read_bytes())
    return settings.SECRET_KEY.encode() in keys


def _require_same_columns(backup: Backup, tables: dict[str, schema.Table]) -> None:
    theirs = {name: entry.columns for name, entry in backup.tables.items()}
    ours = {name: rows.columns(table) for name, table in tables.items()}
    for name in sorted(theirs | ours):
        if theirs.get(name) != ours.get(name):
            raise BackupError(
                f"Its table {name} is not the one that its migrations make here."
                f" Restore it with the build that wrote it ({backup.release})."
            )


def _drop_empty_tables() -> None:
    """An installation that has been served has tables, perhaps newer than the backup's."""
    migrations = schema.applied()
    if missing := schema.unknown(migrations):
        raise BackupError(f"The database is not empty: it has migration {missing[0]}.")
    if not migrations:
        return
    names, quote = list(schema.tables_at(migrations)), connection.ops.quote_name
    # First with no lock, so that a mistaken restore never holds up a site in use.
    _require_empty(names)
    with connection.cursor() as cursor:
        if connection.vendor == "postgresql":
            listed = ", ".join(map(quote, names))
            cursor.execute(f"LOCK TABLE {listed}")
            _require_empty(names)
            cursor.execute(f"DROP TABLE {listed}")
        else:
            for name in names:
                cursor.execute(f"DROP TABLE {quote(name)}")
    MigrationRecorder(connection).flush()


def _require_empty(tables: list[str]) -> None:
    if found := schema.holding_data(tables):
        raise BackupError(
            f"This installation is not empty: {found[0]} has rows. Restore into a new"
            " ANCHORSITE_DATA_DIR, and on PostgreSQL a new database."
        )


def _load(backup: Backup, tables: dict[str, schema.Table]) -> None:
    for name, table in tables.items():
        try:
            with backup.parts.open(archive.rows_name(name)) as lines:
                rows.load(table, lines)
        except _MISFITS as error:
            raise BackupError(f"The database refuses a row of {name}: {error}") from None
        if last := backup.tables[name].last_id:
            rows.set_last_id(table, last)
    try:
        connection.check_constraints()
    except IntegrityError as error:
        raise BackupError(f"Its rows do not fit together: {error}") from None


def _place_files(backup: Backup, undo: ExitStack) -> None:
    """Before the commit, so that no row ever names a file that is not on the disk."""
    folder = Path(settings.DATA_DIR)
    for name in backup.files:
        path = folder / name
        path.parent.mkdir(parents=True, exist_ok=True)
        if not path.exists():
            undo.callback(path.unlink, missing_ok=True)
        with whole(path) as draft, draft.open("wb") as file, backup.parts.open(name) as part:
            shutil.copyfileobj(part, file)
    if backup.files:
        sync_folder(folder / "files")
        sync_folder(folder)
    for name in backup.digests.keys() & archive.KEYS:
        key = folder / name
        if key.exists():
            undo.callback(_replace, key, key.read_bytes())
        else:
            undo.callback(key.unlink, missing_ok=True)
        _replace(key, backup.parts.read(name))


def _replace(path: Path, content: bytes) -> None:
    with whole(path) as draft:
        draft.write_bytes(content)
