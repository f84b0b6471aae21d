"""One backup a day, made unasked, and the removal of old ones."""

import secrets
import shutil
from contextlib import suppress
from datetime import UTC, datetime, timedelta
from pathlib import Path
from typing import NamedTuple

from django.conf import settings
from django.db import DatabaseError
from django.utils import timezone

from anchorsite.backup import BackupError, archive
from anchorsite.backup.write import Written, write_backup
from anchorsite.jobs.periodic import alone
from anchorsite.plain.data_folder import written_once

OVERDUE = timedelta(days=2)
# Left for readings, if the backups share their disk.
SPARE_BYTES = 500 * 2**20
_DAY = "[0-9][0-9][0-9][0-9]-[0-9][0-9]-[0-9][0-9]"


class Standing(NamedTuple):
    folder: Path
    made_at: datetime | None
    failure: str
    """What went wrong in the last attempt, if anything did."""
    is_beside_data: bool

    @property
    def is_overdue(self) -> bool:
        return self.made_at is not None and timezone.now() - self.made_at > OVERDUE


def standing() -> Standing | None:
    """None if they are turned off. From our own notes, as their disk may be unplugged or hung."""
    if not settings.BACKUPS_KEPT:
        return None
    made_at, failure = None, ""
    with suppress(OSError):
        made_at = datetime.fromtimestamp(_note("made").stat().st_mtime, UTC)
    with suppress(OSError):
        failure = _note("failure").read_text(encoding="utf-8")
    return Standing(_folder(), made_at, failure, _folder().is_relative_to(settings.DATA_DIR))


def todays() -> Path:
    return _folder() / f"{_prefix()}{timezone.localdate(None, timezone.get_default_timezone())}.zip"


def write(target: Path) -> Written:
    with alone("backup") as ours:
        if not ours:
            raise BackupError("Another is being written.")
        try:
            _make_ready()
            written = write_backup(target)
        except (BackupError, DatabaseError, OSError) as error:
            _note("failure").write_text(str(error), encoding="utf-8")
            raise
        _note("made").touch()
        _note("failure").write_text("; ".join(written.faults[:3]), encoding="utf-8")
        # An older one may hold the only sound copy of a file.
        if not written.faults:
            _prune(target)
    return written


def _make_ready() -> None:
    # Not its parents: they may be a disk that is unplugged.
    _folder().mkdir(mode=0o700, exist_ok=True)
    for cut_short in _folder().glob(f"{_prefix()}{_DAY}.zip.*.part"):
        cut_short.unlink()
    data = Path(settings.DATA_DIR)
    held = [*data.glob("files/*/*"), *data.glob("*.sqlite3")]
    needed_bytes = SPARE_BYTES + sum(path.stat().st_size for path in held)
    if shutil.disk_usage(_folder()).free < needed_bytes:
        raise BackupError(f"Its disk needs {needed_bytes // 2**20} MB free.")


def _prune(just_made: Path) -> None:
    """By count and not by age, so that a laptop left off for a month keeps them."""
    ours = filter(archive.is_backup, _folder().glob(f"{_prefix()}{_DAY}.zip"))
    if settings.BACKUPS_KEPT:
        for old in sorted(set(ours) - {just_made}, reverse=True)[settings.BACKUPS_KEPT - 1 :]:
            with suppress(OSError):  # On Windows, one that is being copied can wait a day.
                old.unlink()


def _folder() -> Path:
    return settings.BACKUP_DIR or Path(settings.DATA_DIR) / "backups"


def _note(name: str) -> Path:
    return Path(settings.DATA_DIR) / f"backup-{name}"


def _prefix() -> str:
    """Installations may share a folder. A restored one leaves the lost one's backups alone."""
    mark = written_once(_note("mark"), lambda: secrets.token_bytes(4))
    return f"anchorsite-{mark.hex()}-"
