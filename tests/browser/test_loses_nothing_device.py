"""Who is signed in, which release runs, and what the browser allows."""

import pytest
from django.contrib.sessions.models import Session
from playwright.sync_api import expect

from testing.field.release import current_release
from testing.models import StoredReading
from tests.servers import wait_for
from tests.site import PASSWORD

NO_SECURE_CONTEXT = """
    for (const name of ["serviceWorker", "storage", "locks", "wakeLock"]) {
        delete Navigator.prototype[name];
    }
    delete Crypto.prototype.randomUUID;
    delete Crypto.prototype.subtle;
    delete window.caches;
"""
REFUSE_TO_PERSIST = """
    StorageManager.prototype.persist = async () => !(window.askedToPersist = true);
"""
RENEWED = "import('/static/field/release.js').then((module) => module.keepRelease())"


def authors():
    return list(StoredReading.objects.values_list("displacement_mm", "author__username"))


def sign_out(tablet, username):
    tablet.tap(f"Sign out {username}")
    tablet.tap("Sign out")
    # The answer that ends it deletes the cookies, so it must not come after the next sign-in.
    wait_for(lambda: not Session.objects.exists(), "the sign-in to end")
    tablet.link.wait_until_idle()


def sign_in_from_the_app(tablet, link, username):
    tablet.tap(link, "link")
    tablet.page.fill("[name=username]", username)
    tablet.page.fill("[name=password]", PASSWORD)
    tablet.page.click("main button")
    tablet.page.wait_for_selector("#unsent")


def test_the_queue_outlives_an_expired_sign_in_and_another_user(tablet):
    page, main = tablet.page, tablet.page.locator("main")
    tablet.start()
    tablet.reach()
    tablet.read(0.1)
    Session.objects.all().delete()
    tablet.link.up = True
    tablet.until_bar_says("Sign in to send")
    tablet.reach()
    tablet.read(17.2)
    expect(page.locator("#unsent")).to_contain_text("Readings only on this tablet: 2")
    assert authors() == []
    sign_in_from_the_app(tablet, "Sign in to send", "engineer")
    tablet.reconnect()
    sent = [(0.1, "engineer"), (17.2, "engineer")]
    assert authors() == sent

    tablet.link.up = False
    tablet.reach()
    tablet.read(34.8)
    address, other_tab = page.url, tablet.context.new_page()
    other_tab.goto(address)
    expect(other_tab.locator(".saved")).to_contain_text("34.8")
    tablet.tap("← Anchors", "link")
    tablet.tap("Sign out engineer")
    tablet.tap("Sign out")
    expect(main).to_contain_text("Sign in to see your tests")
    expect(main).to_contain_text("Undo")
    tablet.wait(21)
    expect(main).not_to_contain_text("Undo")
    expect(other_tab.locator("main")).to_contain_text("Sign in to see your tests")
    other_tab.close()
    assert Session.objects.exists()
    tablet.link.up = True
    page.reload()
    wait_for(lambda: not Session.objects.exists(), "the sign-in to end")

    sign_in_from_the_app(tablet, "Sign in", "outsider")
    page.goto(address)
    expect(main).to_contain_text("You record in no project yet")
    expect(main).to_contain_text("wait here for another user to sign in: 1")
    assert not any(word in page.inner_text("body") for word in ("A-1", "WALL", "34.8"))
    sign_out(tablet, "outsider")
    sign_in_from_the_app(tablet, "Sign in", "supervisor")
    expect(main).to_contain_text("Take offline")
    assert authors() == sent
    sign_out(tablet, "supervisor")
    sign_in_from_the_app(tablet, "Sign in", "engineer")
    tablet.reconnect()
    assert authors() == [*sent, (34.8, "engineer")]


@pytest.mark.tablet_disk
def test_a_new_release_waits_for_a_whole_download_and_an_idle_tablet(tablet):
    old, new, link = current_release().version, "0123456789abcdef", tablet.link
    script = "/static/field/run.js"

    def upgraded(path, content):
        content = content.replace(old.encode(), new.encode())
        return content + b"\nwindow.upgraded = true;" if path == script else content

    def running(page):
        page.wait_for_selector("#unsent")
        return page.evaluate("[document.body.dataset.release, 'upgraded' in window]")

    def stays():
        """Through a look for a new release, and a reload with no signal."""
        link.up = True
        for _each in range(2):  # The first may only join a look that had no signal.
            tablet.page.evaluate(RENEWED)
        link.up = False
        tablet.page.reload()
        return running(tablet.page) == [old, False]

    link.rewrite, link.cut_short, link.asked = upgraded, [script], []
    assert stays()
    assert script in link.asked
    # A test is about to start here.
    tablet.page.locator(".tiles a", has_text="A-1").tap()
    tablet.page.wait_for_selector("[name=test]")
    link.cut_short = ()
    assert stays()

    tablet.tap("Start the test")
    tablet.reach()
    tablet.read(0.1)
    tablet.move_clock(48 * 3600)
    tablet.wait(1)
    link.up = True
    tablet.restart()
    assert running(tablet.page) == [old, False]
    assert stays()

    tablet.tap("Continue", "link")
    tablet.submit()
    other_tab = tablet.context.new_page()
    other_tab.goto(tablet.page.url)
    assert running(other_tab) == [old, False]
    other_tab.evaluate(RENEWED)
    link.up, link.blocked = True, ["/api/v1/field/sync/"]
    tablet.tap("Next anchor", "link")
    for page in (tablet.page, other_tab):
        expect(page.locator("body")).to_have_attribute("data-release", new)
    link.up = False
    tablet.restart()
    assert running(tablet.page) == [new, True]
    link.blocked = ()
    tablet.reconnect()
    assert authors() == [(0.1, "engineer")]


def test_it_can_be_installed_and_asks_to_keep_its_storage(new_tablet):
    tablet = new_tablet()
    page, main = tablet.page, tablet.page.locator("main")
    tablet.context.add_init_script(REFUSE_TO_PERSIST)
    tablet.link.blocked = ["/api/v1/field/"]
    tablet.sign_in()
    expect(page.locator("#unsent")).to_contain_text("No signal")
    page.evaluate(RENEWED)
    tablet.link.blocked = ()
    tablet.until(lambda: "Take offline" in main.inner_text(), "the work fronts")
    tablet.tap("Take offline")
    expect(main).to_contain_text("The browser may clear this app's storage")
    assert page.evaluate("window.askedToPersist")
    assert "Without trusted HTTPS" not in main.inner_text()

    tablet.link.up = False
    assert page.reload().from_service_worker
    assert tablet.context.new_cdp_session(page).send("Page.getAppManifest")["errors"] == []
    manifest = page.evaluate(
        "fetch(document.querySelector('[rel=manifest]').href).then((r) => r.json())"
    )
    assert (manifest["start_url"], manifest["display"]) == ("/field/", "standalone")
    measure = """async (address) => {
        const { width, height } = await createImageBitmap(await (await fetch(address)).blob());
        return `${width}x${height}`;
    }"""
    sizes = [page.evaluate(measure, icon["src"]) for icon in manifest["icons"]]
    assert sizes == [icon["sizes"] for icon in manifest["icons"]] == ["192x192", "512x512"]


def test_without_a_secure_context_it_records_and_says_what_is_missing(new_tablet):
    tablet = new_tablet()
    tablet.context.add_init_script(NO_SECURE_CONTEXT)
    tablet.take_offline(says="Fetched")
    expect(tablet.page.locator("main")).to_contain_text("cannot reload without a signal")
    tablet.link.up = False
    tablet.start()
    tablet.reach()
    tablet.read(0.1)
    expect(tablet.page.locator("#unsent")).to_contain_text("Readings only on this tablet: 1")
    tablet.link.up = True
    tablet.page.reload()
    expect(tablet.page.locator(".saved")).to_contain_text("0.1 mm")
    tablet.reconnect()
    assert authors() == [(0.1, "engineer")]
