"""Which user an identity at the provider is."""

from allauth.socialaccount.models import SocialAccount
from django.core.exceptions import PermissionDenied
from django.db import transaction
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from anchorsite.audit.trail import Action
from anchorsite.models import User

PROVIDER_ID = "oidc"
LINKED = Action("user.sign_on_linked", gettext_lazy("Single sign-on linked"))
UNLINKED = Action("user.sign_on_unlinked", gettext_lazy("Single sign-on unlinked"))


def is_linked(user: User) -> bool:
    return SocialAccount.objects.filter(user=user).exists()


@transaction.atomic
def user_for(uid: str, verified_email: str) -> User:
    """The address counts only the first time: it may later be given to someone else."""
    if known := SocialAccount.objects.filter(uid=uid).first():
        user = known.user
    elif (user := _owner_of(verified_email)) and user.is_active and not is_linked(user):
        link(user, uid, verified_email)
    else:
        raise PermissionDenied(
            _(
                "No user here is linked to that account. Sign in with your password and link it on"
                " your account page, or ask an administrator."
            )
        )
    if not user.is_active:
        raise PermissionDenied(_("This user may no longer sign in."))
    return user


def _owner_of(email: str) -> User | None:
    # Beyond ASCII, different addresses can have the same capitals.
    if not email or not email.isascii():
        return None
    found = User.objects.select_for_update().filter(email__iexact=email)
    owners = [user for user in found if user.email.isascii()]
    return owners[0] if len(owners) == 1 else None


@transaction.atomic
def link(user: User, uid: str, email: str) -> None:
    """In place of an earlier one."""
    if SocialAccount.objects.filter(uid=uid).exclude(user=user).exists():
        raise PermissionDenied(_("That account is already linked to another user here."))
    SocialAccount.objects.filter(user=user).delete()
    SocialAccount.objects.create(user=user, provider=PROVIDER_ID, uid=uid)
    LINKED.record(user, user, after={"email": email})


@transaction.atomic
def unlink(actor: User | None, user: User) -> None:
    deleted_count, _kinds = SocialAccount.objects.filter(user=user).delete()
    if deleted_count:
        UNLINKED.record(actor, user)
