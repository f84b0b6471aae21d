"""Load against displacement, whole and split into its elastic and permanent parts."""

from django.utils.translation import gettext as _

from anchorsite.plain.wording import Message
from anchorsite.plain.wording import figure as rounded
from anchorsite.web.languages import active_unit, say
from reports.charts.drawing import (
    LIMIT,
    MARK,
    MEASURED,
    MUTED,
    SECOND,
    Chart,
    Json,
    area,
    figure,
    hovered,
    line,
    measured,
    quantity_axis,
    rings,
)
from reports.charts.evidence import Evidence


def load_against_displacement(test: Evidence) -> Chart:
    first = test.steps[0].last
    points = [(r.displacement_mm, r.load_kn) for step in test.steps for r in step.readings]
    # The limits bound the slope, so they fan out from where the free length was measured.
    foot = first
    if test.result["free_length_basis"] == "unloading":
        top = max(reversed(test.steps), key=lambda step: step.load_kn)
        foot = min((s for s in test.steps if s.number >= top.number), key=lambda s: s.load_kn).last
    traces = [
        *_length_limits(test, foot.displacement_mm, foot.load_kn),
        measured(_("Readings"), points, MEASURED, _hover("x")),
    ]
    lost = [(s.last.displacement_mm, s.last.load_kn) for s in test.steps if s.pulled_out]
    if lost:
        traces.append(rings(_("Pulled out"), lost))
    drawn = figure(traces, quantity_axis(_("Displacement"), "mm"), _load_axis())
    return Chart("load-displacement", _("Load and displacement"), drawn)


def over_expected_band(test: Evidence) -> Chart:
    """The same, with what lies between the free length's two limits shaded."""
    chart = load_against_displacement(test)
    if test.result["free_length_max_m"] is None:
        return chart
    least, greatest = (zip(each["x"], each["y"], strict=True) for each in chart.figure["data"][:2])
    unloaded = test.result["free_length_basis"] == "unloading"
    name = _("Expected on unloading") if unloaded else _("Expected")
    chart.figure["data"].insert(0, area(name, [*least, *[*greatest][::-1]], SECOND))
    return chart


def elastic_and_permanent(test: Evidence) -> Chart | None:
    """Guide figure 5.2: permanent to the left of the axis, elastic to the right."""
    cycles = [step for step in test.result["steps"] if step["elastic_mm"] is not None]
    if not cycles:
        return None
    datum_kn = test.steps[0].load_kn
    elastic = [(0.0, datum_kn), *((step["elastic_mm"], step["load_kn"]) for step in cycles)]
    permanent = [(0.0, datum_kn), *((-step["permanent_mm"], step["load_kn"]) for step in cycles)]
    traces = [
        *_length_limits(test, 0, datum_kn),
        measured(_("Elastic"), elastic, MEASURED, _hover("x")),
        measured(
            _("Permanent"),
            permanent,
            SECOND,
            _hover("customdata"),
            customdata=[active_unit("mm").shown(-x) for x, _y in permanent],
        ),
    ]
    if (friction_kn := test.result["friction_kn"]) is not None:
        name = say(Message("Friction {load:kN}", load=rounded(friction_kn, 1)))
        traces.append(line(name, [(0, datum_kn + friction_kn), elastic[-1]], MARK, "dot"))
    x_axis = quantity_axis(_("← permanent | elastic → displacement"), "mm")
    drawn = figure(traces, x_axis, _load_axis())
    return Chart("elastic-permanent", _("Elastic and permanent displacement"), drawn)


def _load_axis() -> Json:
    return quantity_axis(_("Load"), "kN", rangemode="tozero")


def _hover(displacement: str) -> str:
    return f"{hovered('y', 'kN', 1)}, {hovered(displacement, 'mm', 2)}"


def _length_limits(test: Evidence, foot_mm: float, foot_kn: float) -> list[Json]:
    top_kn = max(test.result["proof_load_kn"], *(step.load_kn for step in test.steps))
    longest = Message("Greatest free length, {length:m}"), LIMIT, "dashdot"
    if not test.plan["free_length"]["long_fails"]:
        longest = Message("Warning beyond a free length of {length:m}"), MUTED, "dot"
    bounds = [
        (test.result["free_length_min_m"], Message("Least free length, {length:m}"), LIMIT, "dash"),
        (test.result["free_length_max_m"], *longest),
    ]
    return [
        line(
            say(Message(name.template, length=rounded(length_m, 2))),
            [
                (foot_mm, foot_kn),
                (foot_mm + test.anchor.stretch_mm(top_kn - foot_kn, length_m), top_kn),
            ],
            colour,
            dash,
        )
        for length_m, name, colour, dash in bounds
        if length_m is not None
    ]
