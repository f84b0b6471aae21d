"""The tablet's list of the checks that are due."""

from playwright.sync_api import expect

from tests.browser.test_tablet_records import box
from tests.testing.monitoring.cells import monitoring
from tests.testing.monitoring.test_checks import stressed
from tests.testing.monitoring.test_series import approve


def test_a_due_lift_off_is_listed_and_leaves_the_list_once_recorded_offline(site, new_tablet):
    stressed(site, site.anchor, 7)
    approve(site, lift_off_first_months=6, inspection_every_months=9)
    tablet = new_tablet()
    tablet.take_offline()
    due = tablet.page.locator(".due a")
    expect(due).to_contain_text(["Lift-off check⚠ Overdue"])
    expect(due).to_have_count(1)

    tablet.link.up = False
    due.tap()
    box(tablet, "measured_with").select_option("lift_off")
    box(tablet, "load_kn").fill("465")
    tablet.tap("Save the record")
    expect(tablet.page.locator(".record-links")).to_be_visible()
    tablet.page.evaluate("location.hash = ''")
    expect(tablet.page.locator(".tiles a")).to_have_count(1)
    expect(due).to_have_count(0)
    assert len(monitoring(site)["due"]) == 1
    tablet.reconnect()
    assert monitoring(site)["due"] == []
