"""Shear across a joint that post-installed bars clamp, by shear friction (annex A03).

The annex gives the model's conditions and the bars' stress, but no coefficients.
"""

from anchorsite.plain.checks import Check
from anchorsite.plain.fields import Data, Field, number
from anchorsite.plain.inputs import Range
from anchorsite.plain.wording import Message
from designs.calc.bounds import CHOICE, Bound
from designs.calc.calculation import Calculation, Working
from designs.calc.hilti import anchorage, bars

# The bars bend as the joint opens, so their tension reaches only this share of yield.
TENSION_SHARE = 0.5
CONCRETE_FACTOR = 1.5
# Choice: with no ceiling, more steel would always give more shear.
CRUSHING_SHARE = 0.2
MOST_SHEAR_MPA = 4


def clamping_kn(steel_mm2: float, yield_mpa: float) -> float:
    return TENSION_SHARE * steel_mm2 * yield_mpa / anchorage.STEEL_FACTOR / 1000


def friction_kn(coefficient: float, clamping_kn: float, compression_kn: float) -> float:
    return coefficient * max(clamping_kn + compression_kn, 0)


def crushing_kn(concrete_mpa: float, joint_mm2: float) -> float:
    return min(CRUSHING_SHARE * concrete_mpa / CONCRETE_FACTOR, MOST_SHEAR_MPA) * joint_mm2 / 1000


def _model_applies(inputs: Data, working: Working) -> bool:
    base = "reinforced", BASE.label, "A03 §4"
    surface = "rough", SURFACE.label, "A03 §1.3"
    if inputs[BASE.key] == "reinforced":
        working.checks.append(Check(*base, "pass", _REINFORCED))
    else:
        reason = Message("Design these bars by anchor theory, which this sheet does not cover.")
        working.checks.append(Check(*base, "not_measured", reason))
    if inputs[SURFACE.key] == "rough":
        working.checks.append(Check(*surface, "pass", _ROUGH))
    else:
        reason = Message(
            "Roughen it. On a smooth joint the bars act only as dowels, and the joint slides far."
        )
        working.checks.append(Check(*surface, "fail", reason))
    return all(check.status == "pass" for check in working.checks)


def _show_resistance(inputs: Data, working: Working) -> float:
    diameter, count = inputs["bar_diameter_mm"], inputs["bar_count"]
    strength, normal = inputs["yield_strength_mpa"], inputs["compression_kn"]
    coefficient, area = inputs["friction_coefficient"], inputs["joint_area_mm2"]
    steel = working.step(
        "steel_area_mm2",
        Message("Steel across the joint"),
        count * bars.bar_area_mm2(diameter),
        "mm²",
        "As = {n} × π × {φ}² / 4",
        n=count,
        φ=diameter,
    )
    clamping = working.step(
        "clamping_kn",
        Message("Clamping force of the bars"),
        clamping_kn(steel, strength),
        "kN",
        "Fs = 0.5 × {As} × {fyk} / 1.15 / 1000",
        As=steel,
        fyk=strength,
    )
    friction = working.step(
        "friction_kn",
        Message("Shear carried by friction"),
        friction_kn(coefficient, clamping, normal),
        "kN",
        "Vf = {μ} × max({Fs} + {N}; 0)",
        μ=coefficient,
        Fs=clamping,
        N=normal,
    )
    cohesion_mpa = inputs["cohesion_mpa"]
    if normal < 0 and cohesion_mpa:
        cohesion_mpa = 0
        working.notes.append(Message("The joint is in tension, so its cohesion is not counted."))
    return working.step(
        "shear_resistance_kn",
        Message("Shear resistance of the joint"),
        friction + cohesion_mpa * area / 1000,
        "kN",
        "VRd = {Vf} + {τ0} × {Aj} / 1000",
        Vf=friction,
        τ0=cohesion_mpa,
        Aj=area,
    )


def _check_shear(inputs: Data, working: Working) -> None:
    shear, area = inputs["shear_kn"], inputs["joint_area_mm2"]
    concrete_mpa = bars.CONCRETE_STRENGTH_MPA[inputs["concrete"]]
    working.heading(_SHEAR)
    working.at_most("shear", _SHEAR, "A03 §1.4", shear, _show_resistance(inputs, working), "kN")
    title = Message("Shear that the concrete can take")
    most = working.step(
        "crushing_kn",
        title,
        crushing_kn(concrete_mpa, area),
        "kN",
        "Vmax = min(0.2 × {fck} / 1.5; 4) × {Aj} / 1000",
        fck=concrete_mpa,
        Aj=area,
    )
    working.at_most("crushing", title, CHOICE, shear, most, "kN")


def _check_anchorage(inputs: Data, working: Working) -> None:
    working.heading(anchorage.ANCHORAGE_LENGTH)
    basic = anchorage.show_basic_length(inputs, working)
    least = anchorage.show_least_anchorage(working, basic, inputs["bar_diameter_mm"])
    length = working.step(
        "net_length_mm",
        Message("Length that anchors half the yield strength"),
        anchorage.net_length_mm(basic, TENSION_SHARE * anchorage.STEEL_FACTOR, least),
        "mm",
        "l = max(0.5 × {γs} × {lb}; {lb_min})",
        γs=anchorage.STEEL_FACTOR,
        lb=basic,
        lb_min=least,
    )
    installed = inputs["installed_length_mm"]
    working.at_least("anchorage", anchorage.ANCHORAGE_LENGTH, "A03 §2", installed, length, "mm")


def _joint(inputs: Data, working: Working) -> None:
    if _model_applies(inputs, working):
        _check_shear(inputs, working)
        _check_anchorage(inputs, working)
        bars.check_spacing_and_cover(inputs, working)


_SHEAR = Message("Shear across the joint")
_REINFORCED = Message("Reinforced, with known bars")
_ROUGH = Message("Roughened")
BASE = Field(
    "base",
    Message("The existing concrete"),
    "choice",
    choices={"reinforced": _REINFORCED, "plain": Message("Plain, or its bars are not known")},
    required=True,
    help=Message("Its own bars must be able to take over the load."),
)
SURFACE = Field(
    "surface",
    Message("Surface of the joint"),
    "choice",
    choices={"rough": _ROUGH, "smooth": Message("Left smooth")},
    required=True,
)
JOINT = Calculation(
    "bar-joint",
    Message("Shear friction across a joint"),
    bars.HILTI,
    "A03",
    (
        BASE,
        SURFACE,
        bars.CONCRETE._replace(help=Message("The weaker of the old and the new.")),
        number(
            "joint_area_mm2",
            Message("Area of the joint, Aj"),
            Range(1000, 1e8, "mm²"),
            required=True,
        ),
        number("shear_kn", Message("Design shear, VSd"), bars.MEMBER_FORCE, required=True),
        number(
            "compression_kn",
            Message("Design compression across the joint, N"),
            Range(-bars.MEMBER_FORCE.high, bars.MEMBER_FORCE.high, "kN"),
            default=0,
            help=Message("The least that acts with the shear. Tension is negative."),
        ),
        number(
            "friction_coefficient",
            Message("Coefficient of friction, μ"),
            Range(0.1, 1, ""),
            required=True,
            help=Message("From your concrete code: the annex gives none."),
        ),
        number(
            "cohesion_mpa",
            Message("Design cohesion of the joint, τ0"),
            Range(0, 1, "MPa"),
            default=0,
            help=Message("From your concrete code: the annex gives none."),
        ),
        Field(
            "bar_count",
            Message("Bars across the joint, n"),
            "count",
            Range(1, 10_000, ""),
            required=True,
        ),
        # A04 §2.4 lets no thicker bar be anchored in a tension zone.
        bars.BAR_DIAMETER._replace(valid=Range(10, anchorage.LARGEST_ORDINARY_BAR_MM, "mm")),
        bars.YIELD_STRENGTH,
        bars.INSTALLED_LENGTH,
        bars.SPACING,
        bars.COVER,
    ),
    {
        "base": "reinforced",
        "surface": "rough",
        "concrete": "C25/30",
        "joint_area_mm2": 300_000,
        "shear_kn": 120,
        "compression_kn": 0,
        "friction_coefficient": 0.7,
        "cohesion_mpa": 0,
        "bar_count": 5,
        "bar_diameter_mm": 16,
        "yield_strength_mpa": 500,
        "installed_length_mm": 400,
        "spacing_mm": 200,
        "cover_mm": 140,
    },
    (
        Message(
            "The bars are straight, square to the joint, and anchored in the new concrete too."
            " They carry no bending moment of the member."
        ),
        Message(
            "The bars' tension is half their yield strength, as the annex's tests found. If your"
            " code anchors them for all of it, check their anchorage on its own sheet as well."
        ),
        anchorage.FUNDAMENTAL,
    ),
    _joint,
    (
        Bound(
            "joint_area_mm2",
            ">",
            lambda count, diameter_mm: count * bars.bar_area_mm2(diameter_mm),
            Message("Must be more than the area of the bars, {limit} mm²."),
            of=("bar_count", bars.BAR_DIAMETER.key),
        ),
    ),
)
