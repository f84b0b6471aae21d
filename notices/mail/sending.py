"""Gathers a reader's letters into one mail, and hands it to the mail server."""

import logging
import smtplib
import socket
import ssl
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import date, timedelta

from django.conf import settings
from django.core.mail import EmailMessage
from django.db.models import QuerySet
from django.utils import timezone, translation

from anchorsite.models import User
from anchorsite.web.languages import in_units
from designs.models import Project
from notices.invitations.actions import invitation_mail
from notices.mail import news
from notices.mail.actions import address_mail
from notices.mail.digest import digest_mail
from notices.mail.letters import readers
from notices.mail.monitoring import report_mail
from notices.mail.text import Mail
from notices.models import Failure, Letter, MailChoices, OutgoingQuerySet, Topic
from notices.outbox import drain
from notices.resets.actions import reset_mail

logger = logging.getLogger(__name__)

# News beyond so many mails to one reader from one project waits, and then goes together.
MOST_MAILS = 3
MOST_MAILS_IN = timedelta(minutes=15)
MOST_LETTERS_IN_A_MAIL = 10_000

_OF_ONE_MAIL = (smtplib.SMTPRecipientsRefused, smtplib.SMTPDataError)
# Or an out-of-office reply would answer it.
_HEADERS = {"Auto-Submitted": "auto-generated"}


def send_letters() -> None:
    if not settings.MAIL_SITE_URL:
        logger.error("Mail waits for `anchorsite serve`, or for ANCHORSITE_URL to be set.")
        return
    down = False

    def due() -> QuerySet[Letter]:
        return Letter.objects.none() if down else Letter.objects.due()

    def send(first: Letter) -> None:
        nonlocal down
        letters = _going_with(first)
        try:
            _send(first, letters)
        except OSError as error:
            logger.warning("Mail must wait: %s: %s", type(error).__name__, error)
            down = not isinstance(error, _OF_ONE_MAIL)
            letters.fail(*_failure(error))
        except Exception:
            logger.exception("Letter %s could not be sent", first.pk)
            letters.fail(Failure.FAULT)

    drain("mail", due, send)


def _going_with(first: Letter) -> OutgoingQuerySet:
    """By their ids, as more may be posted while these are on their way."""
    if first.user_id is None:
        return Letter.objects.filter(pk=first.pk)
    topics = news.TOPICS if first.topic in news.TOPICS else [first.topic]
    alike = Letter.objects.waiting().filter(
        user=first.user_id, project=first.project_id, topic__in=topics
    )
    ids = alike.order_by("due_at", "pk").values_list("pk", flat=True)[:MOST_LETTERS_IN_A_MAIL]
    return Letter.objects.filter(pk__in=list(ids))


def _send(first: Letter, letters: OutgoingQuerySet) -> None:
    reader, project = first.user, first.project
    if reader is None:
        mail = invitation_mail(first.about)
    elif project is None:
        with translation.override(first.about):
            mail = reset_mail(reader) if first.topic == Topic.RESET else address_mail(reader)
    elif first.topic in news.TOPICS and _held_back(reader, project, letters):
        return
    else:
        with _as_read_by(reader, project):
            mail = _of_project(reader, project, first, letters)
    if mail is None:
        letters.update(due_at=None)
        return
    subject, body = " ".join(mail.subject.split()), "\n\n".join(mail.paragraphs) + "\n"
    EmailMessage(subject, body, to=[mail.to], headers=_HEADERS).send()
    letters.succeed()


def _held_back(reader: User, project: Project, letters: OutgoingQuerySet) -> bool:
    lately = reader.letters.filter(
        project=project, topic__in=news.TOPICS, sent_at__gt=timezone.now() - MOST_MAILS_IN
    )
    mails = list(lately.order_by("sent_at").values_list("sent_at", flat=True).distinct())
    if len(mails) >= MOST_MAILS and mails[0]:
        letters.update(due_at=mails[0] + MOST_MAILS_IN)
        return True
    return False


@contextmanager
def _as_read_by(reader: User, project: Project) -> Iterator[None]:
    language = translation.override(MailChoices.of(reader).mail_language or project.language)
    with language, in_units(project.units), timezone.override(project.zone):
        yield


def _of_project(
    reader: User, project: Project, first: Letter, letters: OutgoingQuerySet
) -> Mail | None:
    def wanted(topic: Topic) -> bool:
        return readers(topic).filter(user=reader, project=project).exists()

    if first.topic == Topic.DIGEST:
        posted_at = letters.earliest("created_at").created_at
        return digest_mail(project, reader, posted_at) if wanted(Topic.DIGEST) else None
    if first.topic == Topic.REPORT:
        last = date.fromisoformat(letters.latest("created_at").occasion)
        return report_mail(project, reader, last) if wanted(Topic.REPORT) else None
    items = news.still_news(list(letters.filter(topic__in=filter(wanted, news.TOPICS))), reader)
    # Forgotten, so that a test which fails after all is still told of.
    letters.exclude(pk__in=[letter.pk for item in items for letter in item.letters]).delete()
    return news.news_mail(project, reader, items) if items else None


def _failure(error: OSError) -> tuple[Failure, int | None]:
    if isinstance(error, smtplib.SMTPRecipientsRefused):
        return Failure.REFUSED, next(iter(error.recipients.values()))[0]
    if isinstance(error, smtplib.SMTPResponseException):
        return Failure.REFUSED, max(error.smtp_code, 0)
    if isinstance(error, ssl.SSLError | smtplib.SMTPNotSupportedError):
        return Failure.TLS, None
    return Failure.UNKNOWN_HOST if isinstance(error, socket.gaierror) else Failure.NO_ANSWER, None
