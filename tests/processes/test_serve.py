"""`anchorsite serve` on SQLite, with no broker."""

import re
import socket

import pytest

from tests.processes.client import accept_an_anchor, demo_people, fetch
from tests.servers import HOST, Installation, Web


@pytest.fixture
def installation(tmp_path):
    return Installation(tmp_path / "data")


def test_the_demo_serves_the_main_job_and_keeps_it_through_a_crash(installation):
    with Web(installation, "--demo") as web:
        assert f"Anchorsite is at {web.url}/" in web.output
        assert re.search(r"^ +supervisor +\w{12}$", web.output, re.MULTILINE)
        assert fetch(web, "/static/site.css").status == 200
        engineer, supervisor = demo_people(installation, web)
        accept_an_anchor(engineer, supervisor)
        before = engineer.get("acceptance/")
        assert "Traceback" not in web.output

        web.kill()
        web.start()
        assert engineer.get("acceptance/") == before


def test_an_empty_installation_prints_the_link_to_its_first_administrator(installation):
    with Web(installation) as web:
        path = re.search(rf"first administrator at {web.url}(\S+)", web.output)[1]
        proxied = {"X-Forwarded-For": "192.0.2.7"}
        assert fetch(web, "/setup/", headers=proxied).status == 403
        page = fetch(web, path, headers=proxied)
        assert page.status == 200
        assert 'name="password1"' in page.body


def test_a_busy_port_is_refused_in_a_sentence(installation):
    with socket.create_server((HOST, 0), reuse_port=True) as other:
        port = other.getsockname()[1]
        done = installation.run("serve", "--port", str(port))
    assert done.returncode == 1
    assert f"port {port}" in done.stderr
    assert "--port" in done.stderr
    assert "Traceback" not in done.stderr


def test_a_token_asked_of_an_empty_installation_says_what_to_run(installation):
    done = installation.run("token", "engineer")
    assert (done.returncode, done.stdout) == (1, "")
    assert "anchorsite serve" in done.stderr
    assert "Traceback" not in done.stderr
