"""A ground zone's anchors side by side, and its investigation tests on one chart."""

import html
from collections.abc import Callable, Sequence
from functools import partial
from itertools import cycle
from math import ceil
from operator import itemgetter
from typing import NamedTuple

from django.utils.translation import gettext as _

from anchorsite.plain.wording import Message
from anchorsite.web.languages import say
from designs.models import Anchor, GroundZone
from reports.charts.creep import index_axis, index_hover
from reports.charts.drawing import (
    LIMIT,
    MARK,
    MEASURED,
    MUTED,
    SERIES,
    Chart,
    Json,
    Point,
    axis,
    figure,
    hovered,
    line,
    measured,
    quantity_axis,
    rings,
)
from reports.overview.unlike import Unlike
from testing.models import Kind, Verdict

MOST_TICKS = 12
LONGEST_TICK = 14
SYMBOLS = ("circle", "square", "diamond", "triangle-up", "cross")
_VERDICT_STYLES = {
    Verdict.PASS: (MEASURED, "circle"),
    Verdict.INCOMPLETE: (MARK, "diamond-open"),
    Verdict.FAIL: (LIMIT, "x"),
}


def as_text(users_text: str) -> str:
    """Plotly reads tags, entities and %{…} in its labels."""
    return html.escape(users_text, quote=False).replace("%", "&#37;")


class Bound(NamedTuple):
    name: str
    of: Callable[[Json], float | None]
    """From an anchor's acceptance. None where it has no such bound."""
    colour: str = LIMIT
    dash: str = "dash"


def zone_charts(zone: GroundZone, anchors: Sequence[Anchor], unlike: list[Unlike]) -> list[Chart]:
    """Of anchors that have had `add_details`."""
    beside = partial(_side_by_side, anchors, unlike)
    creep_limit = Bound(_("Limit"), itemgetter("creep_limit_mm"))
    creep = beside("creep_index_mm", "mm", [creep_limit], index_axis())
    loss_limit = Bound(_("Limit"), itemgetter("load_loss_limit_percent"))
    loss_axis = quantity_axis(_("Load loss"), "%", rangemode="tozero")
    loss = beside("load_loss_percent", "%", [loss_limit], loss_axis)
    bounds = [
        Bound(_("Bounds"), itemgetter("free_length_min_m")),
        Bound(_("Bounds"), partial(_upper_bound_m, fails=True)),
        Bound(_("Upper bound that only warns"), partial(_upper_bound_m, fails=False), MUTED, "dot"),
    ]
    length_axis = quantity_axis(_("Apparent free length"), "m")
    length = beside("apparent_free_length_m", "m", bounds, length_axis)
    charts = [
        ("zone-creep", _("Creep at the proof load"), creep),
        ("zone-loss", _("Load loss at the proof load"), loss),
        ("zone-length", _("Apparent free length"), length),
        ("zone-investigations", _("Investigation tests"), _investigations(zone)),
    ]
    return [Chart(key, title, drawn) for key, title, drawn in charts if drawn]


def _upper_bound_m(found: Json, *, fails: bool) -> float | None:
    return found["free_length_max_m"] if found.get("long_fails", True) == fails else None


def _side_by_side(
    anchors: Sequence[Anchor],
    unlike: list[Unlike],
    key: str,
    stored_symbol: str,
    bounds: list[Bound],
    y_axis: Json,
) -> Json | None:
    shown = list(enumerate(each for each in anchors if each.acceptance.get(key) is not None))
    if not shown:
        return None
    traces: list[Json] = []
    for name, bound_of, colour, dash in bounds:
        limits = [bound_of(each.acceptance) for _x, each in shown]
        if any(limit is not None for limit in limits):
            is_first = all(trace["name"] != name for trace in traces)
            traces.append(
                line(name, _steps(limits), colour, dash, showlegend=is_first, legendgroup=name)
            )
    hover = f"%{{text}}: {hovered('y', stored_symbol, 2)}<br>%{{customdata}}"
    for verdict, (colour, symbol) in _VERDICT_STYLES.items():
        if own := [(x, each) for x, each in shown if each.acceptance["verdict"] == verdict]:
            points = [(x, each.acceptance[key]) for x, each in own]
            marker = {"color": colour, "symbol": symbol, "size": 8 if len(shown) < 300 else 5}
            names = [as_text(each.name) for _x, each in own]
            more = {"mode": "markers", "marker": marker, "text": names}
            more["customdata"] = [as_text(each.acceptance["method_name"]) for _x, each in own]
            traces.append(measured(str(verdict.label), points, colour, hover, **more))
    odd = {each.anchor.name for each in unlike if each.key == key}
    if ringed := [(x, each.acceptance[key]) for x, each in shown if each.name in odd]:
        traces.append(rings(_("Unlike the others"), ringed))
    ticks = shown[:: ceil(len(shown) / MOST_TICKS)]
    x_axis = axis(
        _("Anchor"),
        tickvals=[x for x, _each in ticks],
        ticktext=[as_text(_ending(each.name)) for _x, each in ticks],
        zeroline=False,
    )
    return figure(traces, x_axis, y_axis)


def _ending(name: str) -> str:
    return name if len(name) <= LONGEST_TICK else f"…{name[1 - LONGEST_TICK :]}"


def _steps(limits: list[float | None]) -> list[Point]:
    """A line that is level across each anchor, at its own limit, and broken where it has none."""
    points: list[Point] = [(-0.5, limits[0])]
    for x, limit in enumerate(limits):
        if limit != points[-1][1]:
            points += [(x - 0.5, points[-1][1]), (x - 0.5, limit)]
    return [*points, (len(limits) - 0.5, limits[-1])]


def _investigations(zone: GroundZone) -> Json | None:
    tests = zone.load_tests.filter(kind=Kind.INVESTIGATION, cancelled=False).order_by("started_at")
    tests = tests.select_related("anchor", "evaluation", "decision")
    traces, styles = [], zip(cycle(SERIES), cycle(SYMBOLS))
    for test in tests.defer("plan", "evaluation__sheet", "evaluation__wording"):
        if not (test.evaluation and test.judged):
            continue
        figures = test.evaluation.figures
        points = [
            (step["load_kn"], step["creep_index_mm"])
            for step in figures["steps"]
            if step["peak"] and step["creep_index_mm"] is not None
        ]
        if not points:
            continue
        colour, symbol = next(styles)
        state = test.decision.get_decision_display() if test.decision else test.get_state_display()
        name, group = as_text(f"{test}, {test.method_name} ({state})"), str(test.pk)
        trace = measured(name, points, colour, f"%{{text}}: {index_hover()}")
        trace["marker"] |= {"symbol": symbol, "size": 8}
        traces.append(trace | {"text": [as_text(str(test))] * len(points), "legendgroup": group})
        if (critical_kn := figures["critical_creep_load_kn"]) is not None:
            top_mm = max(index_mm for _load_kn, index_mm in points)
            name = say(Message("Pc = {load:kN}", load=critical_kn))
            ends = [(critical_kn, 0), (critical_kn, top_mm)]
            traces.append(line(name, ends, colour, "dot", legendgroup=group))
    if not traces:
        return None
    return figure(traces, quantity_axis(_("Load"), "kN", rangemode="tozero"), index_axis())
