"""The server's judge in Pyodide, with no signal. It starts once, so this is one long day's work."""

import json
from pathlib import Path

import pytest
from playwright.sync_api import expect

from anchorsite.plain.inputs import InputError
from testing.methods import evaluate
from testing.models import LoadTest
from tests.browser.tablet import NO_CHARTS
from tests.browser.test_layout import CLIPPED, assert_roomy, at_each_size
from tests.browser.test_leading import open_reading
from tests.nails import add_nails
from tests.sheets import case
from tests.site import FAILING, PASSING

TESTS = Path(__file__).resolve().parents[1]
SHEETS = [
    path
    for path in sorted([*TESTS.glob("cases/**/*.json"), *TESTS.glob("stored/*/sheet*.json")])
    if not path.name.endswith(".expected.json")
]
JUDGE = """async (sheets) => {
  const { judge } = await import("/static/field/judge.js");
  const judged = JSON.parse(sheets).map((sheet) => judge(sheet).catch((error) => error.message));
  return JSON.stringify(await Promise.all(judged));
}"""
RESULT = """async () => {
  const { standingOf } = await import("/static/field/judge-run.js");
  const { runOf } = await import("/static/field/run.js");
  return standingOf(runOf(location.hash.split("/")[1])).result;
}"""
KEEP_THE_JUDGE_WAITING = """() => {
  const [send, kept] = [Worker.prototype.postMessage, []];
  Worker.prototype.postMessage = function (text) { kept.push(send.bind(this, text)); };
  window.askTheJudge = () => {
    Worker.prototype.postMessage = send;
    kept.forEach((each) => each());
  };
}"""
CLIPPED_BUT_FOR_THE_LIST = CLIPPED.replace(".plot *", ".plot *, .details, .details *")
# Pyodide takes several seconds of a processor, which other tests may be sharing.
STARTING_MS = 180_000
# An index of 1.17 mm against a limit of 1.2, with too much scatter to be sure of it.
NEAR_THE_LIMIT = {1: 71.28, 2: 71.6, 3: 71.85, 4: 71.96, 5: 72.12, 10: 72.43, 15: 72.67}


def to_the_last_bits(value):
    if isinstance(value, dict):
        return {key: to_the_last_bits(each) for key, each in value.items()}
    if isinstance(value, list):
        return [to_the_last_bits(each) for each in value]
    return pytest.approx(value, rel=1e-9, abs=1e-9) if isinstance(value, float) else value


def on_the_server(sheet):
    try:
        return json.loads(json.dumps(evaluate(sheet).to_json()))
    except InputError as error:
        return str(error)


def stands(tablet, text, look):
    bar = tablet.page.locator("#standing")
    expect(bar).to_contain_text(text, timeout=STARTING_MS)
    expect(bar).to_contain_class(look)


def finish(tablet):
    """Gives the tablet's own result."""
    expect(tablet.page.locator("#standing")).to_have_attribute("data-state", "judged")
    result = tablet.page.evaluate(RESULT)
    tablet.submit()
    tablet.tap("Next anchor", "link")
    return result


def a_pass(tablet, gauge, jack):
    """On two gauges and the wall, with each re-zero mistyped and put right."""
    page, readings = tablet.page, case(PASSING)["readings"]
    tablet.start("A-1", jack=jack.pk, gauge0=gauge.pk, gauge1="up", reference=1)
    for reading in readings:
        step, mm = reading["step"], reading["displacement_mm"]
        if step == 3:
            shown = {"before0": "17.21", "before1": "27.21", "after0": "1", "after1": "5"}
            tablet.more("Re-zero or re-stroke", "Save", **shown)
            tablet.more("Re-zero the wall gauge", "Save", before0="2", after0="0.7")
        if step == 6:
            stands(tablet, "So far: Pass", "plain")
            tablet.tap("Next step")
        if step != 5 or reading["minutes"] == 1:
            tablet.phase("pump")
            tablet.reach()
        shown = (mm, mm + 10, 2) if step < 3 else (mm - 16.21, mm + 32.79, 7)
        tablet.read(*(round(each, 2) for each in shown), minute=reading["minutes"])
        if step == 4:
            for which, right in [("re-stroke", {"after1": "50"}), ("wall gauge", {"after0": "7"})]:
                open_reading(tablet, which)
                tablet.answer("Save", **right)
        if reading["minutes"] == 3:
            stands(tablet, "So far: Incomplete Keep holding, to minute 15.", "plain")
    stands(tablet, "Pass", "good")
    expect(page.locator("#length")).to_contain_text("13.76 m")
    expect(page.locator("#creep")).to_contain_text("0.40 mm limit 1.2")
    return finish(tablet)


def a_fail(tablet):
    page, readings = tablet.page, case(FAILING)["readings"]
    tablet.start("A-2", gauge1="", reference=0)
    tablet.follow([each for each in readings if each["step"] <= 5])
    stands(tablet, "Fail Do not lock the anchor off", "bad")
    tablet.tap("Next step")
    expect(page.locator("dialog")).to_contain_text("≥ 1.2 mm")
    tablet.answer("Close")
    tablet.phase("hold")
    tablet.tap("Next step")
    tablet.answer("Go on anyway")
    tablet.phase("pump")
    tablet.follow([each for each in readings if each["step"] == 6])
    tablet.phase("stop")
    tablet.type(480)
    tablet.show_charts()
    for size in at_each_size(page):
        tablet.phase("stop")
        assert page.evaluate(CLIPPED_BUT_FOR_THE_LIST) == [], size
        assert page.locator(".plot").bounding_box()["width"] > 300, size
        assert_roomy(page)
    page.evaluate(NO_CHARTS)
    tablet.tap("End without locking off")
    tablet.phase("end")
    stands(tablet, "Fail", "bad")
    return finish(tablet)


def press_while_the_judge_answers(page, name):
    bar = page.locator("#standing")
    page.get_by_role("button", name=name).hover()
    page.mouse.down()
    expect(bar).to_have_attribute("data-state", "waiting")
    page.evaluate("askTheJudge()")
    expect(bar).to_have_attribute("data-state", "judged")
    page.mouse.up()


def a_doubt(tablet):
    page, readings = tablet.page, case(PASSING)["readings"]
    tablet.start("A-3")
    tablet.follow(readings[:4])
    tablet.reach()
    for minute, mm in NEAR_THE_LIMIT.items():
        tablet.read(mm, minute=minute)
    stands(tablet, "Hold on to minute 30, reading the load each time", "caution")
    tablet.tap("Next step")
    tablet.answer("Hold on to minute 30")
    expect(page.locator("#due")).to_have_text("Minute 20 in 5:00")
    tablet.tap("Next step")
    tablet.answer("Go on anyway")
    tablet.phase("pump")
    page.evaluate(KEEP_THE_JUDGE_WAITING)
    tablet.follow([each for each in readings if each["step"] == 6])
    tablet.phase("stop")
    press_while_the_judge_answers(page, "Lock off anyway")
    tablet.answer("Lock off")
    tablet.phase("pump")
    tablet.follow([each for each in readings if each["step"] == 7])
    stands(tablet, "Incomplete", "caution")
    return finish(tablet)


def a_test_nails_plan(tablet):
    page = tablet.page
    page.evaluate("location.hash = ''")
    page.locator(".tiles a", has_text="N-1").tap()
    expect(page.get_by_role("button", name="Start the test")).to_be_disabled()
    page.get_by_label("Unbonded length in the hole").fill("5")
    expect(page.locator("form .notice")).to_contain_text("above the bar's limit")
    page.get_by_label("Bonded length of the test nail").fill("3")
    expect(page.locator("form table")).to_contain_text("Proof load90")
    expect(page.get_by_role("button", name="Start the test")).to_be_enabled()


def test_offline_it_gives_what_the_server_later_gives(site, new_tablet, with_judge):
    for name in ("A-2", "A-3"):
        site.add_anchor(name)
    add_nails(site, 1)
    gauge = site.instrument("gauge", "G-1", resolution_mm=0.02)
    jack = site.instrument("jack", "J-1", resolution_kn=0.5)
    tablet = new_tablet()
    page = tablet.page
    tablet.take_offline()
    tablet.link.up = False
    page.reload()
    elsewhere = []
    page.context.on("request", lambda r: tablet.link.url in r.url or elsewhere.append(r.url))
    own = {"A-1": a_pass(tablet, gauge, jack), "A-2": a_fail(tablet), "A-3": a_doubt(tablet)}

    sheets = [json.loads(path.read_bytes()) for path in SHEETS] + [{"method": "NLT-258"}]
    found = json.loads(page.evaluate(JUDGE, json.dumps(sheets)))
    for sheet, result in zip(sheets, found, strict=True):
        assert result == to_the_last_bits(on_the_server(sheet))
    a_test_nails_plan(tablet)
    assert (len(SHEETS) > 50, found[-1], elsewhere) == (True, "kind: This value is required.", [])

    assert not LoadTest.objects.exists()
    tablet.reconnect()
    tests = {test.anchor.name: test for test in LoadTest.objects.all()}
    assert [own[name]["verdict"] for name in own] == ["pass", "fail", "incomplete"]
    for name, test in tests.items():
        assert own[name] == to_the_last_bits(test.evaluation.result), name
    last = tests["A-1"].sheet()["readings"][-1]
    assert (*last["gauges_mm"], last["reference_mm"]) == pytest.approx(
        (*(case(PASSING)["readings"][-1]["displacement_mm"] + off for off in (0, 10)), 2)
    )
    kinds = {name: [note.note_kind for note in test.notes.all()] for name, test in tests.items()}
    assert kinds["A-2"] == ["went_on", "ended", "submitted"]
    assert kinds["A-3"] == ["extended", "went_on", "went_on", "submitted"]

    # The office knows more, and its verdict stays on the tablet when the signal goes.
    site.decide(tests["A-1"], "return", "It pulled out afterwards.")
    pulled = {"step": 8, "minutes": 0, "load_kn": 400, "displacement_mm": 99, "pulled_out": True}
    site.record(tests["A-1"], [pulled])
    page.goto(f"/field/#test/{tests['A-1'].pk}")
    tablet.until(lambda: "Fail" in page.inner_text("#standing"), "the server's verdict")
    stands(tablet, "The server's verdict is Fail, and that counts. This tablet made it Pass", "bad")
    tablet.link.up = False
    tablet.tap("Sign and print", "link")
    expect(page.locator(".slip .said.bad")).to_contain_text("The server's verdict is Fail")
    expect(page.locator(".slip li")).to_contain_text([c["message"] for c in own["A-1"]["checks"]])
    tablet.tap("Back to the test", "link")
    page.reload()
    stands(tablet, "This tablet made it Pass", "bad")


def test_readings_go_on_while_pyodide_does_not_come(site, new_tablet, with_judge):
    tablet = new_tablet(service_workers="block")
    page, held_back = tablet.page, []
    tablet.context.route("**/field/judge-worker.js", lambda route: held_back.append(route))
    tablet.take_offline("A-1")
    tablet.start()
    tablet.tap("More")
    tablet.tap("Go to another step")
    page.select_option("[name=position]", "4")
    tablet.answer("Go")
    tablet.follow([each for each in case(FAILING)["readings"] if each["minutes"] in (3, 15)])
    stands(tablet, "No verdict The judge is at work", "plain")
    tablet.tap("Next step")
    expect(page.locator("dialog")).to_contain_text("The judge has not answered yet")

    tablet.link.blocked = ["/static/pyodide/pyodide.asm.wasm"]
    held_back[0].continue_()
    expect(page.locator("#standing")).to_have_attribute("data-state", "failed")
    expect(page.locator("dialog")).to_contain_text("and the limit is 1.2 mm")
    tablet.phase("hold")

    # As a browser leaves it that has twice died while Pyodide was starting.
    page.goto("/account/")
    page.evaluate("localStorage['anchorsite-unended-judge-starts'] = 2")
    page.go_back()
    tablet.tap("Why")
    expect(page.locator("dialog")).to_contain_text("It crashed the browser twice")
    assert len(held_back) == 1
    tablet.tap("Try again")
    tablet.until(lambda: len(held_back) == 2, "another worker")
    held_back[1].abort()
