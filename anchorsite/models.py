"""Users, their tokens, and the audit trail."""

from django.contrib.auth.models import AbstractUser
from django.core.serializers.json import DjangoJSONEncoder
from django.db import models
from django.utils import timezone
from django.utils.translation import gettext_lazy as _


class User(AbstractUser):
    """An administrator (`is_superuser`) runs accounts; that alone gives no role in a project."""

    first_name = last_name = None  # type: ignore[assignment]
    full_name = models.CharField(_("Full name"), max_length=150, blank=True)
    # The token that this request came with, if any. Not stored.
    by_token: "ApiToken | None" = None

    def __str__(self) -> str:
        return self.full_name or self.username

    def get_full_name(self) -> str:
        return str(self)

    def get_short_name(self) -> str:
        return str(self)


class ApiToken(models.Model):
    user = models.ForeignKey(User, models.CASCADE, related_name="tokens")
    name = models.CharField(_("Name"), max_length=100)
    digest = models.CharField(max_length=64, unique=True)
    read_only = models.BooleanField(_("Read-only"), default=False)
    expires_on = models.DateField(_("Last day"), null=True, blank=True)
    created_at = models.DateTimeField(default=timezone.now)
    revoked_at = models.DateTimeField(null=True)

    class Meta:
        ordering = ["-id"]

    def __str__(self) -> str:
        return self.name

    @property
    def expired(self) -> bool:
        return self.expires_on is not None and self.expires_on < timezone.localdate()


class AuditEvent(models.Model):
    """One change. The ids are plain columns, so that the event outlives what it speaks of."""

    at = models.DateTimeField(default=timezone.now)
    actor = models.ForeignKey(User, models.PROTECT, null=True, related_name="+")
    action = models.CharField(max_length=40)
    project_id = models.BigIntegerField(null=True, db_index=True)
    anchor_id = models.UUIDField(null=True, db_index=True)
    subject_model = models.CharField(max_length=40)
    subject_id = models.CharField(max_length=36)
    subject_name = models.TextField()
    before = models.JSONField(default=dict, encoder=DjangoJSONEncoder)
    after = models.JSONField(default=dict, encoder=DjangoJSONEncoder)
    reason = models.TextField(blank=True)

    class Meta:
        ordering = ["-id"]
        indexes = [models.Index(fields=["subject_model", "subject_id"])]

    def __str__(self) -> str:
        return f"{self.action} {self.subject_name}"
