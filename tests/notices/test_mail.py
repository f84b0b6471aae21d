"""Fails, doubts, returned tests and the digest, at an SMTP server that the test starts."""

import io
from uuid import uuid4
from zipfile import ZipFile

import pytest
from django.utils import timezone

from anchorsite.models import User
from designs.actions.projects import change_project, set_role
from designs.models import Anchor
from notices.mail import digest, news
from notices.models import Letter, MailChoices
from notices.webhooks.actions import add_webhook
from testing.doubts.actions import raise_doubt
from testing.load_tests.actions import submit_test
from testing.models import LoadTest
from testing.readings.actions import Sent, record_readings
from testing.tasks import sweep
from tests.anchorsite.pages import save, visit
from tests.notices.conftest import SITE_URL
from tests.reports.exports.test_exports_archive import export, upload
from tests.site import FAILING, browser, user
from tests.snapshots import empty_tables
from tests.testing.doubts import acts
from tests.testing.imports.jobs import CREEPING, simulated
from tests.testing.imports.test_whole_job import table, whole

pytestmark = pytest.mark.any_database


def subjects(smtp):
    return sorted((mail["To"].partition("@")[0], mail["Subject"]) for mail in smtp.take())


def to_both(subject):
    return [("engineer", f"[WALL] {subject}"), ("supervisor", f"[WALL] {subject}")]


def by_reader(smtp):
    return {mail["To"].partition("@")[0]: mail for mail in smtp.take()}


def correct_last_of_hold(site, test, by_mm):
    """Enough to turn a pass into a fail, and back."""
    old = test.readings.current().get(step=5, minutes=15)
    values = old.values._replace(displacement_mm=old.displacement_mm + by_mm)
    record_readings(site.engineer, test, [Sent(uuid4(), values, replaces=old.uid, reason="Slip.")])
    return LoadTest.objects.get(pk=test.pk).evaluation.verdict


@pytest.mark.each_database
def test_a_fail_is_mailed_at_once_as_each_reader_reads(site, smtp):
    change_project(site.supervisor, site.project, {"units": "kip", "time_zone": "America/Bogota"})
    save(browser(site.engineer), "mail", mail_language="es")
    site.tested(anchor=site.add_anchor("A-2"))
    assert not smtp.mails
    test = site.tested(FAILING, site.add_anchor("<b>Ñ-3"))
    mails = by_reader(smtp)
    assert mails["supervisor"]["Subject"] == "[WALL] <b>Ñ-3 #1 is failing"
    assert mails["engineer"]["Subject"] == "[WALL] <b>Ñ-3 #1 no está cumpliendo"
    text = mails["supervisor"].get_content()
    assert mails["supervisor"].get_content_type() == "text/plain"
    for said in ("still open", " in ", " UTC-05.", f"{SITE_URL}/tests/{test.pk}/"):
        assert said in text
    assert " mm" not in text
    assert "sigue abierto" in mails["engineer"].get_content()

    save(browser(site.engineer), "mail", fails_and_doubts=None)
    submit_test(site.engineer, test)
    site.decide(test, "reject")
    assert subjects(smtp) == [("supervisor", "[WALL] <b>Ñ-3 #1 has failed")]


def test_a_verdict_that_flickers_is_told_once(site, smtp, later):
    test = site.tested(FAILING)
    verdicts = [correct_last_of_hold(site, test, by_mm) for by_mm in (-1, 1) * 3]
    assert verdicts[1::2] == ["fail"] * 3
    assert "fail" not in verdicts[::2]
    later(hours=1)
    assert subjects(smtp) == to_both("A-1 #1 is failing")


@pytest.mark.each_database
def test_many_fails_share_a_few_mails_and_none_is_left_out(site, smtp, later, monkeypatch):
    monkeypatch.setattr(news, "MOST_ITEMS", 2)
    anchors = [site.add_anchor(f"B-{number}") for number in range(8)]
    whole(site, table({anchor.name: simulated(2, CREEPING) for anchor in anchors[:3]})).save()
    (imported, _other) = smtp.take()
    assert imported["Subject"].endswith(", and 2 more")
    assert "There are 3 in all" in imported.get_content()

    for anchor in anchors[3:7]:
        site.tested(FAILING, anchor)
    assert len(smtp.take()) == 4
    later(minutes=15)
    assert subjects(smtp) == to_both("B-5 #1 is failing, and 1 more")


def test_a_doubt_on_many_anchors_is_one_mail_and_not_for_whoever_raised_it(site, smtp):
    acts.accepted(site)
    acts.accepted(site, site.add_anchor("A-2"))
    acts.change(site, site.type, lock_off_load_kn=520)
    assert "520 kN" in smtp.mails[0].get_content()
    assert subjects(smtp) == to_both("Acceptance in doubt: A-1, A-2")
    raise_doubt(site.supervisor, site.anchor, "Rust\nBcc: x@example.com")
    (mail,) = smtp.take()
    assert (mail["To"], mail["Bcc"]) == ("engineer@example.com", None)
    assert "Bcc: x@example.com" in mail.get_content()
    assert "520 kN" not in mail.get_content()


def test_a_returned_test_is_told_to_its_crew_and_its_fail_only_if_it_fails_again(site, smtp, later):
    User.objects.filter(username="viewer").update(email="viewer@example.com")
    MailChoices.objects.create(user=site.viewer, fails_and_doubts=False)
    test = site.submitted(FAILING)
    later(minutes=15)
    smtp.take()
    site.decide(test, "return", "Hold it longer.")
    assert "> Hold it longer." in smtp.mails[0].get_content()
    assert subjects(smtp) == [("engineer", "[WALL] A-1 #1 was returned")]
    assert correct_last_of_hold(site, test, 0.1) == "fail"
    assert subjects(smtp) == to_both("A-1 #1 is failing")


def test_mail_waits_for_its_server_and_tells_only_what_is_still_so(site, smtp_down, later):
    slip = site.tested(FAILING, site.add_anchor("A-2"))
    site.tested(FAILING)
    correct_last_of_hold(site, slip, -1)
    assert "did not answer" in visit(browser(site.supervisor), "mail").text
    set_role(site.supervisor, site.project, site.engineer, None)
    smtp = smtp_down.start()
    later(minutes=1)
    assert subjects(smtp) == [("supervisor", "[WALL] A-1 #1 is failing")]
    assert not Letter.objects.waiting().exists()

    set_role(site.supervisor, site.project, site.engineer, "engineer")
    correct_last_of_hold(site, slip, 1)
    assert subjects(smtp) == to_both("A-2 #1 is failing")


def test_a_mail_server_that_hangs_delays_no_reading_or_decision(site, smtp, senders_in_threads):
    smtp.gate.open.clear()
    site.tested(FAILING, site.add_anchor("A-2"))
    assert smtp.gate.reached.wait(20)
    site.decide(site.submitted(), "return")
    sweep()
    assert not smtp.mails
    smtp.gate.open.set()
    senders_in_threads()
    assert "A-1 #1 was returned" in "".join(mail.get_content() for mail in smtp.mails)
    assert not Letter.objects.waiting().exists()


def test_an_address_that_is_refused_holds_up_no_other(site, smtp, later):
    smtp.unknown = {"supervisor@example.com"}
    site.tested(FAILING)
    assert subjects(smtp) == to_both("A-1 #1 is failing")[:1]
    assert "refused it (550)" in visit(browser(site.supervisor), "mail").text
    smtp.unknown = set()
    later(minutes=1)
    assert subjects(smtp) == to_both("A-1 #1 is failing")[1:]


@pytest.mark.each_database
def test_the_digest_comes_once_each_morning_of_the_site(site, smtp, later, monkeypatch):
    change_project(site.supervisor, site.project, {"time_zone": "America/Bogota"})
    now = timezone.now()
    # 06:58 in Bogotá, and noon in the installation's zone.
    later(seconds=(now.replace(hour=11, minute=58) - now).total_seconds())
    acts.accepted(site)
    site.submitted(anchor=site.add_anchor("A-2"))
    monkeypatch.setattr(digest, "HOUR", 7)
    later(minutes=0)
    assert not smtp.mails
    later(minutes=2)
    later(hours=1)
    assert len(smtp.mails) == 2
    mails = {name: mail.get_content() for name, mail in by_reader(smtp).items()}
    assert "Tests to decide (1): A-2 #1" in mails["supervisor"]
    assert "Tests to decide" not in mails["engineer"]
    assert "Accepted (1): A-1 #1" in mails["engineer"]

    save(browser(site.engineer), "mail", daily_digest=None)
    later(days=3)
    (mail,) = smtp.take()
    assert (mail["To"], "Decided since" in mail.get_content()) == (site.supervisor.email, False)
    later(days=14)
    assert not smtp.mails


def test_an_archive_holds_no_webhook_and_its_old_fails_are_no_news(site, smtp, receiver):
    webhook = add_webhook(site.supervisor, site.project, receiver.url)
    site.submitted(FAILING)
    archive = export(site)
    with ZipFile(io.BytesIO(archive)) as parts:
        text = b"".join(map(parts.read, parts.namelist())).decode()
    assert webhook.secret not in text
    assert receiver.url not in text
    empty_tables()
    smtp.take()
    importer = user("administrator", is_superuser=True, email="administrator@example.com")
    upload(archive)
    assert importer.memberships.exists()
    # As after a change of rules.
    LoadTest.objects.update(revision=99)
    Anchor.objects.update(acceptance={})
    sweep()
    assert (Anchor.objects.get().acceptance["verdict"], smtp.mails) == ("fail", [])
