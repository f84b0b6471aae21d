"""Sentences with numbers in them, put into a language only when they are shown.

A load is shown to 0.1 kN. A length or a displacement is shown as it was typed or read, and to
0.01 m or 0.01 mm if it was worked out. A half goes up. Both a figure and its limit get as many
more decimals as tell them apart.
"""

import re
from collections.abc import Callable
from functools import cache
from math import copysign, floor, log10
from typing import NamedTuple

from anchorsite.plain.compare import EPSILON
from anchorsite.plain.units import STORED, Unit, unit_in


class Language(NamedTuple):
    translate: Callable[[str], str]
    decimal_mark: str
    code: str = "en"
    units: str = STORED


ENGLISH = Language(str, ".")
LOAD_DECIMALS = 1
# Under this it is an instrument's division, or the like, which 0.1 kN could round away.
SMALL_LOAD_KN = 10


class Figure(str):
    """A number already rounded for showing, with a point as its decimal mark."""

    source: tuple[float, int, tuple[float, ...]] | None = None
    """What `figure` was given, to round it afresh in another unit."""
    is_trimmed = False


def figure(value: float, decimals: int, *limits: float) -> Figure:
    """Round a value, keeping enough digits to show which side of each limit it is on."""
    source = value, decimals, limits
    apart = [limit for limit in limits if abs(value - limit) > EPSILON]
    text = _half_up(value, decimals)
    while apart and any(text == _half_up(limit, decimals) for limit in apart):
        decimals += 1
        text = _half_up(value, decimals)
    made = Figure(text)
    made.source = source
    return made


def _half_up(value: float, decimals: int) -> str:
    """As by hand. Python takes a half to the even digit, and in binary 2.675 is under a half."""
    return f"{value + copysign(10.0 ** -(decimals + 7), value):z.{decimals}f}"


def plain(value: float, decimals: int = 4) -> Figure:
    """A number as a person would write it: no exponent and no trailing zeros."""
    return Figure(_digits(value, decimals))


def _digits(value: float, decimals: int = 4) -> str:
    text = f"{value:z.{decimals}f}"
    return text.rstrip("0").rstrip(".") if decimals else text


def trimmed(value: float, decimals: int, *limits: float) -> Figure:
    """A `figure` without trailing zeros."""
    full = figure(value, decimals, *limits)
    made = Figure(full.rstrip("0").rstrip(".") if "." in full else full)
    made.source, made.is_trimmed = full.source, True
    return made


def as_usual(value: float, stored_symbol: str, *limits: float) -> Figure:
    """A stored value that nobody gave decimals for."""
    if stored_symbol != "kN":
        return trimmed(value, 4, *limits)
    return trimmed(value, LOAD_DECIMALS + (abs(value) < SMALL_LOAD_KN), *limits)


def _converted(value: "str | float | Message", unit: Unit) -> Figure:
    assert not isinstance(value, Message)
    stored, decimals, limits = getattr(value, "source", None) or (float(value), None, ())
    shown, shown_limits = unit.shown(stored), map(unit.shown, limits)
    if decimals is not None and not getattr(value, "is_trimmed", False):
        return figure(shown, unit.decimals(decimals), *shown_limits)
    if decimals == LOAD_DECIMALS:
        return trimmed(shown, unit.decimals(decimals), *shown_limits)
    four_digits = 3 - floor(log10(abs(shown))) if abs(shown) > EPSILON else 0
    return trimmed(shown, max(unit.decimals(2), min(four_digits, 6)), *shown_limits)


_QUANTITY = re.compile(r"\{(?P<name>\w*):(?P<bare>\[)?(?P<stored>[^{}\[\]]+)\]?\}")


@cache
def _in_units(template: str, units: str) -> tuple[str, dict[str, tuple[str, Unit]]]:
    """The template with its units written out, and the values to be rounded or converted."""
    marked = {}

    def written(found: re.Match[str]) -> str:
        name, unit = found["name"], unit_in(units, found["stored"])
        if not name:
            return unit.symbol
        if unit.symbol != found["stored"] or unit.symbol == "kN":
            marked[name] = found["stored"], unit
        return f"{{{name}}}" if found["bare"] else f"{{{name}}} {unit.symbol}"

    return _QUANTITY.sub(written, template), marked


class Message:
    """An English template, which is also its key in the translations, and its values.

    `{load:kN}` is a value in kN, shown in the reader's units with their symbol. `{load:[kN]}` is
    the same without the symbol, and `{:kN}` the symbol alone. A sentence marks all the figures of
    its arithmetic so, or none.
    """

    __slots__ = ("template", "values")

    def __init__(self, template: str, /, **values: "str | float | Message") -> None:
        self.template = template
        self.values = values

    def render(self, language: Language = ENGLISH) -> str:
        template = language.translate(self.template)
        if "{" not in template:
            return template
        template, marked = _in_units(template, language.units)
        if not self.values:
            return template
        shown = {}
        for name, value in self.values.items():
            if name in marked:
                value = self._quantity(value, *marked[name])
            if isinstance(value, Figure):
                shown[name] = value.replace(".", language.decimal_mark)
            elif isinstance(value, str):
                shown[name] = value
            elif isinstance(value, Message):
                shown[name] = value.render(language)
            else:
                shown[name] = _digits(value).replace(".", language.decimal_mark)
        return template.format_map(shown)

    def _quantity(
        self, value: "str | float | Message", stored_symbol: str, unit: Unit
    ) -> "str | float | Message":
        if isinstance(value, int | float):
            # A limit is told apart from each figure that was rounded against it.
            sources = (getattr(each, "source", None) for each in self.values.values())
            value = as_usual(value, stored_symbol, *(s[0] for s in sources if s and value in s[2]))
        return value if unit.symbol == stored_symbol else _converted(value, unit)

    def then(self, other: "Message") -> "Message":
        """This sentence followed by another."""
        return Message(_PAIR, first=self, second=other)


_PAIR = "{first} {second}"


def quantity(value: float | Figure, stored_symbol: str, symbol: bool = True) -> Message:
    """A stored value, to be shown in the reader's units. A `figure` keeps its rounding."""
    mark = (f":{stored_symbol}" if symbol else f":[{stored_symbol}]") if stored_symbol else ""
    template = f"{{value{mark}}}"
    return Message(template, value=value)


def symbol_for(stored_symbol: str) -> Message | str:
    template = f"{{:{stored_symbol}}}"
    return stored_symbol and Message(template)


def render(text: Message | str, language: Language = ENGLISH) -> str:
    return text if isinstance(text, str) else text.render(language)
