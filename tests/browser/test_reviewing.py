"""A supervisor's morning."""

from playwright.sync_api import expect

from reports import tasks as report_tasks
from testing.models import Seal
from testing.records.actions import open_nonconformity
from tests.browser.pages import follow, without_charts
from tests.site import FAILING
from tests.testing.review.waiting import STEADY, clean_pass

PHONE = {"width": 390, "height": 844}
COUNT_CLICKS = """addEventListener("click", () => {
  sessionStorage.clicks = Number(sessionStorage.clicks ?? 0) + 1;
}, true)"""
OVERFLOW = "document.documentElement.scrollWidth - innerWidth"


def test_thirty_clean_passes_take_three_clicks_and_the_rest_fit_a_phone(
    site, open_page, monkeypatch
):
    # Certificates have their own tests.
    monkeypatch.setattr(report_tasks, "issued", lambda *_seal: None)
    site.submitted(FAILING)
    warned, *clean = (clean_pass(site, f"B-{n}", n, crew=STEADY) for n in range(31))
    open_nonconformity(site.supervisor, warned.anchor, "The cap leaks.", harmful=False)
    page = without_charts(open_page("supervisor", viewport=PHONE))
    page.add_init_script(COUNT_CLICKS)
    page.goto("/")

    page.get_by_role("link", name="To review").click()
    follow(page, "Accept clean passes together")
    expect(page.locator(".passes svg:has(.read):has(.limit)")).to_have_count(60)
    assert page.evaluate(OVERFLOW) == 0
    page.get_by_role("button", name="Accept those ticked").click()
    expect(page.get_by_role("status")).to_contain_text("with its own seal: 30.")
    assert page.evaluate("sessionStorage.clicks") == "3"
    sealed = Seal.objects.filter(decision__decision="accept")
    assert sorted(s.decision.load_test_id for s in sealed) == sorted(test.pk for test in clean)

    assert page.evaluate(OVERFLOW) == 0
    follow(page, "A-1 #1")
    expect(page.locator(".verdict")).to_contain_text("Creep at the proof load")
    assert page.evaluate(OVERFLOW) == 0
    verdict, decision, checks = (
        page.locator(part).bounding_box()["y"] for part in (".verdict", "#decision", ".checks")
    )
    assert verdict < decision < min(checks, PHONE["height"])
    follow(page, "Skip")
    expect(page.locator("#decision")).to_contain_text("The cap leaks.")
