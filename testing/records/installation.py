"""The checks of an installation record (Guide §4.3 to §4.5)."""

from collections.abc import Iterator
from datetime import date
from itertools import pairwise
from math import pi

from anchorsite.plain.checks import Check, Status
from anchorsite.plain.compare import below
from anchorsite.plain.fields import Data
from anchorsite.plain.wording import Message, figure
from designs.calc.borehole import least_borehole
from designs.calc.works import LENGTH_TOLERANCE_M, Works
from testing.grout.strength import check_strength
from testing.records import materials, practice, valves
from testing.records.bounds import Bound, around, in_doubt, judge_bounds, worst

# §4.3.2
OFFSET_MM = 50
DEVIATION_DEG = 2
UNDERSIZE_MM = 2
LENGTH_M = LENGTH_TOLERANCE_M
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

Event = tuple[Message, date | None]

TOLERANCES = Message("Guide §4.3.2")
GROUTING = Message("Guide §4.5.2")
PREGROUTING = Message("Guide §4.5.3")
REGROUTING = valves.REGROUTING
DENSITY = Bound(
    "density", Message("Density"), GROUTING, "density_kg_m3", "kg/m³", DENSITY_KG_M3, strict=True
)


def bounds(works: Works) -> list[Bound]:
    spacing = [valves.SPACING] if works.grouting == "IRS" else []
    return [*_drilling(works), *_tendon(works), *_grout(works), *spacing, *materials.BOUNDS]


def check(data: Data, works: Works, stressed_on: list[date], today: date) -> list[Check]:
    """`stressed_on` holds every day on which the anchor was loaded."""
    limits = [*_drilling(_with_tendon_placed(data, works)), *_tendon(works), *_grout(works)]
    checks = [_against_bulb(found, works) for found in judge_bounds(limits, data)]
    checks = [_if_unspliced(found, data, works) for found in checks]
    checks += [*materials.check(data, works), *_loss_test(data, works), _grout_take(data, works)]
    if works.grouting == "IRS":
        checks.append(valves.check_spacing(data, works))
    if works.grouting in FINAL_PRESSURE:
        checks += _regrouting(data, works, stressed=bool(stressed_on))
    checks.append(_strength(data, works, stressed_on))
    if not data.get("accelerator"):
        checks.append(_curing(data, stressed_on))
    checks += practice.check(practice.IN_INSTALLING, data)
    return [*checks, _conformity(data), _dates(data, stressed_on, today)]


def check_sample(data: Data, works: Works, today: date) -> list[Check]:
    """Of a grout sample. The Guide sets no limit for its other results."""
    return [
        check_strength([data], works.grout_strength_mpa),
        *DENSITY._replace(optional=True).checks(data),
        check_order(today, [(Message("the sample"), day_of(data, "measured_on"))]),
    ]


def _if_unspliced(found: Check, data: Data, works: Works) -> Check:
    """The footnote of table 4.2."""
    spliced_bar = works.tendon_kind == "bar" and materials.is_spliced(data)
    if (found.id, found.status) == ("least_borehole", "pass") and spliced_bar and data.get("cased"):
        return in_doubt(found, Message("But the table's casings are for bars with no splice."))
    return found


def _with_tendon_placed(data: Data, works: Works) -> Works:
    """The hole must take the tendon that went into it."""
    count = data.get("tendon_count", works.tendon_count)
    area_mm2 = works.tendon_area_mm2 / works.tendon_count * count
    return works._replace(tendon_count=count, tendon_area_mm2=area_mm2)


def _against_bulb(found: Check, works: Works) -> Check:
    """Regrouting may widen a hole to the design's bulb, but no caliper shows that it did."""
    if found.id != "diameter" or found.status != "pass" or not works.bulb_diameter_mm:
        return found
    if not below(found.value or 0, works.bulb_diameter_mm - UNDERSIZE_MM):
        return found
    doubt = Message(
        "But the design counts on a bulb of {diameter:mm}, which the tool does not make.",
        diameter=works.bulb_diameter_mm,
    )
    return in_doubt(found, doubt)


def _drilling(works: Works) -> Iterator[Bound]:
    yield Bound("position", Message("Position"), TOLERANCES, "offset_mm", "mm", high=OFFSET_MM)
    deviation = Bound("deviation", Message("Deviation"), TOLERANCES, "deviation_deg", "°")
    yield deviation._replace(high=DEVIATION_DEG)
    inclination = Bound("inclination", Message("Inclination"), TOLERANCES, "inclination_deg", "°")
    yield inclination._replace(**around(works.inclination_deg, DEVIATION_DEG))

    # The record's own diameter and length start as the design's: they can fail, but prove nothing.
    bore_mm = tool_mm = works.bore_diameter_mm or works.bulb_diameter_mm
    if bore_mm and works.grouting not in FINAL_PRESSURE:
        tool_mm = max(bore_mm, works.bulb_diameter_mm or 0)
    tool = Bound("diameter", Message("Diameter"), TOLERANCES, "measured_diameter_mm", "mm")
    yield tool._replace(low=tool_mm and tool_mm - UNDERSIZE_MM)
    yield tool._replace(
        key="bore_diameter_mm", low=bore_mm and bore_mm - UNDERSIZE_MM, optional=True
    )
    length = Bound("length", Message("Drilling length"), TOLERANCES, "measured_length_m", "m")
    length = length._replace(**around(works.hole_length_m, LENGTH_M))
    yield length
    yield length._replace(key="drilled_length_m", optional=True)

    least, tables = least_borehole(works), Message("Guide tables 4.1, 4.2")
    hole = Bound("least_borehole", Message("Least borehole"), tables, "bore_diameter_mm", "mm")
    yield hole._replace(low=least and least.cased_mm, when=("cased", (True,)))
    yield hole._replace(low=least and least.uncased_mm, when=("cased", (None, False)))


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
    regrouted = works.grouting in FINAL_PRESSURE
    first_fill = mix._replace(
        low=SINGLE_STAGE_MIX[0], high=SINGLE_STAGE_MIX[1], when=("stage", ("primary",))
    )
    if regrouted:
        # Its first fill may have either of the Guide's mixes.
        gap = (SINGLE_STAGE_MIX[1], REGROUTING_MIX[0])
        first_fill = first_fill._replace(high=REGROUTING_MIX[1], gap=gap)
    yield first_fill
    regrouting: Data = {"when": ("stage", ("regrouting",)), "optional": True}
    yield mix._replace(low=REGROUTING_MIX[0], high=REGROUTING_MIX[1], **regrouting)

    density = DENSITY._replace(rows="stages")
    conflict = Message(
        "The Guide's two demands can conflict: it allows a regrouting mix of up to 1.2, yet above"
        " about 1.05 a neat cement grout is lighter than this."
    )
    yield density._replace(when=("stage", ("primary",)), remark=conflict if regrouted else None)
    yield density._replace(when=("stage", ("pregrouting",)), optional=True)
    yield density._replace(remark=conflict, **regrouting)


def _stages(data: Data, *kinds: str) -> list[Data]:
    return _in_order([stage for stage in data.get("stages", []) if stage["stage"] in kinds])


def _in_order(rows: list[Data]) -> list[Data]:
    return sorted(rows, key=lambda row: row["on"]) if all("on" in row for row in rows) else rows


def _days(data: Data, *kinds: str) -> list[date]:
    return [date.fromisoformat(stage["on"]) for stage in _stages(data, *kinds) if "on" in stage]


def _if_complete(found: Check, data: Data, key: str, *kinds: str) -> Check:
    """Some of the stages can show a breach, but it takes all of them to show that there is none."""
    complete = _stages(data, "primary") and all(key in stage for stage in _stages(data, *kinds))
    if found.status != "pass" or complete:
        return found
    return in_doubt(found, Message("But the grouting stages are incomplete."))


def _take(data: Data, works: Works) -> Bound:
    """On what goes in at low pressure, against the volume of the hole."""
    diameter_mm = data.get("bore_diameter_mm") or works.bore_diameter_mm
    length_m = data.get("drilled_length_m") or works.hole_length_m
    take = Bound("grout_take", Message("Grout take"), PREGROUTING, "", "l")
    if diameter_mm:
        hole_l = pi / 4 * diameter_mm**2 * length_m / 1000
        remark = Message(
            "That is three times the hole's {volume} l: study the losses, and pregrout if need be.",
            volume=figure(hole_l, 1),
        )
        take = take._replace(high=TAKE_FACTOR * hole_l, remark=remark, decimals=1)
    return take


def _loss_test(data: Data, works: Works) -> Iterator[Check]:
    """Only a test with grout and no pressure has a limit, and the last one speaks for the hole."""
    tests = _in_order([test for test in data.get("loss_tests", []) if test["test"] == "grout"])
    if not tests:
        return
    take = _take(data, works)._replace(id="loss_test", title=Message("Grout-loss test"))
    found, since = take.judge(tests[-1].get("volume_l")), tests[-1].get("on", "")
    pregrouted = any(stage.get("on", since) >= since for stage in _stages(data, "pregrouting"))
    if found.status == "fail" and pregrouted:
        found = in_doubt(found, Message("It was pregrouted: test the hole again."))
    elif found.status == "fail" and not _stages(data, "primary"):
        found = in_doubt(found, Message("Do not fill it yet."))
    yield found


def _grout_take(data: Data, works: Works) -> Check:
    volumes_l = [s["volume_l"] for s in _stages(data, "pregrouting", "primary") if "volume_l" in s]
    found = _take(data, works).judge(sum(volumes_l) if volumes_l else None)
    return _if_complete(found, data, "volume_l", "pregrouting", "primary")


def _regrouting(data: Data, works: Works, *, stressed: bool) -> Iterator[Check]:
    stages = _stages(data, "regrouting")
    needed = 1 if works.least_regroutings is None else works.least_regroutings
    # Until it is stressed, more stages may be on their way.
    finished = stressed or len(stages) >= needed
    count = Bound("regroutings", Message("Regroutings"), REGROUTING, "", "", low=needed)
    yield count.judge(len(stages) if finished and "stages" in data else None)

    share, least_mpa = FINAL_PRESSURE[works.grouting]
    least_mpa = max(least_mpa, share * (works.limit_pressure_mpa or 0))
    final = Bound("final_pressure", Message("Final pressure"), REGROUTING, "", "MPa", least_mpa)
    found = final.judge(stages[-1].get("pressure_mpa") if stages and finished else None)
    if finished and any("pressure_mpa" in valve for valve in data.get("valves", [])):
        by_valve = valves.check_pressures(final, data, works)
        found = by_valve if found.value is None else worst([by_valve, found])
    if found.status == "pass" and not works.limit_pressure_mpa:
        doubt = Message("But the anchor type does not give the ground's limit pressure.")
        found = in_doubt(found, doubt)
    yield found


def _strength(data: Data, works: Works, stressed_on: list[date]) -> Check:
    title = Message("Grout strength before stressing")
    found = Bound("strength", title, GROUTING, "", "MPa", works.grout_strength_mpa).judge(
        data.get("grout_strength_mpa")
    )
    tested_on = day_of(data, "strength_tested_on")
    if found.status == "fail" and not stressed_on:
        return in_doubt(found, Message("Do not stress it yet."))
    if found.status != "pass":
        return found
    if stressed_on and (tested_on is None or tested_on > min(stressed_on)):
        return in_doubt(found, Message("But that was not shown before the anchor was stressed."))
    if tested_on and any(day > tested_on for day in _days(data, "primary", "regrouting")):
        return in_doubt(found, Message("But more grout went in after that test."))
    return found


def _curing(data: Data, stressed_on: list[date]) -> Check:
    """From each stressing back to the grouting before it: a retest may follow a regrouting."""
    filled, regrouted = _days(data, "primary"), _days(data, "regrouting")
    days = [
        (stressed - grouted).days
        for stressed in stressed_on
        for grouted in filled + [day for day in regrouted if day <= stressed]
    ]
    bound = Bound(
        "curing", Message("Days from grouting to stressing"), GROUTING, "", "", CURING_DAYS
    )
    return _if_complete(bound.judge(min(days, default=None)), data, "on", "primary", "regrouting")


def _conformity(data: Data) -> Check:
    found: dict[str | None, tuple[Status, Message]] = {
        "sound": ("pass", Message("The hole and the tendon were in good order.")),
        "unsound": ("fail", Message("The hole or the tendon was not in order.")),
        None: ("not_measured", Message("Not recorded.")),
    }
    title = Message("Conformity")
    return Check("conformity", title, Message("Guide §4.4"), *found[data.get("conformity")])


def _dates(data: Data, stressed_on: list[date], today: date) -> Check:
    def if_any(event: Message, *days: date | None) -> list[Event]:
        """The first and the last of something that need not have happened."""
        known = sorted(filter(None, days))
        return [(event, day) for day in known[:1] + known[-1:]]

    fill, fills = Message("the first fill"), _days(data, "primary")
    started = (Message("the start of drilling"), day_of(data, "drilling_started_on"))
    drilled = (Message("the end of drilling"), day_of(data, "drilling_finished_on"))
    placed = (Message("placing the tendon"), day_of(data, "tendon_placed_on"))
    filled = (fill, min(fills, default=None))
    pregrouted = if_any(Message("pregrouting"), *_days(data, "pregrouting"))
    regrouted = if_any(Message("regrouting"), *_days(data, "regrouting"))
    stressed = if_any(Message("stressing"), *stressed_on)
    tested = if_any(Message("the strength test"), day_of(data, "strength_tested_on"))
    # A tendon may go into a hole that is already full, so neither of those two comes first.
    chains = [
        [started, drilled, middle, *last]
        for middle in (placed, filled)
        for last in (regrouted, stressed)
    ]
    # A fill that was lost may be done again, after pregrouting.
    chains += [[started, *pregrouted, (fill, max(fills, default=None))], [filled, *tested]]
    found = check_order(today, *chains)
    return _if_complete(found, data, "on", "pregrouting", "primary", "regrouting")


def check_order(today: date, *chains: list[Event]) -> Check:
    """Each chain lists events in the order in which they must happen. Each needs its date."""
    found: list[tuple[Status, Message]] = [("pass", Message("They are in a possible order."))]
    for chain in chains:
        found += [
            ("not_measured", Message("The date of {event} is not recorded.", event=event))
            for event, day in chain
            if day is None
        ]
        known = [*((event, day) for event, day in chain if day), (Message("today"), today)]
        for (earlier, earlier_on), (later, later_on) in pairwise(known):
            if earlier_on > later_on:
                message = Message(
                    "The date of {earlier}, {day}, is after that of {later}.",
                    earlier=earlier,
                    day=earlier_on.isoformat(),
                    later=later,
                )
                found.append(("fail", message))
    return worst([Check("dates", Message("Dates"), Message("Guide §4.1"), *one) for one in found])


def day_of(data: Data, key: str) -> date | None:
    return date.fromisoformat(data[key]) if key in data else None
