"""Readings that are another anchor's, or the plan's own figures."""

import hashlib
from collections import Counter, defaultdict
from collections.abc import Iterator
from math import gcd
from typing import Any

from django.db.models import Q, QuerySet

from anchorsite.plain.checks import Remark
from anchorsite.plain.wording import Message, figure
from testing.models import Footprint, LoadTest, State

Steps = list[list[float]]
KEYS = ("key_a", "key_b", "key_c")
# A logger's first readings say as much as all of them.
MOST_A_STEP, MOST_STEPS = 16, 40
FEWEST_READINGS, FEWEST_STEPS = 8, 3
MOST_COMPARED = 10
TICKS_PER_MM = 10_000
# On a fine gauge a copy may differ in a few readings, and on a middling one in none. On a coarser
# one, sound anchors of one type read the same.
FINE_MM, COARSEST_MM = 0.03, 0.1
DIFFERING_SHARE = 1 / 6
ON_PLAN_MM, FEWEST_ON_PLAN = 0.011, 4


def displacements_mm(readings: list[dict[str, Any]]) -> Steps:
    """From a sheet's readings, which are in order."""
    steps = defaultdict(list)
    for reading in readings:
        steps[reading["step"]].append(reading["displacement_mm"])
    return [step[:MOST_A_STEP] for step in steps.values()][:MOST_STEPS]


def keys_of(steps: Steps) -> dict[str, int | None]:
    """Each hashes every third reading, from the first of them. None, if too few to tell apart."""
    told_apart = len(steps) >= FEWEST_STEPS and sum(map(len, steps)) >= FEWEST_READINGS
    if not told_apart or not 0 < _division_mm(steps) <= COARSEST_MM:
        return dict.fromkeys(KEYS)
    every = [mm for step in steps for mm in step]
    keys: dict[str, int | None] = {}
    for first, name in enumerate(KEYS):
        moves = [_ticks(mm - every[first]) for mm in every[first :: len(KEYS)]]
        keys[name] = int.from_bytes(hashlib.sha256(repr(moves).encode()).digest()[:6])
    return keys


def alike(own: Any) -> QuerySet[Footprint]:
    """The other footprints that share a key with this one."""
    keys = Q(key_a=own.key_a) | Q(key_b=own.key_b) | Q(key_c=own.key_c)
    return Footprint.objects.filter(keys, project=own.project_id).exclude(pk=own.load_test_id)


def copied(test: LoadTest, own: Footprint) -> Iterator[Remark]:
    if own.key_a is None:
        return
    others = alike(own).exclude(load_test__anchor=test.anchor_id).order_by("first_received_at")
    if test.submitted_at and test.state != State.OPEN:
        # It cannot be a copy of what came after it.
        others = others.filter(first_received_at__lte=test.submitted_at)
    columns = ("load_test__anchor__name", "load_test__number", "displacements_mm")
    for name, number, theirs in others.values_list(*columns)[:MOST_COMPARED]:
        if found := _agreement(own.displacements_mm, theirs):
            count, offset_mm = found
            total = sum(map(len, own.displacements_mm))
            yield Remark("same_readings", _same_as(f"{name} #{number}", count, total, offset_mm))
            return


def from_the_plan(test: LoadTest, own: Footprint) -> Iterator[Remark]:
    """The plan gives the bare tendon's stretch. A real head also seats, drags and rubs."""
    by_offset: dict[float, set[float]] = defaultdict(set)
    pairs = [
        (planned["load_kn"], step[0] - planned["expected_displacement_mm"])
        for planned, step in zip(test.plan["steps"], own.displacements_mm, strict=False)
    ]
    for _load_kn, offset_mm in pairs:
        by_offset[offset_mm] = {kn for kn, mm in pairs if abs(mm - offset_mm) <= ON_PLAN_MM}
    count = max(map(len, by_offset.values()), default=0)
    if count >= max(FEWEST_ON_PLAN, len({load_kn for load_kn, _mm in pairs}) / 2):
        message = Message(
            "At {count} loads the head moved by exactly what the plan expects. Were the plan's"
            " figures entered in place of the gauge's?",
            count=count,
        )
        yield Remark("same_as_plan", message)


def _agreement(own: Steps, theirs: Steps) -> tuple[int, float] | None:
    """How many readings differ by one offset, and that offset, if it is more than chance gives."""
    offsets = Counter(
        _ticks(mine - other)
        for steps in zip(own, theirs, strict=False)
        for mine, other in zip(*steps, strict=False)
    )
    [(offset, count)], total = offsets.most_common(1), sum(map(len, own))
    spared = DIFFERING_SHARE * total if _division_mm(own) <= FINE_MM else 0
    return (count, offset / TICKS_PER_MM) if count >= max(total - spared, FEWEST_READINGS) else None


def _same_as(other: str, count: int, total: int, offset_mm: float) -> Message:
    values: dict[str, Any] = {"count": count, "total": total, "other": other}
    offset = figure(abs(offset_mm), 2, 0)
    if offset_mm > 0:
        found = Message(
            "{count} of {total} displacements are the same as those of {other}, plus {offset:mm}.",
            offset=offset,
            **values,
        )
    elif offset_mm < 0:
        found = Message(
            "{count} of {total} displacements are the same as those of {other}, less {offset:mm}.",
            offset=offset,
            **values,
        )
    else:
        found = Message(
            "{count} of {total} displacements are the same as those of {other}.", **values
        )
    return found.then(Message("Was the right sheet entered for each anchor?"))


def _division_mm(steps: Steps) -> float:
    """As the readings show it, whatever the sheet says of its gauge."""
    return gcd(*(_ticks(mm - steps[0][0]) for step in steps for mm in step)) / TICKS_PER_MM


def _ticks(mm: float) -> int:
    return round(mm * TICKS_PER_MM)
