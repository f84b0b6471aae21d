"""The Textbook's details of corrosion protection (§2.3)."""

from anchorsite.plain.fields import Data, number
from anchorsite.plain.inputs import Range
from anchorsite.plain.wording import Message
from designs.calc.calculation import Calculation, Working
from designs.calc.guide.fields import SERVICE_LIFE
from designs.calc.guide.missing import absent, hold, not_measured
from designs.calc.textbook.source import SOURCE

CLAUSE = Message("Textbook §2.3")
PITCH_IN_WALLS = (6, 12)

_GAP, _SHARE = Range(0, 200, "mm"), Range(0, 100, "%")
_PERMANENT = Message("For a permanent anchor.")
COVER = number("grout_cover_mm", Message("Grout over the steel in the bulb"), _GAP)
STRAND_GAP = number(
    "strand_gap_mm",
    Message("Clear gap between strands"),
    _GAP,
    help=Message("Leave it empty for a single bar."),
)
CRACK = number("crack_width_mm", Message("Widest crack in the grout"), Range(0, 10, "mm"))
GREASE = number(
    "grease_salts_ppm", Message("Chlorides and nitrates in the grease"), Range(0, 1e5, "ppm")
)
SULPHATES = number("cement_sulphates_percent", Message("Sulphates in the cement"), _SHARE)
CHLORIDES = number("cement_chlorides_percent", Message("Chlorides in the cement"), _SHARE)
DUCT_GAP = number("duct_gap_mm", Message("Gap between duct and borehole"), _GAP, help=_PERMANENT)
WALL = number(
    "duct_wall_mm", Message("Wall of the corrugated duct"), Range(0.1, 30, "mm"), help=_PERMANENT
)
PITCH = number(
    "duct_pitch_mm", Message("Pitch of its corrugations"), Range(1, 200, "mm"), help=_PERMANENT
)


def _check_duct(inputs: Data, working: Working) -> None:
    hold(working, inputs, DUCT_GAP, CLAUSE, 10)
    hold(working, inputs, WALL, CLAUSE, 0.8)
    if labels := absent(inputs, WALL, PITCH):
        not_measured(working, "pitch", PITCH.label, CLAUSE, labels)
        return
    pitch, wall = inputs[PITCH.key], inputs[WALL.key]
    label = Message("Pitch, in wall thicknesses")
    walls = working.step("pitch_in_walls", label, pitch / wall, "", "{p} / {t}", p=pitch, t=wall)
    working.at_least("least_pitch", label, CLAUSE, walls, PITCH_IN_WALLS[0])
    working.at_most("most_pitch", label, CLAUSE, walls, PITCH_IN_WALLS[1])


def _protection(inputs: Data, working: Working) -> None:
    hold(working, inputs, COVER, CLAUSE, 20)
    if STRAND_GAP.key in inputs:
        hold(working, inputs, STRAND_GAP, CLAUSE, 5)
    for field, most in ((CRACK, 0.1), (GREASE, 5), (SULPHATES, 4)):
        hold(working, inputs, field, CLAUSE, most, most=True)
    hold(working, inputs, CHLORIDES, CLAUSE, 0.1, most=True, strict=True)
    if inputs["service_life"] == "permanent":
        _check_duct(inputs, working)


PROTECTION = Calculation(
    "protection-details",
    Message("Details of the corrosion protection"),
    SOURCE,
    CLAUSE,
    (SERVICE_LIFE, COVER, STRAND_GAP, CRACK, GREASE, SULPHATES, CHLORIDES, DUCT_GAP, WALL, PITCH),
    {
        "service_life": "permanent",
        "grout_cover_mm": 25,
        "strand_gap_mm": 6,
        "crack_width_mm": 0.05,
        "grease_salts_ppm": 3,
        "cement_sulphates_percent": 3,
        "cement_chlorides_percent": 0.05,
        "duct_gap_mm": 15,
        "duct_wall_mm": 1.5,
        "duct_pitch_mm": 12,
    },
    (
        Message("Some of these limits are stricter than the Guide's, which have their own sheets."),
        Message("The Textbook asks for 20 to 30 mm of cover, and the lower is taken."),
    ),
    _protection,
)
