"""Testing by sample: how many of a lot are tested, and how many more after a failure."""

from dataclasses import dataclass
from math import ceil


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
        first = max(self.least, _share(lot, self.percent))
        grown = _share(lot, self.share_percent(failures))
        return min(lot, max(grown, first + failures * (1 + self.more_per_failure)))


def _share(lot: int, percent: float) -> int:
    # 1.1 % of 1000 is a hair over 11 in binary.
    return ceil(round(lot * percent / 100, 9))
