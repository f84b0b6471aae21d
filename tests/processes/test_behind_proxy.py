"""The production settings, in real processes."""

import json
import secrets
from contextlib import closing

import pytest

from tests.servers import Installation, Web

NAME = "anchors.example"
PROXIED = {"Host": NAME, "X-Forwarded-Proto": "https", "X-Forwarded-For": "192.0.2.1"}


def production(folder, **more):
    usual = {
        "ANCHORSITE_BEHIND_PROXY": "true",
        "ANCHORSITE_HOSTS": NAME,
        "ANCHORSITE_SECRET_KEY": secrets.token_hex(32),
    }
    return Installation(folder, **usual | more)


@pytest.fixture(scope="module")
def web(tmp_path_factory):
    with Web(production(tmp_path_factory.mktemp("data"), ANCHORSITE_RATE_LIMIT="20")) as server:
        yield server


def ask(web, path, headers, method="GET"):
    with closing(web.connect()) as connection:
        connection.request(method, path, headers=headers)
        response = connection.getresponse()
        return response.status, response.headers, response.read()


def test_djangos_deployment_check_is_clean(tmp_path):
    done = production(tmp_path).run("check", "--deploy", "--fail-level", "WARNING")
    assert "no issues (0 silenced)" in done.stdout, done.stderr


@pytest.mark.parametrize(
    ("name", "value"),
    [
        ("ANCHORSITE_SECRET_KEY", "change-me"),
        ("ANCHORSITE_SECRET_KEY", "ab" * 40),
        ("ANCHORSITE_RATE_LIMIT", "-15"),
        ("ANCHORSITE_BACKUPS_KEPT", "seven"),
        ("DATABASE_URL", "postgres://anchorsite:hunter2/x@127.0.0.1/db"),
        ("DATABASE_URL", "//anchorsite:hunter2@127.0.0.1/db"),
    ],
)
def test_a_bad_setting_is_named_and_not_quoted(tmp_path, name, value):
    done = production(tmp_path, **{name: value}).run("check")
    assert done.returncode == 1
    assert done.stderr.startswith(name)
    assert value not in done.stderr
    assert "hunter2" not in done.stderr


def test_plain_http_is_sent_to_https_but_for_the_health_check(web):
    status, headers, _body = ask(web, "/sign-in/", PROXIED | {"X-Forwarded-Proto": "http"})
    assert (status, headers["Location"]) == (301, f"https://{NAME}/sign-in/")
    assert ask(web, "/healthz", {})[0] == 200


def test_through_the_proxy_cookies_are_secure_and_setup_needs_its_key(web):
    assert ask(web, "/setup/", PROXIED)[0] == 403
    assert ask(web, "/setup/", PROXIED | {"Host": "localhost"})[0] == 403
    key = web.output.partition("?key=")[2].split()[0]
    status, headers, _body = ask(web, f"/setup/?key={key}", PROXIED)
    assert status == 200
    assert "Secure" in headers["Set-Cookie"]
    assert headers["Strict-Transport-Security"].startswith("max-age=31536000")


def test_a_large_body_is_refused_before_any_of_it_is_sent(web):
    head = {"Content-Length": str(2**30), "Content-Type": "multipart/form-data; boundary=x"}
    status, _headers, body = ask(web, "/api/v1/evaluate/", PROXIED | head, "POST")
    assert (status, json.loads(body)["code"]) == (413, "too_large")


def test_each_client_of_the_proxy_has_its_own_rate(web):
    busy = PROXIED | {"X-Forwarded-For": "192.0.2.9"}
    # Enough to fill a minute's allowance, wherever a minute ends among them.
    assert {ask(web, "/api/v1/me/", busy)[0] for _ in range(42)} == {401, 429}
    assert ask(web, "/api/v1/me/", PROXIED)[0] == 401
