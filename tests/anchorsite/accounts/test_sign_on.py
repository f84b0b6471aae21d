from http.client import HTTPConnection
from urllib.parse import urlsplit

import pytest
from django.test import Client
from django.urls import reverse

from anchorsite.accounts.actions import reset_password
from anchorsite.models import AuditEvent, User
from tests.anchorsite.accounts.identity_provider import CLIENT_ID, CLIENT_SECRET, IdentityProvider
from tests.anchorsite.accounts.phone import code, enrol
from tests.anchorsite.pages import Page, send, visit
from tests.site import PASSWORD, browser, user

pytestmark = [pytest.mark.django_db, pytest.mark.any_database]

ANA = {"sub": "1", "email": "Ana@example.com", "email_verified": True}


@pytest.fixture
def provider(settings):
    provider = IdentityProvider()
    provider.claims = ANA
    settings.OIDC_URL, settings.OIDC_NAME = provider.url, "Example"
    settings.OIDC_CLIENT_ID, settings.OIDC_SECRET = CLIENT_ID, CLIENT_SECRET
    yield provider
    provider.stop()


@pytest.fixture
def ana():
    return user("ana", email="ana@example.com")


def at_provider(url):
    """The address that it sends the browser back to."""
    address = urlsplit(url)
    connection = HTTPConnection(address.netloc)
    connection.request("GET", f"{address.path}?{address.query}")
    with connection.getresponse() as response:
        return response.headers["Location"]


def sign_on(client, **query):
    return client.get(at_provider(client.get(reverse("sign-on"), query).url), follow=True)


def link(client):
    leaving = send(client, "link-sign-on")
    return client.get(at_provider(leaving["Refresh"].removeprefix("0; url=")), follow=True)


def who(client):
    return client.get("/api/v1/me/").json().get("username")


def arrives_as():
    client = Client()
    sign_on(client)
    return who(client)


@pytest.mark.each_database
def test_a_verified_address_links_a_user_once_and_then_the_subject_counts(provider, ana):
    client = Client()
    assert "Sign in with Example" in visit(client, "sign-in").text
    assert sign_on(client, next="/account/").redirect_chain == [("/account/", 302)]
    assert who(client) == "ana"
    assert AuditEvent.objects.get().action == "user.sign_on_linked"
    assert User.objects.get().check_password(PASSWORD)

    provider.claims = {"sub": "1", "email": "new@example.com"}
    assert sign_on(client, next="https://a.invalid/").redirect_chain == [("/", 302)]
    assert arrives_as() == "ana"
    provider.claims = ANA | {"sub": "someone who was given her old address"}
    assert arrives_as() is None


def test_no_stranger_gets_an_account_or_takes_one(provider, ana):
    user("kim", email="kim@example.com")
    user("gone", email="gone@example.com", is_active=False)
    for name in ("one", "other"):
        user(name, email="office@example.com")
    user("unlisted")
    for claims in [
        ANA | {"email_verified": False},
        ANA | {"email_verified": "false"},
        {"sub": "1", "email": "ana@example.com"},
        {"sub": "ana", "preferred_username": "ana"},
        *(
            ANA | {"email": email}
            for email in ("", "new@example.com", "office@example.com", "gone@example.com")
        ),
        ANA | {"email": "k\N{LATIN SMALL LETTER DOTLESS I}m@example.com"},
    ]:
        provider.claims, client = claims, Client()
        assert "No user here is linked" in Page(sign_on(client)).text, claims
        assert who(client) is None
    assert (User.objects.count(), AuditEvent.objects.count()) == (6, 0)


def test_an_answer_that_is_not_for_this_site_or_this_browser_signs_nobody_in(provider, ana):
    for changes in ({"aud": "another"}, {"iss": "https://a.invalid"}, {"exp": 1}, {"sub": "2"}):
        provider.id_token_changes = changes
        assert arrives_as() is None, changes
    provider.id_token_changes = {}
    back, other = at_provider(Client().get(reverse("sign-on")).url), Client()
    assert "cancelled or failed" in Page(other.get(back, follow=True)).text
    assert (who(other), arrives_as()) == (None, "ana")


def test_a_refusal_or_an_outage_leads_back_to_the_password(provider, ana, settings, caplog):
    provider.refuses = True
    assert "use your password" in Page(sign_on(Client())).text
    provider.refuses, settings.OIDC_SECRET = False, "wrong"
    assert "use your password" in Page(sign_on(Client())).text
    assert "invalid_grant" in caplog.text

    client = Client()
    back = at_provider(client.get(reverse("sign-on")).url)
    provider.stop()
    for path in (back, reverse("sign-on")):
        assert "use your password" in Page(client.get(path, follow=True)).text


def test_a_user_links_an_account_with_no_verified_address_until_a_reset(provider, ana):
    provider.claims = {"sub": "1"}
    client = browser(ana)
    assert "is linked" in Page(link(client)).text
    assert "another user" in Page(link(browser(user("kim")))).text
    assert arrives_as() == "ana"
    client.post(reverse("unlink-sign-on"))
    assert arrives_as() is None

    link(client)
    User.objects.filter(pk=ana.pk).update(is_active=False)
    assert "may no longer sign in" in Page(sign_on(Client())).text
    User.objects.filter(pk=ana.pk).update(is_active=True)
    reset_password(ana, ana, "quite another one")
    assert arrives_as() is None


def test_the_same_subject_at_another_provider_is_a_stranger(provider, ana, settings):
    assert arrives_as() == "ana"
    other = IdentityProvider()
    other.claims, settings.OIDC_URL = {"sub": "1"}, other.url
    arrived = arrives_as()
    other.stop()
    assert arrived is None


def test_the_second_factor_is_still_asked_for(provider, ana):
    enrol(ana)
    client = Client()
    assert sign_on(client).redirect_chain == [(reverse("mfa_authenticate"), 302)]
    assert who(client) is None
    send(client, "mfa_authenticate", code=code(ahead_s=30))
    assert who(client) == "ana"


def test_with_no_provider_none_is_offered(ana):
    assert "Sign in with" not in visit(Client(), "sign-in").text
    assert Client().get(reverse("sign-on")).url == reverse("sign-in")
    assert "Single sign-on" not in visit(browser(ana), "account").text
