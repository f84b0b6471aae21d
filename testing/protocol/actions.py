"""Drafting a protocol, and a supervisor's answer to the draft."""

from typing import Any

from django.core.exceptions import ValidationError
from django.utils import timezone
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from anchorsite.audit.trail import Action, save_audited
from anchorsite.models import User
from anchorsite.plain.errors import ConflictError
from anchorsite.plain.inputs import InputError
from designs.access import RECORDERS, SUPERVISORS, acting
from designs.models import Project
from testing.acceptance.samples import refresh_samples
from testing.attachments.files import store_attachment
from testing.models import Kind, Protocol
from testing.models.protocol import ApprovedDesign
from testing.protocol import own_methods
from testing.protocol.design import Design, current_design, failed_checks, fingerprint
from testing.protocol.fields import WRITTEN

DRAFTED = Action("protocol.drafted", gettext_lazy("Protocol drafted"))
EDITED = Action("protocol.edited", gettext_lazy("Protocol draft changed"))
OWN_METHOD = Action("protocol.own_method", gettext_lazy("Own method changed"))
APPROVED = Action("protocol.approved", gettext_lazy("Protocol approved"))
SENT_BACK = Action("protocol.sent_back", gettext_lazy("Protocol sent back"))
_COPIED = (*WRITTEN, "drawing_file", "own_methods")


def next_draft(project: Project) -> Protocol:
    """The draft there is, or an unsaved copy of the version in force."""
    latest = project.protocols.first()
    if latest is None:
        return Protocol(project=project, version=1)
    if not latest.approved_at:
        return latest
    copied = {key: getattr(latest, key) for key in _COPIED}
    return Protocol(project=project, version=latest.version + 1, **copied)


def save_draft(user: User, project: Project, values: dict[str, Any]) -> Protocol:
    """What is not in `values` stays. `drawing_file` is an upload, or None to take it away.

    `own_methods` is as `own_methods.changed` takes it.
    """
    values = dict(values)
    with acting(user, project.pk, RECORDERS):
        draft = next_draft(project)
        try:
            methods = own_methods.changed(draft.own_methods, values.pop("own_methods", {}))
        except InputError as error:
            raise error.within("own_methods") from None
        if (upload := values.get("drawing_file")) is not None:
            values["drawing_file"] = store_attachment(
                user, project.pk, upload.name, upload, field="drawing_file"
            )
        asked = values | {"own_methods": methods}
        if draft.pk and all(getattr(draft, key) == value for key, value in asked.items()):
            return draft
        save_audited(user, draft, values, DRAFTED, EDITED)
        _set_own_methods(user, draft, methods)
        draft.drafted_by, draft.drafted_at = user, timezone.now()
        draft.reviewed_by, draft.review_comment = None, ""
        draft.save()
        draft.refresh_from_db()
    return draft


def _set_own_methods(user: User, draft: Protocol, methods: dict[str, Any]) -> None:
    for kind in Kind.values:
        before, after = (
            own_methods.for_history(each.get(kind, {})) for each in (draft.own_methods, methods)
        )
        if before != after:
            OWN_METHOD.record(user, draft, before, after | {"kind": kind})
    draft.own_methods = methods


def approve(
    user: User, draft: Protocol, seen: str, comment: str = "", *, acknowledged: bool = False
) -> None:
    """`seen` is the fingerprint of what the supervisor read."""
    with acting(user, draft.project_id, SUPERVISORS):
        design = _as_seen(draft, seen)
        for kind, specification in draft.own_methods.items():
            if blanks := own_methods.blanks(specification):
                message = _("%(kind)s: type these from the contract first: %(figures)s.")
                raise ConflictError(
                    message % {"kind": Kind(kind).label, "figures": "; ".join(blanks)}
                )
        failed = failed_checks(design)
        if failed and not acknowledged:
            message = _("These design checks fail, and must be acknowledged: %(checks)s.")
            raise ValidationError({"acknowledged": message % {"checks": "; ".join(failed)}})
        if failed and not comment.strip():
            raise ValidationError({"comment": _("Say why it is approved though checks fail.")})
        draft.approved_at, draft.reviewed_by, draft.review_comment = timezone.now(), user, comment
        draft.save()
        ApprovedDesign.objects.create(protocol=draft, design=design)
        after = {"version": draft.version, "acknowledged": "; ".join(failed)}
        APPROVED.record(user, draft, after=after, reason=comment)
        refresh_samples(draft.project_id)


def send_back(user: User, draft: Protocol, seen: str, comment: str) -> None:
    with acting(user, draft.project_id, SUPERVISORS):
        _as_seen(draft, seen)
        if not comment.strip():
            raise ValidationError({"comment": _("Say what must change.")})
        draft.reviewed_by, draft.review_comment = user, comment
        draft.save()
        SENT_BACK.record(user, draft, reason=comment)


def _as_seen(draft: Protocol, seen: str) -> Design:
    draft.refresh_from_db()
    if draft.approved_at:
        raise ConflictError(_("This version is already approved."))
    design = current_design(draft.project_id)
    if seen != fingerprint(draft, design):
        raise ConflictError(_("The draft or the design has changed since. Read it again."))
    return design
