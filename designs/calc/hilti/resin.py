"""How much resin a hole takes, and where to mark the nozzle's extension (annex A02)."""

from math import ceil, floor, sqrt

from anchorsite.plain.compare import EPSILON
from anchorsite.plain.fields import Data, Field
from anchorsite.plain.inputs import InputError, Range
from anchorsite.plain.wording import Message
from designs.calc.calculation import Calculation, Working, shown
from designs.calc.hilti.bars import BAR_DIAMETER, HILTI, HOLE_DIAMETER, INSTALLED_LENGTH

MARGIN = 0.2


def resin_volume_ml(length_cm: float, hole_mm: float, diameter_mm: float) -> int:
    return ceil(0.0094 * length_cm * (hole_mm**2 - diameter_mm**2) - EPSILON)


def depth_mark_cm(length_cm: float, hole_mm: float, diameter_mm: float) -> int:
    return floor(length_cm * (diameter_mm**2 / hole_mm**2 - MARGIN) + EPSILON)


def _resin(inputs: Data, working: Working) -> None:
    diameter, hole = inputs["bar_diameter_mm"], inputs["hole_diameter_mm"]
    widest = diameter / sqrt(MARGIN)  # Any wider, and the mark would be negative.
    if not diameter < hole <= widest:
        reason = Message(
            "For this bar the hole must be wider than {low} mm, and at most {high} mm.",
            low=diameter,
            high=shown(widest),
        )
        raise InputError("hole_diameter_mm", reason)
    installed = inputs["installed_length_mm"]
    length = working.step(
        "installed_length_cm",
        INSTALLED_LENGTH.label,
        installed / 10,
        "cm",
        "l = {l_inst} / 10",
        l_inst=installed,
    )
    numbers = {"l": length, "D0": hole, "φ": diameter}
    volume = working.step(
        "volume_ml",
        Message("Resin for each hole, rounded up"),
        resin_volume_ml(length, hole, diameter),
        "ml",
        "Vm = 0.0094 × {l} × ({D0}² − {φ}²)",
        **numbers,
    )
    working.step(
        "depth_mark_cm",
        Message("Depth mark, rounded down"),
        depth_mark_cm(length, hole, diameter),
        "cm",
        "lm = {l} × ({φ}² / {D0}² − 0.2)",
        **numbers,
    )
    working.step(
        "estimate_l",
        Message("Resin for all the holes, for the cost estimate"),
        1.15 * inputs["hole_count"] * volume / 1000,
        "l",
        "V = 1.15 × {n} × {Vm} / 1000",
        n=inputs["hole_count"],
        Vm=volume,
    )


RESIN = Calculation(
    "bar-resin",
    Message("Resin volume and depth mark"),
    HILTI,
    "A02",
    (
        BAR_DIAMETER,
        HOLE_DIAMETER,
        INSTALLED_LENGTH._replace(valid=Range(100, 2000, "mm")),
        Field(
            "hole_count",
            Message("Number of drill holes"),
            "count",
            Range(1, 100_000, ""),
            default=1,
        ),
    ),
    {"bar_diameter_mm": 16, "hole_diameter_mm": 20, "installed_length_mm": 1000, "hole_count": 1},
    (
        Message("The volume includes a fifth more than the gap. Voids and overdrilling take more."),
        Message(
            "The mark, measured from the extension's tip, is the length of hole left unfilled."
        ),
    ),
    _resin,
)
