"""An anchor's records on the tablet, and taking up a test that was left."""

from uuid import uuid4

import pytest
from playwright.sync_api import expect

from anchorsite.plain.wording import ENGLISH
from testing.field.release import current_release
from testing.models import LoadTest, Nonconformity, Protocol, Record, RecordFile, StoredReading
from testing.records.actions import Draft, save_record
from testing.records.checking import AnchorFile
from testing.records.forms import FORMS
from tests.browser.test_layout import assert_roomy
from tests.browser.test_loses_nothing_device import RENEWED
from tests.servers import wait_for
from tests.sheets import case
from tests.site import PASSING

PICTURE = "static/field/icon-192.png"
BREACHES = """async (cases) => {
    const { breachesOf } = await import("/static/field/records/bounds.js");
    const { unitIn } = await import("/static/field/units.js");
    const field = ({ key, unit }) => ({ key, shown: unitIn({}, unit) });
    return cases.map(([each, row]) => breachesOf([each], row, each.rows, field(each)).length > 0);
}"""


def open_record(tablet, anchor="A-1", title="Installation record"):
    tablet.page.goto("/field/")
    tablet.page.locator(".tiles a", has_text=anchor).tap()
    tablet.page.locator(".record-links a", has_text=title).first.tap()
    expect(tablet.page.locator(".record h2").first).to_be_visible()


def box(tablet, name):
    return tablet.page.locator(f".record [name={name}]")


def beside(tablet, name):
    return tablet.page.locator(f".entry:has([name={name}])")


def save(tablet, **values):
    for name, value in values.items():
        box(tablet, name).fill(value)
    tablet.tap("Save the record")
    expect(tablet.page.locator(".record-links")).to_be_visible()


@pytest.mark.tablet_disk
def test_an_installation_made_offline_arrives_once_and_opens_its_nonconformity(site, tablet):
    page = tablet.page
    open_record(tablet)
    expect(box(tablet, "free_length_m")).to_have_value(f"{site.type.free_length_m:g}")
    box(tablet, "offset_mm").press_sequentially("60,5")
    expect(beside(tablet, "offset_mm")).to_contain_text("§4.3.2): 60.5 mm is above 50 mm.")
    for n, (stage, mix) in enumerate([("primary", "0,45"), ("regrouting", "1.0")]):
        page.locator("[data-rows=stages] > button").tap()
        box(tablet, "stage").nth(n).select_option(stage)
        box(tablet, "water_cement").nth(n).fill(mix)
    page.locator("[data-rows=stages] > button").tap()  # Left empty.
    tablet.tap("Take a photo")
    page.set_input_files("dialog [name=photo]", PICTURE)
    tablet.answer("Save")
    box(tablet, "deviation_deg").press_sequentially("91")

    page.reload()
    expect(box(tablet, "offset_mm")).to_have_value("60,5")
    expect(page.locator("main")).to_contain_text("Photos and documents: 1")
    assert_roomy(page)
    tablet.tap("Save the record")
    expect(box(tablet, "deviation_deg")).to_be_focused()
    expect(beside(tablet, "deviation_deg")).to_contain_text("Must be between 0 and 90")
    save(tablet, deviation_deg="1")
    tablet.restart()
    expect(tablet.page.locator("#unsent")).to_contain_text("Records only on this tablet: 1")

    tablet.reconnect()
    data = Record.objects.get().data
    assert (data["offset_mm"], [row["water_cement"] for row in data["stages"]]) == (60.5, [0.45, 1])
    assert (Nonconformity.objects.get().check_id, RecordFile.objects.count()) == ("position", 1)


def test_offline_versions_chain_and_the_next_anchor_starts_from_the_last(site, new_tablet):
    second, tablet = site.add_anchor("A-2"), new_tablet()
    tablet.take_offline()
    tablet.link.up = False
    for values in ({"drilling_rig": "R-1", "offset_mm": "10"}, {"drilling_rig": "R-2"}):
        open_record(tablet)
        save(tablet, **values)
    open_record(tablet, "A-2")
    expect(box(tablet, "drilling_rig")).to_have_value("R-2")
    expect(box(tablet, "offset_mm")).to_have_value("")
    save(tablet)
    for ohm in ("2000000", "150"):
        tablet.tap("New measurement", "link", exact=False)
        save(tablet, head_ohm=ohm)
    open_record(tablet, "A-2", "Insulation test")
    save(tablet, head_ohm="3000000")
    save_record(site.supervisor, second, Draft(uuid4(), "installation", {"drilling_rig": "R-9"}))

    tablet.reconnect()
    last = site.anchor.records.current().get()
    assert (last.version, last.data["drilling_rig"], last.data["offset_mm"]) == (2, "R-2", 10)
    measured = second.records.current().filter(form="insulation")
    assert [(each.version, each.data["head_ohm"]) for each in measured] == [(1, 150), (2, 3e6)]
    expect(tablet.page.locator("main")).to_contain_text("The server set a version aside")
    open_record(tablet, "A-2")
    expect(box(tablet, "drilling_rig")).to_have_value("R-9")
    expect(tablet.page.locator("main")).to_contain_text("The server set a version aside")


def test_amending_an_accepted_anchor_needs_a_reason_in_any_language(site, new_tablet):
    save_record(site.engineer, site.anchor, Draft(uuid4(), "installation", {"offset_mm": 10}))
    test = site.submitted()
    wait_for(lambda: LoadTest.objects.get().judged, "the verdict")
    site.decide(test)
    tablet = new_tablet()
    tablet.take_offline()
    tablet.link.up = False
    open_record(tablet)
    box(tablet, "offset_mm").fill("51")
    tablet.page.evaluate("document.cookie = 'django_language=es; path=/'")
    tablet.page.reload()
    expect(beside(tablet, "offset_mm")).to_contain_text("Guía")
    tablet.tap("Guardar el parte")
    expect(box(tablet, "reason")).to_be_focused()
    tablet.page.evaluate("document.cookie = 'django_language=en; path=/'")
    tablet.page.reload()
    save(tablet, reason="Surveyed again.")
    tablet.reconnect()
    assert Record.objects.current().get().reason == "Surveyed again."


def test_a_test_is_planned_on_as_built_lengths_once_they_have_been_sent(tablet):
    open_record(tablet)
    save(tablet, free_length_m="12,1")
    expect(tablet.page.locator("main")).to_contain_text("would not use the as-built")
    tablet.reconnect()
    expect(tablet.page.locator("main")).not_to_contain_text("would not use the as-built")
    tablet.tap("Start the test")
    tablet.phase("pump")
    tablet.reconnect()
    assert LoadTest.objects.get().inputs["anchor"]["free_length_m"] == 12.1


def test_a_draft_holds_back_a_new_release(tablet):
    old, new = current_release().version, "0123456789abcdef"
    open_record(tablet)
    box(tablet, "drilling_rig").fill("R-1")
    expect(tablet.page.locator("#unsent")).to_contain_text("Drafts not saved: 1")
    tablet.link.rewrite = lambda _path, content: content.replace(old.encode(), new.encode())
    tablet.link.up = True
    tablet.page.goto("/field/")
    for _each in range(2):
        tablet.page.evaluate(RENEWED)
    expect(tablet.page.locator("body")).to_have_attribute("data-release", old)
    tablet.tap("Continue", "link")
    tablet.tap("Discard the draft")
    tablet.answer("Discard the draft")
    tablet.tap("Anchors", "link", exact=False)
    expect(tablet.page.locator("body")).to_have_attribute("data-release", new)


def test_the_tablet_and_the_server_agree_on_each_side_of_every_bound(site, open_page):
    plain = site.type.works()
    full = plain._replace(bore_diameter_mm=150, inclination_deg=20, tendon_count=4, grouting="IRS")
    file, cases, expected = AnchorFile(site.anchor), [], []
    rules = [(plain, None), (full, Protocol(service_loss_percent=3))]
    for bound in [b for each in rules for form in FORMS for b in file.bounds(form, *each)]:
        limits = [limit for limit in (bound.low, bound.high) if limit is not None] or [1]
        others = [{}, {"cased": True}, *({"stage": s} for s in ("primary", "regrouting"))]
        if bound.per:
            limits, others = [3 * limit for limit in limits], [{}, {bound.per: 3}]
        for value in [limit + by for limit in limits for by in (-1e-6, -1e-12, 0, 1e-12, 1e-6)]:
            for row in [other | {bound.key: value} for other in others]:
                found = bound.checks({bound.rows: [row]} if bound.rows else row)
                cases.append([bound.to_json(ENGLISH), row])
                expected.append(any(check.status == "fail" for check in found))
    page = open_page("engineer")
    page.goto("/field/")
    assert page.evaluate(BREACHES, cases) == expected
    assert 100 < sum(expected) < len(expected)


def test_a_returned_test_does_not_resume_its_old_hold(site, tablet):
    readings = case(PASSING)["readings"]
    tablet.start()
    tablet.follow([each for each in readings if each["step"] < 5])
    tablet.reach()
    tablet.read("71")
    tablet.submit()
    tablet.reconnect()
    wait_for(lambda: LoadTest.objects.get().judged, "the verdict")
    site.decide(LoadTest.objects.get(), "return", "Hold it in full.")
    tablet.wait(3600)
    tablet.tap("Anchors", "link", exact=False)
    tablet.page.locator(".tiles a").tap()
    expect(tablet.page.locator("main")).to_contain_text("Hold it in full.")
    tablet.tap("Continue")
    tablet.phase("pump")
    tablet.reach()
    tablet.read("71.2")
    tablet.reconnect()
    last = StoredReading.objects.last()
    assert (last.step, last.minutes, last.typed["planned_step"]) == (6, 0, 5)


def test_another_tablet_goes_on_from_a_rezero(tablet, new_tablet):
    tablet.start()
    tablet.reach()
    tablet.read("10")
    tablet.more("Re-zero", "Save", before0="10", after0="2")
    tablet.reconnect()
    other = new_tablet()
    other.take_offline()
    other.page.locator(".tiles a").tap()
    other.tap("Continue")
    other.reach()
    other.read("19")
    other.reconnect()
    assert [each.displacement_mm for each in StoredReading.objects.all()] == [10, 27]


def test_what_few_anchors_need_is_folded_away_and_arrives_from_offline(site, tablet):
    page = tablet.page
    open_record(tablet, title="Tensioning record")
    expect(box(tablet, "distortion_mm")).to_be_hidden()
    fold = page.locator("summary", has_text="Order, stages and distortion")
    fold.tap()
    box(tablet, "distortion_span_m").fill("3")
    box(tablet, "distortion_mm").fill("4,5")
    page.reload()
    expect(beside(tablet, "distortion_mm")).to_contain_text("4.5 mm is above 4 mm.")
    box(tablet, "turn").fill("1.5")
    fold.tap()
    tablet.tap("Save the record")
    expect(box(tablet, "turn")).to_be_focused()
    save(tablet, turn="2")

    sample = page.locator(".record-links a", has_text="Grout sample")
    expect(sample).to_be_hidden()
    page.locator("summary", has_text="More records").tap()
    sample.tap()
    save(tablet, batch="L-7", strength_7_mpa="21")

    expect(page.locator("[name=base]")).to_be_hidden()
    page.select_option("[name=test]", "NLT-258 suitability")
    page.select_option("[name=base]", "ram")
    expect(page.locator("main")).to_contain_text("need a fixed base")
    tablet.tap("Start the test")
    tablet.phase("pump")
    tablet.reconnect()
    assert Nonconformity.objects.get().check_id == "distortion"
    assert Record.objects.get(form="grout_sample").data["strength_7_mpa"] == 21
    assert LoadTest.objects.get().inputs["measured_from"] == "ram"
