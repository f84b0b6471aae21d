"""A project's time zone is Django's active one, from the moment that a request finds the project.

A job makes it so with `timezone.override(project.zone)`. Rules name the zone themselves, as one
page may ask them about several projects.
"""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from datetime import UTC, date, datetime, time
from functools import cache
from zoneinfo import ZoneInfo, available_timezones

from django.conf import settings
from django.core.exceptions import ValidationError
from django.utils import timezone
from django.utils.translation import gettext as _

NOON = time(12)
# Every zone's offset is a whole number of these.
QUARTER_HOUR_S = 900

_in_request = ContextVar("in_request", default=False)


def zone_named(name: str) -> ZoneInfo:
    return ZoneInfo(name or settings.TIME_ZONE)


def require_zone(name: str) -> None:
    try:
        zone_named(name)
    except (KeyError, ValueError, OSError):
        raise ValidationError(_("This installation knows no such time zone.")) from None


def zone_choices(also: str = "") -> list[tuple[str, str]]:
    names = sorted({*_zones_of_places(), "UTC", also} - {""})
    own = _("The installation's: %(zone)s") % {"zone": settings.TIME_ZONE}
    return [("", own), *((name, name.replace("_", " ")) for name in names)]


@cache
def _zones_of_places() -> list[str]:
    """Not those under Etc, whose signs are the wrong way round."""
    return [name for name in available_timezones() if "/" in name and not name.startswith("Etc/")]


@contextmanager
def until_a_zone() -> Iterator[None]:
    """One request. The next on its thread starts in the installation's zone again."""
    token = _in_request.set(True)
    try:
        with timezone.override(None):
            yield
    finally:
        _in_request.reset(token)


def follow_zone(zone: ZoneInfo) -> None:
    if _in_request.get():
        timezone.activate(zone)


def typed_day(moment: datetime, zone: ZoneInfo) -> date | None:
    """A day typed with no hour is stored as its noon. It stays that day if the zone is changed."""
    if moment.timestamp() % QUARTER_HOUR_S:
        return None
    local = moment.astimezone(zone)
    return (local if local.time() == NOON else moment.astimezone(UTC)).date()
