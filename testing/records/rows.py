"""A work front's rows: the order of stressing that is proposed, and the one that was followed."""

from collections.abc import Sequence
from datetime import date, datetime
from typing import Any, NamedTuple
from uuid import UUID

from django.db.models import Exists, OuterRef
from django.utils import timezone

from anchorsite.plain.checks import Check
from designs.models import Anchor, WorkFront
from testing.models import Kind, LoadTest, Record, StoredReading
from testing.models.load_tests import day_tested
from testing.records import row_order, stressing
from testing.records.forms import TENSIONING
from testing.records.row_order import Stressed


class Turn(NamedTuple):
    anchor: Anchor
    proposed: int
    taken: int | None
    stressed_on: date | None


class Row(NamedTuple):
    turns: list[Turn]
    """Along the wall."""
    checks: list[Check]

    @property
    def name(self) -> str:
        return " … ".join(dict.fromkeys(self.turns[end].anchor.name for end in (0, -1)))


def _rows(anchors: Sequence[Anchor]) -> list[list[Anchor]]:
    stressed = [anchor for anchor in anchors if anchor.anchor_type.lock_off_load_kn]
    return [row for row in row_order.rows_of(stressed) if len(row) > 1]


def proposals(anchors: Sequence[Anchor]) -> dict[UUID, list[Any]]:
    """For a tablet: each anchor's turn, out of how many, and the name of the next anchor."""
    return {
        anchor.pk: [turn, len(order), order[turn].name if turn < len(order) else ""]
        for order in map(row_order.proposed, _rows(anchors))
        for turn, anchor in enumerate(order, 1)
    }


def rows_of(front: WorkFront) -> list[Row]:
    anchors = front.anchor_set.filter(removed=False, replaced_by=None).defer("acceptance")
    records = Record.objects.current().filter(anchor__work_front=front, form=TENSIONING.key)
    recorded, tested = dict(records.values_list("anchor", "data")), _first_tests(front)
    found = []
    for row in _rows(list(anchors.prefetch_related("anchor_type"))):
        known = [_stressed(a.name, recorded.get(a.pk, {}), tested.get(a.pk, {})) for a in row]
        order = {anchor.pk: turn for turn, anchor in enumerate(row_order.proposed(row), 1)}
        turns = [
            Turn(anchor, order[anchor.pk], taken, each.day)
            for anchor, taken, each in zip(row, row_order.turns_taken(known), known, strict=True)
        ]
        found.append(Row(turns, row_order.check_row(known)))
    return found


def _first_tests(front: WorkFront) -> dict[UUID, dict[date, datetime | None]]:
    """By anchor and day. A sheet typed in the office has a day, but no time worth believing."""
    readings = StoredReading.objects.filter(load_test=OuterRef("pk"))
    tests = LoadTest.objects.filter(Exists(readings), anchor__work_front=front, cancelled=False)
    timed = Exists(readings.filter(taken_at=OuterRef("loaded_at")))
    listed = tests.exclude(kind=Kind.INVESTIGATION).annotate(timed=timed).order_by("-loaded_at")
    zone, found = front.project.zone, dict[UUID, dict[date, datetime | None]]()
    for anchor_id, started_at, loaded_at, is_timed in listed.values_list(
        "anchor", "started_at", "loaded_at", "timed"
    ):
        day = day_tested(started_at, loaded_at, zone)
        live = is_timed and loaded_at != started_at and timezone.localdate(loaded_at, zone) == day
        found.setdefault(anchor_id, {})[day] = loaded_at if live else None
    return found


def _stressed(name: str, record: dict[str, Any], tested: dict[date, datetime | None]) -> Stressed:
    day = min(stressing.days_stressed(record) or tested, default=None)
    if day is None:
        return Stressed(name)
    stages = tuple(date.fromisoformat(stage["on"]) for stage in stressing.stages_of(record))
    return Stressed(name, day, record.get("turn"), tested.get(day), stages or (day,))
