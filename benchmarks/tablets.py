"""Many tablets at once, each sending a reading every two seconds while a dossier is built."""

import re
import time
from concurrent.futures import ThreadPoolExecutor
from statistics import quantiles
from typing import Any, NamedTuple
from uuid import uuid4

from benchmarks.site import Client, Site

EVERY_S = 2
GOAL_S = 1


class Load(NamedTuple):
    sent: int
    errors: int
    judged_in_time: int
    storing_p95_ms: float
    dossier_percent: int
    """How far it had got at the end."""


def start_test(client: Client, anchor_id: str) -> str:
    start = {"anchor_id": anchor_id, "method": "NLT-258", "kind": "acceptance"}
    return client.ask("/api/v1/load-tests/", start).json()["id"]


def reading(number: int) -> list[dict[str, Any]]:
    values = {"step": 5, "minutes": number / 4, "load_kn": 600, "displacement_mm": 70}
    return [{"id": str(uuid4()), **values}]


def is_judged(client: Client, test_id: str) -> bool:
    """Asked as a tablet asks."""
    watch = {"format": 1, "entries": [], "watch": [test_id]}
    return bool(client.ask("/api/v1/field/sync/", watch).json()["tests"][test_id]["verdict"])


def run(site: Site, anchor_ids: list[str], seconds: int) -> Load:
    tests = [start_test(site.rest(), anchor_id) for anchor_id in anchor_ids]
    first_s = time.monotonic() + 2
    stored_ms: list[float] = []
    in_time: list[bool] = []
    errors: list[Exception] = []

    def tablet(place: int) -> None:
        client = site.rest()
        for number in range(seconds // EVERY_S):
            due_s = first_s + EVERY_S * (number + place / len(tests))
            time.sleep(max(0, due_s - time.monotonic()))
            try:
                path = f"/api/v1/load-tests/{tests[place]}/readings/"
                stored_ms.append(client.ask(path, reading(number)).ms)
                # One look, answered within the second, counted from when the reading was due.
                time.sleep(max(0, due_s + 0.8 * GOAL_S - time.monotonic()))
                judged = is_judged(client, tests[place])
                in_time.append(judged and time.monotonic() <= due_s + GOAL_S)
            except (OSError, RuntimeError) as error:
                errors.append(error)
                client = site.rest()
            if time.monotonic() > first_s + 2 * seconds:
                return

    supervisor = site.browser()
    with ThreadPoolExecutor(len(tests)) as pool:
        supervisor.ask("/projects/DEMO/documents/", {})
        list(pool.map(tablet, range(len(tests))))
    sent = len(tests) * (seconds // EVERY_S)
    progress = site.browser().ask("/projects/DEMO/documents/progress/").body
    if not (under_way := re.search(rb'<progress max="100" value="(\d+)"', progress)):
        raise RuntimeError("The dossier was not being built all the while.")
    return Load(sent, len(errors), sum(in_time), quantiles(stored_ms, n=20)[-1], int(under_way[1]))
