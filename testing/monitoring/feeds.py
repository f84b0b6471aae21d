"""Which columns and rows of a logger's file are each anchor's, and their readings. Plain Python."""

import re
from collections import Counter, defaultdict
from collections.abc import Callable, Iterator, Sequence
from typing import Any, NamedTuple

from anchorsite.plain.fields import Data
from anchorsite.plain.inputs import InputError
from anchorsite.plain.units import scaled
from anchorsite.plain.wording import Message
from anchorsite.tables import units
from anchorsite.tables.grid import as_text, shown
from testing.monitoring.cell import TEMPERATURE, Converter, columns_of, thermistor_c
from testing.monitoring.logger_file import Heading, LoggerFile
from testing.monitoring.series import Reading

_LOAD = re.compile(r"load|carga|force|fuerza|celula")
_TEMPERATURE = re.compile(r"temp|therm|termist")
# Campbell's PTemp is the logger's own.
_NOT_MEASURED = re.compile(r"\b(?:max|min|std|target|alarm|limit|ptemp|panel)|(?:max|min|std)\b")
_ANCHOR = re.compile(r"(?:anchor|anclaje|tirante)(?: (?:name|no\.?|id))?|name|nombre")
_FILLERS = re.compile(r"\b(?:load|carga|avg|smp|anchor|anclaje)\b")


class Candidate(NamedTuple):
    """An anchor that the file may speak of."""

    key: Any
    name: str
    cell: Data


class Feed(NamedTuple):
    anchor: Candidate
    values: list[Heading]
    """One of loads, or one for each gauge."""
    temperature: Heading | None
    places: Sequence[int]
    is_raw: bool = False
    shares_rows: bool = False
    """With cells that may be read at other times, so an empty cell is no flaw."""


def _key(name: str) -> str:
    """A logger's names cannot hold a hyphen, so A_12 is A-12. But 1-12 is not 11-2."""
    return "-".join(re.findall(r"\d+|[^\W\d_]+", units.folded(name)))


def _is_temperature(heading: Heading) -> bool:
    return heading.unit == "°C" or bool(_TEMPERATURE.search(units.folded(heading.name)))


def _only(headings: Sequence[Heading], fits: Callable[[Heading], object]) -> Heading | None:
    found = [h for h in headings if fits(h) and not _NOT_MEASURED.search(units.folded(h.name))]
    return found[0] if len(found) == 1 else None


class Matcher:
    """`notes` say what was assumed or left out."""

    def __init__(self, file: LoggerFile, anchors: Sequence[Candidate]) -> None:
        self.file, self.anchors, self.notes = file, anchors, list[Message]()
        self._places = list(file.times_s)
        self._columns = _by_key(file.headings, lambda heading: _key(heading.name))
        self._named = _by_key(anchors, lambda anchor: _key(anchor.name))
        others = [each for each in file.headings if not _is_temperature(each)]
        self._load = _only(
            others, lambda h: h.unit in units.KN or _LOAD.search(units.folded(h.name))
        )
        self._temperature = _only(file.headings, _is_temperature)
        self._others = others

    def feeds(self, only: Candidate | None = None) -> list[Feed]:
        """With `only`, a file that names no anchor is that one's."""
        naming = _only(self.file.headings, lambda h: _ANCHOR.fullmatch(units.folded(h.name)))
        if naming:
            found = list(self._by_rows(naming))
        else:
            found = self._by_cells([only] if only else self.anchors)
            taken = {feed.anchor.key for feed in found}
            found += [feed for feed in self._by_headings() if feed.anchor.key not in taken]
            if only and not found and self._load and self._at_station(only):
                found = [Feed(only, [self._load], self._temperature, self._places)]
        return [feed for feed in found if not only or feed.anchor.key == only.key]

    def _at_station(self, anchor: Candidate) -> bool:
        station = self.file.station
        return not station or _key(anchor.cell.get("station", station)) == _key(station)

    def _of_cell(self, anchor: Candidate, places: Sequence[int]) -> Feed | None:
        values = [self._columns.get(_key(name)) for name in columns_of(anchor.cell)]
        if not values or not all(values) or not self._at_station(anchor):
            return None
        name = anchor.cell.get("temperature_column")
        temperature = self._columns.get(_key(name)) if name else None
        if name and not temperature:
            self.notes.append(Message("The file has no column “{name}”.", name=name))
        return Feed(anchor, [*filter(None, values)], temperature, places, "signal" in anchor.cell)

    def _by_cells(self, anchors: Sequence[Candidate]) -> list[Feed]:
        found = [feed for anchor in anchors if (feed := self._of_cell(anchor, self._places))]
        found = [feed._replace(shares_rows=len(found) > 1) for feed in found]
        claims = Counter(heading for feed in found for heading in set(feed.values))
        for heading in (heading for heading, count in claims.items() if count > 1):
            note = Message(
                "Column “{name}” was left out, as several cells name it. Give their stations.",
                name=heading.name,
            )
            self.notes.append(note)
        return [feed for feed in found if all(claims[heading] == 1 for heading in feed.values)]

    def _by_headings(self) -> Iterator[Feed]:
        """Columns of loads that are headed by their anchors' names."""

        def key_of(heading: Heading) -> str:
            if _key(heading.name) in self._named:
                return _key(heading.name)
            return _key(_FILLERS.sub(" ", units.split_header(heading.name)[0]))

        for key, heading in _by_key(self._others, key_of).items():
            if anchor := self._named.get(key):
                own = _only(self.file.headings, lambda h, k=key: _heats(h, k))  # type: ignore[misc]
                values = [heading._replace(names_anchor=_key(heading.name) == key)]
                temperature = own or self._shared_temperature()
                yield Feed(anchor, values, temperature, self._places, shares_rows=True)

    def _shared_temperature(self) -> Heading | None:
        heading = self._temperature
        return None if heading and _heated(heading) in self._named else heading

    def _by_rows(self, naming: Heading) -> Iterator[Feed]:
        places, rows = defaultdict(list), self.file.grid.rows
        for at in self._places:
            places[rows[at][naming.position]].append(at)
        for name, own in places.items():
            if not (anchor := self._named.get(_key(as_text(name)))):
                reason = Message("There is no anchor “{name}”.", name=shown(name))
                for at in own:
                    self.file.flaws.add(reason, at, naming.letter)
            elif feed := self._of_cell(anchor, own):
                yield feed
            elif self._load:
                yield Feed(anchor, [self._load], self._temperature, own)


def _heated(heading: Heading) -> str:
    """Whose temperature it is: A-12 of "A-12 temp (°C)"."""
    return _key(re.sub(r"\b(?:temp|therm|avg|smp)\w*", " ", units.split_header(heading.name)[0]))


def _heats(heading: Heading, key: str) -> bool:
    return _is_temperature(heading) and _heated(heading) == key


def _by_key(things: Sequence[Any], key_of: Callable[[Any], str]) -> dict[str, Any]:
    """Without those that share their key, as nothing tells which is meant."""
    found = defaultdict(list)
    for each in things:
        found[key_of(each)].append(each)
    return {key: alike[0] for key, alike in found.items() if len(alike) == 1}


def load_factor(feed: Feed, usual_unit: str) -> float:
    """To kN. Raises InputError if the file's unit is not that of the columns' part."""
    heading = feed.values[0]
    unit = heading.unit or units.split_header(heading.name)[2]
    if feed.is_raw:
        other = {"hz": "digits", "digits": "hz"}.get(feed.anchor.cell["signal"])
        if unit not in units.KN and unit.lower() != other:
            return 1
    elif not unit or unit.isdigit() or unit in units.KN:
        return units.KN.get(unit) or units.KN[usual_unit]
    reason = Message(
        "Column “{name}” is in {unit}, which does not fit the calibration of {anchor}'s cell.",
        name=heading.name,
        unit=unit,
        anchor=feed.anchor.name,
    )
    raise InputError("", reason)


def readings_of(
    file: LoggerFile, feed: Feed, factor: float, converter: Converter
) -> tuple[list[int], list[Reading]]:
    """With the places of their rows. Those that cannot be read go to the file's flaws."""
    columns = [file.numbers(heading, feed.places) for heading in feed.values]
    places, readings, times_s = [], [], file.times_s
    for at, temperature_c, *values in zip(feed.places, _celsius(file, feed), *columns, strict=True):
        heading = feed.values[0]
        try:
            for place, value in enumerate(values):
                if type(value) is not float:
                    heading = feed.values[place]
                    raise InputError("", _no_number(value))
            if feed.is_raw:
                readings.append(converter.of_gauges(times_s[at], values, temperature_c))
            else:
                load_kn = scaled(sum(values) / len(values), factor)
                readings.append(converter.of_load(times_s[at], load_kn, temperature_c))
            places.append(at)
        except InputError as error:
            if not feed.shares_rows or any(value is not None for value in values):
                file.flaws.add(error.reason, at, heading.letter)
    return places, readings


def _no_number(cell: Any) -> Message:
    if cell is None:
        return Message("This value is required.")
    if cell.upper() in ("NAN", "INF", "-INF") or "999" in cell:
        return Message("“{cell}” stands for no measurement.", cell=shown(cell))
    return Message("“{cell}” is not a number.", cell=shown(cell))


def _celsius(file: LoggerFile, feed: Feed) -> list[float | None]:
    """A temperature that cannot be read costs no load."""
    if not (heading := feed.temperature):
        return [None] * len(feed.places)
    cells = file.numbers(heading, feed.places)
    values = [v if type(v) is float else None for v in cells]
    if feed.anchor.cell.get("thermistor"):
        values = [round(thermistor_c(v), 2) if v and v > 1 else None for v in values]
    elif heading.is_fahrenheit:
        values = [None if v is None else round((v - 32) / 1.8, 2) for v in values]
    low, high = TEMPERATURE.low, TEMPERATURE.high
    values = [v if v is not None and low <= v <= high else None for v in values]
    rows = zip(feed.places, cells, values, strict=True)
    file.without_temperature.update(at for at, cell, v in rows if v is None and cell is not None)
    return values
