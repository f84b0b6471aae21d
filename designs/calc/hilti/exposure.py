"""Which resin keeps a bar from corroding, by the state of the concrete (annex A09)."""

from anchorsite.plain.checks import Check, Status
from anchorsite.plain.compare import at_least
from anchorsite.plain.fields import Data, Field, number
from anchorsite.plain.inputs import Range
from anchorsite.plain.wording import Message
from designs.calc.bounds import Bound, itself
from designs.calc.calculation import Calculation, Column, Working
from designs.calc.hilti import bars

CLAUSE = "A09"
LEAST_COAT_MM = 1

_RESISTS = Message("Resists corrosion in sound, alkaline concrete.")
_NEEDS_COAT = Message("Serves here only if a coat of 1 mm around the bar is assured.")
# This resin is porous, so the bar shares the state of the concrete.
_POROUS = {
    "carbonated": Message("Protects the bar only while the concrete is alkaline."),
    "chlorides_later": Message(
        "Not advised: once chlorides arrive the bar corrodes, at half the rate of a cast-in one."
    ),
    "chlorides": Message("Not advised: the bar soon corrodes, as fast as a cast-in one."),
}


def suitability(resin: str, exposure: str, coat_mm: float) -> tuple[Status, Message]:
    if exposure == "sound":
        return "pass", _RESISTS
    if resin == "hy150":
        return "fail", _POROUS[exposure]
    if not at_least(coat_mm, LEAST_COAT_MM):
        return "fail", _NEEDS_COAT
    return "pass", Message("Its coat of 1 mm or more resists carbonation and chlorides.")


def _check_joint(inputs: Data, working: Working) -> None:
    check = "joint", Message("The bar where it crosses the joint"), CLAUSE
    if PROTECTED.key in inputs:
        working.checks.append(Check(*check, "pass", Message("It has a protection of its own.")))
    else:
        reason = Message("No resin covers the bar here, so this part decides its life. Protect it.")
        working.checks.append(Check(*check, "fail", reason))


def _exposure(inputs: Data, working: Working) -> None:
    exposure, coat_mm = inputs["exposure"], inputs.get(COAT.key, 0)
    found = {resin: suitability(resin, exposure, coat_mm) for resin in bars.RESIN_NAME.choices}
    working.table(
        "resins",
        Message("Each resin in this concrete"),
        (Column("resin", bars.RESIN_NAME.label), Column("finding", Message("Against corrosion"))),
        [
            {"resin": bars.RESIN_NAME.choices[resin], "suits": status == "pass", "finding": why}
            for resin, (status, why) in found.items()
        ],
    )
    title = Message("The resin suits the exposure")
    working.checks.append(Check("resin", title, CLAUSE, *found[inputs["resin"]]))
    if exposure != "sound":
        _check_joint(inputs, working)


COAT = number(
    "coat_mm",
    Message("Least coat of resin that is assured"),
    Range(0, 20, "mm"),
    help=Message("Leave it empty unless the bar is held clear of the hole's wall."),
)
PROTECTED = Field(
    "joint_protected", Message("The bar is protected where it crosses the joint"), "flag"
)
EXPOSURE = Calculation(
    "bar-exposure",
    Message("Resin against corrosion"),
    bars.HILTI,
    CLAUSE,
    (
        Field(
            "exposure",
            Message("State of the concrete, over the bar's life"),
            "choice",
            choices={
                "sound": Message("Sound and alkaline, with no chlorides"),
                "carbonated": Message("Carbonated"),
                "chlorides_later": Message("Free of chlorides now, but exposed to them"),
                "chlorides": Message("Contains chlorides"),
            },
            required=True,
        ),
        bars.RESIN_NAME,
        bars.BAR_DIAMETER,
        bars.HOLE_DIAMETER,
        COAT,
        PROTECTED,
    ),
    {
        "exposure": "chlorides",
        "resin": "re500",
        "bar_diameter_mm": 16,
        "hole_diameter_mm": 22,
        "coat_mm": 1.5,
        "joint_protected": True,
    },
    (Message("The bars are bare steel, with no chlorides in any rust on them."),),
    _exposure,
    (
        Bound(
            bars.HOLE_DIAMETER.key,
            ">",
            itself,
            Message("Must be wider than the bar, {limit} mm."),
            of=(bars.BAR_DIAMETER.key,),
        ),
        Bound(
            COAT.key,
            "≤",
            lambda hole_mm, diameter_mm: (hole_mm - diameter_mm) / 2,
            Message("This hole leaves at most {limit} mm around the bar."),
            of=(bars.HOLE_DIAMETER.key, bars.BAR_DIAMETER.key),
        ),
    ),
)
