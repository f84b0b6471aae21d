"""One simulated test: an anchor drawn at random, and the ways to change what happens to it."""

from collections.abc import Callable
from math import log10
from random import Random
from typing import Any

from benchmarks.verdicts import methods
from benchmarks.verdicts.methods import Json
from designs.calc.anchor import read_anchor
from testing.demo.simulation import Bond, Dial, Display, Jack, Site, Slip, Tendon, run_test
from testing.methods import plan_for

STRAND_MM2, TENSILE_MPA = 140, 1910
BARS_MM2, BAR_YIELD_MPA = (510, 645, 819), 517
SOUND_CREEP_MM = (0.1, 0.5)
BAD_MULTIPLES = (1.25, 3)
DISPLAY_SHARE = 0.005

TABLE = "usual"
POWER_LAW = "power law"
SPREAD_FRICTION = "spread friction"
CURVED_SAG = "curved sag"
HELD_CREEP = "held creep"
PHYSICS = {
    TABLE: "creep is linear in log time, friction is at the top of the duct, a sag is even",
    POWER_LAW: "creep is a power of time, from 0.1 to 0.3",
    SPREAD_FRICTION: "friction grows along the duct",
    CURVED_SAG: "a sag is a power of time, from 0.3 to 0.6 or from 1.5 to 2.5",
    HELD_CREEP: "while the duct sticks, creep slackens the tendon and does not reach the head",
}


class Trial:
    """It starts as a sound anchor, tested by the book under a steady load."""

    def __init__(self, method: str, physics: str, chance: Random) -> None:
        self.method, self.physics, self.chance = method, physics, chance
        between = chance.uniform
        self.tendon = Tendon(
            debonded_share=between(0.05, 0.3),
            friction_share=between(0, 0.03),
            friction_spread=physics == SPREAD_FRICTION,
            friction_holds_creep=physics == HELD_CREEP,
        )
        time_power = between(0.1, 0.3)
        self.bond = Bond(
            permanent_mm=between(1, 15), time_power=time_power * (physics == POWER_LAW)
        )
        self.site = Site(
            display=Display(0.1),
            dials=(Dial(between(0.01, 0.03), drift_mm_per_hour=between(-0.03, 0.03)),),
            late_s=between(0, 10),
            hold_on_min=60 if method == methods.FHWA_EXTENDED else 0,
            extends=True,
        )
        self.slips: tuple[Slip, ...] = ()
        self.inputs: Json = methods.ALL[method] | {
            "anchor": {
                "name": "Simulated",
                "service_life": "permanent",
                "tendon_area_mm2": STRAND_MM2 * chance.randint(3, 7),
                "elastic_modulus_gpa": 195,
                "yield_strength_mpa": 1710,
                "tensile_strength_mpa": TENSILE_MPA,
                "free_length_m": round(between(8, 25), 1),
                "bond_length_m": round(between(6, 10), 1),
                "external_length_m": round(between(0.3, 1), 1),
            }
        }
        self.is_extended = method == methods.FHWA_EXTENDED
        if method in methods.NAILS:
            self._make_a_nail()
        else:
            # A test to 1.5 times the design load needs more steel to spare.
            self.lock_off_at(between(0.4, 0.52 if method in methods.TEMPLATES else 0.58))
        self.creep_by(between(*SOUND_CREEP_MM))

    def sheet(self) -> Json:
        readings = run_test(
            self.anchor, self.plan, self.tendon, self.bond, self.site, self.chance, self.slips
        )
        return self.inputs | {"readings": readings}

    # The design. A change plans the test afresh.

    def design(self, anchor: Json | None = None, **keys: Any) -> None:
        self.inputs = self.inputs | keys | {"anchor": self.inputs["anchor"] | (anchor or {})}
        self.anchor, self.plan = read_anchor(self.inputs["anchor"]), plan_for(self.inputs)

    def lock_off_at(self, share_of_strength: float) -> None:
        strength_kn = self.inputs["anchor"]["tendon_area_mm2"] * TENSILE_MPA / 1000
        load_kn = round(share_of_strength * strength_kn)
        self.design({"lock_off_load_kn": load_kn, "design_load_kn": load_kn})

    def _make_a_nail(self) -> None:
        between, area_mm2 = self.chance.uniform, self.chance.choice(BARS_MM2)
        yield_kn = area_mm2 * BAR_YIELD_MPA / 1000
        nail = {
            "tendon_area_mm2": area_mm2,
            "elastic_modulus_gpa": 200,
            "yield_strength_mpa": BAR_YIELD_MPA,
            "tensile_strength_mpa": 690,
            "free_length_m": round(between(1, 5), 1),
            "bond_length_m": round(between(3.05, 4), 1),
            "design_resistance_kn": round(between(0.4, 0.7) * yield_kn),
        }
        self.design(nail)

    # The programme

    @property
    def steps(self) -> list[Json]:
        return self.plan["steps"]

    @property
    def proof(self) -> Json:
        """The hold that is judged, which a verification test has below its proof load."""
        return next(step for step in self.steps if step["role"] == "proof" or step.get("creep"))

    @property
    def before_proof(self) -> list[Json]:
        return self.steps[: self.proof["step"] - 1]

    @property
    def after_proof(self) -> list[Json]:
        return self.steps[self.proof["step"] :]

    def follow(self, steps: list[Json]) -> None:
        numbered = [step | {"step": number} for number, step in enumerate(steps, 1)]
        self.plan = self.plan | {"steps": numbered}

    def step_at(self, share_of_proof: float, hold_min: float = 0) -> Json:
        times = [t for t in self.plan["reading_minutes"] if t <= hold_min] or [0]
        load_kn = share_of_proof * self.proof["load_kn"]
        return {"role": "extra", "load_kn": load_kn, "hold_min": hold_min, "reading_minutes": times}

    def precede_proof(self, *steps: Json) -> None:
        self.follow([*self.before_proof, *steps, self.proof, *self.after_proof])

    # True creep: what the standard's window would show of a fresh, steady load, with no noise

    @property
    def rule(self) -> Json:
        rule = self.plan["creep_at_proof"] or self.plan["load_loss"] or self.proof["creep"] or {}
        return rule["extended"] if self.is_extended else rule

    def extend(self) -> None:
        """The crew holds on to the end, if the method has a longer hold."""
        if extended := self.rule["extended"]:
            self.is_extended = True
            self.set(hold_on_min=extended["hold_min"])

    def window_min(self, step: Json) -> tuple[float, float]:
        if step is self.proof and self.rule.get("window_min"):
            return self.rule["window_min"]
        end_min = (self.is_extended and self.rule["hold_min"]) or step["hold_min"] or 15
        return max(t for t in self.plan["reading_minutes"] if t <= end_min / 2), end_min

    def true_index_mm(self, step: Json, share: float | None = None) -> float:
        start_min, end_min = self.window_min(step)
        share = share or step["load_kn"] / self.plan["proof_load_kn"]
        return self.bond.crept_mm(share, start_min, end_min) / log10(end_min / start_min)

    @property
    def limit_index_mm(self) -> float:
        """The method's limit, as bond creep in a log cycle of time."""
        rule, (start_min, end_min) = self.rule, self.window_min(self.proof)
        if rule.get("measure") == "index":
            return rule["limit_mm"]
        anchor = self.anchor
        length_m = anchor.unbonded_length_m + self.tendon.debonded_share * anchor.bond_length_m
        if "limit_mm" in rule:
            longer = length_m / anchor.unbonded_length_m if rule.get("elastic_percent") else 1
            return longer * rule["limit_mm"] / log10(end_min / start_min)
        lost = rule["limit_percent"] / 100
        stretch_mm = anchor.stretch_mm(self.plan["proof_load_kn"], length_m)
        return lost * stretch_mm / log10(end_min / start_min)

    def creep_by(self, index_mm: float) -> None:
        scale = index_mm / self.true_index_mm(self.proof)
        self.bond = self.bond._replace(creep_mm=scale * self.bond.creep_mm)

    def creep_at(self, multiple_of_limit: float) -> None:
        """The crew keeps to the hold that this limit belongs to."""
        # Cycles that the method asks for come off the creep that it limits.
        start_min, end_min = self.window_min(self.proof)
        aged_min = sum(
            s["hold_min"] for s in self.before_proof if s["load_kn"] == self.proof["load_kn"]
        )
        fresh_mm, aged_mm = (
            self.bond.crept_mm(1, t + start_min, t + end_min) for t in (0, aged_min)
        )
        self.creep_by(multiple_of_limit * self.limit_index_mm * (fresh_mm / aged_mm))
        self.set(extends=False)

    def make_bad(self, most: float = BAD_MULTIPLES[1]) -> None:
        self.creep_at(self.chance.uniform(BAD_MULTIPLES[0], most))

    # The site

    def set(self, **changes: Any) -> None:
        self.site = self.site._replace(**changes)

    def set_dial(self, **changes: Any) -> None:
        self.set(dials=(self.site.dials[0]._replace(**changes),))

    def step_display(self, *, flickers: bool, stated: bool) -> None:
        division_kn = round(DISPLAY_SHARE * self.plan["proof_load_kn"] - 0.05, 1)
        self.set(display=Display(division_kn, flickers))
        if stated:
            self.inputs = self.inputs | {"load_resolution_kn": division_kn}

    def sag(self, share: float, top_ups: int = 0) -> None:
        curved = self.chance.uniform(*self.chance.choice([(0.3, 0.6), (1.5, 2.5)]))
        power = curved if self.physics == CURVED_SAG else 1
        self.set(jack=Jack(sag_share=share, sag_power=power, top_ups=top_ups))


Change = Callable[[Trial], None]

SAGS = "sags 1 % over the hold"
LOADS: dict[str, Change] = {
    "is steady": lambda trial: None,
    # Half the sheets give the display's division.
    "is steady, on a flickering 0.5 % display": lambda trial: trial.step_display(
        flickers=True, stated=trial.chance.random() < 0.5
    ),
    "wanders within 0.5 %": lambda trial: trial.set(jack=Jack(wander_share=0.005)),
    "wanders within 1 %": lambda trial: trial.set(jack=Jack(wander_share=0.01)),
    SAGS: lambda trial: trial.sag(0.01),
}
