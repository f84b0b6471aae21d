import uuid

from django.db import models
from django.urls import reverse
from django.utils import timezone

from anchorsite.models import User
from designs.models import InProject

PICTURES = ("image/jpeg", "image/png", "image/webp")


class Attachment(InProject):
    """A photo or a document. Never changed. Its bytes are kept by `testing.attachments`."""

    id = models.UUIDField(primary_key=True, default=uuid.uuid4)
    name = models.CharField(max_length=150)
    sha256 = models.CharField(max_length=64)
    size_bytes = models.PositiveIntegerField()
    media_type = models.CharField(max_length=100)
    uploaded_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    uploaded_at = models.DateTimeField(default=timezone.now)

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return reverse("attachment", args=[self.pk])

    @property
    def is_picture(self) -> bool:
        return self.media_type in PICTURES
