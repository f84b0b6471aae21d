"""What a backup holds, and the check that it is whole.

It is a ZIP, streamed both ways. backup.json has the format's version, the release, the applied
migrations, each table's columns and last key, and the SHA-256 of every other part.
rows/TABLE.jsonl has a JSON list for each row, with JSON columns as their text. files/ and the
keys are as in the data folder.
"""

import hashlib
import json
import re
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any, NamedTuple
from zipfile import BadZipFile, ZipFile

from anchorsite.backup import BackupError, schema
from anchorsite.plain.data_folder import OWN_SIGNING_KEY

FORMAT = "anchorsite-backup"
VERSION = 1
MANIFEST = "backup.json"
# These are named as they are in the data folder.
SECRET_KEY = "secret-key"
KEYS = (SECRET_KEY, OWN_SIGNING_KEY)
STORED_FILE = re.compile(r"files/([0-9a-f]{2})/\1[0-9a-f]{62}")

_UNREADABLE = (BadZipFile, zlib.error, EOFError, OSError, RuntimeError, ValueError)


def rows_name(table: str) -> str:
    return f"rows/{table}.jsonl"


class TableEntry(NamedTuple):
    columns: list[str]
    last_id: int


class Backup:
    """Making one reads every byte of it, and refuses it unless all is as its manifest says."""

    def __init__(self, parts: ZipFile) -> None:
        self.parts = parts
        if MANIFEST not in parts.namelist():
            raise BackupError(f"It is not a backup: it has no {MANIFEST}.")
        try:
            self._read_manifest(json.loads(parts.read(MANIFEST)))
        except (*_UNREADABLE, LookupError, TypeError, AttributeError):
            raise _damaged(f"{MANIFEST} cannot be read") from None
        self.files = [name for name in self.digests if STORED_FILE.fullmatch(name)]
        self._check_names()
        for name, digest in self.digests.items():
            if self._digest_of(name) != digest:
                raise _damaged(f"{name} is not as it was written")

    def _read_manifest(self, manifest: Any) -> None:
        if manifest["format"] != FORMAT:
            raise BackupError("It is not a backup of Anchorsite.")
        self.release = str(manifest["release"])
        if manifest["version"] > VERSION:
            raise self._too_new(f"format {manifest['version']}")
        self.migrations = [(app, name) for app, name in manifest["migrations"]]
        if missing := schema.unknown(self.migrations):
            raise self._too_new(f"migration {missing[0]}")
        self.made_at = str(manifest["made_at"])
        self.digests: dict[str, str] = dict(manifest["sha256"])
        self.tables = {
            name: TableEntry(entry["columns"], int(entry["last_id"]))
            for name, entry in manifest["tables"].items()
        }

    def _too_new(self, what: str) -> BackupError:
        return BackupError(
            f"It is from a later release ({self.release}, with {what}). Upgrade Anchorsite first."
        )

    def _check_names(self) -> None:
        found, rows = set(self.parts.namelist()), set(map(rows_name, self.tables))
        if strays := (found | set(self.digests)) - {MANIFEST, *KEYS, *rows, *self.files}:
            raise _damaged(f"{min(strays)!r} has no place in a backup")
        if unmatched := (found ^ {MANIFEST, *self.digests}) | (rows - found):
            raise _damaged(f"{min(unmatched)} is missing, or is not listed")

    def _digest_of(self, name: str) -> str | None:
        try:
            with self.parts.open(name) as part:
                return hashlib.file_digest(part, "sha256").hexdigest()  # type: ignore[call-overload]
        except _UNREADABLE:
            return None


def _damaged(how: str) -> BackupError:
    return BackupError(f"It is damaged: {how}.")


@contextmanager
def checked(path: Path) -> Iterator[Backup]:
    with path.open("rb") as file:
        try:
            parts = ZipFile(file)
        except _UNREADABLE:
            raise BackupError("It is not a backup, or it was cut short.") from None
        yield Backup(parts)


def is_backup(path: Path) -> bool:
    try:
        with ZipFile(path) as parts:
            return MANIFEST in parts.namelist()
    except _UNREADABLE:
        return False
