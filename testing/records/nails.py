"""What FHWA GEC 7 §9.3.5 says of the grouting of a soil nail, in place of the Guide."""

from math import pi

from anchorsite.plain.checks import Check
from anchorsite.plain.compare import above, below
from anchorsite.plain.fields import Data
from anchorsite.plain.wording import Message, figure
from designs.calc.works import Works
from testing.records.bounds import Bound, in_doubt

CLAUSE = "FHWA GEC 7 §9.3.5"
MOST_TAKE_SHARE = 1.3
USUAL_DENSITY_KG_M3 = (1800, 1900)


def for_a_nail(checks: list[Check], data: Data, works: Works) -> list[Check]:
    """The Guide's checks of an installation record, as they bear on a nail."""
    found = []
    for check in checks:
        if check.id == "grout_take" and (take := _grout_take(check, data, works)):
            found += take
        elif check.id == "density":
            found.append(_with_usual_density(check, data))
        # The wait is for stressing. A test on young grout can only show less than there is.
        elif check.id != "curing":
            found.append(check)
    return found


def _grout_take(by_guide: Check, data: Data, works: Works) -> list[Check]:
    diameter_mm = data.get("bore_diameter_mm") or works.bore_diameter_mm
    if not diameter_mm or by_guide.value is None:
        return []
    per_metre_l = pi / 4 * diameter_mm**2 / 1000
    hole_l = per_metre_l * (data.get("drilled_length_m") or works.hole_length_m)
    bar_l = works.tendon_area_mm2 / 1000 * (works.free_length_m + works.bond_length_m)
    most = Bound("grout_take", Message("Grout take"), CLAUSE, "", "l", decimals=1)
    lost = Message(
        "That is 130 % of the hole's {volume} l: look for voids or open ground.",
        volume=figure(hole_l, 1),
    )
    least = most._replace(id="grout_fill", title=Message("Hole filled"))
    unfilled = Message("That is the hole's volume less the bar's, so the hole may not be full.")
    checks = [
        most._replace(high=MOST_TAKE_SHARE * hole_l, remark=lost).judge(by_guide.value),
        least._replace(low=hole_l - bar_l, remark=unfilled).judge(by_guide.value),
    ]
    if by_guide.status != "not_measured":
        return checks
    # More may have gone in: that could still breach the first, and mend the second.
    incomplete = Message("But the grouting stages are incomplete.")
    over, filled = checks
    return [
        over if over.status == "fail" else in_doubt(over, incomplete),
        in_doubt(filled, incomplete) if filled.status == "fail" else filled,
    ]


def _with_usual_density(check: Check, data: Data) -> Check:
    low, high = USUAL_DENSITY_KG_M3
    weighed = [each["density_kg_m3"] for each in data.get("stages", []) if "density_kg_m3" in each]
    if any(below(each, low) or above(each, high) for each in weighed):
        usual = Message("A nail's grout usually has a specific gravity of 1.8 to 1.9.")
        return check._replace(message=check.message.then(usual))
    return check
