"""Audit events in words, for the history that pages show."""

from collections.abc import Callable
from functools import cache
from typing import Any, NamedTuple

from django.apps import apps
from django.core.paginator import Page
from django.db import models
from django.http import HttpRequest
from django.utils.text import capfirst
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from anchorsite.audit import trail
from anchorsite.models import AuditEvent
from anchorsite.plain.wording import Message, plain, quantity, trimmed
from anchorsite.web.cursors import numbered_page
from anchorsite.web.languages import say

PAGE_SIZE = 25
MOST_ITEMS_SHOWN = 12
UNITS = {
    "kn": "kN",
    "m": "m",
    "mm": "mm",
    "mm2": "mm²",
    "gpa": "GPa",
    "mpa": "MPa",
    "bar": "bar",
    "deg": "°",
    "l": "l",
    "percent": "%",
}
# For values that are no model's field.
LABELS: dict[str, Any] = {
    "readings": gettext_lazy("Readings"),
    "is_superuser": gettext_lazy("Administrator"),
    "is_active": gettext_lazy("May sign in"),
    "jack": gettext_lazy("Jack"),
    "gauges": gettext_lazy("Gauges"),
    "acknowledged": gettext_lazy("Failed checks acknowledged"),
    "done": gettext_lazy("Investigation tests were done"),
    "admissible_up_to_kn": gettext_lazy("Higher creep is admissible up to"),
    "proof_load_kn": gettext_lazy("Proof load"),
    "resolution_mm": gettext_lazy("Gauge resolution"),
    "load_resolution_kn": gettext_lazy("Load resolution"),
    "measured_from": gettext_lazy("Displacement measured from"),
    "design_load_kn": gettext_lazy("Nominal load"),
    "extended_creep": gettext_lazy("Extended creep test"),
    "enhanced_creep": gettext_lazy("Enhanced creep test"),
    "specification": gettext_lazy("Specification"),
}
WORDINGS: dict[str, Callable[[Any], str]] = {}


class Change(NamedTuple):
    label: str
    before: str
    after: str


def history_page(request: HttpRequest, events: models.QuerySet[AuditEvent]) -> Page:
    return numbered_page(events.select_related("actor"), PAGE_SIZE, request.GET)


def describe(event: AuditEvent) -> tuple[str, list[Change]]:
    return str(trail.LABELS.get(event.action, event.action)), changes(event.before, event.after)


def who(event: AuditEvent) -> str:
    """With no person, only a user is changed from the console. The rest is the program's doing."""
    if event.actor:
        return str(event.actor)
    return _("Server console") if event.project_id is None else _("Anchorsite, by itself")


def changes(before: trail.Values, after: trail.Values) -> list[Change]:
    """Each value that differs, under the name that the forms give it."""
    return [
        Change(label_of(key), in_words(key, before.get(key)), in_words(key, after.get(key)))
        for key in {**before, **after}
        if in_words(key, before.get(key)) != in_words(key, after.get(key))
    ]


def label_of(key: str) -> str:
    if key in LABELS:
        return str(LABELS[key])
    field = _fields().get(key)
    return capfirst(str(field.verbose_name)) if field else key


def in_words(key: str, value: Any) -> str:
    if value is None or value == "":
        return ""
    if key in WORDINGS:
        return WORDINGS[key](value)
    if key == "readings":
        lines = [reading_in_words(reading) for reading in value[:MOST_ITEMS_SHOWN]]
        if len(value) > MOST_ITEMS_SHOWN:
            lines.append(_("and %(count)s more") % {"count": len(value) - MOST_ITEMS_SHOWN})
        return "\n".join(lines)
    if isinstance(value, bool):
        return _("Yes") if value else _("No")
    if isinstance(value, int | float):
        unit = unit_of(key)
        return say(quantity(trimmed(value, 2 if unit == "kN" else 4), unit))
    field = _fields().get(key)
    return str(dict(field.flatchoices).get(value, value) if field else value)


def unit_of(key: str) -> str:
    """The stored unit that ends a name."""
    return "kN/bar" if key.endswith("_kn_per_bar") else UNITS.get(key.rpartition("_")[2], "")


def reading_in_words(reading: dict[str, Any]) -> str:
    message = Message(
        "Step {step}, minute {minutes}: {load:kN}, {displacement:mm}",
        step=reading["step"],
        minutes=reading["minutes"],
        load=plain(reading["load_kn"]),
        displacement=reading["displacement_mm"],
    )
    remarks = [_("pulled out")] if reading.get("pulled_out") else []
    if gauges_mm := reading.get("gauges_mm"):
        gauges = " / ".join(say(quantity(mm, "mm")) for mm in gauges_mm)
        remarks.append(_("gauges %(readings)s") % {"readings": gauges})
    if (reference_mm := reading.get("reference_mm")) is not None:
        remarks.append(say(Message("reference gauge {reading:mm}", reading=reference_mm)))
    return say(message) + (f" ({'; '.join(remarks)})" if remarks else "")


@cache
def _fields() -> dict[str, models.Field]:
    """A field's name means one thing throughout, so any model that labels it will do."""
    return {
        field.name: field
        for model in reversed(list(apps.get_models()))
        for field in model._meta.fields
        if not isinstance(field.verbose_name, str)
    }
