"""The server's speed against its goals, each beside `GET me/` from the same run.

Run as `python -m benchmarks.server`. It starts its own servers on loopback. The kinds of request
take turns, so that the machine's noise falls on all alike.
"""

import argparse
import json
import os
import time
from collections import defaultdict
from collections.abc import Callable
from itertools import count
from statistics import median
from timeit import repeat

from benchmarks import tablets
from benchmarks.site import Answer, Site, peak_memory_mb, running
from testing.methods import evaluate
from tests.sheets import CASE_NAMES, case

ANCHOR_COUNT, WAITING_COUNT = 20_000, 500
LIST = "/api/v1/acceptance/?project=DEMO"
FLOOR = "GET me/"
FIRST, LAST = "100 acceptance rows, first page", "100 acceptance rows, last page"
STORING = "Storing one reading"
DECIDED = "Review page, once decided"
QUEUE = f"Queue of {WAITING_COUNT} tests"
GOALS = {FIRST: 3, LAST: 3, "Unchanged (304)": 1.5, "Anchor list": 8, "Review page": 8}
GOALS |= {DECIDED: 8, QUEUE: 8, STORING: 3}


def say(work: str, figure: float, unit: str, goal: float, detail: str = "") -> None:
    outcome = "met" if figure <= goal else "MISSED"
    print(f"  {work:<46}{figure:7.1f} {unit:<3} goal {goal:<5}{outcome:<8}{detail}", flush=True)


def reads(site: Site) -> tuple[dict[str, Callable[[], Answer]], list[str]]:
    """The requests to time, and the anchors that are free to test."""
    rest, browser, rows, path = site.rest(), site.browser(), [], f"{LIST}&page_size=1000"
    while path:
        page = rest.ask(path).json()
        rows += page["results"]
        path = page["next"] and page["next"].removeprefix(site.web.url)
    tag = rest.ask(LIST).headers["ETag"]
    tested = [row for row in rows if row["kind"] == "acceptance"]
    waiting = next(r for r in tested if r["status"] == "awaiting_review" and not r["decided_at"])
    decided = next(row for row in tested if row["decided_at"])
    work = {
        FLOOR: lambda: rest.ask("/api/v1/me/"),
        FIRST: lambda: rest.ask(LIST),
        LAST: lambda: rest.ask(f"{LIST}&after={rows[-101]['changed_at']}"),
        "Unchanged (304)": lambda: rest.ask(LIST, If_None_Match=tag),
        "Anchor list": lambda: browser.ask("/projects/DEMO/"),
        "Review page": lambda: browser.ask(f"/tests/{waiting['load_test_id']}/"),
        DECIDED: lambda: browser.ask(f"/tests/{decided['load_test_id']}/"),
        QUEUE: lambda: browser.ask("/review/"),
    }
    return work, [row["anchor_id"] for row in rows if row["status"] == "installed"]


def in_turns(
    work: dict[str, Callable[[], Answer]], rounds: int = 12, turn: int = 10
) -> dict[str, float]:
    times = defaultdict(list)
    for _round in range(rounds):
        for name, ask in work.items():
            # The first of a turn finds cold caches, which would flatter the ratios.
            times[name] += [ask().ms for _each in range(turn)][turn // 2 :]
    return {name: median(found) for name, found in times.items()}


def storing(site: Site, anchor_id: str) -> dict[str, float]:
    rest, numbers = site.rest(), count()
    test_id = tablets.start_test(rest, anchor_id)

    def store() -> Answer:
        answer = rest.ask(f"/api/v1/load-tests/{test_id}/readings/", tablets.reading(next(numbers)))
        # Or the worker would be busy during the next request, and slow the floor.
        while not tablets.is_judged(rest, test_id):
            time.sleep(0.02)
        return answer

    return in_turns({FLOOR: lambda: rest.ask("/api/v1/me/"), STORING: store})


def serving(database: str, seconds: int) -> None:
    with (
        running(database, ANCHOR_COUNT, workers=True, waiting_count=WAITING_COUNT) as site,
        running(database, 2000, workers=False) as small,
    ):
        work, free = reads(site)
        times = in_turns(work | {"small": reads(small)[0][FIRST]})
        print(f"{database}: load {os.getloadavg()[0]:.1f}")
        for found in (times, storing(site, free[0])):
            for name in (name for name in GOALS if name in found):
                detail = f"{found[name]:.1f} ms, floor {found[FLOOR]:.1f}"
                say(name, found[name] / found[FLOOR], "×", GOALS[name], detail)
        say("First page, against 2,000 anchors", times[FIRST] / times["small"], "×", 1.3)
        if seconds:
            load = tablets.run(site, tablets.prepared(site, 50, seconds))
            say(f"50 tablets for {seconds} s: errors", load.errors, "", 0, f"of {load.sent}")
            late_percent = 100 * (1 - load.judged_in_time / load.sent)
            detail = f"stored in {load.storing_p95_ms:.0f} ms (95th percentile);"
            detail += f" a dossier {load.dossier_percent} % of the time"
            say("Not judged within 1 s", late_percent, "%", 5, detail)
        say("Web process, peak memory", peak_memory_mb(site.web), "MB", 200)


def judging() -> None:
    def best_s(work: Callable[[], object], number: int) -> float:
        return min(repeat(work, number=number, repeat=15)) / number

    def ratio(sheet: dict) -> float:
        text = json.dumps(sheet)
        return best_s(lambda: evaluate(sheet).to_json(), 20) / best_s(lambda: json.loads(text), 20)

    def per_reading_s(size: int) -> float:
        logged = [tablets.reading(number)[0] for number in range(size)]
        sheet = case(CASE_NAMES[0]) | {"readings": [r for r in logged if r.pop("id")]}
        return best_s(lambda: evaluate(sheet).to_json(), 1) / size

    ratios = [ratio(case(name)) for name in CASE_NAMES]
    print("The judge, against json.loads:")
    say(f"Median of {len(ratios)} sheets", median(ratios), "×", 40)
    print(f"  Slowest: {max(ratios):.1f}×")
    say(
        "A reading of 100,000, against one of 10,000",
        per_reading_s(10**5) / per_reading_s(10**4),
        "×",
        1.5,
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--database", choices=["sqlite", "postgresql"], action="append")
    parser.add_argument("--seconds", type=int, default=120, help="of tablets' load; 0 for none")
    options = parser.parse_args()
    judging()
    for database in options.database or ["sqlite", "postgresql"]:
        serving(database, options.seconds)


if __name__ == "__main__":
    main()
