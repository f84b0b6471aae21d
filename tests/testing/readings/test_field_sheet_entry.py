"""The entry page takes what the field sheet has: pressures, each gauge, and the sheet's scan."""

from uuid import uuid4

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from testing.load_tests.actions import submit_test
from testing.methods.sheet import Reading
from testing.readings.actions import Sent, record_readings
from testing.seals.verify import chain_faults, standing_faults
from tests.sheets import case
from tests.site import PASSING, browser

pytestmark = pytest.mark.any_database

POINTS = [[0, 0], [100, 380], [200, 800]]


def row(step, minutes, load, *gauges):
    typed = {"id": uuid4(), "step": step, "minutes": minutes, "load_kn": load}
    typed |= {f"gauge_{number}_mm": text for number, text in enumerate(gauges, 1)}
    return {f"x{step}t{minutes}-{name}": value for name, value in typed.items()}


def send(site, test, data, query="?pressure=bar&gauges=2"):
    address = f"{test.get_absolute_url()}readings/{query}"
    return browser(site.engineer).post(address, data, follow=True)


def with_jack(site, *gauges):
    used = [site.instrument("jack", "J-1", POINTS), *gauges]
    return site.start(used=[{"id": each.pk} for each in used])


def stored(test):
    return [(r.load_kn, r.displacement_mm, r.gauges_mm) for r in test.current_readings()]


def test_a_sheet_of_pressures_and_gauges_is_judged_as_its_loads_and_their_mean(site):
    down = site.instrument("gauge", "G-2", resolution_mm=0.01, counts_down=True)
    test = with_jack(site, site.instrument("gauge", "G-1", resolution_mm=0.01), down)
    rows, readings = {}, case(PASSING)["readings"]
    for each in reversed(readings):
        kn, mm = each["load_kn"], each["displacement_mm"]
        bar = kn / 3.8 if kn <= 380 else 100 + (kn - 380) / 4.2
        gauges = (f"{5 + 1.01 * mm:.2f}", f"{95 - 0.99 * mm:.2f}".replace(".", ","))
        rows |= row(each["step"], each["minutes"], f"{bar:.1f}", *gauges)
    page = send(site, test, rows)
    assert "600 kN · 152.4 bar" in page.text
    assert [each[:2] for each in stored(test)] == [
        (pytest.approx(each["load_kn"], abs=0.25), pytest.approx(each["displacement_mm"], abs=0.01))
        for each in readings
    ]
    submit_test(site.engineer, test)
    assert site.decide(test).evaluation.verdict == "pass"
    assert all(len(each["gauges_mm"]) == 2 for each in test.evaluation.sheet["readings"])
    assert "15.8 bar · 5.00 / 95,00 mm" in browser(site.viewer).get(test.get_absolute_url()).text
    assert [*chain_faults(site.project), *standing_faults(site.project)] == []


@pytest.mark.parametrize(("unit", "typed"), [("bar", "150"), ("MPa", "15,0"), ("psi", "2175.57")])
def test_a_pressure_is_in_its_columns_unit_which_the_page_then_keeps(site, unit, typed):
    test = with_jack(site)
    send(site, test, row(5, 1, typed, 70, 72) | row(5, 2, "", 71, 72), f"?pressure={unit}&gauges=2")
    load_kn = pytest.approx(590, abs=0.01)
    assert stored(test) == [(load_kn, 71, (70, 72)), (load_kn, 71.5, (71, 72))]
    assert [each.typed["load_source"] for each in test.readings.all()] == ["typed", "carried"]
    page = browser(site.engineer).get(f"{test.get_absolute_url()}readings/")
    assert page.context["columns"].query == f"?pressure={unit}&gauges=2"


def test_a_row_that_lacks_a_gauge_or_leaves_the_calibration_keeps_its_text(site):
    test = with_jack(site)
    page = send(site, test, row(1, 0, "16", "3,21", "") | row(2, 0, "510", 20, 21))
    assert 'value="3,21"' in page.text
    assert "510 bar is outside the calibration" in page.text
    assert stored(test) == []
    assert "no jack with a calibration" in send(site, site.start(), row(1, 0, "16", 1, 2)).text


def test_paper_carries_on_from_a_tablet_with_its_zero_and_its_steps(site):
    test = with_jack(site)
    typed = {"load": "195", "load_unit": "kN", "load_source": "typed", "gauges": ["80", "82"]}
    typed |= {"signs": [-1, -1], "offset_mm": 98, "planned_step": 2}
    record_readings(site.engineer, test, [Sent(uuid4(), Reading(3, 0, 195, 17), typed=typed)])
    send(site, test, row(4, 0, "330", 62, 64), "?gauges=2")
    assert stored(test)[-1] == (330, 35, (36, 34))
    assert test.readings.last().typed["planned_step"] == 3


def test_a_mistyped_pressure_is_corrected_as_a_pressure(site):
    test = with_jack(site)
    send(site, test, row(2, 0, "15", 17, 18))
    values = {"id": uuid4(), "step": 2, "minutes": 0, "load_kn": 57, "displacement_mm": 17.5}
    address = f"{test.readings.get().uid}/correct/"
    send(site, test, values | {"pressure": "50", "reason": "Misread."}, address)
    assert stored(test) == [(190, 17.5, (17, 18))]


def test_a_scan_is_kept_once_and_a_wrong_file_loses_no_row_and_submits_nothing(site):
    test = site.start()

    def scans(*names):
        known = {"sheet.pdf": b"%PDF-1.7 sheet", "readings.csv": b"1;2", "empty.jpg": b""}
        return {"scan": [SimpleUploadedFile(name, known[name]) for name in names]}

    typed = row(1, 0, 60, 0, 0) | {"submit_test": ""}
    page = send(site, test, typed | scans("readings.csv", "sheet.pdf", "empty.jpg"), "?gauges=2")
    assert page.text.count("A scan must be a PDF") == 2
    assert (len(stored(test)), site.status()) == (1, "in_test")
    send(site, test, {"submit_test": ""} | scans("sheet.pdf"), "")
    scan = test.notes.get().photo
    assert scan.get_absolute_url() in browser(site.supervisor).get(test.get_absolute_url()).text
    assert (scan.name, site.status()) == ("sheet.pdf", "awaiting_review")
