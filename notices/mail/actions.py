"""A user's address, and what they choose to be mailed."""

from datetime import timedelta
from typing import Any

from django.core import signing
from django.core.exceptions import ValidationError
from django.db import transaction
from django.urls import reverse
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from anchorsite.accounts import actions as accounts
from anchorsite.audit.trail import Action, save_audited
from anchorsite.models import User
from notices.mail.letters import post_link
from notices.mail.text import Mail, link
from notices.models import MailChoices, Topic

CHOSEN = Action("mail.chosen", gettext_lazy("Mail chosen"))

CONFIRMED_WITHIN = timedelta(days=1)


@transaction.atomic
def choose_mail(user: User, values: dict[str, Any]) -> None:
    save_audited(user, MailChoices.objects.get_or_create(user=user)[0], values, CHOSEN, CHOSEN)


@transaction.atomic
def ask_for_address(user: User, address: str) -> None:
    """A slip in it would send a stranger the project's news, and the means to the password."""
    MailChoices.objects.update_or_create(user=user, defaults={"new_address": address})
    if not post_link(user, Topic.ADDRESS):
        raise ValidationError({"email": _("No more links can be sent today. Try again tomorrow.")})


@transaction.atomic
def set_address(user: User, address: str) -> None:
    MailChoices.objects.filter(user=user).update(new_address="")
    save_audited(user, user, {"email": address}, accounts.ADDED, accounts.CHANGED)


def _signer(user: User) -> signing.TimestampSigner:
    """A new password ends the links that were sent before it."""
    return signing.TimestampSigner(salt=f"notices.address.{user.pk}.{user.password}")


def address_in(key: str, user: User) -> str:
    """The one that this link confirms for this user, or none."""
    try:
        address = _signer(user).unsign_object(key, max_age=CONFIRMED_WITHIN)
    except signing.BadSignature:
        return ""
    return address if address == MailChoices.of(user).new_address else ""


def address_mail(user: User) -> Mail | None:
    if not (address := MailChoices.of(user).new_address):
        return None
    lead = _("To have Anchorsite's mail for %(username)s sent here, open this link within a day:")
    url = link(reverse("confirm-address", query={"key": _signer(user).sign_object(address)}))
    paragraphs = [
        f"{lead % {'username': user.username}}\n{url}",
        _("If you did not ask for this, ignore it. Nothing has changed."),
    ]
    return Mail(address, _("Confirm your address for Anchorsite"), paragraphs)
