"""What all charts share: their colours, frame and units."""

from collections.abc import Iterable
from typing import Any, NamedTuple

from django.utils.translation import gettext as _

from anchorsite.plain.inputs import Json
from anchorsite.plain.units import Unit
from anchorsite.plain.wording import Message
from anchorsite.web.languages import active_language, active_unit, say

Point = tuple[Any, Any]

INK, MUTED, GRID = "#1c2733", "#5a6775", "#e3e8ee"
MEASURED, SECOND, LIMIT, MARK = "#14568c", "#1f7a5c", "#b3261e", "#b86400"
SERIES = ("#14568c", "#1f7a5c", "#7a4fa3", "#0f8b9e", "#8a6d1a", "#a3446f", "#55616e", "#4a7ec2")


class Chart(NamedTuple):
    id: str
    title: str
    figure: Json


def line(name: str, points: Iterable[Point], colour: str, dash: str = "solid", **more: Any) -> Json:
    style = {"color": colour, "width": 1.5, "dash": dash}
    return _trace(name, points) | {"mode": "lines", "line": style, "hoverinfo": "name", **more}


def measured(name: str, points: Iterable[Point], colour: str, hover: str, **more: Any) -> Json:
    return _trace(name, points) | {
        "mode": "lines+markers",
        "line": {"color": colour, "width": 2},
        "marker": {"color": colour, "size": 6},
        "hovertemplate": f"{hover}<extra></extra>",
        **more,
    }


def area(name: str, outline: Iterable[Point], colour: str, **more: Any) -> Json:
    filled = {"mode": "none", "fill": "toself", "fillcolor": colour, "opacity": 0.25}
    return _trace(name, outline) | filled | {"hoverinfo": "name", **more}


def ranges(name: str, spans: Iterable[tuple[float, float, float, float]], colour: str) -> Json:
    """Error bars. Each span is x, y, and the lowest and highest that y may be."""
    spans = list(spans)
    bars = {
        "array": [_short(high - y) for _x, y, _low, high in spans],
        "arrayminus": [_short(y - low) for _x, y, low, _high in spans],
        "color": colour,
        "thickness": 1.5,
        "width": 5,
    }
    style = {"mode": "markers", "marker": {"color": colour, "size": 4}, "hoverinfo": "skip"}
    return _trace(name, (span[:2] for span in spans)) | style | {"error_y": bars}


def rings(name: str, points: Iterable[Point], **more: Any) -> Json:
    marker = {"symbol": "circle-open", "size": 13, "color": MARK, "line": {"width": 2}}
    return _trace(name, points) | {"mode": "markers", "marker": marker, "hoverinfo": "skip", **more}


def windows(ends: Iterable[Iterable[Point]]) -> list[Json]:
    """The two readings of each window that was judged, under one name in the legend."""
    style = {"line": {"color": MARK, "dash": "dot"}, "mode": "lines+markers"}
    return [
        rings(_("Window"), pair, showlegend=place == 0, legendgroup="window", **style)
        for place, pair in enumerate(ends)
    ]


def step_name(number: int, load_kn: float) -> str:
    return say(Message("Step {step}, {load:kN}", step=number, load=load_kn))


def hovered(name: str, stored_symbol: str, decimals: int) -> str:
    """For a hover text: a value along a `quantity_axis`, with its symbol."""
    unit = active_unit(stored_symbol)
    return f"%{{{name}:.{unit.decimals(decimals)}f}} {unit.symbol}"


def figure(traces: list[Json], x_axis: Json, y_axis: Json) -> Json:
    """Along a `quantity_axis`, traces come in the stored unit and are drawn in the reader's."""
    axes = {"x": dict(x_axis), "y": dict(y_axis)}
    for name, each in axes.items():
        if unit := each.pop("unit", None):
            traces = [_converted(trace, name, unit) for trace in traces]
    layout = {
        "xaxis": axes["x"],
        "yaxis": axes["y"],
        "font": {"family": "system-ui, sans-serif", "size": 13, "color": INK},
        "margin": {"l": 60, "r": 16, "t": 28, "b": 48},
        "showlegend": True,
        "legend": {
            "orientation": "h",
            "x": 0,
            "yref": "container",
            "y": 0,
            "yanchor": "bottom",
            "tracegroupgap": 0,
        },
        "separators": f"{active_language().decimal_mark}\u202f",
        "plot_bgcolor": "#fff",
        "hovermode": "closest",
        "dragmode": False,
    }
    return {"data": traces, "layout": layout}


def axis(title: str, **more: Any) -> Json:
    return {
        "title": {"text": title, "standoff": 8},
        "gridcolor": GRID,
        "zerolinecolor": MUTED,
        "linecolor": MUTED,
        "automargin": True,
        **more,
    }


def quantity_axis(label: str, stored_symbol: str, **more: Any) -> Json:
    unit = active_unit(stored_symbol)
    return axis(f"{label} ({unit.symbol})", unit=unit, **more)


def _converted(trace: Json, along: str, unit: Unit) -> Json:
    def shown(values: list[Any]) -> list[Any]:
        return [value and round(unit.shown(value), 6) for value in values]

    trace = trace | {along: shown(trace[along])}
    if bars := trace.get(f"error_{along}"):
        trace[f"error_{along}"] = bars | {key: shown(bars[key]) for key in ("array", "arrayminus")}
    return trace


def _short(value: Any) -> Any:
    return round(value, 4) if isinstance(value, float) else value


def _trace(name: str, points: Iterable[Point]) -> Json:
    pairs = list(points)
    x, y = ([_short(pair[n]) for pair in pairs] for n in (0, 1))
    return {"type": "scatter", "name": name, "x": x, "y": y}
