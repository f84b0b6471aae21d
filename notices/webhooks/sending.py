import json
import logging

import standardwebhooks
from django.db.models import Exists, OuterRef, QuerySet
from django.utils import timezone

from notices.models import Delivery, Failure, Webhook
from notices.outbox import drain
from notices.webhooks.posting import UnreachableError, post

logger = logging.getLogger(__name__)


def send_deliveries() -> None:
    unreachable: set[int] = set()

    def due() -> QuerySet[Delivery]:
        """An anchor's go in order, or an old "accepted" could arrive after its withdrawal."""
        ahead = Delivery.objects.waiting().filter(
            webhook=OuterRef("webhook"), anchor_id=OuterRef("anchor_id"), pk__lt=OuterRef("pk")
        )
        webhooks = Webhook.objects.active().exclude(pk__in=unreachable)
        ready = Delivery.objects.due().filter(~Exists(ahead), webhook__in=webhooks)
        return ready.select_related("webhook")

    def send(delivery: Delivery) -> None:
        row = Delivery.objects.filter(pk=delivery.pk)
        try:
            status = _post_signed(delivery)
        except UnreachableError as error:
            unreachable.add(delivery.webhook_id)
            row.fail(error.failure)
        except Exception:
            logger.exception("Webhook message %s could not be sent", delivery)
            row.fail(Failure.FAULT)
        else:
            if status // 100 == 2:
                row.succeed(status)
            else:
                row.fail(Failure.REDIRECT if status // 100 == 3 else Failure.REFUSED, status)

    drain("webhooks", due, send)


def _post_signed(delivery: Delivery) -> int:
    body, now = json.dumps(delivery.body), timezone.now()
    signer = standardwebhooks.Webhook(delivery.webhook.secret)
    headers = {
        "Content-Type": "application/json",
        "User-Agent": "Anchorsite",
        "webhook-id": str(delivery),
        "webhook-timestamp": str(int(now.timestamp())),
        "webhook-signature": signer.sign(str(delivery), now, body),
    }
    return post(delivery.webhook.url, body.encode(), headers)
