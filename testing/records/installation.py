"""The checks of an installation record (Guide §4.3 to §4.5)."""

from collections.abc import Iterator
from datetime import date
from itertools import pairwise
from math import pi

from anchorsite.checks import Check, Status
from anchorsite.wording import Message, figure
from designs.calc.borehole import least_borehole
from designs.calc.works import Works
from testing.records.bounds import Bound, around, judge_bounds
from testing.records.fields import Data

# §4.3.2
OFFSET_MM = 50
DEVIATION_DEG = 2
UNDERSIZE_MM = 2
LENGTH_M = 0.20
# §4.4
CENTRALISER_SPACING_M = 3
BOND_CENTRALISERS = 2
# §4.5
CEMENT_CLASS = 42.5
SINGLE_STAGE_MIX = (0.4, 0.6)
REGROUTING_MIX = (0.9, 1.2)
DENSITY_KG_M3 = 1500
CURING_DAYS = 7
TAKE_FACTOR = 3
FINAL_PRESSURE = {"IR": (0.5, 0.5), "IRS": (1.0, 1.0)}  # share of the limit pressure, least MPa

TOLERANCES = Message("Guide §4.3.2")
GROUTING = Message("Guide §4.5.2")
REGROUTING = Message("Guide §4.5.4")


def bounds(works: Works) -> list[Bound]:
    return [*_drilling(works), *_tendon(works), *_grout(works)]


def check(data: Data, works: Works, stressed_on: list[date], today: date) -> list[Check]:
    """`stressed_on` holds every day on which the anchor was loaded."""
    checks = [*judge_bounds(bounds(works), data), _grout_take(data, works)]
    if works.grouting in FINAL_PRESSURE:
        checks += _regrouting(data, works, stressed=bool(stressed_on))
    checks.append(_strength(data, works, stressed_on))
    if not data.get("accelerator"):
        checks.append(_curing(data, stressed_on))
    return [*checks, _conformity(data), _dates(data, stressed_on, today)]


def _drilling(works: Works) -> Iterator[Bound]:
    yield Bound("position", Message("Position"), TOLERANCES, "offset_mm", "mm", high=OFFSET_MM)
    deviation = Bound("deviation", Message("Deviation"), TOLERANCES, "deviation_deg", "°")
    yield deviation._replace(high=DEVIATION_DEG)
    inclination = Bound("inclination", Message("Inclination"), TOLERANCES, "inclination_deg", "°")
    yield inclination._replace(**around(works.inclination_deg, DEVIATION_DEG))

    nominal_mm = works.bore_diameter_mm or works.bulb_diameter_mm
    diameter = Bound("diameter", Message("Diameter"), TOLERANCES, "", "mm")
    for key in ("measured_diameter_mm", "bore_diameter_mm"):
        yield diameter._replace(key=key, low=nominal_mm and nominal_mm - UNDERSIZE_MM)
    length = Bound("length", Message("Drilling length"), TOLERANCES, "", "m")
    for key in ("measured_length_m", "drilled_length_m"):
        yield length._replace(key=key, **around(works.hole_length_m, LENGTH_M))

    least, tables = least_borehole(works), Message("Guide tables 4.1, 4.2")
    hole = Bound("least_borehole", Message("Least borehole"), tables, "bore_diameter_mm", "mm")
    yield hole._replace(low=least and least.cased_mm, when=("cased", (True,)))
    yield hole._replace(low=least and least.uncased_mm, when=("cased", (None,)))


def _tendon(works: Works) -> Iterator[Bound]:
    design, clause = Message("Design"), Message("Guide §4.4")
    count = Bound("tendon", Message("Strands or bars"), design, "tendon_count", "")
    yield count._replace(**around(works.tendon_count, 0))
    # A test is judged on these, so they cannot stray unremarked.
    free = Bound("free_length", Message("Free length"), design, "free_length_m", "m")
    yield free._replace(**around(works.free_length_m, LENGTH_M))
    bond = Bound("bond_length", Message("Bond length"), design, "bond_length_m", "m")
    yield bond._replace(**around(works.bond_length_m, LENGTH_M))
    title = Message("Spacing of centralisers")
    yield Bound(
        "centralisers", title, clause, "centraliser_spacing_m", "m", high=CENTRALISER_SPACING_M
    )
    title = Message("Centralisers in the bond length")
    yield Bound("bond_centralisers", title, clause, "bond_centralisers", "", low=BOND_CENTRALISERS)


def _grout(works: Works) -> Iterator[Bound]:
    yield Bound("cement", Message("Cement class"), GROUTING, "cement_class", "", low=CEMENT_CLASS)
    mix = Bound(
        "water_cement", Message("Water/cement"), GROUTING, "water_cement", "", rows="stages"
    )
    # The first fill of a regrouted anchor may be as thick as a single-stage one.
    thinnest = SINGLE_STAGE_MIX[1] if works.grouting in ("IU", "") else REGROUTING_MIX[1]
    yield mix._replace(low=SINGLE_STAGE_MIX[0], high=thinnest, when=("stage", ("primary",)))
    yield mix._replace(
        low=REGROUTING_MIX[0], high=REGROUTING_MIX[1], when=("stage", ("regrouting",))
    )
    density = Bound(
        "density",
        Message("Density"),
        GROUTING,
        "density_kg_m3",
        "kg/m³",
        DENSITY_KG_M3,
        strict=True,
    )
    yield density._replace(rows="stages", when=("stage", ("pregrouting", "primary")))
    conflict = Message(
        "The Guide's two demands can conflict: it allows a regrouting mix of up to 1.2, yet above"
        " about 1.05 a neat cement grout is lighter than this."
    )
    yield density._replace(rows="stages", when=("stage", ("regrouting",)), remark=conflict)


def _stages(data: Data, *kinds: str) -> list[Data]:
    stages = [stage for stage in data.get("stages", []) if stage["stage"] in kinds]
    return (
        sorted(stages, key=lambda stage: stage["on"]) if all("on" in s for s in stages) else stages
    )


def _grout_take(data: Data, works: Works) -> Check:
    """What went in at low pressure, against the volume of the hole."""
    diameter_mm = data.get("bore_diameter_mm") or works.bore_diameter_mm
    length_m = data.get("drilled_length_m") or works.hole_length_m
    take = Bound("grout_take", Message("Grout take"), Message("Guide §4.5.3"), "", "l")
    if diameter_mm:
        hole_l = pi / 4 * diameter_mm**2 * length_m / 1000
        remark = Message(
            "That is three times the hole's {volume} l: study the losses, and pregrout if need be.",
            volume=figure(hole_l, 1),
        )
        take = take._replace(high=round(TAKE_FACTOR * hole_l, 1), remark=remark)
    volumes_l = [s["volume_l"] for s in _stages(data, "pregrouting", "primary") if "volume_l" in s]
    return take.judge(sum(volumes_l) if volumes_l else None)


def _regrouting(data: Data, works: Works, *, stressed: bool) -> Iterator[Check]:
    stages = _stages(data, "regrouting")
    needed = 1 if works.least_regroutings is None else works.least_regroutings
    # Until it is stressed, more stages may be on their way.
    finished = stressed or len(stages) >= needed
    count = Bound("regroutings", Message("Regroutings"), REGROUTING, "", "", low=needed)
    yield count.judge(len(stages) if finished else None)

    share, least_mpa = FINAL_PRESSURE[works.grouting]
    least_mpa = max(least_mpa, share * (works.limit_pressure_mpa or 0))
    final = Bound("final_pressure", Message("Final pressure"), REGROUTING, "", "MPa", least_mpa)
    found = final.judge(stages[-1].get("pressure_mpa") if stages and finished else None)
    if found.status == "pass" and not works.limit_pressure_mpa:
        doubt = Message("But the anchor type does not give the ground's limit pressure.")
        found = found._replace(status="not_measured", message=found.message.then(doubt))
    yield found


def _strength(data: Data, works: Works, stressed_on: list[date]) -> Check:
    title = Message("Grout strength before stressing")
    found = Bound("strength", title, GROUTING, "", "MPa", works.grout_strength_mpa).judge(
        data.get("grout_strength_mpa")
    )
    if found.status == "fail" and not stressed_on:
        doubt = Message("Do not stress it yet.")
    elif found.status == "pass" and stressed_on and not _on_or_before(data, min(stressed_on)):
        doubt = Message("But that was not shown before the anchor was stressed.")
    else:
        return found
    return found._replace(status="not_measured", message=found.message.then(doubt))


def _on_or_before(data: Data, day: date) -> bool:
    return data.get("strength_tested_on", "9999") <= day.isoformat()


def _grouted_on(data: Data) -> list[date]:
    return [
        date.fromisoformat(s["on"]) for s in _stages(data, "primary", "regrouting") if "on" in s
    ]


def _curing(data: Data, stressed_on: list[date]) -> Check:
    """From each stressing back to the grouting before it: a retest may follow a regrouting."""
    days = [(day - grouted).days for day in stressed_on for grouted in _grouted_on(data)]
    bound = Bound(
        "curing", Message("Days from grouting to stressing"), GROUTING, "", "", CURING_DAYS
    )
    return bound.judge(min((count for count in days if count >= 0), default=None))


def _conformity(data: Data) -> Check:
    found: dict[str | None, tuple[Status, Message]] = {
        "sound": ("pass", Message("The hole and the tendon were in good order.")),
        "unsound": ("fail", Message("The hole or the tendon was not in order.")),
        None: ("not_measured", Message("Not recorded.")),
    }
    title = Message("Conformity")
    return Check("conformity", title, Message("Guide §4.4"), *found[data.get("conformity")])


def _dates(data: Data, stressed_on: list[date], today: date) -> Check:
    def day(key: str) -> date | None:
        return date.fromisoformat(data[key]) if key in data else None

    def first(*kinds: str) -> date | None:
        return min(
            (date.fromisoformat(s["on"]) for s in _stages(data, *kinds) if "on" in s), default=None
        )

    started = (Message("the start of drilling"), day("drilling_started_on"))
    drilled = (Message("the end of drilling"), day("drilling_finished_on"))
    placed = (Message("placing the tendon"), day("tendon_placed_on"))
    filled = (Message("the first fill"), first("primary"))
    stressed = (Message("stressing"), min(stressed_on, default=None))
    # A tendon may go into a hole that is already full, so neither of those two comes first.
    return check_order(
        today,
        [started, drilled, placed, stressed],
        [started, drilled, filled, stressed],
        [started, placed, (Message("regrouting"), first("regrouting"))],
        [started, filled, (Message("regrouting"), first("regrouting"))],
        [started, (Message("pregrouting"), first("pregrouting")), filled],
        [filled, (Message("the strength test"), day("strength_tested_on"))],
        [(Message("the last grouting"), max(_grouted_on(data), default=None))],
    )


def check_order(today: date, *chains: list[tuple[Message, date | None]]) -> Check:
    """Each chain lists events in the order in which they must happen."""
    status: Status = "not_measured"
    message = Message("Not recorded.")
    for chain in chains:
        known = [(event, day) for event, day in chain if day]
        for (earlier, earlier_on), (later, later_on) in pairwise(
            [*known, (Message("today"), today)]
        ):
            if earlier_on > later_on:
                message = Message(
                    "The date of {earlier}, {day}, is after that of {later}.",
                    earlier=earlier,
                    day=earlier_on.isoformat(),
                    later=later,
                )
                return Check("dates", Message("Dates"), Message("Guide §4.1"), "fail", message)
            status, message = "pass", Message("They are in a possible order.")
    return Check("dates", Message("Dates"), Message("Guide §4.1"), status, message)
