from typing import Any

from django import template

from anchorsite.models import User
from anchorsite.prepared import RowsOf
from designs.access import RECORDERS, roles_shown
from designs.models import Project
from testing.models import UnplacedWork

register = template.Library()

_unplaced = RowsOf(
    "project",
    "project",
    lambda: UnplacedWork.objects.filter(placed_on=None).select_related("project"),
)


@register.inclusion_tag("field/to_place.html")
def to_place(user: User, project: Project | None = None) -> dict[str, Any]:
    """Of one project, or of all in which the user records."""
    own = [key for key, role in roles_shown(user).items() if role in RECORDERS]
    found = _unplaced.of_all([key for key in own if project is None or key == project.pk])
    return {
        "project": project,
        "waiting": [work for work in found if not work.settled_by_id],
        "dismissed": [work for work in found if project and work.settled_by_id],
    }
