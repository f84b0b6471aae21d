"""Brings Django's translations, and a project's units, to the plain-Python messages."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from functools import cache
from typing import Any

from django.conf import settings
from django.utils import formats, translation
from django.utils.functional import lazy

from anchorsite.units import STORED, UNITS
from anchorsite.wording import ENGLISH, Language, Message, render

_units = ContextVar("units", default=STORED)


@contextmanager
def in_units(units: str) -> Iterator[None]:
    before = _units.set(units)
    try:
        yield
    finally:
        _units.reset(before)


def active_language() -> Language:
    return _language(translation.get_language() or "en", _units.get())


@cache
def _language(code: str, units: str) -> Language:
    return Language(translation.gettext, formats.get_format("DECIMAL_SEPARATOR", code), code, units)


def say(text: Message | str) -> str:
    return render(text, active_language())


lazy_say = lazy(say, str)


class Worded(Message):
    """Text that was stored by `in_every_language`, to stand inside another message."""

    def __init__(self, stored: dict[str, Any], key: str) -> None:
        self.stored, self.key = stored, key

    def render(self, language: Language = ENGLISH) -> str:
        return _in_language(self.stored, language)[self.key]


def in_every_language(words: Callable[[Language], Any]) -> dict[str, Any]:
    """For text that is stored, and must read the same whatever a later release would say.

    It is under "en", and where other units change it, under "en/kip" too.
    """
    stored: dict[str, Any] = {}
    for code, _name in settings.LANGUAGES:
        with translation.override(code):
            for units in UNITS:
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
