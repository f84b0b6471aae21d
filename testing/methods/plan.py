"""The plan of a test: its steps, holds and reading times."""

from typing import Any, Literal, NamedTuple

from designs.calc.anchor import AnchorData
from testing.methods.limits import CreepLimit, Limits, LossLimit
from testing.methods.steps import stages_of

Role = Literal["datum", "loading", "peak", "proof", "unloading", "lock_off"]


class PlannedStep(NamedTuple):
    role: Role
    load_kn: float
    hold_min: float = 0
    least_hold_min: float | None = None
    """A shorter hold that will do where there is no appreciable creep."""
    creep: CreepLimit | None = None
    """Of a peak below the proof load whose creep is judged too."""
    minutes: tuple[float, ...] = ()
    """Its reading times, if they are fewer than the test's."""


def equal_increments_kn(limits: Limits, count: int) -> list[float]:
    """The loads between datum and proof, neither included, that make `count` equal increments."""
    increment_kn = (limits.proof_load_kn - limits.datum_load_kn) / count
    return [limits.datum_load_kn + n * increment_kn for n in range(1, count)]


def acceptance_programme(anchor: AnchorData, limits: Limits, increments: int) -> list[PlannedStep]:
    """Up to the proof load, back to datum to measure the free length, then to lock-off."""
    at_proof = limits.creep_at_proof
    rising = [PlannedStep("loading", kn) for kn in equal_increments_kn(limits, increments)]
    proof = PlannedStep("proof", limits.proof_load_kn, at_proof.hold_min if at_proof else 0)
    return [*in_steps(limits, [*rising, proof]), lock_off_step(anchor, limits)]


def in_steps(limits: Limits, rising: list[PlannedStep]) -> list[PlannedStep]:
    datum = PlannedStep("datum", limits.datum_load_kn)
    return [datum, *rising, datum]


def in_cycles(limits: Limits, peaks: list[PlannedStep]) -> list[PlannedStep]:
    """Each peak is reached by way of those before it, and followed by a return to datum."""
    datum = PlannedStep("datum", limits.datum_load_kn)
    steps = [datum]
    for place, peak in enumerate(peaks):
        steps += [*(PlannedStep("loading", each.load_kn) for each in peaks[:place]), peak, datum]
    return steps


def lock_off_step(anchor: AnchorData, limits: Limits) -> PlannedStep:
    rule = limits.creep_at_lock_off or limits.loss_at_lock_off
    return PlannedStep("lock_off", anchor.needed_lock_off_kn, rule.hold_min if rule else 0)


def plan_to_json(anchor: AnchorData, limits: Limits, steps: list[PlannedStep]) -> dict[str, Any]:
    return {
        "proof_load_kn": limits.proof_load_kn,
        "datum_load_kn": limits.datum_load_kn,
        "steel_limit_kn": limits.steel_limit_kn,
        "reading_minutes": list(limits.reading_minutes),
        "free_length": limits.free_length.to_json(),
        "creep_at_proof": _rule_to_json(limits.creep_at_proof),
        "creep_at_lock_off": _rule_to_json(limits.creep_at_lock_off),
        "load_loss": _rule_to_json(limits.load_loss),
        **({"loss_at_lock_off": _rule_to_json(loss)} if (loss := limits.loss_at_lock_off) else {}),
        "steps": [
            _step_to_json(number, step, anchor, limits) for number, step in enumerate(steps, 1)
        ],
    }


def rule_of(plan: dict[str, Any], step: dict[str, Any]) -> dict[str, Any] | None:
    """From a plan's JSON: the limit that says how long a step's hold must be."""
    by_role = {
        "proof": plan["creep_at_proof"] or plan["load_loss"],
        "lock_off": plan["creep_at_lock_off"] or plan.get("loss_at_lock_off"),
    }
    return step.get("creep") or by_role.get(step["role"])


def stages_in(rule: dict[str, Any] | None) -> list[dict[str, Any]]:
    """From a plan's JSON: a limit, and each that extends it."""
    return [rule, *stages_in(rule["extended"])] if rule else []


def extension_minutes(plan: dict[str, Any], step: dict[str, Any]) -> list[float]:
    """From a plan's JSON: the further reading times of a step, should its hold be extended."""
    later = stages_in(rule_of(plan, step))[1:]
    end_min = later[-1]["hold_min"] if later else 0
    return [t for t in plan["reading_minutes"] if step["hold_min"] < t <= end_min]


def _rule_to_json(rule: CreepLimit | LossLimit | None) -> dict[str, Any] | None:
    if rule is None:
        return None
    found = rule._asdict() | {"extended": _rule_to_json(rule.extended)}
    return {key: value for key, value in found.items() if value or key != "elastic_percent"}


def _windows_min(step: PlannedStep, limits: Limits) -> list[tuple[float, float]]:
    """Of every limit that a method lists for this step's load."""
    at_lock_off = step.role == "lock_off"
    rules: list[Any] = [
        each.rule
        for each in limits.criteria
        if each.load_kn == step.load_kn and (each.place == "lock_off") == at_lock_off
    ]
    return [stage.window_min for rule in rules for stage in stages_of(rule) if stage.window_min]


def _step_to_json(
    number: int, step: PlannedStep, anchor: AnchorData, limits: Limits
) -> dict[str, Any]:
    stretch_mm = anchor.stretch_mm(step.load_kn - limits.datum_load_kn, anchor.unbonded_length_m)
    minutes = [t for t in step.minutes or limits.reading_minutes if t <= step.hold_min]
    window_minutes = sorted({t for window in _windows_min(step, limits) for t in window})
    by_loss = limits.load_loss or (limits.loss_at_lock_off and step.role == "lock_off")
    # The load that was reached is read before any of it is lost.
    if minutes and (by_loss or 0 in window_minutes):
        minutes.insert(0, 0)
    return {
        "step": number,
        "role": step.role,
        "load_kn": round(step.load_kn, 2),  # Finely enough to be round again in kips.
        "hold_min": step.hold_min,
        "least_hold_min": step.least_hold_min or step.hold_min,
        "reading_minutes": minutes or [0],
        "expected_displacement_mm": round(stretch_mm, 2),
        "creep": _rule_to_json(step.creep),
        # A tablet asks for the load at these. Those of the leading limit it knows already.
        **(
            {"window_minutes": window_minutes}
            if len(limits.criteria) > 1 and window_minutes
            else {}
        ),
    }
