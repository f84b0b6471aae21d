"""The least and most reinforcement of a column, a beam and a slab (annex A04 §2.5)."""

from anchorsite.plain.fields import Data, Field, number
from anchorsite.plain.inputs import Range
from anchorsite.plain.wording import Message
from designs.calc.calculation import Calculation, Working
from designs.calc.guide.missing import hold
from designs.calc.hilti import anchorage, bars

COLUMNS, BEAMS, SLABS = "A04 §2.5.1", "A04 §2.5.2", "A04 §2.5.3"
LEAST_BARS = {"rectangular": 4, "circular": 6}
# The share of the span's steel that runs on to an end support.
AT_SUPPORT = {"beam": 0.25, "slab": 0.5}
# The shift of the tension, a1 / d: half a lever arm of 0.9 d in a beam.
SHIFT = {"beam": 0.45, "slab": 1.0}
_LEAST = Message("Least area of reinforcement")
_MOST = Message("Greatest area of reinforcement")


def least_column_steel_mm2(axial_kn: float, yield_mpa: float, section_mm2: float) -> float:
    return max(0.15 * 1000 * axial_kn * anchorage.STEEL_FACTOR / yield_mpa, 0.003 * section_mm2)


def least_beam_steel_mm2(width_mm: float, depth_mm: float, yield_mpa: float) -> float:
    return max(0.6 / yield_mpa, 0.0015) * width_mm * depth_mm


def _column(inputs: Data, working: Working) -> None:
    section, steel = inputs["section_mm2"], inputs["steel_area_mm2"]
    axial, strength = inputs["axial_kn"], inputs["yield_strength_mpa"]
    least = working.step(
        "least_steel_mm2",
        _LEAST,
        least_column_steel_mm2(axial, strength, section),
        "mm²",
        "As_min = max(0.15 × 1000 × {NSd} × 1.15 / {fyk}; 0.003 × {Ac})",
        NSd=axial,
        fyk=strength,
        Ac=section,
    )
    formula = "As_max = 0.08 × {Ac}"
    most = working.step("most_steel_mm2", _MOST, 0.08 * section, "mm²", formula, Ac=section)
    label, formula = Message("Reinforcement at the lap, old and new"), "As_lap = 2 × {As}"
    lapped = working.step("lapped_steel_mm2", label, 2 * steel, "mm²", formula, As=steel)
    working.at_least("least_steel", _LEAST, COLUMNS, steel, least, "mm²")
    working.at_most("most_steel", _MOST, COLUMNS, lapped, most, "mm²")
    hold(working, inputs, _BAR_COUNT, COLUMNS, LEAST_BARS[inputs["shape"]])


def _check_span(inputs: Data, working: Working) -> None:
    width, depth = inputs["width_mm"], inputs["effective_depth_mm"]
    height, strength = inputs["member_thickness_mm"], inputs["yield_strength_mpa"]
    least = working.step(
        "least_steel_mm2",
        _LEAST,
        least_beam_steel_mm2(width, depth, strength),
        "mm²",
        "As_min = max(0.6 / {fyk}; 0.0015) × {b} × {d}",
        fyk=strength,
        b=width,
        d=depth,
    )
    formula = "As_max = 0.04 × {b} × {h}"
    most = working.step(
        "most_steel_mm2", _MOST, 0.04 * width * height, "mm²", formula, b=width, h=height
    )
    working.at_least("least_steel", _LEAST, BEAMS, inputs[_SPAN.key], least, "mm²")
    working.at_most("most_steel", _MOST, BEAMS, inputs[_SPAN.key], most, "mm²")


def _check_end_support(inputs: Data, working: Working) -> None:
    member, strength = inputs["member"], inputs["yield_strength_mpa"]
    shear, tension = inputs["shear_kn"], inputs["tension_kn"]
    force = working.step(
        "support_force_kn",
        Message("Force to anchor at the end support"),
        SHIFT[member] * shear + tension,
        "kN",
        "Fs = {VSd} × {a1/d} + {NSd}",
        **{"VSd": shear, "a1/d": SHIFT[member], "NSd": tension},
    )
    least = working.step(
        "least_support_steel_mm2",
        Message("Least bottom steel at the end support"),
        max(
            AT_SUPPORT[member] * inputs[_SPAN.key], 1000 * force * anchorage.STEEL_FACTOR / strength
        ),
        "mm²",
        f"As_req = max({AT_SUPPORT[member]} × {{As}}; 1000 × {{Fs}} × 1.15 / {{fyk}})",
        As=inputs[_SPAN.key],
        Fs=force,
        fyk=strength,
    )
    hold(working, inputs, _SUPPORT, SLABS if member == "slab" else BEAMS, least)


def _flexure(inputs: Data, working: Working) -> None:
    _check_span(inputs, working)
    _check_end_support(inputs, working)
    if inputs["member"] == "slab":
        height = inputs["member_thickness_mm"]
        hold(working, inputs, _SECONDARY, SLABS, 0.2 * inputs[_SPAN.key])
        hold(working, inputs, _MAIN_SPACING, SLABS, min(1.5 * height, 350), most=True)
        hold(working, inputs, _SECONDARY_SPACING, SLABS, min(2.5 * height, 400), most=True)


_STEEL, _SLAB = Range(10, 1e6, "mm²"), Message("For a slab.")
_BAR_COUNT = Field("bar_count", Message("Longitudinal bars"), "count", Range(1, 999, ""))
_SPAN = number("span_steel_mm2", Message("Bottom steel in the span, As"), _STEEL, required=True)
_SUPPORT = number("support_steel_mm2", Message("Bottom steel at the end support"), _STEEL)
_SECONDARY = number(
    "secondary_steel_mm2", Message("Secondary steel, over the same width"), _STEEL, help=_SLAB
)
_MAIN_SPACING, _SECONDARY_SPACING = (
    bars.SPACING._replace(key=key, label=label, required=False, help=_SLAB)
    for key, label in (
        ("main_spacing_mm", Message("Spacing of the main bars")),
        ("secondary_spacing_mm", Message("Spacing of the secondary bars")),
    )
)
_DETAILING_ONLY = Message("These are detailing rules. They do not show that the member is strong.")

COLUMN = Calculation(
    "bar-column",
    Message("Reinforcement of a column"),
    bars.HILTI,
    COLUMNS,
    (
        Field(
            "shape",
            Message("Shape of the section"),
            "choice",
            choices={"rectangular": Message("Rectangular"), "circular": Message("Circular")},
            required=True,
        ),
        number(
            "section_mm2",
            Message("Area of the section, Ac"),
            Range(1000, 1e8, "mm²"),
            required=True,
        ),
        number(
            "axial_kn", Message("Design axial compression, NSd"), bars.MEMBER_FORCE, required=True
        ),
        bars.YIELD_STRENGTH,
        number("steel_area_mm2", Message("Longitudinal steel, As"), _STEEL, required=True),
        _BAR_COUNT,
    ),
    {
        "shape": "rectangular",
        "section_mm2": 160_000,
        "axial_kn": 2000,
        "yield_strength_mpa": 500,
        "steel_area_mm2": 1257,
        "bar_count": 4,
    },
    (_DETAILING_ONLY, Message("Every bar is lapped in one section, with one of its own size.")),
    _column,
)
FLEXURE = Calculation(
    "bar-beam",
    Message("Reinforcement of a beam or a slab"),
    bars.HILTI,
    "A04 §2.5.2, §2.5.3",
    (
        Field(
            "member",
            Message("Kind of member"),
            "choice",
            choices={"beam": Message("Beam"), "slab": Message("Solid slab")},
            required=True,
        ),
        number(
            "width_mm",
            Message("Width, b"),
            anchorage.MEMBER_SIZE,
            required=True,
            help=Message("For a slab, the strip to which the steel and the forces belong."),
        ),
        anchorage.THICKNESS._replace(required=True, help=None),
        anchorage.EFFECTIVE_DEPTH._replace(required=True, help=None),
        bars.YIELD_STRENGTH,
        number("shear_kn", Message("Design shear, VSd"), bars.MEMBER_FORCE, required=True),
        number(
            "tension_kn",
            Message("Design axial tension, NSd"),
            bars.MEMBER_FORCE._replace(low=0),
            default=0,
        ),
        _SPAN,
        _SUPPORT,
        _SECONDARY,
        _MAIN_SPACING,
        _SECONDARY_SPACING,
    ),
    {
        "member": "slab",
        "width_mm": 1000,
        "member_thickness_mm": 200,
        "effective_depth_mm": 165,
        "yield_strength_mpa": 500,
        "shear_kn": 60,
        "tension_kn": 0,
        "span_steel_mm2": 754,
        "support_steel_mm2": 377,
        "secondary_steel_mm2": 201,
        "main_spacing_mm": 150,
        "secondary_spacing_mm": 250,
    },
    (
        _DETAILING_ONLY,
        Message(
            "A rectangular section, simply supported. The top steel for a partial fixity, a quarter"
            " of the span's moment, is not checked."
        ),
    ),
    _flexure,
    (anchorage.DEPTH_WITHIN_MEMBER,),
)
