"""While a user has a second factor, every session of theirs has passed it.

Setting it up ends the other sessions, and `sessions.sign_in_as` asks for it from then on.
"""

import math
import time

from allauth.mfa.models import Authenticator
from allauth.mfa.recovery_codes.internal.auth import RecoveryCodes
from allauth.mfa.totp.internal.auth import TOTP, validate_totp_code
from django.contrib.auth import SESSION_KEY
from django.contrib.sessions.models import Session
from django.core.exceptions import PermissionDenied, ValidationError
from django.db import transaction
from django.db.models import Exists, OuterRef, QuerySet
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from anchorsite.audit.trail import Action
from anchorsite.models import User

SET_UP = Action("user.second_factor", gettext_lazy("Second factor set up"))
REMOVED = Action("user.second_factor_removed", gettext_lazy("Second factor removed"))
CODES_MADE = Action("user.recovery_codes", gettext_lazy("New recovery codes made"))
CODE_USED = Action("user.recovery_code_used", gettext_lazy("Recovery code used"))

FREE_TRIES = 5
LONGEST_WAIT_MINUTES = 24 * 60
# The present one and its neighbours, by MFA_TOTP_TOLERANCE.
CODES_VALID_AT_ONCE = 3
WRONG_CODE = gettext_lazy(
    "This code is wrong, or was already used. If the next one fails too, check the clocks of your"
    " phone and of the server."
)


def _phones(user: User | OuterRef) -> QuerySet[Authenticator]:
    return Authenticator.objects.filter(user=user, type=Authenticator.Type.TOTP)


def _recovery_codes(user: User) -> QuerySet[Authenticator]:
    return Authenticator.objects.filter(user=user, type=Authenticator.Type.RECOVERY_CODES)


def has_second_factor(user: User) -> bool:
    return _phones(user).exists()


def held_by(user_field: str) -> Exists:
    """The same, for each row of a list."""
    return Exists(_phones(OuterRef(user_field)))


def passed(user: User) -> bool:
    """Whether this request rests on the second factor. A token older than it does not."""
    token = user.by_token
    phones = _phones(user)
    return (phones.filter(created_at__lte=token.created_at) if token else phones).exists()


def unused_code_count(user: User) -> int:
    return sum(len(RecoveryCodes(each).get_unused_codes()) for each in _recovery_codes(user))


@transaction.atomic
def set_up(user: User, secret: str, code: str, session_key: str | None) -> list[str]:
    """It replaces an earlier phone. Gives the recovery codes."""
    if not validate_totp_code(secret, code):
        raise ValidationError({"code": WRONG_CODE})
    _start_again(user, session_key)
    phone = TOTP.activate(user, secret).instance
    phone.data["used"] = [code]
    phone.save()
    SET_UP.record(user, user)
    return RecoveryCodes.activate(user).get_unused_codes()


@transaction.atomic
def renew_recovery_codes(user: User) -> list[str]:
    if not _phones(user).select_for_update():
        raise ValidationError(_("Set up a second factor first."))
    _recovery_codes(user).delete()
    CODES_MADE.record(user, user)
    return RecoveryCodes.activate(user).get_unused_codes()


@transaction.atomic
def remove(actor: User | None, user: User, reason: str, session_key: str | None = None) -> None:
    """With no actor, it is done from the server's own console."""
    if actor not in (None, user) and not (actor and actor.is_superuser):
        raise PermissionDenied(_("Only an administrator may do this."))
    if has_second_factor(user):
        _start_again(user, session_key)
        REMOVED.record(actor, user, reason=reason)


def _start_again(user: User, kept_session_key: str | None) -> None:
    """Also ends their other sessions: one may be on the phone that was lost."""
    User.objects.select_for_update().get(pk=user.pk)
    Authenticator.objects.filter(user=user).delete()
    for session in Session.objects.exclude(pk=kept_session_key):
        if session.get_decoded().get(SESSION_KEY) == str(user.pk):
            session.delete()


def check_code(user: User, code: str) -> bool:
    """Uses the code up, and says whether it was a recovery code.

    Used and wrong codes are kept in the database, which all web processes share, and by user, as
    whoever guesses here already has the password and may have many addresses.
    """
    with transaction.atomic():
        phone = _phones(user).select_for_update().first()
        if phone is None:
            raise ValidationError(_("Your second factor was removed. Sign in again."))
        _require_no_wait(phone)
        used = phone.data.get("used", [])
        from_phone = code not in used and validate_totp_code(phone.data["secret"], code)
        recovered = not from_phone and any(
            RecoveryCodes(each).validate_code(code) for each in _recovery_codes(user)
        )
        if from_phone:
            phone.data["used"] = [*used, code][-CODES_VALID_AT_ONCE:]
        if recovered:
            CODE_USED.record(user, user)
        wrong_count = 0 if from_phone or recovered else phone.data.get("wrong_count", 0) + 1
        phone.data |= {"wrong_count": wrong_count, "tried_s": time.time()}
        phone.save()
    # Outside the transaction, which would take the count back.
    if wrong_count:
        raise ValidationError({"code": WRONG_CODE})
    return recovered


def _require_no_wait(phone: Authenticator) -> None:
    """Each further wrong code doubles the wait."""
    if (over := phone.data.get("wrong_count", 0) - FREE_TRIES) < 0:
        return
    waited_minutes = (time.time() - phone.data["tried_s"]) / 60
    if (left := math.ceil(min(2**over, LONGEST_WAIT_MINUTES) - waited_minutes)) > 0:
        message = _(
            "Too many wrong codes. Wait %(minutes)s min. If it was not you who tried them, someone"
            " has your password: ask an administrator for a new one."
        )
        raise ValidationError(message % {"minutes": left})


def forgive(user: User) -> None:
    for phone in _phones(user).select_for_update():
        phone.data["wrong_count"] = 0
        phone.save()
