"""Counts the attempts at a job that came to nothing, so that none is started for ever.

In files, as a job that kills its process can write nothing afterwards. An attempt holds a lock on
its own file, and removes it when it ends well. A file that nobody holds is a failure.
"""

import logging
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from contextvars import ContextVar
from pathlib import Path
from uuid import uuid4
from zlib import crc32

from django.conf import settings
from django.core.files import locks

from anchorsite.jobs.outages import is_outage

MOST_FAILURES = 3

_running: ContextVar["Attempts | None"] = ContextVar("running", default=None)


def _folder(job: str, part: str) -> Path:
    return Path(settings.DATA_DIR) / "jobs" / job / part


def broken_off(job: str) -> set[str]:
    """The ids of the records on which this job has failed since it last ended well."""
    return {path.stem for path in _folder(job, "attempts").glob("*") if _is_abandoned(path)}


def erred(job: str) -> set[str]:
    """The ids of the records on which this job has met an error, even one that it dealt with."""
    return {path.name for path in _folder(job, "errors").glob("*")}


class Attempts:
    """Those of one job on one record. With no room to count them, the job still runs."""

    def __init__(self, job: str, record_id: str) -> None:
        self.folder, self.record_id = _folder(job, "attempts"), record_id
        self.error_file = _folder(job, "errors") / record_id

    def failures(self) -> int:
        """Those that began side by side count once: one stop of a worker ends them all."""
        return len({path.suffix.partition("-")[0] for path in self._failed()})

    def error_type(self) -> str:
        """Of the last error. Empty if there was none, as when its process was killed."""
        try:
            return self.error_file.read_text()
        except OSError:
            return ""

    def note(self, error: BaseException) -> None:
        """Only the type: the words may quote a project's records."""
        with suppress(OSError):
            self.error_file.parent.mkdir(parents=True, exist_ok=True)
            self.error_file.write_text(type(error).__name__)

    def clear(self) -> None:
        """The count, but not the last error."""
        with suppress(OSError):
            for path in self._files():
                path.unlink()

    def forget(self) -> None:
        self.clear()
        with suppress(OSError):
            self.error_file.unlink()

    @contextmanager
    def counted(self) -> Iterator[None]:
        follows = crc32("".join(sorted(path.name for path in self._failed())).encode())
        own, token = self.folder / f"{self.record_id}.{follows}-{uuid4().hex}", _running.set(self)
        with ExitStack() as held:
            held.callback(_running.reset, token)
            with suppress(OSError):
                self.folder.mkdir(parents=True, exist_ok=True)
                locks.lock(held.enter_context(own.open("xb")), locks.LOCK_EX)
            try:
                yield
            except Exception as error:
                if is_outage(error):
                    held.close()
                    with suppress(OSError):
                        own.unlink()
                else:
                    self.note(error)
                raise
        with suppress(OSError):
            own.unlink()
        # One that stood aside for an attempt still under way has proved nothing.
        if all(map(_is_abandoned, self._files())):
            self.clear()

    def _failed(self) -> list[Path]:
        return [path for path in self._files() if _is_abandoned(path)]

    def _files(self) -> list[Path]:
        try:
            return [path for path in self.folder.iterdir() if path.stem == self.record_id]
        except OSError:
            return []


def _is_abandoned(path: Path) -> bool:
    try:
        with path.open("rb") as file:
            return bool(locks.lock(file, locks.LOCK_SH | locks.LOCK_NB))
    except OSError:
        return False


class _LoggedErrors(logging.Handler):
    """A job that deals with its own failure logs it, and raises nothing."""

    def emit(self, record: logging.LogRecord) -> None:
        if (attempts := _running.get()) and record.exc_info and record.exc_info[1]:
            attempts.note(record.exc_info[1])


def note_errors_logged_by(module: str) -> None:
    logger = logging.getLogger(module)
    if not any(isinstance(handler, _LoggedErrors) for handler in logger.handlers):
        logger.addHandler(_LoggedErrors(logging.ERROR))
