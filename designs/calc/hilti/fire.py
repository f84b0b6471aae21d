"""The force that a bar may carry in a fire (annex A10)."""

from bisect import bisect_left
from math import pi

from anchorsite.plain.fields import Data, Field, number
from anchorsite.plain.inputs import InputError
from anchorsite.plain.wording import Message
from designs.calc.calculation import Calculation, Working
from designs.calc.hilti import bars
from designs.calc.hilti.fire_tables import BOND_STRESS_MPA, COVERS_MM, FIRE_CLASSES, FORCE_KN
from designs.calc.hilti.laps import LAP_LENGTH, MAY_BE_LAPPED, least_lap_mm

LONGEST_LAP_DIAMETERS = 80


def steel_limit_kn(diameter_mm: float) -> float:
    return bars.bar_area_mm2(diameter_mm) * 0.5 / (1.15 * 1.35)


def bond_force_kn(lap_mm: float, diameter_mm: float, bond_mpa: float) -> float:
    return lap_mm * diameter_mm * pi * bond_mpa / 1000


def _interpolate(
    working: Working, key: str, label: Message, unit: str, column: dict[float, float], x: float
) -> float:
    places = list(column)
    after = max(bisect_left(places, x), 1)
    x1, x2 = places[after - 1 : after + 1]
    y1, y2 = column[x1], column[x2]
    return working.step(
        key,
        label,
        y1 + (y2 - y1) * (x - x1) / (x2 - x1),
        unit,
        "{y1} + ({y2} − {y1}) × ({x} − {x1}) / ({x2} − {x1})",
        x=x,
        x1=x1,
        x2=x2,
        y1=y1,
        y2=y2,
    )


def _require_within(
    key: str, value: float, column: dict[float, float], past_the_end: Message
) -> None:
    low, high = min(column), max(column)
    if not low <= value <= high:
        reason = Message(
            "For these data the table runs from {low} to {high} mm, and is not extrapolated.",
            low=low,
            high=high,
        )
        raise InputError(key, reason.then(past_the_end) if value > high else reason)


def _check_force(inputs: Data, working: Working, bond_kn: float) -> None:
    diameter = inputs["bar_diameter_mm"]
    steel = working.step(
        "steel_limit_kn",
        Message("Greatest force in the steel"),
        steel_limit_kn(diameter),
        "kN",
        "Fs_max = π / 4 × {φ}² × 0.5 / (1.15 × 1.35)",
        φ=diameter,
    )
    allowed = working.step(
        "allowed_force_kn",
        Message("Admissible force in a fire"),
        min(bond_kn, steel),
        "kN",
        "Fs_T = min({Fb}; {Fs_max})",
        Fb=bond_kn,
        Fs_max=steel,
    )
    working.at_most("fire", _FORCE.label, "A10", inputs["force_kn"], allowed, "kN")


def _perpendicular(inputs: Data, working: Working) -> None:
    rows = bars.for_diameter(FORCE_KN[inputs["resin"]], inputs["bar_diameter_mm"])
    place, length = FIRE_CLASSES.index(inputs["fire_class"]), inputs["installed_length_mm"]
    column = {row_length: forces[place] for row_length, forces in rows.items()}
    advice = Message("For a longer bar, enter the table's greatest length.")
    _require_within("installed_length_mm", length, column, advice)
    label = Message("Force from table 1, by installed length, Fb")
    _check_force(
        inputs, working, _interpolate(working, "table_force_kn", label, "kN", column, length)
    )


def _show_bond_stress(inputs: Data, working: Working) -> float:
    stresses = BOND_STRESS_MPA[inputs["resin"]].get(inputs["fire_class"])
    if stresses is None:
        reason = Message(
            "For this resin, choose from F30 to F180. The cells for F240 cannot be placed with "
            "certainty in the source's table, so they are left out."
        )
        raise InputError("fire_class", reason)
    column: dict[float, float] = dict(zip(COVERS_MM, stresses, strict=False))
    advice = Message(
        "The cells beyond cannot be placed with certainty, so they are left out. Entering the "
        "table's greatest cover is on the safe side."
    )
    _require_within("cover_mm", inputs["cover_mm"], column, advice)
    label = Message("Bond stress from table 2, by cover, τT")
    return _interpolate(working, "bond_stress_mpa", label, "MPa", column, inputs["cover_mm"])


def _parallel(inputs: Data, working: Working) -> None:
    diameter = inputs["bar_diameter_mm"]
    bond = _show_bond_stress(inputs, working)
    provided = bars.show_lap_provided(inputs, working)
    working.at_least("lap", LAP_LENGTH, "A10", provided, inputs["cold_lap_mm"], "mm")
    longest = LONGEST_LAP_DIAMETERS * diameter
    working.at_most("longest_lap", Message("Lap of at most 80 φ"), "A10", provided, longest, "mm")
    force = working.step(
        "bond_force_kn",
        Message("Force that the bond carries"),
        bond_force_kn(min(provided, longest), diameter, bond),
        "kN",
        "Fb = min({l}; 80 × {φ}) × {φ} × π × {τT} / 1000",
        l=provided,
        φ=diameter,
        τT=bond,
    )
    _check_force(inputs, working, force)


_FORCE = number(
    "force_kn", Message("Force in the bar during the fire"), bars.BAR_FORCE, required=True
)
_INPUTS = (
    bars.RESIN_NAME,
    Field(
        "fire_class",
        Message("Fire resistance class"),
        "choice",
        choices={name: name for name in FIRE_CLASSES},
        required=True,
    ),
    _FORCE,
    bars.BAR_DIAMETER,
    bars.INSTALLED_LENGTH,
)
_ASSUMPTIONS = (
    Message("A wall or slab under the ISO 834 fire, with bars of 500 MPa yield strength."),
    bars.ALSO_ULTIMATE,
)
FIRE_PERPENDICULAR = Calculation(
    "bar-fire-perpendicular",
    Message("Fire: bar perpendicular to the exposed face"),
    bars.HILTI,
    Message("A10, table 1"),
    _INPUTS,
    {
        "resin": "re500",
        "fire_class": "F90",
        "force_kn": 40,
        "bar_diameter_mm": 16,
        "installed_length_mm": 250,
    },
    _ASSUMPTIONS,
    _perpendicular,
)
FIRE_PARALLEL = Calculation(
    "bar-fire-parallel",
    Message("Fire: bar parallel to the exposed face"),
    bars.HILTI,
    Message("A10, table 2"),
    (
        *_INPUTS,
        bars.JOINT_COVER,
        bars.COVER,
        number(
            "cold_lap_mm",
            Message("Lap length needed at normal temperature, ls"),
            bars.BAR_LENGTH,
            required=True,
        ),
    ),
    {
        "resin": "hy150",
        "fire_class": "F90",
        "force_kn": 35,
        "bar_diameter_mm": 16,
        "installed_length_mm": 1100,
        "joint_cover_mm": 30,
        "cover_mm": 60,
        "cold_lap_mm": 1060,
    },
    (*_ASSUMPTIONS, Message("The force is also held to the steel's limit in table 1.")),
    _parallel,
    (
        # A10 has figures for such bars, so they are worked out, and failed.
        MAY_BE_LAPPED._replace(fails="A04 §2.4"),
        bars.at_least_for_its_bar(bars.COVER.key, bars.least_cover_mm),
        bars.at_least_for_its_bar("cold_lap_mm", lambda bar_mm: least_lap_mm(0, 0, bar_mm)),
    ),
)
