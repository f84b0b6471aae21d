"""When a test's readings were taken, by the device that sent them and by the server."""

from datetime import date, datetime, timedelta
from typing import Any, NamedTuple

from django.db.models import Count, IntegerField, Max, Min, Q, QuerySet
from django.db.models.functions import Coalesce
from django.utils import timezone

from anchorsite.prepared import RowsOf
from testing.models.load_tests import LoadTest
from testing.models.readings import Standing, StoredReading

# A shorter step says nothing about a clock.
LEAST_HOLD_MIN = 4
# Readings sent as they are taken arrive within this of their own rhythm.
LIVE_WITHIN = timedelta(minutes=1)


class TimedStep(NamedTuple):
    step: int
    held_min: float
    """From the first reading that has a time to the last, by their minutes."""
    first_at: datetime
    last_at: datetime
    first_received_at: datetime
    last_received_at: datetime

    @property
    def span(self) -> timedelta:
        return self.last_at - self.first_at


def _steps() -> QuerySet[Any, Any]:
    timed = Q(taken_at__isnull=False)
    # Asked for `replaces=None`, SQLite would go through that index, and so through all readings.
    taken = StoredReading.objects.alias(
        replaced=Coalesce("replaces", 0, output_field=IntegerField())
    ).filter(standing__in=[Standing.CURRENT, Standing.SUPERSEDED], replaced=0)
    return (
        taken.order_by("step")
        .values("step")
        .annotate(
            count=Count("pk"),
            timed_count=Count("taken_at"),
            arrived_at=Min("received_at"),
            held_min=Max("minutes", filter=timed) - Min("minutes", filter=timed),
            first_at=Min("taken_at"),
            last_at=Max("taken_at"),
            first_received_at=Min("received_at", filter=timed),
            last_received_at=Max("received_at", filter=timed),
        )
    )


_steps_of = RowsOf("test", "load_test", _steps)


class Clock:
    """A correction carries the time of correcting, so the readings as first taken speak."""

    def __init__(self, test: LoadTest) -> None:
        self.test = test
        rows = _steps_of(test.pk)
        self.steps = [
            TimedStep(**{key: row[key] for key in TimedStep._fields})
            for row in rows
            if row["timed_count"]
        ]
        self.first_received_at = min((row["arrived_at"] for row in rows), default=None)
        self.mostly_timed = sum(2 * row["timed_count"] - row["count"] for row in rows) > 0

    @property
    def longest_hold(self) -> TimedStep | None:
        holds = (step for step in self.steps if step.held_min >= LEAST_HOLD_MIN)
        return max(holds, key=lambda step: step.held_min, default=None)

    @property
    def lag(self) -> timedelta | None:
        """How far the server's clock was ahead, if a hold was sent as it went on."""
        hold = self.longest_hold
        if hold is None or hold.span < timedelta(minutes=LEAST_HOLD_MIN) - LIVE_WITHIN:
            return None
        lag = hold.last_received_at - hold.last_at
        return lag if abs(hold.first_received_at - hold.first_at - lag) <= LIVE_WITHIN else None

    @property
    def typed_from_paper(self) -> bool:
        """Its times are a date and no more, or it was started as an earlier day's sheet."""
        times = {moment for step in self.steps for moment in (step.first_at, step.last_at)}
        if len(times) <= 1:
            return True
        return self._dated_by_hand and self.day_of(min(times)) > self.test.tested_on

    @property
    def last_day(self) -> date:
        """The last on which the anchor is known to have been loaded.

        `tested_on` follows the earliest reading, so one wrong date moves it. It cannot move this.
        """
        if not self.steps or (self.typed_from_paper and self._dated_by_hand):
            return self.test.tested_on
        lag = self.lag or timedelta()
        moments = [min(step.last_at + lag, step.last_received_at) for step in self.steps]
        if not self.mostly_timed and self.first_received_at:
            moments.append(self.first_received_at)
        return self.day_of(max(moments))

    def day_of(self, moment: datetime) -> date:
        return timezone.localdate(moment, self.test.zone)

    @property
    def _dated_by_hand(self) -> bool:
        """The start form sets both. A tablet's test is started first, and loaded later."""
        return self.test.loaded_at == self.test.started_at
