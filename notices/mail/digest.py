"""Each morning, by the site's clock: the last day's decisions, and what waits on the reader."""

from collections.abc import Iterator
from datetime import datetime, timedelta
from typing import Any

from django.conf import settings
from django.urls import reverse
from django.utils import formats, timezone
from django.utils.translation import gettext as _

from anchorsite.models import AuditEvent, User
from designs.access import role_of
from designs.models import Project, Role
from notices.mail.letters import post, readers
from notices.mail.text import MOST_NAMED, Mail, link, of_project, some_of
from notices.models import Letter, Topic
from reports.overview.waiting import calibrations_due, piles
from testing.models import Choice, Decision

HOUR = 7
# A project in which nothing has been done for this long is taken to be asleep.
ASLEEP_AFTER = timedelta(days=14)


def post_digests() -> None:
    if settings.SENDS_MAIL:
        post(_todays())


def _todays() -> list[Letter]:
    members = readers(Topic.DIGEST).filter(project__archived_at=None).select_related("project")
    return [
        Letter(
            topic=Topic.DIGEST,
            about=str(member.project_id),
            occasion=now.date().isoformat(),
            user_id=member.user_id,
            project_id=member.project_id,
        )
        for member in members
        if (now := timezone.localtime(timezone=member.project.zone)).hour >= HOUR
    ]


def digest_mail(project: Project, reader: User, posted_at: datetime) -> Mail | None:
    """None if there is nothing to say."""
    last_change = AuditEvent.objects.filter(project_id=project.pk).values_list("at", flat=True)
    if (last_change.first() or posted_at) < posted_at - ASLEEP_AFTER:
        return None
    since = timezone.localtime(posted_at).replace(hour=HOUR, minute=0, second=0) - timedelta(days=1)
    role = role_of(reader, project.pk)
    sections = {
        _("Waiting on you"): _waiting(project, role),
        _("Decided since %(moment)s") % {"moment": formats.date_format(since, "j M, H:i")}: (
            _decided(project, since)
        ),
    }
    paragraphs = [
        "\n".join([f"{title}:", *lines])
        for title, found in sections.items()
        if (lines := list(found))
    ]
    if not paragraphs:
        return None
    subject = _("Digest of %(day)s") % {"day": formats.date_format(project.today(), "j M Y")}
    overview = link(reverse("overview", args=[project.code]))
    return of_project(project, reader.email, subject, [*paragraphs, overview])


def _waiting(project: Project, role: str | None) -> Iterator[str]:
    for pile in piles(project).values():
        if pile.role == role and (count := pile.things.count()):
            yield _line(pile.title, list(pile.things[:MOST_NAMED]), count)
    if role == Role.ENGINEER and (due := calibrations_due(project, project.today())):
        yield _line(_("Calibrations to renew"), [each for each, _state in due], len(due))


def _decided(project: Project, since: datetime) -> Iterator[str]:
    """Only decisions that still stand."""
    standing = Decision.objects.filter(
        pk__in=project.loadtests.values("decision"), decided_at__gte=since
    )
    for choice in (Choice.REJECT, Choice.RESERVATION, Choice.ACCEPT):
        decisions = standing.filter(decision=choice).select_related("load_test__anchor")
        if count := decisions.count():
            first = decisions.order_by("load_test__anchor__sort_key")[:MOST_NAMED]
            yield _line(choice.label, [each.load_test for each in first], count)


def _line(title: object, first: list[Any], count: int) -> str:
    return f"- {title} ({count}): {some_of(first, count)}"
