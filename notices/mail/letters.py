"""Puts letters in the outbox."""

from collections.abc import Sequence
from datetime import timedelta
from operator import attrgetter

from django.conf import settings
from django.db.models import QuerySet
from django.utils import timezone

from anchorsite.celery import queue_long_job
from anchorsite.models import User
from anchorsite.web.languages import active_language
from designs.models import Member
from notices.models import Letter, Topic
from notices.tasks import send_mail

MOST_LINKS_A_DAY = 5
CHOICE_OF = {
    Topic.FAIL: "fails_and_doubts",
    Topic.DOUBT: "fails_and_doubts",
    Topic.SILENCE: "fails_and_doubts",
    Topic.RETURN: "returned_tests",
    Topic.DIGEST: "daily_digest",
    Topic.REPORT: "monthly_report",
}
_IDENTITY = ("about", "topic", "occasion", "user_id")


def readers(topic: Topic) -> QuerySet[Member]:
    """Of every project. It is asked again as a letter goes, for those who have left since."""
    declined = {f"user__mail_choices__{CHOICE_OF[topic]}": False}
    return Member.objects.filter(user__is_active=True).exclude(user__email="").exclude(**declined)


def post(letters: Sequence[Letter]) -> None:
    """Those that were posted before, whether or not they have gone, are left out."""
    alike = Letter.objects.filter(
        about__in={each.about for each in letters}, occasion__in={each.occasion for each in letters}
    )
    known = set(alike.values_list(*_IDENTITY))
    if new := [each for each in letters if attrgetter(*_IDENTITY)(each) not in known]:
        Letter.objects.bulk_create(new, ignore_conflicts=True)
        queue_long_job(send_mail)


def post_link(user: User, topic: Topic) -> bool:
    """In the language of the page that asks. Whether it will go, as only a few a day do."""
    now = timezone.now()
    today = user.letters.filter(topic=topic, created_at__gt=now - timedelta(days=1))
    if not settings.SENDS_MAIL or today.count() >= MOST_LINKS_A_DAY:
        return False
    post([Letter(topic=topic, about=active_language().code, occasion=now.isoformat(), user=user)])
    return True
