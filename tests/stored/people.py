"""Who signs in to the simulated site, and who is told. Its secrets say that they are a test's."""

from datetime import UTC, datetime
from unittest.mock import patch

from allauth.account.models import EmailAddress, EmailConfirmation
from allauth.socialaccount.models import SocialAccount, SocialApp, SocialToken
from axes.models import AccessAttempt, AccessAttemptExpiration, AccessFailureLog, AccessLog
from django.contrib.auth.models import Group, Permission
from django.contrib.sessions.models import Session
from django.utils import timezone

from anchorsite.accounts.sign_on.actions import PROVIDER_ID
from anchorsite.accounts.tokens import issue_token
from anchorsite.signing.key import signing_key
from designs.actions.projects import set_role
from notices.invitations.actions import invite
from notices.mail.actions import choose_mail, set_address
from notices.models import Letter, Topic
from notices.webhooks.actions import add_webhook
from tests.anchorsite.accounts.phone import SECRET, enrol
from tests.site import browser, user

PLAINLY = "for-tests-only"


def make_signing_key():
    with patch("secrets.token_hex", return_value=PLAINLY):
        return signing_key().fingerprint


def add_notices(site):
    """The webhook's owner has left, so its messages wait, and no site ever tries to send one."""
    project, former = site.project, user("former")
    set_role(site.supervisor, project, former, "supervisor")
    with patch("secrets.token_bytes", return_value=PLAINLY.encode()):
        add_webhook(former, project, "https://hooks.anchorsite.test/")
    set_role(site.supervisor, project, former, None)

    set_address(site.supervisor, "supervisor@anchorsite.test")
    choose_mail(site.supervisor, {"daily_digest": False, "mail_language": "es"})
    Letter.objects.create(topic=Topic.RESET, about="es", user=site.supervisor)
    invited = {"full_name": "Invited", "role": "viewer", "email": "invited@anchorsite.test"}
    invite(site.supervisor, project, invited)


def add_sign_ins(site):
    """Gives what a test needs to sign in, in each way."""
    with patch("secrets.token_hex", return_value=PLAINLY):
        recovery_codes = enrol(site.second_supervisor)
    with patch("secrets.token_urlsafe", return_value=PLAINLY):
        token = issue_token(site.engineer, "Tablet")
    identity = SocialAccount.objects.create(user=site.viewer, provider=PROVIDER_ID, uid=PLAINLY)
    _unused_tables(site.outsider, identity)
    client = browser(site.supervisor)
    Session.objects.update(expire_date=datetime(2200, 1, 1, tzinfo=UTC))
    return {
        "token": token,
        "session": client.session.session_key,
        "second_factor": {
            "username": site.second_supervisor.username,
            "secret": SECRET,
            "recovery_code": recovery_codes[0],
        },
    }


def _unused_tables(outsider, identity):
    """Libraries' tables that give nothing here, but that a backup must carry."""
    group, permission = Group.objects.create(name="Unused"), Permission.objects.first()
    group.permissions.add(permission)
    outsider.groups.add(group)
    outsider.user_permissions.add(permission)
    tried = {"username": "outsider", "ip_address": "127.0.0.1"}
    attempt = AccessAttempt.objects.create(failures_since_start=1, **tried)
    AccessAttemptExpiration.objects.create(access_attempt=attempt, expires_at=timezone.now())
    AccessFailureLog.objects.create(**tried)
    AccessLog.objects.create(**tried)
    address = EmailAddress.objects.create(user=outsider, email="outsider@anchorsite.test")
    EmailConfirmation.objects.create(email_address=address, key=PLAINLY)
    app = SocialApp.objects.create(provider="unused", name="Unused", client_id=PLAINLY)
    SocialToken.objects.create(app=app, account=identity, token=PLAINLY)
