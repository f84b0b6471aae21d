"""A ground zone's anchors side by side, and its investigation tests on one chart."""

import html
from collections.abc import Sequence
from itertools import cycle
from math import ceil

from django.utils.translation import gettext as _

from anchorsite.languages import say
from anchorsite.wording import Message
from anchorsite.wording import figure as rounded
from designs.models import Anchor, GroundZone
from reports.charts.drawing import (
    LIMIT,
    MARK,
    MEASURED,
    SERIES,
    Chart,
    Json,
    axis,
    figure,
    line,
    measured,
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


def zone_charts(zone: GroundZone, anchors: Sequence[Anchor], unlike: list[Unlike]) -> list[Chart]:
    creep = _side_by_side(
        anchors,
        unlike,
        "creep_index_mm",
        {"creep_limit_mm": _("Limit")},
        axis(_("Creep index α or ks (mm)"), rangemode="tozero"),
    )
    length = _side_by_side(
        anchors,
        unlike,
        "apparent_free_length_m",
        {"free_length_min_m": _("Bounds"), "free_length_max_m": ""},
        axis(_("Apparent free length (m)")),
    )
    charts = [
        ("zone-creep", _("Creep at the proof load"), creep),
        ("zone-length", _("Apparent free length"), length),
        ("zone-investigations", _("Investigation tests"), _investigations(zone)),
    ]
    return [Chart(key, title, drawn) for key, title, drawn in charts if drawn]


def _side_by_side(
    anchors: Sequence[Anchor], unlike: list[Unlike], key: str, limits: dict[str, str], y_axis: Json
) -> Json | None:
    shown = list(enumerate(each for each in anchors if each.acceptance.get(key) is not None))
    if not shown:
        return None
    traces = [
        line(name, _steps([each.acceptance[limit] for _x, each in shown]), LIMIT, "dash")
        | {"showlegend": bool(name), "legendgroup": "limit"}
        for limit, name in limits.items()
    ]
    hover = f"%{{text}}: %{{y:.2f}} {key.rpartition('_')[2]}"
    for verdict, (colour, symbol) in _VERDICT_STYLES.items():
        if own := [(x, each) for x, each in shown if each.acceptance["verdict"] == verdict]:
            points = [(x, each.acceptance[key]) for x, each in own]
            marker = {"color": colour, "symbol": symbol, "size": 8 if len(shown) < 300 else 5}
            names = [as_text(each.name) for _x, each in own]
            more = {"mode": "markers", "marker": marker, "text": names}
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


def _steps(limits: list[float]) -> list[tuple[float, float]]:
    """A line that is level across each anchor, at that anchor's own limit."""
    points = [(-0.5, limits[0])]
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
        name, group = as_text(f"{test}, {test.method} ({state})"), str(test.pk)
        trace = measured(name, points, colour, "%{text}: %{x:.1f} kN, %{y:.2f} mm")
        trace["marker"] |= {"symbol": symbol, "size": 8}
        traces.append(trace | {"text": [as_text(str(test))] * len(points), "legendgroup": group})
        if (critical_kn := figures["critical_creep_load_kn"]) is not None:
            top_mm = max(index_mm for _load_kn, index_mm in points)
            name = say(Message("Pc = {load} kN", load=rounded(critical_kn, 0)))
            ends = [(critical_kn, 0), (critical_kn, top_mm)]
            traces.append(line(name, ends, colour, "dot", legendgroup=group))
    if not traces:
        return None
    y_axis = axis(_("Creep index α or ks (mm)"), rangemode="tozero")
    return figure(traces, axis(_("Load (kN)"), rangemode="tozero"), y_axis)
