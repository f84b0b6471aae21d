"""What an anchor had been through before each step. Time near a load slows creep under it."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from testing.methods.plan import PlannedStep
from testing.methods.steps import LOAD_TOLERANCE, Step

# A minute at a load lower by 1 % of the proof load counts for this many log cycles less.
CYCLES_PER_PERCENT = 0.12
# A load that is only passed through is still on for about this long.
PASSING_MIN = 0.25
# An aged hold must go on for its usual time and this many times its age.
AGE_FACTOR = 3


class Past(NamedTuple):
    """What came before a step."""

    wear_min: float = 0
    """The time at the proof load that would have slowed creep as much."""
    highest_kn: float = 0


def pasts_of(steps: Iterable[Step], proof_kn: float) -> dict[int, Past]:
    """By step. The last, under -1, is that of a step still to come."""
    pasts, wear_min, highest_kn = {}, 0.0, 0.0
    for step in steps:
        pasts[step.number] = Past(wear_min, highest_kn)
        wear_min += max(step.hold_min, PASSING_MIN) * _pace(step.load_kn, proof_kn)
        highest_kn = max(highest_kn, step.highest_kn)
    return pasts | {-1: Past(wear_min, highest_kn)}


def age_min(past: Past, load_kn: float, proof_kn: float) -> float:
    return past.wear_min / _pace(load_kn, proof_kn)


def planned_age_min(
    plan: Sequence[PlannedStep], load_kn: float, proof_kn: float, visits_before: int = 0
) -> float:
    """What the method itself prescribes before it reaches this load for the time in question."""
    least_kn = min(load_kn, proof_kn) - LOAD_TOLERANCE * proof_kn
    visits = [n for n, s in enumerate(plan) if s.load_kn >= least_kn and s.role != "lock_off"]
    before = plan[: visits[min(visits_before, len(visits) - 1)]] if visits else plan
    wear_min = sum(max(s.hold_min, PASSING_MIN) * _pace(s.load_kn, proof_kn) for s in before)
    return age_min(Past(wear_min), load_kn, proof_kn)


def _pace(load_kn: float, proof_kn: float) -> float:
    return 10 ** (100 * CYCLES_PER_PERCENT * (min(load_kn / proof_kn, 3) - 1))
