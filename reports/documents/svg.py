"""Draws a Plotly figure of `reports.charts` as SVG: scatter traces on linear, log or date axes."""

import html
from collections.abc import Callable, Iterator
from datetime import date
from math import ceil, floor, log10
from textwrap import wrap
from typing import Any, NamedTuple

from anchorsite.plain.wording import plain
from reports.charts.drawing import GRID, INK, MEASURED, MUTED, Json

# In points, for half the width of a page.
WIDTH, LEFT, RIGHT, TOP, BOTTOM = 240, 32, 232, 6, 146
NARROW = 195
FONT_SIZE, LETTER_WIDTH, LINE_HEIGHT = 7.5, 3.5, 9.5
SCALE = 0.5
"""Points to one of the screen's pixels."""
DASHES = {"dash": "4 2.5", "dot": "1 1.8", "dashdot": "4 1.8 1 1.8"}
MARGIN = 0.04


class Axis(NamedTuple):
    title: str
    share: Callable[[Any], float]
    """Where a value lies, from 0 to 1."""
    ticks: list[tuple[Any, str]]


def draw(figure: Json, width: int = WIDTH) -> str:
    right = width - (WIDTH - RIGHT)
    layout, traces = figure["layout"], figure["data"]
    mark = layout.get("separators", ".")[0]
    xs, ys = ([v for t in traces for v in t[name] if v is not None] for name in "xy")
    ys += [end for trace in traces for _x, *ends in _error_bars(trace) for end in ends]
    if "scaleanchor" in layout["yaxis"]:
        xs, ys = _to_one_scale(xs, ys)
    x, y = _axis(layout["xaxis"], xs, mark), _axis(layout["yaxis"], ys, mark)

    def across(value: Any) -> float:
        return round(LEFT + x.share(value) * (right - LEFT), 2)

    def up(value: Any) -> float:
        return round(BOTTOM - y.share(value) * (BOTTOM - TOP), 2)

    parts, free_from = [], 0.0
    for value, label in x.ticks:
        at, half = across(value), len(label) * LETTER_WIDTH / 2
        parts.append(_rule(f"M{at} {TOP}V{BOTTOM}", MUTED if value == 0 else GRID))
        if free_from <= at - half and at + half <= width:
            parts.append(_text(at, BOTTOM + 9, label))
            free_from = at + half + 3
    for value, label in y.ticks:
        parts.append(_rule(f"M{LEFT} {up(value)}H{right}", MUTED if value == 0 else GRID))
        parts.append(_text(LEFT - 3, up(value) + 2.3, label, "end"))
    parts += [
        _rule(f"M{LEFT} {TOP}V{BOTTOM}H{right}", MUTED),
        _text((LEFT + right) / 2, BOTTOM + 19, x.title),
        f'<g transform="rotate(-90)">{_text(-(TOP + BOTTOM) / 2, 7, y.title)}</g>',
    ]
    for trace in traces:
        pairs = zip(trace["x"], trace["y"], strict=True)
        points = [(across(a), up(b)) for a, b in pairs if a is not None and b is not None]
        parts += _trace(trace, points, points)
        parts += [_bar(trace, across(a), up(low), up(high)) for a, low, high in _error_bars(trace)]
    legend, height = _legend([trace for trace in traces if trace.get("showlegend", True)], width)
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {width} {height}" fill="{INK}"'
        f' font-family="Libertinus Serif" font-size="{FONT_SIZE}">{"".join(parts + legend)}</svg>'
    )


def _to_one_scale(xs: list[float], ys: list[float]) -> tuple[list[float], list[float]]:
    """Ends for the two axes at which a metre is as long on each."""
    sides = [(xs, RIGHT - LEFT), (ys, BOTTOM - TOP)]
    per_point = max((max(values) - min(values)) / length for values, length in sides)
    across, up = ([min(values), min(values) + per_point * length] for values, length in sides)
    return across, up


def _axis(spec: Json, values: list[Any], decimal_mark: str) -> Axis:
    kind = spec.get("type", "linear")
    scales: dict[str, Callable[[Any], float]] = {"linear": float, "log": log10, "date": _day}
    scale = scales[kind]
    scaled = [scale(value) for value in values] or [0]
    to_zero = spec.get("rangemode") == "tozero"
    low, high = (pick(scaled + [0] * to_zero) for pick in (min, max))
    margin = MARGIN * (high - low) or 1
    low, high = (low if to_zero and low == 0 else low - margin), high + margin
    if kind == "date":
        days = sorted({ceil(day) for day in _round_values(low, high, 4) if ceil(day) <= high})
        shown = spec.get("tickformat", "%Y-%m-%d")
        ticks: list[tuple[Any, str]] = [
            (day, day.strftime(shown)) for day in map(date.fromordinal, days)
        ]
    else:
        decades = [n * 10.0**e for e in range(-3, 7) for n in (1, 2, 5)]
        wanted = spec.get("tickvals") or (decades if kind == "log" else _round_values(low, high, 7))
        ticks = [
            (value, plain(value).replace(".", decimal_mark))
            for value in wanted
            if low <= scale(value) <= high
        ]
    if spec.get("autorange") == "reversed":
        low, high = high, low
    return Axis(spec["title"]["text"], lambda value: (scale(value) - low) / (high - low), ticks)


def _day(value: str | date) -> float:
    return date.fromisoformat(str(value)[:10]).toordinal()


def _round_values(low: float, high: float, most: int) -> list[float]:
    decade = 10.0 ** floor(log10((high - low) / most))
    step = next(n * decade for n in (1, 2, 5, 10, 20) if (high - low) / (n * decade) <= most)
    return [n * step for n in range(ceil(low / step), floor(high / step) + 1)]


Points = list[tuple[float, float]]


def _trace(trace: Json, line_points: Points, marker_points: Points) -> Iterator[str]:
    line, marker = trace.get("line", {}), trace.get("marker", {})
    if trace.get("fill") == "toself":
        yield (
            f'<polygon points="{" ".join(f"{x},{y}" for x, y in line_points)}"'
            f' fill="{trace["fillcolor"]}" fill-opacity="{trace.get("opacity", 1)}"/>'
        )
    if "lines" in trace["mode"]:
        dashes = DASHES.get(line.get("dash"), "none")
        yield (
            f'<polyline points="{" ".join(f"{x},{y}" for x, y in line_points)}" fill="none"'
            f' stroke="{line.get("color", MEASURED)}" stroke-width="{SCALE * line.get("width", 2)}"'
            f' stroke-dasharray="{dashes}" stroke-linejoin="round"/>'
        )
    if "markers" in trace["mode"] and marker_points:
        colour, r = marker.get("color", MEASURED), SCALE * marker.get("size", 6) / 2
        is_ring = marker.get("symbol", "").endswith("-open")
        paint = (
            f'fill="none" stroke="{colour}" stroke-width="0.8"' if is_ring else f'fill="{colour}"'
        )
        arcs = f"a{r} {r} 0 1 0 {2 * r} 0a{r} {r} 0 1 0 {-2 * r} 0z"
        path = "".join(f"M{x - r:.2f} {y}{arcs}" for x, y in marker_points)
        yield f'<path d="{path}" {paint}/>'


def _error_bars(trace: Json) -> list[tuple[float, float, float]]:
    """Each one's x, and its two ends."""
    if not (bars := trace.get("error_y")):
        return []
    spans = zip(trace["x"], trace["y"], bars["arrayminus"], bars["array"], strict=True)
    return [(x, y - down, y + up) for x, y, down, up in spans]


def _bar(trace: Json, x: float, low: float, high: float) -> str:
    half = SCALE * trace["error_y"]["width"]
    caps = "".join(f"M{x - half:.2f} {y}h{2 * half}" for y in (low, high))
    return _rule(f"M{x} {low}V{high}{caps}", trace["error_y"]["color"])


def _legend(traces: list[Json], room: int) -> tuple[list[str], float]:
    """Its parts, and the height of the chart with it."""
    parts: list[str] = []
    x, y = 4.0, BOTTOM + 30.0
    for trace in traces:
        width = _legend_width(trace)
        if x > 4 and x + width > room:
            x, y = 4, y + LINE_HEIGHT
        swatch = [(x, y - 3), (x + 15, y - 3), (x + 15, y + 3), (x, y + 3)]
        parts += _trace(trace, swatch if "fill" in trace else [(x, y), (x + 15, y)], [(x + 7.5, y)])
        if "error_y" in trace:
            parts.append(_bar(trace, x + 7.5, y - 3, y + 3))
        first, *rest = wrap(html.unescape(trace["name"]), int((room - 24) / LETTER_WIDTH)) or [""]
        parts.append(_text(x + 18, y + 2.3, html.escape(first), "start"))
        for line in rest:
            y += LINE_HEIGHT
            parts.append(_text(x + 18, y + 2.3, html.escape(line), "start"))
        x += width
    return parts, y + 6


def _legend_width(trace: Json) -> float:
    return 24 + LETTER_WIDTH * len(html.unescape(trace["name"]))


def _rule(path: str, colour: str) -> str:
    return f'<path d="{path}" fill="none" stroke="{colour}" stroke-width="0.5"/>'


def _text(x: float, y: float, label: str, anchor: str = "middle") -> str:
    # A figure holds users' text already escaped, as Plotly reads labels as HTML.
    text = html.escape(html.unescape(label))
    return f'<text x="{x:.2f}" y="{y:.2f}" text-anchor="{anchor}">{text}</text>'
