"""Opens an archive that may be damaged, edited or far too large. Nothing is unpacked to disk."""

import hashlib
import io
import json
import re
import zlib
from collections.abc import Iterator
from functools import partial
from typing import IO, Any
from zipfile import ZIP_DEFLATED, ZIP_STORED, BadZipFile, ZipFile

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from reports.exports.archive import layout

MB = 2**20
MOST_MB = 4000
MOST_UNPACKED_MB = 12_000
# A row, a stored file and the manifest are each read whole.
LARGEST_ROW_MB = 100
LARGEST_FILE_MB = 500

_UNREADABLE = (BadZipFile, zlib.error, EOFError, OSError, RuntimeError, ValueError, OverflowError)
_OTHER_PARTS = re.compile(r"sheets/[0-9a-f-]{36}\.json|files/[0-9a-f]{64}")


def refusal(message: str) -> ValidationError:
    return ValidationError({"file": message})


def damaged(where: str) -> ValidationError:
    message = _("The archive is damaged or has been edited (%(where)s). Export it again.")
    return refusal(message % {"where": where[:200].encode(errors="replace").decode()})


def too_new() -> ValidationError:
    return refusal(_("The archive comes from a later release. Upgrade this installation first."))


class Archive:
    """Once made, every part is known to be as the manifest lists it."""

    def __init__(self, file: IO[bytes]) -> None:
        if file.seek(0, io.SEEK_END) > MOST_MB * MB:
            raise refusal(_("The file is larger than %(most)s MB.") % {"most": MOST_MB})
        try:
            self.zip = ZipFile(file)
        except _UNREADABLE:
            raise refusal(_("This is not a ZIP file, or it was cut short.")) from None
        self._check_sizes()
        self.digests = self._manifest()
        self._check_parts()

    def rows(self, name: str) -> Iterator[tuple[str, dict[str, Any]]]:
        """Each with its place. An earlier release's archive lacks the later models."""
        if name not in self.digests:
            return
        with io.BufferedReader(self.zip.open(name)) as part:  # type: ignore[type-var]
            lines = iter(partial(part.readline, LARGEST_ROW_MB * MB), b"")
            for number, line in enumerate(lines, 1):
                yield f"{name}:{number}", _object(line, f"{name}:{number}")

    def has_file(self, sha256: str) -> bool:
        return self.digests.get(layout.stored_name(sha256)) == sha256

    def file(self, sha256: str, most_bytes: int = LARGEST_FILE_MB * MB) -> bytes:
        with self.zip.open(layout.stored_name(sha256)) as part:
            return part.read(most_bytes)

    def _check_sizes(self) -> None:
        """`zipfile` reads no more of a part than it claims to hold."""
        parts = self.zip.infolist()
        if sum(part.file_size for part in parts) > MOST_UNPACKED_MB * MB:
            message = _("The archive unpacks to more than %(most)s MB.")
            raise refusal(message % {"most": MOST_UNPACKED_MB})
        for part in parts:
            most_mb = LARGEST_FILE_MB if part.filename.startswith("files/") else LARGEST_ROW_MB
            if not part.filename.endswith(".jsonl") and part.file_size > most_mb * MB:
                message = _("A part of the archive is larger than %(most)s MB.")
                raise refusal(message % {"most": most_mb})
            if part.compress_type not in (ZIP_STORED, ZIP_DEFLATED):
                raise damaged(part.filename)

    def _manifest(self) -> dict[str, Any]:
        manifest = {}
        if layout.MANIFEST in self.zip.NameToInfo:
            try:
                with self.zip.open(layout.MANIFEST) as part:
                    content = part.read(LARGEST_ROW_MB * MB)
            except _UNREADABLE:
                raise damaged(layout.MANIFEST) from None
            manifest = _object(content, layout.MANIFEST)
        if manifest.get("format") != layout.FORMAT:
            raise refusal(_("This ZIP file is not a project's archive."))
        if type(manifest.get("version")) is not int or type(manifest.get("sha256")) is not dict:
            raise damaged(layout.MANIFEST)
        if manifest["version"] > layout.VERSION:
            raise too_new()
        return manifest["sha256"]

    def _check_parts(self) -> None:
        names = {name for name in self.zip.namelist() if not name.endswith("/")}
        if odd := (names - {layout.MANIFEST}) ^ self.digests.keys():
            raise damaged(min(odd))
        known = {layout.PEOPLE, *map(layout.rows_name, layout.project_models())}
        for name, expected in self.digests.items():
            if name not in known and not _OTHER_PARTS.fullmatch(name):
                raise too_new() if name.startswith("rows/") else damaged(name)
            try:
                with self.zip.open(name) as part:
                    found = hashlib.file_digest(part, "sha256").hexdigest()  # type: ignore[call-overload]
            except _UNREADABLE:
                raise damaged(name) from None
            if found != expected:
                raise damaged(name)


def _object(content: bytes, where: str) -> dict[str, Any]:
    def refuse(_constant: str) -> None:
        raise damaged(where)

    try:
        value = json.loads(content, parse_constant=refuse)
    except (ValueError, RecursionError):
        raise damaged(where) from None
    if not isinstance(value, dict):
        raise damaged(where)
    return value
