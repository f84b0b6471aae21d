"""The plan of a test: its steps, holds and reading times."""

from typing import Any, Literal, NamedTuple

from designs.calc.anchor import AnchorData
from testing.methods.limits import Limits

Role = Literal["datum", "loading", "peak", "proof", "unloading", "lock_off"]


class PlannedStep(NamedTuple):
    role: Role
    load_kn: float
    hold_min: float = 0
    least_hold_min: float | None = None
    """A shorter hold that will do where there is no appreciable creep."""


def equal_increments_kn(limits: Limits, count: int) -> list[float]:
    """The loads between datum and proof, neither included, that make `count` equal increments."""
    increment_kn = (limits.proof_load_kn - limits.datum_load_kn) / count
    return [limits.datum_load_kn + n * increment_kn for n in range(1, count)]


def acceptance_programme(anchor: AnchorData, limits: Limits, increments: int) -> list[PlannedStep]:
    """Up to the proof load, back to datum to measure the free length, then to lock-off."""
    at_proof, at_lock_off = limits.creep_at_proof, limits.creep_at_lock_off
    return [
        PlannedStep("datum", limits.datum_load_kn),
        *(PlannedStep("loading", load_kn) for load_kn in equal_increments_kn(limits, increments)),
        PlannedStep("proof", limits.proof_load_kn, at_proof.hold_min if at_proof else 0),
        PlannedStep("datum", limits.datum_load_kn),
        PlannedStep(
            "lock_off", anchor.lock_off_load_kn, at_lock_off.hold_min if at_lock_off else 0
        ),
    ]


def plan_to_json(anchor: AnchorData, limits: Limits, steps: list[PlannedStep]) -> dict[str, Any]:
    at_proof, at_lock_off = limits.creep_at_proof, limits.creep_at_lock_off
    return {
        "proof_load_kn": limits.proof_load_kn,
        "datum_load_kn": limits.datum_load_kn,
        "steel_limit_kn": limits.steel_limit_kn,
        "reading_minutes": list(limits.reading_minutes),
        "free_length": limits.free_length._asdict(),
        "creep_at_proof": at_proof._asdict() if at_proof else None,
        "creep_at_lock_off": at_lock_off._asdict() if at_lock_off else None,
        "steps": [
            _step_to_json(number, step, anchor, limits) for number, step in enumerate(steps, 1)
        ],
    }


def _step_to_json(
    number: int, step: PlannedStep, anchor: AnchorData, limits: Limits
) -> dict[str, Any]:
    stretch_mm = anchor.stretch_mm(step.load_kn - limits.datum_load_kn, anchor.unbonded_length_m)
    return {
        "step": number,
        "role": step.role,
        "load_kn": round(step.load_kn, 1),
        "hold_min": step.hold_min,
        "least_hold_min": step.least_hold_min or step.hold_min,
        "reading_minutes": [t for t in limits.reading_minutes if t <= step.hold_min] or [0],
        "expected_displacement_mm": round(stretch_mm, 2),
    }
