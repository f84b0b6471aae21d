"""A jack's calibration table, pasted as two columns of text. Plain Python."""

import re
from itertools import pairwise

from anchorsite.inputs import InputError, Range
from anchorsite.numbers import parse_number
from anchorsite.wording import Message
from testing.calibration import FORCE, PRESSURE, checked_points, rises

KN_PER = {"kN": 1.0, "t": 9.80665}
BAR_PER = {"bar": 1.0, "MPa": 10.0, "psi": 0.0689475729}
# "ton" is left out: an American jack's is a tenth lighter than the tonne.
_SPELLINGS = {
    "kN": "kn",
    "t": "t|tf|tn|tonnes?|toneladas?",
    "bar": "bar|bars|bares",
    "MPa": "mpa",
    "psi": "psi",
}
_NUMBER = re.compile(r"(?<!\w)\d")


def read_table(
    text: str, first_column: str = "", load_unit: str = "", pressure_unit: str = ""
) -> list[list[float]]:
    """Rising [bar, kN] pairs. `first_column` is "load" or "pressure"; a header may say instead."""
    lines = [(n, line.strip()) for n, line in enumerate(text.splitlines(), 1) if line.strip()]
    header = _header(lines.pop(0)[1]) if lines and not _NUMBER.search(lines[0][1]) else {}
    load_first = _settled("first_column", first_column, header) == "load"
    load_unit = _settled("load_unit", load_unit, header)
    pressure_unit = _settled("pressure_unit", pressure_unit, header)

    # One for the whole table, or a lone 12,5 in a tabbed table would pass for two cells.
    separator = _separator(lines[0][1]) if lines else ""
    rows = []
    for number, line in lines:
        cells = re.split(separator, line)
        if len(cells) != 2:
            reason = Message("Give two numbers, with a tab or a semicolon between them.")
            raise _at(number, reason)
        load, pressure = cells if load_first else cells[::-1]
        try:
            bar = _converted(pressure, pressure_unit, BAR_PER[pressure_unit], PRESSURE)
            kn = _converted(load, load_unit, KN_PER[load_unit], FORCE)
        except InputError as error:
            raise _at(number, error.reason) from None
        rows.append(([bar, kn], number))
    rows.sort()
    for (before, one), (after, other) in pairwise(rows):
        if not rises(before, after):
            reason = Message(
                "Lines {one} and {other}: pressure and load must rise together.",
                one=min(one, other),
                other=max(one, other),
            )
            raise InputError("points", reason)
    return checked_points([point for point, _number in rows])


def _header(line: str) -> dict[str, str]:
    """What it says beyond doubt."""
    at = {
        unit: found.start()
        for unit, words in _SPELLINGS.items()
        if (found := re.search(rf"(?<![^\W_])({words})(?![^\W_]|/)", line, re.IGNORECASE))
    }
    said = {}
    for key, units in (("load_unit", KN_PER), ("pressure_unit", BAR_PER)):
        if len(named := at.keys() & units) == 1:
            said[key] = named.pop()
    if len(said) == 2:
        load_first = at[said["load_unit"]] < at[said["pressure_unit"]]
        said["first_column"] = "load" if load_first else "pressure"
    return said


def _settled(key: str, chosen: str, header: dict[str, str]) -> str:
    if chosen and header.get(key, chosen) != chosen:
        raise InputError(key, Message("The table's header says otherwise."))
    if not chosen and key not in header:
        raise InputError(key, Message("Choose one: no header line says it."))
    return chosen or header[key]


def _separator(line: str) -> str:
    if ";" in line:
        return ";"
    if "\t" in line:
        return "\t+"
    return " +" if re.search(r"\d +\d", line) else ","


def _converted(cell: str, unit: str, factor: float, valid: Range) -> float:
    as_typed = Range(valid.low, int(valid.high / factor), unit)
    return round(parse_number(cell, as_typed) * factor, 6)


def _at(line: int, reason: Message) -> InputError:
    return InputError("points", Message("Line {line}: {reason}", line=line, reason=reason))
