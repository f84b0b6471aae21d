import sqlite3
import sys
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path

from django.conf import settings
from django.core.management import CommandError, call_command
from django.db import OperationalError, connection
from django.utils import timezone

from anchorsite.backup import schema
from anchorsite.backup.disk import whole


def migrate() -> None:
    try:
        if connection.vendor == "sqlite" and _upgrades_data():
            print(f"The database before this upgrade is kept as {_copy_sqlite()}", file=sys.stderr)
        call_command("migrate", interactive=False, verbosity=0)
    except OperationalError as error:
        raise CommandError(f"Cannot use the database; check DATABASE_URL. {error}") from None


def _upgrades_data() -> bool:
    return bool(schema.holding_data(connection.introspection.table_names())) and schema.is_behind()


def _copy_sqlite() -> Path:
    # By day and state: a failing upgrade that is tried again and again must not fill the disk,
    # nor replace the copy from before its first step.
    name = f"before-upgrade-{timezone.localdate()}-{len(schema.applied())}.sqlite3"
    target = Path(settings.DATA_DIR) / "backups" / name
    try:
        target.parent.mkdir(mode=0o700, exist_ok=True)
        with whole(target) as draft, closing(sqlite3.connect(draft)) as copy:
            connection.connection.backup(copy)
    except (OSError, sqlite3.Error) as error:
        raise CommandError(
            f"Nothing was migrated, as the database cannot first be copied to {target}. {error}"
        ) from None
    return target


@contextmanager
def snapshot() -> Iterator[None]:
    """Reads see one moment while others go on writing. Write nothing inside it."""
    if connection.in_atomic_block:
        yield
        return
    with connection.cursor() as cursor:
        # Django's own transactions would take SQLite's write lock.
        postgresql = connection.vendor == "postgresql"
        cursor.execute("BEGIN ISOLATION LEVEL REPEATABLE READ READ ONLY" if postgresql else "BEGIN")
        try:
            yield
        finally:
            cursor.execute("ROLLBACK")
