import pytest
from axes.models import AccessAttempt
from django.core.management import call_command
from django.test import Client
from django.urls import reverse

from anchorsite.accounts.actions import setup_key
from anchorsite.models import AuditEvent, User
from tests.anchorsite.pages import refused, save, send, visit
from tests.site import PASSWORD, Api, browser, user

pytestmark = pytest.mark.django_db

NEW = "quite another one"
ACCOUNT = {"username": "ana", "password1": PASSWORD, "password2": PASSWORD}
NEW_PASSWORD = {"new_password1": NEW, "new_password2": NEW}


@pytest.fixture
def chief():
    return user("chief", is_superuser=True)


def signed_in(client):
    return client.get(reverse("home")).status_code == 200


def can_sign_in(username, password):
    client = Client()
    send(client, "sign-in", username=username, password=password)
    return signed_in(client)


def test_an_empty_installation_leads_to_making_its_administrator():
    client = Client(headers={"Host": "localhost"})
    assert client.get("/", follow=True).redirect_chain[-1][0] == reverse("setup")
    assert "New project" in save(client, "setup", **ACCOUNT).text
    assert User.objects.get().is_superuser
    assert can_sign_in("ana", PASSWORD)


@pytest.mark.parametrize(
    "visitor",
    [
        {"REMOTE_ADDR": "192.0.2.7"},
        {"HTTP_HOST": "testserver"},
        {"HTTP_X_FORWARDED_FOR": "192.0.2.7"},
        {"HTTP_FORWARDED": "for=192.0.2.7"},
    ],
)
def test_a_remote_visitor_needs_the_printed_key_to_become_the_administrator(visitor):
    client = Client(**{"HTTP_HOST": "localhost", **visitor})
    for query in ("", "?key=wrong", "?key=ñ"):
        assert client.post(f"/setup/{query}", ACCOUNT).status_code == 403
    assert not User.objects.exists()
    client.post(f"/setup/?key={setup_key()}", ACCOUNT)
    assert User.objects.get().is_superuser


def test_the_key_is_of_no_use_once_there_is_a_user(chief):
    Client().post(f"/setup/?key={setup_key()}", ACCOUNT)
    assert list(User.objects.all()) == [chief]


@pytest.mark.parametrize(("wanted", "led_to"), [("/account/", "/account/"), ("//a.invalid/", "/")])
def test_signing_in_leads_on_only_within_the_site(chief, wanted, led_to):
    response = send(Client(), "sign-in", username="chief", password=PASSWORD, next=wanted)
    assert response.url == led_to


def test_signing_out_ends_the_session(chief):
    client = browser(chief)
    client.post(reverse("sign-out"))
    assert not signed_in(client)


def test_a_user_whom_an_administrator_adds_can_sign_in(chief):
    assert "Ana Núñez" in save(browser(chief), "add-user", **ACCOUNT, full_name="Ana Núñez").text
    assert can_sign_in("ana", PASSWORD)
    assert not can_sign_in("ana", NEW)
    assert not User.objects.get(username="ana").is_superuser


@pytest.mark.parametrize(
    ("typed", "field"),
    [
        ({"username": "CHIEF"}, "username"),
        ({"username": "a b"}, "username"),
        ({"password2": NEW}, "password2"),
        ({"password1": "password", "password2": "password"}, "password2"),
    ],
)
def test_a_bad_account_is_refused_beside_its_field(chief, typed, field):
    page = refused(browser(chief), "add-user", **ACCOUNT | typed, full_name="Ana")
    assert list(page.errors) == [field]
    assert User.objects.count() == 1


def test_changing_a_password_signs_out_only_the_other_browsers(chief):
    here, there = browser(chief), browser(chief)
    page = refused(here, "change-password", old_password="wrong", **NEW_PASSWORD)
    assert list(page.errors) == ["old_password"]
    save(here, "change-password", old_password=PASSWORD, **NEW_PASSWORD)
    assert (signed_in(here), signed_in(there)) == (True, False)
    assert (can_sign_in("chief", NEW), can_sign_in("chief", PASSWORD)) == (True, False)


def test_an_administrator_resets_a_password_and_the_history_holds_no_trace_of_it(chief):
    ana = user("ana")
    hers, his = browser(ana), browser(chief)
    assert "Password changed" in save(his, "reset-password", ana.pk, **NEW_PASSWORD).text
    assert (signed_in(his), signed_in(hers), can_sign_in("ana", NEW)) == (True, False, True)
    event = AuditEvent.objects.get()
    assert (event.actor, event.subject_name, event.before, event.after) == (chief, "ana", {}, {})


@pytest.mark.parametrize("way", ["page", "console"])
def test_a_reset_ends_tokens_sessions_and_the_lockout_of_that_user_alone(
    chief, way, settings, monkeypatch
):
    settings.AXES_FAILURE_LIMIT = 1
    ana = user("ana")
    tablet, her_api, his_api = browser(ana), Api(ana), Api(chief)
    tablet.get(reverse("home"))
    for name in ("ana", "chief"):
        assert send(Client(), "sign-in", username=name, password="wrong").status_code == 429

    if way == "page":
        save(browser(chief), "reset-password", ana.pk, **NEW_PASSWORD)
    else:
        monkeypatch.setattr("getpass.getpass", lambda prompt: NEW)
        call_command("changepassword", "ana")

    assert (her_api.get("me/").status_code, his_api.get("me/").status_code) == (401, 200)
    assert [each.username for each in AccessAttempt.objects.all()] == ["chief"]
    assert can_sign_in("ana", NEW)
    # On 401 a tablet keeps its queue, and by this cookie it goes on showing her tests.
    assert tablet.post("/api/v1/field/sync/").status_code == 401
    assert tablet.cookies["anchorsite_user"].value == "ana"


def test_changing_your_own_password_keeps_your_tokens(chief):
    api = Api(chief)
    save(browser(chief), "change-password", old_password=PASSWORD, **NEW_PASSWORD)
    assert api.get("me/").status_code == 200


def test_someone_who_leaves_loses_their_browser_their_password_and_their_tokens(chief):
    ana = user("ana")
    hers, api = browser(ana), Api(ana)
    save(browser(chief), "user", ana.pk, is_active=None)
    assert not signed_in(hers)
    assert not can_sign_in("ana", PASSWORD)
    assert api.get("me/").status_code == 401


@pytest.mark.parametrize("box", ["is_superuser", "is_active"])
def test_the_last_administrator_cannot_step_down(chief, box):
    user("gone", is_superuser=True, is_active=False)
    client = browser(chief)
    assert "only administrator" in refused(client, "user", chief.pk, **{box: None}).text
    assert "Users" in visit(client, "users").text

    user("deputy", is_superuser=True)
    save(client, "user", chief.pk, **{box: None})
    assert client.get(reverse("users")).status_code != 200
