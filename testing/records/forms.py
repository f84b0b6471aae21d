"""The records of an anchor, in the order of Guide §4.8. Stored data use these keys for ever."""

from anchorsite.plain.fields import Field, Folded, Form, Section, number
from anchorsite.plain.inputs import Range
from anchorsite.plain.wording import Message
from designs.calc.anchor import ANCHOR_LOAD, RANGES
from designs.calc.works import DIAMETER, DRILLING_LENGTH, INCLINATION
from testing.grout import batches
from testing.methods.sheet import DISPLACEMENT, LOAD
from testing.records import folded, practice
from testing.records.folded import DEPTH as DEPTH
from testing.records.folded import ELONGATION, GROUT_PRESSURE, VOLUME, WATER_CEMENT

STRENGTH = Range(0, 200, "MPa")
_LIQUID = (
    number("density_kg_m3", Message("Density"), Range(1000, 3000, "kg/m³")),
    number("viscosity_s", Message("Viscosity"), Range(1, 1000, "s")),
)
INSULATION_RANGE = Range(0, 1e6, "MΩ")
# 42.5R, or CEM II/A-L 42,5 N/SR. The letters tell how fast it hardens, and are not judged.
CEMENT_AS_SOLD = r"(?:(?:CEM|BL|I|V)\D*)?(\d\d[.,]5)(?:[ /-]*[A-Z][^.,]*)?"
INCIDENTS = Field("incidents", Message("Incidents"), "paragraph")

GROUND_LOG = (
    *folded.STRETCH,
    Field("ground", Message("Ground")),
    Field("hardness", Message("Hardness")),
    Field(
        "isrm_grade",
        Message("ISRM grade"),
        "choice",
        choices={
            "I": Message("I, fresh"),
            "II": Message("II, slightly weathered"),
            "III": Message("III, moderately weathered"),
            "IV": Message("IV, highly weathered"),
            "V": Message("V, completely weathered"),
            "VI": Message("VI, residual soil"),
        },
    ),
)
STAGE = (
    Field(
        "stage",
        Message("Stage"),
        "choice",
        choices={
            "pregrouting": Message("Pregrouting"),
            "primary": Message("First fill"),
            "regrouting": Message("Regrouting"),
        },
        required=True,
        carried=True,
    ),
    folded.DAY,
    number("pressure_mpa", Message("Final pressure"), GROUT_PRESSURE),
    number("volume_l", Message("Volume"), VOLUME),
    number("cement_kg", Message("Cement"), Range(0, 100_000, "kg")),
    number("water_cement", Message("Water/cement"), WATER_CEMENT, carried=True),
    *_LIQUID,
)

_PEOPLE = (
    Field("drilled_by", Message("Drilled by"), carried=True),
    Field("drilling_rig", Message("Drilling rig"), carried=True),
    Field("placed_by", Message("Tendon placed by"), carried=True),
    Field("grouted_by", Message("Grouted by"), carried=True),
    Field("grouting_plant", Message("Grouting plant"), carried=True),
)
_DRILLING = (
    Field("drilling_started_on", Message("Drilling started"), "date"),
    Field("drilling_finished_on", Message("Drilling finished"), "date"),
    Field(
        "drilling_method",
        Message("Drilling method"),
        "choice",
        choices={
            "rotary": Message("Rotary"),
            "percussion": Message("Percussion"),
            "rotary_percussion": Message("Rotary percussion"),
        },
        carried=True,
    ),
    Field("cased", Message("Cased"), "flag"),
    number("bore_diameter_mm", Message("Borehole diameter"), DIAMETER),
    number("drilled_length_m", Message("Drilling length"), DRILLING_LENGTH),
    number("inclination_deg", Message("Inclination below the horizontal"), INCLINATION),
    Field("fluid_losses", Message("Flush, water and losses")),
    Field("ground_log", Message("Ground log"), "rows", columns=GROUND_LOG),
)
_DRILLING_CONTROLS = (
    number("offset_mm", Message("Offset from the drawing"), Range(0, 10_000, "mm")),
    number("deviation_deg", Message("Deviation"), Range(0, 90, "°")),
    number("measured_diameter_mm", Message("Diameter of the tool"), DIAMETER),
    number("measured_length_m", Message("Length of the string"), DRILLING_LENGTH),
)
_TENDON = (
    Field("tendon_placed_on", Message("Tendon placed"), "date"),
    Field("tendon_count", Message("Strands or bars"), "count", Range(1, 99, "")),
    number("free_length_m", Message("Free length"), RANGES["free_length_m"]),
    number("bond_length_m", Message("Bond length"), RANGES["bond_length_m"]),
    number(
        "centraliser_spacing_m",
        Message("Greatest spacing of centralisers"),
        Range(0.1, 100, "m"),
        carried=True,
    ),
    Field(
        "bond_centralisers",
        Message("Centralisers in the bond length"),
        "count",
        Range(0, 200, ""),
        carried=True,
    ),
    Field("steel_certificate", Message("Steel certificate"), carried=True),
)
_GROUTING = (
    number(
        "cement_class",
        Message("Cement class"),
        Range(10, 100, ""),
        carried=True,
        written=CEMENT_AS_SOLD,
        help=Message("Such as 42.5R. Check it against the delivery note."),
    ),
    Field("accelerator", Message("With an accelerator"), "flag"),
    Field("stages", Message("Grouting stages"), "rows", columns=STAGE, carried=True),
    number("grout_strength_mpa", Message("Strength of the grout, as tested"), STRENGTH),
    Field("strength_tested_on", Message("Strength tested"), "date"),
)
_CONFORMITY = (
    INCIDENTS,
    Field(
        "conformity",
        Message("The hole and the tendon, when it was placed"),
        "choice",
        choices={"sound": Message("Were in good order"), "unsound": Message("Were not in order")},
    ),
    Field("conformity_by", Message("Stated by")),
)
INSTALLATION = Form(
    "installation",
    Message("Installation record"),
    Message("Guide §4.8"),
    (
        Section(Message("People and rigs"), _PEOPLE),
        Section(Message("Drilling"), _DRILLING),
        Section(Message("Drilling checks, where measured"), _DRILLING_CONTROLS),
        folded.DRILLING_PARAMETERS,
        folded.LOSS_TESTS,
        Section(Message("Tendon, as built"), _TENDON),
        folded.SPLICES,
        Section(Message("Grouting"), _GROUTING),
        folded.BATCHES,
        folded.VALVES,
        folded.GROUT_MATERIALS,
        practice.section(practice.IN_INSTALLING),
        Section(Message("Incidents and conformity"), _CONFORMITY),
    ),
)

_STRESSING = (
    Field("stressed_on", Message("Stressed on"), "date"),
    Field("stressed_by", Message("Stressed by"), carried=True),
    number("nominal_load_kn", Message("Nominal load"), ANCHOR_LOAD),
    number("target_load_kn", Message("Target load before seating"), ANCHOR_LOAD),
    number("target_elongation_mm", Message("Target elongation"), ELONGATION),
    number("highest_load_kn", Message("Highest load reached"), ANCHOR_LOAD),
    number("lock_off_load_kn", Message("Lock-off load"), ANCHOR_LOAD),
    number("elongation_mm", Message("Elongation at lock-off"), ELONGATION),
    number("lift_off_load_kn", Message("Lift-off check"), LOAD),
)
_HEAD = (
    number("tail_length_mm", Message("Tail length"), Range(0, 5000, "mm")),
    Field(
        "cut_with",
        Message("Cut with"),
        "choice",
        choices={"disc": Message("A disc"), "torch": Message("A torch")},
    ),
    Field("head_protection", Message("Head protection"), carried=True),
    Field("protected_on", Message("Head protected"), "date"),
)
MONITORING = (
    Field("instrument", Message("Instrument"), required=True),
    Field("serial", Message("Serial number")),
    number("first_reading", Message("First reading"), Range(-1e9, 1e9, "")),
    Field("unit", Message("Unit")),
)
TENSIONING = Form(
    "tensioning",
    Message("Tensioning record"),
    Message("Guide §4.8"),
    (
        Section(Message("Stressing"), _STRESSING),
        folded.SEQUENCE,
        folded.LOAD_LOSS,
        practice.section(practice.IN_STRESSING),
        Section(Message("Head"), _HEAD),
        Section(
            Message("Incidents and instruments"),
            (INCIDENTS, Field("instruments", Message("Instruments"), "rows", columns=MONITORING)),
        ),
    ),
)

_MEASURED = (
    Field("measured_on", Message("Date"), "date", required=True),
    Field("measured_by", Message("Measured by"), carried=True),
)
_RESISTANCES = (
    number("before_lock_off_mohm", Message("ERM I, before lock-off"), INSULATION_RANGE),
    number("after_lock_off_mohm", Message("ERM I, after lock-off"), INSULATION_RANGE),
    number("head_ohm", Message("ERM II, head to structure"), Range(0, 1e9, "Ω")),
)
INSULATION = Form(
    "insulation",
    Message("Insulation test"),
    Message("Guide appendix A"),
    (Section(Message("Measurement"), (*_MEASURED, *_RESISTANCES, INCIDENTS)),),
    repeats=True,
)

_RESIDUAL = (
    Field(
        "measured_with",
        Message("Measured with"),
        "choice",
        choices={"lift_off": Message("Lift-off"), "load_cell": Message("Load cell")},
        required=True,
        carried=True,
    ),
    number("load_kn", Message("Residual load"), LOAD, required=True, derivable=True),
    number("retensioned_to_kn", Message("Retensioned to"), ANCHOR_LOAD),
)
_LIFT_OFF = (
    Field(
        "curve",
        Message("Lift-off readings"),
        "rows",
        columns=(
            number("load_kn", Message("Load"), LOAD, required=True),
            number("displacement_mm", Message("Displacement"), DISPLACEMENT, required=True),
        ),
    ),
)
RESIDUAL_LOAD = Form(
    "residual_load",
    Message("Residual load reading"),
    Message("Protocol"),
    (
        Section(Message("Measurement"), (*_MEASURED, *_RESIDUAL, INCIDENTS)),
        Folded(Message("Find the load from readings"), _LIFT_OFF),
    ),
    repeats=True,
)

_SAMPLE = (
    folded.BATCH._replace(help=Message("As the installation records name it.")),
    Field("measured_on", Message("Sampled on"), "date", required=True),
    Field(
        "whole_day",
        Message("It stands for all of that day's grout, where a record names no batch"),
        "flag",
        carried=True,
    ),
    Field("laboratory", Message("Laboratory"), carried=True),
    Field("report", Message("Report number")),
)
LABORATORY_RESULTS = (
    number("strength_7_mpa", Message("Strength at 7 days"), STRENGTH),
    number("strength_28_mpa", Message("Strength at 28 days"), STRENGTH),
    *_LIQUID,
    number("bleed_percent", Message("Bleeding"), folded.PERCENT),
    number("volume_change_percent", Message("Expansion (+) or shrinkage (−)"), Range(-50, 50, "%")),
)
GROUT_SAMPLE = Form(
    batches.FORM,
    Message("Grout sample"),
    Message("Guide §4.8 j"),
    (
        Section(Message("Sample"), _SAMPLE),
        Section(Message("Laboratory results"), (*LABORATORY_RESULTS, INCIDENTS)),
    ),
    repeats=True,
    folded=True,
)

_CONDITION: dict[str, Message | str] = {
    "sound": Message("Sound"),
    "blemished": Message("Blemished, but harmless"),
    "defective": Message("Defective"),
}
CONDITIONS = (
    Field("head", Message("Head, wedges and plate"), "choice", choices=_CONDITION),
    Field("protection", Message("Cap and corrosion protection"), "choice", choices=_CONDITION),
    Field("structure", Message("Structure around the head"), "choice", choices=_CONDITION),
)
_OUT_OF_SERVICE = Field("out_of_service", Message("The anchor is out of service for good"), "flag")
INSPECTION = Form(
    "inspection",
    Message("Inspection"),
    Message("Protocol"),
    (Section(Message("Inspection"), (*_MEASURED, *CONDITIONS, _OUT_OF_SERVICE, INCIDENTS)),),
    repeats=True,
    folded=True,
)

FORMS = {
    form.key: form
    for form in (INSTALLATION, TENSIONING, INSULATION, RESIDUAL_LOAD, GROUT_SAMPLE, INSPECTION)
}
