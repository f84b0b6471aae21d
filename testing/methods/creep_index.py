"""The creep index of a step: ks in NLT-257 §5, α in NLT-258 §5."""

from collections.abc import Sequence
from math import log10
from typing import NamedTuple

from anchorsite.plain.compare import at_most
from testing.methods.sheet import Reading
from testing.methods.steps import LOGGER_REACH_MIN, Step
from testing.methods.times import LEAST_HOLD_MIN, meets_time

WINDOW_START_SHARE = 0.51
NEAR_FACTOR = 1.5


class Window(NamedTuple):
    """Two real readings of one step. Nothing is interpolated."""

    start: Reading
    end: Reading

    @property
    def log_cycles(self) -> float:
        return log10(self.end.minutes / self.start.minutes)

    @property
    def moved_mm(self) -> float:
        return self.end.displacement_mm - self.start.displacement_mm

    @property
    def index_mm(self) -> float:
        """(s2 − s1) / log10(t2 / t1)."""
        return self.moved_mm / self.log_cycles


def creep_window(
    step: Step, reading_minutes: Sequence[float], fixed_min: tuple[float, float] | None
) -> Window | None:
    """The fixed window if there is one, else about the last half of the hold."""
    if step.pulled_out or not step.was_held(LEAST_HOLD_MIN):
        return None
    if fixed_min:
        # Minute 0 has no place in log time: `window_from_zero` has that reading.
        start_min, end_min = fixed_min[0] or reading_minutes[0], fixed_min[1]
        end = window_end(step, end_min)
    else:
        start_min = half_way_min(reading_minutes, step.hold_min)
        end = step.last
    start = end and _reading_at([r for r in step.readings if r.minutes < end.minutes], start_min)
    return Window(start, end) if start and end else None


def window_from_zero(step: Step, end_min: float) -> Window | None:
    """From the reading taken as the load was reached."""
    first, end = step.readings[0], window_end(step, end_min)
    return Window(first, end) if end and at_most(first.minutes, LOGGER_REACH_MIN) else None


def window_end(step: Step, end_min: float) -> Reading | None:
    return _reading_at([r for r in step.readings if meets_time(r.minutes, end_min)], end_min)


def half_way_min(reading_minutes: Sequence[float], end_min: float) -> float:
    return next(t for t in reversed(reading_minutes) if at_most(t, WINDOW_START_SHARE * end_min))


def _factor(reading: Reading, minutes: float) -> float:
    """Distance on a log scale."""
    return max(reading.minutes / minutes, minutes / reading.minutes)


def nearest(readings: Sequence[Reading], minutes: float) -> Reading | None:
    """Of readings in order of time; the later of two that are equally near."""
    best, best_factor = None, float("inf")
    for reading in readings:
        if reading.minutes > 0 and at_most(factor := _factor(reading, minutes), best_factor):
            best, best_factor = reading, factor
    return best


def _reading_at(readings: Sequence[Reading], minutes: float) -> Reading | None:
    reading = nearest(readings, minutes)
    return reading if reading and at_most(_factor(reading, minutes), NEAR_FACTOR) else None
