"""An anchor's status, and the moment at which clients are told it changed."""

from collections.abc import Sequence
from datetime import timedelta

from django.dispatch import Signal
from django.utils import timezone

from designs.models import Anchor, ChangeClock, Project, Status

TICK = timedelta(microseconds=1)
PUBLISHED = ("test_status", "acceptance", "status", "changed_at")

# Sent with `anchors`, a query of one project's, under its lock: something that their acceptance
# may rest on has changed. `testing.acceptance` hears it.
evidence_changed = Signal()
# Sent with the `user`, the `project` and the zone that it `had`, under its lock.
zone_changed = Signal()


def status_of(anchor: Anchor) -> str:
    if anchor.replaced_by_id:
        return Status.REPLACED
    return anchor.test_status or (Status.INSTALLED if anchor.installed_on else Status.PLANNED)


def stamp(anchors: Sequence[Anchor]) -> None:
    """Set the status of one project's anchors, and give each a moment later than any before.

    The clock stays locked until the commit, so a client that has seen one moment has seen
    every earlier one, even if the machine's time jumps back.
    """
    now = timezone.now()
    clock, _created = ChangeClock.objects.select_for_update().get_or_create(
        pk=1, defaults={"last": now}
    )
    for anchor in anchors:
        anchor.status = status_of(anchor)
        anchor.changed_at = clock.last = max(now, clock.last + TICK)
    clock.save()
    Project.objects.filter(pk=anchors[0].project_id).update(changed_at=clock.last)


def publish(anchor: Anchor) -> None:
    """For an anchor that was read under its own lock, or its project's."""
    stamp([anchor])
    anchor.save(update_fields=PUBLISHED)
