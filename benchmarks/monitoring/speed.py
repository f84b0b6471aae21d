"""A million simulated readings from 100 cells, and an anchor's chart of 100,000.

Run as `python -m benchmarks.monitoring.speed`. It starts its own server on loopback.
"""

import argparse
import csv
import io
import os
import random
import time
from collections.abc import Iterator

from benchmarks.server import FLOOR, in_turns, say
from benchmarks.site import Client, peak_memory_mb, running
from testing.demo.simulation.service import Life, watch
from testing.monitoring.series import DAY_S, moment_of

CELLS, HOUR_S = 100, 3600
BOUNDARY = "simulated-readings"


def series(count: int, every_s: int, seed: int) -> Iterator[tuple[int, float, float]]:
    """It ends now."""
    span_s = (count - 1) * every_s
    start_s = int(time.time()) // every_s * every_s - span_s
    return watch(Life(), 480, start_s, (span_s + 1) / DAY_S, every_s, random.Random(seed))


def logger_file(names: list[str], rows: int) -> str:
    """TOA5, hourly, with a column for each anchor and one temperature."""
    lines = ['"TOA5","Wall"', ",".join(["TIMESTAMP", *names, "Temp"])]
    lines += [",".join(["TS", *["kN"] * len(names), "Deg C"]), "," * (len(names) + 1)]
    for row in zip(*(series(rows, HOUR_S, seed) for seed in range(len(names))), strict=True):
        loads = ",".join(str(load_kn) for _at_s, load_kn, _c in row)
        lines.append(f'"{moment_of(row[0][0]):%Y-%m-%d %H:%M:%S}",{loads},{row[0][2]}')
    return "\r\n".join(lines)


def upload_s(browser: Client, text: str) -> float:
    part = f"--{BOUNDARY}\r\nContent-Disposition: form-data; name="
    body = f'{part}"file"; filename="wall.dat"\r\n\r\n{text}\r\n--{BOUNDARY}--\r\n'
    headers = {
        "Content-Type": f"multipart/form-data; boundary={BOUNDARY}",
        "Cookie": "; ".join(f"{key}={each.value}" for key, each in browser.cookies.items()),
        "X-CSRFToken": browser.cookies["csrftoken"].value,
    }
    start = time.perf_counter()
    browser.connection.request("POST", "/projects/DEMO/monitoring/import/", body, headers)
    page = browser.connection.getresponse().read().decode()
    taken_s = time.perf_counter() - start
    rows = text.count("\n") - 3
    if page.count(f'<td class="num">{rows}</td>') != CELLS:
        raise RuntimeError("Not every reading was taken.")
    return taken_s


def parsing_s(text: str) -> float:
    """The baseline: only reading the figures."""
    start = time.perf_counter()
    for row in list(csv.reader(io.StringIO(text)))[4:]:
        [float(cell) for cell in row[1:]]
    return time.perf_counter() - start


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--database", choices=["sqlite", "postgresql"], default="sqlite")
    with running(parser.parse_args().database, 300, workers=False) as site:
        rest, browser = site.rest(), site.browser()
        listed = "/api/v1/acceptance/?project=DEMO&status=installed&page_size=1000"
        anchors = rest.ask(listed).json()["results"]
        names = [each["anchor"] for each in anchors]
        small, large = (
            logger_file(names[:CELLS], 2500),
            logger_file(names[CELLS : 2 * CELLS], 10_000),
        )
        small_s, large_s, again_s = (upload_s(browser, text) for text in (small, large, large))
        detail = f"{large_s:.1f} s, csv and float {parsing_s(large):.2f} s, again {again_s:.1f} s"
        say(
            "A reading of a million, against one of 250,000",
            large_s / small_s / 4,
            "×",
            1.3,
            detail,
        )
        say("Web process, peak memory", peak_memory_mb(site.web), "MB", 300)

        anchor_id = anchors[2 * CELLS]["anchor_id"]
        sent = [
            {"taken_at": moment_of(at_s).isoformat(), "load_kn": load_kn, "temperature_c": c}
            for at_s, load_kn, c in series(100_000, HOUR_S // 4, 0)
        ]
        address = f"/api/v1/anchors/{anchor_id}/loads/"
        batches = [sent[start : start + 10_000] for start in range(0, len(sent) - 1, 10_000)]
        last = batches[-1].pop()
        print(f"  100,000 by REST: {sum(rest.ask(address, b).ms for b in batches) / 1000:.1f} s")
        print(f"  One more: {rest.ask(address, [last]).ms:.0f} ms")
        chart = f"/anchors/{anchor_id}/charts/"
        times = in_turns({FLOOR: lambda: rest.ask("/api/v1/me/"), "": lambda: browser.ask(chart)})
        detail = f"{times['']:.1f} ms, floor {times[FLOOR]:.1f}"
        say("Charts of 100,000 readings", times[""] / times[FLOOR], "×", 10, detail)
        print(f"  Load {os.getloadavg()[0]:.1f}")


if __name__ == "__main__":
    main()
