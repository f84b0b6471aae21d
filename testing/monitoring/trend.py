"""Where a load is heading, and when it would reach an alarm. Plain Python.

    load = a + b ln(days) + c × (days since a loss began, if one did) + the season

Steel relaxes and sound ground creeps by the logarithm of time. A bond that is giving way, or a
wall that moves, adds a steady change. The season is fitted, and left out of the forecast.
"""

from collections.abc import Callable, Sequence
from math import cos, log, sin, sqrt, tau
from operator import mul
from typing import NamedTuple

from testing.monitoring.lasting import Basis, Side
from testing.monitoring.series import DAY_S, Day, thinned

YEAR_DAYS = 365.25
FEWEST_POINTS, FEWEST_DAYS = 4, 14
POINTS_FITTED = 80
FURTHEST_DAYS = 50 * YEAR_DAYS
# Of the lock-off load: between neighbours, a change this large is a wild value or a step.
JUMP_SHARE = 0.03
STEP_WITHIN_DAYS = 3
# A steady change must explain this much of what the rest leaves, and be this large.
EXPLAINED_SHARE, LEAST_CHANGE_SHARE = 0.5, 0.02
POINTS_A_TERM = 3

Column = list[float]


class Trend(NamedTuple):
    line: list[list[float]]
    """Moments and loads, on to the alarm if that is near enough to draw."""
    side: Side | None
    crosses_s: float | None
    knows_season: bool
    """Without temperatures or a year of readings, autumn can pass for a loss."""


def trend_of(days: Sequence[Day], basis: Basis) -> Trend | None:
    """Of days in service. None if they are too few to say."""
    jump_kn = JUMP_SHARE * basis.lock_off_kn
    days = _without_wild(days, jump_kn)
    if not days:
        return None
    days, began_s = _since_last_step(days, basis, jump_kn)
    if len(days) < FEWEST_POINTS or days[-1].number - days[0].number < FEWEST_DAYS:
        return None
    points = thinned(days, POINTS_FITTED)
    # Day 0 has no logarithm.
    zero_s = min(began_s, days[0].at_s - DAY_S)
    ages = [(point.at_s - zero_s) / DAY_S for point in points]
    season = _season(points, ages)
    load_at = _fit(ages, [point.load_kn for point in points], season, basis.lock_off_kn)
    side, crossing = _crossing(load_at, ages[-1], basis)
    end = min(crossing or ages[-1], 2 * ages[-1])
    drawn = {ages[0] * (end / ages[0]) ** (n / 12) for n in range(13)}
    drawn |= {ages[0] + (end - ages[0]) * n / 24 for n in range(25)}
    line = [[round(zero_s + age * DAY_S), round(load_at(age), 3)] for age in sorted(drawn)]
    return Trend(line, side, crossing and round(zero_s + crossing * DAY_S), bool(season))


def _without_wild(days: Sequence[Day], jump_kn: float) -> list[Day]:
    """Those that are far from both of their nearest neighbours, on the same side."""
    if len(days) < 3 * POINTS_A_TERM:
        return list(days)
    loads_kn = [day.load_kn for day in days]
    before, after = [loads_kn[2], *loads_kn[:-1]], [*loads_kn[1:], loads_kn[-3]]
    return [
        day
        for day, one_kn, other_kn in zip(days, before, after, strict=True)
        if min(one_kn, other_kn) - jump_kn < day.load_kn < max(one_kn, other_kn) + jump_kn
    ]


def _since_last_step(days: list[Day], basis: Basis, jump_kn: float) -> tuple[list[Day], float]:
    """Retensioning, or a strand that breaks, starts another curve. Also gives when it began."""
    began_s = days[0].at_s
    if basis.stressed_s:
        began_s = min(began_s, basis.stressed_s - DAY_S)
    if basis.retensioned_s:
        days = [day for day in days if day.at_s >= basis.retensioned_s]
        began_s = basis.retensioned_s - DAY_S
    for place in range(len(days) - 1, 0, -1):
        earlier, later = days[place - 1], days[place]
        sudden = abs(later.load_kn - earlier.load_kn) > 2 * jump_kn
        if sudden and later.number - earlier.number <= STEP_WITHIN_DAYS:
            return days[place:], later.at_s
    return days, began_s


def _season(points: Sequence[Day], ages: Column) -> list[Column]:
    """Each term about its mean, so that the trend is that of an ordinary day."""
    terms = []
    if ages[-1] - ages[0] >= YEAR_DAYS:
        terms = [[wave(tau * age / YEAR_DAYS) for age in ages] for wave in (sin, cos)]
    known = [point.temperature_c for point in points if point.temperature_c is not None]
    if len(known) == len(points) and max(known) > min(known):
        mean_c = sum(known) / len(known)
        terms.append([each - mean_c for each in known])
    return terms if len(points) >= POINTS_A_TERM * (2 + len(terms)) else []


def _fit(
    ages: Column, loads_kn: Column, season: list[Column], lock_off_kn: float
) -> Callable[[float], float]:
    """By least squares. Gives the load at an age, without the season."""
    axes: list[Column] = []
    logs = [log(age) for age in ages]
    for column in ([1.0] * len(ages), *season):
        _extend(axes, column)
    seasonal = list(axes)
    _extend(axes, logs)
    left = _apart(loads_kn, axes)

    best_gain, onset, rate_kn = EXPLAINED_SHARE * _dot(left, left), ages[-1], 0.0
    latest = max(1, len(ages) - 2 * POINTS_A_TERM)
    for start in ages[: latest : max(1, len(ages) // 30)]:
        ramp = _apart([max(0.0, age - start) for age in ages], axes)
        if (size := _dot(ramp, ramp)) > 1e-9:
            rate = _dot(ramp, left) / size
            large = abs(rate) * (ages[-1] - start) > LEAST_CHANGE_SHARE * lock_off_kn
            if large and rate**2 * size > best_gain:
                best_gain, onset, rate_kn = rate**2 * size, start, rate

    pairs = zip(ages, loads_kn, strict=True)
    rest = [load_kn - rate_kn * max(0.0, age - onset) for age, load_kn in pairs]
    own_logs = _apart(logs, seasonal)
    slope_kn = _dot(own_logs, rest) / max(_dot(own_logs, own_logs), 1e-12)
    level_kn = (sum(rest) - slope_kn * sum(logs)) / len(ages)
    return lambda age: level_kn + slope_kn * log(age) + rate_kn * max(0.0, age - onset)


def _dot(one: Column, other: Column) -> float:
    return sum(map(mul, one, other))


def _apart(column: Column, axes: list[Column]) -> Column:
    """What these axes, of length 1 and at right angles, do not explain of it."""
    for axis in axes:
        along = _dot(column, axis)
        column = [value - along * part for value, part in zip(column, axis, strict=True)]
    return column


def _extend(axes: list[Column], column: Column) -> None:
    own = _apart(column, axes)
    if (length := sqrt(_dot(own, own))) > 1e-6:
        axes.append([value / length for value in own])


def _crossing(
    load_at: Callable[[float], float], today: float, basis: Basis
) -> tuple[Side | None, float | None]:
    """None for a trend that is already beyond an alarm, or never gets there."""
    early, late = today, today
    while not (side := basis.side_of(load_at(late))):
        if late > FURTHEST_DAYS:
            return None, None
        early, late = late, late * 1.1
    if late == today:
        return None, None
    while late - early > 0.5:
        middle = (early + late) / 2
        early, late = (early, middle) if basis.side_of(load_at(middle)) else (middle, late)
    return side, late
