"""The covers and wall thicknesses of the corrosion protection (Guide §2.2, §2.3)."""

from anchorsite.plain.fields import Data, Field, number
from anchorsite.plain.inputs import Range
from anchorsite.plain.wording import Message
from designs.calc.bounds import Bound, itself
from designs.calc.calculation import Calculation, Working
from designs.calc.guide import protection
from designs.calc.guide.fields import SERVICE_LIFE
from designs.calc.guide.missing import absent, hold, not_measured
from designs.calc.guide.source import SOURCE

MATERIALS = Message("Guide §2.3.3")
PLASTICS = Message("Guide §2.3.3.1")
FILLINGS = Message("Guide §2.3.3.2")
CAPS = Message("Guide §2.3.3.3")
GROUND_COVER_MM = 10
DUCT_COVER_MM = 5
WATER_CEMENT_RATIO = 0.4
SHRINK_SLEEVE_MM = 1
CAP_WALL_MM = {"metal_cap": 3, "plastic_cap": 5}

_COVER, _WALL = Range(0.1, 200, "mm"), Range(0.1, 30, "mm")
_PERMANENT = Message("For a permanent anchor.")
GROUND_COVER = number("ground_cover_mm", Message("Cover between steel and ground"), _COVER)
DUCT_COVER = number(
    "duct_cover_mm", Message("Cover inside the corrugated duct"), _COVER, help=_PERMANENT
)
MIX = number(
    "water_cement_ratio",
    Message("Water/cement ratio of the protecting grout"),
    Range(0.2, 2, ""),
    help=_PERMANENT,
)
CAP_WALL = number("cap_wall_mm", Message("Wall of the cap"), _WALL, help=_PERMANENT)
SHRINK_SLEEVE = number(
    "shrink_sleeve_mm",
    Message("Wall of the heat-shrink sleeves, once shrunk"),
    _WALL,
    help=Message("Leave it empty if there are none."),
)
SHEATHS = Field(
    "sheaths",
    Message("Plastic sheaths and ducts"),
    "rows",
    columns=(
        Field(
            "kind",
            Message("Sheath or duct"),
            "choice",
            choices={
                "outer_corrugated": Message("Outer, corrugated"),
                "outer_smooth": Message("Outer, smooth"),
                "inner_corrugated": Message("Inner, corrugated"),
                "inner_smooth": Message("Inner, smooth"),
            },
            required=True,
        ),
        number("inner_diameter_mm", Message("Inner diameter"), Range(10, 500, "mm"), required=True),
        number("wall_mm", Message("Wall thickness"), _WALL),
    ),
)


def least_wall_mm(kind: str, inner_diameter_mm: float) -> float:
    """§2.3.3.1."""
    if kind.startswith("inner"):
        return 1.0 if kind == "inner_smooth" else 0.8
    corrugated_mm = 1.0 if inner_diameter_mm < 80 else 1.5 if inner_diameter_mm <= 120 else 2.0
    return corrugated_mm + 1 if kind == "outer_smooth" else corrugated_mm


def _check_sheaths(inputs: Data, working: Working) -> None:
    if labels := absent(inputs, SHEATHS):
        not_measured(working, SHEATHS.key, SHEATHS.label, MATERIALS, labels)
    elif inputs["service_life"] == "permanent" and not any(
        sheath["kind"].endswith("corrugated") for sheath in inputs[SHEATHS.key]
    ):
        # Every system of table 2.3 has one, and its wall would go unchecked.
        lacking = [Message("The corrugated duct of the bond length")]
        not_measured(working, SHEATHS.key, SHEATHS.label, MATERIALS, lacking)
    for place, sheath in enumerate(inputs.get(SHEATHS.key, []), 1):
        least_mm = working.step(
            f"least_wall_{place}_mm",
            Message("Least wall of sheath {number}", number=place),
            least_wall_mm(sheath["kind"], sheath["inner_diameter_mm"]),
            "mm",
        )
        check = f"sheath_{place}", Message("Wall of sheath {number}", number=place), PLASTICS
        if "wall_mm" in sheath:
            working.at_least(*check, sheath["wall_mm"], least_mm, "mm")
        else:
            not_measured(working, *check, [Message("Wall thickness")])


def _check_cap(inputs: Data, working: Working) -> None:
    if least_mm := CAP_WALL_MM.get(inputs.get("head_protection", "")):
        hold(working, inputs, CAP_WALL, CAPS, least_mm)
    else:
        lacking = [Message("Kind of cap"), *absent(inputs, CAP_WALL)]
        not_measured(working, CAP_WALL.key, CAP_WALL.label, CAPS, lacking)


def _corrosion(inputs: Data, working: Working) -> None:
    protection.check_protection(inputs, working)
    hold(working, inputs, GROUND_COVER, Message("Guide §2.2.2"), GROUND_COVER_MM)
    if inputs["service_life"] == "permanent":
        hold(working, inputs, DUCT_COVER, FILLINGS, DUCT_COVER_MM)
        # Two ducts may hold a viscous filler in place of grout.
        if inputs.get("bond_protection") != "two_ducts" or MIX.key in inputs:
            hold(working, inputs, MIX, FILLINGS, WATER_CEMENT_RATIO, most=True)
        _check_cap(inputs, working)
    _check_sheaths(inputs, working)
    if SHRINK_SLEEVE.key in inputs:
        hold(working, inputs, SHRINK_SLEEVE, PLASTICS, SHRINK_SLEEVE_MM)


CORROSION = Calculation(
    "guide-corrosion",
    protection.TITLE,
    SOURCE,
    Message("Guide §2.3"),
    (
        SERVICE_LIFE,
        *protection.FIELDS,
        GROUND_COVER,
        DUCT_COVER,
        MIX,
        CAP_WALL,
        SHRINK_SLEEVE,
        SHEATHS,
    ),
    {
        "service_life": "permanent",
        **protection.EXAMPLE,
        "ground_cover_mm": 25,
        "duct_cover_mm": 8,
        "water_cement_ratio": 0.4,
        "cap_wall_mm": 3,
        "sheaths": [
            {"kind": "outer_corrugated", "inner_diameter_mm": 85, "wall_mm": 1.5},
            {"kind": "outer_smooth", "inner_diameter_mm": 85, "wall_mm": 3},
            {"kind": "inner_smooth", "inner_diameter_mm": 17, "wall_mm": 1.2},
        ],
    },
    (protection.ASSUMPTION, Message("Smooth ducts are not reinforced.")),
    _corrosion,
    (
        Bound(
            DUCT_COVER.key,
            "≤",
            itself,
            Message("Cannot be more than the whole cover between steel and ground, {limit} mm."),
            of=(GROUND_COVER.key,),
        ),
    ),
)
