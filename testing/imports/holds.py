"""Finding the holds in a logger's trace, which also has noise and the pumping between them."""

from bisect import bisect_left
from collections import deque
from collections.abc import Iterator, Sequence
from itertools import pairwise
from statistics import median

from testing.methods.steps import LOAD_TOLERANCE, MOST_TYPED_READINGS

LONGEST_INTERVAL_MIN = 20 / 60
SHORTEST_HOLD_MIN = 10 / 60
# Shares of the highest load.
STEADY_SHARE = 0.005
SETTLED_SHARE = 0.0005
OVERSHOOT_SHARE = 0.05


def is_logged(minutes: Sequence[float]) -> bool:
    return len(minutes) > MOST_TYPED_READINGS and _interval(minutes) <= LONGEST_INTERVAL_MIN + 1e-6


def _interval(minutes: Sequence[float]) -> float:
    return median(after - before for before, after in pairwise(minutes))


def find_holds(minutes: Sequence[float], loads: Sequence[float]) -> list[range]:
    """The positions of each step's readings. Loads may be in any unit; times never fall."""
    top = max(loads)
    # Second differences, so that a ramp does not count as noise.
    triples = zip(loads, loads[1:], loads[2:], strict=False)
    noise = median(abs(a - 2 * b + c) for a, b, c in triples) / 1.65
    band = min(max(STEADY_SHARE * top, 4 * noise), LOAD_TOLERANCE * top)
    smooth = [median(loads[max(0, at - 1) : at + 2]) for at in range(len(loads))]
    smooth[0], smooth[-1] = loads[0], loads[-1]

    holds: list[range] = []
    for run in _joined(list(_steady_runs(minutes, smooth, band)), smooth, top):
        holds.append(_trimmed(run, minutes, loads, max(3 * noise, SETTLED_SHARE * top)))
    holds = _with_lone_readings(holds, minutes)
    holds = _with_turns(holds, loads, band, top)
    # The logger runs before the jack bears, and after it is released.
    loaded = [at for at, hold in enumerate(holds) if _level(loads, hold) > LOAD_TOLERANCE * top]
    return holds[loaded[0] : loaded[-1] + 1] if loaded else []


def _level(loads: Sequence[float], run: range) -> float:
    return median(loads[run.start : run.stop])


def _steady_runs(minutes: Sequence[float], loads: Sequence[float], band: float) -> Iterator[range]:
    """The unions of all stretches that stay within the band for long enough."""
    highs: deque[int] = deque()
    lows: deque[int] = deque()
    start, run = 0, range(0)
    for at, load in enumerate(loads):
        while highs and loads[highs[-1]] <= load:
            highs.pop()
        while lows and loads[lows[-1]] >= load:
            lows.pop()
        highs.append(at)
        lows.append(at)
        while loads[highs[0]] - loads[lows[0]] > band:
            start = min(highs[0], lows[0]) + 1
            (highs if highs[0] < start else lows).popleft()
        if minutes[at] - minutes[start] >= SHORTEST_HOLD_MIN - 1e-6:
            if run and start >= run.stop:
                yield run
                run = range(0)
            run = range(run.start if run else start, at + 1)
    if run:
        yield run


def _joined(runs: list[range], loads: Sequence[float], top: float) -> list[range]:
    """Pumping the load back up does not start another step."""
    joined: list[range] = []
    level = 0.0
    for run in runs:
        if joined and abs(_level(loads, run) - level) <= LOAD_TOLERANCE * top:
            between = loads[joined[-1].stop : run.start]
            if all(abs(load - level) <= OVERSHOOT_SHARE * top for load in between):
                joined[-1] = range(joined[-1].start, run.stop)
                continue
        joined.append(run)
        level = _level(loads, run)
    return joined


def _trimmed(run: range, minutes: Sequence[float], loads: Sequence[float], margin: float) -> range:
    """Without the ends of the ramps, whose elastic movement would be taken for creep."""
    reach = max(5, bisect_left(minutes, minutes[run.start] + 2 * SHORTEST_HOLD_MIN) - run.start)
    head, tail = run[:reach], run[-reach:]
    first, last = _level(loads, head), _level(loads, tail)
    start = next((at for at in head if abs(loads[at] - first) <= margin), run.start)
    end = next((at for at in reversed(tail) if abs(loads[at] - last) <= margin), run[-1])
    return range(start, end + 1) if start <= end else run


def _with_lone_readings(holds: list[range], minutes: Sequence[float]) -> list[range]:
    """A reading after which the logger was paused is a step, however short."""
    pause_min = max(SHORTEST_HOLD_MIN, 3 * _interval(minutes))
    lone = [
        range(at, at + 1)
        for gap in _gaps(holds, len(minutes))
        for at in gap
        if (
            minutes[at + 1] - minutes[at]
            if at + 1 < len(minutes)
            else minutes[at] - minutes[at - 1]
        )
        >= pause_min
    ]
    return sorted(holds + lone, key=lambda run: run.start)


def _gaps(holds: list[range], count: int) -> list[range]:
    """Before each hold, and after the last."""
    stops, starts = [0, *(hold.stop for hold in holds)], [*(hold.start for hold in holds), count]
    return [range(stop, start) for stop, start in zip(stops, starts, strict=True)]


def _with_turns(holds: list[range], loads: Sequence[float], band: float, top: float) -> list[range]:
    """A peak or a trough that was not held is kept: the tendon bore it."""
    levels = [0.0, *(_level(loads, hold) for hold in holds), 0.0]
    steps = []
    for at, gap in enumerate(_gaps(holds, len(loads))):
        before, after = levels[at], levels[at + 1]
        following = holds[at : at + 1]
        if gap:
            peak, trough = max(gap, key=loads.__getitem__), min(gap, key=loads.__getitem__)
            turns = []
            if loads[trough] < min(before, after) - OVERSHOOT_SHARE * top and 0 < at < len(holds):
                turns.append(trough)
            if loads[peak] > max(before, after) + band:
                overshot = before < after and loads[peak] <= after + OVERSHOOT_SHARE * top
                if following and overshot and all(turn < peak for turn in turns):
                    following = [range(peak, following[0].stop)]
                else:
                    turns.append(peak)
            steps += [range(turn, turn + 1) for turn in sorted(turns)]
        steps += following
    return steps
