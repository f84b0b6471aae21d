"""A jack's pressure as load and back. Plain Python."""

from collections.abc import Sequence
from itertools import pairwise

from anchorsite.plain.compare import EPSILON
from anchorsite.plain.inputs import InputError, Range
from anchorsite.plain.wording import Message, quantity, trimmed

Points = Sequence[Sequence[float]]
"""Pairs of bar and kN, both strictly rising."""

PRESSURE = Range(0, 3000, "bar")
FORCE = Range(0, 30_000, "kN")
SLOPE = Range(0.01, 100, "kN/bar")
INTERCEPT = Range(-1000, 1000, "kN")
MOST_POINTS = 500
# What a jack's gauge may be marked in, with the decimals to which it is read.
PRESSURE_DECIMALS = {"bar": 1, "MPa": 2, "psi": 0}


def load_kn(points: Points, bar: float) -> float:
    return _interpolate(points, bar, "bar")


def pressure_bar(points: Points, kn: float) -> float:
    return _interpolate([(load, pressure) for pressure, load in points], kn, "kN")


def _interpolate(points: Points, x: float, unit: str) -> float:
    low, high = points[0][0], points[-1][0]
    if not low - EPSILON <= x <= high + EPSILON:
        reason = Message(
            "{value} is outside the calibration, which covers {low} to {high}.",
            value=quantity(trimmed(x, 4, low, high), unit),
            low=quantity(low, unit, symbol=False),
            high=quantity(high, unit),
        )
        raise InputError("", reason)
    x = min(max(x, low), high)
    (x0, y0), (x1, y1) = next(pair for pair in pairwise(points) if x <= pair[1][0])
    return y0 + (y1 - y0) * (x - x0) / (x1 - x0)


def mean_slope_kn_per_bar(points: Points) -> float:
    return (points[-1][1] - points[0][1]) / (points[-1][0] - points[0][0])


def line_points(slope_kn_per_bar: float, intercept_kn: float, highest_bar: float) -> Points:
    """The ends of load = slope × pressure + intercept, where neither is negative."""
    lowest_bar = max(0.0, -intercept_kn / slope_kn_per_bar)
    highest_kn = round(slope_kn_per_bar * highest_bar + intercept_kn, 6)
    if highest_kn <= max(0.0, intercept_kn):
        raise InputError("highest_bar", Message("The line gives no load up to this pressure."))
    if problem := FORCE.problem(highest_kn):
        reason = Message("The line reaches {load:kN}.", load=highest_kn)
        raise InputError("slope_kn_per_bar", reason.then(problem))
    return [[round(lowest_bar, 6), max(0.0, intercept_kn)], [highest_bar, highest_kn]]


def checked_points(points: Points) -> list[list[float]]:
    """The points in order, if they can be a jack's."""
    ordered = sorted([float(bar), float(kn)] for bar, kn in points)
    if not 2 <= len(ordered) <= MOST_POINTS:
        raise InputError("points", Message("A table has 2 to {most} rows.", most=MOST_POINTS))
    for bar, kn in ordered:
        if problem := PRESSURE.problem(bar) or FORCE.problem(kn):
            raise InputError("points", problem)
    if not all(rises(*pair) for pair in pairwise(ordered)):
        raise InputError("points", Message("Pressure and load must rise together."))
    return ordered


def rises(before: Sequence[float], after: Sequence[float]) -> bool:
    return before[0] < after[0] and before[1] < after[1]
