"""Takes in a tablet's queue. Each entry stands alone, and any of them may come again."""

import base64
import json
import logging
from collections.abc import Callable
from contextlib import suppress
from datetime import datetime
from typing import Any, NamedTuple
from uuid import UUID

from django.core.exceptions import PermissionDenied, ValidationError
from django.db import transaction
from django.http import Http404
from django.utils.translation import gettext as _

from anchorsite.celery import jobs_gathered
from anchorsite.jobs.outages import is_outage
from anchorsite.models import User
from anchorsite.plain.errors import ConflictError
from anchorsite.plain.inputs import (
    InputError,
    Range,
    read_choice,
    read_flag,
    read_id,
    read_moment,
    read_object,
    read_optional_number,
    read_required,
    read_text,
)
from anchorsite.plain.units import STORED
from anchorsite.plain.wording import Message
from anchorsite.web.forms import LONGEST_REASON
from anchorsite.web.languages import active_language, in_units
from designs.access import SUPERVISORS, require
from designs.archiving import field_work
from designs.models import Anchor
from testing.equipment.frozen import read_equipment
from testing.field import unplaced
from testing.field.signatures import add_signature, read_signature
from testing.load_tests import actions as load_tests
from testing.load_tests.access import visible_test
from testing.methods import METHODS
from testing.methods.own_lengths import LENGTHS
from testing.methods.sheet import DISPLACEMENT, KINDS, VARIANTS, read_step
from testing.models import LoadTest, NoteKind
from testing.readings import actions as readings
from testing.readings import notes
from testing.readings.sent import echoed_id, read_sent
from testing.records import actions as records
from testing.records.forms import FORMS

logger = logging.getLogger(__name__)

# Tablets and saved files hold queues in every format that was ever released.
FORMATS = (1,)
MOST_ENTRIES = 5000
_QUEUE_KEYS = frozenset({"format", "entries", "watch"})
_ENTRY_KEYS = frozenset({"id", "author", "test_id", "type", "at", "body"})
_START_KEYS = frozenset(
    {"anchor_id", "method", "kind", *VARIANTS, "protocol_version"}
    | {"basis", "equipment", "resolution_mm", "measured_from", "unlisted", *LENGTHS}
)
_RECORD_KEYS = frozenset({"anchor_id", "unlisted", "form"})
_SERVERS_NOTES = (NoteKind.SUBMITTED, NoteKind.REFUSED, NoteKind.PLACED, NoteKind.SCAN)
_VERSION = Range(1, 1_000_000, "")


class Entry(NamedTuple):
    id: UUID
    sender: User
    author: User
    test_id: UUID | None
    """None in a record, which belongs to an anchor."""
    at: datetime | None
    body: Any


def take_queue(sender: User, queue: Any, *, for_others: bool = False) -> list[dict[str, Any]]:
    """An outcome for each entry. `for_others` lets a supervisor bring in someone else's file."""
    fields = read_object(queue, _QUEUE_KEYS)
    if fields.get("format") not in FORMATS:
        raise InputError("format", Message("This is not a queue that this release can read."))
    entries = read_required(fields, "entries")
    if not isinstance(entries, list) or len(entries) > MOST_ENTRIES:
        raise InputError(
            "entries", Message("Must be a list of at most {count}.", count=MOST_ENTRIES)
        )
    with jobs_gathered():
        return [{"id": echoed_id(each), **take_entry(sender, each, for_others)} for each in entries]


@field_work()
def take_entry(sender: User, value: Any, for_others: bool) -> dict[str, str]:
    entry = None
    try:
        fields = read_object(value, _ENTRY_KEYS)
        take = TAKERS[read_choice(fields, "type", TAKERS)]
        entry = Entry(
            read_id(fields, "id"),
            sender,
            _author(sender, read_text(fields, "author", 150), for_others),
            None if take in _OF_ANCHOR else read_id(fields, "test_id"),
            read_moment(fields, "at"),
            read_required(fields, "body"),
        )
        return {"outcome": _taken_or_kept(entry, take, fields)}
    except InputError as error:
        with in_units(_units_of(entry)):
            reason = error.render(active_language())
    except ValidationError as error:
        reason = " ".join(error.messages)
    except (ConflictError, PermissionDenied) as error:
        reason = str(error)
    except Http404:
        reason = _("Not found, or in a project that is not yours.")
    except Exception as error:
        if is_outage(error):
            raise  # Nothing is wrong with the entry, and the whole queue will come again.
        logger.exception("An entry from %s could not be stored", sender.username)
        reason = _("The server failed on this entry.")
    return {"outcome": "refused", "reason": reason}


def _taken_or_kept(entry: Entry, take: Callable[[Entry], str], fields: dict[str, Any]) -> str:
    try:
        return take(entry) if entry.author == entry.sender else _on_behalf(entry, take)
    except unplaced.NoAnchorError as error:
        arrival = unplaced.Arrival(entry.id, entry.test_id, entry.author, fields)
        kept = unplaced.keep(entry.sender, error.work, arrival)
        return "held" if kept else _taken_or_kept(entry, take, fields)


def _units_of(entry: Entry | None) -> str:
    """Those of its project, unless it is too broken to name one."""
    with suppress(InputError, Http404, unplaced.NoAnchorError):
        if entry and isinstance(entry.body, dict) and "anchor_id" in entry.body:
            return _anchor_of(entry).project.units
        if entry and entry.test_id:
            return _test_of(entry).project.units
    return STORED


def _author(sender: User, username: str, for_others: bool) -> User:
    if username == sender.username:
        return sender
    author = User.objects.filter(username=username).first() if for_others else None
    if author is None:
        raise PermissionDenied(_("This entry is another user's."))
    return author


@transaction.atomic
def _on_behalf(entry: Entry, take: Callable[[Entry], str]) -> str:
    """A file can be edited, so whoever brings it in has taken part in the test."""
    outcome = take(entry)
    if take in _OF_ANCHOR:
        require(entry.sender, _anchor_of(entry).project_id, SUPERVISORS)
    else:
        test = _test_of(entry)
        require(entry.sender, test.project_id, SUPERVISORS)
        test.submitters.add(entry.sender)
    return outcome


def _test_of(entry: Entry) -> LoadTest:
    assert entry.test_id
    try:
        return visible_test(entry.sender, entry.test_id)
    except Http404:
        if work := unplaced.work_with(entry.sender, entry.test_id):
            raise unplaced.NoAnchorError(work) from None
    # It may have been placed between the two looks.
    return visible_test(entry.sender, entry.test_id)


def _anchor_of(entry: Entry) -> Anchor:
    return unplaced.anchor_for(entry.sender, entry.body)


def _start(entry: Entry) -> str:
    body = read_object(entry.body, _START_KEYS)
    # The tablet names the protocol that it worked to. What that protocol says comes from here.
    version = read_optional_number(body, "protocol_version", _VERSION)
    if version is not None and version != int(version):
        raise InputError("protocol_version", Message("Must be a whole number."))
    start = load_tests.Start(
        method=read_choice(body, "method", METHODS),
        kind=read_choice(body, "kind", KINDS),
        options={
            **{key: body.get(key) for key in ("resolution_mm", "measured_from", *LENGTHS)},
            **{key: read_flag(body, key) or None for key in VARIANTS},
        },
        equipment=read_equipment(body),
        id=entry.test_id,
        anchor_figures=body.get("basis"),
        protocol_version=None if version is None else int(version),
        started_at=entry.at,
        started_by=entry.author,
    )
    _test, new = load_tests.start_test(entry.sender, _anchor_of(entry), start)
    return "stored" if new else "duplicate"


def _reading(entry: Entry) -> str:
    test = _test_of(entry)
    if not isinstance(entry.body, dict):
        raise InputError("body", Message("Must be a JSON object."))
    try:
        sent = read_sent({**entry.body, "id": str(entry.id)})
    except InputError as error:
        # The test may be submitted without it, and the supervisor must know.
        text = f"{error} {json.dumps(entry.body)}"[:LONGEST_REASON]
        refused = notes.Noted(entry.id, NoteKind.REFUSED, entry.author, entry.at, text=text)
        notes.add_note(entry.sender, test, refused)
        raise
    return readings.record_readings(entry.sender, test, [sent], entry.author)[0]


def _note(entry: Entry) -> str:
    body = read_object(entry.body, frozenset({"kind", "text", "step", "photo", "offset_mm"}))
    kinds = [kind for kind in NoteKind.values if kind not in _SERVERS_NOTES]
    noted = notes.Noted(
        entry.id,
        read_choice(body, "kind", kinds),
        entry.author,
        entry.at,
        None if body.get("step") is None else read_step(body),
        read_text(body, "text", LONGEST_REASON),
        read_photo(body),
        read_optional_number(body, "offset_mm", DISPLACEMENT),
    )
    return "stored" if notes.add_note(entry.sender, _test_of(entry), noted) else "duplicate"


def read_photo(body: dict[str, Any]) -> bytes | None:
    try:
        return None if body.get("photo") is None else base64.b64decode(body["photo"], validate=True)
    except (TypeError, ValueError):
        raise InputError("photo", Message("Must be in base 64.")) from None


def _submit(entry: Entry) -> str:
    noted = notes.Noted(entry.id, NoteKind.SUBMITTED, entry.author, entry.at)
    return "stored" if notes.submit_once(entry.sender, _test_of(entry), noted) else "duplicate"


def _signature(entry: Entry) -> str:
    signature = read_signature(entry.body, entry.id, entry.author, entry.at)
    return "stored" if add_signature(entry.sender, _test_of(entry), signature) else "duplicate"


def _record(entry: Entry) -> str:
    body = read_object(entry.body, _RECORD_KEYS | {"data", "replaces", "reason"})
    draft = records.Draft(
        entry.id,
        read_choice(body, "form", FORMS),
        body.get("data"),
        None if body.get("replaces") is None else read_id(body, "replaces"),
        read_text(body, "reason", LONGEST_REASON),
        entry.at,
        entry.author,
    )
    return records.save_record(entry.sender, _anchor_of(entry), draft, keep_clash=True)


def _record_photo(entry: Entry) -> str:
    body = read_object(entry.body, _RECORD_KEYS | {"photo"})
    anchor, form = _anchor_of(entry), read_choice(body, "form", FORMS)
    name, photo = f"{anchor.name}-{entry.id.hex[:6]}.jpg", read_photo(body) or b""
    _file, new = records.attach(entry.sender, anchor, form, entry.id, name, photo)
    return "stored" if new else "duplicate"


_OF_ANCHOR = (_record, _record_photo)
TAKERS: dict[str, Callable[[Entry], str]] = {
    "start": _start,
    "reading": _reading,
    "note": _note,
    "submit": _submit,
    "signature": _signature,
    "record": _record,
    "record_photo": _record_photo,
}
