"""`anchorsite serve --https`, as a tablet meets it."""

import hashlib
import json
import re
import socket
import ssl
from contextlib import closing
from http.client import HTTPSConnection
from http.cookies import SimpleCookie
from urllib.parse import urlencode

import pytest

from tests.processes.links import assert_unhindered_by_stalls
from tests.servers import HOST, PATIENCE_S, Installation, SecureWeb, free_port_pair


@pytest.fixture(scope="module")
def web(tmp_path_factory, demo_copy):
    with SecureWeb(Installation(demo_copy(tmp_path_factory.mktemp("data"))), "--demo") as web:
        yield web


def ask(connection, path, method="GET", body=None, **headers):
    with closing(connection):
        connection.request(method, path, body, {k.replace("_", "-"): v for k, v in headers.items()})
        response = connection.getresponse()
        response.body = response.read()
        return response


def test_a_client_that_trusts_only_the_download_signs_in(web):
    jar = SimpleCookie()

    def visit(path, form=None, origin=web.url):
        headers = {"Cookie": "; ".join(f"{name}={c.value}" for name, c in jar.items())}
        if form:
            form = urlencode(form | {"csrfmiddlewaretoken": jar["csrftoken"].value})
            headers |= {"Origin": origin, "Content-Type": "application/x-www-form-urlencoded"}
        response = ask(web.connect(), path, "POST" if form else "GET", form, **headers)
        assert "Strict-Transport-Security" not in response.headers
        for cookie in response.headers.get_all("Set-Cookie", []):
            jar.load(cookie)
        return response

    sign_in = visit("/").headers["Location"]
    assert visit(sign_in).status == 200
    password = re.search(r"^ +engineer +(\w+)$", web.output, re.MULTILINE)[1]
    form = {"username": "engineer", "password": password}
    assert visit(sign_in, form, origin=web.welcome_url).status == 403
    assert visit(sign_in, form).status == 302
    assert visit("/language/", {"language": "es"}).status == 302
    assert {"csrftoken", "sessionid", "django_language"} <= set(jar)
    assert all(cookie["secure"] for cookie in jar.values())
    page = json.loads(visit("/api/v1/acceptance/?project=DEMO&page_size=1").body)
    assert page["next"].startswith(f"{web.url}/api/v1/")


def test_two_hundred_stalled_connections_hold_up_nobody(web, demo):
    context = ssl.create_default_context(cadata=web.authority())

    def connect():
        link = socket.create_connection((HOST, web.port), PATIENCE_S)
        return context.wrap_socket(link, server_hostname=HOST)

    with socket.create_connection((HOST, web.port)) as never_shakes_hands:
        never_shakes_hands.sendall(b"\x16")
        assert_unhindered_by_stalls(connect, demo.rest(web).headers)


def test_a_client_without_the_authority_is_refused(web):
    context = ssl.create_default_context()
    with pytest.raises(ssl.SSLCertVerificationError):
        ask(HTTPSConnection(HOST, web.port, timeout=PATIENCE_S, context=context), "/healthz")
    assert web.ready()


def test_the_console_the_page_and_the_download_agree(web):
    download = ask(web.connect_plainly(), "/anchorsite.crt")
    assert download.headers["Content-Type"] == "application/x-x509-ca-cert"
    fingerprint = hashlib.sha256(download.body).digest().hex(" ").upper()
    for words in (fingerprint, f"{web.welcome_url}/", f"Anchorsite is at {web.url}/"):
        assert words in web.output
    page = ask(web.connect_plainly(), "/").body.decode()
    assert fingerprint in re.sub(r"<[^>]+>", "", page)
    assert f'href="{web.url}/field/"' in page
    assert "Certificate Trust Settings" in page
    assert "<script" not in page


@pytest.mark.parametrize(
    ("path", "asked", "heading"),
    [
        ("/", "ca, es-ES;q=0.9, en;q=0.5", "Preparar una tableta"),
        ("/", "fr", "Set up a tablet"),
        ("/en/", "es", "Set up a tablet"),
        ("/es/", "", "Preparar una tableta"),
    ],
)
def test_the_page_speaks_the_tablets_language(web, path, asked, heading):
    page = ask(web.connect_plainly(), path, Accept_Language=asked).body.decode()
    assert f"<h1>{heading}</h1>" in page


def test_plain_http_serves_nothing_else(web):
    for path in ("/field/", "/healthz", "/static/site.css", "/authority.pem", "/../secret-key"):
        assert ask(web.connect_plainly(), path).status == 404
    assert ask(web.connect_plainly(), "/", "POST").status == 501


def test_the_page_stops_with_the_server_and_the_authority_is_kept(tmp_path):
    with SecureWeb(Installation(tmp_path)) as web:
        before, process = web.authority(), web.process
        assert f"first administrator at {web.url}/" in web.output
        process.terminate()
        assert process.wait(PATIENCE_S) == 0
        with pytest.raises(ConnectionRefusedError):
            web.authority()
        web.stop()
        web.start()
        assert web.authority() == before


def test_a_busy_next_port_is_refused_in_a_sentence(tmp_path):
    port = free_port_pair()
    with socket.create_server((HOST, port + 1)):
        done = Installation(tmp_path).run("serve", "--https", "--host", HOST, "--port", str(port))
    assert done.returncode == 1
    assert f"port {port + 1}" in done.stderr
    assert "Traceback" not in done.stderr
