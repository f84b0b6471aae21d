from django.db import models
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from anchorsite.models import User
from designs.models import InProject
from testing.models import Attachment


class SavedSheet(InProject):
    """A calculation's inputs. Its working is done afresh whenever it is shown."""

    name = models.CharField(_("Name"), max_length=100)
    calculation = models.CharField(max_length=60)
    inputs = models.JSONField()
    saved_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    saved_at = models.DateTimeField(default=timezone.now)

    class Meta:
        ordering = ["name"]

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return reverse("saved-sheet", args=[self.project.code, self.pk])


class FiledDocument(InProject):
    """What answers one item of the Law 4580 file. The latest for each item counts."""

    item = models.CharField(max_length=60)
    issued_by = models.CharField(_("Signed by"), max_length=200)
    issued_on = models.DateField(_("Date"))
    document = models.ForeignKey(
        Attachment, models.PROTECT, related_name="+", verbose_name=_("Document")
    )

    class Meta:
        ordering = ["id"]

    def __str__(self) -> str:
        return self.document.name
