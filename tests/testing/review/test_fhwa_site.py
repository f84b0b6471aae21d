"""What FHWA GEC 4 asks beyond one sheet: of the jack, of a reservation, and of the protocol."""

from datetime import date, timedelta

import pytest
from django.core.exceptions import ValidationError

from designs.models import AnchorType
from testing.equipment.frozen import working_days
from testing.load_tests.actions import submit_test
from testing.load_tests.record_warnings import record_warnings
from testing.models import Calibration
from tests.anchorsite.pages import save, visit
from tests.site import browser
from tests.testing.methods.build import ANCHOR
from tests.testing.methods.test_fhwa import RISING, SIXTY, fhwa, held
from tests.testing.protocol.test_protocol import approved, counted

GEC4 = "FHWA-GEC4"


@pytest.fixture
def tieback(site):
    kind = site.part(AnchorType, **ANCHOR | {"name": "Tieback", "nominal_load_kn": 400})
    return site.add_anchor("T-1", anchor_type=kind)


def warned(test):
    return {each.id: each.message.render() for each in record_warnings(test)}


def test_weekends_are_no_working_days():
    friday = date(2026, 3, 6)
    assert [working_days(friday, friday + timedelta(n)) for n in (-1, 2, 3, 65, 66)] == [
        *(0, 0, 1, 45, 46)
    ]


@pytest.mark.any_database
def test_the_jack_is_freshly_calibrated_when_submitted_and_has_a_load_cell_for_creep(site, tieback):
    today = site.project.today()
    days = next(n for n in range(99) if working_days(today - timedelta(n + 1), today) > 45)
    fresh = site.instrument("jack", "J-1", age_days=days, has_load_cell=True)
    old = site.instrument("jack", "J-2", age_days=days + 1)

    def asked_of(jack, method=GEC4, **options):
        test = site.start(tieback, method, used=[{"id": jack.pk}], **options)
        return warned(test).keys() & {"calibration_old", "no_load_cell"}

    assert asked_of(fresh, kind="suitability", extended_creep=True) == set()
    assert (asked_of(old), asked_of(old, "NLT-258")) == ({"calibration_old"}, set())
    calibration = old.calibrations.get()
    Calibration.objects.update(recorded_at=calibration.recorded_at - timedelta(30))
    assert asked_of(old, enhanced_creep=True) == {"no_load_cell"}


def test_failed_creep_is_counted_and_leaves_half_the_load_or_the_enhanced_test(site, tieback):
    approved(site, test_method=GEC4)
    client, others = browser(site.engineer), {"anchor_type": tieback.anchor_type}
    for anchor, index_mm in [(site.add_anchor(f"T-{n}", **others), 1.3) for n in (2, 3)] + [
        (tieback, 2.6)
    ]:
        assert counted(site)["extended_creep"].due == 0
        test = site.start(anchor, GEC4)
        site.record(test, fhwa(*RISING, held(SIXTY, index=index_mm), 20)["readings"])
        submit_test(site.engineer, test)
        if anchor != tieback:
            site.decide(test)
    for load_kn in (None, 266.1):
        with pytest.raises(ValidationError, match="no more than 266"):
            site.decide(test, "accept_with_reservation", reduced_lock_off_load_kn=load_kn)
    site.decide(test, "accept_with_reservation", reduced_lock_off_load_kn=266)
    assert [counted(site)[key].due for key in ("suitability", "extended_creep")] == [4, 2]

    assert "enhanced creep" in warned(site.start(tieback, GEC4))["other_test_failed"]
    save(client, "start-test", tieback.pk, enhanced_creep="on")
    enhanced = tieback.load_tests.first()
    assert enhanced.plan["creep_at_proof"]["hold_min"] == 60
    assert "enhanced creep" not in warned(enhanced)["other_test_failed"]
    assert "Enhanced creep test" in visit(client, "load-test", enhanced.pk).text
