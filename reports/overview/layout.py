"""Where on the screen each anchor of an elevation goes, so that no target covers another."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import groupby
from math import ceil, floor, log10
from typing import NamedTuple

# For a drawing that cannot be zoomed.
MOST_IN_STRETCH = 200
LONGEST_STRETCH_M = 250
# Anchors nearer than this in level are in one row. No smaller gap sets a scale.
SAME_LINE_M = 0.75
CELL_HEIGHT_PX = 52
ROW_PX = 68
LEAST_WIDTH_PX = 560
MOST_HEIGHT_PX = 1400


class Place(NamedTuple):
    chainage_m: float
    level_m: float


class Spot(NamedTuple):
    """The top left corner of an anchor's cell."""

    x_px: int
    y_px: int
    lowered_px: int
    """How far it is drawn below its place, which another had taken."""


class Tick(NamedTuple):
    value_m: float
    at_px: int


class Layout(NamedTuple):
    spots: list[Spot]
    width_px: int
    height_px: int
    chainages: list[Tick]
    levels: list[Tick]


def stretches(
    chainages_m: Sequence[float], most: int = MOST_IN_STRETCH, longest_m: float = LONGEST_STRETCH_M
) -> Iterator[slice]:
    """Cuts rising chainages into what one page draws, between columns wherever it can."""
    start = end = 0
    for chainage_m, column in groupby(chainages_m):
        count = len(list(column))
        too_long = chainage_m - chainages_m[start] > longest_m
        if end > start and (too_long or end - start + count > most):
            yield slice(start, end)
            start = end
        end += count
        while end - start > most:
            yield slice(start, start + most)
            start += most
    if end > start:
        yield slice(start, end)


def lay_out(places: Sequence[Place], cell_width_px: int, unit_m: float = 1) -> Layout:
    """Each axis is to a scale of its own, at which the usual spacing leaves room for a cell.

    Its ticks are round numbers of a unit that is `unit_m` long.
    """
    chainages_m, levels_m = zip(*places, strict=True)
    left_m, top_m = min(chainages_m), max(levels_m)
    length_m, height_m = max(chainages_m) - left_m, top_m - min(levels_m)
    along_row_m = _spacing_m(chainages_m, levels_m, SAME_LINE_M)
    x_px_per_m = max((cell_width_px + 2) / along_row_m, LEAST_WIDTH_PX / max(length_m, 5))
    # Across a whole cell, as staggered rows can cover each other too.
    between_rows_m = _spacing_m(levels_m, chainages_m, cell_width_px / x_px_per_m)
    y_px_per_m = min(ROW_PX / between_rows_m, MOST_HEIGHT_PX / max(height_m, 1))

    def x_px(chainage_m: float) -> int:
        return round((chainage_m - left_m) * x_px_per_m)

    def y_px(level_m: float) -> int:
        return round((top_m - level_m) * y_px_per_m)

    spots = _spread([(x_px(each.chainage_m), y_px(each.level_m)) for each in places], cell_width_px)
    along_m = _round_values_m(left_m, max(chainages_m), 80 / x_px_per_m, unit_m)
    up_m = _round_values_m(min(levels_m), top_m, 20 / y_px_per_m, unit_m)
    return Layout(
        spots,
        max(spot.x_px for spot in spots) + cell_width_px,
        max(spot.y_px for spot in spots) + CELL_HEIGHT_PX,
        [Tick(m, x_px(m)) for m in along_m],
        [Tick(m, y_px(m)) for m in up_m],
    )


def _spacing_m(along_m: Sequence[float], across_m: Sequence[float], reach_m: float) -> float:
    """The lower quartile of the gaps to the next in line: a few close pairs set no scale."""
    points = sorted(zip(along_m, across_m, strict=True))
    gaps_m = []
    for place, (here_m, line_m) in enumerate(points):
        for there_m, other_line_m in points[place + 1 :]:
            if there_m - here_m >= SAME_LINE_M and abs(other_line_m - line_m) < reach_m:
                gaps_m.append(there_m - here_m)
                break
    return sorted(gaps_m)[len(gaps_m) // 4] if gaps_m else 2.5


def _spread(wanted: list[tuple[int, int]], cell_width_px: int) -> list[Spot]:
    """From the top down, each takes the first free room at or below its place."""
    spots: dict[int, Spot] = {}
    strips: dict[int, list[Spot]] = defaultdict(list)
    for number in sorted(range(len(wanted)), key=lambda number: wanted[number][1]):
        x_px, y_px = wanted[number]
        strip = x_px // cell_width_px
        near = (*strips[strip - 1], *strips[strip], *strips[strip + 1])
        column = (spot.y_px for spot in near if abs(spot.x_px - x_px) < cell_width_px)
        for taken_px in sorted(column):
            if abs(taken_px - y_px) < CELL_HEIGHT_PX:
                y_px = taken_px + CELL_HEIGHT_PX
        spots[number] = Spot(x_px, y_px, y_px - wanted[number][1])
        strips[strip].append(spots[number])
    return [spots[number] for number in range(len(wanted))]


def _round_values_m(low_m: float, high_m: float, least_step_m: float, unit_m: float) -> list[float]:
    decade_m = unit_m * 10 ** floor(log10(least_step_m / unit_m))
    step_m = next(n * decade_m for n in (1, 2, 5, 10) if n * decade_m >= least_step_m)
    steps = range(ceil(low_m / step_m), floor(high_m / step_m) + 1)
    return [n * step_m for n in steps] or [low_m]
