"""Writing an anchor's records, and closing what they show to be amiss."""

from datetime import date, datetime
from typing import Any, Literal, NamedTuple
from uuid import UUID

from django.core.exceptions import ValidationError
from django.core.files.uploadedfile import UploadedFile
from django.dispatch import Signal
from django.utils import timezone
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from anchorsite.audit.trail import Action, save_audited
from anchorsite.models import User
from anchorsite.plain.checks import Check
from anchorsite.plain.errors import ConflictError
from anchorsite.plain.inputs import InputError
from anchorsite.plain.wording import Message
from anchorsite.web.languages import Worded, in_every_language, lazy_say
from designs.access import RECORDERS, SUPERVISORS, acting
from designs.actions import anchors
from designs.models import Anchor
from designs.status import publish
from testing.acceptance.status import reconsider, refresh_acceptance
from testing.attachments.files import store_attachment
from testing.grout.batches import weakened
from testing.models import (
    Choice,
    Kind,
    LoadTest,
    Nonconformity,
    Protocol,
    Record,
    RecordFile,
    Standing,
)
from testing.records.checking import OPENED, recheck
from testing.records.display import differences
from testing.records.forms import FORMS, GROUT_SAMPLE, INSTALLATION, RESIDUAL_LOAD
from testing.records.lift_off import with_load
from testing.seals.chain import seal_row

WRITTEN = {key: Action(f"{key}.written", lazy_say(form.title)) for key, form in FORMS.items()}
PUT_ASIDE = Action("record.set_aside", gettext_lazy("Record set aside"))
DISMISSED = Action("record.dismissed", gettext_lazy("Set-aside record not used"))
WITHDRAWN = Action("record.withdrawn", gettext_lazy("Record withdrawn"))
FILE_ADDED = Action("record.file", gettext_lazy("File attached"))
CLOSED = Action("nonconformity.closed", gettext_lazy("Nonconformity closed"))

# Sent with `user` and `found`, under the lock.
nonconformity_closed = Signal()

AS_BUILT = ("free_length_m", "bond_length_m")


class Draft(NamedTuple):
    id: UUID
    form: str
    data: Any
    replaces: UUID | None = None
    """The version that its writer was looking at."""
    reason: str = ""
    taken_at: datetime | None = None
    author: User | None = None


def frozen_ids(**which: Any) -> set[UUID]:
    """Anchors once accepted, even if tested again, or starting a retest would lift the freeze."""
    accepting = LoadTest.objects.filter(
        decision__decision__in=[Choice.ACCEPT, Choice.RESERVATION], **which
    )
    return set(accepting.exclude(kind=Kind.INVESTIGATION).values_list("anchor", flat=True))


def unsaved(anchor: Anchor, form: str, data: dict[str, Any]) -> Record:
    """A record under the design and the protocol of today."""
    return Record(
        project_id=anchor.project_id,
        anchor=anchor,
        form=form,
        data=data,
        works=anchor.anchor_type.works()._asdict(),
        protocol=Protocol.in_force(anchor.project_id),
    )


def save_record(
    user: User, anchor: Anchor, draft: Draft, *, keep_clash: bool = False
) -> Literal["stored", "duplicate", "conflict"]:
    """A tablet's writer has gone, so with `keep_clash` what cannot count is set aside instead."""
    with acting(user, anchor.project_id, RECORDERS):
        anchor.refresh_from_db()
        if anchor.removed:
            raise ConflictError(_("This anchor has been removed."))
        try:
            data = FORMS[draft.form].read(draft.data)
            data = with_load(data) if draft.form == RESIDUAL_LOAD.key else data
        except InputError as error:
            raise error.within("data") from None
        if known := Record.objects.filter(pk=draft.id).first():
            if (known.anchor_id, known.form, known.data) != (anchor.pk, draft.form, data):
                raise ConflictError(_("Another record has this id."))
            return "conflict" if known.standing == Standing.CONFLICT else "duplicate"
        record = unsaved(anchor, draft.form, data)
        record.id, record.reason, record.taken_at = draft.id, draft.reason, draft.taken_at
        record.author, record.series = draft.author or user, _series(anchor, draft)
        current = _current(record)
        if problem := _obstacle(anchor, draft, current):
            if not keep_clash:
                raise problem
            record.standing = Standing.CONFLICT
            record.save(force_insert=True)
            PUT_ASIDE.record(user, record, reason=draft.reason)
            return "conflict"
        _make_current(user, record, current)
    return "stored"


def _series(anchor: Anchor, draft: Draft) -> UUID:
    earlier = anchor.records.filter(form=draft.form)
    if FORMS[draft.form].repeats:
        earlier = earlier.filter(pk=draft.replaces) if draft.replaces else earlier.none()
    return earlier.values_list("series", flat=True).first() or draft.id


def _current(record: Record) -> Record | None:
    return Record.objects.current().filter(series=record.series).first()


def _obstacle(anchor: Anchor, draft: Draft, current: Record | None) -> Exception | None:
    if (current and current.pk) != draft.replaces:
        return ConflictError(
            _("Someone has saved another version meanwhile. Look at it before you replace it.")
        )
    if current and frozen_ids(anchor=anchor) and not draft.reason.strip():
        return ValidationError({"reason": _("The anchor is accepted, so a change needs a reason.")})
    return None


def _make_current(user: User, record: Record, current: Record | None) -> None:
    anchor = record.anchor
    if current:
        current.standing = Standing.SUPERSEDED
        current.save(update_fields=["standing"])
        record.version = current.version + 1
        # An amendment corrects what was done then, under the design and protocol of then.
        if frozen_ids(anchor=anchor):
            record.works = current.works
        record.protocol = current.protocol or record.protocol
    record.standing = Standing.CURRENT
    record.save()
    seal_row("record", record)
    before, after = differences(FORMS[record.form], current.data if current else {}, record.data)
    WRITTEN[record.form].record(user, record, before, after, record.reason)
    if record.form == INSTALLATION.key:
        _take_as_built(user, anchor, record.data)
    _follow(user, record)


def _follow(user: User, record: Record) -> None:
    recheck(user, record.anchor)
    if record.form == GROUT_SAMPLE.key:
        for anchor_ids in weakened(record.project_id):
            reconsider(Anchor.objects.filter(pk__in=anchor_ids))


def _take_as_built(user: User, anchor: Anchor, data: dict[str, Any]) -> None:
    anchor.as_built = {key: data[key] for key in AS_BUILT if key in data}
    anchor.save(update_fields=["as_built"])
    days = [s["on"] for s in data.get("stages", []) if s["stage"] == "primary" and "on" in s]
    day = date.fromisoformat(min(days)) if days else None
    if day and day != anchor.installed_on and day <= anchor.project.today():
        save_audited(user, anchor, {"installed_on": day}, anchors.ADDED, anchors.CHANGED)
        publish(anchor)


def settle_record(user: User, record: Record, *, use: bool, reason: str) -> None:
    with acting(user, record.project_id, RECORDERS):
        record.refresh_from_db()
        if record.standing != Standing.CONFLICT:
            raise ConflictError(_("Someone has already dealt with this record."))
        if use:
            record.reason = reason
            _make_current(user, record, _current(record))
        else:
            record.standing = Standing.DISMISSED
            record.save(update_fields=["standing"])
            DISMISSED.record(user, record, reason=reason)


def withdraw_record(user: User, record: Record, reason: str) -> None:
    """For a measurement entered on the wrong anchor. The other records can only be amended."""
    with acting(user, record.project_id, RECORDERS):
        record.refresh_from_db()
        if record.standing != Standing.CURRENT or not FORMS[record.form].repeats:
            raise ConflictError(_("Only the latest version of a measurement can be withdrawn."))
        record.standing = Standing.WITHDRAWAL
        record.save(update_fields=["standing"])
        seal_row("record_withdrawal", record)
        WITHDRAWN.record(user, record, *differences(FORMS[record.form], record.data, {}), reason)
        _follow(user, record)


def attach(
    user: User, anchor: Anchor, form: str, file_id: UUID, name: str, content: bytes | UploadedFile
) -> tuple[RecordFile, bool]:
    """The file, and whether it is new."""
    with acting(user, anchor.project_id, RECORDERS):
        if known := RecordFile.objects.filter(pk=file_id).first():
            if known.anchor_id != anchor.pk:
                raise ConflictError(_("Another record has this id."))
            return known, False
        try:
            attachment = store_attachment(user, anchor.project_id, name, content)
        except ValidationError as error:
            raise ValidationError({"file": error}) from None
        file = anchor.recordfiles.create(
            id=file_id, project_id=anchor.project_id, form=form, attachment=attachment
        )
        FILE_ADDED.record(user, file)
    return file, True


def open_nonconformity(
    user: User, anchor: Anchor, description: str, *, harmful: bool
) -> Nonconformity:
    """For what no record shows. `harmful` if it bears on the anchor's holding or lasting."""
    with acting(user, anchor.project_id, SUPERVISORS):
        if not description.strip():
            raise ValidationError({"description": _("This needs a reason.")})
        check = Check(
            "by_hand" if harmful else "by_hand_harmless",
            Message("Noted by a supervisor"),
            str(user),
            "fail",
            Worded({"en": {"text": description}}, "text"),
        )
        found = anchor.nonconformities.create(
            project_id=anchor.project_id,
            check_id=check.id,
            wording=in_every_language(check.to_json),
        )
        OPENED.record(user, found, reason=description)
        refresh_acceptance(anchor.pk)
    return found


def close_nonconformity(
    user: User, found: Nonconformity, reason: str, seen: str | None = None
) -> None:
    """`seen` is the message that a page showed, which the reason answers."""
    with acting(user, found.project_id, SUPERVISORS):
        found.refresh_from_db()
        if found.closed_at:
            raise ConflictError(_("This nonconformity is already closed."))
        if seen not in (None, found.wording["en"]["message"]):
            raise ConflictError(_("Its figures have changed. Read them, then close it again."))
        found.closed_at, found.closed_by, found.reason = timezone.now(), user, reason
        found.save()
        CLOSED.record(user, found, reason=reason)
        nonconformity_closed.send(Nonconformity, user=user, found=found)
