from collections import defaultdict
from collections.abc import Collection, Sequence
from typing import Any
from uuid import UUID

from django.core.exceptions import ValidationError
from django.db.models import Q
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from anchorsite.audit.trail import Action, snapshot
from anchorsite.models import AuditEvent, User
from anchorsite.plain.errors import ConflictError
from anchorsite.plain.names import search_key, sort_key, tidy
from anchorsite.plain.wording import Message
from anchorsite.web.languages import say
from designs.access import RECORDERS, SUPERVISORS, acting, supervises
from designs.models import Anchor, Project, Status
from designs.replacing import questions
from designs.status import evidence_changed, lots_changed, publish, publish_all, recount, stamp

ADDED = Action("anchor.added", gettext_lazy("Anchor added"))
CHANGED = Action("anchor.changed", gettext_lazy("Anchor changed"))
REMOVED = Action("anchor.removed", gettext_lazy("Anchor removed"))
GONE = gettext_lazy("An anchor has been removed meanwhile, so nothing was changed.")
# For one change. On SQLite every tablet waits for it.
MOST_AT_ONCE = 500
PARTS = ("work_front", "ground_zone", "anchor_type")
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
        lots_changed.send(Anchor, project_id=project.pk, anchors=anchors)
    return anchors


def unsaved_anchors(
    user: User, project: Project, rows: Sequence[dict[str, Any]]
) -> tuple[list[Anchor], list[AuditEvent]]:
    anchors = [Anchor(project=project, **name_keys(row["name"]), **row) for row in rows]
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
    change_anchors(user, anchor.project, [anchor.pk], values)
    anchor.refresh_from_db()


def change_anchors(
    user: User, project: Project, ids: Sequence[UUID], values: dict[str, Any]
) -> list[Anchor]:
    """Give them all these values, or none of them. It returns those that differed."""
    with acting(user, project.pk, RECORDERS):
        anchors = _standing(project, ids)
        if "name" in values:
            (only,) = anchors
            values = values | {"name": _new_name(only, values["name"])}
        changes = {
            anchor: {key: new for key, new in values.items() if new != getattr(anchor, key)}
            for anchor in anchors
        }
        changes = {anchor: changed for anchor, changed in changes.items() if changed}
        if not supervises(user, project.pk):
            _refuse_to_engineers(changes, naming=len(anchors) > 1)
        events = []
        for anchor, changed in changes.items():
            before = snapshot(anchor, changed)
            for key, value in (changed | name_keys(changed.get("name", anchor.name))).items():
                setattr(anchor, key, value)
            events.append(CHANGED.event(user, anchor, before, snapshot(anchor, changed)))
        AuditEvent.objects.bulk_create(events)
        columns = [f"{key}_id" if key in PARTS else key for key in values]
        publish_all(list(changes), *columns, "sort_key", "search_key")
        evidence_changed.send(Anchor, anchors=Anchor.objects.filter(pk__in=ids))
    return list(changes)


def _standing(project: Project, ids: Sequence[UUID]) -> list[Anchor]:
    found = list(project.anchors.filter(pk__in=ids, removed=False).select_related(*PARTS))
    if len(found) != len({*ids}):
        raise ConflictError(str(GONE))
    return found


def _new_name(anchor: Anchor, name: str) -> str:
    if name != anchor.name:
        name = tidy(name)
        _refuse_taken(anchor.project.anchors.exclude(pk=anchor.pk), [name])
    return name


def _refuse_to_engineers(changes: dict[Anchor, dict[str, Any]], *, naming: bool) -> None:
    tested = Anchor.objects.filter(pk__in=[each.pk for each in changes])
    decided = {*tested.filter(load_tests__decision__isnull=False).values_list("pk", flat=True)}
    refused = defaultdict(list)
    for anchor, changed in changes.items():
        for key, reason in left_to_supervisors(changed, anchor.pk in decided).items():
            refused[key, say(reason)].append(anchor)
    if refused:
        raise ValidationError(
            {
                key: f"{some_names(anchors)}: {reason}" if naming else reason
                for (key, reason), anchors in refused.items()
            }
        )


def some_names(anchors: Sequence[Anchor], most: int = 10) -> str:
    names = ", ".join(anchor.name for anchor in anchors[:most])
    if len(anchors) > most:
        return f"{names} " + _("and %(count)s more") % {"count": len(anchors) - most}
    return names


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
        alike = (*PARTS, "chainage_m", "level_m")
        values = {key: getattr(anchor, key) for key in alike}
        (new,) = add_anchors(user, anchor.project, [name], values)
        replace_anchor(user, anchor, new, reason)
    return new


def remove_anchor(user: User, anchor: Anchor) -> None:
    remove_anchors(user, anchor.project, [anchor.pk])


def remove_anchors(user: User, project: Project, ids: Sequence[UUID]) -> None:
    """All of them, or none."""
    with acting(user, project.pk, SUPERVISORS):
        anchors = _standing(project, ids)
        unused = Q(status=Status.PLANNED, load_tests=None, records=None, replaces=None)
        free = {*Anchor.objects.filter(unused, pk__in=ids).values_list("pk", flat=True)}
        if staying := [anchor for anchor in anchors if anchor.pk not in free]:
            reason = _("Only a planned anchor with no records can be removed.")
            raise ConflictError(f"{some_names(staying)}: {reason}")
        for anchor in anchors:
            anchor.removed = True
        AuditEvent.objects.bulk_create(
            REMOVED.event(user, anchor, before=snapshot(anchor, ["name"])) for anchor in anchors
        )
        publish_all(anchors, "removed")
        recount(project.pk)


def _refuse_taken(others: Any, names: Sequence[str]) -> None:
    # Release 0.1.0 stored names as they were typed.
    alike = Q(name__in=names) | Q(name__regex=r"[^ -~]")
    stored, wanted = others.filter(alike, removed=False).values_list("name", flat=True), {*names}
    taken = [name for name in stored if tidy(name) in wanted][:5]
    if taken:
        message = _("The project already has %(names)s.") % {"names": ", ".join(taken)}
        raise ValidationError({"name": message})


def name_keys(name: str) -> dict[str, Any]:
    """The fields that follow an anchor's name."""
    return {"sort_key": sort_key(name), "search_key": search_key(name)}
