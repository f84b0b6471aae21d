"""An anchor's status, and the moment at which clients are told it changed."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from datetime import datetime, timedelta

from django.db import connections
from django.db.models import Count, QuerySet
from django.dispatch import Signal
from django.utils import timezone

from anchorsite.jobs.rows import Rows
from designs.models import Anchor, ChangeClock, Project, Status

TICK = timedelta(microseconds=1)
PUBLISHED = ("test_status", "acceptance", "status", "changed_at")

# Sent with `anchors`, a query of one project's, under its lock: something that their acceptance
# may rest on has changed. `testing.acceptance` hears it.
evidence_changed = Signal()
# Sent with the `user`, the `project` and the zone that it `had`, under its lock.
zone_changed = Signal()
# Sent with `anchors`, not yet saved, and the status that each had `before`, in their transaction.
stamped = Signal()
# Sent with `project_id` once stored: anchors came, went or moved, or their types or protocol
# changed. With `anchors` too, only their lots are affected.
lots_changed = Signal()


def status_of(anchor: Anchor) -> str:
    if anchor.replaced_by_id:
        return Status.REPLACED
    return anchor.test_status or (Status.INSTALLED if anchor.installed_on else Status.PLANNED)


def stamp(anchors: Sequence[Anchor]) -> None:
    """Set the status of one project's anchors, and give each a moment later than any before.

    Each must still have the status that is stored, or none if it is new.
    """
    project_id = anchors[0].project_id
    moves, stored = Counter[str](), [anchor.status for anchor in anchors]
    for anchor, at in zip(anchors, _moments(project_id, len(anchors)), strict=True):
        before, anchor.status, anchor.changed_at = anchor.status, status_of(anchor), at
        if before != anchor.status and not anchor.removed:
            moves[before] -= 1
            moves[anchor.status] += 1
    if moves:
        _count(project_id, moves)
    stamped.send(Anchor, anchors=anchors, before=stored)


def publish(anchor: Anchor) -> None:
    """For an anchor that was read under its own lock, or its project's."""
    before = anchor.status
    stamp([anchor])
    anchor.save(update_fields=PUBLISHED)
    if anchor.status != before:
        lots_changed.send(Anchor, project_id=anchor.project_id, anchors=[anchor])


def publish_all(anchors: Sequence[Anchor], *changed: str) -> None:
    """The same for many of one project, and it stores their `changed` fields too."""
    if anchors:
        stamp(anchors)
        Rows.of(anchors).write(changing=(*changed, *PUBLISHED))
        lots_changed.send(
            Anchor, project_id=anchors[0].project_id, anchors=() if changed else anchors
        )


def republish(project_id: int, anchors: QuerySet[Anchor]) -> None:
    """Tell clients to read these again, as a name or a date in their rows has changed."""
    ids = list(anchors.order_by("changed_at").values_list("pk", flat=True))
    if not ids:
        return
    at, key = Anchor._meta.get_field("changed_at"), Anchor._meta.pk
    database = connections["default"]
    rows = [
        (at.get_db_prep_value(moment, database), key.get_db_prep_value(each, database))
        for moment, each in zip(_moments(project_id, len(ids)), ids, strict=True)
    ]
    # `bulk_update` takes many times as long, while every tablet waits for the clock.
    with database.cursor() as cursor:
        cursor.executemany("UPDATE designs_anchor SET changed_at = %s WHERE id = %s", rows)


def _moments(project_id: int, count: int) -> list[datetime]:
    """The clock stays locked until the commit, so a client that has seen one moment has seen
    every earlier one, even if the machine's time jumps back.
    """
    now = timezone.now()
    clock, _created = ChangeClock.objects.select_for_update().get_or_create(
        pk=1, defaults={"last": now}
    )
    first = max(now, clock.last + TICK)
    moments = [first + number * TICK for number in range(count)]
    clock.last = moments[-1]
    clock.save()
    Project.objects.filter(pk=project_id).update(changed_at=clock.last)
    return moments


def _count(project_id: int, moves: Counter[str]) -> None:
    """Under the clock's lock, as others may be changing other anchors of the project."""
    project = Project.objects.filter(pk=project_id)
    moves.update(project.values_list("status_counts", flat=True).get())
    project.update(status_counts={key: moves[key] for key in Status.values if moves[key]})


def recount(project_id: int) -> None:
    """Under the project's lock, after anchors came or went without `stamp` seeing it."""
    counts = status_counts(Anchor.objects.filter(project=project_id, removed=False))
    Project.objects.filter(pk=project_id).update(status_counts=dict(counts[project_id]))


def status_counts(anchors: QuerySet[Anchor]) -> dict[int, list[tuple[Status, int]]]:
    """For each project, how many anchors are in each status, in the order of an anchor's life."""
    counts = defaultdict(list)
    rows = anchors.order_by().values_list("project_id", "status").annotate(count=Count("*"))
    for project_id, status, count in sorted(rows, key=lambda row: Status.values.index(row[1])):
        counts[project_id].append((Status(status), count))
    return counts
