from uuid import uuid4

import pytest
import segno
from django.urls import reverse

from anchorsite.models import AuditEvent
from anchorsite.templatetags.ui import when
from reports.documents import certificate as certificates
from reports.documents import issuing
from reports.documents.method import choices_applied
from reports.models.documents import Certificate
from testing.attachments.files import file_path
from testing.load_tests import actions as load_tests
from testing.methods import evaluate
from testing.methods.sheet import Reading
from testing.models import LoadTest, Seal
from testing.readings import actions as readings
from testing.readings import notes
from testing.review import actions as review
from testing.seals.chain import seal_of
from tests.reports.documents.pdfs import Printed, download, in_spanish
from tests.sheets import case, expected
from tests.site import FAILING, PASSING, Api, browser

pytestmark = pytest.mark.any_database

ADDRESS = "https://anchors.example"


def certificate(site, test):
    return download(site.viewer, "certificate", test.pk)


def submitted(site, name):
    return site.submitted(name, site.add_anchor("B-1", anchor_type=site.type_of(name)))


def note(site, test, text):
    notes.add_note(
        site.engineer, test, notes.Noted(uuid4(), "incident", site.engineer, None, 5, text)
    )


@pytest.mark.each_database
def test_it_gives_the_verdict_the_decision_the_checks_and_every_reading(site):
    jack = site.instrument("jack", "J-77", [[0, 0], [500, 1000]])
    test = site.start(used=[{"id": jack.pk}])
    site.record(test, case(FAILING)["readings"])
    load_tests.submit_test(site.engineer, test)
    site.decide(test, "accept_with_reservation", "Watch it.", reduced_lock_off_load_kn=400)
    pdf, wanted = certificate(site, test), expected(FAILING)

    first = pdf.pages[0]
    assert first.index("Fail") < first.index("Accepted with reservation") < first.index("Checks")
    assert "Reduced lock-off load: 400 kN, in place of 480 kN Comment: Watch it." in pdf
    assert f"Creep index {wanted['creep_index_mm']:.2f} mm limit 1.2" in pdf
    assert f"Apparent free length {wanted['apparent_free_length_m']:.2f} m" in pdf
    for check in test.evaluation.result["checks"]:
        assert "{title} {clause} {message}".format_map(check) in pdf
    for reading in case(FAILING)["readings"]:
        assert "{step} {minutes:g} {load_kn:.1f} {displacement_mm:.2f}".format_map(reading) in pdf
    assert f"J-77 – C-1 {when(jack.calibration.calibrated_on)}" in pdf
    assert "Recorded by engineer Decided by supervisor" in pdf
    assert "Time (min, log scale)" in pdf
    assert all(seal_of(test).digest in page for page in pdf.pages)
    assert "DRAFT" not in pdf and "Simulated" not in pdf
    assert pdf.is_pdf_a and not any(pdf.picture_counts())


def test_a_six_cycle_test_prints_in_the_projects_language(site):
    in_spanish(site)
    name = "257-investigation-knee"
    test = submitted(site, name)
    load_tests.set_critical_load(site.supervisor, test, 555, "By eye.")
    pdf = certificate(site, site.decide(test))
    assert "Certificado de ensayo" in pdf and "Página 1 de" in pdf
    constructed = "{critical_creep_load_kn:.1f}".format_map(expected(name)).replace(".", ",")
    assert f"en 555 kN. Por construcción: {constructed} kN. By eye." in pdf
    cycles = [step for step in test.evaluation.figures["steps"] if step["elastic_mm"]]
    assert len(cycles) >= 6
    for step in cycles:
        assert "{elastic_mm:.2f} {permanent_mm:.2f}".format_map(step).replace(".", ",") in pdf


def test_a_loggers_readings_are_thinned_and_it_says_so(site):
    name = "258-acceptance-logger"
    pdf = certificate(site, submitted(site, name))
    assert "thinned to the scheduled times" in pdf
    assert f"of {len(case(name)['readings'])} readings" in pdf
    assert len(pdf.reader.pages) <= 3


def test_it_shows_corrections_notes_typed_values_and_the_warnings_at_the_decision(site):
    test = site.tested()
    old = test.readings.get(step=2)
    typed = {"load": "97,5", "load_unit": "bar", "load_source": "confirmed", "gauges": ["82,7"]}
    typed |= {"signs": [-1], "offset_mm": 100, "planned_step": 2}
    new = old.values._replace(displacement_mm=17.3)
    mended = readings.Sent(uuid4(), new, replaces=old.uid, reason="Misread.", typed=typed)
    readings.record_readings(site.engineer, test, [mended])
    note(site, test, "A hose burst.")
    load_tests.submit_test(site.engineer, test)
    site.record(test, [Reading(9, 0, 11, 22).to_json()])
    pdf = certificate(site, site.decide(test))
    assert f"{old.displacement_mm} mm Step 2, minute 0: 195 kN, 17.3 mm engineer" in pdf
    assert "Misread." in pdf
    assert "17.30 97,5 bar (confirmed) · 82,7 mm (+ 100 mm)" in pdf
    assert "11 kN, 22 mm (Not used)" in pdf
    assert "Incident: A hose burst." in pdf
    assert "Warning: Incidents noted: 1." in pdf


def test_a_draft_says_so_on_every_page_and_is_not_stored(site):
    pdf = certificate(site, site.submitted())
    assert len(pdf.pages) > 1 and all("DRAFT: not decided" in page for page in pdf.pages)
    assert "Pass" in pdf and "Seal" not in pdf
    assert not site.project.attachments.exists()


def test_a_draft_never_shows_a_verdict_of_older_readings(site):
    test = site.tested()
    LoadTest.objects.update(revision=test.revision + 1)
    pdf = certificate(site, test)
    assert "Not judged" in pdf and "Pass" not in pdf


def test_a_test_with_no_readings_or_one_prints(site):
    test = site.start()
    assert "There are no readings yet." in certificate(site, test)
    site.record(test, case(PASSING)["readings"][:1])
    assert "Incomplete" in certificate(site, test)


@pytest.mark.each_database
def test_it_is_issued_with_the_decision_and_stays_the_same_bytes(site, settings):
    settings.SITE_URL = ADDRESS
    test = site.decide(site.submitted())
    seal = seal_of(test)
    stored = file_path(seal.certificate.file.sha256).read_bytes()
    in_spanish(site)
    assert Api(site.viewer).get(f"load-tests/{test.pk}/certificate/").content == stored
    review.reopen(site.supervisor, test, "A doubt.")
    assert "BORRADOR" in certificate(site, test)
    assert download(site.viewer, "issued-certificate", seal.digest).content == stored
    withdrawal = reverse("issued-certificate", args=[Seal.objects.last().digest])
    assert browser(site.viewer).get(withdrawal).status_code == 404


def test_what_changes_after_the_seal_is_not_in_a_certificate_printed_late(site):
    test = site.decide(site.submitted())
    seal = seal_of(test)
    on_time = certificates.sealed_certificate(seal, ADDRESS)
    review.reopen(site.supervisor, test, "A doubt.")
    old = test.readings.get(step=2)
    late = readings.Sent(uuid4(), old.values._replace(load_kn=7), replaces=old.uid, reason="Late.")
    readings.record_readings(site.engineer, test, [late])
    note(site, test, "Late.")
    site.project.anchors.update(name="Renamed")
    assert certificates.sealed_certificate(Seal.objects.get(pk=seal.pk), ADDRESS) == on_time


def test_with_no_address_the_first_download_gives_the_qr_code_its_own(site):
    test = site.decide(site.submitted())
    assert not Certificate.objects.exists()
    url = f"http://testserver{seal_of(test).get_absolute_url()}"
    link, _signature = certificate(site, test).reader.pages[0]["/Annots"]
    assert link.get_object()["/A"]["/URI"] == url
    drawn = certificates.sealed_certificate(seal_of(test), "http://testserver/").seal["svg"]
    assert segno.make(url, error="m").svg_inline(omitsize=True, border=2)[4:] in drawn


def test_a_returned_test_has_no_certificate(site, settings):
    settings.SITE_URL = ADDRESS
    site.decide(site.submitted(), "return")
    address = reverse("issued-certificate", args=[Seal.objects.get().digest])
    assert browser(site.viewer).get(address).status_code == 404
    assert not Certificate.objects.exists()


@pytest.mark.each_database
def test_two_that_race_end_with_one(site, monkeypatch):
    seal = seal_of(site.decide(site.submitted()))
    printing, rival = issuing.print_pdf, []

    def overtaken(*arguments):
        monkeypatch.undo()
        rival.append(issuing.issued(seal, "http://rival.example"))
        return printing(*arguments)

    monkeypatch.setattr(issuing, "print_pdf", overtaken)
    assert [issuing.issued(seal, ADDRESS)] == rival
    assert site.project.attachments.count() == 1
    assert AuditEvent.objects.filter(action="certificate.issued").count() == 1


def test_a_failure_to_print_does_not_fail_the_decision(site, settings, monkeypatch):
    settings.SITE_URL = ADDRESS
    with monkeypatch.context() as patch:
        patch.setattr(issuing, "print_pdf", lambda *_arguments: 1 / 0)
        test = site.decide(site.submitted())
    assert site.status() == "accepted" and not Certificate.objects.exists()
    assert "Accepted" in certificate(site, test)


def test_a_damaged_file_is_not_handed_out(site):
    test = site.decide(site.submitted())
    assert Printed(issuing.certificate_of(test, ADDRESS).content).is_pdf_a
    file_path(Certificate.objects.get().file.sha256).write_bytes(b"%PDF- changed")
    page = browser(site.viewer).get(reverse("certificate", args=[test.pk]))
    assert page.status_code == 409 and "Restore it from a backup" in page.text


CHOICES = ("1.25 times", "0.90", "lock-off load lasts", "minute 3", "second half", "undermines")
CHOICES += ("added to the bounds", "overstates", "constructed")


@pytest.mark.parametrize(
    ("name", "wanted"),
    [
        (PASSING, {"0.90", "minute 3", "undermines"}),
        ("258-acceptance-no-unloading", {"0.90", "minute 3", "undermines", "overstates"}),
        ("258-investigation-knee", {"second half", "constructed"}),
        ("257-acceptance-pass", {"lock-off load lasts", "second half", "undermines"}),
        ("257-suitability-friction", {"second half", "undermines", "constructed"}),
        ("guide-short-bond-pass", {"1.25 times", "0.90", "added to the bounds"}),
    ],
)
def test_only_the_choices_that_bear_on_the_test_are_listed(name, wanted):
    text = " ".join(choices_applied(case(name), evaluate(case(name)).to_json()))
    assert {words for words in CHOICES if words in text} == wanted
