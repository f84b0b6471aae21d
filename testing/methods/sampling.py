"""How many anchors a method tests: a sample of each lot, and its quotas of suitability tests."""

from collections.abc import Callable
from dataclasses import dataclass
from math import ceil
from typing import NamedTuple

from anchorsite.plain.wording import Message


@dataclass(frozen=True)
class Sampling:
    """Only acceptance tests count towards it."""

    percent: float
    least: int = 1
    percent_after_failure: tuple[float, ...] = ()
    """After the first failure, the second, and so on. The last holds for any later one."""
    more_per_failure: int = 1
    """Sound tests that a failure adds, at the least, besides the one that takes its place."""
    clause: str = ""

    def share_percent(self, failures: int) -> float:
        return max((self.percent, *self.percent_after_failure[:failures]))

    def due(self, lot: int, failures: int = 0) -> int:
        """How many of a lot must be tested, counting those that failed."""
        first = max(self.least, share_of(lot, self.percent))
        grown = share_of(lot, self.share_percent(failures))
        return min(lot, max(grown, first + failures * (1 + self.more_per_failure)))


class Tally(NamedTuple):
    """Of the anchors in use that a method accepts."""

    anchors: int
    in_cohesive_ground: int = 0
    failed: int = 0
    """In an acceptance test, even if they have since been replaced."""
    extended_holds: int = 0


class Quota(NamedTuple):
    id: str
    label: Message
    clause: str
    rule: Message
    due: Callable[[Tally], int]
    extended_creep: bool = False
    """Whether only such a test counts."""
    each_zone: bool = False
    """Whether each ground zone has its own."""


def share_of(lot: int, percent: float) -> int:
    # 1.1 % of 1000 is a hair over 11 in binary.
    return ceil(round(lot * percent / 100, 9))
