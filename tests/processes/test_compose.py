"""docker-compose.yml: its structure, and its commands on real PostgreSQL and Redis."""

import json
import re
import time
from contextlib import ExitStack, closing
from http.client import HTTPConnection
from http.cookies import SimpleCookie
from types import SimpleNamespace
from urllib.parse import urlencode

import pytest
from django.conf import settings
from django.test.client import BOUNDARY, MULTIPART_CONTENT, encode_multipart
from django.urls import reverse

from tests.anchorsite.signing.keys import pdfsig
from tests.processes import compose
from tests.processes.client import Job, Rest
from tests.processes.compose import DOMAIN, ROOT, SERVICES, Container, execute
from tests.servers import HOST, PATIENCE_S, Postgres, Redis, free_port, wait_for
from tests.site import PASSWORD

APPS = {name: service for name, service in SERVICES.items() if "build" in service}
SITE = f"https://{DOMAIN}"
FROM_CADDY = {"Host": DOMAIN, "X-Forwarded-Proto": "https", "X-Forwarded-For": "192.0.2.7"}


def test_nothing_starts_without_its_secrets_and_the_example_holds_none():
    example = dict(re.findall(r"^(\w+)=(.*)$", (ROOT / ".env.example").read_text(), re.MULTILINE))
    assert example == dict.fromkeys(re.findall(r"\$\{(\w+):\?", compose.TEXT), "")
    for service in SERVICES.values():
        for key, value in service.get("environment", {}).items():
            if key in ("ANCHORSITE_SIGNING_PASSWORD", "ANCHORSITE_OIDC_SECRET"):
                assert value == f"${{{key}:-}}", "It goes with an optional key, and has no default."
            elif re.search("SECRET|PASSWORD", key):
                assert re.fullmatch(r"\$\{\w+:\?[^}]*\}", value), key


def test_the_apps_share_their_settings_and_folder_and_wait_for_one_migration():
    assert set(APPS) == {"migrate", "web", "worker", "long-worker", "beat"}
    for name, service in APPS.items():
        assert service["environment"] == APPS["web"]["environment"]
        assert f"data:{service['environment']['ANCHORSITE_DATA_DIR']}" in service["volumes"]
        if name != "migrate":
            waits = service["depends_on"]["migrate"]
            assert waits == {"condition": "service_completed_successfully"}
    for name, service in SERVICES.items():
        lasting = name != "migrate"
        assert ("healthcheck" in service, service["restart"] != "no") == (lasting, lasting)


def test_only_caddy_faces_the_network_and_the_image_is_not_root():
    assert compose.COMPOSE["networks"]["inside"]["internal"]
    assert compose.COMPOSE["networks"]["outside"]["enable_ipv6"]
    facing = {n for n, s in SERVICES.items() if "ports" in s or s["networks"] != ["inside"]}
    assert facing == {"caddy"}
    last_stage = (ROOT / "Dockerfile").read_text().split("\nFROM ")[-1]
    assert int(re.findall(r"^USER (\d+)", last_stage, re.MULTILINE)[-1]) > 0


def test_caddy_lets_the_largest_uploads_through():
    text = (ROOT / "deploy/Caddyfile").read_text()
    limits = re.findall(r"@(\w+) (.+)\s+request_body @\1 \{\s+max_size (\d+)MiB", text)
    most_mb = {matcher: int(size) for _name, matcher, size in limits}
    archive, queue = reverse("import-project"), reverse("field-upload")
    assert most_mb[f"path {archive}"] > settings.LARGER_UPLOADS_MB["import-project"]
    assert most_mb[f"path {queue}"] > settings.LARGER_UPLOADS_MB["field-upload"]
    assert most_mb[f"not path {archive} {queue}"] > settings.LARGEST_UPLOAD_MB
    assert len(most_mb) == len(settings.LARGER_UPLOADS_MB) + 1


def ask(web, path, body=None, headers=None):
    with closing(HTTPConnection(HOST, web.port, timeout=PATIENCE_S)) as connection:
        method = "GET" if body is None else "POST"
        connection.request(method, path, body, FROM_CADDY | (headers or {}))
        response = connection.getresponse()
        response.body = response.read()
        return response


class Browser:
    def __init__(self):
        self.jar = SimpleCookie()

    def visit(self, web, path, form=None):
        headers = {"Cookie": "; ".join(f"{name}={c.value}" for name, c in self.jar.items())}
        if form is not None:
            form = urlencode(form | {"csrfmiddlewaretoken": self.jar["csrftoken"].value})
            headers |= {"Origin": SITE, "Content-Type": "application/x-www-form-urlencoded"}
        response = ask(web, path, form, headers)
        for cookie in response.headers.get_all("Set-Cookie", []):
            self.jar.load(cookie)
        return response


def rest(web, token):
    client = Rest(web, token)
    client.headers |= FROM_CADDY
    return client


def first_administrator(one, other):
    """With the link from one's log, on the other."""
    path = re.search(rf"first administrator at {SITE}(/setup/\S+)", one.output)[1]
    browser = Browser()
    assert browser.visit(other, "/setup/").status == 403
    assert browser.visit(other, path).status == 200
    form = {"username": "admin", "password1": PASSWORD, "password2": PASSWORD}
    made = browser.visit(one, path, form | {"first_name": "Site", "last_name": "Office"})
    assert made.status == 302, made.body
    return browser


def check_the_stores(env, postgres, redis):
    for name, port, server in (("postgres", 5432, postgres), ("redis", 6379, redis)):
        done = execute(compose.moved(compose.health_check_of(name), port, server.port), env)
        assert done.returncode == 0, done


def wait_until_healthy(container):
    # Each check starts an interpreter, which would slow what it waits for.
    if "worker" in container.words:
        wait_for(lambda: " ready." in container.output or container.process.poll(), container.name)
    wait_for(lambda: container.healthy() or time.sleep(1), container.name)


@pytest.fixture(scope="module")
def up(tmp_path_factory):
    """What `docker compose up` starts, less Caddy, with two web processes and two workers."""
    with ExitStack() as stack:
        postgres, redis = stack.enter_context(Postgres()), stack.enter_context(Redis())
        site = compose.installation_on(postgres, redis, tmp_path_factory.mktemp("data"))
        check_the_stores(site.env, postgres, redis)
        early = execute(compose.moved(compose.command_of("web"), 8000, free_port()), site.env)
        assert early.returncode == 1
        assert "Run `anchorsite migrate` first" in early.stderr
        migration = execute(compose.command_of("migrate"), site.env)
        assert migration.returncode == 0, migration.stderr

        names = ("web", "web", "worker", "worker", "long-worker", "beat")
        containers = [Container(site, name, number) for number, name in enumerate(names)]
        one, other, *workers, long_worker, beat = containers
        assert not one.healthy()
        assert not beat.healthy()
        for container in containers:
            stack.enter_context(container)
            stack.callback(container.kill)
        for container in containers:
            wait_until_healthy(container)

        administrator = first_administrator(one, other)
        demo = site.run("demo", "--anchors=24")
        assert demo.returncode == 0, demo.stderr
        yield SimpleNamespace(
            site=site,
            webs=(one, other),
            workers=workers,
            long_worker=long_worker,
            administrator=administrator,
            password=re.search(r"^ +engineer +(\w+)$", demo.stdout, re.MULTILINE)[1],
        )
        for container in containers:
            assert "Traceback" not in container.output


def jobs_of(*workers):
    return set(re.findall(r"\.(\w+)\[\S+\] succeeded", "".join(each.output for each in workers)))


def test_a_session_holds_on_either_web_process(up):
    assert up.administrator.jar["sessionid"]["secure"]
    for web in up.webs:
        assert json.loads(up.administrator.visit(web, "/api/v1/me/").body)["username"] == "admin"
    assert not list(up.site.data_dir.glob("*.sqlite3"))
    assert not (up.site.data_dir / "secret-key").exists()


def test_the_main_job_runs_across_both_and_each_serves_the_others_files(up):
    one, other = up.webs
    job = Job(rest(one, up.site.token("engineer")), rest(other, up.site.token("supervisor")))
    job.send_readings()
    job.submit()
    job.accept(job.judged())
    assert (job.row()["status"], job.row()["verdict"]) == ("accepted", "pass")
    assert "judge" in jobs_of(*up.workers)

    headers = job.engineer.headers
    path = f"/api/v1/{job.path}certificate/"
    certificate = ask(one, path, headers=headers).body
    assert certificate.startswith(b"%PDF")
    signer = re.search(r"signed by: (.+)", one.output)[1]
    assert signer in other.output and signer in pdfsig(certificate)
    assert ask(other, path, headers=headers).body == certificate

    content = certificate + b"\n% attached"
    file = SimpleNamespace(name="steel.pdf", read=lambda: content)
    body = encode_multipart(BOUNDARY, {"form": "installation", "file": file})
    path = f"/api/v1/anchors/{job.anchor_id}/files/"
    attached = ask(one, path, body, headers | {"Content-Type": MULTIPART_CONTENT})
    assert attached.status == 201, attached.body
    assert ask(other, json.loads(attached.body)["url"], headers=headers).body == content


def test_a_dossier_never_takes_a_judging_worker(up):
    browser, (one, other) = Browser(), up.webs
    browser.visit(one, "/sign-in/")
    browser.visit(one, "/sign-in/", {"username": "engineer", "password": up.password})
    path = "/projects/DEMO/documents/"
    (front,) = re.findall(r'value="(\d+)">Trial bench<', browser.visit(one, path).body.decode())
    assert browser.visit(other, path, {"work_front": front}).status == 302
    wait_for(lambda: "print_dossier" in jobs_of(up.long_worker, *up.workers), "the dossier")
    assert not {"print_dossier", "issue_certificate"} & jobs_of(*up.workers)
    assert "judge" not in jobs_of(up.long_worker)


def test_beat_sends_the_sweep_and_a_dead_worker_is_unhealthy_beside_a_live_one(up):
    wait_for(lambda: "sweep" in jobs_of(*up.workers), "the sweep")
    dead, live = up.workers
    dead.kill()
    assert not dead.healthy()
    assert live.healthy()
