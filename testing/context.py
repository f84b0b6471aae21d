from typing import Any

from django.http import HttpRequest

from designs.models import Role
from testing.models import LoadTest, State


def navigation(request: HttpRequest) -> dict[str, Any]:
    def review_count() -> int | None:
        """None for someone who supervises no project."""
        user = getattr(request, "user", None)
        if user is None or not user.is_authenticated:
            return None
        projects = list(
            user.memberships.filter(role=Role.SUPERVISOR).values_list("project", flat=True)
        )
        waiting = LoadTest.objects.filter(project__in=projects, state=State.SUBMITTED)
        return waiting.count() if projects else None

    # Counted only by a page that shows it.
    return {"review_count": review_count}
