"""Documents of tests by FHWA and by a project's own method, and in a project's units."""

import re
import threading
from uuid import uuid4

import pytest
from django.urls import reverse

from reports import tasks
from reports.documents.method import choices_applied
from testing.load_tests import actions as load_tests
from testing.methods import evaluate
from testing.methods.built_in import BUILT_IN
from testing.methods.project.copies import copy_of
from testing.protocol.own_methods import in_words
from testing.records.actions import Draft, save_record
from testing.seals.verify import chain_faults, file_faults, standing_faults
from tests.anchorsite.pages import Page
from tests.reports.documents.pdfs import Printed, download
from tests.reports.methods import BY_CREEP, BY_LOSS, FHWA, NAME, prepare, run, sheet_for
from tests.site import Api, browser

pytestmark = pytest.mark.any_database

STANDARD = re.compile(r"NLT|FHWA|Guide|Guía|standard|\bnormas?\b")
# The protocol repeats these from the calculations, which stay in SI.
DESIGN_CHECK = re.compile(
    r"(Steel stress|bears its proof load|the nominal load|for stressing)"
    r" \S+ \S+ [\d.]+ [≤≥] [\d.]+ (MPa|kN|m)"
)
SI = re.compile(r"\b(kN|mm|MPa|GPa)\b|\d m\b|\(m\)")


def decided(site, test):
    load_tests.submit_test(site.engineer, test)
    return site.decide(test)


def certificate(site, test):
    return download(site.viewer, "certificate", test.pk)


def field_sheet(site, **query):
    return download(site.viewer, "field-sheet", site.anchor.pk, **query)


def dossier(site):
    before = set(threading.enumerate())
    asked = tasks.ask_for_dossier(site.engineer, site.project, None, "http://testserver/")
    for worker in set(threading.enumerate()) - before:
        worker.join()
    return download(site.viewer, "dossier", asked.pk)


def test_an_fhwa_certificate_gives_its_terms_the_creep_as_judged_and_its_choices(site):
    prepare(site, test_load_factor=1.4)
    pdf = certificate(site, decided(site, run(site, FHWA, 1.5, 60)))
    assert "Acceptance test (proof test) #1" in pdf and "Pass FHWA GEC 4" in pdf
    assert "Design load 400 kN Proof load 560 kN Alignment load 20 kN" in pdf
    assert "Creep, 6 to 60 min 1.50 mm limit 2" in pdf
    assert "1.4 × DL" in pdf
    assert "least 10.40, warning over 16.80" in pdf
    for choice in ("paraphrase of FHWA-IF-99-015", "scaled up", "completed extended hold decides"):
        assert choice in pdf
    assert "any change of load" in pdf and "NLT" not in pdf and "_" not in pdf.text


def test_an_extended_creep_test_has_no_choice_about_an_extended_hold():
    sheet = sheet_for(kind="suitability", extended_creep=True)
    said = " ".join(choices_applied(sheet, evaluate(sheet).to_json()))
    assert "last log cycle" in said and "extended hold" not in said


@pytest.mark.parametrize(("own", "language"), [(BY_CREEP, "es"), (BY_LOSS, "en")])
def test_an_own_methods_papers_name_its_specification_and_no_standard(site, own, language):
    prepare(site, language=language, own=own)
    jack = site.instrument("jack", "J-1", [[0, 0], [500, 1000]])
    blank = field_sheet(site)
    test = run(site, "PROJECT", 2.5 if own is BY_LOSS else 0.4, 50, used=[{"id": jack.pk}])
    pdf = certificate(site, decided(site, test))
    for paper in (blank, pdf):
        assert NAME in paper and not STANDARD.findall(paper.text)
    if own is BY_LOSS:
        assert f"{NAME}, as approved in version 1 of the protocol." in pdf
        for _title, rules in in_words(test.inputs["specification"]):
            assert all(f"{label} {text}" in pdf for label, text in rules)
        loss = test.evaluation.figures["load_loss_percent"]
        assert f"Load loss, 5 to 50 min {loss:.2f} % limit 3" in pdf
        assert "Creep index" not in pdf and "Load loss (%)" in pdf
        assert "Load loss, 5 to 15 min" in blank and "keep holding, to minute 50" in blank
        save_record(site.engineer, site.anchor, Draft(uuid4(), "installation", {"offset_mm": 8}))
        whole = dossier(site)
        assert "Load loss (%)" in whole.page(1) and f"{loss:.2f}" in whole.page(1)
        assert f"Acceptance test #1 {NAME}" in whole


def test_no_copy_has_a_rule_or_a_choice_that_names_a_standard():
    for key, method in BUILT_IN.items():
        for kind in method.kinds:
            own = copy_of(key, kind) | {"name": NAME}
            sheet = {"method": "PROJECT", "kind": kind, "specification": own}
            said = [in_words(own), *choices_applied(sheet, evaluate(sheet_for()).to_json())]
            assert not STANDARD.findall(str(said)), (key, kind)


def test_an_fhwa_field_sheet_has_the_extended_holds_rows(site):
    prepare(site)
    pdf = field_sheet(site, method=FHWA)
    assert "Creep, 1 to 10 min > 1 mm: keep holding, to minute 60." in pdf
    rows = re.sub(r"Field sheet ·.*?Gauge 2 \(mm\) ", "", pdf.text)
    assert "7 10 7 Extended hold 20 7 30 7 40 7 50 7 60 8 Alignment load" in rows
    creep = field_sheet(site, extended_creep="on")
    assert "Suitability test (extended creep test) · FHWA GEC 4" in creep
    assert " 300 " in creep.text and "Extended hold" not in creep


def test_the_field_sheets_form_offers_every_method_and_says_why_one_cannot_be_had(site):
    page, address = browser(site.viewer), reverse("field-sheet", args=[site.anchor.pk])
    form = page.get(f"{address}?choose").text
    assert all(f'"{each}"' in form for each in (FHWA, "PROJECT", "extended_creep"))
    for query, reason in [
        ({"method": FHWA}, "needs the design load"),
        ({"method": "PROJECT"}, "defines no method"),
        ({"method": "NLT-258", "extended_creep": "on"}, "has no such option"),
    ]:
        refused = page.get(address, query)
        assert refused.status_code == 400 and reason in refused.text


def test_papers_are_in_kips_whether_made_by_a_page_a_job_or_rest(site):
    prepare(site, "kip", test_method=FHWA)
    blank = field_sheet(site)
    test = run(site, FHWA, 1.5, 60)
    draft = Printed(Api(site.viewer).get(f"load-tests/{test.pk}/certificate/").content)
    issued = certificate(site, decided(site, test))
    held_mm = test.readings.get(minutes=60).displacement_mm
    for pdf in (draft, issued):
        assert "Proof load 119.6 kip" in pdf and "Creep, 6 to 60 min 0.0591 in" in pdf
        assert f"7 60 119.60 {held_mm / 25.4:.4f}" in pdf
    for pdf in (blank, draft, issued, dossier(site)):
        assert "(kip)" in pdf
        text = DESIGN_CHECK.sub("", pdf.text)
        assert not [text[found.start() - 50 : found.end()] for found in SI.finditer(text)]


def test_an_issued_certificate_keeps_its_units_and_its_seal(site):
    test = decided(site, site.tested())
    before = certificate(site, test)
    prepare(site, "t")
    assert certificate(site, test).content == before.content
    assert not [
        f for find in (chain_faults, standing_faults, file_faults) for f in find(site.project)
    ]
    assert "Lock-off load (t)" in dossier(site).page(1)


def test_a_calculation_stays_in_si_and_says_so(site):
    prepare(site, "kip")
    page, address = browser(site.engineer), reverse("calculation", args=["WALL", "lock-off"])
    own = reverse("type-sheet", args=["WALL", site.type.pk, "guide-anchor"])
    for text in (page.get(each).text for each in (address, own)):
        assert "Calculations are in SI units" in text and not re.search(r"\b(kip|ft|psi)\b", text)
    pdf = Printed(page.post(address, Page(page.get(address)).values | {"print": ""}).content)
    assert "Calculations are in SI units" in pdf and "kN" in pdf and "kip" not in pdf.text
