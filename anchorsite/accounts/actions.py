from typing import Any

from django.core.exceptions import PermissionDenied, ValidationError
from django.db import transaction
from django.utils.crypto import salted_hmac
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from anchorsite.accounts import throttle, tokens
from anchorsite.accounts.second_factor import actions as second_factor
from anchorsite.accounts.sign_on.actions import unlink
from anchorsite.audit.trail import Action, save_audited
from anchorsite.models import User
from anchorsite.plain.errors import ConflictError

ADDED = Action("user.added", gettext_lazy("User added"))
CHANGED = Action("user.changed", gettext_lazy("User changed"))
PASSWORD_SET = Action("user.password", gettext_lazy("Password changed"))


def require_administrator(user: User) -> None:
    if not user.is_superuser:
        raise PermissionDenied(_("Only an administrator may do this."))


def setup_key() -> str:
    """Shows that a remote visitor to an empty installation has seen the server's console."""
    return salted_hmac("anchorsite.setup", "", algorithm="sha256").hexdigest()[:20]


@transaction.atomic
def add_first_administrator(values: dict[str, Any], password: str) -> User:
    if User.objects.exists():
        raise ConflictError(_("This installation already has a user. Sign in."))
    return create_user(None, {**values, "is_superuser": True}, password)


def add_user(actor: User, values: dict[str, Any], password: str) -> User:
    require_administrator(actor)
    return create_user(actor, values, password)


@transaction.atomic
def create_user(actor: User | None, values: dict[str, Any], password: str) -> User:
    """With no actor, it is done from the server's own console."""
    user = User()
    user.set_password(password)
    save_audited(actor, user, values, ADDED, CHANGED)
    return user


@transaction.atomic
def change_user(actor: User, user: User, values: dict[str, Any]) -> None:
    require_administrator(actor)
    # Locked, so that two administrators cannot each remove the other.
    administrators = User.objects.select_for_update().filter(is_superuser=True, is_active=True)
    if list(administrators.order_by("pk")) == [user] and not (
        values["is_superuser"] and values["is_active"]
    ):
        raise ValidationError(_("This is the only administrator. Make another one first."))
    save_audited(actor, User.objects.get(pk=user.pk), values, ADDED, CHANGED)


@transaction.atomic
def set_password(actor: User | None, user: User, password: str) -> None:
    if actor is not None and actor != user:
        require_administrator(actor)
    user.set_password(password)
    user.save(update_fields=["password"])
    PASSWORD_SET.record(actor, user)


@transaction.atomic
def reset_password(actor: User | None, user: User, password: str) -> None:
    """Without the old password, which someone else may know. The user's second factor stays."""
    set_password(actor, user, password)
    end_access(actor, user)


@transaction.atomic
def end_access(actor: User | None, user: User) -> None:
    """Ends what the old password could have made, and the lockouts.

    A session ends by itself, as it holds the password's hash. A tablet keeps its queue, and sends
    it once the user has signed in again.
    """
    for token in user.tokens.filter(revoked_at=None):
        tokens.revoke_token(actor, token)
    unlink(actor, user)
    throttle.forgive(user)
    second_factor.forgive(user)
