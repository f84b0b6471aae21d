"""The lift-off load, from a jack's load against the head's movement. Plain Python.

Until the head lifts, the jack hardly moves it. From then on the free length stretches. The load
at which lines through those two parts cross is the one that the anchor was holding.
"""

from statistics import StatisticsError, linear_regression
from typing import NamedTuple

from anchorsite.plain.checks import Check
from anchorsite.plain.fields import Data
from anchorsite.plain.inputs import InputError
from anchorsite.plain.wording import Message
from testing.records.bounds import Bound

# Choices. After lift-off the head moves this many times as readily, and at least this far.
SOFTER_BY, LEAST_MOVEMENT_MM = 3, 0.5
# Two lines may leave this much of the scatter that one does.
SCATTER_SHARE = 0.2
# Of the highest load: below it the jack is still bedding in.
BEDDING_SHARE = 0.2
AGREEING_SHARE = 0.05
FEWEST_READINGS = 5

Point = tuple[float, float]
"""A load in kN, and a displacement in mm."""


class _Line(NamedTuple):
    mm_per_kn: float
    zero_mm: float
    scatter: float


def _line(points: list[Point]) -> _Line | None:
    try:
        slope, zero_mm = linear_regression(*zip(*points, strict=True))
    except StatisticsError:
        return None
    return _Line(slope, zero_mm, sum((mm - zero_mm - slope * kn) ** 2 for kn, mm in points))


def lift_off_kn(data: Data) -> float | None:
    """Of a record's `curve`. None if it has no clear bend."""
    points = [(row["load_kn"], row["displacement_mm"]) for row in data.get("curve", [])]
    if len(points) < FEWEST_READINGS:
        return None
    # Unloading is left out, and a dial may count down.
    points = points[: points.index(max(points, key=lambda point: point[0])) + 1]
    if points[-1][1] < points[0][1]:
        points = [(kn, -mm) for kn, mm in points]
    bedded = [point for point in points if point[0] >= BEDDING_SHARE * points[-1][0]]
    return _bend_kn(bedded) or _bend_kn(points)


def _bend_kn(points: list[Point]) -> float | None:
    if len(points) < FEWEST_READINGS or not (whole := _line(points)):
        return None
    bends = []
    for split in range(2, len(points) - 1):
        before, after = _line(points[:split]), _line(points[split:])
        if not before or not after or after.mm_per_kn <= SOFTER_BY * abs(before.mm_per_kn):
            continue
        load_kn = (before.zero_mm - after.zero_mm) / (after.mm_per_kn - before.mm_per_kn)
        moved_mm = after.mm_per_kn * (points[-1][0] - load_kn)
        if points[split - 2][0] < load_kn < points[split + 1][0] and moved_mm >= LEAST_MOVEMENT_MM:
            bends.append((before.scatter + after.scatter, load_kn))
    if bends and min(bends)[0] <= SCATTER_SHARE * whole.scatter:
        return round(min(bends)[1], 1)
    return None


def _no_bend() -> Message:
    return Message("The readings show no clear lift-off. Take more on each side of it.")


def with_load(data: Data) -> Data:
    """A residual load's record, whose curve stands in for a load that was not typed."""
    if "load_kn" in data:
        return data
    if "curve" not in data:
        raise InputError("load_kn", Message("This value is required."))
    if (load_kn := lift_off_kn(data)) is None:
        raise InputError("load_kn", _no_bend().then(Message("Or type the load.")))
    return data | {"load_kn": load_kn}


def check_curve(data: Data, alarms: Bound) -> list[Check]:
    """A typed load must not hide a curve that is beyond an alarm."""
    if "curve" not in data:
        return []
    found_kn, title = lift_off_kn(data), Message("Lift-off readings")
    if found_kn is None:
        return [Check("lift_off_curve", title, alarms.clause, "not_measured", _no_bend())]
    message = Message("The lines before and after lift-off cross at {load:kN}.", load=found_kn)
    check = Check("lift_off_curve", title, alarms.clause, "pass", message, found_kn, None, "kN")
    typed_kn, judged = data.get("load_kn", found_kn), alarms.judge(found_kn)
    if judged.status == "fail" and (
        "load_kn" not in data or alarms.judge(typed_kn).status != "fail"
    ):
        return [judged._replace(id=check.id, title=title, message=message.then(judged.message))]
    if abs(typed_kn - found_kn) > AGREEING_SHARE * found_kn:
        differs = Message("That is over 5 % from the load that was typed.")
        return [check._replace(status="not_measured", message=message.then(differs))]
    return [check]
