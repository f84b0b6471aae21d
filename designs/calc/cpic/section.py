"""The geometry and the drawings of an anchored excavation."""

from collections.abc import Iterator
from itertools import combinations
from math import cos, radians, sin, tan

from anchorsite.plain.wording import Message
from designs.calc.calculation import Drawing, Line
from designs.calc.cpic.pressure import Diagram
from designs.calc.cpic.rows import Row
from designs.calc.cpic.wedge import Wedge

_DEPTH = Message("Depth (m)")
_FLOOR_SHARE = 0.3


def _along(row: Row, length_m: float) -> tuple[float, float]:
    angle = radians(row.inclination_deg)
    return length_m * cos(angle), row.depth_m + length_m * sin(angle)


def crossings(rows: list[Row]) -> Iterator[tuple[Row, Row]]:
    """The rows that meet in the section. They come from the top down."""
    for pair in combinations(rows, 2):
        reach_m = min(_along(row, row.total_length_m)[0] for row in pair)
        upper_m, lower_m = (r.depth_m + reach_m * tan(radians(r.inclination_deg)) for r in pair)
        if upper_m >= lower_m:
            yield pair


def section(wedge: Wedge, rows: list[Row]) -> Drawing:
    height_m, width_m, ground = wedge.height_m, wedge.width_m, Message("Ground")
    reach_m = max(width_m, *(_along(row, row.total_length_m)[0] for row in rows)) + 1
    outline = [(0, height_m), (width_m, height_m * (1 - wedge.plane_share)), (width_m, 0)]
    lines = [
        Line(ground, [(0, 0), (reach_m, 0)]),
        Line(ground, [(-_FLOOR_SHARE * height_m, height_m), (0, height_m)]),
        Line(Message("Wall"), [(0, 0), (0, height_m)], "heavy"),
        Line(Message("Failure wedge"), outline, "dashed"),
    ]
    for row in rows:
        head, neck, tip = (_along(row, at) for at in (0, row.free_length_m, row.total_length_m))
        lines.append(Line(Message("Free length"), [head, neck]))
        lines.append(Line(Message("Bond length"), [neck, tip], "heavy"))
    x_label = Message("Distance behind the wall (m)")
    return Drawing(Message("Section of the excavation"), x_label, _DEPTH, lines, to_scale=True)


def pressures(diagram: Diagram, bands_m: list[tuple[float, float]], rows: list[Row]) -> Drawing:
    """Kilopascals and metres share no scale, so y is a level, rising as a plot's does."""
    height_m, greatest_kpa = diagram[-1][0], max(p for _z, p in diagram)
    outline = [(0, 0), *((p, -z) for z, p in diagram), (0, -height_m)]
    lines = [Line(Message("Earth pressure"), outline, "heavy")]
    for _top_m, bottom_m in bands_m[:-1]:
        edge = [(0, -bottom_m), (greatest_kpa, -bottom_m)]
        lines.append(Line(Message("Edge of a band"), edge, "dashed"))
    lines.append(Line(Message("Anchor heads"), [(0, -row.depth_m) for row in rows], "point"))
    x_label, y_label = Message("Pressure (kPa)"), Message("Level from the surface (m)")
    return Drawing(Message("Pressure diagram"), x_label, y_label, lines)
