"""A mail's words. They are plain text, so that what users typed stays text."""

from collections.abc import Sequence
from typing import NamedTuple

from django.conf import settings
from django.urls import reverse
from django.utils.translation import gettext as _

from designs.models import Project

MOST_NAMED = 10


class Mail(NamedTuple):
    to: str
    subject: str
    paragraphs: Sequence[str]


def link(path: str) -> str:
    """Never from a request, whose Host header anyone can write."""
    return settings.MAIL_SITE_URL.rstrip("/") + path


def some_of(things: Sequence[object], count: int | None = None) -> str:
    """The first few names. `count` is how many there are, if these are not all."""
    names = ", ".join(map(str, things[:MOST_NAMED]))
    more = (count or len(things)) - MOST_NAMED
    return f"{names} {_('and %(count)s more') % {'count': more}}" if more > 0 else names


def of_project(project: Project, to: str, subject: str, paragraphs: Sequence[str]) -> Mail:
    name = f"{project.code} {project.name}"
    if project.simulated:
        name += f" ({_('Simulated data')})"
    choose = _("Choose what you are mailed: %(link)s") % {"link": link(reverse("mail"))}
    return Mail(to, f"[{project.code}] {subject}", [name, *paragraphs, f"-- \n{choose}"])
