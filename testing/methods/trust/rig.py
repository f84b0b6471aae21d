"""What turns load into movement in one test, and how finely and steadily each was read."""

from collections.abc import Sequence
from math import gcd, inf
from operator import lt
from typing import NamedTuple

from testing.methods.limits import Limits
from testing.methods.sheet import Sheet
from testing.methods.steps import Trace
from testing.methods.stretch import Stretch

# Guide §5.1 asks for a display that steps by no more than this share of the load.
LOAD_SENSITIVITY = 0.005
MOST_WANDER = 0.02
MOST_BEDDING = 0.5


class Rig(NamedTuple):
    mm_per_kn: float
    external_mm_per_kn: float
    resolution_mm: float
    load_resolution_kn: float | None
    proof_load_kn: float
    head_held_still: bool
    wander_share: float = 0
    """The most that the load ranged in any hold in which it rose at all."""
    bedding_mm_per_kn: float = 0
    """What a load that is new to the anchor moves it besides, as it did on the way up."""
    misread_mm: float = 0
    """What misreading two loads by a division each would look like."""

    def wander_mm(self, load_kn: float) -> float:
        return self.mm_per_kn * self.wander_share * load_kn

    def division_kn(self, loads_kn: Sequence[float]) -> float:
        """The display's, or failing that the step that these loads all differ by."""
        if self.load_resolution_kn:
            return self.load_resolution_kn
        step_kn = gcd(*[round(10 * (load_kn - loads_kn[0])) for load_kn in loads_kn]) / 10
        return min(step_kn, LOAD_SENSITIVITY * self.proof_load_kn)


def rig_of(sheet: Sheet, limits: Limits, trace: Trace, stretch: Stretch | None) -> Rig:
    """The length that stretches is Lap, within what the tendon allows."""
    anchor, apparent_m = sheet.anchor, stretch.length_m if stretch else 0
    length_m = min(max(apparent_m, anchor.unbonded_length_m), anchor.tendon_length_m)
    rig = Rig(
        anchor.stretch_mm(1, length_m),
        anchor.stretch_mm(1, anchor.external_length_m),
        sheet.resolution_mm,
        sheet.load_resolution_kn,
        limits.proof_load_kn,
        limits.load_loss is not None,
    )
    # At lock-off, a load that is left to fall says nothing of the jack.
    last = trace.last_proof_number if limits.loss_at_lock_off else inf
    held = [step for step in trace.steps if step.hold_min and step.number <= last]
    held_kn = [[r.load_kn for r in step.readings] for step in held]
    division_kn = max(map(rig.division_kn, held_kn), default=sheet.load_resolution_kn or 0)
    wanders = [
        (max(loads_kn) - min(loads_kn)) / max(loads_kn)
        for loads_kn in held_kn
        if any(map(lt, loads_kn, loads_kn[1:])) and max(loads_kn) > limits.proof_load_kn / 4
    ]
    wander_share = 0 if rig.head_held_still else min(max(wanders, default=0), MOST_WANDER)
    bedding = 0.0
    if len(rising := [*trace.steps[:1], *trace.peaks]) > 2:
        low, high = rising[-2].last, rising[-1].readings[0]
        gave = (high.displacement_mm - low.displacement_mm) / max(high.load_kn - low.load_kn, 1)
        bedding = min(max(gave - rig.mm_per_kn, 0), MOST_BEDDING * rig.mm_per_kn)
    return rig._replace(
        bedding_mm_per_kn=bedding,
        wander_share=wander_share,
        misread_mm=2 * division_kn * rig.mm_per_kn,
    )
