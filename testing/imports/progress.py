"""How far a job has got. In files, as nobody can see into the transaction that saves the rows."""

from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from uuid import UUID

from django.conf import settings
from django.core.files import locks


def _path(import_id: UUID | str, ending: str) -> Path:
    return Path(settings.DATA_DIR) / "importing" / f"{import_id}.{ending}"


@contextmanager
def claimed(import_id: UUID | str, revision: int) -> Iterator[bool]:
    """Whether no other job is at it. The system lets go of the lock if this process dies."""
    path = _path(import_id, f"{revision}.lock")
    path.parent.mkdir(exist_ok=True)
    with path.open("ab") as file:
        ours = locks.lock(file, locks.LOCK_EX | locks.LOCK_NB)
        yield ours
    if ours:
        for done_with in (path, _path(import_id, "percent")):
            with suppress(OSError):
                done_with.unlink()


def report(import_id: UUID | str, share: float) -> None:
    with suppress(OSError):
        _path(import_id, "percent").write_text(str(round(100 * share)))


def percent(import_id: UUID | str) -> int | None:
    """None until rows are being stored."""
    try:
        return int(_path(import_id, "percent").read_text())
    except (OSError, ValueError):
        return None
