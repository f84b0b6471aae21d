"""Brings Django's translations, and a project's units, to the plain-Python messages."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from functools import cache, lru_cache
from typing import Any
from zoneinfo import ZoneInfo

from django.conf import settings
from django.utils import formats, translation
from django.utils.functional import lazy

from anchorsite.plain.units import STORED, UNITS, Unit, unit_in
from anchorsite.plain.wording import ENGLISH, Language, Message, as_usual, figure, quantity, render
from anchorsite.web.time_zones import follow_zone

MOST_TEMPLATES = 5000

_units = ContextVar("units", default=STORED)
_follows_project = ContextVar("follows_project", default=False)


@contextmanager
def in_units(units: str, *, until_a_project: bool = False) -> Iterator[None]:
    """These units, whatever project is opened inside. It can decorate a view, too."""
    before, followed = _units.set(units), _follows_project.set(until_a_project)
    try:
        yield
    finally:
        _units.reset(before)
        _follows_project.reset(followed)


def follow_project(units: str, zone: ZoneInfo | None = None) -> None:
    """The rest of a request is in its project's time zone and, if it is a page, in its units."""
    if zone:
        follow_zone(zone)
    if _follows_project.get():
        _units.set(units)


def active_unit(stored_symbol: str) -> Unit:
    return unit_in(_units.get(), stored_symbol)


def active_language() -> Language:
    return _language(translation.get_language() or "en", _units.get())


@cache
def _language(code: str, units: str) -> Language:
    @lru_cache(maxsize=MOST_TEMPLATES)
    def translate(template: str) -> str:
        """Django takes longer to find the active language than a message takes to write."""
        with translation.override(code):
            return translation.gettext(template)

    return Language(translate, formats.get_format("DECIMAL_SEPARATOR", code), code, units)


def say(text: Message | str) -> str:
    return render(text, active_language())


lazy_say = lazy(say, str)


def show(
    value: float,
    stored_symbol: str,
    decimals: int | None = None,
    *limits: float,
    symbol: bool = True,
) -> str:
    """A stored value in the active units. `decimals` and `limits` are in the stored unit."""
    if decimals is None:
        rounded = as_usual(value, stored_symbol, *limits)
    else:
        rounded = figure(value, decimals, *limits)
    language = active_language()
    if not symbol and language.units == STORED:
        return rounded.replace(".", language.decimal_mark)  # Tables ask for hundreds.
    return quantity(rounded, stored_symbol, symbol).render(language)


class Worded(Message):
    """Text that was stored by `in_every_language`, to stand inside another message."""

    def __init__(self, stored: dict[str, Any], key: str) -> None:
        self.stored, self.key = stored, key

    def render(self, language: Language = ENGLISH) -> str:
        return _in_language(self.stored, language)[self.key]


def in_every_language(words: Callable[[Language], Any], only_in: str = "") -> dict[str, Any]:
    """For text that is stored, and must read the same whatever a later release would say.

    It is under "en", and where other units change it, under "en/kip" too. Text that is soon
    thrown away needs `only_in` one set of units.
    """
    stored: dict[str, Any] = {}
    for code, _name in settings.LANGUAGES:
        with translation.override(code):
            for units in [only_in] if only_in else UNITS:
                with in_units(units):
                    said = words(active_language())
                if said != stored.setdefault(code, said):
                    stored[f"{code}/{units}"] = said
    return stored


def in_active_language(stored: dict[str, Any]) -> Any:
    return _in_language(stored, active_language())


def _in_language(stored: dict[str, Any], language: Language) -> Any:
    code = language.code if language.code in stored else "en"
    return stored.get(f"{code}/{language.units}", stored[code])
