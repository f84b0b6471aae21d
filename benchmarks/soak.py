"""Simulated tests sent over a bad link, while the web process and the workers are killed.

Run as `python -m benchmarks.soak`. It starts its own servers on loopback, and exits with 1 if a
reading is lost, altered or stored twice, if a test is left unjudged, or if its time runs out.
"""

import argparse
import json
import sys
import time
from collections import Counter
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor, wait
from contextlib import closing
from http.client import HTTPConnection, HTTPException
from random import Random
from typing import Any, NamedTuple

from benchmarks.bad_link import BadLink
from benchmarks.simulated import Json, Simulated, simulated
from benchmarks.site import Client, Site, running
from testing.methods import evaluate
from tests.servers import HOST

TABLET_COUNT = 10
LARGEST_BATCH = 8
PATIENCE_S = 4
# In answered requests and not in time, or a slow machine would do nothing but start processes.
LONGEST_CALM = 150
# Three sweeps.
SETTLING_S = 95
FAULTS = (
    "Readings lost",
    "Readings altered",
    "Readings stored twice",
    "Entries refused or set aside",
    "Tests not submitted and judged",
    "Verdicts other than that of what was sent",
)


def tests_of(rest: Client, reading_count: int, chance: Random) -> Iterator[Simulated]:
    """The last is cut short."""
    tests = simulated(rest, "suitability", chance)
    while reading_count > 0:
        test = next(tests)
        yield test._replace(readings=test.readings[:reading_count])
        reading_count -= len(test.readings)


def verdict_of(test: Simulated) -> str:
    readings = [{k: v for k, v in each.items() if k != "id"} for each in test.readings]
    return evaluate(test.inputs | {"readings": readings}).to_json()["verdict"]


class Tablet(NamedTuple):
    """It sends each thing until that is acknowledged, and never again."""

    link: BadLink
    token: str
    deadline_s: float
    answered: list[str]

    def record(self, test: Simulated, chance: Random) -> Counter[str]:
        """The outcomes. Readings take the tablet's route and REST's, at random."""
        outcomes = Counter(self._sync(test, "start", [test.start]))
        left = list(test.readings)
        while batch := left[: chance.randint(1, LARGEST_BATCH)]:
            if chance.random() < 0.5:
                outcomes.update(self._sync(test, "reading", batch))
            else:
                outcomes.update(self._post(f"load-tests/{test.id}/readings/", batch))
            del left[: len(batch)]
        outcomes.update(self._sync(test, "submit", [{}]))
        return outcomes

    def _sync(self, test: Simulated, kind: str, bodies: list[Json]) -> list[str]:
        return self._post("field/sync/", test.queue(kind, bodies))

    def _post(self, path: str, body: Any) -> list[str]:
        headers = {"Authorization": f"Bearer {self.token}", "Content-Type": "application/json"}
        headers["Connection"] = "close"
        while time.monotonic() < self.deadline_s:
            try:
                with closing(HTTPConnection(HOST, self.link.port, timeout=PATIENCE_S)) as web:
                    web.request("POST", f"/api/v1/{path}", json.dumps(body), headers)
                    answer = web.getresponse()
                    status, said = answer.status, json.loads(answer.read())
            except (OSError, HTTPException, ValueError):
                time.sleep(0.5)
                continue
            if status == 200:
                self.answered.append(path)
                return [result["outcome"] for result in said["results"]]
            if said["code"] not in ("cut_off", "unavailable"):
                return [f"{status} {said['code']}"]
        raise TimeoutError("The time ran out before everything was acknowledged.")


def send_all(site: Site, tests: list[Simulated], seed: int, minutes: float) -> Counter[str]:
    chance, kills = Random(seed), Counter[str]()
    with BadLink(site.web.port, seed) as link, ThreadPoolExecutor(TABLET_COUNT) as pool:
        tablet = Tablet(link, site.token, time.monotonic() + 60 * minutes, [])
        sending = [pool.submit(tablet.record, test, Random(chance.random())) for test in tests]
        calm_until = chance.randint(1, LONGEST_CALM)
        while wait(sending, 0.2).not_done:
            if len(tablet.answered) < calm_until:
                continue
            calm_until += chance.randint(1, LONGEST_CALM)
            # The first worker is the one that judges.
            victim = chance.choice([site.web, site.web, *site.workers[:1], *site.workers])
            victim.kill()
            victim.start()
            kills[type(victim).__name__] += 1
    outcomes = sum((each.result() for each in sending), Counter[str]())
    for name, counts in [("Requests", link.dealt), ("Killed", kills), ("Answers", outcomes)]:
        print(f"  {name}: {', '.join(f'{n} {kind}' for kind, n in counts.most_common())}")
    return outcomes


def faults_in(rest: Client, test: Simulated, deadline_s: float) -> Counter[str]:
    lost, altered, twice, _refused, unjudged, misjudged = FAULTS
    path, found = f"/api/v1/load-tests/{test.id}/", Counter[str]()
    rows = rest.ask(f"{path}readings/?page_size=1000").json()["results"]
    stored = {row["id"]: row for row in rows if row["standing"] == "current"}
    for sent in test.readings:
        row = stored.get(sent["id"])
        found[lost] += row is None
        found[altered] += row is not None and row | sent != row
    found[twice] = len(rows) - (len(test.readings) - found[lost])
    while True:
        shown = rest.ask(path).json()
        judged = shown["evaluation"] and shown["evaluation"]["current"]
        if judged or time.monotonic() > deadline_s:
            break
        time.sleep(1)
    found[unjudged] = int(not judged or shown["state"] != "submitted")
    if found[unjudged]:
        print(f"  Test {test.id} is {shown['state']}, and {'' if judged else 'not '}judged.")
    found[misjudged] = int(bool(judged) and shown["evaluation"]["verdict"] != verdict_of(test))
    return found


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--database", choices=["sqlite", "postgresql"], default="postgresql")
    parser.add_argument("--no-broker", action="store_true", help="as on a site laptop")
    parser.add_argument("--readings", type=int, default=10_000, help="at most 40,000")
    parser.add_argument("--minutes", type=float, default=20, help="after which it gives up")
    parser.add_argument("--seed", type=int, default=1)
    options = parser.parse_args()
    anchor_count = 100 + options.readings // 40
    with running(options.database, anchor_count, workers=not options.no_broker) as site:
        tests = list(tests_of(site.rest(), options.readings, Random(options.seed)))
        verdicts = dict(Counter(map(verdict_of, tests)))
        print(f"{options.readings} readings of {len(tests)} tests: {verdicts}", flush=True)
        outcomes = send_all(site, tests, options.seed, options.minutes)
        faults = Counter({FAULTS[3]: outcomes.total() - outcomes["stored"] - outcomes["duplicate"]})
        rest, deadline_s = site.rest(), time.monotonic() + SETTLING_S
        for test in tests:
            faults += faults_in(rest, test, deadline_s)
    for name in FAULTS:
        print(f"  {name:<46}{faults[name]:5}")
    sys.exit(faults.total() > 0)


if __name__ == "__main__":
    main()
