"""A tablet with a touch screen, a disk that outlives the browser, and a clock that we turn."""

import time

from playwright.sync_api import expect

from tests import needs
from tests.servers import wait_for
from tests.site import PASSWORD

QUIET = [
    *("--disable-background-networking", "--disable-component-update", "--disable-sync"),
    # Pages here are too short-lived to repay an emulated GPU, or an optimising compiler.
    *("--disable-gpu", "--disable-software-rasterizer"),
    "--audio-buffer-size=8192",
    # Fewer processes, and so fewer messages between them.
    *("--in-process-gpu", "--enable-features=NetworkServiceInProcess2"),
    "--js-flags=--max-optimized-bytecode-size=0,--no-maglev,--min-semi-space-size=64",
]
PORTRAIT = {"width": 800, "height": 1280}
# A chart with no room is not drawn, and a clear page is laid out and tapped but not painted. That
# saves most of the time that a reading takes here. Before a screenshot, call `show_charts`.
NO_CHARTS = """document.adoptedStyleSheets = [new CSSStyleSheet()];
document.adoptedStyleSheets[0].replaceSync(
  ".test .plot { display: none } html, dialog, ::backdrop { opacity: 0 }",
);"""
# Asked at every reading, where a locator would take several exchanges with the browser.
SAVED = "[...document.querySelectorAll('.saved')].map((each) => each.innerText)"
# Where the tablet has refused to save without the load, it has not moved.
LOAD_STILL = """document.querySelector("[data-advice=problem]")?.textContent.includes(
  document.querySelector(".still:not([hidden]) small")?.textContent,
) && document.querySelector(".still").click()"""

# False while an earlier exchange is under way.
SEND_NOW = """async () => {
  const { link, sync } = await import("/static/field/sync.js");
  const before = link.tests;
  await sync();
  return link.tests !== before;
}"""


def sign_in(page, username):
    page.goto("/sign-in/")
    page.fill("[name=username]", username)
    page.fill("[name=password]", PASSWORD)
    page.click("main button")
    page.wait_for_selector(".me")


class Tablet:
    """With a `folder` for its disk it has a browser of its own, and can be restarted."""

    def __init__(self, browser, folder, link, charts=False, **options):
        self.charts = charts
        self.browser, self.folder, self.link = browser, folder, link
        self.options = {"base_url": link.url, "viewport": PORTRAIT, "has_touch": True} | options
        self.now_ms = round(time.time()) * 1000
        self.wrong_by_ms = 0
        link.true_ms = lambda: self.now_ms
        self.errors = []
        self.launch()

    def launch(self):
        if self.folder:
            self.context = self.browser.browser_type.launch_persistent_context(
                self.folder, executable_path=needs.chromium(), args=QUIET, **self.options
            )
        else:
            self.context = self.browser.new_context(**self.options)
        self.context.on("weberror", lambda found: self.errors.append(found.error))
        if not self.charts:
            self.context.add_init_script(NO_CHARTS)
        shown_s = (self.now_ms + self.wrong_by_ms) / 1000
        # Frames still come while the clock stands.
        self.context.add_init_script("globalThis.onFrame = requestAnimationFrame")
        self.context.clock.install(time=shown_s - 600)
        self.context.clock.pause_at(shown_s)
        self.context.add_init_script("requestAnimationFrame = onFrame")
        self.page = self.context.pages[0] if self.folder else self.context.new_page()

    def restart(self, closed_s=0, clock_moved_s=0):
        assert self.folder, "Mark the test `tablet_disk`."
        # Chromium writes cookies every 30 s, and on a busy machine may close without doing so.
        lasting = [cookie for cookie in self.context.cookies() if cookie["expires"] > 0]
        self.context.close()
        self.now_ms += closed_s * 1000
        self.wrong_by_ms += clock_moved_s * 1000
        self.launch()
        self.context.add_cookies(lasting)
        self.page.goto("/field/")

    def show_charts(self):
        self.page.evaluate("document.adoptedStyleSheets = []")

    def move_clock(self, seconds):
        """As in the device's settings: no time passes."""
        self.wrong_by_ms += seconds * 1000
        self.context.clock.set_system_time((self.now_ms + self.wrong_by_ms) / 1000)

    def sleep(self, seconds):
        """The page is hidden, and only the time of day runs on."""
        show = """hidden => {
            Object.defineProperty(document, "hidden", { value: hidden, configurable: true });
            document.dispatchEvent(new Event("visibilitychange"));
        }"""
        self.page.evaluate(show, True)
        self.now_ms += seconds * 1000
        self.move_clock(0)
        self.page.evaluate(show, False)

    def wait(self, seconds):
        self.now_ms += round(seconds * 1000)
        self.context.clock.fast_forward(round(seconds * 1000))

    def tap(self, name, role="button", exact=True):
        # One locator, as a dialog may close between a look for it and the tap.
        within = self.page.locator("dialog[open], body:not(:has(dialog[open]))").last
        within.get_by_role(role, name=name, exact=exact).first.tap()

    def sign_in(self, username="engineer"):
        """By the form's own requests, with no page drawn."""
        requests, address = self.context.request, f"{self.link.url}/sign-in/"
        requests.get(address)
        (token,) = (c["value"] for c in self.context.cookies(address) if c["name"] == "csrftoken")
        form = {"username": username, "password": PASSWORD, "csrfmiddlewaretoken": token}
        assert requests.post(address, form=form, max_redirects=0).status == 302
        self.page.goto("/field/")

    def take_offline(self, says="Ready offline"):
        self.sign_in()
        self.tap("Take offline")
        expect(self.page.locator("main")).to_contain_text(says)

    def start(self, anchor="A-1", **choices):
        self.page.locator(".tiles a", has_text=anchor).first.tap()
        for name, value in choices.items():
            self.page.select_option(f"[name={name}]", str(value))
        self.tap("Start the test")
        self.phase("pump")

    def phase(self, name):
        expect(self.page.locator(".test")).to_have_attribute("data-phase", name)

    def reach(self, typed=None):
        """Confirm the planned load, or type another."""
        if typed is None:
            self.page.locator(".reached:visible").tap()
        else:
            self.type(typed)
        self.phase("hold")
        self.reached_ms = self.now_ms

    def type(self, *numbers, touch=False):
        """Each number, then the large key."""
        for number in numbers:
            if touch:
                for key in [*str(number), "Enter"]:
                    self.page.tap(f".keys [value='{key}']")
            else:
                self.page.keyboard.type(f"{number}\n")

    def read(self, *numbers, minute=None, touch=False):
        if minute is not None:
            self.wait((self.reached_ms - self.now_ms) / 1000 + 60 * minute)
        before = self.saved()
        self.type(*numbers, touch=touch)

        def saved():
            self.page.evaluate(LOAD_STILL)
            return self.saved() != before

        wait_for(saved, "the reading to be saved")

    def saved(self):
        return self.page.evaluate(SAVED)

    def follow(self, readings, **options):
        """Take these readings at their times, leaving the last step's hold open."""
        for before, reading in zip([None, *readings], readings, strict=False):
            if not before or before["step"] != reading["step"]:
                if self.page.locator("[data-phase=hold]").count():
                    self.tap("Next step")
                    self.phase("pump")
                self.reach()
            self.read(reading["displacement_mm"], minute=reading["minutes"], **options)

    def more(self, name, confirm=None, **values):
        self.tap("More")
        self.tap(name, exact=False)
        self.answer(confirm, **values)

    def answer(self, confirm, **values):
        for name, value in values.items():
            self.page.fill(f"dialog[open] [name={name}]", value)
        if confirm:
            self.tap(confirm)
        expect(self.page.locator("dialog[open]")).to_have_count(0)

    def submit(self):
        self.more("Submit for review", "Submit")
        self.phase("submitted")

    def until(self, condition, what):
        """The clock must turn for the app to try again."""

        def turned():
            self.link.wait_until_idle()
            self.wait(1)
            return condition()

        wait_for(turned, what)

    def until_bar_says(self, text):
        self.until(lambda: text in self.page.inner_text("header"), text)

    def compare_clocks(self):
        """Sends while the clock stands, so that no second is lost on the answer's way."""
        self.link.up = True
        wait_for(lambda: self.page.evaluate(SEND_NOW), "an exchange with the server")

    def reconnect(self):
        self.link.up = True
        self.until_bar_says("All on the server")
