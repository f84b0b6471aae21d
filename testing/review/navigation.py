from typing import Any, NamedTuple

from django.db.models import Count, OuterRef, QuerySet, Subquery
from django.http import HttpRequest

from anchorsite.prepared import RowsOf
from designs.models import Project
from testing.models import Doubt, LoadTest, Protocol, State
from testing.review.queue import supervised


def _counted(rows: QuerySet[Any, Any], count: Count | None = None) -> Subquery:
    own = rows.filter(project=OuterRef("pk")).order_by().values("project")
    return Subquery(own.annotate(count=count or Count("*")).values("count"))


# In one query, as every page asks. A doubt on many anchors counts once.
_counts = RowsOf(
    "project",
    "pk",
    lambda: Project.objects.order_by().values_list(
        _counted(LoadTest.objects.filter(state=State.SUBMITTED)),
        _counted(Doubt.objects.waiting(), Count("key", distinct=True)),
        _counted(Protocol.waiting()),
    ),
)


class Counts(NamedTuple):
    tests: int = 0
    doubts: int = 0
    protocols: int = 0


def waiting_counts(project_ids: list[int]) -> Counts:
    columns = zip(*_counts.of_all(project_ids), strict=True)
    return Counts(*(sum(filter(None, column)) for column in columns))


def navigation(request: HttpRequest) -> dict[str, Any]:
    def review_count() -> int | None:
        """None for someone who supervises no project."""
        user = getattr(request, "user", None)
        projects = supervised(user) if user and user.is_authenticated else []
        return sum(waiting_counts(projects)) if projects else None

    # Counted only by a page that shows it.
    return {"review_count": review_count}
