"""A chart the size of a stamp, as SVG: its lines and limits, and the range of each axis."""

from collections.abc import Callable
from math import log10
from typing import Any

from django.utils.html import format_html, format_html_join
from django.utils.safestring import SafeString

from anchorsite.plain.inputs import Json
from anchorsite.templatetags.ui import num
from reports.charts.drawing import Chart

WIDTH, HEIGHT, EDGE = 150, 110, 4


def small(chart: Chart) -> SafeString:
    traces = [trace for trace in chart.figure["data"] if trace["mode"] != "markers"]
    across, x_range = _scale(chart, traces, "x", EDGE, WIDTH - EDGE)
    up, y_range = _scale(chart, traces, "y", HEIGHT - EDGE, EDGE)

    def drawn(trace: Json) -> tuple[Any, ...]:
        pairs = zip(trace["x"], trace["y"], strict=True)
        points = " ".join(f"{across(x):.1f},{up(y):.1f}" for x, y in pairs)
        if "fill" in trace:
            return "band", trace["fillcolor"], points, trace["name"]
        kind = "read" if trace["line"].get("dash", "solid") == "solid" else "limit"
        return kind, trace["line"]["color"], points, trace["name"]

    shapes = format_html_join(
        "",
        '<polyline class="{}" color="{}" points="{}"><title>{}</title></polyline>',
        map(drawn, traces),
    )
    return format_html(
        '<figure class="curve"><svg viewBox="0 0 {} {}" role="img" aria-label="{}">{}</svg>'
        "<figcaption>↑ {}<br>→ {}</figcaption></figure>",
        *(WIDTH, HEIGHT, chart.title, shapes, y_range, x_range),
    )


def _scale(
    chart: Chart, traces: list[Json], along: str, start: float, end: float
) -> tuple[Callable[[float], float], str]:
    """From a value to its place, and the axis in words."""
    axis = chart.figure["layout"][f"{along}axis"]
    values = [value for trace in traces for value in trace[along]]
    low, high = min(values), max(values)
    if axis.get("rangemode") == "tozero":
        low = min(low, 0)
    bent = log10 if axis.get("type") == "log" else float
    per_unit = (end - start) / (bent(high) - bent(low) or 1)
    ends = (num(float(f"{value:.3g}")) for value in (low, high))
    return (
        lambda value: start + (bent(value) - bent(low)) * per_unit,
        f"{axis['title']['text']}: {' – '.join(ends)}",
    )
