"""Brings Django's translations to the plain-Python messages."""

from django.utils import formats, translation

from anchorsite.wording import Language, Message, render


def active_language() -> Language:
    return Language(translation.gettext, formats.get_format("DECIMAL_SEPARATOR"))


def say(text: Message | str) -> str:
    return render(text, active_language())
