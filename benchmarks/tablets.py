"""Many tablets at once, each sending a reading every two seconds while a dossier is built.

`python -m benchmarks.tablets 50 60 70` tries each number in turn, to find how many a server holds.
"""

import argparse
import os
import time
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor, wait
from random import Random
from statistics import mean, median, quantiles
from typing import Any, NamedTuple
from uuid import uuid4

from benchmarks.simulated import Json, Simulated, simulated
from benchmarks.site import Client, Site, running

EVERY_S = 2
GOAL_S = 1
DOCUMENTS = "/projects/DEMO/documents/"
SYNC = "/api/v1/field/sync/"


class Load(NamedTuple):
    sent: int
    errors: int
    judged_in_time: int
    storing_p95_ms: float
    dossier_percent: int
    """For how much of the time one was being built."""


def start_test(client: Client, anchor_id: str) -> str:
    start = {"anchor_id": anchor_id, "method": "NLT-258", "kind": "acceptance"}
    return client.ask("/api/v1/load-tests/", start).json()["id"]


def reading(number: int) -> list[dict[str, Any]]:
    values = {"step": 5, "minutes": number / 4, "load_kn": 600, "displacement_mm": 70}
    return [{"id": str(uuid4()), **values}]


def is_judged(client: Client, test_id: str) -> bool:
    """Asked as a tablet asks."""
    watch = {"format": 1, "entries": [], "watch": [test_id]}
    return bool(client.ask(SYNC, watch).json()["tests"][test_id]["verdict"])


def _work(rest: Client, tests: Iterator[Simulated], count: int, place: int) -> list[Json]:
    """One tablet's queues, of a reading each. It is `place` readings into its first test."""
    queues: list[Json] = []
    while len(queues) < count:
        test = next(tests)
        done = 0 if queues else place % len(test.readings)
        rest.ask(SYNC, test.queue("start", [test.start]))
        rest.ask(SYNC, test.queue("reading", test.readings[:done]))
        queues += [test.queue("reading", [each]) for each in test.readings[done:]]
    return queues[:count]


def prepared(site: Site, tablet_count: int, seconds: int) -> list[list[Json]]:
    """What each tablet will send: acceptance tests, one after another."""
    rest = site.rest()
    tests = simulated(rest, "acceptance", Random(1))
    work = [_work(rest, tests, seconds // EVERY_S, place) for place in range(tablet_count)]
    while not is_judged(rest, work[-1][-1]["watch"][0]):
        time.sleep(0.1)
    return work


def run(site: Site, work: list[list[Json]]) -> Load:
    supervisor, seconds = site.browser(), EVERY_S * len(work[0])
    first_s = time.monotonic() + 2
    stored_ms: list[float] = []
    in_time: list[bool] = []
    errors: list[Exception] = []

    def tablet(place: int) -> None:
        client = site.rest()
        for number, queue in enumerate(work[place]):
            due_s = first_s + EVERY_S * (number + place / len(work))
            time.sleep(max(0, due_s - time.monotonic()))
            try:
                answer = client.ask(SYNC, queue)
                if (result := answer.json()["results"][0])["outcome"] != "stored":
                    raise RuntimeError(result)
                stored_ms.append(answer.ms)
                # One look, answered within the second, counted from when the reading was due.
                time.sleep(max(0, due_s + 0.8 * GOAL_S - time.monotonic()))
                judged = is_judged(client, queue["watch"][0])
                in_time.append(judged and time.monotonic() <= due_s + GOAL_S)
            except (OSError, RuntimeError) as error:
                errors.append(error)
                client = site.rest()
            if time.monotonic() > first_s + 2 * seconds:
                return

    printing: list[bool] = []
    with ThreadPoolExecutor(len(work)) as pool:
        supervisor.ask(DOCUMENTS, {})
        sending = [pool.submit(tablet, place) for place in range(len(work))]
        while wait(sending, EVERY_S).not_done:
            printing.append(b"<progress" in supervisor.ask(f"{DOCUMENTS}progress/").body)
            if not printing[-1]:
                supervisor.ask(DOCUMENTS, {})
    for each in sending:
        each.result()
    storing_ms, dossier_percent = quantiles(stored_ms, n=20)[-1], round(100 * mean(printing))
    return Load(sum(map(len, work)), len(errors), sum(in_time), storing_ms, dossier_percent)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("counts", metavar="TABLETS", type=int, nargs="+")
    parser.add_argument("--database", choices=["sqlite", "postgresql"], default="sqlite")
    parser.add_argument("--seconds", type=int, default=40, help="for each number")
    parser.add_argument("--no-broker", action="store_true", help="as on a site laptop")
    options = parser.parse_args()
    with running(options.database, 20_000, workers=not options.no_broker) as site:
        for count in options.counts:
            work, rest = prepared(site, count, options.seconds), site.rest()
            floor_ms = median(rest.ask("/api/v1/me/").ms for _each in range(50))
            load = run(site, work)
            print(
                f"{count} tablets: {100 * load.judged_in_time / load.sent:.1f} % of {load.sent}"
                f" judged within {GOAL_S} s; {load.errors} errors; stored in"
                f" {load.storing_p95_ms:.0f} ms (95th percentile); GET me/ {floor_ms:.1f} ms;"
                f" a dossier {load.dossier_percent} % of the time;"
                f" load average {os.getloadavg()[0]:.1f}",
                flush=True,
            )


if __name__ == "__main__":
    main()
