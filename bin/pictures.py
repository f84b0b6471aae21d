"""Take the manual's pictures from the simulated demo, in each language.

Run as `.venv/bin/python -m bin.pictures`. It needs Chromium, Pyodide and Poppler's pdftoppm.
The tablet's pictures take longest: `--no-tablet` keeps those that there are.
"""

import base64
import math
import re
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import pairwise
from pathlib import Path
from typing import Any

import polib
from playwright.sync_api import Browser, Page, sync_playwright

from benchmarks.site import fill
from tests import needs
from tests.servers import Installation, Web

ROOT = Path(__file__).resolve().parent.parent
DESK = {"viewport": {"width": 1260, "height": 800}}
TABLET = {"viewport": {"width": 1024, "height": 720}, "has_touch": True}
PATIENCE_MS = 120_000
CATALOGUE = polib.pofile(ROOT / "locale/es/LC_MESSAGES/django.po")
# A browser grants these to an installed app, and the app warns without them.
AS_IF_INSTALLED = """navigator.storage.persist = navigator.storage.persisted = async () => true;
navigator.wakeLock.request = async () => Object.assign(new EventTarget(), { release() {} });"""
# What the demo's wall anchors stretch, and the creep of a sound one and of one that fails.
MM_PER_KN, SOUND_MM, FAILING_MM = 0.127, 0.4, 2.1
FIRST_ANCHOR = {"project_name": "Demo", "name": "A-1", "lock_off_load_kn": "480"}
FIRST_ANCHOR |= {"free_length_m": "12", "bond_length_m": "8", "external_length_m": "1"}
FIRST_ANCHOR |= {"tendon_count": "4"}


class Camera:
    def __init__(
        self, browser: Browser, url: str, passwords: dict[str, str], language: str
    ) -> None:
        self.browser, self.url, self.passwords, self.language = browser, url, passwords, language

    def said(self, english: str) -> str:
        return CATALOGUE.find(english, msgctxt=None).msgstr if self.language == "es" else english

    @contextmanager
    def signed_in(self, username: str, device: dict[str, Any]) -> Iterator[Page]:
        with self.browser.new_context(base_url=self.url, locale=self.language, **device) as context:
            context.set_default_timeout(PATIENCE_MS)
            page = context.new_page()
            page.goto("/sign-in/")
            page.fill("[name=username]", username)
            page.fill("[name=password]", self.passwords[username])
            page.press("[name=password]", "Enter")
            page.wait_for_selector(".me")
            yield page

    def take(self, page: Page, name: str, part: str = "", most_height_px: int = 2000) -> None:
        """As WebP, which is a third the size of PNG and which only Chromium's protocol offers."""
        options: dict[str, Any] = {"format": "webp", "quality": 70}
        if part:
            page.evaluate("scrollTo(0, 0)")
            box = page.locator(part).bounding_box()
            assert box
            clip = {**box, "height": min(box["height"], most_height_px), "scale": 1}
            options |= {"clip": clip, "captureBeyondViewport": True}
        taken = page.context.new_cdp_session(page).send("Page.captureScreenshot", options)
        path = ROOT / "docs/help" / self.language / f"{name}.webp"
        path.write_bytes(base64.b64decode(taken["data"]))


def rows(page: Page, status: str) -> list[dict[str, Any]]:
    return page.request.get(f"/api/v1/acceptance/?project=DEMO&status={status}").json()["results"]


def at_the_wall(camera: Camera, creep_mm: float) -> None:
    """An NLT-258 acceptance test, up to the end of its hold."""
    with camera.signed_in("engineer", TABLET) as page:
        page.clock.install()
        page.add_init_script(AS_IF_INSTALLED)
        page.goto("/field/")
        page.locator(".line", has_text="North wall").get_by_text(camera.said("Take offline")).tap()
        page.get_by_text(camera.said("Ready offline, as of {when}").partition("{")[0]).wait_for()
        # As at the wall. It also leaves the demo as it was, for the next language.
        page.context.set_offline(True)
        page.locator(".tiles a", has_text=camera.said("Installed")).first.tap()
        page.get_by_text(camera.said("Start the test")).tap()
        for load_kn in (60, 195, 330, 465):
            reach(page)
            page.keyboard.type(f"{(load_kn - 60) * MM_PER_KN:.2f}\n")
        page.wait_for_selector("#standing[data-state=judged]")
        page.clock.pause_at(page.evaluate("Date.now() / 1000 + 30"))
        reach(page)
        for before, minute in pairwise((0, 1, 2, 3, 4, 5, 10, 15)):
            page.clock.fast_forward((minute - before) * 60_000)
            page.keyboard.type(f"{540 * MM_PER_KN + creep_mm * math.log10(minute):.2f}")
            if (minute, creep_mm) == (10, SOUND_MM):
                page.wait_for_timeout(3000)  # until the alarm stops flashing
                camera.take(page, "tablet-hold")
                return
            saved = page.inner_text(".saved")
            page.locator(".still:visible, .enter").first.tap()
            page.locator(".saved", has_not_text=saved).wait_for()
        page.clock.resume()
        page.wait_for_selector("#standing[data-state=judged]")
        page.get_by_text(camera.said("Next step")).tap()
        page.wait_for_selector("dialog[open]")
        camera.take(page, "tablet-fail")


def reach(page: Page) -> None:
    page.locator(".reached:visible").tap()
    page.wait_for_selector("[data-phase=hold]")


def in_the_office(camera: Camera) -> None:
    with camera.signed_in("supervisor", DESK) as page:
        page.goto("/start/")
        for name, value in FIRST_ANCHOR.items():
            page.fill(f"[name={name}]", value)
        page.select_option("[name=cohesive_ground]", "no")
        page.select_option("[name=tendon]", "strand-15.2")
        page.locator("h1").click()
        camera.take(page, "start", "main", 900)
        page.goto("/projects/DEMO/overview/")
        camera.take(page, "wall", "main", 670)
        waiting = {row["verdict"]: row["load_test_id"] for row in rows(page, "awaiting_review")}
        for verdict, name, height_px in (("pass", "review", 1500), ("fail", "failed", 950)):
            page.goto(f"/tests/{waiting[verdict]}/")
            page.wait_for_selector(".charts .main-svg")
            camera.take(page, name, "main", height_px)
    with camera.signed_in("viewer", DESK) as page:
        page.goto("/account/")
        camera.take(page, "token", "form:has([name=read_only])")


def from_paper(camera: Camera) -> None:
    with camera.signed_in("engineer", DESK) as page:
        page.goto(f"/anchors/{rows(page, 'installed')[-1]['anchor_id']}/test/")
        page.click("main form .primary")
        page.wait_for_selector(".sheet")
        page.goto(f"{page.url}?pressure=bar&gauges=2")
        page.wait_for_selector(".sheet input:focus")
        page.keyboard.type("\n0\n0\n\n17.1\n17.3\n")
        page.locator("tr.saved").nth(1).wait_for()
        camera.take(page, "entry", "main", 760)


def with_a_queue(camera: Camera, folder: Path) -> None:
    with camera.signed_in("supervisor", DESK) as page:
        page.goto("/review/")
        camera.take(page, "queue", "main", 860)
        page.goto("/review/clean/")
        camera.take(page, "clean")
        test = page.locator(".passes .heading a").first.get_attribute("href")
        page.goto(str(test))
        page.check("[value=accept]")
        page.click("#decision .primary")
        address = page.locator(".heading a[href*=certificate]").get_attribute("href")
        page.wait_for_selector("#decision .digest")
        (pdf := folder / "certificate.pdf").write_bytes(page.request.get(str(address)).body())
        drawing = ["pdftoppm", "-png", "-singlefile", "-r", "90", pdf, folder / "certificate"]
        subprocess.run(drawing, check=True)
        page.goto((folder / "certificate.png").as_uri())
        page.set_viewport_size({"width": 800, "height": 1100})
        camera.take(page, "certificate", "img")


def main() -> None:
    with tempfile.TemporaryDirectory() as folder, sync_playwright() as playwright:
        installation = Installation(Path(folder, "data"), ANCHORSITE_URL="https://example.com")
        passwords = dict(re.findall(r"^  (\w+) +(\S+)$", installation.do("demo"), re.MULTILINE))
        browser = playwright.chromium.launch(executable_path=needs.chromium())
        with Web(installation) as web, browser:
            cameras = [Camera(browser, web.url, passwords, language) for language in ("en", "es")]
            for camera in cameras:
                in_the_office(camera)
                for creep_mm in () if "--no-tablet" in sys.argv else (SOUND_MM, FAILING_MM):
                    at_the_wall(camera, creep_mm)
            fill(installation, "fill(11, 0)")
            for camera in cameras:
                # A certificate is in the project's language.
                change = f"Project.objects.update(language='{camera.language}')"
                installation.do("shell", "-c", change)
                with_a_queue(camera, Path(folder))
                from_paper(camera)


if __name__ == "__main__":
    main()
