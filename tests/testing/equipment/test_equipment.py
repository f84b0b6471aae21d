from datetime import UTC, date, datetime, timedelta

import pytest
from django.core.exceptions import PermissionDenied, ValidationError
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse
from django.utils import timezone

from anchorsite.models import AuditEvent
from anchorsite.plain.inputs import InputError
from testing.equipment.actions import add_calibration, save_instrument, withdraw_calibration
from testing.equipment.frozen import (
    calibration_state,
    equipment_json,
    equipment_warnings,
    freeze_equipment,
)
from testing.models import Calibration, Instrument, LoadTest
from tests.site import Api, Site, browser

pytestmark = pytest.mark.any_database

POINTS = [[10, 30], [100, 330], [310, 930]]
DAY = date(2024, 5, 10)


def jack(site, serial="J-1", **values):
    new = Instrument(project=site.project, kind="jack")
    return save_instrument(site.engineer, new, {"serial": serial, **values})


def gauge(site, serial="G-1", resolution_mm=0.01):
    values = {"kind": "gauge", "serial": serial, "resolution_mm": resolution_mm}
    return save_instrument(site.engineer, Instrument(project=site.project), values)


def calibrate(site, instrument, day=DAY, **values):
    values = {"calibrated_on": day, "reference": "Lab 7", **values}
    return add_calibration(site.engineer, instrument, values)


def used_in_a_test(site, *instruments, at=datetime(2024, 6, 1, tzinfo=UTC)):
    return LoadTest(
        equipment=freeze_equipment(site.project.pk, [{"id": each.pk} for each in instruments]),
        plan={"coarsest": {"gauge_mm": 0.01, "load_kn": 3}},
        started_at=at,
    )


def warned(test):
    return [remark.id for remark in equipment_warnings(test)]


@pytest.mark.each_database
def test_a_serial_is_unique_among_a_projects_instruments_of_one_kind(site):
    first = jack(site)
    gauge(site, "J-1")
    jack(Site("OTHER"))
    save_instrument(site.engineer, first, {"serial": "J-1", "description": "Blue"})
    with pytest.raises(ValidationError, match="already in the project"):
        jack(site, "j-1")


def test_changes_are_audited_and_need_a_recorder(site):
    one = jack(site)
    calibration = calibrate(site, one)
    with pytest.raises(PermissionDenied):
        withdraw_calibration(site.viewer, calibration, "Wrong jack.")
    for _again in range(2):
        withdraw_calibration(site.engineer, calibration, "Wrong jack.")
    actions = AuditEvent.objects.values_list("action", flat=True)[:3]
    assert list(actions) == ["calibration.withdrawn", "calibration.added", "jack.added"]
    page = browser(site.viewer).get(reverse("project-history", args=["WALL"]))
    assert "J-1: Lab 7" in page.text


def test_a_calibration_is_of_today_at_the_latest(site):
    one, today = jack(site), timezone.localdate()
    calibrate(site, one, today)
    calibrate(site, one, date(1990, 1, 1))
    for day in (today + timedelta(1), date(1989, 12, 31)):
        with pytest.raises(ValidationError, match="calibrated_on"):
            calibrate(site, one, day)


@pytest.mark.each_database
def test_the_list_has_what_is_in_use_with_the_latest_standing_calibration(site):
    one, dial = jack(site, resolution_bar=2), gauge(site)
    latest = calibrate(site, one, points=POINTS[::-1])
    calibrate(site, one, date(2023, 1, 1))
    withdraw_calibration(site.engineer, calibrate(site, one, date(2024, 6, 1)), "Wrong.")
    jack(site, "J-2", retired=True)
    calibration = {"id": latest.pk, "reference": "Lab 7", "points": POINTS}
    calibration |= {"calibrated_on": "2024-05-10", "valid_until": "2025-05-10"}
    calibration["recorded_on"] = site.project.today().isoformat()
    expected = [
        {"id": one.pk, "kind": "jack", "serial": "J-1", "resolution_kn": 6}
        | {"calibration": calibration},
        {"id": dial.pk, "kind": "gauge", "serial": "G-1", "resolution_mm": 0.01}
        | {"counts_down": False, "calibration": None},
    ]
    assert equipment_json(site.project.pk) == expected
    api = Api(site.viewer)
    page = api.get("equipment/?project=WALL&page_size=1").json()
    assert page["results"] == expected[:1]
    assert api.client.get(page["next"]).json() == {"next": None, "results": expected[1:]}
    assert api.get("equipment/").status_code == 400


def test_a_test_keeps_the_calibration_that_the_tablet_used(site):
    one = jack(site)
    old, new = calibrate(site, one), calibrate(site, one)
    withdraw_calibration(site.engineer, old, "Wrong.")
    save_instrument(site.engineer, one, {"retired": True})

    def frozen(**entry):
        return freeze_equipment(site.project.pk, [{"id": one.pk, **entry}])["jack"]["calibration"]

    assert frozen()["id"] == new.pk
    assert frozen(calibration_id=old.pk)["id"] == old.pk
    assert frozen(calibration_id=None) is None


def test_a_test_has_one_jack_and_three_gauges_of_its_own_project(site):
    jacks = [{"id": jack(site, serial).pk} for serial in "AB"]
    gauges = [{"id": gauge(site, serial).pk} for serial in "DCBA"]
    frozen = freeze_equipment(site.project.pk, [*gauges[:3], jacks[0]])
    assert [each["serial"] for each in frozen["gauges"]] == ["D", "C", "B"]
    foreign = {"id": jack(Site("OTHER")).pk}
    mixed_up = jacks[0] | {"calibration_id": calibrate(site, jack(site)).pk}
    for used in (jacks, gauges, gauges[:1] * 2, [foreign], [mixed_up], [{"id": 10**30}], [{}]):
        with pytest.raises(InputError, match=r"^equipment: "):
            freeze_equipment(site.project.pk, used)


def test_what_is_missing_or_withdrawn_warns(site):
    one = jack(site)
    assert warned(used_in_a_test(site)) == ["no_jack"]
    assert warned(used_in_a_test(site, one, gauge(site))) == ["no_calibration"] * 2
    calibration = calibrate(site, one)
    test = used_in_a_test(site, one)
    assert warned(test) == []
    withdraw_calibration(site.engineer, calibration, "Leaking.")
    [remark] = equipment_warnings(test)
    assert remark.id == "calibration_withdrawn"
    assert all(part in remark.message.render() for part in ("J-1", "§4.6", "Leaking."))


@pytest.mark.parametrize(
    ("utc", "expired"),
    [
        ("2024-05-09T21:59Z", True),
        ("2024-05-09T22:00Z", False),
        ("2025-05-10T21:59Z", False),
        ("2025-05-10T22:00Z", True),
    ],
)
@pytest.mark.each_database
def test_a_calibration_holds_by_the_sites_own_date(site, utc, expired):
    one = calibrate(site, jack(site)).instrument
    test = used_in_a_test(site, one, at=datetime.fromisoformat(utc))
    assert warned(test) == ["calibration_expired"] * expired


@pytest.mark.parametrize(("bar", "mm", "count"), [(1, 0.01, 0), (1.01, 0.01, 1)])
def test_an_instrument_may_be_as_coarse_as_the_guide_allows(site, bar, mm, count):
    one, dial = jack(site, resolution_bar=bar), gauge(site, resolution_mm=mm)
    calibrate(site, one, points=POINTS)
    calibrate(site, dial)
    assert warned(used_in_a_test(site, one, dial)) == ["instrument_too_coarse"] * count


@pytest.mark.parametrize(("mm", "ids"), [(0.01, []), (0.011, ["gauge_too_coarse"])])
def test_a_gauge_that_is_too_coarse_is_the_judges_warning_alone(site, mm, ids):
    dial = site.instrument("gauge", "G-9", resolution_mm=mm)
    test = site.start(kind="suitability", used=[{"id": dial.pk}])
    assert warned(test) == ["no_jack"]
    assert [each["id"] for each in test.evaluation.result["warnings"]] == ids


@pytest.mark.parametrize(
    ("days_left", "state"), [(31, "valid"), (30, "expiring"), (0, "expiring"), (-1, "expired")]
)
def test_a_calibrations_state(days_left, state):
    today = date(2025, 5, 10) - timedelta(days_left)
    assert calibration_state(Calibration(calibrated_on=DAY), today) == state


def test_a_pasted_table_is_mended_and_then_converts(site):
    one, client = jack(site), browser(site.engineer)

    def send(table, content=b"%PDF-1.7"):
        typed = {"calibrated_on": DAY, "reference": "Lab 7", "points": table}
        file = SimpleUploadedFile("lab.pdf", content)
        return client.post(f"{one.get_absolute_url()}calibrate/", typed | {"file": file})

    page = send("\nkN;bar\n30;10\n33O;100")
    errors = page.context["form"].errors
    assert errors["points"][0].startswith("Row 4, column A:")
    assert errors["file"] == ["Choose the file again."]
    assert "33O;100" in page.text
    table = "kN;bar\n30;10\n330;100"
    assert "25 MB" in send(table, bytes(26 * 2**20)).context["form"].errors["file"][0]
    assert send(table).status_code == 302
    page = client.get(one.get_absolute_url(), {"load_kn": "180,0", "pressure_bar": "101"})
    assert "180.0 kN = 55.0 bar" in page.text
    assert "covers 10 to 100 bar" in page.context["converter"].errors["pressure_bar"][0]
    assert one.calibration.certificate.get_absolute_url() in page.text


def test_a_line_is_stored_as_its_ends(site):
    one = jack(site)
    line = {"slope_kn_per_bar": "2,5", "intercept_kn": "-5", "highest_bar": "400"}
    typed = {"calibrated_on": DAY, "reference": "Lab 7", **line}
    browser(site.engineer).post(f"{one.get_absolute_url()}calibrate/?as=line", typed)
    assert one.calibration.points == [[2, 0], [400, 995]]


def test_a_jacks_display_has_one_unit(site):
    typed = {"serial": "J-1", "resolution_bar": "2", "resolution_kn": "5"}
    page = browser(site.engineer).post(reverse("add-jack", args=["WALL"]), typed)
    assert list(page.context["form"].errors) == ["resolution_kn"]


def test_adding_an_older_calibration_says_that_it_is_not_in_use(site):
    address, client = f"{gauge(site).get_absolute_url()}calibrate/", browser(site.engineer)
    for day, told in [(DAY, False), (DAY - timedelta(1), True)]:
        page = client.post(address, {"calibrated_on": day, "reference": "Lab 7"}, follow=True)
        assert ("a later calibration" in page.text) == told
