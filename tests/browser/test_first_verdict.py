from playwright.sync_api import expect

from testing.models import LoadTest, StoredReading
from tests.browser.pages import follow, send, type_readings, unpainted, without_charts
from tests.sheets import case
from tests.site import PASSING, PASSWORD


def test_the_first_verdict_takes_three_pages_from_an_empty_installation(open_page):
    page, pages = without_charts(unpainted(open_page(timezone_id="America/Bogota"))), []
    page.on("framenavigated", lambda frame: pages.append(frame.url))
    page.goto("/")
    send(page, username="chief", password1=PASSWORD, password2=PASSWORD)
    anchor = {"name": "A-1", "cohesive_ground": "No", "lock_off_load_kn": "480"}
    anchor |= {"tendon": "Strand Ø15.2 mm, 140 mm², 1710/1910 MPa", "tendon_count": "4"}
    anchor |= {"free_length_m": "12", "bond_length_m": "8", "external_length_m": "0,8"}
    send(page, project_name="Ring road", **anchor)
    type_readings(page, case(PASSING)["readings"])
    expect(page.locator("aside .heading")).to_contain_text("Pass")
    assert len(pages) == 3
    project = LoadTest.objects.get().project
    assert (project.code, project.time_zone) == ("RING-ROAD", "America/Bogota")


def test_pressures_and_two_gauges_are_typed_from_the_keyboard(site, open_page):
    jack = site.instrument("jack", "J-1", [[0, 0], [400, 1600]])
    test, page = (
        site.start(used=[{"id": jack.pk}]),
        without_charts(unpainted(open_page("engineer"))),
    )
    page.goto(f"{test.get_absolute_url()}readings/")
    follow(page, "bar")
    follow(page, "2 gauges")
    expect(page.get_by_label("Pressure").first).to_be_focused()
    page.keyboard.type("\n1,0\n2,0\n49\n18,1\n19,3\n")
    expect(page.locator("tr.saved")).to_have_count(2)
    rows = StoredReading.objects.values_list("load_kn", "displacement_mm", "typed__load_source")
    assert list(rows) == [(60, 1.5, "confirmed"), (196, 18.7, "typed")]
