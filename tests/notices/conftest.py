import threading
from datetime import datetime, timedelta

import pytest
from django.core.mail.utils import DNS_NAME
from django.utils import timezone

from anchorsite import celery
from anchorsite.models import User
from notices import tasks
from notices.mail import digest, letters
from notices.webhooks import actions
from tests.notices.servers import MailServer, Receiver

SITE_URL = "https://anchors.example"
ASKERS = (actions, letters, tasks)


@pytest.fixture(autouse=True)
def senders_in_line(monkeypatch):
    """Right after the commit, so that a test need not wait for a thread."""
    for module in ASKERS:
        monkeypatch.setattr(module, "queue_long_job", celery.queue_after_commit)


@pytest.fixture
def senders_in_threads(senders_in_line, monkeypatch):
    """As in use with no broker. Gives a function that waits for them."""
    before = set(threading.enumerate())
    for module in ASKERS:
        monkeypatch.setattr(module, "queue_long_job", celery.queue_long_job)

    def finish():
        for thread in set(threading.enumerate()) - before:
            if "_in_thread" in thread.name:
                thread.join(30)

    yield finish
    finish()


@pytest.fixture
def smtp_down(site, settings, monkeypatch):
    """Only the supervisor and the engineer have addresses."""
    server = MailServer()
    settings.EMAIL_BACKEND = "django.core.mail.backends.smtp.EmailBackend"
    settings.EMAIL_HOST, settings.EMAIL_PORT = "127.0.0.1", server.port
    settings.SENDS_MAIL, settings.MAIL_SITE_URL = True, SITE_URL
    monkeypatch.setitem(vars(DNS_NAME), "_fqdn", "localhost")
    monkeypatch.setattr(digest, "HOUR", 24)
    for person in (site.supervisor, site.engineer):
        person.email = f"{person.username}@example.com"
        User.objects.filter(pk=person.pk).update(email=person.email)
    yield server
    server.stop()


@pytest.fixture
def smtp(smtp_down):
    return smtp_down.start()


@pytest.fixture
def receiver_down(settings):
    settings.PRIVATE_WEBHOOKS = True
    server = Receiver()
    yield server
    server.stop()


@pytest.fixture
def receiver(receiver_down):
    return receiver_down.start()


@pytest.fixture
def later(monkeypatch):
    """Moves the clock on, and lets the sweep send what is then due."""

    class Clock(datetime):
        ahead = timedelta()

        @classmethod
        def now(cls, tz):
            return datetime.now(tz) + cls.ahead

    monkeypatch.setattr(timezone, "datetime", Clock)

    def move(**time):
        Clock.ahead += timedelta(**time)
        digest.post_digests()
        tasks.resume_sending()

    return move
