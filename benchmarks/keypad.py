"""Time from the Save key to a reading that is stored and confirmed, and to its verdict.

Run as `python -m benchmarks.keypad`. It runs a six-cycle test on its own demo server, and takes
the timed readings in the last hold at the proof load, with the chart drawn. Chromium cannot
throttle a worker, so the judge's own time is measured apart, and counted four times over.
"""

import argparse
import os
import re
import statistics
import tempfile
import time
from pathlib import Path

from playwright.sync_api import BrowserContext, CDPSession, Page, sync_playwright

from tests import needs
from tests.servers import Installation, Web, wait_for

QUIET = ["--disable-background-networking", "--disable-component-update", "--disable-sync"]
THROTTLING = 4
GOAL_MS = 100
VERDICT_GOAL_MS = 500
# Long enough for the last reading to be sent and charted, as it is between real ones.
PAUSE_MS = 1000
# From the last digit to the Save key.
FINGER_MS = 250
STARTS = 3
PATIENCE_MS = 300_000

# From the finger leaving the key to the end of the frames that show each answer.
WATCH = """() => {
  let startMs;
  addEventListener("pointerup", (event) => (startMs = event.timeStamp), { once: true });
  const shown = (selector, isDone) => new Promise((resolve) => {
    const element = document.querySelector(selector);
    const observer = new MutationObserver(() => {
      if (!startMs || !isDone(element)) return;
      observer.disconnect();
      requestAnimationFrame(() => setTimeout(() => resolve(performance.now() - startMs)));
    });
    observer.observe(element, { subtree: true, childList: true, attributes: true });
  });
  const saved = () => document.querySelector(".saved").textContent;
  const before = saved();
  window.timed = shown(".advice", () => saved() !== before);
  window.judged = shown("#standing", (bar) => bar.dataset.state === "judged");
}"""
# The worker's time for the whole test so far, which no later reading changes much.
JUDGE_ALONE = """async () => {
  const { tryAgain } = await import("/static/field/judge-run.js");
  const { runOf } = await import("/static/field/run.js");
  const { startJudge } = await import("/static/field/judge.js");
  const [worker, run] = [startJudge(), runOf(location.hash.split("/")[1])];
  const post = worker.postMessage.bind(worker);
  let startMs;
  worker.postMessage = (text) => ((startMs = performance.now()), post(text));
  const answered = new Promise((resolve) =>
    worker.addEventListener("message", (event) => resolve(event.timeStamp), { once: true }),
  );
  tryAgain(run);
  const endMs = await answered;
  delete worker.postMessage;
  return endMs - startMs;
}"""
BARE_WRITE = """async () => {
  window.bare ??= await new Promise((resolve) => {
    const request = indexedDB.open("baseline");
    request.onupgradeneeded = () =>
      request.result.createObjectStore("rows", { autoIncrement: true });
    request.onsuccess = () => resolve(request.result);
  });
  const startMs = performance.now();
  const transaction = bare.transaction("rows", "readwrite", { durability: "strict" });
  transaction.objectStore("rows").add({ text: "x".repeat(600) });
  await new Promise((resolve) => (transaction.oncomplete = resolve));
  return performance.now() - startMs;
}"""
# With the app's own writes, but without waiting out the holds.
TO_THE_LAST_PEAK = """async () => {
  const record = await import("/static/field/record.js");
  const { runOf } = await import("/static/field/run.js");
  const run = () => runOf(location.hash.split("/")[1]);
  const { steps } = run().plan;
  let shownMm;
  for (const [position, step] of steps.entries()) {
    await record.begin(run(), record.plannedLoad(run()));
    shownMm = step.load_kn * run().plan.mm_per_kn;
    for (const minutes of step.reading_minutes) {
      const hold = { ...run().hold, startedAt: Date.now() - minutes * 60_000 };
      await record.write(run().id, { type: "step", local: { hold } });
      await record.takeReading(run(), [String(shownMm)], null);
    }
    if (step.role === "proof") return [run().readings.length, shownMm];
    if (run().position === position) await record.nextStep(run());
  }
}"""


def start_test(page: Page, password: str) -> None:
    page.goto("/sign-in/")
    page.fill("[name=username]", "engineer")
    page.fill("[name=password]", password)
    page.click("main button")
    page.wait_for_selector(".me")
    page.goto("/field/")
    page.locator(".line", has_text="North wall").get_by_text("Take offline").tap()
    page.wait_for_selector("text=Ready offline")
    page.locator(".tiles a", has_text="Installed").first.tap()
    page.select_option("[name=test]", "NLT-257 suitability")
    page.get_by_text("Start the test").tap()
    page.wait_for_selector(".test")


def aim(page: Page, shown_mm: float) -> tuple[float, float]:
    """Types a reading, and gives the place of the Save key."""
    page.keyboard.type(f"{shown_mm:.2f}")
    page.evaluate(WATCH)
    # Raw, as a locator's checks would compete with the app for the throttled thread.
    key = page.locator(".still:visible, .enter").first.bounding_box()
    assert key
    page.wait_for_timeout(FINGER_MS)
    return key["x"] + 20, key["y"] + 20


def time_save_ms(page: Page, shown_mm: float) -> float:
    page.touchscreen.tap(*aim(page, shown_mm))
    return page.evaluate("timed")


def busy_ms(session: CDPSession) -> float:
    """The page's own processor time so far, which other work on the machine does not add to."""
    metrics = session.send("Performance.getMetrics")["metrics"]
    return next(1000 * each["value"] for each in metrics if each["name"] == "TaskDuration")


def processor_ms(page: Page, session: CDPSession, shown_mm: float) -> float:
    """From before the Save key to the verdict, with the sending of the reading."""
    page.wait_for_timeout(PAUSE_MS)
    key = aim(page, shown_mm)
    before_ms = busy_ms(session)
    page.touchscreen.tap(*key)
    page.evaluate("judged")
    return busy_ms(session) - before_ms


def report(label: str, times_ms: list[float]) -> None:
    high_ms = statistics.quantiles(times_ms, n=20, method="inclusive")[-1]
    low_ms, median_ms = min(times_ms), statistics.median(times_ms)
    print(f"{label:<36}least {low_ms:5.1f} ms, median {median_ms:5.1f} ms, 95th {high_ms:5.1f} ms")


def measure(context: BrowserContext, password: str, count: int) -> None:
    page = context.pages[0]
    start_test(page, password)
    earlier, shown_mm = page.evaluate(TO_THE_LAST_PEAK)
    page.wait_for_selector("text=All on the server")
    page.wait_for_selector(".plot .point")
    page.wait_for_selector("#standing[data-state=judged]")
    session = context.new_cdp_session(page)
    session.send("Emulation.setCPUThrottlingRate", {"rate": THROTTLING})
    saves_ms, verdicts_ms, writes_ms = [], [], []
    for _reading in range(count):
        page.wait_for_timeout(PAUSE_MS)
        writes_ms.append(page.evaluate(BARE_WRITE))
        saves_ms.append(time_save_ms(page, shown_mm))
        verdicts_ms.append(page.evaluate("judged"))

    starting_ms, starts_ms = [], []
    for _start in range(STARTS):
        began_s = time.perf_counter()
        page.reload()
        page.wait_for_selector(".saved")
        starting_ms.append(time_save_ms(page, shown_mm))
        assert page.get_attribute("#standing", "data-state") == "waiting"
        page.evaluate("judged")
        starts_ms.append(1000 * (time.perf_counter() - began_s))

    session.send("Emulation.setCPUThrottlingRate", {"rate": 1})
    alone_ms = [page.evaluate(JUDGE_ALONE) for _each in range(count)]
    session.send("Performance.enable", {"timeDomain": "threadTicks"})
    busy = [processor_ms(page, session, shown_mm) for _each in range(count // 2 + 1)]
    slower_ms = (THROTTLING - 1) * statistics.median(alone_ms)
    print(f"{count} readings after {earlier} others, at {THROTTLING}× CPU throttling")
    report("Save key to confirmation", saves_ms)
    report("  while Pyodide starts", starting_ms)
    report("Save key to verdict", verdicts_ms)
    report("  with the worker slowed too", [each + slower_ms for each in verdicts_ms])
    report("The judge alone, not throttled", alone_ms)
    report("Page's CPU, Save to verdict, at 1×", busy)
    report("Reload to the first verdict", starts_ms)
    report("Bare strict IndexedDB write", writes_ms)
    print(f"Goals: {GOAL_MS} ms to confirm, and {VERDICT_GOAL_MS} ms to the verdict.")
    print(f"Load average {os.getloadavg()[0]:.1f}, {os.cpu_count()} CPUs")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--readings", type=int, default=40, help="how many to time")
    count = max(parser.parse_args().readings, 2)
    with (
        tempfile.TemporaryDirectory() as folder,
        Web(Installation(Path(folder, "data")), "--demo") as web,
        sync_playwright() as playwright,
    ):
        printed = wait_for(lambda: re.search(r"^  engineer +(\S+)$", web.output, re.M), "the demo")
        with playwright.chromium.launch_persistent_context(
            Path(folder, "profile"),
            executable_path=needs.chromium(),
            args=QUIET,
            base_url=web.url,
            viewport={"width": 800, "height": 1280},
            has_touch=True,
        ) as context:
            context.set_default_timeout(PATIENCE_MS)
            measure(context, printed[1], count)


if __name__ == "__main__":
    main()
