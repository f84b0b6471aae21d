"""Sign-in throttling, the limits on requests, and what the logs leave out."""

import io
import json
import logging
from datetime import timedelta

import pytest
from axes.models import AccessAttempt
from celery.signals import after_setup_logger
from django.db import connection
from django.db.models import F
from django.test import Client
from django.test.utils import CaptureQueriesContext
from django.urls import reverse

from anchorsite.accounts.actions import setup_key
from anchorsite.accounts.tokens import issue_token
from anchorsite.plain.inputs import DEEPEST_JSON, InputError, parse_json
from anchorsite.tables import MOST_BYTES
from anchorsite.web import limits
from anchorsite.web.limits import MB
from reports.exports.archive import unpack
from testing.attachments import files as attachments
from testing.field.views import LARGEST_QUEUE_MB
from tests.anchorsite.rest.test_rest import error_of
from tests.site import PASSWORD, Api, user

pytestmark = pytest.mark.django_db
HERE, ELSEWHERE = "192.0.2.1", "192.0.2.2"
MULTIPART = "multipart/form-data; boundary=x"


def sign_in(name, password, address=HERE, **options):
    typed = {"username": name, "password": password}
    return Client(REMOTE_ADDR=address).post(reverse("sign-in"), typed, **options)


def guess(times, name="ana"):
    user("ana")
    return [sign_in(name, f"wrong {n}", HTTP_USER_AGENT=str(n)).status_code for n in range(times)]


def test_ten_wrong_passwords_lock_that_name_at_that_address_only():
    assert guess(10) == [200] * 9 + [429]
    locked = sign_in("ana", PASSWORD)
    assert (locked.status_code, locked["Retry-After"]) == (429, "600")
    assert "Wait 10 minutes" in locked.text
    assert 'value="ana"' in locked.text
    assert "sessionid" not in locked.cookies
    assert "Espere 10 minutos" in sign_in("ana", PASSWORD, HTTP_ACCEPT_LANGUAGE="es").text
    assert sign_in("ana", PASSWORD, ELSEWHERE).status_code == 302
    assert sign_in(user("ben").username, PASSWORD).status_code == 302
    assert sign_in(" ana ", PASSWORD, HTTP_X_FORWARDED_FOR=ELSEWHERE).status_code == 429


def test_a_lock_does_not_tell_whether_the_name_exists():
    assert guess(10, "nobody") == guess(10)


def test_the_lock_ends_however_often_it_was_tried_meanwhile():
    guess(10)
    for minutes, status in [(9, 429), (2, 302)]:
        AccessAttempt.objects.update(attempt_time=F("attempt_time") - timedelta(minutes=minutes))
        assert sign_in("ana", PASSWORD).status_code == status


def test_signing_in_forgives_earlier_slips():
    guess(9)
    assert sign_in("ana", PASSWORD).status_code == 302
    assert guess(9) == [200] * 9


@pytest.mark.parametrize("here, elsewhere", [(HERE, ELSEWHERE), ("2001:db8::1", "2001:db8::2")])
def test_behind_the_proxy_the_address_is_the_one_that_the_proxy_added(settings, here, elsewhere):
    settings.BEHIND_PROXY = True
    user("ana")
    for n in range(10):
        sign_in("ana", "wrong", "10.0.0.1", HTTP_X_FORWARDED_FOR=f"198.51.100.{n}, {here}")
    for address, status in [(here, 429), (elsewhere, 302)]:
        answer = sign_in("ana", PASSWORD, "10.0.0.1", HTTP_X_FORWARDED_FOR=address)
        assert answer.status_code == status


def test_an_address_over_the_rate_waits_for_the_next_minute(settings, monkeypatch):
    settings.REQUESTS_PER_MINUTE = 3
    monkeypatch.setattr(limits, "monotonic", lambda: 1000)
    api = Api(user("ana"))
    with CaptureQueriesContext(connection) as queries:
        assert [api.get("me/").status_code for _ in range(3)] == [200] * 3
    assert all(query["sql"].startswith("SELECT") for query in queries)

    monkeypatch.setattr(limits, "monotonic", lambda: 1045.5)
    with CaptureQueriesContext(connection) as queries:
        refused, page = api.get("me/"), api.client.get("/", HTTP_ACCEPT_LANGUAGE="es")
    assert not queries
    error_of(refused, 429, "too_many_requests")
    assert (refused["Retry-After"], page.status_code) == ("15", 429)
    assert "dentro de 15 s" in page.text
    assert api.get("me/", REMOTE_ADDR=ELSEWHERE).status_code == 200

    monkeypatch.setattr(limits, "monotonic", lambda: 1060)
    assert api.get("me/").status_code == 200


def test_trying_one_password_on_many_names_soon_meets_the_rate(settings, monkeypatch):
    settings.REQUESTS_PER_MINUTE = 2 * limits.SIGN_IN_WEIGHT
    monkeypatch.setattr(limits, "monotonic", lambda: 1000)
    user("ana")
    client = Client()
    tried = [client.post(reverse("sign-in"), {"username": n, "password": "x"}) for n in "abc"]
    assert [each.status_code for each in tried] == [200, 200, 429]


class Unread(io.RawIOBase):
    def read(self, *_size):
        pytest.fail("The body was read.")

    readline = read


def declare(path, size, content_type, person=None):
    """A POST, with a CSRF cookie, of which only the head may be looked at."""
    client = Client(enforce_csrf_checks=True)
    if person:
        client.force_login(person)
    client.cookies["csrftoken"] = "a" * 32
    head = {"CONTENT_LENGTH": str(size), "CONTENT_TYPE": content_type, "wsgi.input": Unread()}
    return client.generic("POST", path, **head)


@pytest.mark.parametrize(
    ("path", "content_type", "most_mb", "within"),
    [
        ("/api/v1/evaluate/", "application/json", 10, 401),
        ("/api/v1/evaluate/", MULTIPART, 50, 401),
        ("/account/", "application/x-www-form-urlencoded", 10, 302),
        ("/account/", MULTIPART, 50, 302),
        ("field-upload", MULTIPART, LARGEST_QUEUE_MB + 1, 302),
        ("import-project", MULTIPART, unpack.MOST_MB + 1, 302),
        ("import-project", "application/json", 10, 302),
    ],
)
def test_a_body_is_refused_from_its_length_alone(path, content_type, most_mb, within):
    path = path if "/" in path else reverse(path)
    assert declare(path, most_mb * MB, content_type).status_code == within
    with CaptureQueriesContext(connection) as queries:
        refused = declare(path, most_mb * MB + 1, content_type)
    assert (refused.status_code, len(queries)) == (413, 0)
    assert f"over {most_mb} MB" in refused.text
    if path.startswith("/api/"):
        error_of(refused, 413, "too_large")


def test_only_an_administrators_archive_is_taken_in():
    refused = declare(reverse("import-project"), unpack.MOST_MB * MB, MULTIPART, user("ana"))
    assert refused.status_code == 403
    assert "administrator" in refused.text


def test_the_upload_limit_leaves_room_for_what_the_forms_take(settings):
    largest = max(attachments.MOST_BYTES, MOST_BYTES) + settings.DATA_UPLOAD_MAX_MEMORY_SIZE
    assert largest < settings.LARGEST_UPLOAD_MB * MB


@pytest.mark.parametrize(("opening", "closing"), [(b"[0,", b"]"), (b'{"a":', b"}")])
def test_json_nests_only_so_deep(opening, closing):
    def nested(depth):
        return opening * depth + b'"[[{{"' + closing * depth

    assert parse_json(nested(DEEPEST_JSON)) == json.loads(nested(DEEPEST_JSON))
    for depth in (DEEPEST_JSON + 1, 100_000):
        with pytest.raises(InputError, match="over 32 levels"):
            parse_json(nested(depth))
    refused = Api(user("ana")).post("evaluate/", nested(DEEPEST_JSON + 1))
    assert "over 32 levels" in error_of(refused, 400, "invalid")["error"]


@pytest.fixture(params=["web", "worker"])
def log(request, monkeypatch):
    """What the process would print."""
    root, printed = logging.getLogger(), io.StringIO()
    if request.param == "web":
        handler = next(each for each in root.handlers if each.name == "console")
        monkeypatch.setattr(handler, "stream", printed)
        monkeypatch.setattr(root, "handlers", [handler])
    else:
        monkeypatch.setattr(root, "handlers", [logging.StreamHandler(printed)])
        after_setup_logger.send(sender=None, logger=root)
    return printed


def test_a_failure_that_quotes_secrets_is_logged_without_them(log, settings):
    settings.CELERY_BROKER_URL = "redis://:the-brokers-password@127.0.0.1/0"
    token = issue_token(user("ana"), "tests")
    quoted = {
        token: f"Bearer {token}",
        setup_key(): f"/setup/?key={setup_key()}",
        settings.SECRET_KEY: settings.SECRET_KEY,
        "pg@pw": "postgres://anchorsite:pg@pw@db/anchorsite",
        "dsn-pw": "host=db password=dsn-pw",
        "r-pw": "redis://:r-pw@redis/0",
        "the-brokers-password": "AUTH the-brokers-password",
    }

    def fail(*_query):
        raise RuntimeError(" ".join(quoted.values()))

    client = Client(raise_request_exception=False, headers={"Authorization": f"Bearer {token}"})
    with connection.execute_wrapper(fail):
        assert client.get("/api/v1/me/").status_code == 500
    logging.getLogger("kombu").error("Cannot use %s", list(quoted.values()))
    assert log.getvalue().count("postgres://[hidden]@db/anchorsite") == 2
    assert [secret for secret in quoted if secret in log.getvalue()] == []


def test_a_failed_sign_in_is_logged_with_its_address_and_nothing_typed(log):
    user("ana")
    sign_in("typed-in-the-wrong-box", "almost-right")
    assert HERE in log.getvalue()
    assert "wrong-box" not in log.getvalue()
    assert "almost-right" not in log.getvalue() + str(AccessAttempt.objects.values())
