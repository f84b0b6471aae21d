from playwright.sync_api import expect

from designs.actions import anchors
from tests.browser.pages import unpainted, without_charts
from tests.site import FAILING

OFF_SCREEN = """marks => marks.map((mark) => mark.getBoundingClientRect())
  .filter((box) => box.left < 0 || box.right > innerWidth || box.bottom > innerHeight).length"""


def test_a_wall_of_300_fits_the_screen_and_zooms_and_its_list_is_ticked_in_runs(site, open_page):
    usual = {"work_front": site.front, "ground_zone": site.zone, "anchor_type": site.type}
    for level_m, row in enumerate("BCD"):
        names, place = [f"{row}-{n}" for n in range(100)], {"chainage_m": 0, "level_m": 3 * level_m}
        made = anchors.add_anchors(site.engineer, site.project, names, usual | place, 2.5)
    site.submitted(FAILING, made[-1])
    page = unpainted(without_charts(open_page("engineer")))
    page.goto("/projects/WALL/overview/")
    marks = page.locator(".wall .mark")
    expect(page.locator(".problems")).to_contain_text("D-99")
    expect(page.locator(".wall .name").first).to_be_hidden()
    assert (marks.count(), marks.evaluate_all(OFF_SCREEN)) == (300, 0)
    assert page.locator(".wall .problem").bounding_box()["width"] >= 22
    for _n in range(3):
        page.click(".zoom [value=in]")
    expect(page.locator(".wall .name").first).to_be_visible()
    assert marks.evaluate_all(OFF_SCREEN) > 200
    page.click(".zoom [value=fit]")
    assert marks.evaluate_all(OFF_SCREEN) == 0

    page.goto("/projects/WALL/")
    page.get_by_label("B-1", exact=True).check()
    page.get_by_label("B-3", exact=True).click(modifiers=["Shift"])
    page.click(".ticking .primary")
    expect(page.get_by_text("B-1, B-2, B-3", exact=True)).to_be_visible()
