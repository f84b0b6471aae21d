"""Brings Django's translations to the plain-Python messages."""

from collections.abc import Callable
from functools import cache
from typing import Any

from django.conf import settings
from django.utils import formats, translation
from django.utils.functional import lazy

from anchorsite.wording import ENGLISH, Language, Message, render


def active_language() -> Language:
    return _language(translation.get_language() or "en")


@cache
def _language(code: str) -> Language:
    return Language(translation.gettext, formats.get_format("DECIMAL_SEPARATOR", code), code)


def say(text: Message | str) -> str:
    return render(text, active_language())


lazy_say = lazy(say, str)


class Worded(Message):
    """Text that was stored by `in_every_language`, to stand inside another message."""

    def __init__(self, stored: dict[str, Any], key: str) -> None:
        self.stored, self.key = stored, key

    def render(self, language: Language = ENGLISH) -> str:
        return self.stored.get(language.code, self.stored["en"])[self.key]


def in_every_language(words: Callable[[Language], Any]) -> dict[str, Any]:
    """For text that is stored, and must read the same whatever a later release would say."""
    stored = {}
    for code, _name in settings.LANGUAGES:
        with translation.override(code):
            stored[code] = words(active_language())
    return stored


def in_active_language(stored: dict[str, Any]) -> Any:
    return stored.get(translation.get_language() or "en", stored["en"])
