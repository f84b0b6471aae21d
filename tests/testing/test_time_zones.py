"""The server is in Madrid, and the site is in Bogotá."""

from datetime import UTC, date, datetime, time, timedelta
from uuid import uuid4
from zoneinfo import ZoneInfo

import pytest
from django.utils import timezone

from anchorsite.web.time_zones import typed_day
from designs.actions.projects import change_project
from designs.forms import ProjectForm
from testing.load_tests.record_warnings import record_warnings
from testing.methods.sheet import Reading
from testing.readings.actions import Sent, record_readings
from testing.records.actions import Draft, save_record
from tests.site import browser

pytestmark = pytest.mark.any_database

BOGOTA = "America/Bogota"
# 20:30 on the 9th in Bogotá, and 02:30 on the 10th in Madrid.
EVENING = datetime(2026, 3, 10, 1, 30, 7, tzinfo=UTC)


def move_to(site, zone):
    change_project(site.supervisor, site.project, {"time_zone": zone})
    site.project.refresh_from_db()


def loaded_in_the_evening(site, **options):
    test = site.start(**options)
    record_readings(site.engineer, test, [Sent(uuid4(), Reading(1, 0, 60, 0), EVENING)])
    return test


def fresh(test):
    return type(test).objects.get(pk=test.pk)


def test_an_evening_test_has_the_sites_date_and_its_calibration_holds(site):
    jack = site.instrument("jack", "J-1")
    test = loaded_in_the_evening(site, used=[{"id": jack.pk}])
    test.equipment["jack"]["calibration"] |= {
        "calibrated_on": "2025-03-09",
        "valid_until": "2026-03-09",
    }
    test.save(update_fields=["equipment"])

    def seen():
        warned = {each.id for each in record_warnings(fresh(test))}
        return fresh(test).tested_on, "calibration_expired" in warned

    assert seen() == (date(2026, 3, 10), True)
    move_to(site, BOGOTA)
    assert seen() == (date(2026, 3, 9), False)


def test_a_new_zone_checks_the_records_of_a_moved_test_again_and_tells_clients(site):
    """Six days of curing must not pass for seven."""
    loaded_in_the_evening(site)
    stages = [{"stage": "primary", "on": "2026-03-03"}]
    save_record(site.engineer, site.anchor, Draft(uuid4(), "installation", {"stages": stages}))
    assert not site.anchor.nonconformities.exists()
    site.anchor.refresh_from_db()
    move_to(site, BOGOTA)
    assert site.anchor.nonconformities.get().check_id == "curing"
    assert site.project.anchors.get().changed_at > site.anchor.changed_at


def test_pages_forms_exports_and_imports_are_in_the_projects_zone(site, monkeypatch):
    move_to(site, BOGOTA)
    monkeypatch.setattr(timezone, "now", lambda: EVENING)
    test, page = loaded_in_the_evening(site), browser(site.engineer)
    assert "9 Mar 2026, 20:30 UTC-05" in page.get(test.get_absolute_url()).text
    export = page.get(f"{test.get_absolute_url()}export/?format=csv")
    assert b"2026-03-09T20:30:07-05:00" in b"".join(export.streaming_content)
    start = {"kind": "acceptance", "method": "NLT-258", "resolution_mm": "0.01"}
    refused = page.post(f"/anchors/{site.anchor.pk}/test/", start | {"tested_on": "2026-03-10"})
    assert list(refused.context["form"].errors) == ["tested_on"]
    schedule = "Anchor;Work front;Ground zone;Anchor type;Installed on\n"
    schedule += f"B-1;North;Gravel;{site.type.name};2026-03-10"
    preview = page.post("/projects/WALL/imports/schedule/", {"pasted": schedule}, follow=True)
    assert "has not come yet" in preview.text
    assert timezone.get_current_timezone_name() == "Europe/Madrid"


def test_a_typed_day_has_no_hour_and_outlasts_a_change_of_zone(site):
    day, page = site.project.today() - timedelta(days=3), browser(site.engineer)
    start = {"kind": "acceptance", "method": "NLT-258", "resolution_mm": "0.01", "tested_on": day}
    page.post(f"/anchors/{site.anchor.pk}/test/", start)
    move_to(site, "Pacific/Kiritimati")
    test = site.anchor.load_tests.get()
    assert (test.started, test.tested_on) == (day, day)
    assert f"{day.day} {day:%b %Y}<" in page.get(site.anchor.get_absolute_url()).text


@pytest.mark.parametrize("name", ["Pacific/Pago_Pago", "Asia/Kathmandu", "Pacific/Kiritimati"])
def test_a_noon_is_its_day_and_a_moment_is_none(name):
    zone, day = ZoneInfo(name), date(2026, 3, 9)
    noon = datetime.combine(day, time(12), zone)
    assert typed_day(noon, zone) == day
    assert typed_day(noon + timedelta(milliseconds=1), zone) is None


@pytest.mark.parametrize("name", ["Mars/Olympus", "../zone.tab", "America", "Etc/GMT+5"])
def test_a_zone_that_is_not_listed_is_refused(name):
    assert list(ProjectForm({"name": "Wall", "time_zone": name}).errors) == ["time_zone"]
