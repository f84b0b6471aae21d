"""What the calculations of post-installed bars share: their source, inputs and detailing."""

from collections.abc import Callable, Mapping
from math import pi
from typing import TypeVar

from anchorsite.plain.fields import Data, Field, number
from anchorsite.plain.inputs import InputError, Range
from anchorsite.plain.wording import Message, plain
from designs.calc.bounds import Bound
from designs.calc.calculation import Source, Working

Entry = TypeVar("Entry")

HILTI = Source(
    Message("Hilti HIT injection system for post-installed bars"),
    Message("B 2.11, annexes A01 to A11"),
    Message(
        "These calculations follow ENV 1992-1-1:1992 and ACI 318-02, both superseded. They and "
        "their tables hold only for the resins Hilti HIT-HY 150 and Hilti HIT-RE 500."
    ),
)
REINFORCED = Message(
    "Straight ribbed bars, in reinforced concrete of normal weight, across a roughened joint."
)

ALSO_ULTIMATE = Message("The ultimate limit state at normal temperature must be checked as well.")

BAR_LENGTH = Range(50, 5000, "mm")
BAR_FORCE = Range(0.1, 2000, "kN")
MEMBER_FORCE = Range(0.1, 100_000, "kN")
STEEL_STRENGTH = Range(200, 700, "MPa")
BAR_DIAMETER = number(
    "bar_diameter_mm", Message("Nominal bar diameter, φ"), Range(10, 40, "mm"), required=True
)
HOLE_DIAMETER = number(
    "hole_diameter_mm", Message("Drill hole diameter, D0"), Range(12, 52, "mm"), required=True
)
RESIN_NAME = Field(
    "resin",
    Message("Injection resin"),
    "choice",
    choices={"hy150": "Hilti HIT-HY 150", "re500": "Hilti HIT-RE 500"},
    required=True,
)
INSTALLED_LENGTH = number(
    "installed_length_mm", Message("Installed length, l_inst"), BAR_LENGTH, required=True
)
YIELD_STRENGTH = number(
    "yield_strength_mpa", Message("Yield strength of the bar, fyk"), STEEL_STRENGTH, required=True
)
SPACING = number(
    "spacing_mm", Message("Bar spacing, axis to axis, s"), Range(10, 5000, "mm"), required=True
)
COVER = number(
    "cover_mm", Message("Cover to the bar's surface, c"), Range(5, 5000, "mm"), required=True
)
JOINT_COVER = number(
    "joint_cover_mm",
    Message("From the existing bar's end to the joint, cf"),
    Range(0, 500, "mm"),
    required=True,
)
CONCRETE_STRENGTH_MPA = {
    "C12/15": 12,
    "C16/20": 16,
    "C20/25": 20,
    "C25/30": 25,
    "C30/37": 30,
    "C35/45": 35,
    "C40/50": 40,
    "C45/55": 45,
    "C50/60": 50,
}
CONCRETE = Field(
    "concrete",
    Message("Concrete class"),
    "choice",
    choices={name: name for name in CONCRETE_STRENGTH_MPA},
    required=True,
)


def bar_area_mm2(diameter_mm: float) -> float:
    return pi * diameter_mm**2 / 4


def least_spacing_mm(diameter_mm: float) -> float:
    return 5 * diameter_mm


def least_cover_mm(diameter_mm: float) -> float:
    return max(2 * diameter_mm, 30)


def at_least_for_its_bar(key: str, least_mm: Callable[[float], float]) -> Bound:
    """A minimum of A04, in a calculation of another annex."""
    reason = Message("This bar needs at least {limit} mm, whatever its load.")
    return Bound(key, "≥", least_mm, reason, of=(BAR_DIAMETER.key,), fails="A04")


def for_diameter(table: Mapping[float, Entry], diameter_mm: float) -> Entry:
    if diameter_mm not in table:
        reason = Message(
            "For this resin the table has only bars of {sizes} mm.",
            sizes=", ".join(map(plain, table)),
        )
        raise InputError(BAR_DIAMETER.key, reason)
    return table[diameter_mm]


def check_spacing_and_cover(inputs: Data, working: Working) -> float:
    """Returns the distance from the bar's axis to the edge."""
    diameter, spacing, cover = inputs["bar_diameter_mm"], inputs["spacing_mm"], inputs["cover_mm"]
    working.heading(Message("Spacing and cover"))
    least_spacing = working.step(
        "least_spacing_mm",
        Message("Least bar spacing"),
        least_spacing_mm(diameter),
        "mm",
        "s_min = 5 × {φ}",
        φ=diameter,
    )
    least_cover = working.step(
        "least_cover_mm",
        Message("Least cover"),
        least_cover_mm(diameter),
        "mm",
        "c_min = max(2 × {φ}; 30)",
        φ=diameter,
    )
    working.at_least(
        "spacing", Message("Spacing between bars"), "A04", spacing, least_spacing, "mm"
    )
    working.at_least("cover", Message("Concrete cover"), "A04", cover, least_cover, "mm")
    return working.step(
        "axis_to_edge_mm",
        Message("From the bar's axis to the edge, for the drawings"),
        cover + diameter / 2,
        "mm",
        "cs = {c} + {φ} / 2",
        c=cover,
        φ=diameter,
    )


def show_lap_provided(inputs: Data, working: Working) -> float:
    installed, joint_cover = inputs["installed_length_mm"], inputs["joint_cover_mm"]
    if joint_cover >= installed:
        raise InputError(JOINT_COVER.key, Message("Must be less than the installed length."))
    return working.step(
        "lap_provided_mm",
        Message("Lap provided"),
        installed - joint_cover,
        "mm",
        "l = {l_inst} − {cf}",
        l_inst=installed,
        cf=joint_cover,
    )
