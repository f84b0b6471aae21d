"""An archived project can be read, and changed only by field work, which brings it back."""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

from django.core.exceptions import PermissionDenied
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from anchorsite.audit.trail import Action
from anchorsite.models import User
from designs.models import Project

ARCHIVED = Action("project.archived", gettext_lazy("Project archived"))
BROUGHT_BACK = Action("project.brought_back", gettext_lazy("Project brought back"))
WOKEN = Action("project.woken", gettext_lazy("Project brought back, as field work arrived"))

_is_field_work = ContextVar("is_field_work", default=False)


@contextmanager
def field_work() -> Iterator[None]:
    """What was measured on site is never refused for its project being archived."""
    before = _is_field_work.set(True)
    try:
        yield
    finally:
        _is_field_work.reset(before)


def refuse_change() -> None:
    if not _is_field_work.get():
        raise PermissionDenied(
            _("This project is archived, so it cannot be changed. A supervisor can bring it back.")
        )


def bring_back(user: User, project_id: int, action: Action) -> None:
    """In a transaction. Of several that do it at once, one is recorded."""
    project = Project.objects.filter(pk=project_id)
    if project.exclude(archived_at=None).update(archived_at=None):
        action.record(user, project.get())
