import uuid

from django.db import models
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from anchorsite.models import User
from designs.models import Anchor, InProject, InProjectQuerySet, Project, WorkFront
from testing.models import Attachment, Seal
from testing.models.doubts import ACCEPTED


class Logo(models.Model):
    project = models.OneToOneField(Project, models.PROTECT, related_name="+")
    picture = models.ForeignKey(Attachment, models.PROTECT, related_name="+")

    def __str__(self) -> str:
        return self.picture.name


class Certificate(models.Model):
    """The PDF that was issued under a seal. Never changed."""

    seal = models.OneToOneField(Seal, models.PROTECT, related_name="certificate")
    file = models.ForeignKey(Attachment, models.PROTECT, related_name="+")

    def __str__(self) -> str:
        return self.file.name


class DossierState(models.TextChoices):
    PRINTING = "printing", _("Being printed")
    READY = "ready", _("Ready")
    FAILED = "failed", _("Could not be printed")


class Dossier(InProject):
    """A handover dossier, from when it is asked for. Its file may outgrow an attachment."""

    id = models.UUIDField(primary_key=True, default=uuid.uuid4)
    work_front = models.ForeignKey(WorkFront, models.SET_NULL, null=True, related_name="+")
    # Empty for the whole project.
    front_name = models.CharField(max_length=100, blank=True)
    # Empty for every anchor.
    anchor_ids = models.JSONField(default=list, blank=True)
    only_accepted = models.BooleanField(default=False)
    asked_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    asked_at = models.DateTimeField(default=timezone.now)
    # For certificates that are first issued by this job.
    site_url = models.CharField(max_length=300)

    state = models.CharField(max_length=20, choices=DossierState, default=DossierState.PRINTING)
    percent = models.PositiveSmallIntegerField(default=0)
    attempts = models.PositiveSmallIntegerField(default=0)
    # When its job was last queued or made progress.
    heard_at = models.DateTimeField(default=timezone.now)

    sha256 = models.CharField(max_length=64, blank=True)
    size_bytes = models.PositiveBigIntegerField(default=0)
    page_count = models.PositiveIntegerField(default=0)

    objects = InProjectQuerySet.as_manager()

    class Meta:
        ordering = ["-asked_at"]

    def __str__(self) -> str:
        return self.front_name or self.project.code

    def get_absolute_url(self) -> str:
        return reverse("dossier", args=[self.pk])

    def anchors(self) -> models.QuerySet[Anchor]:
        found = Anchor.objects.filter(project=self.project_id, removed=False)
        if self.front_name:
            found = found.filter(work_front=self.work_front_id or 0)
        if self.anchor_ids:
            found = found.filter(pk__in=self.anchor_ids)
        return found.filter(status__in=ACCEPTED) if self.only_accepted else found

    @property
    def scope(self) -> str:
        chosen = _("Chosen anchors: %(count)s") % {"count": len(self.anchor_ids)}
        said = [self.front_name, self.anchor_ids and chosen]
        said.append(_("Only accepted anchors") if self.only_accepted else "")
        return " · ".join(str(each) for each in said if each) or str(_("Whole project"))
