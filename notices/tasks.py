"""The jobs that send. Each imports its sender, which few processes need."""

from django.conf import settings

from anchorsite.celery import app, queue_long_job
from notices.models import Delivery, Letter, Webhook


@app.task
def send_mail() -> None:
    from notices.mail.sending import send_letters

    send_letters()


@app.task
def send_webhooks() -> None:
    from notices.webhooks.sending import send_deliveries

    send_deliveries()


def resume_sending() -> None:
    if settings.SENDS_MAIL and settings.MAIL_SITE_URL and Letter.objects.due().exists():
        queue_long_job(send_mail)
    if Delivery.objects.due().filter(webhook__in=Webhook.objects.active()).exists():
        queue_long_job(send_webhooks)
