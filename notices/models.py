"""Who is to be told, and the messages on their way. None of it is in a project's archive."""

import uuid
from datetime import datetime, timedelta
from typing import Self

from django.conf import settings
from django.db import models
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from anchorsite.models import User
from designs.models import InProject, Member, Project, Role, Status

FIRST_RETRY = timedelta(seconds=10)
SLOWEST_RETRY = timedelta(minutes=15)
TRIED_FOR = timedelta(days=7)
INVITED_FOR = timedelta(days=14)

WAITING = models.Q(due_at__isnull=False)


class Failure(models.TextChoices):
    UNKNOWN_HOST = "unknown_host", _("The server's name was not found")
    PRIVATE = "private", _("The address is not a public one")
    NO_ANSWER = "no_answer", _("The server did not answer")
    TLS = "tls", _("No trusted, encrypted connection could be made")
    REDIRECT = "redirect", _("A redirect is not followed")
    REFUSED = "refused", _("The server refused it")
    FAULT = "fault", _("A fault in Anchorsite: see its log")
    RESTORED = "restored", _("It was waiting in a backup")


class OutgoingQuerySet(models.QuerySet):
    def waiting(self) -> Self:
        return self.filter(WAITING)

    def due(self) -> Self:
        return self.filter(due_at__lte=timezone.now()).order_by("due_at", "pk")

    def succeed(self, answer: int | None = None) -> None:
        self._attempted(due_at=None, sent_at=timezone.now(), failure="", answer=answer)

    def fail(self, failure: Failure, answer: int | None = None) -> None:
        """Each wait is as long as all before it, within bounds. In the end it is given up."""
        now = timezone.now()
        if oldest_at := self.aggregate(at=models.Min("created_at"))["at"]:
            wait = min(max(now - oldest_at, FIRST_RETRY), SLOWEST_RETRY)
            young = models.When(created_at__gt=now - TRIED_FOR, then=now + wait)
            self._attempted(due_at=models.Case(young), failure=failure, answer=answer)

    def _attempted(self, **outcome: object) -> None:
        self.update(attempts=models.F("attempts") + 1, **outcome)


class Outgoing(models.Model):
    """Written in the transaction of what it tells, and sent by a job."""

    created_at = models.DateTimeField(default=timezone.now, db_index=True)
    # None once it is sent or given up.
    due_at = models.DateTimeField(default=timezone.now, null=True, db_index=True)
    sent_at = models.DateTimeField(null=True)
    attempts = models.PositiveIntegerField(default=0)
    # Of the last attempt, with the other server's status code if it gave one.
    failure = models.CharField(max_length=20, choices=Failure, blank=True)
    answer = models.PositiveSmallIntegerField(null=True)

    class Meta:
        abstract = True


def _still_supervises(who: str) -> models.Exists:
    outer = {"project": models.OuterRef("project"), "user": models.OuterRef(who)}
    return models.Exists(Member.objects.filter(role=Role.SUPERVISOR, **outer))


class WebhookQuerySet(models.QuerySet):
    def active(self) -> Self:
        """Or whoever left the project could go on listening to it."""
        return self.filter(_still_supervises("owner"), owner__is_active=True)


class Webhook(InProject):
    url = models.TextField()
    # All of the address that the history shows, as its path may hold a key.
    host = models.TextField()
    secret = models.CharField(max_length=100)
    owner = models.ForeignKey(User, models.PROTECT, related_name="+")
    created_at = models.DateTimeField(default=timezone.now)

    objects = WebhookQuerySet.as_manager()

    class Meta:
        ordering = ["id"]

    def __str__(self) -> str:
        return self.host

    def get_absolute_url(self) -> str:
        return reverse("webhook", args=[self.project.code, self.pk])


class Delivery(Outgoing):
    webhook = models.ForeignKey(Webhook, models.CASCADE, related_name="deliveries")
    # Not the row's number, which a restored installation would give out again.
    uid = models.UUIDField(default=uuid.uuid4)
    anchor_id = models.UUIDField(null=True)
    body = models.JSONField()

    objects = OutgoingQuerySet.as_manager()

    class Meta:
        indexes = [models.Index(fields=["anchor_id"], condition=WAITING, name="waiting_by_anchor")]

    def __str__(self) -> str:
        return f"msg_{self.uid.hex}"

    @property
    def status(self) -> Status | None:
        return Status(self.body["data"]["status"]) if self.anchor_id else None


class InvitationQuerySet(models.QuerySet):
    def open(self) -> Self:
        """While its sender could still add a member."""
        may_add = _still_supervises("invited_by") | models.Q(invited_by__is_superuser=True)
        since = timezone.now() - INVITED_FOR
        return self.filter(may_add, invited_by__is_active=True, created_at__gt=since)


class Invitation(InProject):
    """Deleted when it is used or withdrawn."""

    id = models.UUIDField(primary_key=True, default=uuid.uuid4)
    full_name = models.CharField(_("Full name"), max_length=150)
    role = models.CharField(_("Role"), max_length=20, choices=Role)
    email = models.EmailField(_("Email address"), blank=True)
    mail_language = models.CharField(
        _("Language of the mail"), max_length=5, choices=settings.LANGUAGES, blank=True
    )
    invited_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    created_at = models.DateTimeField(default=timezone.now)

    objects = InvitationQuerySet.as_manager()

    class Meta:
        ordering = ["-created_at"]

    def __str__(self) -> str:
        return self.full_name

    @property
    def expires_at(self) -> datetime:
        return self.created_at + INVITED_FOR


class MailChoices(models.Model):
    """A user with no row has the defaults."""

    user = models.OneToOneField(User, models.CASCADE, primary_key=True, related_name="mail_choices")
    fails_and_doubts = models.BooleanField(_("Fails and doubts, at once"), default=True)
    returned_tests = models.BooleanField(_("My tests that are returned"), default=True)
    daily_digest = models.BooleanField(_("A daily digest"), default=True)
    monthly_report = models.BooleanField(_("A monthly monitoring report"), default=True)
    # Empty: the project's.
    mail_language = models.CharField(
        _("Language of the mail"), max_length=5, choices=settings.LANGUAGES, blank=True
    )
    # It becomes the user's when they follow the link that is mailed to it.
    new_address = models.EmailField(blank=True)

    def __str__(self) -> str:
        return str(self.user)

    @classmethod
    def of(cls, user: User) -> "MailChoices":
        return getattr(user, "mail_choices", None) or cls(user_id=user.pk)


class Topic(models.TextChoices):
    FAIL = "fail"
    DOUBT = "doubt"
    RETURN = "return"
    SILENCE = "silence"
    DIGEST = "digest"
    REPORT = "report"
    INVITATION = "invitation"
    RESET = "reset"
    ADDRESS = "address"


class Letter(Outgoing):
    """One thing to tell one person. It is put into words, with others like it, as it is sent."""

    topic = models.CharField(max_length=20, choices=Topic)
    # The id of what it tells of; for a link that was asked for, the language.
    about = models.CharField(max_length=36, blank=True)
    # What sets it apart from another telling of the same.
    occasion = models.CharField(max_length=40, blank=True)
    user = models.ForeignKey(User, models.CASCADE, null=True, related_name="letters")
    project = models.ForeignKey(Project, models.CASCADE, null=True, related_name="+")

    objects = OutgoingQuerySet.as_manager()

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["about", "topic", "occasion", "user"], name="told_once")
        ]

    def __str__(self) -> str:
        return f"{self.topic} {self.about}"
