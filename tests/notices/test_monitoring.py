"""Mail about load cells."""

import pytest

from notices.mail import monitoring
from notices.models import MailChoices
from testing.monitoring.watching import report_silences
from tests.notices.conftest import SITE_URL
from tests.notices.test_mail import subjects, to_both
from tests.site import browser
from tests.testing.doubts.acts import accepted
from tests.testing.monitoring.cells import daily, send

pytestmark = pytest.mark.any_database


def test_a_loss_a_silence_and_the_month_are_each_told_once(site, smtp, monkeypatch):
    monkeypatch.setattr(monitoring, "LAST_DAY_TO_SEND", 31)
    monitoring.post_reports()
    accepted(site)
    send(site, daily([470, 0, 470], 20))
    assert not smtp.mails
    send(site, daily([300] * 3, 10))
    assert subjects(smtp) == to_both("Acceptance in doubt: A-1")
    send(site, daily([470], 10), site.add_anchor("A-2"))
    for _twice in range(2):
        report_silences()
    assert subjects(smtp) == to_both("Load cells that are silent: A-1, A-2")

    MailChoices.objects.create(user=site.engineer, monthly_report=False)
    for _twice in range(2):
        monitoring.post_reports()
    (mail,) = smtp.take()
    text = mail.get_content()
    assert "- Alarm (1): A-1" in text and "- Cell silent (1): A-2" in text
    address = text.partition(f"PDF: {SITE_URL}")[2].split()[0]
    assert browser(site.viewer).get(address)["Content-Type"] == "application/pdf"
