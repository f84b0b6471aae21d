"""What puts an acceptance in question, and what a supervisor said to it (docs/review.md)."""

import uuid
from typing import Self

from django.db import models
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from anchorsite.models import User
from anchorsite.web.languages import in_active_language
from designs.models import Anchor, InProjectQuerySet, Project, Status
from testing.models.records import Nonconformity, OfAnchor

ACCEPTED = (Status.ACCEPTED, Status.ACCEPTED_WITH_RESERVATION)
# Of anchors. One that is tested again or rejected keeps its doubts, but they wait.
IN_DOUBT = models.Q(status=Status.AWAITING_REVIEW, acceptance__has_key="doubts")
ACCEPTED_OR_IN_DOUBT = models.Q(status__in=ACCEPTED) | IN_DOUBT


class Cause(models.TextChoices):
    NONCONFORMITY = "nonconformity", _("Nonconformity")
    OTHER_TEST = "other_test", _("Another test")
    PULLED_OUT = "pulled_out", _("Pulled out")
    CALIBRATION = "calibration_withdrawn", _("Calibration withdrawn")
    DESIGN = "design_changed", _("Design changed")
    AS_BUILT = "as_built", _("As-built lengths")
    ZONE = "ground_zone", _("Ground zone")
    GROUT_BATCH = "grout_batch", _("Weak grout batch")
    BY_HAND = "by_hand", _("Raised by a supervisor")


class Stage(models.TextChoices):
    OPEN = "open", pgettext_lazy("doubt", "Not settled")
    LISTED = "listed", pgettext_lazy("doubt", "Listed at an upgrade")
    SETTLED = "settled", pgettext_lazy("doubt", "Settled")
    UPHELD = "upheld", pgettext_lazy("doubt", "Acceptance withdrawn")
    ANSWERED = "answered", pgettext_lazy("doubt", "Known at the decision")
    LAPSED = "lapsed", pgettext_lazy("doubt", "No longer applies")


PENDING = (Stage.OPEN, Stage.LISTED)
SEALED = (Stage.SETTLED, Stage.UPHELD)


class DoubtQuerySet(InProjectQuerySet):
    def waiting(self) -> Self:
        """On a supervisor."""
        standing = Anchor.objects.filter(ACCEPTED_OR_IN_DOUBT, pk=models.OuterRef("anchor"))
        return self.filter(models.Exists(standing), stage__in=PENDING)


class Doubt(OfAnchor):
    id = models.UUIDField(primary_key=True, default=uuid.uuid4)
    anchor = models.ForeignKey(Anchor, models.PROTECT, related_name="doubts")
    cause = models.CharField(max_length=30, choices=Cause)
    # A hash of the evidence. Those that share it are one doubt on many anchors.
    key = models.CharField(max_length=64)
    nonconformity = models.ForeignKey(
        Nonconformity, models.PROTECT, null=True, related_name="doubts"
    )
    # Its `message`, by language.
    wording = models.JSONField()
    raised_at = models.DateTimeField(default=timezone.now)
    raised_by = models.ForeignKey(User, models.PROTECT, null=True, related_name="+")

    stage = models.CharField(max_length=20, choices=Stage, default=Stage.OPEN)
    closed_at = models.DateTimeField(null=True)
    closed_by = models.ForeignKey(User, models.PROTECT, null=True, related_name="+")
    reason = models.TextField(blank=True)

    objects = DoubtQuerySet.as_manager()

    class Meta:
        ordering = ["raised_at", "id"]
        indexes = [models.Index(fields=["project", "stage", "key"])]

    def __str__(self) -> str:
        return str(self.anchor)

    def get_absolute_url(self) -> str:
        return reverse("doubt", args=[self.pk])

    @property
    def message(self) -> str:
        return in_active_language(self.wording)["message"]


class DoubtSurvey(models.Model):
    """Says that a project's earlier acceptances have been put to these rules for doubts."""

    project = models.ForeignKey(Project, models.PROTECT, related_name="doubt_surveys")
    rules_version = models.PositiveIntegerField()

    def __str__(self) -> str:
        return f"{self.project} v{self.rules_version}"
