"""The pages, routes and print that are derived from a calculation's declaration."""

import re
from io import BytesIO

import pytest
from django.core.exceptions import ValidationError
from django.core.files.uploadedfile import SimpleUploadedFile
from pypdf import PdfReader

from anchorsite.plain.wording import Message
from designs.calc.calculation import Drawing, Line
from designs.calc.catalogue import CALCULATIONS
from designs.calc.cpic import LAW_4580
from designs.models import AnchorType
from reports.calculations.actions import set_design_inputs
from reports.calculations.sheet import chart_of
from reports.documents.svg import draw
from reports.models.calculations import SavedSheet
from testing.demo import records as demo
from testing.ground.type_checks import design_checks, work_out
from testing.protocol import actions as protocols
from testing.protocol.design import design_of, fingerprint
from testing.records.forms import TENSIONING
from testing.records.prefill import prefill
from tests.sheets import expected
from tests.site import Api, browser, user

pytestmark = pytest.mark.any_database

LOCK_OFF = CALCULATIONS["lock-off"].example
KNEE = "258-investigation-knee"
GUIDE = CALCULATIONS["guide-anchor"].example
NARROW_ROW = {"depth_m": 5, "inclination_deg": 15, "spacing_m": 0.5, "n60": 30}


def as_shown(form):
    """What a browser would send from a form left as it is."""
    forms = [form]
    for table in form.tables.values():
        forms += [table.management_form, *table]
    sent = {field.html_name: field.value() for each in forms for field in each}
    return {name: value for name, value in sent.items() if value is not None and value is not False}


def text_of(pdf):
    return " ".join(" ".join(page.extract_text() for page in PdfReader(BytesIO(pdf)).pages).split())


def test_rest_lists_each_calculation_and_runs_its_example(db):
    api = Api(user("anyone"), read_only=True)
    listed = api.get("calculations/").json()["results"]
    assert [each["id"] for each in listed] == list(CALCULATIONS)
    for each in listed:
        assert api.post(f"calculations/{each['id']}/", each["example"]).json()["values"], each["id"]
    refused = api.post("calculations/lock-off/", LOCK_OFF | {"elastic_modulus_gpa": 197000})
    assert "between 30 and 400 GPa" in refused.json()["fields"]["elastic_modulus_gpa"][0]
    assert api.post("calculations/none/", {}).status_code == 404


@pytest.mark.parametrize("language", ["en", "es"])
def test_each_page_opens_worked_and_its_form_gives_the_same_again_and_prints(site, language):
    page = browser(site.viewer)
    page.cookies["django_language"] = site.project.language = language
    site.project.save()
    for key in CALCULATIONS:
        path = f"/projects/WALL/calculations/{key}/"
        opened = page.get(path).context
        sent = as_shown(opened["form"])
        again = page.post(path, sent).context
        assert again["result"]["working"] == opened["result"]["working"] != [], key
        assert len(opened["assumptions"]) > 1
        assert page.post(path, sent | {"print": ""}).content.startswith(b"%PDF"), key


def test_a_sheet_that_stops_before_any_working_opens_and_prints(site):
    page, path = browser(site.viewer), "/projects/WALL/calculations/bar-joint/"
    sent = CALCULATIONS["bar-joint"].example | {"surface": "smooth"}
    assert "Roughen it." in page.post(path, sent).text
    assert "Roughen it." in text_of(page.post(path, sent | {"print": ""}).content)


def test_a_printed_sheet_has_its_source_its_numbers_and_the_caution(site):
    sent = LOCK_OFF | {"print": "", "sheet_name": "#x <b>"}
    pdf = browser(site.viewer).post("/projects/WALL/calculations/lock-off/", sent).content
    text = text_of(pdf)
    for words in ("#x <b>", "584.5", "695.4 kN", "Overall stability is not checked."):
        assert words in text


def test_a_sheet_is_saved_and_a_bad_figure_is_named_and_kept(site):
    page, path = browser(site.engineer), "/projects/WALL/calculations/lock-off/"
    sent = LOCK_OFF | {"save": "", "sheet_name": "Row 1"}
    refused = page.post(path, sent | {"free_length_m": "1200,5"})
    assert ("Must be between" in refused.text, 'value="1200,5"' in refused.text) == (True, True)
    saved = page.post(path, sent | {"free_length_m": "14,5"}, follow=True)
    assert saved.context["sheet"].inputs["free_length_m"] == 14.5
    assert "Row 1" in page.get("/projects/WALL/calculations/").text


@pytest.mark.parametrize(
    ("key", "changes", "named"),
    [
        ("guide-anchor", {"bulb_diameter_mm": 20}, "Bulb diameter: Must be over 26.7 mm"),
        (
            "excavation",
            {"bore_diameter_mm": 500, "rows": [NARROW_ROW]},
            "Row 1: Horizontal spacing, s: Must be over 0.6 m",
        ),
    ],
)
def test_a_saved_sheet_that_is_now_refused_opens_and_prints_and_says_so(site, key, changes, named):
    inputs = CALCULATIONS[key].example | changes
    sheet = SavedSheet.objects.create(
        project=site.project, name="Old", calculation=key, inputs=inputs, saved_by=site.engineer
    )
    page, path = browser(site.engineer), sheet.get_absolute_url()
    opened = page.get(path)
    sent = as_shown(opened.context["form"])
    printed = text_of(page.post(path, sent | {"print": ""}).content)
    for text in (opened.text, printed):
        assert f"nothing has been checked. {named}" in text
    assert ("Borehole diameter" in printed, "Pass" in printed) == (True, False)
    page.post(path, sent | {"save": "", "sheet_name": "New"})
    assert SavedSheet.objects.get().name == "Old"
    unsaved = page.post(f"/projects/WALL/calculations/{key}/", sent | {"print": ""})
    assert named.rpartition(": ")[2] in unsaved.text


def test_an_excavation_that_fails_a_check_makes_no_types(site):
    page, path = browser(site.engineer), "/projects/WALL/calculations/excavation/"
    sent = as_shown(page.get(path).context["form"]) | {"make_types": ""}
    assert "Mend these first" in page.post(path, sent | {"rows-0-bond_length_m": "3"}).text
    assert site.project.anchortypes.count() == 1


@pytest.fixture
def designed(site):
    """The site's type, as the Guide's worked example."""
    own = {field.name for field in AnchorType._meta.fields}
    AnchorType.objects.update(**{key: value for key, value in GUIDE.items() if key in own})
    rest = {key: value for key, value in GUIDE.items() if key not in own}
    set_design_inputs(site.engineer, site.type, "guide-anchor", rest)
    return site.type


def failed(anchor_type):
    anchor_type.refresh_from_db()
    return [check.id for check in design_checks(anchor_type) if check.status == "fail"]


def investigate(site, diameter_mm, decision="accept"):
    tried = site.type_of(KNEE)
    AnchorType.objects.filter(pk=tried.pk).update(bulb_diameter_mm=diameter_mm)
    return site.decide(site.submitted(KNEE, site.add_anchor("T-1", anchor_type=tried)), decision)


def test_the_demos_type_passes_every_check(site, designed):
    AnchorType.objects.update(**demo.WORKS, lock_off_load_kn=480, design_inputs=demo.DESIGN)
    designed.refresh_from_db()
    assert {check.status for check in design_checks(designed)} == {"pass"}


def test_a_type_with_few_figures_is_not_checked_rather_than_passed(site):
    statuses = {check.id: check.status for check in design_checks(site.type)}
    assert statuses["pull_out"] == "not_measured"
    assert "Not checked" in browser(site.viewer).get("/projects/WALL/design/").text


@pytest.mark.parametrize(
    ("diameter_mm", "decision", "found"),
    [(300, "accept", ["bond_against_tests"]), (60, "accept", []), (300, "reject", [])],
)
def test_a_type_says_when_tests_show_less_bond_than_it_assumed(
    site, designed, diameter_mm, decision, found
):
    assert failed(designed) == []
    investigate(site, diameter_mm, decision)
    assert failed(designed) == found
    page = browser(site.viewer).get("/projects/WALL/design/").text
    assert ("Bond assumed" in page) == bool(found)


def test_the_route_by_tests_takes_the_projects_own_and_nothing_typed(site, designed):
    own = {"bond_route": "tests", "tested_limit_bond_kpa": 9000}
    assert "admissible_bond_kpa" not in work_out(designed, "guide-anchor", own).values
    length_m = investigate(site, 150).inputs["anchor"]["bond_length_m"]
    shown_kpa = expected(KNEE)["resistance_kn"] / (3.14159265 * 0.15 * length_m)
    values = work_out(designed, "guide-anchor", own).values
    assert values["admissible_bond_kpa"] == pytest.approx(shown_kpa / 1.65, abs=0.01)


def test_a_wider_or_shorter_trial_bulb_does_not_simply_carry_over(site, designed):
    tried_m = investigate(site, 150).inputs["anchor"]["bond_length_m"]

    def worked(diameter_mm, length_m):
        designed.bulb_diameter_mm, designed.bond_length_m = diameter_mm, length_m
        working = work_out(designed, "guide-anchor", {"bond_route": "tests"})
        status = {check.id: check.status for check in working.checks}.get("tested_bulb")
        return status, "were shorter" in " ".join(working.to_json()["notes"])

    assert worked(150, tried_m + 0.2) == (None, False)
    assert worked(149, tried_m) == ("not_measured", False)
    assert worked(150, tried_m + 0.3) == (None, True)


def test_a_failed_check_is_in_the_protocol_and_must_be_acknowledged(site, designed):
    AnchorType.objects.update(bond_length_m=4)
    draft = protocols.save_draft(site.engineer, site.project, {"binder": "CEM I"})
    seen = fingerprint(draft, design_of(draft))
    for comment, acknowledged in [("Trial anchors.", False), ("", True)]:
        with pytest.raises(ValidationError):
            protocols.approve(site.supervisor, draft, seen, comment, acknowledged=acknowledged)
    protocols.approve(site.supervisor, draft, seen, "Trial anchors.", acknowledged=True)
    AnchorType.objects.update(bond_length_m=8)
    page = browser(site.viewer).get("/projects/WALL/protocol/").text
    assert "Failed checks acknowledged: 258-acceptance-pass: Pull-out" in page


@pytest.mark.parametrize(
    ("figures", "check_id", "words"),
    [
        ({"bulb_diameter_mm": 20}, "inputs", "Bulb diameter: Must be over 26.7 mm"),
        ({"lock_off_load_kn": 100}, "least_lock_off", "100 &lt; 225 kN"),
    ],
)
def test_a_stored_type_that_is_refused_or_unsafe_opens_as_failed(
    site, designed, figures, check_id, words
):
    AnchorType.objects.update(**figures)
    assert failed(designed) == [check_id]
    page = browser(site.viewer)
    assert words in page.get(f"/projects/WALL/anchor-types/{designed.pk}/sheets/guide-anchor/").text
    (check,) = (check for check in design_checks(designed) if check.id == check_id)
    assert check.title.render() in page.get("/projects/WALL/design/").text


def test_the_lock_off_calculation_gives_the_tensioning_record_its_targets(site):
    assert "target_load_kn" not in prefill(site.anchor, TENSIONING)
    own = {field.name for field in AnchorType._meta.fields}
    AnchorType.objects.update(**{key: value for key, value in LOCK_OFF.items() if key in own})
    path = f"/projects/WALL/anchor-types/{site.type.pk}/sheets/lock-off/"
    browser(site.engineer).post(path, LOCK_OFF)
    site.anchor.anchor_type.refresh_from_db()
    start = prefill(site.anchor, TENSIONING)
    assert (start["target_load_kn"], round(start["target_elongation_mm"])) == (695.4, 65)


def test_the_law_4580_file_is_complete_once_each_item_has_its_document(site):
    page, path = browser(site.engineer), "/projects/WALL/law-4580/"
    for left, item in enumerate(reversed(LAW_4580), -len(LAW_4580)):
        assert page.get(path).context["missing"] == -left
        sent = {"item": item[0], "issued_by": "Designer", "issued_on": "2025-01-01"}
        page.post(path, sent | {"file": SimpleUploadedFile("a.pdf", b"%PDF-")})
    assert page.get(path).context["missing"] == 0


def test_a_section_is_printed_with_depth_downwards_and_to_scale():
    square = Line("", [(0, 0), (4, 0), (4, 4)])
    drawing = Drawing(*[Message("Section")] * 3, [square], to_scale=True)
    points = re.search(r'<polyline points="([^"]+)"', draw(chart_of(drawing, 0).figure))[1]
    (x0, y0), (x1, _y1), (_x2, y2) = (map(float, point.split(",")) for point in points.split())
    assert y2 - y0 == pytest.approx(x1 - x0, abs=0.05)
