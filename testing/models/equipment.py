"""Jacks and displacement gauges, and their calibrations."""

from datetime import date

from django.db import models
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from anchorsite.models import User
from designs.models import InProject
from testing.models.attachments import Attachment


class InstrumentKind(models.TextChoices):
    JACK = "jack", _("Jack")
    GAUGE = "gauge", _("Gauge")


class Instrument(InProject):
    # Unlabelled, as the history would lend this label and these choices to a test's kind.
    kind = models.CharField(max_length=10, choices=InstrumentKind)
    serial = models.CharField(_("Serial number"), max_length=60)
    description = models.CharField(_("Description"), max_length=200, blank=True)
    resolution_mm = models.FloatField(_("Gauge resolution"), null=True, blank=True)
    counts_down = models.BooleanField(_("Counts down"), default=False)
    # The smallest division of a jack's display, in the one unit that it shows.
    resolution_bar = models.FloatField(_("Smallest division (pressure)"), null=True, blank=True)
    resolution_kn = models.FloatField(_("Smallest division (load)"), null=True, blank=True)
    has_load_cell = models.BooleanField(_("It has a load cell"), default=False)
    retired = models.BooleanField(_("Retired"), default=False)

    class Meta:
        ordering = ["-kind", "serial"]
        constraints = [
            models.UniqueConstraint(fields=["project", "kind", "serial"], name="instrument_serial")
        ]

    def __str__(self) -> str:
        return self.serial

    def get_absolute_url(self) -> str:
        return reverse("instrument", args=[self.project.code, self.pk])

    @property
    def is_jack(self) -> bool:
        return self.kind == InstrumentKind.JACK

    @property
    def calibration(self) -> "Calibration | None":
        """The latest that is not withdrawn. Prefetch `calibrations` for a list."""
        return next((each for each in self.calibrations.all() if not each.withdrawn), None)


class Calibration(InProject):
    """Never edited, as tests rest on it. A wrong one is withdrawn."""

    instrument = models.ForeignKey(Instrument, models.PROTECT, related_name="calibrations")
    calibrated_on = models.DateField(_("Calibrated on"))
    # Unlabelled, as the history would lend the label to an outside report's reference.
    reference = models.CharField(max_length=300)
    certificate = models.ForeignKey(
        Attachment, models.PROTECT, null=True, related_name="+", verbose_name=_("Certificate")
    )
    # [[bar, kN], …], rising. A line is its two ends. None for what needs no conversion.
    points = models.JSONField(null=True)
    slope_kn_per_bar = models.FloatField(_("Slope"), null=True)
    intercept_kn = models.FloatField(_("Intercept"), null=True)
    recorded_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    recorded_at = models.DateTimeField(default=timezone.now)
    withdrawn = models.BooleanField(_("Withdrawn"), default=False)
    withdrawal_reason = models.TextField(blank=True)

    class Meta:
        ordering = ["-calibrated_on", "-id"]

    def __str__(self) -> str:
        return f"{self.instrument}: {self.reference}"

    @property
    def valid_until(self) -> date:
        return valid_until(self.calibrated_on)


def valid_until(calibrated_on: date) -> date:
    """The last day on which it holds: calibration is at least yearly (Guide §4.6)."""
    leap_day = (calibrated_on.month, calibrated_on.day) == (2, 29)
    return date(calibrated_on.year + 1, calibrated_on.month, 28 if leap_day else calibrated_on.day)
