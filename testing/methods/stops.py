"""Checks that a test followed a programme that goes up and down, or repeats a load."""

from bisect import bisect_right
from collections.abc import Iterator, Sequence
from itertools import groupby
from operator import ge, le

from anchorsite.plain.checks import Clause
from anchorsite.plain.compare import EPSILON
from anchorsite.plain.wording import Message
from testing.methods import procedure
from testing.methods.judgement import Judgement
from testing.methods.plan import PlannedStep
from testing.methods.steps import LOAD_TOLERANCE, Step
from testing.methods.times import LEAST_HOLD_MIN


def check_stops(test: Judgement, clause: Clause, stops: Sequence[PlannedStep]) -> None:
    """`stops` run from datum to datum. Adds the checks `steps` and `holds`."""
    loads_kn = sorted({stop.load_kn for stop in stops})
    visits, place = _visits(test, loads_kn), 0
    needed, missed_kn, holds = [*_needed(stops)], [], []
    for stop, falls, turns in needed:
        level = loads_kn.index(stop.load_kn)
        # A stop is looked for only in its own cycle, so one left out does not hide all the rest.
        later = range(place, len(visits))
        found = next((n for n in later if (le if falls else ge)(visits[n][0], level)), None)
        if found is None or not (visits[found][0] == level or (falls and turns)):
            missed_kn.append(stop.load_kn)
            continue
        place = found + 1
        if level:
            longest = max(visits[found][1], key=lambda step: step.hold_min)
            holds.append((longest, stop.least_hold_min or stop.hold_min))
    counted = Message(
        "Loads and turns: {count}, of {needed} needed.",
        count=len(needed) - len(missed_kn),
        needed=len(needed),
    )
    procedure.add_listed_steps(test, clause, counted, len(needed), missed_kn)
    procedure.add_holds(test, clause, holds)


def _needed(stops: Sequence[PlannedStep]) -> Iterator[tuple[PlannedStep, bool, bool]]:
    """Each new load, turn and long hold: whether the load falls to it, and whether it turns."""
    highest_kn = stops[0].load_kn
    for before, stop, after in zip(stops, stops[1:], stops[2:], strict=False):
        turns = (before.load_kn < stop.load_kn) == (after.load_kn < stop.load_kn)
        if turns or stop.load_kn > highest_kn or stop.hold_min >= LEAST_HOLD_MIN:
            yield stop, stop.load_kn < before.load_kn, turns
        highest_kn = max(highest_kn, stop.load_kn)


def _visits(test: Judgement, loads_kn: list[float]) -> list[tuple[float, list[Step]]]:
    """Each run of steps that reached the same listed load, with that load's place in the list."""
    trace, tolerance_kn = test.trace, LOAD_TOLERANCE * test.limits.proof_load_kn

    def level(step: Step) -> float:
        place = bisect_right(loads_kn, step.load_kn + tolerance_kn + EPSILON) - 1
        # Between datum and the first load, it has reached neither.
        return 0 if trace.is_at_datum(step) else max(place, 0.5)

    held = (step for step in trace.steps[1:] if not step.pulled_out)
    return [(place, [*steps]) for place, steps in groupby(held, level)]
