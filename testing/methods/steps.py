"""From readings to steps: which are at datum, peaks, proof steps and cycles."""

from bisect import bisect_left, bisect_right
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import groupby, pairwise
from math import inf
from operator import attrgetter
from statistics import median
from typing import NamedTuple, TypeVar

from anchorsite.plain.compare import EPSILON, above, at_least, at_most, below
from testing.methods.limits import CreepLimit, Limits, LossLimit
from testing.methods.sheet import Reading
from testing.methods.times import TIME_SHARE, meets_time

# These tolerances follow from the 2 % accuracy of Guide §5.1.
LOAD_TOLERANCE = 0.02
DATUM_TOLERANCE = 0.05

MOST_TYPED_READINGS = 60
LOGGER_REACH_MIN = 5 / 60

Rule = TypeVar("Rule", CreepLimit, LossLimit)


@dataclass(slots=True)
class Step:
    number: int
    readings: list[Reading]
    load_kn: float
    pulled_out: bool
    thinned: bool
    highest_kn: float = 0
    """Of all its readings, however brief."""

    @property
    def last(self) -> Reading:
        return self.readings[-1]

    @property
    def hold_min(self) -> float:
        return self.readings[-1].minutes

    def was_held(self, minutes: float) -> bool:
        return meets_time(self.hold_min, minutes)

    def stage_of(self, rule: Rule) -> Rule:
        return stage_at(rule, self.hold_min)


def stages_of(rule: Rule) -> list[Rule]:
    stages = [rule]
    while extended := stages[-1].extended:
        stages.append(extended)
    return stages


def stage_at(rule: Rule, held_min: float) -> Rule:
    """An extended limit decides whenever the hold went on that long."""
    while rule.extended and meets_time(held_min, rule.extended.hold_min):
        rule = rule.extended
    return rule


class Cycle(NamedTuple):
    """A peak, and the step at datum where its unloading ends."""

    peak: Step
    end: Step

    @property
    def elastic_mm(self) -> float:
        return self.peak.last.displacement_mm - self.end.last.displacement_mm


def group_steps(readings: Sequence[Reading], reading_minutes: Sequence[float]) -> list[Step]:
    """Steps from readings that are in order of step and time, with a logger's thinned."""
    steps = []
    for number, group in groupby(readings, attrgetter("step")):
        taken = list(group)
        thinned = len(taken) > MOST_TYPED_READINGS
        kept = _thin(taken, reading_minutes) if thinned else taken
        load_kn = sum([reading.load_kn for reading in kept]) / len(kept)
        pulled_out, highest_kn = any(r.pulled_out for r in taken), max([r.load_kn for r in taken])
        steps.append(Step(number, kept, load_kn, pulled_out, thinned, highest_kn))
    return steps


def _thin(readings: list[Reading], reading_minutes: Sequence[float]) -> list[Reading]:
    """The first reading, then the medians around each reading time and the last time."""
    first, *rest = readings
    times = [reading.minutes for reading in rest]
    reach_min = LOGGER_REACH_MIN + EPSILON
    kept = [first]
    for target in [*(t for t in reading_minutes if below(t, TIME_SHARE * times[-1])), times[-1]]:
        start, stop = (
            bisect_left(times, target - reach_min),
            bisect_right(times, target + reach_min),
        )
        if near := rest[start:stop]:
            minutes = median(times[start:stop])
            # Two targets a few seconds apart can gather the very same readings.
            if minutes > kept[-1].minutes:
                load_kn = median(reading.load_kn for reading in near)
                displacement_mm = median(reading.displacement_mm for reading in near)
                gauges = [reading.gauges_mm or () for reading in near]
                gauges_mm = tuple(map(median, zip(*gauges, strict=False))) or None
                kept.append(
                    Reading(first.step, minutes, load_kn, displacement_mm, False, gauges_mm)
                )
    return kept


class Trace:
    """What the test did, step by step."""

    def __init__(self, readings: Sequence[Reading], limits: Limits) -> None:
        self.proof_load_kn = limits.proof_load_kn
        self.highest_datum_kn = limits.datum_load_kn + DATUM_TOLERANCE * limits.proof_load_kn
        self.lowest_proof_kn = (1 - LOAD_TOLERANCE) * limits.proof_load_kn
        steps = group_steps(readings, limits.reading_minutes)
        if limits.load_loss:
            # The load is meant to fall, and a great loss must not hide a step from its check.
            for step in steps:
                step.load_kn = step.readings[0].load_kn
        # Looked for before the opening steps are dropped: a pull-out is never ignored.
        self.pull_out = next((step for step in steps if step.pulled_out), None)
        self.steps = steps[self._first_position(steps) :]
        self.proof_steps = [step for step in self.steps if self.is_proof(step)]
        self.last_proof_number = self.proof_steps[-1].number if self.proof_steps else inf
        self.peaks = self._find_peaks()
        self._peak_numbers = {peak.number for peak in self.peaks}
        self._unloading_ends = self._find_unloading_ends()
        self.cycles = [
            Cycle(peak, self._unloading_ends[peak.number])
            for peak in self.peaks
            if self.returns_to_datum(peak)
        ]

    def is_at_datum(self, step: Step) -> bool:
        return at_most(step.load_kn, self.highest_datum_kn)

    def is_proof(self, step: Step) -> bool:
        return not step.pulled_out and at_least(step.load_kn, self.lowest_proof_kn)

    def visits_before(self, step: Step) -> int:
        """How often the load had been brought down from the proof load before this step."""
        return sum(
            after.number <= step.number and self.is_proof(before) and not self.is_proof(after)
            for before, after in pairwise(self.steps)
        )

    def is_fresh(self, step: Step) -> bool:
        """Whether it is a peak: the anchor had never held so much."""
        return step.number in self._peak_numbers

    def matches(self, step: Step, load_kn: float) -> bool:
        return at_most(abs(step.load_kn - load_kn), LOAD_TOLERANCE * self.proof_load_kn)

    def unloading_end(self, step: Step) -> Step | None:
        """The last of the run of ever lower held steps straight after this one."""
        return self._unloading_ends.get(step.number)

    def returns_to_datum(self, step: Step) -> bool:
        end = self.unloading_end(step)
        return end is not None and self.is_at_datum(end)

    def is_on_the_way_down(self, step: Step) -> bool:
        """Whether it is a stop in an unloading from the proof load to datum."""
        end = self.unloading_end(step)
        ends = (self.unloading_end(top) for top in self.proof_steps)
        return self.returns_to_datum(step) and any(each is end for each in ends)

    def steps_at(self, loads_kn: Sequence[float]) -> list[list[Step]]:
        """For each of these rising loads, the held steps that reached it before any higher one."""
        least_kn = [load_kn - LOAD_TOLERANCE * self.proof_load_kn for load_kn in loads_kn]
        found: list[list[Step]] = [[] for _load in loads_kn]
        highest = 0
        for step in self.steps:
            place = bisect_right(least_kn, step.load_kn + EPSILON) - 1
            if place >= highest and not step.pulled_out:
                found[highest := place].append(step)
        return found

    def cycles_above(self, share_of_proof: float) -> list[Cycle]:
        least_kn = share_of_proof * self.proof_load_kn
        return [cycle for cycle in self.cycles if above(cycle.peak.load_kn, least_kn)]

    def permanent_mm(self, cycle: Cycle) -> float:
        return cycle.end.last.displacement_mm - self.steps[0].last.displacement_mm

    def _first_position(self, steps: list[Step]) -> int:
        """Of several opening steps at datum, the last one counts."""
        opening = 0
        while opening < len(steps) and self.is_at_datum(steps[opening]):
            opening += 1
        return max(opening - 1, 0)

    def _find_peaks(self) -> list[Step]:
        rising = self.steps[:1]
        margin_kn = LOAD_TOLERANCE * self.proof_load_kn
        for step in self.steps[1:]:
            if not step.pulled_out and above(step.load_kn, rising[-1].load_kn + margin_kn):
                rising.append(step)
        return rising[1:]

    def _find_unloading_ends(self) -> dict[int, Step]:
        ends: dict[int, Step] = {}
        for position in range(len(self.steps) - 1, 0, -1):
            step, following = self.steps[position - 1], self.steps[position]
            if not following.pulled_out and below(following.load_kn, step.load_kn):
                ends[step.number] = ends.get(following.number, following)
        return ends
