from django.db import models
from django.urls import reverse
from django.utils import timezone

from designs.models import InProject
from testing.models.load_tests import Decision


class Seal(InProject):
    """One link of a project's chain: a decision, or its withdrawal. See docs/seals.md."""

    position = models.PositiveIntegerField()
    decision = models.ForeignKey(Decision, models.PROTECT, related_name="seals")
    withdraws = models.BooleanField(default=False)
    sealed_at = models.DateTimeField(default=timezone.now)
    # What a certificate says besides the sheet, result and decision, as it stood then.
    context = models.JSONField()
    # The hash of each part, so that a change can be named.
    parts = models.JSONField()
    previous = models.CharField(max_length=64, blank=True)
    digest = models.CharField(max_length=64, db_index=True)
    # Where the decision was taken, for the certificate's QR code. It is not sealed.
    site_url = models.CharField(max_length=300, blank=True)

    class Meta:
        ordering = ["position"]
        constraints = [
            models.UniqueConstraint(fields=["project", "position"], name="seal_position")
        ]

    def __str__(self) -> str:
        return self.digest

    def get_absolute_url(self) -> str:
        return reverse("seal", args=[self.digest])
