"""Invitations, a forgotten password, and a new address: what each link opens, and when it dies."""

import re

import pytest
from django.test import Client
from django.urls import reverse

from anchorsite.models import AuditEvent, User
from designs.actions.projects import set_role
from designs.models import Project
from notices.mail.letters import MOST_LINKS_A_DAY
from notices.models import Invitation
from tests.anchorsite.pages import Page, refused, save, visit
from tests.notices.conftest import SITE_URL
from tests.site import PASSWORD, Api, browser

pytestmark = pytest.mark.any_database
NEW = "another long password"
ACCOUNT = {"username": "rigger", "full_name": "A rigger", "password1": NEW, "password2": NEW}
NEW_PASSWORD = {"new_password1": NEW, "new_password2": NEW}
DEAD = "no longer works"


def mailed_link(smtp, to):
    (mail,) = smtp.take()
    assert mail["To"] == to
    return re.search(rf"^{SITE_URL}(/\S+)", mail.get_content(), re.MULTILINE)[1]


def invited(site, role="engineer", **typed):
    """The newest link to copy."""
    page = save(browser(site.supervisor), "invitations", "WALL", full_name="R", role=role, **typed)
    return re.search(r"http://testserver(\S+)", page.text)[1]


def opened(link, client=None):
    return Page((client or Client()).get(link, follow=True)).text


@pytest.mark.each_database
def test_with_no_mail_server_an_invitation_is_a_link_that_works_once(site):
    link, client = invited(site), Client()
    assert "Role: Engineer" in opened(link)
    assert "username" in Page(client.post(link, ACCOUNT | {"username": "Viewer"})).errors
    assert client.post(link, ACCOUNT).url.startswith(reverse("sign-in"))
    assert "_auth_user_id" not in client.session
    rigger = User.objects.get(username="rigger")
    assert (rigger.check_password(NEW), rigger.is_superuser) == (True, False)
    assert rigger.memberships.get().role == "engineer"
    assert not AuditEvent.objects.filter(actor=None).exists()
    assert DEAD in Page(client.post(link, ACCOUNT | {"username": "another"})).text
    assert "administrator can set" in visit(client, "forgotten-password").text


def test_only_the_mailed_link_gives_the_account_its_address(site, smtp):
    copied = invited(site, email="slip@example.com")
    smtp.take()
    Client().post(copied, ACCOUNT)
    invited(site, email="new@example.com", mail_language="es")
    assert smtp.mails[0]["Subject"] == "Invitación a Test wall"
    Client().post(mailed_link(smtp, "new@example.com"), ACCOUNT | {"username": "new"})
    addresses = dict(User.objects.values_list("username", "email"))
    assert (addresses["rigger"], addresses["new"]) == ("", "new@example.com")


def test_a_user_joins_with_their_own_account_and_a_member_gains_no_role(site):
    link = invited(site, "supervisor")
    Project.objects.update(requires_second_factor=True)
    assert "already a member" in Page(browser(site.viewer).post(link)).text
    assert browser(site.outsider).post(link).url == site.project.get_absolute_url()
    roles = [person.memberships.get().role for person in (site.viewer, site.outsider)]
    assert roles == ["viewer", "supervisor"]


def test_an_invitation_dies_when_withdrawn_old_forged_or_its_sender_leaves(site, smtp_down, later):
    withdrawn = invited(site, email="new@example.com")
    address = reverse("withdraw-invitation", args=["WALL", Invitation.objects.get().pk])
    browser(site.supervisor).post(address)
    old, smtp = invited(site), smtp_down.start()
    later(days=13)
    assert not smtp.mails
    assert DEAD not in opened(old)
    assert DEAD in opened(old.replace("key=c", "key=m"))
    later(days=1)
    orphan = invited(site)
    assert DEAD not in opened(orphan)
    assert [DEAD in opened(link) for link in (withdrawn, old)] == [True, True]
    set_role(site.second_supervisor, site.project, site.supervisor, "engineer")
    assert DEAD in opened(orphan)


@pytest.mark.each_database
def test_a_reset_ends_sessions_and_tokens_and_signs_nobody_in(site, smtp, settings):
    settings.ALLOWED_HOSTS = ["*"]
    session, api, client = browser(site.engineer), Api(site.engineer), Client()
    stranger = Client(headers={"Host": "forged.example"})
    answers = {
        save(stranger, "forgotten-password", who=who).text
        for who in ("ENGINEER@example.com", "nobody", "viewer")
    }
    assert len(answers) == 1
    link = mailed_link(smtp, site.engineer.email)
    assert Page(client.post(link, dict.fromkeys(NEW_PASSWORD, "123"))).errors
    assert client.post(link, NEW_PASSWORD).url == reverse("sign-in")
    assert "_auth_user_id" not in client.session
    assert User.objects.get(username="engineer").check_password(NEW)
    assert (session.get("/").status_code, api.get("me/").status_code) == (302, 401)
    for dead in (link, f"{link.partition('=')[0]}={'9' * 30}.x", link.partition("?")[0]):
        assert "Ask for another" in opened(dead)


def test_reset_links_are_few_last_an_hour_and_spare_single_sign_on(site, smtp, settings):
    site.supervisor.set_unusable_password()
    site.supervisor.save()
    for who in ["supervisor", *["engineer"] * (MOST_LINKS_A_DAY + 2)]:
        Client().post(reverse("forgotten-password"), {"who": who})
    assert [mail["To"] for mail in smtp.mails] == [site.engineer.email] * MOST_LINKS_A_DAY
    del smtp.mails[1:]
    link = mailed_link(smtp, site.engineer.email)
    assert "New password for engineer" in opened(link)
    settings.PASSWORD_RESET_TIMEOUT -= 3601
    assert "Ask for another" in opened(link)


def test_an_address_counts_once_its_owner_has_confirmed_it(site, smtp):
    client, new = browser(site.engineer), {"email": "site@example.com"}
    assert "password" in refused(client, "mail-address", **new, password="wrong").errors
    assert "To confirm site@" in save(client, "mail-address", **new, password=PASSWORD).text
    link = mailed_link(smtp, "site@example.com")
    assert DEAD in Page(browser(site.viewer).post(link)).text
    assert DEAD not in opened(link, client)
    assert User.objects.get(username="engineer").email == "engineer@example.com"
    client.post(link)
    assert User.objects.get(username="engineer").email == "site@example.com"
    assert "sent nothing" in save(client, "mail-address", email="", password=PASSWORD).text
    assert DEAD in opened(link, client)
