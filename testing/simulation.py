"""Simulated readings that follow a plan, for the demo."""

import random
from math import log10
from typing import Any, NamedTuple

from designs.calc.anchor import AnchorData
from testing.methods.sheet import Reading


class Ground(NamedTuple):
    """How a simulated anchor behaves."""

    creep_mm: float = 0.4
    """The index at the proof load, if creep stayed in proportion to load."""
    stretching_share: float = 1.05
    """The apparent free length, as a share of Lf + Le."""
    knee_share: float = 1.0
    """The share of the proof load past which creep runs away."""
    permanent_mm: float = 3.5


def simulate(
    anchor: AnchorData, plan: dict[str, Any], ground: Ground, chance: random.Random
) -> list[Reading]:
    proof_kn, datum_kn = plan["proof_load_kn"], plan["datum_load_kn"]
    length_m = ground.stretching_share * anchor.unbonded_length_m
    readings, highest_kn, crept_mm = [], datum_kn, 0.0
    for step in plan["steps"]:
        load_kn, share = step["load_kn"], step["load_kn"] / proof_kn
        index_mm = 0.0
        if load_kn > highest_kn + 1:
            index_mm = ground.creep_mm * share + 150 * max(share - ground.knee_share, 0) ** 2.5
        highest_kn = max(highest_kn, load_kn)
        slip_mm = ground.permanent_mm * ((highest_kn - datum_kn) / proof_kn) ** 2
        start_mm = anchor.stretch_mm(load_kn - datum_kn, length_m) + slip_mm + crept_mm
        for minutes in step["reading_minutes"]:
            creep_mm = index_mm * log10(max(minutes, 1))
            noise_mm = chance.uniform(-0.005, 0.005)
            moved_mm = round(start_mm + creep_mm + noise_mm, 2) + 0.0
            readings.append(Reading(step["step"], minutes, load_kn, moved_mm))
        crept_mm += creep_mm
    return readings
