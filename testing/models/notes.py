from django.db import models
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from anchorsite.models import User
from testing.models.load_tests import LoadTest


class NoteKind(models.TextChoices):
    INCIDENT = "incident", _("Incident")
    PHOTO = "photo", _("Photo")
    SCAN = "scan", _("Scan of the field sheet")
    REPEATED = "repeated", _("Went back to a step of the plan")
    SKIPPED = "skipped", _("Skipped ahead in the plan")
    EXTENDED = "extended", _("Hold extended")
    REZEROED = "rezeroed", _("Gauge re-zeroed or ram re-stroked")
    WALL_REZEROED = "wall_rezeroed", _("Wall gauge re-zeroed")
    REZERO_UNDONE = "rezero_undone", _("A re-zero was taken back, to correct it")
    WENT_ON = "went_on", _("Went on, though the tablet said to stop")
    ENDED = "ended", _("Ended without locking off")
    CLOCK_MENDED = "clock_mended", _("The tablet's clock was changed; the hold's time held")
    CLOCK_CHANGED = (
        "clock_changed",
        _("The tablet's clock was changed; the hold's time is in doubt"),
    )
    REFUSED = "refused", _("A tablet's reading could not be stored")
    PLACED = "placed", _("Recorded under another name, and placed on this anchor")
    SUBMITTED = "submitted", _("Submitted from the tablet")


class Note(models.Model):
    """Something that happened at the anchor head, other than a reading. Never changed."""

    load_test = models.ForeignKey(LoadTest, models.PROTECT, related_name="notes", db_index=False)
    uid = models.UUIDField()
    note_kind = models.CharField(_("Note"), max_length=20, choices=NoteKind)
    step = models.PositiveIntegerField(_("Step"), null=True)
    text = models.TextField(blank=True)
    # After a re-zero, what is added to the gauges, for a tablet that takes the test over.
    offset_mm = models.FloatField(null=True)
    photo = models.ForeignKey("Attachment", models.PROTECT, null=True, related_name="+")
    author = models.ForeignKey(User, models.PROTECT, related_name="+", db_index=False)
    taken_at = models.DateTimeField(null=True)
    received_at = models.DateTimeField(default=timezone.now)

    class Meta:
        ordering = ["taken_at", "id"]
        constraints = [models.UniqueConstraint(fields=["load_test", "uid"], name="note_uid")]

    def __str__(self) -> str:
        return self.note_kind
