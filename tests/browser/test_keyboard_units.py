"""The entry sheet and the type form, with their scripts, in kips."""

from django.urls import reverse
from playwright.sync_api import expect

from designs.models import AnchorType
from tests.testing.test_units import KIP, american, use


def test_a_hold_in_kips_is_extended_and_survives_a_change_of_units(site, open_page):
    american(site)
    page = open_page("engineer")
    page.goto(reverse("edit-anchor-type", args=["WALL", site.type.pk]))
    page.fill("[name=tendon_count]", "4")
    page.select_option("[name=tendon]", "strand-15.2-grade-270")
    expect(page.locator("[name=tendon_area_mm2]")).to_have_value("0.868")
    page.click("main .primary")
    page.wait_for_url("**/design/")
    assert AnchorType.objects.get().tensile_strength_mpa == 1860

    test = site.start(method="FHWA-GEC4")
    page.goto(reverse("enter-readings", args=[test.pk]))
    at_20_min = page.locator("[name=s7t7-displacement_mm]")
    expect(at_20_min).to_be_hidden()
    for row, inches in [("s1t0", "0"), ("s7t0", "3.000"), ("s7t6", "3.050")]:
        page.press(f"[name={row}-load_kn]", "Enter")
        page.fill(f"[name={row}-displacement_mm]", inches)
        page.keyboard.press("Enter")
        expect(page.locator(f"[name={row}-id]")).to_have_count(0)
    expect(at_20_min).to_be_visible()

    use(site, "kN")
    at_20_min.fill("3.060")
    at_20_min.press("Enter")
    expect(page.locator("thead")).to_contain_text("kN")
    expect(at_20_min).to_have_value("77.724")
    assert test.readings.count() == 3
    at_20_min.press("Enter")
    expect(at_20_min).to_have_count(0)
    last = test.readings.last()
    assert (round(last.load_kn / KIP, 9), last.displacement_mm) == (133, 77.724)
