"""A project's own method, as the judge takes it."""

from itertools import pairwise
from typing import Any, Literal, NamedTuple

from anchorsite.plain.fields import read_fields
from anchorsite.plain.inputs import read_required
from testing.methods.project import one_limit, refusals
from testing.methods.project.fields import FIELDS
from testing.methods.times import LEAST_HOLD_MIN


class Load(NamedTuple):
    load_percent: float
    hold_min: float
    least_hold_min: float | None = None
    cohesive_hold_min: float | None = None

    @property
    def needed_min(self) -> float:
        return self.least_hold_min or self.hold_min


class Row(NamedTuple):
    """A limit on a hold: a measure, a window, a limit, and what happens beyond it."""

    at: Literal["lower", "proof", "lock_off"]
    measure: str
    beyond: str
    load_percent: float | None = None
    ground: str | None = None
    start_min: float | None = None
    end_min: float | None = None
    limit_mm: float | None = None
    limit_percent: float | None = None

    @property
    def place(self) -> float | None:
        """Its share of the proof load. None at lock-off."""
        return 100 if self.at == "proof" else self.load_percent


class Specification(NamedTuple):
    name: str
    copied_from: str
    proof_basis: str
    design_resistance: str
    datum_percent: float
    steps: list[Load]
    reading_minutes: list[float]
    criterion: str | None = None
    shortest_free_share: float | None = None
    longest_bond_share: float | None = None
    length_from: str = "unloading"
    proof_factor: float | None = None
    temporary_proof_factor: float | None = None
    cut_to_steel_limit: bool = False
    below_critical_load: bool = False
    in_cycles: bool = False
    least_steps: int | None = None
    cohesive_hold_min: float | None = None
    window_start_min: float | None = None
    window_end_min: float | None = None
    creep_limit_mm: float | None = None
    loss_limit_percent: float | None = None
    limit_passes: bool = False
    extended_start_min: float | None = None
    extended_end_min: float | None = None
    extended_creep_limit_mm: float | None = None
    extended_loss_limit_percent: float | None = None
    wider_when: str | None = None
    wider_creep_limit_mm: float | None = None
    temporary_wider_creep_limit_mm: float | None = None
    lock_off_creep_limit_mm: float | None = None
    failure_index_mm: float | None = None
    shortest_passes: bool = False
    longest_free_share: float | None = None
    long_only_warns: bool = False
    criteria: tuple[Row, ...] = ()
    """With those that the keys for one limit stand for."""
    last_cycle_only: bool = False
    lock_off: str | None = None
    share_of_external: bool = False
    template: str | None = None
    sample_percent: float | None = None
    least_sampled: int | None = None
    percent_after_failure: float | None = None
    percent_after_second_failure: float | None = None

    @property
    def only_rises(self) -> bool:
        percents = [s.load_percent for s in self.steps if s.load_percent != self.datum_percent]
        between = (step.load_percent for step in self.steps[1:-1])
        return self.datum_percent not in between and all(a < b for a, b in pairwise(percents))

    def chains(self, cohesive: bool) -> list[list[Row]]:
        """The limits for one ground, each with those that decide if its hold goes on."""
        found: list[list[Row]] = []
        for row in self.criteria:
            if row.ground != ("other" if cohesive else "cohesive"):
                waiting = (
                    c for c in found if c[-1].beyond == "hold_on" and c[0].place == row.place
                )
                if chain := next(waiting, None):
                    chain.append(row)
                else:
                    found.append([row])
        return found

    def windows_end_min(self, place: float | None, cohesive: bool) -> float:
        """How long a hold must be for every limit there. Zero if there is none on its creep."""
        rows = [c[0] for c in self.chains(cohesive) if c[0].place == place]
        return max((r.end_min or LEAST_HOLD_MIN for r in rows if r.measure != "total"), default=0)

    def judged_stop(self, percent: float) -> int:
        """Where a lower load first comes in the programme, or the proof load last."""
        places = [n for n, step in enumerate(self.steps) if step.load_percent == percent]
        return places[-1 if percent == 100 else 0]

    def stops(self, cohesive: bool) -> list[Load]:
        """For one ground. A judged stop with no hold of its own has that of its limits."""
        stops = [
            Load(step.load_percent, held) if cohesive and (held := step.cohesive_hold_min) else step
            for step in self.steps
        ]
        for percent in {row.place for row in self.criteria if row.place}:
            if not stops[place := self.judged_stop(percent)].hold_min:
                stops[place] = Load(percent, self.windows_end_min(percent, cohesive))
        return stops


def read_specification(value: Any) -> Specification:
    given = read_fields(FIELDS, value)
    read_required(given, "steps")
    one_limit.check(given)
    given |= one_limit.as_criteria(given)
    refusals.require_figures(given)
    given["steps"] = [Load(**row) for row in given["steps"]]
    given["criteria"] = tuple(Row(**row) for row in given.get("criteria", ()))
    found = Specification(**given)
    refusals.check(found, given)
    return found
