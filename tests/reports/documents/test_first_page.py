"""A certificate's first page, its number and its QR code."""

import re
from uuid import uuid4

import pytest
from django.urls import reverse

from designs.models import AnchorType
from reports.documents import blocks, first_page
from reports.documents.certificate import sealed_certificate
from reports.documents.printing import print_pdf
from testing.load_tests import actions as load_tests
from testing.records.actions import Draft, save_record
from testing.review import actions as review
from testing.seals.address import reach_of
from testing.seals.chain import seal_of
from tests.reports.documents.pdfs import Printed, download
from tests.reports.methods import prepare, run
from tests.site import FAILING, browser

pytestmark = pytest.mark.any_database

ADDRESS = "https://anchors.example"


def facts_of(seal):
    _number, (beside,) = sealed_certificate(seal, ADDRESS).first_page[2][0]
    return dict(beside["blocks"][0]["rows"])


def test_the_first_page_stands_alone_and_the_readings_follow(site):
    site.project.client, site.project.contractor = "The Roads", "The Drillers"
    site.project.save()
    steel = {"yield_strength_mpa": 1710, "tensile_strength_mpa": 1910}
    AnchorType.objects.update(tendon="strand-15.2", tendon_count=4, lock_off_load_kn=450, **steel)
    site.type.refresh_from_db()
    anchor = site.add_anchor("B-7", chainage_m=12.5, level_m=104)
    days = {"pregrouting": "2020-03-01", "primary": "2020-03-04"}
    stages = [{"stage": stage, "on": day} for stage, day in days.items()]
    save_record(site.engineer, anchor, Draft(uuid4(), "installation", {"stages": stages}))
    test = run(site, "NLT-258", anchor=anchor)
    load_tests.submit_test(site.engineer, test)
    pdf = download(site.viewer, "certificate", site.decide(test).pk)

    first, second = pdf.pages
    for said in (
        *("No. WALL/B-7/1", "Client The Roads Contractor The Drillers", "4 × Strand Ø15.2 mm"),
        *("Position 12.5 m along the wall, level 104 m", "Grouted 4 Mar 2020 Test started"),
        *("Load and displacement", "Signatures", "Supervisor: supervisor", "Proof load 562.5 kN"),
        *(check["title"] for check in test.evaluation.result["checks"]),
    ):
        assert said in first
    assert second.startswith("WALL Test wall Readings")
    assert not re.search(r"\b56[23]\b(?!\.5)|\d\.\d\d+ kN", pdf.text)


def test_a_crowded_first_page_keeps_its_end_and_what_it_cuts_follows_whole(site):
    seal = seal_of(site.decide(site.submitted(FAILING), "reject"))
    seal.context["project"] |= {"client": "Long client " * 16, "contractor": "W" * 200}
    document = sealed_certificate(seal, ADDRESS)._replace(blocks=[])
    warnings = [blocks.warning(f"Number {n} is {'long ' * 60}to its end.") for n in range(12)]
    document.first_page[1] = first_page.notices(warnings)
    pdf = Printed(print_pdf(site.project, lambda: document).content)

    first, rest = pdf.page(0), " ".join(pdf.pages[1:])
    shown = len(re.findall(r"Number \d+ is", first))
    assert 0 < shown < 12 and f"Read also, after this page: Warning ({12 - shown})" in first
    failed = next(c for c in seal.decision.evaluation.result["checks"] if c["status"] == "fail")
    for said in ("Load and displacement", "Supervisor: supervisor", failed["message"][:40]):
        assert said in first
    assert rest.count("to its end.") == 12 and "W" * 200 in pdf


def test_a_reduced_load_stands_among_the_facts_and_a_new_decision_gets_a_new_number(site):
    test = site.decide(site.submitted(FAILING), "reject")
    first = seal_of(test)
    review.reopen(site.supervisor, test, "Once more.")
    load_tests.submit_test(site.engineer, test)
    site.decide(test, "accept_with_reservation", reduced_lock_off_load_kn=400)
    numbers = [sealed_certificate(seal, ADDRESS).number for seal in (first, seal_of(test))]
    assert numbers == ["No. WALL/A-1/1", "No. WALL/A-1/1-R1"]
    assert facts_of(seal_of(test))["Lock-off load"] == "400 kN, in place of 480 kN"
    assert facts_of(first)["Lock-off load"] == "480 kN"


def test_an_older_seal_claims_nothing_that_it_does_not_hold(site):
    seal = seal_of(site.decide(site.submitted()))
    assert facts_of(seal)["Grouted"] == "Not recorded"
    del seal.context["project"]["contractor"]
    for key in ("position", "tendon", "grouted_on"):
        del seal.context[key]
    assert {facts_of(seal)[key] for key in ("Contractor", "Position", "Grouted")} == {"–"}


def test_a_plain_certificate_is_two_pages_in_the_longest_words(site):
    prepare(site, "kip", "es")
    pdf = download(site.viewer, "certificate", site.decide(site.submitted()).pk)
    assert len(pdf.reader.pages) == 2


@pytest.mark.parametrize(
    ("reach", "hosts"),
    [
        ("computer", "127.0.0.1:8000 127.8.0.1 LocalHost a.localhost [::1] 0.0.0.0"),
        ("network", "192.168.1.20:8443 10.0.0.4 laptop laptop.local [fd00::1]"),
        ("anywhere", "anchors.example localhost.example"),
    ],
)
def test_who_can_open_an_address_is_told_from_its_text(reach, hosts):
    assert {reach_of(f"https://{host}/") for host in hosts.split()} == {reach}


def test_whoever_is_about_to_issue_a_code_that_only_opens_here_is_warned(site, settings):
    test, client = site.submitted(), browser(site.supervisor)
    pages = test.get_absolute_url(), reverse("clean-passes"), reverse("documents", args=["WALL"])
    for settings.SITE_URL, warned in (("http://127.0.0.1:8000", True), (ADDRESS, False)):
        assert {"QR code to" in client.get(page).text for page in pages} == {warned}
    settings.SITE_URL = ""
    label = sealed_certificate(seal_of(site.decide(test)), "http://127.0.0.1:8000").seal["label"]
    assert "opens only on the issuer's computer" in label
