"""A simulated site of a given size on real processes, and a client that times its answers."""

import json
import re
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from http.client import HTTPConnection
from http.cookies import SimpleCookie
from pathlib import Path
from typing import Any, NamedTuple
from urllib.parse import urlencode

from tests.servers import HOST, Installation, Postgres, Redis, Web, Worker

# One client here asks far faster than the rate limit lets a real one.
UNLIMITED = {"ANCHORSITE_RATE_LIMIT": "1000000"}


class Answer(NamedTuple):
    status: int
    body: bytes
    headers: Any
    ms: float

    def json(self) -> Any:
        return json.loads(self.body)


class Client:
    """On one kept connection, so that the time is the server's."""

    def __init__(self, web: Web, token: str = "") -> None:
        self.connection = HTTPConnection(HOST, web.port, timeout=60)
        self.headers = {"Authorization": f"Bearer {token}"} if token else {}
        self.cookies = SimpleCookie()

    def ask(self, path: str, body: Any = None, **more: str) -> Answer:
        headers = self.headers | {name.replace("_", "-"): value for name, value in more.items()}
        headers["Cookie"] = "; ".join(f"{key}={c.value}" for key, c in self.cookies.items())
        content = None
        if body is not None and path.startswith("/api/"):
            content, headers["Content-Type"] = json.dumps(body), "application/json"
        elif body is not None:
            content = urlencode(body | {"csrfmiddlewaretoken": self.cookies["csrftoken"].value})
            headers["Content-Type"] = "application/x-www-form-urlencoded"
        start = time.perf_counter()
        self.connection.request("GET" if body is None else "POST", path, content, headers)
        response = self.connection.getresponse()
        answer = response.read()
        ms = 1000 * (time.perf_counter() - start)
        if response.status >= 400:
            raise RuntimeError(f"{path}: {response.status} {answer[:200]!r}")
        for cookie in response.headers.get_all("Set-Cookie", []):
            self.cookies.load(cookie)
        return Answer(response.status, answer, response.headers, ms)


class Site(NamedTuple):
    web: Web
    token: str
    password: str
    workers: tuple[Worker, ...] = ()

    def rest(self) -> Client:
        """As the engineer."""
        return Client(self.web, self.token)

    def browser(self) -> Client:
        """As the supervisor."""
        client = Client(self.web)
        client.ask("/sign-in/")
        client.ask("/sign-in/", {"username": "supervisor", "password": self.password})
        return client


class DurablePostgres(Postgres):
    """The tests' server does not wait for the disk, and a site's does."""

    def command(self) -> list[Any]:
        return [part for part in super().command() if not str(part).endswith("=off")]


def give_way(worker: Worker) -> None:
    """As docker-compose.yml has the long worker do. Linux shares processors by session."""
    Path(f"/proc/{worker.process.pid}/autogroup").write_text("12")


def make_demo(installation: Installation, anchor_count: int) -> str:
    """The supervisor's password."""
    made = installation.run("demo", "--anchors", str(anchor_count))
    password = re.search(r"supervisor +(\w+)", made.stdout)
    if password is None:
        raise RuntimeError(made.stderr)
    return password[1]


def fill(installation: Installation, call: str) -> None:
    """A call of `benchmarks.filling`, which may take longer than a test's command may."""
    program = f"from benchmarks.filling import *; {call}; tidy()"
    command = [sys.executable, "manage.py", "shell", "--verbosity=0", "-c", program]
    subprocess.run(command, env=installation.env, cwd=Path(__file__).parents[1], check=True)


@contextmanager
def running(
    database: str, anchor_count: int, *, workers: bool, waiting_count: int = 0
) -> Iterator[Site]:
    with ExitStack() as stack:
        variables = dict(UNLIMITED)
        if database == "postgresql":
            variables["DATABASE_URL"] = stack.enter_context(DurablePostgres()).url
        folder = Path(stack.enter_context(tempfile.TemporaryDirectory()))
        password = make_demo(Installation(folder, **variables), anchor_count)
        if workers:
            variables["CELERY_BROKER_URL"] = stack.enter_context(Redis()).url
        installation = Installation(folder, **variables)
        fill(installation, f"fill({waiting_count}, 0)")
        started: tuple[Worker, ...] = ()
        if workers:
            judging = Worker(installation, "--queues=celery", "--concurrency=2", "--beat")
            long = Worker(installation, "--queues=long")
            started = (stack.enter_context(judging), stack.enter_context(long))
            give_way(long)
        web = stack.enter_context(Web(installation))
        yield Site(web, installation.token("engineer"), password, started)


def peak_memory_mb(web: Web) -> float:
    """Of the largest process in the server's group. Linux only."""
    peaks = [0.0]
    for status in Path("/proc").glob("[0-9]*/status"):
        try:
            text = status.read_text()
        except OSError:
            continue
        if re.search(rf"^NSpgid:.*\s{web.process.pid}$", text, re.MULTILINE):
            peaks += [int(kb) / 1024 for kb in re.findall(r"VmHWM:\s+(\d+)", text)]
    return max(peaks)
