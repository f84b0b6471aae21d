import pytest
from django.db import connections
from playwright.sync_api import expect, sync_playwright

from tests import needs
from tests.site import PASSWORD

QUIET = ["--disable-background-networking", "--disable-component-update", "--disable-sync"]
DESKTOP = {"width": 1280, "height": 800}
# The machine may be busy with other tests.
PATIENCE_MS = 30_000


@pytest.fixture
def playwright(transactional_db, monkeypatch):
    # Playwright's event loop makes Django take this thread for asynchronous code.
    monkeypatch.setenv("DJANGO_ALLOW_ASYNC_UNSAFE", "1")
    expect.set_options(timeout=PATIENCE_MS)
    needs.chromium()
    with sync_playwright() as started:
        yield started
        connections.close_all()


@pytest.fixture
def open_page(live_server, playwright):
    """Opens a page in a browser profile of its own. A script error fails the test."""
    chromium = playwright.chromium.launch(executable_path=needs.chromium(), args=QUIET)
    errors = []

    def opened(username=None, **options):
        page = chromium.new_page(**{"base_url": live_server.url, "viewport": DESKTOP, **options})
        page.on("pageerror", lambda error: errors.append(error))
        page.on("console", lambda said: "Security Policy" in said.text and errors.append(said.text))
        if username:
            sign_in(page, username)
        return page

    yield opened
    chromium.close()
    assert errors == []


def sign_in(page, username):
    page.goto("/sign-in/")
    page.fill("[name=username]", username)
    page.fill("[name=password]", PASSWORD)
    page.click("main button")
    page.wait_for_selector(".me")
