"""What all charts share: their data, colours and frame."""

from collections.abc import Iterable
from typing import Any, NamedTuple, Self

from anchorsite.languages import active_language
from designs.calc.anchor import AnchorData
from testing.methods.sheet import Reading
from testing.methods.steps import Step, group_steps

Json = dict[str, Any]
Point = tuple[Any, float]

INK, MUTED, GRID = "#1c2733", "#5a6775", "#e3e8ee"
MEASURED, SECOND, LIMIT, MARK = "#14568c", "#1f7a5c", "#b3261e", "#b86400"
SERIES = ("#14568c", "#1f7a5c", "#7a4fa3", "#0f8b9e", "#8a6d1a", "#a3446f", "#55616e", "#4a7ec2")


class Chart(NamedTuple):
    id: str
    title: str
    figure: Json


class Evidence(NamedTuple):
    anchor: AnchorData
    steps: list[Step]
    """As the judge saw them, with a logger's thinned."""
    result: Json

    @classmethod
    def of(cls, sheet: Json, result: Json, reading_minutes: list[float]) -> Self:
        """Nothing is judged afresh, so an upgrade cannot change a decided test's charts."""
        judged = {step["step"] for step in result["steps"]}
        readings = [Reading(**row) for row in sheet["readings"] if row["step"] in judged]
        steps = group_steps(sorted(readings), reading_minutes)
        return cls(AnchorData(**sheet["anchor"]), steps, result)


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


def rings(name: str, points: Iterable[Point], **more: Any) -> Json:
    marker = {"symbol": "circle-open", "size": 13, "color": MARK, "line": {"width": 2}}
    return _trace(name, points) | {"mode": "markers", "marker": marker, "hoverinfo": "skip", **more}


def figure(traces: list[Json], x_axis: Json, y_axis: Json) -> Json:
    layout = {
        "xaxis": x_axis,
        "yaxis": y_axis,
        "font": {"family": "system-ui, sans-serif", "size": 13, "color": INK},
        "margin": {"l": 60, "r": 16, "t": 28, "b": 48},
        "showlegend": True,
        "legend": {"orientation": "h", "x": 0, "yref": "container", "y": 0, "yanchor": "bottom"},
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


def _short(value: Any) -> Any:
    return round(value, 4) if isinstance(value, float) else value


def _trace(name: str, points: Iterable[Point]) -> Json:
    pairs = list(points)
    x, y = ([_short(pair[n]) for pair in pairs] for n in (0, 1))
    return {"type": "scatter", "name": name, "x": x, "y": y}
