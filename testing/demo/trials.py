"""A project's own method tried on simulated anchors, so that it is seen at work before approval."""

from random import Random
from typing import Any, NamedTuple

from anchorsite.plain.fields import Data
from anchorsite.plain.wording import Message
from designs.calc.anchor import read_anchor
from testing.demo.simulation import Bond, Dial, Display, Site, Tendon, run_test
from testing.methods import evaluate, plan_for
from testing.methods.judgement import Judgement
from testing.methods.sheet import Reading
from testing.protocol.own_methods import specimen_plan, specimen_sheet

# The tendon is sized so that the proof load is this share of its strength, as on a site.
STRESS_SHARE = 0.7
_SITE = Site(display=Display(0.1), dials=(Dial(0.01),), extends=True)
_CREEPING = Message("Creeps {index:mm} a log cycle")
# The same anchors for every method, so that a limit that is too lax shows.
_ANCHORS = [
    (Message("Sound: creeps {index:mm} a log cycle", index=0.2), Tendon(), 0.2),
    *((Message(_CREEPING.template, index=mm), Tendon(), mm) for mm in (0.8, 2.5, 8)),
    (Message("Half of its free length is grouted in"), Tendon(0.05, free_share=0.5), 0.2),
]


class Trial(NamedTuple):
    name: Message
    judgement: Judgement

    @property
    def hold(self) -> list[Reading]:
        """The timed readings of its longest hold before lock-off."""
        trace = self.judgement.trace
        steps = [step for step in trace.steps if step.number <= trace.last_proof_number]
        longest = max(reversed(steps), key=lambda step: step.hold_min)
        return [reading for reading in longest.readings if reading.minutes]


def trials(specification: Data, kind: str) -> list[Trial]:
    sheet: dict[str, Any] = specimen_sheet(specification, kind)
    anchor = sheet["anchor"] | {"free_length_m": 12, "bond_length_m": 8, "external_length_m": 0.5}
    if specification["proof_basis"] != "steel_limit":
        proof_kn = specimen_plan(specification, kind)["proof_load_kn"]
        area_mm2 = 1000 * proof_kn / STRESS_SHARE / anchor["tensile_strength_mpa"]
        anchor["tendon_area_mm2"] = round(area_mm2)
    sheet["anchor"] = anchor
    data, plan, found = read_anchor(anchor), plan_for(sheet), []
    for name, tendon, creep_mm in _ANCHORS:
        readings = run_test(data, plan, tendon, Bond(creep_mm), _SITE, Random(1))
        found.append(Trial(name, evaluate(sheet | {"readings": readings})))
    return found
