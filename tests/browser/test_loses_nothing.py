"""Storage, the clock and the queue."""

import json
from datetime import UTC, datetime
from uuid import uuid4

import pytest
from django.utils import timezone
from playwright.sync_api import expect

from designs.models import Anchor, Project
from testing.field.placing import place
from testing.load_tests.record_warnings import record_warnings
from testing.models import LoadTest, StoredReading, UnplacedWork
from tests.servers import wait_for

# Writes wait behind this transaction until `release` is called.
STALL_DISK = """() => new Promise((stalled) => {
    indexedDB.open("anchorsite").onsuccess = ({ target }) => {
        const store = target.result.transaction("entries", "readwrite").objectStore("entries");
        let busy = true;
        window.release = () => (busy = false);
        const spin = () => busy && (store.count().onsuccess = spin);
        spin();
        stalled();
    };
})"""
# A full disk takes the request, and fails only as it commits.
FILL_DISK = """() => {
    const { add } = IDBObjectStore.prototype;
    IDBObjectStore.prototype.add = function (entry) {
        IDBObjectStore.prototype.add = add;
        const request = add.call(this, entry);
        request.addEventListener("success", () => this.transaction.abort());
        return request;
    };
}"""


def on_server():
    return list(StoredReading.objects.values_list("displacement_mm", "standing"))


def in_store(page, script, argument=None):
    """Runs a script that has the app's own `store`."""
    opened = "const store = await import('/static/field/store.js')"
    return page.evaluate(f"async (argument) => {{ {opened}; {script} }}", argument)


def go_to_long_hold(tablet):
    tablet.tap("More")
    tablet.tap("Go to another step")
    tablet.page.select_option("dialog[open] [name=position]", "4")
    tablet.answer("Go")
    tablet.reach()


def test_a_reading_is_stored_before_it_is_confirmed_and_kept_until_the_server_has_it(tablet):
    page = tablet.page
    unsent, digits = page.locator("#unsent"), page.locator("[name=gauge0] output")
    tablet.start()
    go_to_long_hold(tablet)
    page.evaluate(STALL_DISK)
    tablet.type(70.1)
    page.keyboard.press("Enter")
    assert (tablet.saved(), digits.inner_text()) == ([], "70.1")
    page.evaluate("release()")
    expect(page.locator(".saved")).to_contain_text("70.1 mm")
    expect(unsent).to_contain_text("Readings only on this tablet: 1")

    tablet.wait(60)
    page.evaluate(FILL_DISK)
    tablet.type(70.2)
    expect(page.get_by_role("alertdialog")).to_contain_text("Write it on paper now")
    tablet.answer("Close")
    expect(digits).to_have_text("70.2")
    expect(page.locator(".saved")).to_contain_text("70.1 mm")
    expect(unsent).to_contain_text("Readings only on this tablet: 1")
    tablet.read("")
    expect(unsent).to_contain_text("Readings only on this tablet: 2")

    tablet.link.answers_to_drop, tablet.link.up = 1000, True
    tablet.until(lambda: tablet.link.dropped >= 2, "a resend")
    expect(unsent).to_contain_text("Readings only on this tablet: 2")
    tablet.link.answers_to_drop = 0
    tablet.reconnect()
    assert on_server() == [(70.1, "current"), (70.2, "current")]


@pytest.mark.tablet_disk
def test_a_hold_is_timed_through_sleep_reload_and_changes_of_the_clock(tablet):
    began = timezone.now()
    tablet.start()
    go_to_long_hold(tablet)
    clock, warning = tablet.page.locator("#clock"), tablet.page.locator("[data-advice=clock]")
    tablet.sleep(120)
    tablet.wait(1)
    expect(clock).to_have_text("2:01")
    tablet.page.reload()
    expect(clock).to_have_text("2:01")
    expect(warning).to_have_count(0)

    for seconds, shown in [(3600, "2:02"), (-7200, "2:03")]:
        tablet.move_clock(seconds)
        tablet.wait(1)
        expect(clock).to_have_text(shown)
        expect(warning).to_contain_text("not affected")
    tablet.read(70.1, minute=3)
    device_time = datetime.fromtimestamp(tablet.now_ms / 1000 - 3600, UTC)
    tablet.restart(closed_s=60)
    tablet.tap("Continue", "link")
    expect(tablet.page.locator("#clock")).to_have_text("4:00")
    tablet.reconnect()
    test = LoadTest.objects.get()
    reading = test.readings.get()
    assert (reading.minutes, reading.taken_at) == (3, device_time)
    assert began < reading.received_at < timezone.now()
    noted = test.notes.filter(note_kind__startswith="clock").order_by("pk")
    mended = [("clock_mended", "+3600 s"), ("clock_mended", "-7200 s")]
    assert list(noted.values_list("note_kind", "text")) == mended

    tablet.link.up = False
    tablet.restart(closed_s=10, clock_moved_s=-600)
    tablet.tap("Continue", "link")
    expect(tablet.page.locator("[data-advice=clock]")).to_contain_text("Repeat the step")


@pytest.mark.tablet_disk
def test_a_clock_put_forward_while_closed_marks_only_the_hold_that_it_cut(site, new_tablet):
    site.add_anchor("A-2")
    tablet = new_tablet()
    tablet.take_offline()
    tablet.start("A-1")
    tablet.reconnect()
    tablet.compare_clocks()
    tablet.link.up = False
    go_to_long_hold(tablet)
    tablet.read(70.1, minute=1)
    tablet.restart(closed_s=10, clock_moved_s=600)
    tablet.tap("Continue", "link")
    tablet.phase("hold")
    tablet.read(70.2)
    tablet.submit()
    tablet.tap("Next anchor", "link")
    tablet.start("A-2")
    go_to_long_hold(tablet)

    tablet.compare_clocks()
    cut = LoadTest.objects.get(anchor__name="A-1")
    doubts = cut.notes.filter(note_kind="clock_changed")
    tablet.until(doubts.exists, "the note")
    tablet.reconnect()
    assert list(doubts.values_list("step", "text")) == [(5, "+600 s")]
    assert "clock_changed" in [remark[0] for remark in record_warnings(cut)]
    expect(tablet.page.locator("[data-advice=clock]")).to_have_count(0)


def test_a_refused_entry_blocks_nothing_and_can_be_carried_in_a_file(
    site, new_tablet, open_page, tmp_path
):
    hidden = site.add_anchor("A-2")
    tablet = new_tablet()
    tablet.take_offline()
    tablet.link.up = False
    for anchor, shown in [("A-2", 2.2), ("A-1", 1.1)]:
        tablet.start(anchor)
        tablet.more("Note an incident", "Save", text=f"Rain on {anchor}")
        tablet.reach()
        tablet.read(shown)
        tablet.tap("← Anchors", "link")
    anchors = Anchor.objects.filter(pk=hidden.pk)
    anchors.update(project=Project.objects.create(code="ELSE", name="Not the engineer's"))
    project = Project.objects.filter(pk=site.project.pk)
    project.update(code="RENAMED")
    tablet.link.too_large, tablet.link.up = b"Rain on A-1", True
    tablet.until_bar_says("✕ Readings only on this tablet: 1")
    assert on_server() == [(1.1, "current")]

    tablet.link.up = False
    tablet.page.tap("#unsent")
    expect(tablet.page.locator("dialog")).to_contain_text("kept here: Not found")
    expect(tablet.page.locator("dialog")).to_contain_text("kept here: HTTP 413")
    with tablet.page.expect_download() as download:
        tablet.tap("Save as a file")
    file = tmp_path / "queue.json"
    download.value.save_as(file)
    kinds = [entry["type"] for entry in json.loads(file.read_text())["entries"]]
    assert kinds == ["start", "note", "reading", "note"]

    anchors.update(project=site.project)
    project.update(code=site.project.code)
    office = open_page("supervisor")
    office.goto("/upload-queue/")
    office.set_input_files("[name=file]", file)
    office.click("main button")
    expect(office.locator("main dd")).to_have_text(["4", "0", "0", "0"])
    tablet.link.too_large, tablet.link.up = None, True
    tablet.tap("Send now")
    tablet.reconnect()
    assert on_server() == [(1.1, "current"), (2.2, "current")]
    assert {reading.author for reading in StoredReading.objects.all()} == {site.engineer}


def test_work_arrives_for_an_anchor_that_a_restored_backup_lacks(site, tablet):
    tablet.start()
    tablet.reach()
    tablet.read(0.5)
    Anchor.objects.update(id=uuid4(), name="A-9", sort_key="A-9")
    tablet.reconnect()
    work = UnplacedWork.objects.get()
    assert (work.name, work.parts["work_front"]) == ("A-1", "North")
    place(site.engineer, work, "A-9", None, "It is the same one.")
    assert on_server() == [(0.5, "current")]


def test_two_tabs_keep_one_record(tablet):
    tablet.start()
    go_to_long_hold(tablet)
    first, second = tablet.page, tablet.context.new_page()
    second.goto(first.url)
    expect(second.locator("#clock")).to_have_text("0:00")
    tablet.move_clock(-3600)
    tablet.wait(60)
    for page in (first, second):
        expect(page.locator("#clock")).to_have_text("1:00")

    # Each saves minute 1 before it can know of the other's.
    first.evaluate(STALL_DISK)
    first.keyboard.type("70.1\n")
    second.keyboard.type("70.9\n")
    first.evaluate("release()")
    for page in (first, second):
        expect(page.locator("#unsent")).to_contain_text("Readings only on this tablet: 2")
    stale = in_store(second, "return store.held.entries.filter(store.isUnsent)")
    tablet.submit()
    tablet.reconnect()
    assert on_server() == [(70.1, "current"), (70.9, "conflict")]

    # A slow tab's answer neither unsends an entry nor brings back a cleared one.
    late = "await store.update(argument); return store.held.entries.filter(store.isUnsent)"
    assert in_store(second, late, stale) == []
    tablet.tap("Next anchor", "link")
    tablet.tap("Clear")
    tablet.answer("Clear")
    expect(second.locator("header h1")).to_have_text("Field tests")
    assert in_store(second, late, stale) == []


def test_a_reading_saved_as_another_tab_clears_its_test_is_kept(tablet):
    tablet.start()
    tablet.reach()
    tablet.reconnect()
    tablet.link.up = False
    tablet.page.evaluate(STALL_DISK)
    in_store(tablet.page, "store.forgetTest(store.held.entries[0].test_id)")
    tablet.type(0.5)
    tablet.page.evaluate("release()")
    expect(tablet.page.locator("#unsent")).to_contain_text("Readings only on this tablet: 1")
    tablet.page.reload()
    expect(tablet.page.locator(".saved")).to_contain_text("0.5 mm")
    tablet.reconnect()
    assert on_server() == [(0.5, "current")]

    tablet.tap("← Anchors", "link")
    tablet.tap("Clear")
    expect(tablet.page.locator("dialog")).to_contain_text("This test is not submitted")


def test_two_tablets_late_readings_and_a_returned_test(site, new_tablet):
    first, second = new_tablet(), new_tablet()
    first.take_offline()
    first.start()
    go_to_long_hold(first)
    first.read(70.1, minute=1)
    first.reconnect()
    first.wait(60)
    second.wait((first.now_ms - second.now_ms) / 1000)
    second.take_offline()
    second.page.locator(".tiles a", has_text="A-1").tap()
    second.tap("Continue")
    expect(second.page.locator("#clock")).to_have_text(first.page.inner_text("#clock"))
    second.reached_ms = first.reached_ms

    first.read(70.2, minute=5)
    first.reconnect()
    second.read(70.3, minute=5.1)
    second.reconnect()
    second.link.up = False
    second.read(70.4, minute=10)
    first.submit()
    first.reconnect()
    second.reconnect()
    kept = [(70.1, "current"), (70.2, "current"), (70.3, "conflict"), (70.4, "held")]
    assert on_server() == kept
    test = LoadTest.objects.get()
    assert "readings_set_aside" in [remark[0] for remark in record_warnings(test)]

    wait_for(lambda: LoadTest.objects.get().judged, "the verdict")
    site.decide(test, "return", "Finish it.")
    first.page.goto("/field/")
    expect(first.page.locator("main")).to_contain_text("Returned by the supervisor")
    first.tap("Continue", "link")
    expect(first.page.locator("main")).to_contain_text("Finish it.")
    first.tap("Continue")
    expect(first.page.locator(".saved")).to_contain_text("70.2 mm")
    first.submit()
    first.reconnect()
    assert (LoadTest.objects.get().state, on_server()) == ("submitted", kept)


def test_an_entry_that_the_server_got_cut_off_is_sent_again(tablet):
    tablet.start()
    tablet.reach()
    tablet.read(1.1)
    answered = []

    def cut_off(route):
        answered.append(route.request.post_data)
        route.fulfill(status=400, json={"error": "Cut off.", "code": "cut_off", "fields": {}})

    tablet.context.route("**/field/sync/", cut_off)
    tablet.link.up = True
    tablet.until(lambda: sum('"reading"' in body for body in answered) > 2, "a third try")
    tablet.context.unroute("**/field/sync/")
    tablet.reconnect()
    assert on_server() == [(1.1, "current")]
