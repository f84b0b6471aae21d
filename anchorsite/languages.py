"""Brings Django's translations to the plain-Python messages."""

from collections.abc import Callable
from typing import Any

from django.conf import settings
from django.utils import formats, translation

from anchorsite.wording import Language, Message, render


def active_language() -> Language:
    return Language(translation.gettext, formats.get_format("DECIMAL_SEPARATOR"))


def say(text: Message | str) -> str:
    return render(text, active_language())


def in_every_language(words: Callable[[Language], Any]) -> dict[str, Any]:
    """For text that is stored, and must read the same whatever a later release would say."""
    stored = {}
    for code, _name in settings.LANGUAGES:
        with translation.override(code):
            stored[code] = words(active_language())
    return stored


def in_active_language(stored: dict[str, Any]) -> Any:
    return stored.get(translation.get_language() or "en", stored["en"])
