from django.db import models
from django.utils.translation import gettext_lazy as _

from designs.models import InProject


class Protocol(InProject):
    """One version of how the contractor will work (Guide §4.8). Once approved, it never changes."""

    version = models.PositiveIntegerField(_("Version"))
    approved_at = models.DateTimeField(null=True)

    # Shares of the lock-off load. The Guide sets none of these.
    lift_off_tolerance_percent = models.FloatField(_("Lift-off tolerance"), default=5)
    alarm_low_percent = models.FloatField(_("Alarm below"), null=True, blank=True)
    alarm_high_percent = models.FloatField(_("Alarm above"), null=True, blank=True)

    class Meta:
        ordering = ["-version"]
        constraints = [
            models.UniqueConstraint(fields=["project", "version"], name="protocol_version")
        ]

    def __str__(self) -> str:
        return f"v{self.version}"

    @classmethod
    def in_force(cls, project_id: int) -> "Protocol | None":
        return cls.objects.filter(project=project_id).exclude(approved_at=None).first()
