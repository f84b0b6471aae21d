"""A project's own method as load against time, to be seen before it is approved."""

from django.utils.translation import gettext as _

from anchorsite.plain.fields import Data
from anchorsite.web.languages import say
from reports.charts.creep import TIME_TICKS_MIN
from reports.charts.drawing import (
    MARK,
    MEASURED,
    SERIES,
    Chart,
    Point,
    axis,
    figure,
    hovered,
    line,
    measured,
    quantity_axis,
)
from reports.charts.load_loss import HOVER
from testing.demo.trials import trials
from testing.methods.plan import extension_minutes
from testing.protocol.own_methods import blanks, specimen_plan

# No method says how long a change of load takes. This keeps the steps apart.
CHANGE_MIN = 1


def charts_of_method(specification: Data, kind: str) -> list[Chart]:
    """None until the figures that a template leaves out have been typed."""
    if blanks(specification):
        return []
    return [load_against_time(specification, kind), simulated_holds(specification, kind)]


def simulated_holds(specification: Data, kind: str) -> Chart:
    traces, hover = [], f"%{{x}} min, {hovered('y', 'mm', 2)}"
    by_loss = bool(specimen_plan(specification, kind)["load_loss"])
    for trial, colour in zip(trials(specification, kind), SERIES, strict=False):
        if hold := trial.hold:
            first = hold[0]
            points = [(r.minutes, r.displacement_mm - first.displacement_mm) for r in hold]
            if by_loss:
                points = [(r.minutes, 100 * (1 - r.load_kn / first.load_kn)) for r in hold]
            traces.append(measured(say(trial.name), points, colour, HOVER if by_loss else hover))
    x_axis = axis(_("Time (min, log scale)"), type="log", tickvals=TIME_TICKS_MIN)
    label, stored = (_("Load loss"), "%") if by_loss else (_("Displacement"), "mm")
    drawn = figure(traces, x_axis, quantity_axis(label, stored, rangemode="tozero"))
    return Chart(f"own-{kind}-trials", _("Simulated anchors, in their longest hold"), drawn)


def load_against_time(specification: Data, kind: str) -> Chart:
    plan = specimen_plan(specification, kind)
    path: list[Point] = []
    readings: list[Point] = []
    traces, now_min = [], 0.0
    for step in plan["steps"]:
        percent = 100 * step["load_kn"] / plan["proof_load_kn"]
        path += [(now_min, percent), (now_min + step["hold_min"], percent)]
        readings += [(now_min + minutes, percent) for minutes in step["reading_minutes"]]
        if later := extension_minutes(plan, step):
            further = [path[-1], (now_min + later[-1], percent)]
            traces.append(line(_("Extended hold, if needed"), further, MARK, "dash"))
        now_min += step["hold_min"] + CHANGE_MIN
    marks = line(_("Readings"), readings, MEASURED)
    marks |= {"mode": "markers", "marker": {"color": MEASURED, "size": 6}, "hoverinfo": "x+y"}
    drawn = figure(
        [line(_("Load"), path, MEASURED), marks, *traces],
        axis(_("Minutes; a change takes one")),
        axis(_("Per cent of the proof load"), rangemode="tozero"),
    )
    return Chart(f"own-{kind}-chart", _("Load against time"), drawn)
