"""A project's pages and forms in tonnes and in kips, and its methods on those pages."""

import re
from math import log10

import pytest
from django.urls import reverse

from anchorsite.models import AuditEvent
from anchorsite.plain.inputs import InputError, Range
from anchorsite.plain.numbers import parse_number
from anchorsite.plain.units import unit_in
from anchorsite.web.languages import in_units, say, show
from designs.calc.anchor import ANCHOR_LOAD, STRENGTH
from designs.models import AnchorType, Project
from testing.methods.project.copies import copy_of
from testing.methods.sheet import DISPLACEMENT
from testing.models import LoadTest, Record
from testing.records.tensioning import Loads, tensioning_bounds
from tests.anchorsite.pages import Page, refused, save, send, visit
from tests.site import Api, Site, browser
from tests.testing.protocol.test_protocol import approved
from tests.testing.readings.test_entry import row

pytestmark = pytest.mark.any_database

KIP = 4.4482216152605
METRIC = re.compile(r"\b(?:kN|mm|MPa|GPa)\b|\d (?:m|bar)\b")
BY_LOAD_LOSS = {
    key: value for key, value in copy_of("FHWA-GEC4", "acceptance").items() if "creep" not in key
} | {"name": "Contract 7", "criterion": "load_loss"}
BY_LOAD_LOSS |= {"loss_limit_percent": 2, "extended_loss_limit_percent": 3}


def use(site, units):
    Project.objects.filter(pk=site.project.pk).update(units=units)


def american(site):
    """Four strands, with a design load of 100 kip."""
    use(site, "kip")
    AnchorType.objects.update(nominal_load_kn=100 * KIP, lock_off_load_kn=80 * KIP)
    site.anchor.refresh_from_db()


@pytest.mark.parametrize(
    ("text", "valid", "stored"),
    [
        ("1.250", DISPLACEMENT, 31.75),
        ("270,000", STRENGTH, 1861.584),
        ("1,250.5", ANCHOR_LOAD, 1250.5 * KIP),
        ("30.500", Range(0.1, 200, "m"), 9.2964),
    ],
)
def test_american_numbers(text, valid, stored):
    assert parse_number(text, valid, unit_in("kip", valid.unit)) == pytest.approx(stored, abs=1e-3)


@pytest.mark.parametrize(
    ("text", "valid", "said"),
    [("1.250", ANCHOR_LOAD, "1.25 or 1250"), ("270", STRENGTH, "between 14504 and 580151 psi")],
)
def test_refusals_speak_of_the_unit_that_was_typed(text, valid, said):
    with in_units("kip"), pytest.raises(InputError) as error:
        parse_number(text, valid, unit_in("kip", valid.unit))
    with in_units("kip"):
        assert said in say(error.value.reason)


def test_rounding_never_hides_the_side_of_a_limit(site):
    tail = tensioning_bounds(site.type.works(), Loads(480, 5))[-1]
    with in_units("kip"):
        assert show(1.0004, "mm", 2, 1) == "0.03939 in"
        assert say(tail.judge(49.9999).message) == "1.9685 in is below 1.968504 in."


def test_no_page_of_a_kip_project_shows_a_metric_figure_and_rest_shows_no_other(site):
    jack = site.instrument("jack", "J-1", [[0, 0], [400, 1000]], resolution_bar=2)
    site.instrument("gauge", "G-1", resolution_mm=0.0254)
    test = site.decide(site.submitted(), "accept_with_reservation", reduced_lock_off_load_kn=400)
    client = browser(site.supervisor)
    save(client, "write-record", site.anchor.pk, "installation", offset_mm="80")
    before = Api(site.engineer).get(f"load-tests/{test.pk}/").json()
    use(site, "kip")
    pages = {
        ("project", "WALL"): "Creep index in",
        ("design", "WALL"): "107.91 kip",
        ("project-history", "WALL"): "89.924 kip",
        ("edit-anchor-type", "WALL", site.type.pk): "Strand Ø0.60 in",
        ("anchor", site.anchor.pk): "39.37 ft",
        ("load-test", test.pk): "Proof load 134.89 kip",
        ("record-report", "WALL", site.zone.pk): "creep 0.039 in",
        ("equipment", "WALL"): "0.001 in",
        ("instrument", "WALL", jack.pk): "29.01 psi",
        ("record", Record.objects.get().pk): "3.1496 in is above 1.9685 in",
        ("write-record", site.anchor.pk, "tensioning"): "kip",
    }
    for address, said in pages.items():
        text = visit(client, *address).text
        assert said in text, address
        # The history keeps a finding in the words in which it was made.
        assert not METRIC.findall(text.replace("80 mm is above 50 mm", "")), address
    assert " kN" in str(before)
    assert Api(site.engineer).get(f"load-tests/{test.pk}/").json() == before
    assert "480 kN" in visit(browser(Site("OTHER").viewer), "design", "OTHER").text


def test_units_are_chosen_in_the_details_and_audited(site):
    client = browser(site.supervisor)
    save(client, "edit-project", "WALL", units="t")
    assert "kN, mm and m → Tonnes-force" in visit(client, "project-history", "WALL").text
    assert "48.95 t" in visit(client, "design", "WALL").text


@pytest.mark.parametrize("units", ["t", "kip"])
def test_a_form_left_as_shown_changes_nothing(site, units):
    use(site, units)
    before, events = AnchorType.objects.values().get(), AuditEvent.objects.count()
    save(browser(site.engineer), "edit-anchor-type", "WALL", site.type.pk)
    assert (AnchorType.objects.values().get(), AuditEvent.objects.count()) == (before, events)


@pytest.mark.each_database
def test_typed_figures_are_stored_in_si_and_the_catalogues_exactly(site):
    use(site, "kip")
    client, form = browser(site.engineer), ("edit-anchor-type", "WALL", site.type.pk)
    typed = {"free_length_m": "30", "lock_off_load_kn": "100", "tendon": "strand-15.2-grade-270"}
    save(client, *form, **typed, tendon_count="4", yield_strength_mpa="242793")
    site.type.refresh_from_db()
    assert (site.type.free_length_m, site.type.yield_strength_mpa) == (9.144, 1674)
    assert site.type.lock_off_load_kn == pytest.approx(100 * KIP, abs=1e-11)
    assert visit(client, *form).values["lock_off_load_kn"] == "100"
    assert "656.17 ft" in refused(client, *form, free_length_m="700").errors["free_length_m"]


def test_a_form_opened_in_other_units_is_refused_and_comes_back_converted(site):
    client, address = (
        browser(site.engineer),
        reverse("edit-anchor-type", args=["WALL", site.type.pk]),
    )
    values = Page(client.get(address)).values | {"lock_off_load_kn": "500", "description": "Kept"}
    use(site, "kip")
    page = Page(client.post(address, values))
    assert "You gave 500 kN. Check it in kip" in page.errors["lock_off_load_kn"]
    assert (page.values["lock_off_load_kn"], page.values["description"]) == ("112.4045", "Kept")
    assert AnchorType.objects.get().lock_off_load_kn == 480
    assert client.post(address, page.values).status_code == 302
    saved = AnchorType.objects.get()
    assert (saved.lock_off_load_kn, saved.free_length_m) == (500, site.type.free_length_m)


def test_the_start_form_offers_what_the_project_has(site):
    american(site)
    client, form = browser(site.engineer), ("start-test", site.anchor.pk)
    assert "method" in Page(send(client, *form, method="PROJECT")).errors
    page = Page(send(client, *form, method="FHWA-GEC4", extended_creep="on"))
    assert "is a suitability test" in page.errors["extended_creep"]
    save(client, *form, method="FHWA-GEC4", kind="suitability", extended_creep="on")
    inputs = LoadTest.objects.get().inputs
    assert (inputs["extended_creep"], inputs["resolution_mm"]) == (True, 0.0254)
    approved(site, own_methods={"acceptance": BY_LOAD_LOSS})
    assert "Method Contract 7" in visit(client, *form).text
    assert "Acceptance test #2 · Contract 7" in save(client, *form).text


def reserve_count(client, test):
    return client.get(reverse("enter-readings", args=[test.pk])).text.count("data-row hidden")


@pytest.mark.parametrize(("last_in", "in_reserve"), [("3.033", 5), ("3.039", 0), ("3.040", 0)])
def test_the_extended_hold_is_offered_when_the_first_limit_is_passed(site, last_in, in_reserve):
    american(site)
    test, client = site.start(method="FHWA-GEC4"), browser(site.engineer)
    assert reserve_count(client, test) == 5
    assert "Datum 5 kip" in visit(client, "enter-readings", test.pk).text
    rows = row("s1t0", 1, 0, "5", "0") | row("s7t0", 7, 1, "133", "3.000")
    for place, minutes in enumerate((2, 3, 4, 5, 6), 1):
        crept_in = (float(last_in) - 3) * log10(minutes)
        rows |= row(f"s7t{place}", 7, minutes, "", f"{3 + crept_in:.3f}")
    client.post(reverse("enter-readings", args=[test.pk]), rows | row("s7t6", 7, 10, "", last_in))
    assert test.readings.last().displacement_mm == pytest.approx(float(last_in) * 25.4)
    assert reserve_count(client, test) == in_reserve
    moved = f"Creep movement {float(last_in) - 3:.4f} in limit 0.03937"
    assert moved in visit(client, "load-test", test.pk).text


def test_a_load_is_never_carried_down_a_test_of_load_loss(site):
    american(site)
    approved(site, own_methods={"acceptance": BY_LOAD_LOSS})
    test, client = site.start(method="PROJECT"), browser(site.engineer)
    address = reverse("enter-readings", args=[test.pk])
    rows = (
        row("s1t0", 1, 0, "5", "0") | row("s7t0", 7, 0, "133", "3") | row("s7t1", 7, 1, "133", "3")
    )
    page = Page(client.post(address, rows | row("s7t7", 7, 10, "", "3")))
    assert "type every load" in page.errors["s7t7-load_kn"]
    client.post(address, row("s7t7", 7, 10, "131.67", "3"))
    assert "Load loss 1.00 % limit 2" in visit(client, "load-test", test.pk).text
