"""An anchored excavation, from its pressure diagram to each row's anchor."""

from anchorsite.plain.fields import Data, Field, number, read_fields
from anchorsite.plain.inputs import InputError
from anchorsite.plain.wording import Message
from designs.calc.anchor import RANGES
from designs.calc.calculation import TONNE_KN, Calculation, Column, Working
from designs.calc.cpic import bond, cut, elongation, pressure, section, source, steel
from designs.calc.cpic.rows import AXIAL_LOAD, ROWS, RowDesign, bands_m
from designs.calc.cpic.wedge import LEAST_MARGIN, MARGIN, show_wedge
from designs.calc.tendons import tendon_figures

_SUMMARY = (
    Column("row", Message("Anchor row")),
    Column("depth_m", "z", "m"),
    Column("inclination_deg", "i", "°"),
    Column("axial_load_kn", AXIAL_LOAD, "kN"),
    Column("free_length_m", Message("Free length"), "m"),
    Column("bond_length_m", Message("Bond length"), "m"),
    Column("total_length_m", Message("Total length"), "m"),
    Column("strand_count", steel.STRAND_COUNT),
    Column("elongation_mm", elongation.ELONGATION, "mm"),
)
_SHEATHED_THROUGHOUT = Message(
    "Strands sheathed to the tip stretch over their whole length. The test standards bound the"
    " apparent free length for a tendon bonded in its bulb, and will find these too long."
)


def _calculate(inputs: Data, working: Working) -> None:
    if "rows" not in inputs:
        raise InputError("rows", Message("Give at least one row of anchors."))
    bands = bands_m(inputs["rows"], inputs["height_m"])
    working.heading(cut.CALCULATION.title)
    if cut.show_height(inputs, working) >= inputs["height_m"]:
        working.notes.append(Message("In theory this cut stands alone, with no safety factor."))
    working.heading(Message("Pressure diagram"))
    diagram = pressure.show_diagram(inputs, working)
    working.heading(Message("Failure wedge"))
    wedge = show_wedge(inputs, working)
    rows = []
    for place, band_m in enumerate(bands):
        try:
            rows.append(RowDesign(inputs, place, working).show(diagram, band_m, wedge))
        except InputError as error:
            raise error.within(f"rows[{place}]") from None
    working.table("rows", Message("The anchors, row by row"), _SUMMARY, [r._asdict() for r in rows])
    working.drawings += [section.section(wedge, rows), section.pressures(diagram, bands, rows)]
    working.notes += [
        Message(
            "Rows {upper} and {lower} cross. Stagger them along the wall.",
            upper=upper.row,
            lower=lower.row,
        )
        for upper, lower in section.crossings(rows)
    ]
    if inputs["sheathing"] == "whole":
        working.notes.append(_SHEATHED_THROUGHOUT)


def anchor_types(inputs: Data) -> list[Data]:
    """The figures of an anchor type for each row, from the top. Refuses what `run` does."""
    rows = CALCULATION.run(inputs).values["rows"]
    inputs = read_fields(CALCULATION.inputs, inputs)
    return [
        {
            "service_life": inputs["service_life"],
            "tendon_kind": "strand",
            "tendon_count": row["strand_count"],
            **tendon_figures(inputs["tendon"], row["strand_count"]),
            "elastic_modulus_gpa": inputs["elastic_modulus_gpa"],
            "free_length_m": row["free_length_m"],
            "bond_length_m": row["bond_length_m"],
            "external_length_m": inputs["external_length_m"],
            "lock_off_load_kn": round(row["axial_load_kn"], 1),
            "nominal_load_kn": round(row["axial_load_kn"], 1),
            "inclination_deg": row["inclination_deg"],
            "bulb_diameter_mm": round(inputs["expansion_factor"] * inputs["bore_diameter_mm"], 1),
            "bore_diameter_mm": inputs["bore_diameter_mm"],
        }
        for row in rows
    ]


def _example_row(depth_m: float, inclination_deg: float, band_m: float, qs_t_m2: float) -> Data:
    return {
        "depth_m": depth_m,
        "inclination_deg": inclination_deg,
        "spacing_m": 3,
        "band_m": band_m,
        "skin_friction_kpa": round(qs_t_m2 * TONNE_KN, 1),
    }


CALCULATION = Calculation(
    "excavation",
    Message("Anchored excavation"),
    source.SOURCE,
    Message("CPIC, pressure diagrams and worked exercise"),
    (
        source.EXCAVATION_DEPTH,
        source.UNIT_WEIGHT,
        source.COHESION._replace(
            help=Message("For the unsupported height, the wedge, the active thrust and diagram c.")
        ),
        source.FRICTION_ANGLE._replace(help=Message("The book's exercise takes N60 / 1.5.")),
        source.SURCHARGE,
        *pressure.INPUTS,
        MARGIN,
        source.DIAMETER,
        source.EXPANSION,
        bond.SAFETY,
        steel.SERVICE_LIFE,
        steel.STRAND,
        elongation.MODULUS,
        Field(
            "sheathing",
            Message("Sheathing of the strands"),
            "choice",
            choices={
                "whole": Message("Sheathed to a plate at the tip"),
                "free": Message("Bare in the bulb"),
            },
            required=True,
        ),
        number(
            "external_length_m",
            Message("External length (assumption)"),
            RANGES["external_length_m"],
            default=1,
            help=Message("From the head to the jack's grip. Only the anchor types use it."),
        ),
        ROWS,
    ),
    {
        "height_m": 10.5,
        "unit_weight_kn_m3": round(1.8 * TONNE_KN, 3),
        "cohesion_kpa": round(2 * TONNE_KN, 2),
        "friction_angle_deg": 23,
        "surcharge_kpa": round(2 * TONNE_KN, 2),
        "diagram": "a",
        "surcharge_coefficient": 0.3,
        "top_ramp_m": 1,
        "bottom_ramp_m": 3,
        "margin_m": 1.05,
        "bore_diameter_mm": 140,
        "expansion_factor": 1.2,
        "bond_safety_factor": 3,
        "service_life": "temporary",
        "tendon": "strand-12.7-grade-270",
        "elastic_modulus_gpa": round(19.4 * TONNE_KN, 2),
        "sheathing": "whole",
        "rows": [
            _example_row(1.25, 37, 2.5, 27),
            _example_row(3.75, 15, 2.5, 27),
            _example_row(6.25, 15, 2.5, 28),
            _example_row(9, 15, 3, 28),
        ],
    },
    (
        Message("One soil under level ground, behind a vertical wall. No water pressure is added."),
        Message(
            "The shapes of the diagrams are assumed: a is a trapezoid, b two rectangles, c ramps"
            " at the top only, and d is Terzaghi and Peck's rectangle. The surcharge follows them."
        ),
        Message("Each row carries its band of the diagram, and is locked off at that load."),
        bond.SPT_ASSUMPTION,
        steel.SHARES,
        Message("The proof load is 1.25 times the row's load, as in an NLT-258 acceptance test."),
        elongation.LOSSES,
        Message("The exercise gives no cohesion: the example takes that of the unsupported cut."),
    ),
    _calculate,
    (LEAST_MARGIN, bond.safe_enough()),
)
