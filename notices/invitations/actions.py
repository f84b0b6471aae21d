from typing import Any, NamedTuple

from django.conf import settings
from django.core import signing
from django.urls import reverse
from django.utils import timezone, translation
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from anchorsite.accounts.actions import create_user
from anchorsite.audit.trail import Action, save_audited, snapshot
from anchorsite.models import User
from anchorsite.plain.errors import ConflictError
from anchorsite.templatetags.ui import when
from designs.access import locked, role_of
from designs.actions.projects import MEMBER_ADDED, MEMBER_CHANGED, require_manager
from designs.models import Member, Project, Role
from notices.mail.letters import post
from notices.mail.text import Mail, link
from notices.models import Invitation, Letter, MailChoices, Topic

INVITED = Action("invitation.made", gettext_lazy("Invited"))
WITHDRAWN = Action("invitation.withdrawn", gettext_lazy("Invitation withdrawn"))
ACCEPTED = Action("invitation.accepted", gettext_lazy("Invitation accepted"))

_SALT = "notices.invitation"
_COPIED, _MAILED = "c", "m"


class Invited(NamedTuple):
    """Whoever holds a link."""

    invitation: Invitation
    address: str
    """Only a link that came by mail shows that the address is theirs."""


def invite(user: User, project: Project, values: dict[str, Any]) -> Invitation:
    with locked(project.pk):
        require_manager(user, project)
        invitation = project.invitations.create(invited_by=user, **values)
        INVITED.record(user, invitation, after=snapshot(invitation, ["role"]))
        if invitation.email and settings.SENDS_MAIL:
            post([Letter(topic=Topic.INVITATION, about=str(invitation.pk), project=project)])
    return invitation


def withdraw(user: User, invitation: Invitation) -> None:
    with locked(invitation.project_id):
        require_manager(user, invitation.project)
        WITHDRAWN.record(user, invitation, before=snapshot(invitation, ["role"]))
        invitation.delete()


def path_of(invitation: Invitation, way: str = _COPIED) -> str:
    key = signing.Signer(salt=_SALT, sep=".").sign(way + invitation.pk.hex)
    return reverse("join", query={"key": key})


def invited_by_link(key: str) -> Invited | None:
    try:
        value = signing.Signer(salt=_SALT, sep=".").unsign(key)
    except signing.BadSignature:
        return None
    found = Invitation.objects.open().filter(pk=value[1:]).first()
    return Invited(found, found.email if value[0] == _MAILED else "") if found else None


def join(user: User, invitation: Invitation) -> None:
    with locked(invitation.project_id):
        if not Invitation.objects.open().filter(pk=invitation.pk).exists():
            raise ConflictError(_("This link no longer works"))
        if role_of(user, invitation.project_id):
            raise ConflictError(_("You are already a member of this project."))
        ACCEPTED.record(user, invitation, after=snapshot(invitation, ["role"]))
        # Not `set_role`: the sender's second factor was asked for when they invited.
        member, role = Member(project=invitation.project, user=user), {"role": invitation.role}
        save_audited(invitation.invited_by, member, role, MEMBER_ADDED, MEMBER_CHANGED)
        invitation.delete()


def join_as_new_user(invited: Invited, account: dict[str, Any], password: str) -> User:
    invitation = invited.invitation
    with locked(invitation.project_id):
        user = create_user(invitation.invited_by, account | {"email": invited.address}, password)
        MailChoices.objects.create(
            user=user,
            mail_language=translation.get_language() or "",
            fails_and_doubts=invitation.role != Role.VIEWER,
        )
        join(user, invitation)
    return user


def invitation_mail(invitation_id: str) -> Mail | None:
    if (invitation := Invitation.objects.open().filter(pk=invitation_id).first()) is None:
        return None
    project = invitation.project
    language = translation.override(invitation.mail_language or project.language)
    with language, timezone.override(project.zone):
        lead = _("The link works once, until %(moment)s:") % {"moment": when(invitation.expires_at)}
        paragraphs = [in_words(invitation), f"{lead}\n{link(path_of(invitation, _MAILED))}"]
        subject = _("Invitation to %(project)s") % {"project": project.name}
    return Mail(invitation.email, subject, paragraphs)


def in_words(invitation: Invitation) -> str:
    words = _("%(who)s invites %(name)s to %(project)s in Anchorsite. Role: %(role)s.")
    return words % {
        "who": invitation.invited_by,
        "name": invitation.full_name,
        "project": f"{invitation.project.code} {invitation.project.name}",
        "role": invitation.get_role_display(),
    }
