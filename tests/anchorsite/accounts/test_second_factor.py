import re
import time

import pytest
from django.core.management import CommandError, call_command
from django.test import Client
from django.urls import reverse

from anchorsite.accounts.actions import reset_password
from anchorsite.accounts.second_factor.actions import has_second_factor, remove
from anchorsite.models import AuditEvent
from designs.actions.projects import set_second_factor_rule
from tests.anchorsite.accounts.phone import code, enrol
from tests.anchorsite.pages import Page, refused, save, send, visit
from tests.sheets import case
from tests.site import PASSING, PASSWORD, Api, browser, sent, user

pytestmark = pytest.mark.any_database


@pytest.fixture
def ana(db):
    return user("ana")


@pytest.fixture
def wait(monkeypatch):
    """The clock stands still but for this."""
    now_s = [time.time()]
    monkeypatch.setattr(time, "time", lambda: now_s[0])
    return lambda seconds: now_s.insert(0, now_s[0] + seconds)


def signed_in(client):
    return client.get("/api/v1/me/").status_code == 200


def with_password(password=PASSWORD, **options):
    client = Client(**options)
    client.post(reverse("sign-in"), {"username": "ana", "password": password, "next": "/field/"})
    return client


def lets_in(typed, password=PASSWORD, **options):
    client = with_password(password, **options)
    client.post(reverse("mfa_authenticate"), {"code": typed})
    return signed_in(client)


def codes_on(response):
    return re.findall(r"\b\d{4} \d{4}\b", Page(response).text)


@pytest.mark.each_database
def test_once_it_is_set_up_the_password_alone_signs_nobody_in(ana, wait):
    here, tablet, api, colleague = browser(ana), browser(ana), Api(ana), browser(user("kim"))
    secret = visit(here, "second-factor").values["secret"]
    assert list(refused(here, "second-factor", secret=secret, code=code()).errors) == ["code"]
    assert not has_second_factor(ana)
    assert len(codes_on(send(here, "second-factor", secret=secret, code=code(secret)))) == 10
    clients = (here, tablet, api.client, colleague)
    assert [signed_in(each) for each in clients] == [True, False, True, True]

    assert not lets_in(code(secret))
    wait(300)
    client = with_password()
    assert not signed_in(client)
    for wrong in (code(secret, -90), code(secret, 90), "ñ", ""):
        assert list(refused(client, "mfa_authenticate", code=wrong).errors) == ["code"]
    right = code(secret, -30)
    assert send(client, "mfa_authenticate", code=f"{right[:3]} {right[3:]}").url == "/field/"
    assert signed_in(client)
    assert not lets_in(right)


def test_wrong_codes_from_any_address_double_the_wait_until_a_reset(ana, wait):
    enrol(ana)
    wait(90)
    for number in range(5):
        assert not lets_in("1", REMOTE_ADDR=f"2001:db8::{number}")
    assert "Wait 1 min" in refused(with_password(), "mfa_authenticate", code=code()).text
    wait(61)
    assert not lets_in("1")
    wait(61)
    assert not lets_in(code())

    halfway = with_password()
    reset_password(ana, ana, "quite another one")
    assert halfway.post(reverse("mfa_authenticate"), {"code": code()}).url == reverse("sign-in")
    assert not signed_in(with_password("quite another one"))
    assert lets_in(code(), "quite another one")


def test_a_recovery_code_works_once_and_leads_to_a_new_phone(ana, wait):
    first, second, *_others = enrol(ana)
    lost, client = browser(ana), with_password()
    send(client, "mfa_authenticate", code=first)
    assert "Codes left: 9" in visit(client, "account").text
    assert not lets_in(first)

    renewed = codes_on(send(client, "recovery-codes"))
    assert (lets_in(second), lets_in(renewed[0])) == (False, True)

    secret = "B" * 32
    send(client, "second-factor", secret=secret, code=code(secret))
    wait(90)
    assert not signed_in(lost)
    assert [lets_in(each) for each in (code(), renewed[1], code(secret))] == [False, False, True]


@pytest.mark.parametrize("way", ["page", "console"])
def test_with_phone_and_codes_lost_an_administrator_lets_the_user_back_in(ana, way):
    enrol(ana)
    lost = browser(ana)
    if way == "page":
        chief = browser(user("chief", is_superuser=True))
        save(chief, "remove-second-factor", ana.pk, reason="Lost on site")
    else:
        call_command("remove_second_factor", "ana")
        with pytest.raises(CommandError, match="no user named 'ana' with a second factor"):
            call_command("remove_second_factor", "ana")
    assert (signed_in(lost), signed_in(with_password())) == (False, True)
    assert AuditEvent.objects.first().action == "user.second_factor_removed"


def test_a_browser_left_open_changes_no_way_of_signing_in(ana, wait):
    enrol(ana)
    client = browser(ana)
    wait(16 * 60)
    paths = [reverse(name) for name in ("second-factor", "recovery-codes", "link-sign-on")]
    removal = reverse("remove-second-factor", args=[ana.pk])
    for path in (*paths, removal):
        assert client.post(path, {"reason": "Mine now"}).url == f"/sign-in/?next={path}"
    send(client, "sign-in", username="ana", password=PASSWORD)
    assert client.get(removal).status_code == 302
    send(client, "mfa_authenticate", code=code())
    save(client, "remove-second-factor", ana.pk, reason="No longer wanted")
    assert not has_second_factor(ana)


def test_only_someone_with_a_second_factor_changes_a_projects_rule(site):
    client, code_ = browser(site.supervisor), site.project.code
    assert (
        "your own second factor" in refused(client, "second-factor-rule", code_, required="on").text
    )
    enrol(site.supervisor)
    page = save(browser(site.supervisor), "second-factor-rule", code_, required="on")
    assert "No second factor" in page.text
    chief = browser(user("chief", is_superuser=True))
    assert (
        "your own second factor" in refused(chief, "second-factor-rule", code_, required=None).text
    )


def test_where_it_is_required_no_decision_is_made_without_it(site):
    test, open_test = site.submitted(), site.start(site.add_anchor("A-2"))
    test.refresh_from_db()
    enrol(site.second_supervisor)
    set_second_factor_rule(site.second_supervisor, site.project, True)
    review = {"evaluation_id": str(test.evaluation_id), "decision": "accept", "comment": "Seen."}
    client, old_token = browser(site.supervisor), Api(site.supervisor)

    def decide(api):
        return api.post(f"load-tests/{test.pk}/review/", review)

    page = Page(client.get(test.get_absolute_url())).text
    assert ("you need a second factor" in page, "Record the decision" in page) == (True, False)
    assert client.post(test.get_absolute_url(), review).status_code == 403
    assert "second factor" in decide(old_token).json()["error"]
    readings = sent(case(PASSING)["readings"][:1])
    stored = old_token.post(f"load-tests/{open_test.pk}/readings/", readings)
    assert stored.json()["results"][0]["outcome"] == "stored"

    enrol(site.supervisor)
    assert decide(old_token).status_code == 403
    assert old_token.get("acceptance/").status_code == 200
    of_lost_phone = Api(site.supervisor)
    remove(None, site.supervisor, "")
    enrol(site.supervisor)
    assert decide(of_lost_phone).status_code == 403
    assert site.status() == "awaiting_review"

    assert "Record the decision" in browser(site.supervisor).get(test.get_absolute_url()).text
    assert decide(Api(site.supervisor)).status_code == 200
    assert site.status() == "accepted"
