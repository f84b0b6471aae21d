"""The least borehole (Guide tables 4.1 and 4.2)."""

from math import pi, sqrt
from typing import NamedTuple

from designs.calc.works import Works

LARGEST_STRAND_MM2 = 143  # Ø15.3 mm


class Borehole(NamedTuple):
    cased_mm: int
    """The outside of the casing."""
    uncased_mm: int


_Rows = tuple[tuple[float, int, int], ...]
# Up to this many strands. The Guide lists 7 in two rows; they take the larger hole.
_STRANDS: dict[tuple[str, str], _Rows] = {
    ("temporary", "IU"): ((5, 114, 85), (7, 133, 105), (12, 152, 125)),
    ("temporary", "IR"): ((3, 114, 85), (5, 133, 105), (10, 152, 125)),
    ("permanent", "IU"): ((4, 133, 105), (6, 152, 125), (12, 178, 140)),
    ("permanent", "IRS"): ((4, 152, 125), (6, 178, 140), (12, 200, 165)),
}
_STRANDS["temporary", "IRS"] = _STRANDS["temporary", "IR"]
_STRANDS["permanent", "IR"] = _STRANDS["permanent", "IU"]
# Up to this diameter of bar, in mm.
_BARS_IU: dict[str, _Rows] = {
    "temporary": ((25, 90, 68), (40, 101, 85)),
    "permanent": ((25, 114, 85), (40, 133, 105)),
}
_BARS_REGROUTED: _Rows = ((20, 133, 105), (25, 152, 114), (40, 178, 133))


def least_borehole(works: Works) -> Borehole | None:
    """None outside the tables, or if the tendon or the grouting is not known."""
    count = works.tendon_count
    if not works.grouting:
        return None
    size: float
    if works.tendon_kind == "strand" and count > 1:
        if works.tendon_area_mm2 / count > LARGEST_STRAND_MM2:
            return None
        size, rows = count, _STRANDS[works.service_life, works.grouting]
    elif works.tendon_kind == "bar" and count == 1:
        # Catalogues round the area: 491 mm² is Ø25, but Ø25.4 is in the next row.
        size = round(2 * sqrt(works.tendon_area_mm2 / pi), 1)
        rows = _BARS_IU[works.service_life] if works.grouting == "IU" else _BARS_REGROUTED
    else:
        return None
    return next((Borehole(*sizes) for most, *sizes in rows if size <= most), None)
