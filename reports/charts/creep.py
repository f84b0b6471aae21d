"""Creep against time in each hold, and its index against load."""

from itertools import cycle

from django.utils.translation import gettext as _

from anchorsite.languages import say
from anchorsite.wording import Message
from anchorsite.wording import figure as rounded
from reports.charts.drawing import (
    INK,
    LIMIT,
    MARK,
    MEASURED,
    MUTED,
    SERIES,
    Chart,
    Evidence,
    Json,
    Point,
    axis,
    figure,
    line,
    measured,
    rings,
)

TIME_TICKS_MIN = [0.1, 0.2, 0.5, 1, 2, 3, 5, 10, 15, 30, 60, 120, 180, 300, 600, 1440]
HEADROOM = 1.12


def creep_against_time(test: Evidence) -> Chart | None:
    windows = {step["step"]: step["creep_readings"] for step in test.result["steps"]}
    traces, ends = [], []
    colours = cycle(SERIES)
    for step in test.steps:
        timed = [reading for reading in step.readings if reading.minutes > 0]
        if len(timed) < 2:
            continue
        zero_mm = timed[0].displacement_mm
        name = Message("Step {step}, {load} kN", step=step.number, load=rounded(step.load_kn, 0))
        points = [(reading.minutes, reading.displacement_mm - zero_mm) for reading in timed]
        traces.append(measured(say(name), points, next(colours), "%{x} min, %{y:.2f} mm"))
        if window := windows[step.number]:
            ends.append([(end["minutes"], end["displacement_mm"] - zero_mm) for end in window])
    if not traces:
        return None
    for place, window in enumerate(ends):
        shown = {"showlegend": place == 0, "legendgroup": "window", "mode": "lines+markers"}
        traces.append(rings(_("Window"), window, line={"color": MARK, "dash": "dot"}, **shown))
    x_axis = axis(_("Time (min, log scale)"), type="log", tickvals=TIME_TICKS_MIN)
    y_axis = axis(_("Displacement in the hold (mm)"), rangemode="tozero")
    return Chart("creep-time", _("Creep in each hold"), figure(traces, x_axis, y_axis))


def creep_against_load(test: Evidence) -> Chart | None:
    """NLT-258 figure 3."""
    result = test.result
    points = [
        (step["load_kn"], step["creep_index_mm"])
        for step in result["steps"]
        if step["peak"] and step["creep_index_mm"] is not None
    ]
    if not points:
        return None
    limit_mm, construction = result["creep_limit_mm"], result["construction"]
    right_kn = 1.05 * max(result["proof_load_kn"], points[-1][0])
    top_mm = HEADROOM * max(limit_mm or 0.5, *(index_mm for _load_kn, index_mm in points))
    traces = [measured(_("Creep index"), points, MEASURED, "%{x:.1f} kN, %{y:.2f} mm")]
    if limit_mm:
        name = say(Message("Limit at the proof load, {limit} mm", limit=limit_mm))
        traces.append(line(name, [(0, limit_mm), (right_kn, limit_mm)], LIMIT, "dash"))
    if construction:
        traces += _construction(result, points, right_kn, top_mm)
    y_axis = axis(_("Creep index α or ks (mm)"), rangemode="tozero")
    drawn = figure(traces, axis(_("Load (kN)"), rangemode="tozero"), y_axis)
    return Chart("creep-load", _("Creep index and load"), drawn)


def _construction(result: Json, points: list[Point], right_kn: float, top_mm: float) -> list[Json]:
    traces = []
    failure_mm = result["construction"]["failure_index_mm"]
    if top_mm > failure_mm:
        name = say(Message("Failure, {limit} mm", limit=failure_mm))
        traces.append(line(name, [(0, failure_mm), (right_kn, failure_mm)], LIMIT, "dashdot"))
    if (slope := result["construction"]["straight_slope_mm_per_kn"]) is not None:
        traces.append(
            line(_("Straight part"), [(0, 0), (right_kn, slope * right_kn)], MUTED, "dot")
        )
    if (meeting_kn := result["intersection_load_kn"]) is not None:
        ends = [(meeting_kn, slope * meeting_kn), points[-1]]
        traces.append(line(_("Last two points"), ends, MUTED, "dash"))
    critical_kn = result["critical_creep_load_kn"]
    constructed_kn = result["constructed_critical_creep_load_kn"]
    marks = [
        ("Pc", critical_kn, MARK, "solid"),
        (
            _("Pc, constructed"),
            None if constructed_kn == critical_kn else constructed_kn,
            MARK,
            "dot",
        ),
        ("P′c", meeting_kn, SERIES[2], "dash"),
        ("Ra", result["resistance_kn"], INK, "solid"),
    ]
    for symbol, load_kn, colour, dash in marks:
        if load_kn is not None:
            name = say(Message(_MARK, symbol=symbol, load=rounded(load_kn, 0)))
            traces.append(line(name, [(load_kn, 0), (load_kn, top_mm)], colour, dash))
    return traces


_MARK = "{symbol} = {load} kN"
