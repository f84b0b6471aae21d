"""When a cell's load is beyond an alarm for long enough to count. Plain Python.

Neither the Guide nor NLT says, so each figure is a Choice. docs/speed.md measures them.
"""

from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import Literal, NamedTuple

from anchorsite.plain.compare import above, at_least, below
from testing.monitoring.series import Day

# So many days of readings in a row. Two will do if they span as long and agree, or lie far apart.
LASTING_DAYS, LONG_APART_DAYS = 3, 14
# Shares of the lock-off load.
CLEAR_SHARE = 0.02
"""So far back within the alarm ends a spell, or noise about the limit would raise one a week."""
WORSE_SHARE = 0.05
"""So much further out is news again, whatever a supervisor said before."""
STRESSED_SHARE = 0.1

Side = Literal["low", "high"]


class Basis(NamedTuple):
    """What a series is judged against."""

    lock_off_kn: float
    low_kn: float
    high_kn: float
    stressed_s: float | None = None
    """The end of the day of stressing, if it is on record."""
    retensioned_s: float | None = None
    """Likewise, of the latest retensioning."""

    def side_of(self, load_kn: float) -> Side | None:
        if below(load_kn, self.low_kn):
            return "low"
        return "high" if above(load_kn, self.high_kn) else None

    def alarm_kn(self, side: str) -> float:
        return self.low_kn if side == "low" else self.high_kn

    def excess_kn(self, load_kn: float, side: str) -> float:
        return self.low_kn - load_kn if side == "low" else load_kn - self.high_kn


class Spell(NamedTuple):
    side: Side
    first_s: float
    last_s: float
    worst_kn: float
    """The furthest load that itself lasted."""
    ended: bool = False


def in_service(days: Sequence[Day], basis: Basis) -> Sequence[Day]:
    """A cell is read before its anchor is stressed, and those loads are no loss."""
    if basis.stressed_s is None:
        least_kn, stressed_s = STRESSED_SHARE * basis.lock_off_kn, float("inf")
    else:
        least_kn, stressed_s = basis.low_kn, basis.stressed_s
    for place, day in enumerate(days):
        # One wild value does not stress an anchor.
        held_kn = min(each.load_kn for each in days[place : place + 2])
        if day.at_s >= stressed_s or at_least(held_kn, least_kn) or not basis.side_of(day.load_kn):
            return days[place:]
    return []


def spells(days: Sequence[Day], basis: Basis) -> list[Spell]:
    """Of days in service."""
    sides: tuple[Side, ...] = ("low", "high")
    reached = {basis.side_of(day.load_kn) for day in days}
    found = [spell for side in sides if side in reached for spell in _spells(days, basis, side)]
    return sorted(found, key=lambda spell: spell.first_s)


def _spells(days: Sequence[Day], basis: Basis, side: Side) -> Iterator[Spell]:
    spell = None
    for stretch in _lasting_stretches(days, basis):
        loads_kn = sorted((day.load_kn for day in stretch), reverse=side == "low")
        mildest_kn, furthest_kn = loads_kn[0], loads_kn[-1]
        if basis.side_of(mildest_kn) == side:
            spell = spell or Spell(side, stretch[0].at_s, 0, mildest_kn)
            worst_kn = (min if side == "low" else max)(spell.worst_kn, mildest_kn)
            spell = spell._replace(last_s=stretch[-1].at_s, worst_kn=worst_kn)
        elif spell and basis.excess_kn(furthest_kn, side) <= -CLEAR_SHARE * basis.lock_off_kn:
            yield spell._replace(ended=True)
            spell = None
    if spell:
        yield spell


def _lasting_stretches(days: Sequence[Day], basis: Basis) -> Iterator[Sequence[Day]]:
    """For each day, the shortest stretch that ends with it and lasts."""
    for end, (earlier, later) in enumerate(pairwise(days), 2):
        apart_days = later.number - earlier.number
        # Two wild values in a row are seldom alike.
        agree = abs(later.load_kn - earlier.load_kn) <= WORSE_SHARE * basis.lock_off_kn
        if apart_days >= (LASTING_DAYS - 1 if agree else LONG_APART_DAYS):
            yield earlier, later
        elif end >= LASTING_DAYS:
            yield days[end - LASTING_DAYS : end]


def is_news(spell: Spell, told_kn: float, basis: Basis) -> bool:
    """A milder one too: only mended readings make it so, and a supervisor spoke of the old ones."""
    return at_least(abs(spell.worst_kn - told_kn), WORSE_SHARE * basis.lock_off_kn)
