"""A logger's file as a table of times and columns: TOA5, CSV or a workbook. Plain Python."""

import re
from collections.abc import Iterator, Sequence
from datetime import UTC, date, datetime, time, timedelta, tzinfo
from itertools import islice
from typing import NamedTuple

from anchorsite.plain.inputs import InputError
from anchorsite.plain.wording import Message
from anchorsite.tables import MOST_BYTES, Grid, TableError, read_grid, times, units
from anchorsite.tables.body import NOTHING
from anchorsite.tables.figures import Evidence, number_in
from anchorsite.tables.grid import Cell, Row, as_text, letter_of, shown
from anchorsite.tables.reading import is_workbook
from anchorsite.tables.text import decoded, read_text
from designs.calc.anchor import ANCHOR_LOAD
from testing.monitoring.series import Clock

HEADER_WITHIN_ROWS = 100
ROWS_SAMPLED = 200
MOST_NAMED = 50
# What loggers write for no value.
NO_VALUE = frozenset({-7999.0, 7999.0, -6999.0, 6999.0, -9999.0, 9999.0, -99999.0, 99999.0})

_CONTROL = re.compile("[\0-\x08\x0e-\x1a]+")
_STARTS_AS_DATA = re.compile(r'"?\d')
_ZONE = re.compile(r":\d\d(?:[.,]\d+)? ?(?:Z|UTC|[+-]\d\d:?\d\d)$", re.IGNORECASE)
_IN_UTC = re.compile(r"\b(?:utc|gmt) ?(?:([+-])(\d\d?)(?::?(\d\d))?)?\b")
_FAHRENHEIT = re.compile(r"(?:°|deg|\() ?f\b|fahrenheit")
_YEAR_1900 = datetime.combine(date(1900, 1, 1), time())


class Heading(NamedTuple):
    position: int
    name: str
    unit_row: str = ""
    names_anchor: bool = False
    """All of it is an anchor's name, so the N of P3-N is no unit."""

    @property
    def letter(self) -> str:
        return letter_of(self.position)

    @property
    def unit(self) -> str:
        """As `tables.units` names it, or else as it is written under the name."""
        in_name = "" if self.names_anchor else units.split_header(self.name)[1]
        return units.spelled(self.unit_row) or self.unit_row or in_name

    @property
    def is_fahrenheit(self) -> bool:
        return self.unit_row == "F" or bool(_FAHRENHEIT.search(units.folded(str(self))))

    def __str__(self) -> str:
        return f"{self.name} ({self.unit_row})" if self.unit_row else self.name


class Flaws:
    """Counts what could not be taken, and names the first rows."""

    def __init__(self) -> None:
        self.count, self.named = 0, list[Message]()

    def add(self, reason: Message, at: int, letter: str = "") -> None:
        self.count += 1
        if len(self.named) < MOST_NAMED:
            self.named.append(TableError(reason, at + 1, letter).reason)


class LoggerFile:
    """Raises InputError if it is no such table, or its dates can be read in two ways."""

    def __init__(
        self, content: bytes, zone: tzinfo, decimal_mark: str = "", date_order: str = ""
    ) -> None:
        self.grid, self.flaws, self._decimal_mark = _grid(content), Flaws(), decimal_mark
        rows, self._marks = self.grid.rows, dict[Heading, str]()
        is_toa5 = rows[0][0] == "TOA5" and len(rows) > 3 and len(rows[0]) > 1
        self.station = as_text(rows[0][1]) if is_toa5 else ""
        first, self._time_at = _first_time(rows, 4 if is_toa5 else 1)
        self._names_at, units_at = (1, 2) if is_toa5 else _heading_rows(rows, first)
        names = rows[self._names_at]
        under = ["" if not units_at or c in NOTHING else c for c in rows[units_at or 0]]
        self._heads = rows[: 4 if is_toa5 else (units_at or self._names_at) + 1]
        self._clock_at = _clock_column(rows[first], self._time_at)
        headings = [Heading(p, as_text(names[p]), as_text(under[p])) for p in range(len(names))]
        timing = (self._time_at, self._clock_at)
        self.headings = [each for each in headings if each.name and each.position not in timing]
        self.without_temperature: set[int] = set()
        self._utc_offset = _utc_offset(" ".join(str(h) for h in headings if h.position in timing))
        self._order = date_order or self._date_order()
        self.times_s = dict(self._times(Clock(zone)))
        """By the place of each row whose time can be read."""

    def _body(self) -> Iterator[tuple[int, Row]]:
        """Downloads that were joined end to end repeat their heading."""
        starts = {row[0] for row in self._heads}
        for at, row in islice(enumerate(self.grid.rows), len(self._heads), None):
            is_heading = row[0] in starts and (row in self._heads or row[0] == "TOA5")
            if not is_heading and any(cell not in NOTHING for cell in row):
                yield at, row

    def _date_order(self) -> str:
        cells = (row[self._time_at] for _at, row in self._body())
        days = list({str(cell)[:11]: cell for cell in cells if str(cell)[4:5] != "-"}.values())
        orders = times.possible_orders(days)
        for cell in days if len(orders) > 1 else ():
            if times.as_date(cell, "dmy") != times.as_date(cell, "mdy"):
                reason = Message(
                    "“{cell}” could have the day or the month first.", cell=shown(cell)
                )
                raise InputError("date_order", reason)
        return orders[0]

    def _times(self, clock: Clock) -> Iterator[tuple[int, float]]:
        lengths = self.grid.lengths
        expected = lengths[self._names_at] if lengths else 0
        for at, row in self._body():
            # A row that was cut short may end in half a number, and a longer one is shifted.
            if lengths and (any(row[expected:]) or (self.station and lengths[at] < expected)):
                reason = Message(
                    "It has {count} cells and the header {expected}.",
                    count=lengths[at],
                    expected=expected,
                )
                self.flaws.add(reason, at)
            elif moment := self._moment(row):
                yield at, clock.seconds(moment)
            else:
                cell = shown(row[self._time_at])
                reason = Message("“{cell}” is not a time like the others.", cell=cell)
                self.flaws.add(reason, at, letter_of(self._time_at))

    def _moment(self, row: Row) -> datetime | None:
        cell = row[self._time_at]
        if self._clock_at is not None:
            if not (day := times.as_date(cell, self._order)):
                return None
            cell = f"{day} {row[self._clock_at]}"
        moment = _as_moment(cell, self._order)
        if moment and not moment.tzinfo and self._utc_offset is not None:
            return (moment - self._utc_offset).replace(tzinfo=UTC)
        return moment

    def numbers(self, heading: Heading, places: Sequence[int]) -> list[float | Cell | None]:
        """Each a float, None where the cell is empty, or the text that is no measurement."""
        rows, position, mark = self.grid.rows, heading.position, self.decimal_mark(heading)
        return [_number(rows[at][position], mark) for at in places]

    def decimal_mark(self, heading: Heading) -> str:
        """Raises InputError if only the user can say."""
        if heading not in self._marks:
            self._marks[heading] = self._decimal_mark or self._mark_shown(heading.position)
        return self._marks[heading]

    def _mark_shown(self, position: int) -> str:
        cells = ((at, cell) for at in self.times_s if (cell := self.grid.rows[at][position]) != "")
        shown_by = Evidence(islice(cells, ROWS_SAMPLED))
        if not shown_by.doubtful or len(shown_by.marks) == 1:
            return next(iter(shown_by.marks), ".")
        mark, (_at, cell, number) = next(iter(shown_by.doubtful.items()))
        usual = {",": ".", ";": ","}.get(self.grid.delimiter) == mark
        too_large = shown_by.largest_doubtful * 1000 > ANCHOR_LOAD.high
        if (usual or too_large) and not shown_by.looks_like_thousands():
            return mark
        reason = Message(
            "“{cell}” could mean {small} or {large}, and the file does not show its decimal mark.",
            cell=cell,
            small=number.value,
            large=number.meant(""),
        )
        raise InputError("decimal_mark", reason)


def _grid(content: bytes) -> Grid:
    """A power cut leaves half a line or stray bytes, which must not spoil the other rows."""
    if is_workbook(content) or len(content) > MOST_BYTES:
        return read_grid(content)
    text = decoded(content)
    if _CONTROL.search(text[:200]):
        return read_grid(text)
    lines = _CONTROL.sub("\ufffd", text.rstrip("\0\x1a")).split("\n")
    for at, line in enumerate(lines):
        if line.count('"') % 2 and _STARTS_AS_DATA.match(line):
            lines[at] = "\ufffd" + line.replace('"', "")
    grid = read_grid(text := "\n".join(lines))
    # In "2026-03-31 10:00,470" the space passes for a delimiter between two figures.
    return read_text(text, ",") if grid.delimiter == " " and "," in lines[0] else grid


def _first_time(rows: Sequence[Row], start: int) -> tuple[int, int]:
    """The first row of data, and the column of its date. A title's date has no figure beside it."""
    for at in range(start, min(len(rows), HEADER_WITHIN_ROWS)):
        for position, cell in enumerate(rows[at]):
            # 20260301 is as likely a record's number.
            dated = any(times.as_date(cell, order) for order in times.ORDERS)
            if dated and not number_in(cell) and any(map(number_in, rows[at])):
                return at, position
    reason = Message(
        "No row under a heading has both a date, such as 2026-03-31 10:00, and a figure."
    )
    raise TableError(reason)


def _heading_rows(rows: Sequence[Row], first: int) -> tuple[int, int | None]:
    """That of the names, and that of the units if they have their own."""

    def is_words(row: Row) -> bool:
        filled = [cell for cell in row if cell not in NOTHING]
        return len(filled) > 1 and not any(times.as_date(cell, "dmy") for cell in filled)

    def is_units(row: Row) -> bool:
        named = [cell for cell in row[1:] if isinstance(cell, str) and cell not in NOTHING]
        known = [c for c in named if units.spelled(c) or c.lower() in ("hz", "digits", "mv/v")]
        return 2 * len(known) > len(named)

    above = [at for at in range(first) if is_words(rows[at]) or is_units(rows[at])]
    if not above:
        raise TableError(Message("The columns have no heading."))
    # A first row whose time is spoilt is no heading, though anchors may be named by numbers.
    width = sum(cell != "" for cell in rows[first])
    worded = [at for at in above if sum(c != "" and not number_in(c) for c in rows[at]) >= width]
    while worded and above[-1] > worded[-1] and not is_units(rows[above[-1]]):
        above.pop()
    if len(above) > 1 and above[-2] == above[-1] - 1 and is_units(rows[above[-1]]):
        return above[-2], above[-1]
    return above[-1], None


def _clock_column(row: Row, date_at: int) -> int | None:
    """Where the time of day stands apart from the date."""
    if isinstance(row[date_at], str) and ":" in str(row[date_at]):
        return None
    for position, cell in enumerate(row):
        minutes = times.as_minutes(cell, "hh:mm", "dmy") if position != date_at else None
        if isinstance(minutes, times.Clock) and minutes <= times.DAY_MIN:
            return position
    return None


def _utc_offset(heading: str) -> timedelta | None:
    if not (found := _IN_UTC.search(units.folded(heading))):
        return None
    offset = timedelta(hours=int(found[2] or 0), minutes=int(found[3] or 0))
    return -offset if found[1] == "-" else offset


def _as_moment(cell: Cell, order: str) -> datetime | None:
    if isinstance(cell, str) and cell[4:5] == "-" and len(cell) >= 19:
        try:
            moment = datetime.fromisoformat(cell)
            return moment if 1900 < moment.year < 3000 else None
        except ValueError:
            pass
    minutes = times.as_minutes(cell, "hh:mm", order)
    if not minutes or not times.as_date(cell, order):
        return None
    moment = _YEAR_1900 + timedelta(seconds=round(60 * minutes, 3))
    return moment.replace(tzinfo=UTC) if _ZONE.search(str(cell)) else moment


def _number(cell: Cell, decimal_mark: str) -> float | Cell | None:
    if cell in NOTHING:
        return None
    # The usual case first: a file has up to two million of them.
    if type(cell) is str and cell.isascii() and cell.replace(decimal_mark, "", 1).isdigit():
        value = float(cell.replace(",", "."))
    elif (found := number_in(cell)) and not found.unit:
        value = found.meant(decimal_mark)
    else:
        return as_text(cell)
    return as_text(cell) if value in NO_VALUE else value
