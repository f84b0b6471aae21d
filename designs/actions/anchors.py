import re
from collections.abc import Collection, Sequence
from typing import Any

from django.core.exceptions import ValidationError
from django.db.models import Q
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from anchorsite.audit.trail import Action, save_audited, snapshot
from anchorsite.models import AuditEvent, User
from anchorsite.plain.errors import ConflictError
from anchorsite.plain.names import tidy
from anchorsite.plain.wording import Message
from anchorsite.web.languages import say
from designs.access import RECORDERS, SUPERVISORS, acting, supervises
from designs.models import Anchor, Project, Status
from designs.replacing import questions
from designs.status import evidence_changed, publish, stamp

ADDED = Action("anchor.added", gettext_lazy("Anchor added"))
CHANGED = Action("anchor.changed", gettext_lazy("Anchor changed"))
REMOVED = Action("anchor.removed", gettext_lazy("Anchor removed"))
_ITS_OWN = ("id", "name")


def add_anchors(
    user: User,
    project: Project,
    names: Sequence[str],
    values: dict[str, Any],
    spacing_m: float | None = None,
) -> list[Anchor]:
    """A run of anchors that are alike."""
    rows = [{"name": name, **values} for name in names]
    if values.get("chainage_m") is not None and spacing_m:
        for place, row in enumerate(rows):
            row["chainage_m"] = round(row["chainage_m"] + place * spacing_m, 3)
    return add_rows(user, project, rows)


def add_rows(user: User, project: Project, rows: Sequence[dict[str, Any]]) -> list[Anchor]:
    """All of them, or none."""
    with acting(user, project.pk, RECORDERS):
        rows = [row | {"name": tidy(row["name"])} for row in rows]
        _refuse_taken(project.anchors.all(), [row["name"] for row in rows])
        anchors, events = unsaved_anchors(user, project, rows)
        stamp(anchors)
        Anchor.objects.bulk_create(anchors)
        AuditEvent.objects.bulk_create(events)
    return anchors


def unsaved_anchors(
    user: User, project: Project, rows: Sequence[dict[str, Any]]
) -> tuple[list[Anchor], list[AuditEvent]]:
    anchors = [Anchor(project=project, sort_key=_sort_key(row["name"]), **row) for row in rows]
    events = [
        ADDED.foreseen(user, anchor, after=snapshot(anchor, (k for k in row if k not in _ITS_OWN)))
        for anchor, row in zip(anchors, rows, strict=True)
    ]
    return anchors, events


def left_to_supervisors(changed: Collection[str], has_decided_test: bool) -> dict[str, Message]:
    """Of an anchor's fields that would change, those that an engineer may not, and why."""
    # A zone's investigation tests widen the limits, so the choice is not the engineer's.
    if "ground_zone" in changed:
        moved = Message("Only a supervisor may move an anchor to another ground zone.")
        return {"ground_zone": moved}
    # A certificate and the acceptance list speak of the anchor by these.
    decided = Message("Its test is decided, so only a supervisor may change this.")
    return {key: decided for key in ("name", "anchor_type") if key in changed and has_decided_test}


def change_anchor(user: User, anchor: Anchor, values: dict[str, Any]) -> None:
    with acting(user, anchor.project_id, RECORDERS):
        anchor.refresh_from_db()
        if values.get("name", anchor.name) != anchor.name:
            values = values | {"name": tidy(values["name"])}
            _refuse_taken(anchor.project.anchors.exclude(pk=anchor.pk), [values["name"]])
        if not supervises(user, anchor.project_id):
            changed = [key for key, value in values.items() if value != getattr(anchor, key)]
            decided = anchor.load_tests.exclude(decision=None).exists()
            if refused := left_to_supervisors(changed, decided):
                raise ValidationError({key: say(reason) for key, reason in refused.items()})
        save_audited(user, anchor, values, ADDED, CHANGED)
        Anchor.objects.filter(pk=anchor.pk).update(sort_key=_sort_key(anchor.name))
        publish(anchor)
        evidence_changed.send(Anchor, anchors=Anchor.objects.filter(pk=anchor.pk))


def replace_anchor(
    user: User, anchor: Anchor, replacement: Anchor | None, reason: str = ""
) -> None:
    """Link a rejected anchor to the one that takes its place, or with None undo that."""
    with acting(user, anchor.project_id, SUPERVISORS):
        anchor.refresh_from_db()
        if replacement:
            replacement.refresh_from_db()
            if anchor.test_status != Status.REJECTED:
                raise ConflictError(_("Only a rejected anchor can be replaced."))
            if replacement == anchor or replacement.replaced_by_id:
                raise ValidationError({"replaced_by": _("Choose an anchor that is still in use.")})
        if replacement == anchor.replaced_by:
            return
        if replacement and not reason.strip() and (asked := list(questions(anchor, replacement))):
            asked.append(_("If it does take this anchor's place, say why."))
            raise ValidationError({"reason": " ".join(asked)})
        before = snapshot(anchor, ["replaced_by"])
        anchor.replaced_by = replacement
        anchor.save(update_fields=["replaced_by"])
        CHANGED.record(user, anchor, before, snapshot(anchor, before), reason)
        publish(anchor)


def replace_with_new(user: User, anchor: Anchor, name: str, reason: str = "") -> Anchor:
    """Add a planned anchor, like the rejected one, and link the two."""
    with acting(user, anchor.project_id, SUPERVISORS):
        anchor.refresh_from_db()
        alike = ("work_front", "ground_zone", "anchor_type", "chainage_m", "level_m")
        values = {key: getattr(anchor, key) for key in alike}
        (new,) = add_anchors(user, anchor.project, [name], values)
        replace_anchor(user, anchor, new, reason)
    return new


def remove_anchor(user: User, anchor: Anchor) -> None:
    with acting(user, anchor.project_id, SUPERVISORS):
        anchor.refresh_from_db()
        if (
            anchor.status != Status.PLANNED
            or anchor.load_tests.exists()
            or anchor.records.exists()
            or anchor.replaces.exists()
        ):
            raise ConflictError(_("Only a planned anchor with no records can be removed."))
        Anchor.objects.filter(pk=anchor.pk).update(removed=True)
        REMOVED.record(user, anchor, before=snapshot(anchor, ["name"]))
        publish(anchor)


def _refuse_taken(others: Any, names: Sequence[str]) -> None:
    # Release 0.1.0 stored names as they were typed.
    alike = Q(name__in=names) | Q(name__regex=r"[^ -~]")
    stored, wanted = others.filter(alike, removed=False).values_list("name", flat=True), {*names}
    taken = [name for name in stored if tidy(name) in wanted][:5]
    if taken:
        message = _("The project already has %(names)s.") % {"names": ", ".join(taken)}
        raise ValidationError({"name": message})


def _sort_key(name: str) -> str:
    """So that A-2 comes before A-10."""
    return re.sub(r"\d+", lambda digits: digits[0].zfill(8), name.casefold())
