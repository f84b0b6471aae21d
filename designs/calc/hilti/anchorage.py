"""Anchorage length by ENV 1992-1-1 (annex A04 §2.1, §2.2, §2.4 and §2.5.2)."""

from anchorsite.plain.compare import below
from anchorsite.plain.fields import Data, Field, number
from anchorsite.plain.inputs import InputError, Range
from anchorsite.plain.wording import Message
from designs.calc.bounds import Bound, itself
from designs.calc.calculation import Calculation, Working
from designs.calc.hilti import bars

STEEL_FACTOR = 1.15
POOR_BOND = 0.7
LARGEST_ORDINARY_BAR_MM = 32
# Table 5.3, by fck: good bond, and γc = 1.5 included.
BOND_STRESS_MPA = {12: 1.6, 16: 2.0, 20: 2.3, 25: 2.7, 30: 3.0, 35: 3.4, 40: 3.7, 45: 4.0, 50: 4.3}

STEEL_RATIO = number(
    "steel_ratio",
    Message("Steel required over steel provided, As,req / As,prov"),
    Range(0.01, 1, ""),
    default=1.0,
)
FUNDAMENTAL = Message("Fundamental combination: γs is 1.15, and fbd includes γc of 1.5.")
BASIC_LENGTH = Message("Basic anchorage length")
LEAST_LENGTH = Message("Least anchorage length")
ANCHORAGE_LENGTH = Message("Anchorage length of the bar")
TRANSVERSE_STEEL = Message("Least transverse reinforcement, in all")


def large_bar_factor(diameter_mm: float) -> float:
    return min((132 - diameter_mm) / 100, 1)


def basic_length_mm(diameter_mm: float, steel_mpa: float, bond_mpa: float) -> float:
    return diameter_mm / 4 * steel_mpa / bond_mpa


def least_anchorage_mm(share: float, basic_mm: float, diameter_mm: float) -> float:
    return max(share * basic_mm, 10 * diameter_mm, 100)


def net_length_mm(basic_mm: float, steel_ratio: float, least_mm: float) -> float:
    return max(basic_mm * steel_ratio, least_mm)


def show_basic_length(inputs: Data, working: Working, *, poor_bond: bool = False) -> float:
    diameter, strength = inputs["bar_diameter_mm"], inputs["yield_strength_mpa"]
    bond = working.step(
        "table_bond_stress_mpa",
        Message("Bond stress in table 5.3, fbd0"),
        BOND_STRESS_MPA[bars.CONCRETE_STRENGTH_MPA[inputs["concrete"]]],
        "MPa",
    )
    factor = working.step(
        "large_bar_factor",
        Message("Factor for bars over 32 mm"),
        large_bar_factor(diameter),
        "",
        "ηφ = min((132 − {φ}) / 100; 1)",
        φ=diameter,
    )
    conditions = working.step(
        "bond_conditions_factor",
        Message("Factor for the bond conditions, η"),
        POOR_BOND if poor_bond else 1,
        "",
    )
    bond = working.step(
        "bond_stress_mpa",
        Message("Design bond stress of the bar"),
        conditions * factor * bond,
        "MPa",
        "fbd = {η} × {ηφ} × {fbd0}",
        η=conditions,
        ηφ=factor,
        fbd0=bond,
    )
    steel = working.step(
        "design_yield_mpa",
        Message("Design yield strength of the bar"),
        strength / STEEL_FACTOR,
        "MPa",
        "fyd = {fyk} / {γs}",
        fyk=strength,
        γs=STEEL_FACTOR,
    )
    return working.step(
        "basic_length_mm",
        BASIC_LENGTH,
        basic_length_mm(diameter, steel, bond),
        "mm",
        "lb = ({φ} / 4) × ({fyd} / {fbd})",
        φ=diameter,
        fyd=steel,
        fbd=bond,
    )


def show_least_anchorage(
    working: Working, basic_mm: float, diameter_mm: float, *, compressed: bool = False
) -> float:
    share = 0.6 if compressed else 0.3
    return working.step(
        "least_anchorage_mm",
        LEAST_LENGTH,
        least_anchorage_mm(share, basic_mm, diameter_mm),
        "mm",
        f"lb_min = max({share} × {{lb}}; 10 × {{φ}}; 100)",
        lb=basic_mm,
        φ=diameter_mm,
    )


def show_net_length(inputs: Data, working: Working, basic_mm: float, *, compressed: bool) -> float:
    ratio = inputs["steel_ratio"]
    least = show_least_anchorage(
        working, basic_mm, inputs["bar_diameter_mm"], compressed=compressed
    )
    return working.step(
        "net_length_mm",
        Message("Required anchorage length"),
        net_length_mm(basic_mm, ratio, least),
        "mm",
        "lb_net = max({lb} × {As_req/As_prov}; {lb_min})",
        **{"lb": basic_mm, "As_req/As_prov": ratio, "lb_min": least},
    )


def _length_to_install(inputs: Data, working: Working, net_mm: float) -> float:
    length, formula, numbers = net_mm, "l = {lb_net}", {"lb_net": net_mm}
    if inputs["situation"] == "direct_support":
        length, formula = 2 / 3 * net_mm, "l = 2 / 3 × {lb_net}"
    elif inputs["situation"] == "inner_support":
        numbers = {"φ": inputs["bar_diameter_mm"]}
        length, formula = 10 * numbers["φ"], "l = 10 × {φ}"
        working.notes.append(
            Message(
                "This anchors no force. Continuous bars are advised, in case the support settles."
            )
        )
    elif inputs["situation"] == "curtailed":
        if "effective_depth_mm" not in inputs:
            raise InputError("effective_depth_mm", Message("Needed for a curtailed bar."))
        numbers["d"] = inputs["effective_depth_mm"]
        length, formula = max(net_mm, numbers["d"]), "l = max({lb_net}; {d})"
    label = Message("Length to install")
    return working.step("length_to_install_mm", label, length, "mm", formula, **numbers)


def _check_large_bar(inputs: Data, working: Working) -> None:
    if "member_thickness_mm" not in inputs:
        raise InputError("member_thickness_mm", Message("Needed for a bar over 32 mm."))
    diameter, thickness = inputs["bar_diameter_mm"], inputs["member_thickness_mm"]
    least = working.step(
        "least_thickness_mm",
        Message("Least thickness of the member"),
        15 * diameter,
        "mm",
        "h_min = 15 × {φ}",
        φ=diameter,
    )
    working.at_least("thickness", THICKNESS.label, "A04 §2.4", thickness, least, "mm")
    working.notes.append(
        Message(
            "A bar over 32 mm may not be lapped, nor anchored in a tension zone. Control cracking "
            "with skin reinforcement or by calculation."
        )
    )


def _anchorage(inputs: Data, working: Working) -> None:
    diameter, installed = inputs["bar_diameter_mm"], inputs["installed_length_mm"]
    basic = show_basic_length(inputs, working)
    net = show_net_length(inputs, working, basic, compressed=inputs["situation"] == "compression")
    length = _length_to_install(inputs, working, net)
    working.at_least("anchorage", ANCHORAGE_LENGTH, "A04 §2.2.2", installed, length, "mm")
    if inputs["situation"] != "direct_support":
        working.step(
            "transverse_area_mm2",
            TRANSVERSE_STEEL,
            0.25 * bars.bar_area_mm2(diameter),
            "mm²",
            "ΣAst = 0.25 × π × {φ}² / 4",
            φ=diameter,
        )
    if diameter > LARGEST_ORDINARY_BAR_MM:
        _check_large_bar(inputs, working)
    bars.check_spacing_and_cover(inputs, working)
    if _SIDE_DISTANCE.key in inputs and below(inputs[_SIDE_DISTANCE.key], inputs["spacing_mm"] / 2):
        working.notes.append(
            Message(
                "The side edge is under half a spacing away: add links against splitting (A01)."
            )
        )


MEMBER_SIZE = Range(50, 10_000, "mm")
EFFECTIVE_DEPTH = number(
    "effective_depth_mm",
    Message("Effective depth, d"),
    MEMBER_SIZE,
    help=Message("Needed for a curtailed bar."),
)
THICKNESS = number(
    "member_thickness_mm",
    Message("Thickness of the member"),
    MEMBER_SIZE,
    help=Message("Needed for a bar over 32 mm."),
)
DEPTH_WITHIN_MEMBER = Bound(
    EFFECTIVE_DEPTH.key,
    "<",
    itself,
    Message("Must be less than the thickness of the member, {limit} mm."),
    of=(THICKNESS.key,),
)
_SIDE_DISTANCE = number(
    "side_distance_mm",
    Message("From the row's last bar, at its axis, to the side edge"),
    Range(5, 10_000, "mm"),
)
_SITUATIONS: dict[str, Message | str] = {
    "tension": Message("In tension, or at an indirect end support"),
    "compression": Message("Bar in compression"),
    "direct_support": Message("Bottom bar at a direct end support"),
    "inner_support": Message("Bottom bar at an inner support, with no tension"),
    "curtailed": Message("Curtailed bar"),
}
ANCHORAGE = Calculation(
    "bar-anchorage",
    Message("Anchorage of a post-installed bar"),
    bars.HILTI,
    "A04 §2.1, §2.2, §2.4, §2.5.2",
    (
        bars.BAR_DIAMETER,
        bars.YIELD_STRENGTH,
        bars.CONCRETE,
        Field(
            "situation", Message("How the bar works"), "choice", choices=_SITUATIONS, required=True
        ),
        STEEL_RATIO,
        bars.INSTALLED_LENGTH,
        bars.SPACING,
        bars.COVER,
        _SIDE_DISTANCE,
        EFFECTIVE_DEPTH,
        THICKNESS,
    ),
    {
        "bar_diameter_mm": 32,
        "yield_strength_mpa": 500,
        "concrete": "C20/25",
        "situation": "tension",
        "steel_ratio": 1,
        "installed_length_mm": 1550,
        "spacing_mm": 200,
        "cover_mm": 70,
    },
    (
        bars.REINFORCED,
        FUNDAMENTAL,
        Message("A post-installed bar always has good bond conditions."),
        Message("The whole installed length lies past the point from which the bar is anchored."),
    ),
    _anchorage,
    (DEPTH_WITHIN_MEMBER,),
)
