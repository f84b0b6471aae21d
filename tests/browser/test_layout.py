import pytest
from playwright.sync_api import expect

from tests.sheets import case
from tests.site import FAILING

SIZES = [(800, 1280), (1280, 800), (768, 954), (1024, 698)]
SMALL_TARGETS = """() =>
  [...document.querySelectorAll("a, button, input, select, textarea, summary")]
    .filter((each) => each.checkVisibility())
    .filter((each) => Math.min(each.offsetWidth, each.offsetHeight) < 48)
    .map((each) => each.outerHTML)"""
CLIPPED = """() => {
  const areas = [...document.querySelectorAll(".test > *")];
  const inside = ".test *:not(.plot *), header > *";
  const shown = [...document.querySelectorAll(`html, body, main, .test, ${inside}`)].filter(
    (each) => each.checkVisibility(),
  );
  const spills = (each) => {
    const box = each.getBoundingClientRect();
    const frame = areas.find((area) => area.contains(each))?.getBoundingClientRect() ?? box;
    const clips = getComputedStyle(each).overflow !== "visible" || each.matches("html, button");
    return (
      box.right > Math.min(innerWidth, frame.right) + 1 ||
      box.bottom > Math.min(innerHeight, frame.bottom) + 1 ||
      (clips && each.scrollWidth > each.clientWidth + 1) ||
      (clips && each.scrollHeight > each.clientHeight + 1)
    );
  };
  return shown.filter(spills).map((each) => each.outerHTML.slice(0, 120));
}"""
CHART_FITS = """() => {
  const [plot, svg] = [".plot", ".plot svg"].map((each) => document.querySelector(each));
  return svg?.clientHeight === plot.clientHeight && svg.clientWidth === plot.clientWidth;
}"""


def at_each_size(page):
    for width, height in SIZES:
        page.set_viewport_size({"width": width, "height": height})
        yield width, height


def assert_roomy(page):
    assert page.evaluate(SMALL_TARGETS) == []


def test_every_screen_and_dialog_can_be_tapped_in_gloves(site, new_tablet):
    tablet = new_tablet(viewport={"width": 1024, "height": 698})
    page = tablet.page
    tablet.take_offline()
    tablet.link.up = False
    assert_roomy(page)
    page.locator(".tiles a").first.tap()
    expect(page.locator("table")).to_be_visible()
    assert_roomy(page)
    tablet.tap("Start the test")
    tablet.phase("pump")
    assert_roomy(page)
    tablet.follow(case(FAILING)["readings"][:5])
    tools = ["Go to", "Re-zero", "Note an", "Take a photo", "Change the", "It pulled", "Submit"]
    paths = [["More"], ["Readings"], ["Readings", "Correct"], ["Next step"]]
    page.on("filechooser", lambda _chooser: None)
    for first, *rest in [*paths, *(["More", tool] for tool in tools), ["Readings only"]]:
        tablet.tap(first, exact=first != "Readings only")
        for name in rest:
            tablet.tap(name, exact=False)
        expect(page.locator("dialog[open]")).to_have_count(1)
        assert_roomy(page)
        tablet.answer("Close")
    tablet.submit()
    assert_roomy(page)
    tablet.tap("Next anchor", "link")
    expect(page.get_by_role("link", name="View", exact=True)).to_be_visible()
    assert_roomy(page)


@pytest.mark.parametrize("language", ["en", "es"])
def test_a_hold_needs_no_scrolling(site, new_tablet, language):
    jack = site.instrument("jack", "J-1", [[0, 0], [700, 1000]], resolution_bar=1)
    tablet = new_tablet()
    page = tablet.page
    tablet.take_offline()
    tablet.link.up = False
    tablet.start(jack=jack.pk, unit="psi", gauge1="up", gauge2="up")
    cookie = {"name": "django_language", "value": language, "url": tablet.link.url}
    tablet.context.add_cookies([cookie])
    page.reload()
    expect(page.locator("html")).to_have_attribute("lang", language)
    readings = case(FAILING)["readings"]
    at_proof = [reading for reading in readings if reading["step"] == 5]
    for reading in [*readings[:4], *at_proof]:
        if reading["minutes"] <= 1:
            tablet.reach()
        if reading["minutes"] == 10:
            page.tap(".boxes [name=load]")
            tablet.type("6025")
        tablet.read(*[reading["displacement_mm"]] * 3, minute=reading["minutes"])

    for shown in ("top-up", "over the limit"):
        expect(page.locator("[data-advice=top-up]")).to_have_count(int(shown == "top-up"))
        expect(page.locator("#standing")).to_contain_class("caution")
        tablet.show_charts()
        page.keyboard.type("123.45\n123.45\n123.45")
        for size in at_each_size(page):
            tablet.until(lambda: page.evaluate(CHART_FITS), "the chart")
            assert page.evaluate(CLIPPED) == [], size
            assert page.locator(".plot").bounding_box()["height"] >= 100, size
            assert_roomy(page)
        if shown == "top-up":
            page.reload()
            page.tap(".boxes [name=load]")
            tablet.read("6092", *[round(at_proof[-1]["displacement_mm"] + 0.8, 2)] * 3)
    page.set_viewport_size({"width": 390, "height": 800})
    assert page.locator("header h1").bounding_box()["width"] > 100


def test_the_keypad_works_while_the_chart_library_is_held_back(site, new_tablet):
    tablet = new_tablet(charts=True, service_workers="block")
    page, held_back = tablet.page, []
    page.route("**/plotly.js*", lambda route: held_back.append(route))
    tablet.take_offline("A-1")
    tablet.start()
    tablet.until(lambda: page.title() and held_back, "the chart library to be asked for")
    tablet.follow(case(FAILING)["readings"][:2], touch=True)
    expect(page.locator(".saved")).to_contain_text("195 kN, 17.21 mm")
    assert page.evaluate("typeof Plotly") == "undefined"
    held_back[0].continue_()
    tablet.until(lambda: page.locator(".plot .point").count() == 2, "the curve")
