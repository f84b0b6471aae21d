from datetime import timedelta

from django.utils import timezone
from playwright.sync_api import expect

from tests.browser.pages import fill_in, follow, send, type_readings, unpainted, without_charts
from tests.sheets import case
from tests.site import PASSING, Api

SCHEDULE = """\
Relación de anclajes;;;;
Anclaje;Tajo;Zona;Tipo;Cota (m)
007;Muro sur;Gravel;258-acceptance-pass;102,5
008;Muro sur;Gravel;258-acceptance-pass;102,5
""".encode("cp1252")


def press(page, name):
    with page.expect_navigation():
        page.get_by_role("button", name=name, exact=True).click()


def test_from_an_imported_schedule_through_a_nonconformity_to_acceptance(site, open_page):
    field, boss = (without_charts(unpainted(open_page(n))) for n in ("engineer", "supervisor"))
    field.goto("/projects/WALL/")
    follow(field, "Import a schedule")
    file = {"name": "relación.csv", "mimeType": "text/csv", "buffer": SCHEDULE}
    field.set_input_files("[name=file]", file)
    send(field)
    expect(field.locator("main")).to_contain_text("Muro sur")
    press(field, "Save")
    follow(field, "Protocol")
    follow(field, "Draft the protocol")
    send(field, drilling_system="Rotary", water_cement_ratio="0,45")
    boss.goto("/projects/WALL/protocol/")
    press(boss, "Approve")

    follow(field, "Anchors")
    follow(field, "007")
    follow(field, "Installation record")
    grouted_on = (timezone.localdate() - timedelta(days=10)).isoformat()
    fill_in(field, offset_mm="80", free_length_m="12,1")
    expect(field.locator("aside")).to_contain_text("80 mm is above 50 mm")
    field.locator("[data-rows=stages]").get_by_role("button").click()
    send(field, **{"stages-1-stage": "First fill", "stages-1-on": grouted_on})
    expect(field.locator("main")).to_contain_text("Protocol v1")
    follow(field, "007")
    follow(field, "Start a test")
    send(field)
    type_readings(field, case(PASSING)["readings"])
    expect(field.locator("aside .heading")).to_contain_text("Pass")
    expect(field.locator("tr.saved")).to_have_count(len(case(PASSING)["readings"]))
    send(field)
    follow(field, "007")
    follow(field, "Tensioning record")
    expect(field.locator("[name=lock_off_load_kn]")).to_have_value("480")
    send(field, lift_off_load_kn="472", tail_length_mm="70")

    boss.goto("/review/")
    follow(boss, "007 #1")
    warning = boss.locator(".notice.warning", has_not_text="QR code")
    expect(warning).to_contain_text("Open nonconformity. Position")
    expect(boss.locator(".verdict")).to_contain_text("10.48 – 16.90")
    follow(boss, "007")
    follow(boss, "Close")
    send(boss, reason="The waling takes the offset.")
    follow(boss, "007 #1")
    boss.get_by_label("Accept", exact=True).check()
    send(boss)
    (row,) = Api(site.viewer).get("acceptance/?anchor=007").json()["results"]
    assert row["status"] == "accepted"


def test_from_the_excavation_example_to_anchors_with_test_plans(site, open_page):
    page = unpainted(open_page("engineer"))
    page.goto("/projects/WALL/design/")
    follow(page, "Calculations")
    page.click("a[href$='/excavation/']")
    expect(page.locator(".js-plotly-plot")).to_have_count(2)
    fill_in(without_charts(page), sheet_name="Pit")
    press(page, "Make its rows anchor types")
    made = site.project.anchortypes.filter(name__startswith="Pit, row")
    assert len(made) == 4
    for row, anchor_type in enumerate(made, 1):
        page.goto("/projects/WALL/anchors/new/")
        send(page, name=f"R{row}-1", last_name=f"R{row}-3", anchor_type=anchor_type.name)
        follow(page, f"R{row}-2")
        follow(page, "Start a test")
        send(page)
        proof_kn = round(1.25 * anchor_type.lock_off_load_kn, 1)
        expect(page.locator("tr.step", has_text="Proof load")).to_contain_text(f"{proof_kn:g} kN")
