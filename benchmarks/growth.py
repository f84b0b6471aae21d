"""Each page and list at ten times the size, against itself in the same run.

Run as `python -m benchmarks.growth`. Both sites are on PostgreSQL, each with two web processes.
"""

import argparse
import os
import re
import tempfile
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from functools import partial
from html import unescape
from itertools import cycle
from pathlib import Path
from typing import Any

import psycopg

from benchmarks.server import ANCHOR_COUNT, LIST, WAITING_COUNT, in_turns, say
from benchmarks.site import UNLIMITED, Answer, Client, DurablePostgres, Site, fill, make_demo
from tests.servers import Installation, Web

TIMES, GOAL = 10, 1.5
ACCEPTED_COUNT = 1000
PROJECT = "/projects/DEMO/"
TABS = "overview nonconformities protocol design equipment documents quantities members history"
QUERIES = "q=a4 q=a4&anywhere=1 status=accepted verdict=fail sort=-creep sort=-work_front"
OTHER_PAGES = "monitoring/ ground-zones/1/ ground-zones/1/comparison/ quantities/prices/"
FILTERS = "verdict=fail status=accepted work_front=North+wall anchor=A-7"
PAGES = [
    *("/", "/review/", "/review/?sort=anchor", "/review/clean/", PROJECT),
    *(f"{PROJECT}?{query}" for query in QUERIES.split()),
    *(f"{PROJECT}{page}" for page in OTHER_PAGES.split()),
    *(f"{PROJECT}{tab}/" for tab in TABS.split()),
]
LISTS = [
    *("me/", "projects/", "field/", "load-tests/?project=DEMO&state=submitted"),
    *(f"acceptance/?project=DEMO&{query}" for query in FILTERS.split()),
    *(f"{name}/?project=DEMO" for name in ("acceptance", "anchors", "load-tests", "doubts")),
    "nonconformities/?project=DEMO",
]
# No lists, but sums over every anchor that must be up to date.
SUMS = ["projects/DEMO/protocols/counts/", "quantities/?project=DEMO"]


def asking(sites: list[Site]) -> dict[str, Callable[[], Answer]]:
    """By name. The requests go to each web process in turn."""
    rests, browsers = [site.rest() for site in sites], [site.browser() for site in sites]
    row = rests[0].ask(f"{LIST}&status=awaiting_review").json()["results"][0]
    pages = {path: path for path in PAGES} | {
        "An anchor": f"/anchors/{row['anchor_id']}/",
        "Review page": f"/tests/{row['load_test_id']}/",
    }
    if link := re.search(r'href="(\?[^"]*)">Next', browsers[0].ask(PROJECT).body.decode()):
        pages["Anchor list, next page"] = PROJECT + unescape(link[1])

    def ask(clients: "cycle[Client]", path: str) -> Answer:
        client = next(clients)
        try:
            answer = client.ask(path)
        except ConnectionError:  # The server closed it while it was idle.
            client.connection.close()
            answer = client.ask(path)
        if answer.status != 200:
            raise RuntimeError(f"{path}: {answer.status}")
        return answer

    return {name: partial(ask, cycle(browsers), path) for name, path in pages.items()} | {
        f"REST {path}": partial(ask, cycle(rests), f"/api/v1/{path}") for path in LISTS + SUMS
    }


class KeptPostgres(DurablePostgres):
    """Its data is in a folder that may outlast it."""

    def __init__(self, data: Path) -> None:
        super().__init__()
        self.data = data

    def prepare(self) -> None:
        super().prepare()
        if not self.data.exists():
            (self.folder / "data").rename(self.data)

    def command(self) -> list[Any]:
        return [self.data if part == "data" else part for part in super().command()]


@contextmanager
def filled(folder: Path) -> Iterator[tuple[list[Installation], str]]:
    """The small site and the large one, and the supervisor's password."""
    folder.mkdir(exist_ok=True)
    folder.chmod(0o755)  # PostgreSQL may run as another user.
    kept, files = folder / "password", folder / "files"
    with KeptPostgres(folder / "database") as postgres:
        server = postgres.url.rpartition("/")[0]
        small, large = (
            Installation(files, DATABASE_URL=f"{server}/{name}", **UNLIMITED)
            for name in ("postgres", "large")
        )
        if not kept.exists():
            password = make_demo(small, ANCHOR_COUNT)
            fill(small, f"fill({WAITING_COUNT}, {ACCEPTED_COUNT})")
            with psycopg.connect(f"{server}/template1", autocommit=True) as connection:
                connection.execute("CREATE DATABASE large TEMPLATE postgres")
            fill(large, f"multiply({TIMES})")
            kept.write_text(password)
        yield [small, large], kept.read_text()


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--only", default="", help="those whose name holds this")
    parser.add_argument("--keep", type=Path, help="a folder for the sites, to fill them only once")
    options = parser.parse_args()
    with ExitStack() as stack:
        folder = options.keep or Path(stack.enter_context(tempfile.TemporaryDirectory()))
        installations, password = stack.enter_context(filled(folder.resolve()))

        def served(installation: Installation) -> list[Site]:
            webs = [stack.enter_context(Web(installation)) for _n in range(2)]
            token = installation.token("engineer")
            return [Site(web, token, password) for web in webs]

        before, after = (asking(served(each)) for each in installations)
        print(
            f"{TIMES * ANCHOR_COUNT} anchors against {ANCHOR_COUNT}: load {os.getloadavg()[0]:.1f}"
        )
        for name in (name for name in before if options.only in name):
            # It fills what a process keeps: see `designs.summaries`.
            first_ms = before[name]().ms, after[name]().ms
            rounds, turn = (1, 2) if name.removeprefix("REST ") in SUMS else (6, 4)
            times = in_turns({"small": before[name], "large": after[name]}, rounds, turn)
            detail = f"{times['large']:.0f} ms, from {times['small']:.0f};"
            detail += f" at first {first_ms[1]:.0f}, from {first_ms[0]:.0f}"
            say(name, times["large"] / times["small"], "×", GOAL, detail)


if __name__ == "__main__":
    main()
