"""Anchors with no lock-off load, and a test nail's own lengths."""

import pytest
from django.core.exceptions import ValidationError

from designs.models import AnchorType
from testing.ground.type_checks import design_checks
from testing.load_tests.actions import submit_test
from testing.load_tests.record_warnings import FLAGS, record_warnings
from testing.methods.project.copies import copy_of
from testing.models import LoadTest
from tests.anchorsite.pages import refused, save, visit
from tests.nails import GEC7, NAIL, TEST_NAIL, add_nails, readings_for, submitted
from tests.reports.documents.pdfs import download
from tests.site import Api, browser
from tests.testing.field.test_field import send, start
from tests.testing.field.test_field_records import pack
from tests.testing.imports.test_import_pages import Flow
from tests.testing.protocol.test_protocol import approved
from tests.testing.test_units import KIP, use

pytestmark = pytest.mark.any_database


def test_a_type_needs_a_lock_off_load_or_a_resistance_and_a_free_length_if_it_is_stressed(site):
    client, place = browser(site.engineer), ("add-anchor-type", "WALL")
    no_load = refused(client, *place, **NAIL | {"design_resistance_kn": ""})
    assert list(no_load.errors) == ["lock_off_load_kn"]
    assert list(refused(client, *place, **NAIL, lock_off_load_kn=50).errors) == ["free_length_m"]
    save(client, *place, **NAIL)
    checks = design_checks(AnchorType.objects.get(name="Nail"))
    assert checks and not {"inputs", "proof_load", "free_length"} & {each.id for each in checks}


def test_a_schedule_of_nails_is_imported(site):
    flow = Flow(
        site,
        "Nail;Nail length (m);Pullout resistance (kN);Tendon area (mm²);Elastic modulus (GPa);"
        "Yield strength (MPa);Tensile strength (MPa)\nN-1;8;320;510;200;517;690",
    )
    assert "no lock-off load, so it is not left stressed" in flow.text
    flow.save()
    kind = site.project.anchors.get(name="N-1").anchor_type
    assert (kind.name, kind.lock_off_load_kn, kind.free_length_m) == ("320 kN, 0+8 m", None, 0)


def test_over_rest_the_loads_follow_the_test_nail_and_bad_starts_name_their_field(site):
    (nail,), api = add_nails(site, 1), Api(site.engineer)
    body = {"anchor_id": str(nail.pk), "method": GEC7, "kind": "acceptance"}
    for changes, field in [
        ({"method": "NLT-258"}, "anchor.lock_off_load_kn"),
        ({}, "anchor.free_length_m"),
        (TEST_NAIL | {"bond_length_m": 0}, "bond_length_m"),
        ({"anchor_id": str(site.anchor.pk), "method": "NLT-258"} | TEST_NAIL, "bond_length_m"),
    ]:
        assert list(api.post("load-tests/", body | changes).json()["fields"]) == [field]
    assert not LoadTest.objects.exists()
    test = api.post("load-tests/", body | TEST_NAIL).json()
    assert test["plan"]["proof_load_kn"] == 90
    assert "lock_off" not in {step["role"] for step in test["plan"]["steps"]}
    figures = api.get(f"load-tests/{test['id']}/sheet/").json()["anchor"]
    assert figures.items() >= (TEST_NAIL | {"design_resistance_kn": 120}).items()


def test_in_kips_from_the_page_to_the_certificate_with_no_false_warning(site):
    (nail,), client = add_nails(site, 1), browser(site.engineer)
    approved(site, test_method="NLT-258")
    use(site, "kip")
    assert "bond_length_m" not in visit(client, "start-test", site.anchor.pk).values
    assert list(refused(client, "start-test", nail.pk, bond_length_m=10).errors) == [
        "free_length_m"
    ]
    save(client, "start-test", nail.pk, bond_length_m=12, free_length_m=16)
    test = LoadTest.objects.get()
    save(client, "test-inputs", test.pk, bond_length_m=10, reason="Measured again.")
    test.refresh_from_db()
    assert test.own_lengths == {"bond_length_m": 3.048, "free_length_m": 4.8768}
    assert test.plan["proof_load_kn"] == pytest.approx(0.75 * 40 * 3.048)
    site.record(test, readings_for(test.plan))
    submit_test(site.engineer, test)
    assert {each.id for each in record_warnings(test)} <= FLAGS
    assert (
        "reduced_lock_off_load_kn"
        not in visit(browser(site.supervisor), "load-test", test.pk).values
    )
    site.decide(test, comment="")
    assert site.status(nail) == "accepted"
    text = download(site.viewer, "certificate", test.pk).text
    assert f"{91.44 / KIP:.2f} kip" in text and "10 ft" in text and "Lock-off load" not in text


def test_a_tablet_starts_a_copy_of_the_method_with_the_lengths_that_it_was_given(site):
    (nail,) = add_nails(site, 1)
    approved(site, own_methods={"acceptance": copy_of(GEC7, "acceptance") | {"name": "Contract"}})
    packed = pack(site)
    stressed, design = (packed["designs"][each["design"]] for each in packed["anchors"])
    assert not any("nail" in each for each in stressed["plans"])
    assert {each["method"] for each in design["plans"] if "nail" in each} == {GEC7, "PROJECT"}
    assert "tensioning" not in packed["anchors"][1]["records"]["offered"]
    asked = {"anchor_id": str(nail.pk), "method": "PROJECT", "basis": design["basis"], **TEST_NAIL}
    assert send(site.engineer, start(site, **asked)) == ["stored"]
    test = LoadTest.objects.get()
    assert test.plan["proof_load_kn"] == 90
    assert "inputs_changed" not in {each.id for each in record_warnings(test)}


def test_a_reservation_has_no_load_to_reduce(site):
    creeping, pulled = add_nails(site, 2)
    test = submitted(site, creeping, index_mm=2.6)
    with pytest.raises(ValidationError, match="no lock-off load to reduce"):
        site.decide(test, "accept_with_reservation", reduced_lock_off_load_kn=40)
    test = site.start(pulled, GEC7, **TEST_NAIL)
    *held, last = readings_for(test.plan)
    site.record(test, [*held, last | {"load_kn": 95, "displacement_mm": 30, "pulled_out": True}])
    submit_test(site.engineer, test)
    with pytest.raises(ValidationError, match="pulled out"):
        site.decide(test, "accept_with_reservation")
