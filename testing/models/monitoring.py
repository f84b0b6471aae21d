"""Load cells, their readings, and the alarms that those raised (docs/monitoring.md)."""

import uuid
from typing import Self

from django.db import models
from django.urls import reverse
from django.utils import timezone

from designs.models import Anchor, InProjectQuerySet
from testing.models.records import Nonconformity, OfAnchor


class LoadCellQuerySet(InProjectQuerySet):
    def in_use(self) -> Self:
        return self.filter(retired_at=None, anchor__removed=False)

    def silent(self) -> Self:
        return self.in_use().filter(silent_at__lt=timezone.now())


class LoadCell(OfAnchor):
    id = models.UUIDField(primary_key=True, default=uuid.uuid4)
    anchor = models.ForeignKey(Anchor, models.PROTECT, related_name="load_cells")
    # The fields of `testing.monitoring.cell.CELL`.
    data = models.JSONField(default=dict)
    added_at = models.DateTimeField(default=timezone.now)
    retired_at = models.DateTimeField(null=True)

    # Worked out from its days, by `testing.monitoring.watching`, so that no page reads those.
    summary = models.JSONField(default=dict)
    outline = models.JSONField(default=dict)
    silent_at = models.DateTimeField(null=True)
    silence_told = models.BooleanField(default=False)

    objects = LoadCellQuerySet.as_manager()

    class Meta:
        ordering = ["added_at"]
        constraints = [
            models.UniqueConstraint(
                fields=["anchor"], condition=models.Q(retired_at=None), name="one_cell_in_use"
            )
        ]

    def __str__(self) -> str:
        return str(self.anchor)

    def get_absolute_url(self) -> str:
        return reverse("anchor-loads", args=[self.anchor_id])

    @property
    def is_silent(self) -> bool:
        return bool(not self.retired_at and self.silent_at and self.silent_at < timezone.now())


class CellDay(models.Model):
    """One day of UTC. A row a reading would make a backup many times as slow."""

    cell = models.ForeignKey(LoadCell, models.PROTECT, related_name="days", db_index=False)
    number = models.IntegerField()
    # Lists of `testing.monitoring.series.Reading`. Only the first count.
    readings = models.JSONField(default=list)
    conflicting = models.JSONField(default=list)
    withdrawn = models.JSONField(default=list)

    # Of those that count, as in `series.Day`.
    count = models.PositiveIntegerField(default=0)
    at_s = models.FloatField(null=True)
    load_kn = models.FloatField(null=True)
    lowest_kn = models.FloatField(null=True)
    highest_kn = models.FloatField(null=True)
    temperature_c = models.FloatField(null=True)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["cell", "number"], name="cell_day")]

    def __str__(self) -> str:
        return f"{self.cell} {self.number}"


class CellAlarm(models.Model):
    """A spell beyond an alarm, as people were last told of it."""

    cell = models.ForeignKey(LoadCell, models.PROTECT, related_name="alarms")
    nonconformity = models.ForeignKey(Nonconformity, models.PROTECT, related_name="+")
    side = models.CharField(max_length=4)
    first_s = models.FloatField()
    last_s = models.FloatField()
    told_kn = models.FloatField()

    def __str__(self) -> str:
        return f"{self.cell} {self.side}"
