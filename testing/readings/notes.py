import hashlib
from datetime import datetime
from typing import NamedTuple
from uuid import UUID, uuid5

from django.core.exceptions import ValidationError
from django.utils.translation import gettext_lazy as _

from anchorsite.audit.trail import Action, snapshot
from anchorsite.models import User
from designs.access import RECORDERS
from testing.attachments.files import sniff, store_attachment
from testing.load_tests.actions import changing, submit_test
from testing.models import LoadTest, Note, NoteKind, State

NOTED = Action("test.noted", _("Noted during the test"))


class Noted(NamedTuple):
    id: UUID
    kind: str
    author: User
    taken_at: datetime | None
    step: int | None = None
    text: str = ""
    photo: bytes | None = None
    offset_mm: float | None = None
    file_name: str = ""


def add_note(user: User, test: LoadTest, noted: Noted) -> bool:
    """False if it is already there. It is kept whatever the test's state."""
    with changing(user, test, RECORDERS):
        note = _store(test, noted)
        if note is None:
            return False
        if noted.photo is not None:
            name = noted.file_name or f"{test.anchor.name}-{note.pk}.jpg"
            note.photo = store_attachment(noted.author, test.project_id, name, noted.photo)
            note.save(update_fields=["photo"])
        NOTED.record(user, test, after=snapshot(note, ["note_kind", "step"]), reason=note.text)
    return True


def add_scan(user: User, test: LoadTest, name: str, content: bytes) -> bool:
    """False if the test already has it."""
    if not sniff(content)[1]:
        raise ValidationError(_("A scan must be a PDF, JPEG, PNG or WebP file."))
    key = uuid5(test.pk, hashlib.sha256(content).hexdigest())
    return add_note(
        user, test, Noted(key, NoteKind.SCAN, user, None, photo=content, file_name=name)
    )


def submit_once(user: User, test: LoadTest, noted: Noted) -> bool:
    """Sent again after a lost answer, it must not close a test that has since been returned."""
    with changing(user, test, RECORDERS):
        if _store(test, noted) is None:
            return False
        if test.state == State.OPEN:
            submit_test(user, test)
        if noted.author != test.submitted_by:
            test.submitters.add(noted.author)
    return True


def _store(test: LoadTest, noted: Noted) -> Note | None:
    if test.notes.filter(uid=noted.id).exists():
        return None
    return test.notes.create(
        uid=noted.id,
        note_kind=noted.kind,
        step=noted.step,
        text=noted.text,
        offset_mm=noted.offset_mm,
        author=noted.author,
        taken_at=noted.taken_at,
    )
