"""Mail, invitations and webhooks. What a link's key opens is in tests/notices."""

from notices.invitations.actions import invite
from notices.models import Webhook
from tests.routes import ANYONE, MANAGERS, SUPERVISORS, USERS, Route, form

# Nothing is sent to it: each attempt is rolled back.
HOOK = {"url": "https://receiver.invalid/anchors"}
INVITED = {"full_name": "Invited", "role": "viewer"}


def populate(world):
    site = world.site
    # An engineer's, so it is stopped.
    webhook = Webhook.objects.create(
        project=site.project, owner=site.engineer, host="SECRET", **HOOK
    )
    invitation = invite(site.supervisor, site.project, INVITED)
    return {"webhook_id": webhook.pk, "invitation_id": invitation.pk}


ROUTES = {
    "mail": form(USERS, {"daily_digest": "on"}),
    "mail-address": form(USERS, stores=False),
    "confirm-address": form(USERS, stores=False),
    "forgotten-password": form(ANYONE, stores=False),
    "new-password": form(ANYONE, stores=False),
    "join": form(ANYONE, stores=False),
    "invitations": form(MANAGERS, INVITED),
    "withdraw-invitation": Route(post=MANAGERS),
    "webhooks": form(SUPERVISORS, HOOK),
    "webhook": Route(SUPERVISORS),
    "try-webhook": Route(post=SUPERVISORS),
    "take-over-webhook": Route(post=SUPERVISORS),
    "remove-webhook": form(SUPERVISORS),
    "api-webhooks": form(SUPERVISORS, HOOK),
}
