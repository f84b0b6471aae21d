"""Projects, their members, and the parts that their anchors belong to."""

from typing import Any

from django.core.exceptions import ValidationError
from django.db import models, transaction
from django.utils import timezone
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from anchorsite.accounts.actions import require_administrator
from anchorsite.accounts.second_factor import actions as second_factor
from anchorsite.audit.trail import Action, caused_by, save_audited, snapshot
from anchorsite.models import User
from anchorsite.plain.errors import ConflictError
from anchorsite.plain.names import tidy
from designs import archiving
from designs.access import RECORDERS, SUPERVISORS, acting, locked, require
from designs.calc.anchor import RANGES, read_anchor
from designs.models import AnchorType, GroundZone, Member, Part, Project, Role, Status, WorkFront
from designs.status import evidence_changed, lots_changed, republish, zone_changed

PROJECT_ADDED = Action("project.added", gettext_lazy("Project made"))
PROJECT_CHANGED = Action("project.changed", gettext_lazy("Project changed"))
MEMBER_ADDED = Action("member.added", gettext_lazy("Member added"))
MEMBER_CHANGED = Action("member.changed", gettext_lazy("Role changed"))
MEMBER_REMOVED = Action("member.removed", gettext_lazy("Member removed"))
PART_REMOVED = Action("part.removed", gettext_lazy("Removed"))
PART_ACTIONS: dict[type[Part], tuple[Action, Action]] = {
    WorkFront: (
        Action("work_front.added", gettext_lazy("Work front added")),
        Action("work_front.changed", gettext_lazy("Work front changed")),
    ),
    GroundZone: (
        Action("ground_zone.added", gettext_lazy("Ground zone added")),
        Action("ground_zone.changed", gettext_lazy("Ground zone changed")),
    ),
    AnchorType: (
        Action("anchor_type.added", gettext_lazy("Anchor type added")),
        Action("anchor_type.changed", gettext_lazy("Anchor type changed")),
    ),
}


def add_project(user: User, values: dict[str, Any], role: str) -> Project:
    require_administrator(user)
    return create_project(user, values, role)


@transaction.atomic
def create_project(user: User, values: dict[str, Any], role: str) -> Project:
    project = Project()
    save_audited(user, project, values, PROJECT_ADDED, PROJECT_CHANGED)
    member = Member(project=project, user=user)
    save_audited(user, member, {"role": role}, MEMBER_ADDED, MEMBER_CHANGED)
    return project


def require_manager(user: User, project: Project) -> None:
    """Administrators too, or a project whose supervisors had left would be closed for good."""
    if not user.is_superuser:
        require(user, project.pk, SUPERVISORS)


def change_project(user: User, project: Project, values: dict[str, Any]) -> None:
    with locked(project.pk), caused_by(user):
        require_manager(user, project)
        fresh = Project.objects.get(pk=project.pk)
        had = fresh.zone
        save_audited(user, fresh, values, PROJECT_ADDED, PROJECT_CHANGED)
        if fresh.zone != had:
            zone_changed.send(Project, user=user, project=fresh, had=had)


def set_second_factor_rule(user: User, project: Project, required: bool) -> None:
    """Else an administrator's password alone could lift it, or a supervisor shut themselves out."""
    if not second_factor.passed(user):
        raise ValidationError(_("Set up your own second factor first, on your account page."))
    change_project(user, project, {"requires_second_factor": required})


def archive_project(user: User, project: Project) -> None:
    with acting(user, project.pk, SUPERVISORS):
        submitted = project.loadtests.filter(state="submitted").exists()
        if submitted or project.anchors.filter(status=Status.AWAITING_REVIEW).exists():
            raise ConflictError(_("Tests or doubts still await a decision. Deal with them first."))
        Project.objects.filter(pk=project.pk).update(archived_at=timezone.now())
        archiving.ARCHIVED.record(user, project)


def bring_back(user: User, project: Project) -> None:
    with locked(project.pk):
        require(user, project.pk, SUPERVISORS)
        archiving.bring_back(user, project.pk, archiving.BROUGHT_BACK)


def set_role(user: User, project: Project, person: User, role: str | None) -> None:
    """Add a member, change their role, or with no role remove them."""
    with locked(project.pk):
        require_manager(user, project)
        member = project.members.filter(user=person).first()
        supervisors = project.members.filter(role=Role.SUPERVISOR, user__is_active=True)
        if role != Role.SUPERVISOR and member and list(supervisors) == [member]:
            raise ConflictError(_("This is the project's only supervisor. Add another one first."))
        if role:
            member = member or Member(project=project, user=person)
            save_audited(user, member, {"role": role}, MEMBER_ADDED, MEMBER_CHANGED)
        elif member:
            MEMBER_REMOVED.record(user, member, before=snapshot(member, ["role"]))
            member.delete()


def save_part(user: User, part: Part, values: dict[str, Any]) -> None:
    """Add or change a work front, a ground zone or an anchor type."""
    with acting(user, part.project_id, RECORDERS):
        if part.pk:
            part.refresh_from_db()
        siblings = type(part)._default_manager.filter(project=part.project).exclude(pk=part.pk)
        is_new = not part.pk or values["name"] != part.name
        values = values | {"name": tidy(values["name"])} if is_new else values
        if is_new and values["name"] in map(tidy, siblings.values_list("name", flat=True)):
            raise ValidationError({"name": _("This name is already in use in the project.")})
        if isinstance(part, AnchorType):
            read_anchor({key: values.get(key) for key in ["name", "service_life", *RANGES]})
        save_audited(user, part, values, *PART_ACTIONS[type(part)])
        if is_new:
            republish(part.project_id, part.anchor_set.all())  # type: ignore[attr-defined]
        if isinstance(part, AnchorType | GroundZone):
            evidence_changed.send(type(part), anchors=part.anchor_set.all())
            lots_changed.send(type(part), project_id=part.project_id)


def remove_part(user: User, part: Part) -> None:
    with acting(user, part.project_id, RECORDERS):
        PART_REMOVED.record(user, part, before=snapshot(part, ["name", "description"]))
        try:
            part.delete()
        except models.ProtectedError:
            raise ConflictError(_("Anchors or their records use this, so it stays.")) from None
