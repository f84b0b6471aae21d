from django.contrib.auth.tokens import default_token_generator as tokens
from django.db import transaction
from django.db.models import Q, QuerySet
from django.urls import reverse
from django.utils.translation import gettext as _

from anchorsite.accounts.actions import reset_password
from anchorsite.models import User
from anchorsite.plain.errors import ConflictError
from notices.mail.letters import post_link
from notices.mail.text import Mail, link
from notices.models import Topic


def _may_reset(user: User) -> bool:
    """A user of single sign-on is given no second way in."""
    return user.is_active and bool(user.email) and user.has_usable_password()


def ask_for_reset(username_or_address: str) -> None:
    named = Q(username=username_or_address) | Q(email__iexact=username_or_address)
    for user in filter(_may_reset, User.objects.filter(named)):
        post_link(user, Topic.RESET)


def reset_mail(user: User) -> Mail | None:
    """Its hour begins as it is sent."""
    if not _may_reset(user):
        return None
    lead = _("To set a new password for %(username)s, open this link within an hour:")
    url = link(reverse("new-password", query={"key": f"{user.pk}.{tokens.make_token(user)}"}))
    paragraphs = [
        f"{lead % {'username': user.username}}\n{url}",
        _("If you did not ask for this, ignore it. Nothing has changed."),
    ]
    return Mail(user.email, _("A new password for Anchorsite"), paragraphs)


def user_of(key: str, users: QuerySet[User] | None = None) -> User | None:
    """A link dies with a new password, a new address or a sign-in."""
    number, _dot, token = key.partition(".")
    if not number.isdecimal() or len(number) > 18:
        return None
    user = (User.objects if users is None else users).filter(pk=int(number)).first()
    return user if user and _may_reset(user) and tokens.check_token(user, token) else None


@transaction.atomic
def reset_by_link(key: str, password: str) -> None:
    if (user := user_of(key, User.objects.select_for_update())) is None:
        raise ConflictError(_("This link no longer works"))
    reset_password(user, user, password)
