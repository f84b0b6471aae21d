"""Who may do what in a project, and the lock under which it is done."""

from collections.abc import Iterator
from contextlib import contextmanager
from datetime import datetime
from typing import Any, TypeVar
from uuid import UUID

from django.core.exceptions import PermissionDenied
from django.db import connection, models, transaction
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, render
from django.utils.translation import gettext as _

from anchorsite.accounts.second_factor import actions as second_factor
from anchorsite.audit.trail import caused_by
from anchorsite.models import User
from anchorsite.plain.inputs import Json
from anchorsite.prepared import RowsOf
from anchorsite.web.forms import Request
from anchorsite.web.languages import follow_project
from designs import archiving
from designs.models import Anchor, Member, Project, Role

Found = TypeVar("Found", bound=models.Model)
Roles = tuple[Role, ...]
RECORDERS: Roles = (Role.ENGINEER, Role.SUPERVISOR)
SUPERVISORS: Roles = (Role.SUPERVISOR,)

# Not row locks: the writers that share a project each update its row.
_LOCK_PROJECT = "SELECT pg_advisory_xact_lock(1, %s)"
_LOCK_ANCHOR = "SELECT pg_advisory_xact_lock_shared(1, %s), pg_advisory_xact_lock(2, %s)"

_roles = RowsOf("user", "user", lambda: Member.objects.values_list("project", "role"))


def role_of(user: User, project_id: int) -> str | None:
    roles = Member.objects.filter(user=user, project_id=project_id).values_list("role", flat=True)
    return next(iter(roles), None)


def roles_shown(user: User) -> dict[int, str]:
    """By project, read once for a page. An action reads the role afresh, under its lock."""
    if "roles_shown" not in vars(user):
        vars(user)["roles_shown"] = dict(_roles(user.pk))
    return vars(user)["roles_shown"]


def require(user: User, project_id: int, roles: Roles) -> None:
    _admit(user, project_id, roles)


def _admit(user: User, project_id: int, roles: Roles) -> datetime | None:
    """Gives the project's `archived_at`, which thus costs a reading no query of its own."""
    member = Member.objects.filter(user=user, project_id=project_id)
    role, archived_at = next(iter(member.values_list("role", "project__archived_at")), (None, None))
    require_role(role, roles)
    if roles == SUPERVISORS:
        _require_second_factor(user, Project.objects.get(pk=project_id))
    return archived_at


def supervises(user: User, project_id: int) -> bool:
    """For an action that anyone who records may take, and a supervisor may take further."""
    try:
        require(user, project_id, SUPERVISORS)
    except PermissionDenied:
        return False
    return True


def _lacks_second_factor(user: User, project: Project) -> bool:
    """Without it a supervisor has an engineer's rights, so their tablet goes on sending."""
    return project.requires_second_factor and not second_factor.passed(user)


def _require_second_factor(user: User, project: Project) -> None:
    if not _lacks_second_factor(user, project):
        return
    message = _(
        "This project requires a second factor of its supervisors. Set one up on your account page."
    )
    if user.by_token:
        message += " " + _("Only a token made after that may act as a supervisor.")
    raise PermissionDenied(message)


def require_role(role: str | None, roles: Roles) -> None:
    if role not in roles:
        if roles == SUPERVISORS:
            raise PermissionDenied(_("Only a supervisor of this project may do this."))
        raise PermissionDenied(_("Only an engineer or a supervisor of this project may do this."))


def visible_project(user: User, code: str) -> Project:
    project = get_object_or_404(Project.objects.visible_to(user), code=code)
    follow_project(project.units, project.zone)
    return project


def in_its_project(visible: models.QuerySet[Found], **lookup: Any) -> Found:
    """One of the rows that a user may see. The page goes on in its project's units and zone."""
    found: Any = get_object_or_404(visible.select_related("project"), **lookup)
    follow_project(found.project.units, found.project.zone)
    return found


def visible_anchor(user: User, anchor_id: UUID) -> Anchor:
    anchors = Anchor.objects.visible_to(user)
    related = anchors.select_related("work_front", "ground_zone", "anchor_type")
    return in_its_project(related, pk=anchor_id)


def project_context(user: User, project: Project, roles: Roles | None = None) -> dict[str, Any]:
    """What a project's pages need for their tabs and buttons. Refuses a user without `roles`."""
    role = roles_shown(user).get(project.pk)
    if roles:
        require_role(role, roles)
        if project.archived_at:
            archiving.refuse_change()
    if roles == SUPERVISORS:
        _require_second_factor(user, project)
    needs_second_factor = role in SUPERVISORS and _lacks_second_factor(user, project)
    follow_project(project.units, project.zone)
    return {
        "project": project,
        "role": role,
        "may_record": role in RECORDERS and not project.archived_at,
        "may_supervise": role in SUPERVISORS and not (needs_second_factor or project.archived_at),
        "needs_second_factor": needs_second_factor,
    }


def to_post(request: Request, roles: Roles) -> Roles | None:
    """For a page that any member may read."""
    return roles if request.method == "POST" else None


def open_project(request: Request, code: str, roles: Roles | None) -> tuple[Project, Json]:
    project = visible_project(request.user, code)
    return project, project_context(request.user, project, roles)


def open_anchor(request: Request, anchor_id: UUID, roles: Roles) -> tuple[Anchor, Json]:
    anchor = visible_anchor(request.user, anchor_id)
    return anchor, project_context(request.user, anchor.project, roles)


def tab_page(
    request: Request, project: Project, tab: str, template: str, context: dict[str, Any]
) -> HttpResponse:
    """A page that any member may read, under one of the project's tabs."""
    shared = project_context(request.user, project)
    return render(request, template, {"tab": tab, **context, **shared})


@contextmanager
def locked(project_id: int, anchor_id: UUID | None = None) -> Iterator[None]:
    """One transaction, and the project's only writer. Read what you rely on inside it.

    With an anchor, it is only that anchor's: others of the project may be written meanwhile, but
    nothing else. SQLite has one writer anyway.
    """
    # An outer transaction may go on to want the whole project, and two such would deadlock.
    narrow = anchor_id if not connection.in_atomic_block else None
    with transaction.atomic():
        if connection.vendor == "postgresql":
            with connection.cursor() as cursor:
                if narrow:
                    cursor.execute(_LOCK_ANCHOR, [project_id, narrow.int % 2**31])
                else:
                    cursor.execute(_LOCK_PROJECT, [project_id])
        yield


@contextmanager
def acting(
    user: User, project_id: int, roles: Roles, anchor_id: UUID | None = None
) -> Iterator[None]:
    """Every action of a user starts here, so no page or route can forget the role."""
    with locked(project_id, anchor_id), caused_by(user):
        if archived_at := _admit(user, project_id, roles):
            archiving.refuse_change()
        yield
        # Last, as the project's row is always locked after the clock of `designs.status`.
        if archived_at:
            archiving.bring_back(user, project_id, archiving.WOKEN)
