"""Early each month, for a monitored project: how its anchors stand, and last month's report."""

from collections import defaultdict
from datetime import date, timedelta

from django.conf import settings
from django.db.models import Q
from django.urls import reverse
from django.utils import formats
from django.utils.translation import gettext as _

from anchorsite.models import User
from designs.models import Project
from notices.mail.letters import post, readers
from notices.mail.text import Mail, link, of_project, some_of
from notices.models import Letter, Topic
from testing.models import LoadCell, Record
from testing.monitoring.schedule import due_now
from testing.monitoring.standing import standings
from testing.records.forms import RESIDUAL_LOAD

# A server that was off on the first still sends it.
LAST_DAY_TO_SEND = 20


def post_reports() -> None:
    if not settings.SENDS_MAIL:
        return
    typed = Record.objects.current().filter(form=RESIDUAL_LOAD.key).values("project")
    monitored = Q(project__in=LoadCell.objects.in_use().values("project")) | Q(project__in=typed)
    members = readers(Topic.REPORT).filter(monitored, project__archived_at=None)
    letters = [
        Letter(
            topic=Topic.REPORT,
            about=str(member.project_id),
            occasion=(today - timedelta(days=today.day)).isoformat(),
            user_id=member.user_id,
            project_id=member.project_id,
        )
        for member in members.select_related("project")
        if (today := member.project.today()).day <= LAST_DAY_TO_SEND
    ]
    post(letters)


def report_mail(project: Project, reader: User, last: date) -> Mail:
    """Of the month that ends on that day."""
    names = defaultdict(list)
    for each in standings(project):
        names[str(each.condition.label)].append(each.anchor.name)
    if due := due_now(project):
        names[_("Checks due")] = [each.anchor for each in due]
    lines = [f"- {title} ({len(own)}): {some_of(own)}" for title, own in names.items()]
    report = reverse("monitoring-report", args=[project.code])
    address = link(f"{report}?first={last.replace(day=1)}&last={last}")
    subject = f"{_('Monitoring report')}, {formats.date_format(last, 'YEAR_MONTH_FORMAT')}"
    return of_project(project, reader.email, subject, ["\n".join(lines), f"PDF: {address}"])
