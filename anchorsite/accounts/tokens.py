"""API tokens. Only a hash is stored, so a token is seen once."""

import hashlib
import secrets
from datetime import date

from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from anchorsite.audit.trail import Action, snapshot
from anchorsite.models import ApiToken, User

ISSUED = Action("token.issued", _("Token issued"))
REVOKED = Action("token.revoked", _("Token revoked"))


@transaction.atomic
def issue_token(
    user: User, name: str, *, read_only: bool = False, expires_on: date | None = None
) -> str:
    secret = f"as_{secrets.token_urlsafe(32)}"
    token = ApiToken.objects.create(
        user=user, name=name, digest=_digest(secret), read_only=read_only, expires_on=expires_on
    )
    ISSUED.record(user, token, after=snapshot(token, ["read_only", "expires_on"]))
    return secret


@transaction.atomic
def revoke_token(actor: User | None, token: ApiToken) -> None:
    if ApiToken.objects.filter(pk=token.pk, revoked_at=None).update(revoked_at=timezone.now()):
        REVOKED.record(actor, token)


def find_token(secret: str) -> ApiToken | None:
    try:
        token = ApiToken.objects.select_related("user").get(digest=_digest(secret))
    except ApiToken.DoesNotExist:
        return None
    token.user.by_token = token
    return token if token.user.is_active and not token.revoked_at and not token.expired else None


def _digest(secret: str) -> str:
    # 256 random bits cannot be guessed, so a fast hash is enough.
    return hashlib.sha256(secret.encode(errors="replace")).hexdigest()
