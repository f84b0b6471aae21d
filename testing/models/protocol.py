from typing import Any

from django.db import models
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from anchorsite.models import User
from anchorsite.prepared import RowsOf
from designs.models import InProject
from testing.models.attachments import Attachment

LONGEST_TEXT = 4000


def _text(label: Any) -> models.TextField:
    return models.TextField(label, max_length=LONGEST_TEXT, blank=True)


def _months(label: Any) -> "models.PositiveIntegerField[int | None, int | None]":
    return models.PositiveIntegerField(label, null=True, blank=True)


class Protocol(InProject):
    """One version of how the contractor will work (Guide §4.8). Once approved, it never changes."""

    version = models.PositiveIntegerField(_("Version"))
    drafted_by = models.ForeignKey(User, models.PROTECT, null=True, related_name="+")
    drafted_at = models.DateTimeField(default=timezone.now)
    approved_at = models.DateTimeField(null=True)
    # Who approved it or sent it back. Editing the draft clears these.
    reviewed_by = models.ForeignKey(User, models.PROTECT, null=True, related_name="+")
    review_comment = models.TextField(blank=True)

    drawing_reference = models.CharField(_("Drawings"), max_length=300, blank=True)
    drawing_file = models.ForeignKey(
        Attachment,
        models.PROTECT,
        null=True,
        blank=True,
        related_name="+",
        verbose_name=_("Copy of the drawings"),
    )
    drilling_system = _text(_("Drilling system"))
    grouting_procedure = _text(_("Grouting procedure"))
    protection_system = _text(_("Corrosion protection"))
    insulation_tests_planned = models.PositiveIntegerField(
        _("Anchors to test for insulation"), null=True, blank=True
    )
    binder = models.CharField(_("Binder"), max_length=200, blank=True)
    cement_class_mpa = models.FloatField(_("Cement class"), null=True, blank=True)
    water_cement_ratio = models.FloatField(_("Water/cement ratio"), null=True, blank=True)
    regrout_water_cement_ratio = models.FloatField(
        _("Water/cement ratio for regrouting"), null=True, blank=True
    )
    grout_density_kg_m3 = models.FloatField(_("Planned density"), null=True, blank=True)
    laboratory_tests = _text(_("Laboratory tests of the grout"))
    control_tests = _text(_("Control tests while grouting"))
    test_method = models.CharField(_("Test method"), max_length=40, blank=True)
    investigation_tests_planned = models.PositiveIntegerField(
        _("Investigation tests planned"), null=True, blank=True
    )
    suitability_tests_planned = models.PositiveIntegerField(
        _("Suitability tests planned"), null=True, blank=True
    )
    test_programme = _text(_("Where and in what order"))
    witnessed_kinds = models.JSONField(_("A witness must sign"), default=list, blank=True)
    test_load_factor = models.FloatField(_("FHWA test load"), null=True, blank=True)
    # By kind of test, as `testing.methods.project.specification` reads them.
    own_methods = models.JSONField(_("The project's own methods"), default=dict, blank=True)

    # Shares of the lock-off load. The Guide sets none of these.
    lift_off_tolerance_percent = models.FloatField(_("Lift-off tolerance"), default=5)
    alarm_low_percent = models.FloatField(_("Alarm below"), null=True, blank=True)
    alarm_high_percent = models.FloatField(_("Alarm above"), null=True, blank=True)
    # Of the load at the start. Guide §5.1 asks for the loss, and sets no limit.
    service_loss_percent = models.FloatField(_("Greatest load loss"), null=True, blank=True)
    service_loss_minutes = models.FloatField(_("Measured over at least"), null=True, blank=True)

    # Counted from stressing. Nor does the Guide set a schedule.
    lift_off_first_months = _months(_("Months to the first lift-off check"))
    lift_off_every_months = _months(_("Months between lift-off checks"))
    lift_off_percent = models.FloatField(_("Share of anchors to lift off"), null=True, blank=True)
    inspection_every_months = _months(_("Months between inspections"))

    class Meta:
        ordering = ["-version"]
        constraints = [
            models.UniqueConstraint(fields=["project", "version"], name="protocol_version")
        ]

    def __str__(self) -> str:
        return f"v{self.version}"

    def get_absolute_url(self) -> str:
        return reverse("protocol-version", args=[self.project.code, self.version])

    @property
    def state(self) -> str:
        if self.approved_at:
            return "approved"
        return "sent_back" if self.reviewed_by_id else "draft"

    @classmethod
    def waiting(cls) -> "models.QuerySet[Protocol]":
        """Drafts that no supervisor has answered."""
        return cls.objects.filter(approved_at=None, reviewed_by=None)

    @classmethod
    def in_force(cls, project_id: int) -> "Protocol | None":
        return next(iter(approved_protocols(project_id)), None)


# The latest first.
approved_protocols = RowsOf(
    "project", "project", lambda: Protocol.objects.exclude(approved_at=None)
)


class ApprovedDesign(models.Model):
    """The design as it stood at approval. Kept apart, as it names every anchor."""

    protocol = models.OneToOneField(Protocol, models.PROTECT, related_name="approved_design")
    design = models.JSONField()

    def __str__(self) -> str:
        return str(self.protocol)
