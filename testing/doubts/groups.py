"""Doubts as a list shows them: one that touches many anchors is one line."""

from typing import NamedTuple

from django.db.models import Count, Min, QuerySet, Window
from django.db.models.functions import RowNumber

from anchorsite.prepared import RowsOf
from testing.models import Doubt

MOST_GROUPS = 50
MOST_NAMES = 6
_SHARED = ("project", "stage", "key")


class Group(NamedTuple):
    first: Doubt
    anchor_count: int
    names: list[str]
    """Of the first few anchors."""


class Groups(NamedTuple):
    shown: list[Group]
    more: int


def _first_few() -> QuerySet[Doubt]:
    place = Window(RowNumber(), partition_by=_SHARED, order_by="anchor__sort_key")
    doubts = Doubt.objects.waiting().select_related("anchor", "project")
    return doubts.annotate(place=place).filter(place__lte=MOST_NAMES).order_by("place")


_groups = RowsOf(
    "project",
    "project",
    lambda: (
        Doubt.objects.waiting()
        .order_by()
        .values_list(*_SHARED)
        .annotate(since=Min("raised_at"), count=Count("pk"))
    ),
)
_named = RowsOf("key", "key", _first_few)


def grouped(project_ids: list[int], stage: str) -> Groups:
    """Of those that wait, the oldest first."""
    rows = sorted(
        (since, key, project_id, count)
        for project_id, its_stage, key, since, count in _groups.of_all(project_ids)
        if its_stage == stage
    )
    named = _named.of_all({key for _since, key, *_rest in rows[:MOST_GROUPS]})
    shown = []
    for _since, key, project_id, count in rows[:MOST_GROUPS]:
        if few := [d for d in named if (d.project_id, d.stage, d.key) == (project_id, stage, key)]:
            shown.append(Group(few[0], count, [each.anchor.name for each in few]))
    return Groups(shown, len(rows[MOST_GROUPS:]))
