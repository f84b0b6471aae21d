"""A load cell's readings, a day at a time. Plain Python.

Moments are seconds since 1970, and days are those of UTC, so that no time zone moves a reading.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from datetime import UTC, date, datetime, tzinfo
from statistics import median
from typing import Any, Literal, NamedTuple

DAY_S = 86_400
MOST_POINTS = 200

Reading = list[Any]
"""Its moment, its load in kN, its temperature in °C or None, then any gauges' own values."""
Outcome = Literal["stored", "duplicate", "conflict"]


class Day(NamedTuple):
    """Medians, which a wild value does not move, and the extremes."""

    at_s: float
    load_kn: float
    lowest_kn: float
    highest_kn: float
    temperature_c: float | None = None

    @property
    def number(self) -> int:
        return day_number(self.at_s)


def day_number(at_s: float) -> int:
    return int(at_s // DAY_S)


def moment_of(at_s: float) -> datetime:
    return datetime.fromtimestamp(at_s, UTC)


def date_of(at_s: float, zone: tzinfo) -> date:
    return datetime.fromtimestamp(at_s, zone).date()


class Clock:
    """Gives a time that names no zone the project's. Ask in the order of the rows."""

    def __init__(self, zone: tzinfo) -> None:
        self.zone, self._last_s = zone, 0.0

    def seconds(self, moment: datetime) -> float:
        if moment.tzinfo:
            at_s = moment.timestamp()
        else:
            at_s = moment.replace(tzinfo=self.zone).timestamp()
            if at_s <= self._last_s:
                # In autumn an hour comes twice, and only the order tells which one it is.
                again_s = moment.replace(tzinfo=self.zone, fold=1).timestamp()
                at_s = again_s if again_s > self._last_s else at_s
        self._last_s = at_s
        return round(at_s, 3) if at_s % 1 else int(at_s)


def places_by_day(readings: Iterable[Reading]) -> dict[int, list[int]]:
    places = defaultdict(list)
    for place, reading in enumerate(readings):
        places[int(reading[0] // DAY_S)].append(place)
    return places


def are_alike(one: Reading, other: Reading) -> bool:
    """One download may carry the temperature, and another not."""
    temperatures = (one[2], other[2])
    return one[:2] == other[:2] and (None in temperatures or one[2] == other[2])


def summarise(readings: Sequence[Reading]) -> Day:
    """Of one or more, in the order of their times."""
    loads_kn = sorted(reading[1] for reading in readings)
    temperatures = [reading[2] for reading in readings if reading[2] is not None]
    return Day(
        readings[len(readings) // 2][0],
        median(loads_kn),
        loads_kn[0],
        loads_kn[-1],
        median(temperatures) if temperatures else None,
    )


def thinned(days: Sequence[Day], most: int = MOST_POINTS) -> list[Day]:
    """About so many. The first ones stay apart, as log time spreads them out."""
    return [_pooled(group) for group in _groups(days, -(-len(days) // most))]


def _groups(days: Sequence[Day], largest: int) -> Iterator[Sequence[Day]]:
    start = 0
    while start < len(days):
        # The last one stands alone: it is what people look for.
        size = max(1, min(largest, start // 4, len(days) - 1 - start))
        yield days[start : start + size]
        start += size


def _pooled(days: Sequence[Day]) -> Day:
    if len(days) == 1:
        return days[0]
    times_s, loads_kn, lows_kn, highs_kn, temperatures = zip(*days, strict=True)
    known = [each for each in temperatures if each is not None]
    temperature_c = median(known) if known else None
    return Day(median(times_s), median(loads_kn), min(lows_kn), max(highs_kn), temperature_c)
