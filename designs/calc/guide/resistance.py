"""The design resistance (Guide §5.6)."""

from anchorsite.plain.compare import above
from anchorsite.plain.fields import Data, number
from anchorsite.plain.inputs import Range
from anchorsite.plain.wording import Message
from designs.calc.anchor import ANCHOR_LOAD
from designs.calc.calculation import Calculation, Working
from designs.calc.guide.fields import NOMINAL_LOAD, TENDON_AREA, TENSILE_STRENGTH
from designs.calc.guide.missing import hold, not_measured
from designs.calc.guide.source import SOURCE
from designs.calc.guide.steel import steel_load_kn, strength_of_any_steel

CLAUSE = Message("Guide §5.6")
TITLE = Message("Design resistance")
LEAST_FACTOR = 1.35
HEAD = Message("Guide §2.2.2")
LEAST_HEAD_ANGLE_DEG = 3
_IF_GIVEN = Message("From the maker's certificate. It is checked only if given.")
HEAD_STRENGTH = number(
    "head_strength_kn", Message("Breaking load of the head"), ANCHOR_LOAD, help=_IF_GIVEN
)
HEAD_ANGLE = number(
    "head_angle_deg",
    Message("Deviation of the tendon that the head admits, at 97 % of yield"),
    Range(0, 45, "°"),
    help=_IF_GIVEN,
)


def design_resistance_kn(internal_kn: float, external_kn: float, factor: float) -> float:
    return min(internal_kn, external_kn) / factor


def _resistance(inputs: Data, working: Working) -> None:
    external_kn = inputs["external_capacity_kn"]
    internal_kn = working.step(
        "internal_capacity_kn",
        Message("Internal capacity"),
        steel_load_kn(inputs["tensile_strength_mpa"], inputs["tendon_area_mm2"]),
        "kN",
        "Ri = {AT} × {fpk} / 1000",
        AT=inputs["tendon_area_mm2"],
        fpk=inputs["tensile_strength_mpa"],
    )
    resistance_kn = working.step(
        "design_resistance_kn",
        TITLE,
        design_resistance_kn(internal_kn, external_kn, inputs["resistance_factor"]),
        "kN",
        "Rd = min({Ri}; {Ra}) / {F}",
        Ri=internal_kn,
        Ra=external_kn,
        F=inputs["resistance_factor"],
    )
    if not above(internal_kn, external_kn):
        working.notes.append(Message("The Guide advises an internal capacity above the external."))
    check = "design_resistance", Message("Nominal load within the design resistance"), CLAUSE
    if NOMINAL_LOAD.key in inputs:
        working.at_most(*check, inputs[NOMINAL_LOAD.key], resistance_kn, "kN")
    else:
        not_measured(working, *check, [NOMINAL_LOAD.label])
    if HEAD_STRENGTH.key in inputs:
        # §2.2.2 asks for the tendon's breaking load, and §5.6 for both capacities.
        clause = CLAUSE if above(external_kn, internal_kn) else HEAD
        hold(working, inputs, HEAD_STRENGTH, clause, max(internal_kn, external_kn))
    if HEAD_ANGLE.key in inputs:
        hold(working, inputs, HEAD_ANGLE, HEAD, LEAST_HEAD_ANGLE_DEG)


RESISTANCE = Calculation(
    "guide-resistance",
    TITLE,
    SOURCE,
    CLAUSE,
    (
        TENDON_AREA,
        TENSILE_STRENGTH,
        number(
            "external_capacity_kn",
            Message("External capacity"),
            ANCHOR_LOAD,
            required=True,
            help=Message("The constant load under which the bulb keeps slipping."),
        ),
        number(
            "resistance_factor",
            Message("Overall factor"),
            Range(LEAST_FACTOR, 5, ""),
            default=LEAST_FACTOR,
            help=Message("The load factor times the strength factor, and at least 1.35."),
        ),
        NOMINAL_LOAD,
        HEAD_STRENGTH,
        HEAD_ANGLE,
    ),
    {
        "tendon_area_mm2": 560,
        "tensile_strength_mpa": 1910,
        "external_capacity_kn": 950,
        "resistance_factor": LEAST_FACTOR,
        "nominal_load_kn": 450,
    },
    (
        Message("Unless its breaking load is given, the head is taken to bear both capacities."),
        Message("This does not take the place of the checks of Guide §3.2.2.2."),
    ),
    _resistance,
    (strength_of_any_steel(TENSILE_STRENGTH.key),),
)
