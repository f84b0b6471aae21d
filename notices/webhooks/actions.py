import secrets
from base64 import b64encode
from collections.abc import Sequence
from typing import Any

from django.utils import timezone
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from anchorsite.audit.trail import Action
from anchorsite.celery import queue_long_job
from anchorsite.models import User
from anchorsite.plain.errors import ConflictError
from designs.access import SUPERVISORS, acting
from designs.models import Anchor, Project
from notices.models import Delivery, Webhook
from notices.tasks import send_webhooks
from notices.webhooks.addresses import host_of
from testing.acceptance.status import UNTESTED, moment

ADDED = Action("webhook.added", gettext_lazy("Webhook added"))
TESTED = Action("webhook.tested", gettext_lazy("Webhook tested"))
TAKEN_OVER = Action("webhook.taken_over", gettext_lazy("Webhook taken over"))
REMOVED = Action("webhook.removed", gettext_lazy("Webhook removed"))

MOST_WEBHOOKS = 10


def add_webhook(user: User, project: Project, url: str) -> Webhook:
    with acting(user, project.pk, SUPERVISORS):
        host = host_of(url)
        if project.webhooks.count() >= MOST_WEBHOOKS:
            full = _("A project may have %(most)s webhooks. Remove one first.")
            raise ConflictError(full % {"most": MOST_WEBHOOKS})
        secret = f"whsec_{b64encode(secrets.token_bytes(32)).decode()}"
        webhook = project.webhooks.create(url=url, host=host, secret=secret, owner=user)
        ADDED.record(user, webhook)
    return webhook


def try_webhook(user: User, webhook: Webhook) -> None:
    """Sends a test message, and with it whatever is waiting for its next attempt."""
    with acting(user, webhook.project_id, SUPERVISORS):
        now = timezone.now()
        data = {"project": webhook.project.code}
        webhook.deliveries.create(
            body={"type": "webhook.test", "timestamp": moment(now), "data": data}
        )
        webhook.deliveries.waiting().update(due_at=now)
        TESTED.record(user, webhook)
        queue_long_job(send_webhooks)


def take_over(user: User, webhook: Webhook) -> None:
    with acting(user, webhook.project_id, SUPERVISORS):
        Webhook.objects.filter(pk=webhook.pk).update(owner=user)
        TAKEN_OVER.record(user, webhook)
        queue_long_job(send_webhooks)


def remove_webhook(user: User, webhook: Webhook) -> None:
    with acting(user, webhook.project_id, SUPERVISORS):
        REMOVED.record(user, webhook)
        webhook.delete()


def tell_of_statuses(anchors: Sequence[Anchor], before: Sequence[str], **_signal: Any) -> None:
    """A new anchor had no status to change."""
    changes = [(a, old) for a, old in zip(anchors, before, strict=True) if old and old != a.status]
    if not changes:
        return
    webhooks = Webhook.objects.filter(project=anchors[0].project_id)
    if listening := list(webhooks.values_list("pk", "project__code")):
        Delivery.objects.bulk_create(
            Delivery(webhook_id=webhook_id, anchor_id=anchor.pk, body=_body(code, anchor, old))
            for anchor, old in changes
            for webhook_id, code in listening
        )
        queue_long_job(send_webhooks)


def _body(code: str, anchor: Anchor, previous_status: str) -> dict[str, Any]:
    data = {
        "anchor_id": str(anchor.pk),
        "project": code,
        "anchor": anchor.name,
        "status": anchor.status,
        "previous_status": previous_status,
        "changed_at": moment(anchor.changed_at),
        **{key: anchor.acceptance.get(key) for key in UNTESTED},
        "doubts": anchor.acceptance.get("doubts", []),
    }
    return {"type": "anchor.status_changed", "timestamp": data["changed_at"], "data": data}
