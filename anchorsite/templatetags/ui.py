"""Filters and tags that every template may use."""

from datetime import date, datetime
from typing import Any
from zoneinfo import ZoneInfo

from django import template
from django.urls import reverse
from django.utils import formats, timezone
from django.utils.html import format_html
from django.utils.safestring import SafeString
from django.utils.translation import get_language

from anchorsite.audit import history
from anchorsite.help.pages import page
from anchorsite.plain.wording import figure, plain
from anchorsite.web.languages import active_language, active_unit, show

register = template.Library()

NOTHING = "–"
# Each status has a sign and a word of its own, so colour is never the only cue.
LOOKS = {
    "good": ("✓", ("pass", "complete", "accepted", "accept", "current")),
    "bad": ("✕", ("fail", "rejected", "reject")),
    "doubt": ("?", ("incomplete", "not_measured")),
    "caution": ("!", ("accepted_with_reservation", "accept_with_reservation", "conflict", "held")),
    "waiting": ("◆", ("awaiting_review", "submitted")),
    "busy": ("▸", ("in_test", "open")),
    "ready": ("●", ("installed", "decided")),
    "gone": ("↩", ("replaced", "return", "superseded", "withdrawal", "dismissed")),
}
_LOOK_OF = {key: (tone, sign) for tone, (sign, keys) in LOOKS.items() for key in keys}
# Of an anchor that was not tested itself: no green, and no tick.
_LOOK_OF |= {
    "sample_incomplete": ("quiet", "◌"),
    "sample_failed": ("caution", "◍"),
    "sample_passed": ("ready", "◎"),
    "sample_passed_after_failure": ("caution", "◎"),
    "sample_sacrificial": ("gone", "⊘"),
}


def look_of(key: str) -> tuple[str, str]:
    """A status's tone and sign."""
    return _LOOK_OF.get(key, ("quiet", "○"))


@register.simple_tag
def badge(key: str, label: Any, count: int | None = None) -> SafeString:
    label = f"{label}: {count}" if count else label
    tone, sign = look_of(key)
    return format_html(
        '<span class="badge {}"><span aria-hidden="true">{}</span> {}</span>', tone, sign, label
    )


@register.simple_tag
def help_link(topic: str) -> SafeString:
    """A link to a page of Help, by its title: `{% help_link "failed" %}`."""
    title = page(topic, get_language()).title
    return format_html('<a href="{}">{}</a>', reverse("help-page", args=[topic]), title)


@register.filter
def num(value: Any, decimals: int | None = None) -> str:
    """With the language's decimal mark, and no thousands mark to be mistaken for it."""
    if not isinstance(value, int | float):
        return NOTHING
    text = plain(value) if decimals is None else figure(value, decimals)
    return text.replace(".", active_language().decimal_mark)


@register.simple_tag
def amount(
    value: Any,
    stored_symbol: str,
    decimals: int | None = None,
    symbol: bool = True,
    beside: Any = None,
) -> str:
    """A stored value in the project's units: `{% amount load_kn "kN" %}`.

    A limit is given the value that it stands `beside`, so that the two never read as equal.
    """
    if not isinstance(value, int | float):
        return NOTHING
    others = [beside] if isinstance(beside, int | float) else []
    return show(value, stored_symbol, decimals, *others, symbol=symbol)


@register.simple_tag
def unit(stored_symbol: str) -> str:
    return active_unit(stored_symbol).symbol


@register.simple_tag
def beside(value: Any, *limits: Any, unit: str = "") -> str:
    """Two decimals, or as many as show which side of its limits the value is on. No symbol."""
    if not isinstance(value, int | float):
        return NOTHING
    given = (limit for limit in limits if isinstance(limit, int | float))
    return show(value, unit, 2, *given, symbol=False)


@register.filter
def when(moment: date | None, zone: ZoneInfo | None = None) -> str:
    """A day, or a moment in the active zone. A page of several projects gives each row's zone."""
    if isinstance(moment, datetime):
        local = timezone.localtime(moment, zone)
        name = local.tzname() or ""
        # Many zones have no letters, and "20:30 -05" reads like a range.
        label = name if name.isalpha() else f"UTC{name}"
        return f"{formats.date_format(local.date(), 'j M Y')}, {local:%H:%M} {label}"
    return formats.date_format(moment, "j M Y") if moment else NOTHING


register.filter("described", history.describe)
register.filter("who", history.who)
register.filter("in_words", history.reading_in_words)
