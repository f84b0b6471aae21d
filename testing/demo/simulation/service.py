"""A simulated anchor in service, as its load cell shows it."""

import random
from collections.abc import Iterator
from math import cos, log10, tau
from typing import NamedTuple

DAY_S, YEAR_DAYS = 86_400, 365.25
WARMEST_DAY = 205
# A spell of weather lasts about five days.
WEATHER_KEPT_A_DAY = 0.8


class Life(NamedTuple):
    """Loads are shares of the lock-off load."""

    locked_at: float = 0.99
    relaxation: float = 0.01
    """Lost in each log cycle of days."""
    per_degree: float = 0.0015
    """A wall that warms pushes its anchors' heads out."""
    season_c: float = 10
    daily_c: float = 4
    weather_c: float = 3
    noise: float = 0.003
    wild: float = 0.005
    """The chance that a reading is nothing like the load."""
    onset_days: float = 0
    drift: float = 0
    """Gained in a year from the onset. A loss is negative."""
    step: float = 0
    """Gained at the onset, as when a strand breaks."""

    def true_share(self, age_days: float) -> float:
        """On a day of ordinary warmth."""
        share = self.locked_at - self.relaxation * log10(1 + age_days)
        if age_days >= self.onset_days:
            share += self.step + self.drift * (age_days - self.onset_days) / YEAR_DAYS
        return max(0, share)


def watch(
    life: Life, lock_off_kn: float, start_s: int, days: float, every_s: int, chance: random.Random
) -> Iterator[tuple[int, float, float]]:
    """Each reading's moment in seconds since 1970, its load in kN and its temperature in °C."""
    kept = WEATHER_KEPT_A_DAY ** (every_s / DAY_S)
    weather_c, fresh_c = 0.0, life.weather_c * (1 - kept**2) ** 0.5
    for at_s in range(start_s, start_s + int(days * DAY_S) + 1, every_s):
        day = at_s / DAY_S
        weather_c = kept * weather_c + chance.gauss(0, fresh_c)
        warmth_c = weather_c + life.season_c * cos(tau * (day - WARMEST_DAY) / YEAR_DAYS)
        warmth_c += life.daily_c * cos(tau * (day - 0.6))
        share = life.true_share(day - start_s / DAY_S) + life.per_degree * warmth_c
        share += chance.gauss(0, life.noise)
        if chance.random() < life.wild:
            share = chance.uniform(0, 2)
        yield at_s, round(share * lock_off_kn, 1), round(15 + warmth_c, 1)
