"""Numbers in cells, and what a file shows about its decimal mark."""

import re
from collections.abc import Iterable
from typing import NamedTuple

from anchorsite.tables import units
from anchorsite.tables.grid import Cell

_PLAIN = re.compile(r"[+-]?(?:\d+([.,])?\d*|([.,])\d+)(?:[eE][+-]?\d{1,3})?", re.ASCII)
_GROUPED = re.compile(
    r"(?P<whole>[+-]?[1-9]\d{0,2}(?P<mark>[., '’])\d{3}(?:(?P=mark)\d{3})*)"
    r"(?:(?!(?P=mark))(?P<point>[.,])(?P<fraction>\d+))?",
    re.ASCII,
)
_DOUBTFUL = re.compile(r"[+-]?[1-9]\d{0,2}([.,])\d{3}", re.ASCII)
_WITH_UNIT = re.compile(r"(.*\d) ?(\D.{0,11})")
_LOOK_ALIKES = str.maketrans("−–\u00a0\u202f\u2009", "--   ")
OTHER_MARK = {".": ",", ",": ".", "": ""}


class Written(NamedTuple):
    value: float
    """With `mark` as a decimal mark."""
    mark: str = ""
    doubtful: bool = False
    """Like 1.250, a thousand times more if the mark is for thousands."""
    unit: str = ""

    def meant(self, decimal_mark: str) -> float:
        thousands = self.doubtful and self.mark != decimal_mark
        return float(round(self.value * 1000)) if thousands else self.value


def written(text: str) -> Written | None:
    if len(text) > 40:
        return None
    if found := _bare(text):
        return found
    text = text.translate(_LOOK_ALIKES).removeprefix("'")
    if found := _bare(text):
        return found
    if (parts := _WITH_UNIT.fullmatch(text.replace("²", "^2").removesuffix("^2"))) and (
        unit := units.spelled(text[parts.end(1) :])
    ):
        found = _bare(parts[1])
        return found and found._replace(unit=unit)
    return None


def _bare(text: str) -> Written | None:
    if found := _PLAIN.fullmatch(text):
        mark = found[1] or found[2] or ""
        return Written(
            float(text.replace(",", ".")), mark, bool(mark and _DOUBTFUL.fullmatch(text))
        )
    if found := _GROUPED.fullmatch(text):
        whole = found["whole"].replace(found["mark"], "")
        mark = found["point"] or OTHER_MARK.get(found["mark"], "")
        return Written(float(f"{whole}.{found['fraction'] or 0}"), mark)
    return None


class Evidence:
    """What one column's cells show."""

    def __init__(self, cells: Iterable[tuple[int, Cell]]) -> None:
        self.marks: set[str] = set()
        self.doubtful: dict[str, tuple[int, str, Written]] = {}
        """For each mark, the first doubtful cell and its row."""
        self.largest_sure = 0.0
        self.largest_doubtful = 0.0
        self.has_units = False
        for row, cell in cells:
            found = written(cell) if isinstance(cell, str) else None
            if isinstance(cell, float):
                self.largest_sure = max(self.largest_sure, abs(cell))
            elif found and found.doubtful:
                self.doubtful.setdefault(found.mark, (row, str(cell), found))
                self.largest_doubtful = max(self.largest_doubtful, abs(found.value))
            elif found:
                self.marks.add(found.mark)
                self.largest_sure = max(self.largest_sure, abs(found.value))
            if found and found.unit:
                self.has_units = True
        self.marks.discard("")

    def looks_like_thousands(self) -> bool:
        """As in 600, 900, 1.200: whatever the other columns do, that is hardly 1.2."""
        return self.largest_sure >= 100 and self.largest_doubtful < 10
