"""Creep against time in each hold, and its index against load."""

from itertools import cycle
from math import log10

from django.utils.translation import gettext as _

from anchorsite.plain.wording import Message
from anchorsite.web.languages import say
from reports.charts.band import Band
from reports.charts.drawing import (
    INK,
    LIMIT,
    MARK,
    MEASURED,
    MUTED,
    SERIES,
    Chart,
    Json,
    Point,
    area,
    axis,
    figure,
    hovered,
    line,
    measured,
    quantity_axis,
    ranges,
    step_name,
    windows,
)
from reports.charts.evidence import Evidence
from testing.load_tests.findings import forecast_range
from testing.methods.limits import CreepLimit

TIME_TICKS_MIN = [0.1, 0.2, 0.5, 1, 2, 3, 5, 10, 15, 30, 60, 120, 180, 300, 600, 1440]
HEADROOM = 1.12
FORECAST = SERIES[3]
# A wider forecast is cut off at this many times its lower end, or it would squash the points.
FORECAST_REACH = 2


def creep_against_time(test: Evidence) -> Chart | None:
    judged = {step["step"]: step["creep_readings"] for step in test.result["steps"]}
    traces, ends, holds = [], {}, {}
    colours, hover = cycle(SERIES), f"%{{x}} min, {hovered('y', 'mm', 2)}"
    for step in test.steps:
        timed = [reading for reading in step.readings if reading.minutes > 0]
        if len(timed) < 2:
            continue
        zero_mm = timed[0].displacement_mm
        points = [(reading.minutes, reading.displacement_mm - zero_mm) for reading in timed]
        holds[step.number] = points, (colour := next(colours))
        traces.append(measured(step_name(step.number, step.load_kn), points, colour, hover))
        if window := judged[step.number]:
            ends[step.number] = [(r["minutes"], r["displacement_mm"] - zero_mm) for r in window]
    if not traces:
        return None
    rules = {number: rule for number, rule in test.creep_rules().items() if number in ends}
    for step in test.steps:
        if (rule := rules.get(step.number)) and rule.from_zero:
            # Minute 0 is off a log scale, so its limit is drawn as what is left of it.
            first, timed_one = step.readings[0], next(r for r in step.readings if r.minutes > 0)
            left_mm = rule.limit_mm - (timed_one.displacement_mm - first.displacement_mm)
            window_min = timed_one.minutes, ends[step.number][1][0]
            rules[step.number] = rule._replace(limit_mm=round(left_mm, 2), window_min=window_min)
    traces += [*windows(ends.values()), *_limits(rules, ends)]
    # Of several limits on one hold, the first is drawn.
    for trusted in {each["step"]: each for each in reversed(test.trusted.values())}.values():
        if rule := rules.get(number := trusted["step"]):
            fitted = _fitted(trusted, rule, ends[number], *holds[number], hover)
            names = {trace["name"] for trace in traces}
            traces += [t | {"showlegend": False} if t["name"] in names else t for t in fitted]
    x_axis = axis(_("Time (min, log scale)"), type="log", tickvals=TIME_TICKS_MIN)
    y_axis = quantity_axis(_("Displacement in the hold"), "mm", rangemode="tozero")
    return Chart("creep-time", _("Creep in each hold"), figure(traces, x_axis, y_axis))


def _fitted(
    trusted: Json, rule: CreepLimit, window: list[Point], read: list[Point], colour: str, hover: str
) -> list[Json]:
    """The band opens from the same point as the limit, so that their ends can be compared."""
    band, ((start_min, start_mm), (end_min, _end_mm)) = Band(trusted, rule.limit_mm, "mm"), window
    name = _("Corrected for the load")
    traces = [*band.traces(start_mm, 1, colour), *band.corrected(name, start_mm, 1, read, hover)]
    if trusted["earlier_min"]:
        # Time already spent at the load flattens the band, so it must flatten its limit too.
        cycles = log10(end_min / start_min)
        limit = band.curve(start_mm, rule.limit_mm / rule.scale(cycles) / cycles)
        traces.append(line(_("Limit, timed from the first loading"), limit, LIMIT))
    return traces


def _limits(rules: dict[int, CreepLimit], ends: dict[int, list[Point]]) -> list[Json]:
    """From the start of each window, to where the head may be at its end."""
    traces: list[Json] = []
    for number, rule in rules.items():
        (start_min, start_mm), (end_min, _end_mm) = ends[number]
        allowed_mm = rule.limit_mm / rule.scale(log10(end_min / start_min))
        alike = {other.window_min for other in rules.values() if other.limit_mm == rule.limit_mm}
        if rule.measure == "index" or not rule.window_min:
            words = Message("Limit, {limit:mm} per log cycle", limit=rule.limit_mm)
        elif len(alike) > 1:
            words = Message("Limit, {limit:mm} per window", limit=rule.limit_mm)
        else:
            words = Message(
                "Limit, {limit:mm} from minute {start} to {end}",
                limit=rule.limit_mm,
                start=rule.window_min[0],
                end=rule.window_min[1],
            )
        name, points = say(words), [(start_min, start_mm), (end_min, start_mm + allowed_mm)]
        is_first = all(trace["name"] != name for trace in traces)
        traces.append(line(name, points, LIMIT, "dash", showlegend=is_first, legendgroup=name))
    return traces


def creep_against_load(test: Evidence) -> Chart | None:
    """NLT-258 figure 3."""
    result = test.result
    limit_mm, construction = result["creep_limit_mm"], result["construction"]
    used = (construction or {}).get("points", [])
    points = [(point["load_kn"], point["index_mm"]) for point in used] or [
        (step["load_kn"], step["creep_index_mm"])
        for step in result["steps"]
        if step["peak"] and step["creep_index_mm"] is not None
    ]
    if not points:
        return None
    right_kn = 1.05 * max(result["proof_load_kn"], points[-1][0])
    top_mm = HEADROOM * max(limit_mm or 0.5, *(index_mm for _load_kn, index_mm in points))
    traces = [measured(_("Creep index"), points, MEASURED, index_hover())]
    if spans := _spans(test, used):
        traces.append(ranges(_("Range from all the readings"), spans, INK))
    if limit_mm:
        words = Message("Limit at the proof load, {limit:mm}")
        if not test.creep_rule:
            words = Message("Limit, {limit:mm} per log cycle")
        name = say(Message(words.template, limit=round(limit_mm, 3)))
        traces.append(line(name, [(0, limit_mm), (right_kn, limit_mm)], LIMIT, "dash"))
    if construction:
        traces += _construction(result, points, right_kn, top_mm)
    if forecast := result.get("resistance_forecast"):
        traces += _forecast(forecast, top_mm)
    drawn = figure(traces, quantity_axis(_("Load"), "kN", rangemode="tozero"), index_axis())
    return Chart("creep-load", _("Creep index and load"), drawn)


def _spans(test: Evidence, used: list[Json]) -> list[tuple[float, float, float, float]]:
    """Of the construction's points, or without one, of the peaks whose hold was judged."""
    if used:
        return [(p["load_kn"], p["fitted_mm"], p["low_mm"], p["high_mm"]) for p in used]
    indices = {trusted["step"]: trusted["index_mm"] for trusted in test.trusted.values()}
    return [
        (step["load_kn"], index["value"], index["low"], index["high"])
        for step in test.result["steps"]
        if step["peak"] and (index := indices.get(step["step"]))
    ]


def _forecast(forecast: Json, top_mm: float) -> list[Json]:
    low_kn, high_kn = forecast["low_kn"], forecast["high_kn"]
    name = say(Message("Forecast of Ra, not measured: {range}", range=forecast_range(forecast)))
    if high_kn is None:
        return [line(name, [(low_kn, 0), (low_kn, top_mm)], FORECAST, "dot")]
    right_kn = min(high_kn, FORECAST_REACH * low_kn)
    return [
        area(name, [(low_kn, 0), (right_kn, 0), (right_kn, top_mm), (low_kn, top_mm)], FORECAST)
    ]


def index_axis() -> Json:
    return quantity_axis(_("Creep index α or ks"), "mm", rangemode="tozero")


def index_hover() -> str:
    return f"{hovered('x', 'kN', 1)}, {hovered('y', 'mm', 2)}"


def _construction(result: Json, points: list[Point], right_kn: float, top_mm: float) -> list[Json]:
    traces = []
    failure_mm = result["construction"]["failure_index_mm"]
    if top_mm > failure_mm:
        name = say(Message("Failure, {limit:mm}", limit=failure_mm))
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
            name = say(Message(_MARK, symbol=symbol, load=load_kn))
            traces.append(line(name, [(load_kn, 0), (load_kn, top_mm)], colour, dash))
    return traces


_MARK = "{symbol} = {load:kN}"
