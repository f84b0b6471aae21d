"""The sections of the records that few anchors need. Stored data use these keys for ever."""

from anchorsite.plain.fields import Field, Folded, number
from anchorsite.plain.inputs import Range
from anchorsite.plain.wording import Message
from designs.calc.anchor import ANCHOR_LOAD
from designs.calc.works import DIAMETER, DRILLING_LENGTH
from testing.methods.sheet import LOAD
from testing.records import practice

DEPTH = Range(0, DRILLING_LENGTH.high, "m")
ELONGATION = Range(0, 5000, "mm")
GROUT_PRESSURE = Range(0, 30, "MPa")
VOLUME = Range(0, 100_000, "l")
WATER_CEMENT = Range(0.2, 5, "")
DURATION = Range(0.1, 100_000, "min")
PERCENT = Range(0, 100, "%")
SPLICE_COUNT = Range(0, 99, "")
STRETCH = (number("from_m", Message("From"), DEPTH), number("to_m", Message("To"), DEPTH))
DAY = Field("on", Message("Date"), "date")
BATCH = Field("batch", Message("Batch"), required=True)

_DRILLED = (
    *STRETCH,
    number("minutes", Message("Time taken"), DURATION),
    number("thrust_kn", Message("Thrust"), Range(0, 1000, "kN")),
    number("torque_kn_m", Message("Torque"), Range(0, 500, "kN·m")),
    number("rotation_rpm", Message("Speed of rotation"), Range(0, 3000, "rpm")),
    number("flush_bar", Message("Pressure of the flush"), Range(0, 500, "bar")),
    number("lost_percent", Message("Flush lost"), PERCENT),
)
DRILLING_PARAMETERS = Folded(
    Message("Drilling parameters and fluid losses"),
    (
        Field(
            "drilling_fluid",
            Message("Drilling fluid"),
            "choice",
            choices={
                "none": Message("Dry"),
                "air": Message("Air"),
                "water": Message("Water"),
                "foam": Message("Foam"),
                "mud": Message("Mud or polymer"),
            },
            carried=True,
        ),
        number("fluid_lost_l", Message("Fluid lost in the hole"), VOLUME),
        Field("drilling_parameters", Message("Stretches drilled"), "rows", columns=_DRILLED),
    ),
)

_LOSS_TEST = (
    Field(
        "test",
        Message("Test"),
        "choice",
        choices={
            "water": Message("Water, under a varying head"),
            "grout": Message("Grout, with no pressure"),
            "packer": Message("Under pressure, with packers"),
        },
        required=True,
    ),
    DAY,
    *STRETCH,
    number("pressure_mpa", Message("Pressure"), GROUT_PRESSURE),
    number("minutes", Message("Time taken"), DURATION),
    number("volume_l", Message("Volume taken"), VOLUME),
)
LOSS_TESTS = Folded(
    Message("Water and grout-loss tests"),
    (Field("loss_tests", Message("Loss tests"), "rows", columns=_LOSS_TEST),),
)

SPLICES = Folded(
    Message("Splices"),
    (
        Field("free_splices", Message("Splices in the free length"), "count", SPLICE_COUNT),
        Field("bond_splices", Message("Splices in the bond length"), "count", SPLICE_COUNT),
        number("coupler_diameter_mm", Message("Outer diameter of a coupler"), DIAMETER),
        practice.SPLICES_CLEAR.field(),
    ),
)

BATCHES = Folded(
    Message("Grout batches"),
    (Field("batches", Message("Batches used"), "rows", columns=(BATCH,)),),
)

SALTS = (
    number("chlorides_percent", Message("Chlorides"), PERCENT, carried=True),
    number("sulphates_percent", Message("Sulphates"), PERCENT, carried=True),
    number("nitrates_percent", Message("Nitrates"), PERCENT, carried=True),
)
_ADDITIVE = (
    Field("additive", Message("Additive"), required=True, carried=True),
    *SALTS,
    practice.AUTHORISED.field(carried=True),
)
GROUT_MATERIALS = Folded(
    Message("Protective grout, sulphates and additives"),
    (
        number(
            "protective_water_cement",
            Message("Water/cement of the protective grout"),
            WATER_CEMENT,
            carried=True,
        ),
        practice.RESISTANT_CEMENT.field(carried=True),
        Field("additives", Message("Additives"), "rows", columns=_ADDITIVE, carried=True),
    ),
)

_VALVE = (
    number("depth_m", Message("Depth of the valve"), DEPTH, required=True, carried=True),
    Field("regrouting", Message("Regrouting number"), "count", Range(1, 20, ""), carried=True),
    number("pressure_mpa", Message("Final pressure"), GROUT_PRESSURE),
    number("volume_l", Message("Volume"), VOLUME),
)
VALVES = Folded(
    Message("IRS, valve by valve"),
    (
        number(
            "valve_spacing_m",
            Message("Greatest spacing of valves"),
            Range(0.1, 100, "m"),
            carried=True,
        ),
        Field("valves", Message("Valves"), "rows", columns=_VALVE, carried=True),
    ),
)

_LOAD_STAGE = (
    DAY._replace(required=True),
    number("reached_kn", Message("Load reached"), ANCHOR_LOAD, required=True),
    number("elongation_mm", Message("Elongation"), ELONGATION),
)
SEQUENCE = Folded(
    Message("Order, stages and distortion"),
    (
        Field("turn", Message("Its turn that day: 1, 2, 3…"), "count", Range(1, 9999, "")),
        number("distortion_span_m", Message("Span of waling or structure"), Range(0.1, 100, "m")),
        number("distortion_mm", Message("Differential movement over it"), Range(0, 1000, "mm")),
        Field("load_stages", Message("Stages of stressing"), "rows", columns=_LOAD_STAGE),
    ),
)

LOAD_LOSS = Folded(
    Message("Load loss at the service load"),
    (
        number("loss_start_kn", Message("Load at the start"), ANCHOR_LOAD),
        number("loss_end_kn", Message("Load at the end"), LOAD),
        number("loss_minutes", Message("Time between them"), DURATION),
    ),
)
