"""A crew that takes an anchor through a plan, and writes down what the instruments show."""

from collections.abc import Iterator
from math import ceil, log10
from random import Random
from typing import Any, NamedTuple

from designs.calc.anchor import AnchorData
from testing.demo.simulation.anchor import LoadedAnchor, Tendon
from testing.demo.simulation.bond import FRESH_AGE_MIN, Bond
from testing.demo.simulation.instruments import Dial, Display, Moment, MountedDial
from testing.demo.simulation.jack import Jack, Pumping

Json = dict[str, Any]

# Writing down a step's last reading takes this long, with the load still on.
DWELL_MIN = 0.25
# The load moves between readings too, unseen.
TICK_MIN = 0.5
MOST_TICKS = 6
_RULES_BY_ROLE = {
    "proof": ("creep_at_proof", "load_loss"),
    "lock_off": ("creep_at_lock_off", "loss_at_lock_off"),
}


class Slip(NamedTuple):
    """The bulb lets go for a moment."""

    at: Moment
    distance_mm: float


class Site(NamedTuple):
    """All but the anchor. As it stands, everything is perfect."""

    jack: Jack = Jack()
    display: Display = Display()
    dials: tuple[Dial, ...] = (Dial(),)
    """With more than one, a reading has each in `gauges_mm`."""
    support_mm: float = 0
    """What a moving support adds to every dial, in a log cycle of time at the proof load."""
    reference: Dial | None = None
    """A gauge that reads that movement alone."""
    late_s: float = 0
    """The most that a reading is taken after the minute written beside it."""
    hold_on_min: float = 0
    """The holds at the proof and lock-off loads go on to this minute."""
    extends: bool = False
    """A hold that reads over its limit is extended, where the method has an extended hold."""
    pumps: bool = False
    """The load is kept up even where the method wants the head still."""


def run_test(
    data: AnchorData,
    plan: Json,
    tendon: Tendon,
    bond: Bond,
    site: Site,
    chance: Random,
    slips: tuple[Slip, ...] = (),
) -> list[Json]:
    """A sheet's readings. A step with no reading times is held all the same, and leaves none."""
    crew = _Crew(LoadedAnchor(data, tendon, bond, plan["proof_load_kn"]), plan, site, chance, slips)
    return [reading for step in plan["steps"] for reading in crew.take(step)]


class _Crew:
    def __init__(
        self, anchor: LoadedAnchor, plan: Json, site: Site, chance: Random, slips: tuple[Slip, ...]
    ) -> None:
        self.anchor, self.plan, self.site, self.chance = anchor, plan, site, chance
        self.slips = sorted(slips)
        self.dials = [MountedDial(dial, chance) for dial in site.dials]
        self.reference = site.reference and MountedDial(site.reference, chance)
        self.zero_mm: float | None = None
        self.elapsed_min = self.support_mm = 0.0

    def take(self, step: Json) -> list[Json]:
        site, times = self.site, step["reading_minutes"]
        if (step["role"] in ("proof", "lock_off") or self._is_main(step)) and step["hold_min"]:
            times = [*times, *self._later_times(times, site.hold_on_min)]
        self._begin(step, max(times, default=step["hold_min"]))
        readings = list(self._read_at(times))
        rule = self._rule_of(step)
        while site.extends and rule and _needs_extending(rule, readings):
            rule, times = rule["extended"], [reading["minutes"] for reading in readings]
            readings += self._read_at(self._later_times(times, rule["hold_min"]))
        self._wait_until(max(self.minutes, step["hold_min"]) + DWELL_MIN)
        if site.display.copied_down:
            return [reading | {"load_kn": readings[0]["load_kn"]} for reading in readings]
        return readings

    def _rule_of(self, step: Json) -> Json | None:
        keys = _RULES_BY_ROLE.get(step["role"], ())
        return next(filter(None, [step.get("creep"), *map(self.plan.get, keys)]), None)

    def _is_main(self, step: Json) -> bool:
        """The hold at the proof load, unless the method judges only a lower one."""
        lower = not self.plan["creep_at_proof"] and any(s.get("creep") for s in self.plan["steps"])
        return bool(step.get("creep") if lower else step["role"] == "proof")

    def _later_times(self, times: list[float], last_min: float) -> list[float]:
        usual = {*self.plan["reading_minutes"], last_min}
        return sorted(t for t in usual if times and times[-1] < t <= last_min)

    def _begin(self, step: Json, hold_min: float) -> None:
        site = self.site
        self.number, self.minutes = step["step"], 0.0
        self.is_main = self._is_main(step)
        _creep, by_loss = _RULES_BY_ROLE.get(step["role"], ("", ""))
        wanted_still = bool(self.plan.get(by_loss)) and not site.pumps
        self.head_still = wanted_still or (self.is_main and site.jack.shut)
        self.set_kn = site.display.reached_kn(step["load_kn"], self.chance)
        self.pumping = Pumping(site.jack, hold_min, self.chance)
        self.anchor.begin_stage(self.set_kn * self.pumping.share_at(0))

    def _read_at(self, times: list[float]) -> Iterator[Json]:
        for minutes in times:
            # The reading at minute 0 starts the clock, so it cannot be late.
            late_min = self.chance.uniform(0, self.site.late_s / 60) if minutes else 0
            self._wait_until(minutes + late_min)
            yield self._reading(Moment(self.number, minutes))

    def _wait_until(self, minutes: float) -> None:
        anchor, start_min, still = self.anchor, self.minutes, self.head_still
        span_min = minutes - start_min
        if span_min <= 0:
            return
        ticks = min(ceil(span_min / TICK_MIN), MOST_TICKS)
        for tick in range(1, ticks + 1):
            if not still:
                share = self.pumping.share_at(start_min + span_min * tick / ticks)
                anchor.pull(self.set_kn * share)
            anchor.wait(span_min / ticks, head_still=still)
        self.minutes = minutes
        self.elapsed_min += span_min
        while self.slips and self.slips[0].at <= (self.number, minutes):
            anchor.give(self.slips.pop(0).distance_mm, head_still=still)
        if self.is_main:
            log_cycles = log10((minutes + FRESH_AGE_MIN) / (start_min + FRESH_AGE_MIN))
            self.support_mm += self.site.support_mm * log_cycles

    def _reading(self, now: Moment) -> Json:
        head_mm = self.anchor.head_mm
        if self.zero_mm is None:
            self.zero_mm = head_mm
        moved_mm = head_mm - self.zero_mm + self.support_mm
        gauges_mm = [dial.read_mm(moved_mm, now, self.elapsed_min) for dial in self.dials]
        reading: Json = {
            "step": now.step,
            "minutes": now.minutes,
            "load_kn": self.site.display.shown_kn(self.anchor.load_kn, self.chance),
            "displacement_mm": round(sum(gauges_mm) / len(gauges_mm), 5),
        }
        if len(gauges_mm) > 1:
            reading["gauges_mm"] = gauges_mm
        if self.reference:
            reading["reference_mm"] = self.reference.read_mm(self.support_mm, now, self.elapsed_min)
        return reading


def _needs_extending(rule: Json, readings: list[Json]) -> bool:
    """By the crew's own sum, from the two readings of the window."""
    by_minute = {reading["minutes"]: reading for reading in readings}
    if not rule["extended"] or not rule["window_min"] or {*rule["window_min"]} - {*by_minute}:
        return False
    start, end = (by_minute[minutes] for minutes in rule["window_min"])
    if "limit_percent" in rule:
        return bool(100 * (1 - end["load_kn"] / start["load_kn"]) > rule["limit_percent"])
    moved_mm = end["displacement_mm"] - start["displacement_mm"]
    if rule["measure"] == "index":
        moved_mm /= log10(end["minutes"] / start["minutes"])
    return bool(moved_mm > rule["limit_mm"])
