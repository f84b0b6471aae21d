"""Sentences with numbers in them, put into a language only when they are shown."""

from collections.abc import Callable
from typing import NamedTuple

from anchorsite.compare import EPSILON


class Language(NamedTuple):
    translate: Callable[[str], str]
    decimal_mark: str
    code: str = "en"


ENGLISH = Language(str, ".")


class Figure(str):
    """A number already rounded for showing, with a point as its decimal mark."""

    __slots__ = ()


def figure(value: float, decimals: int, *limits: float) -> Figure:
    """Round a value, keeping enough digits to show which side of each limit it is on."""
    for limit in limits:
        while abs(value - limit) > EPSILON and round(value, decimals) == round(limit, decimals):
            decimals += 1
    return Figure(f"{value:z.{decimals}f}")


def plain(value: float, decimals: int = 4) -> Figure:
    """A number as a person would write it: no exponent and no trailing zeros."""
    text = f"{value:z.{decimals}f}"
    return Figure(text.rstrip("0").rstrip(".") if decimals else text)


class Message:
    """An English template, which is also its key in the translations, and its values."""

    __slots__ = ("template", "values")

    def __init__(self, template: str, /, **values: "str | float | Message") -> None:
        self.template = template
        self.values = values

    def render(self, language: Language = ENGLISH) -> str:
        template = language.translate(self.template)
        if not self.values:
            return template
        shown = {}
        for name, value in self.values.items():
            if isinstance(value, Message):
                shown[name] = value.render(language)
            elif isinstance(value, Figure):
                shown[name] = value.replace(".", language.decimal_mark)
            elif isinstance(value, str):
                shown[name] = value
            else:
                shown[name] = plain(value).replace(".", language.decimal_mark)
        return template.format_map(shown)

    def then(self, other: "Message") -> "Message":
        """This sentence followed by another."""
        return Message(_PAIR, first=self, second=other)


_PAIR = "{first} {second}"


def render(text: Message | str, language: Language = ENGLISH) -> str:
    return text if isinstance(text, str) else text.render(language)
