import pytest

from anchorsite.plain.inputs import InputError
from anchorsite.web.declared_forms import FieldsForm
from anchorsite.web.languages import in_units
from designs.calc.catalogue import CALCULATIONS
from designs.calc.tendons import tendon_figures
from designs.models import AnchorType
from testing.models import Protocol
from testing.protocol.forms import DraftForm
from testing.records.forms import INSTALLATION
from testing.records.prefill import prefill
from tests.anchorsite.pages import save, visit
from tests.site import browser
from tests.testing.protocol.test_protocol import approved

pytestmark = pytest.mark.any_database


@pytest.mark.parametrize(
    ("typed", "strength_mpa"),
    [
        *[("42.5R", 42.5), ("42,5 r", 42.5), ("52.5N-SR 5", 52.5), ("40", 40), ("32,5", 32.5)],
        *[("CEM II/A-L 42,5 R/SR", 42.5), ("CEM II/B-M (V-L) 32.5 N", 32.5), ("I 52.5 R", 52.5)],
        *[("32.5R/42.5R", None), ("under 42.5", None), ("-42.5R", None), ("425R", None)],
    ],
)
def test_a_cement_class_is_typed_as_it_is_sold(typed, strength_mpa):
    record = FieldsForm({"cement_class": typed}, declared=INSTALLATION.fields)
    assert record.is_valid() == bool(strength_mpa)
    assert record.values.get("cement_class") == strength_mpa
    protocol = DraftForm({"cement_class_mpa": typed}, None, Protocol())
    protocol.full_clean()
    assert protocol.cleaned_data.get("cement_class_mpa") == strength_mpa


def test_a_cement_class_is_the_same_in_any_units_and_from_a_program():
    with in_units("kip"):
        assert DraftForm(None, None, Protocol()).fields["cement_class_mpa"].clean("42.5R") == 42.5
    assert INSTALLATION.read({"cement_class": "42.5R"}) == {"cement_class": 42.5}
    with pytest.raises(InputError):
        INSTALLATION.read({"cement_class": "R"})


def test_a_record_starts_with_the_protocols_cement_until_another_is_used(site):
    assert "cement_class" not in prefill(site.anchor, INSTALLATION)
    approved(site, cement_class_mpa=52.5)
    assert prefill(site.anchor, INSTALLATION)["cement_class"] == 52.5
    page = ("write-record", site.anchor.pk, "installation")
    save(browser(site.engineer), *page, cement_class="32.5N")
    assert site.anchor.nonconformities.get().check_id == "cement"
    assert prefill(site.add_anchor("A-2"), INSTALLATION)["cement_class"] == 32.5


def test_the_only_jack_is_offered_and_one_of_two_is_not(site):
    def offered():
        client, pages = browser(site.engineer), [("start-test", site.anchor.pk)]
        return {visit(client, *page).values["jack"] for page in [*pages, ("import-job", "WALL")]}

    site.instrument("jack", "Old", retired=True)
    jack = site.instrument("jack", "J-1")
    assert offered() == {str(jack.pk)}
    site.instrument("jack", "J-2")
    assert offered() == {""}


def test_y1860_strand_fails_the_guides_grade_and_the_design_page_says_why(site):
    figures = {"tendon": "strand-15.2-grade-270", **tendon_figures("strand-15.2-grade-270", 4)}
    AnchorType.objects.update(tendon_count=4, **figures)
    page = visit(browser(site.viewer), "design", "WALL").text
    assert "Fail Steel grade" in page
    assert "1860 < 1910 MPa. Ordinary Y1860 strand" in page


@pytest.mark.parametrize("strengths_mpa", [(1570, 1770), (1400, 1860), (1710, 1910)])
def test_no_other_strand_is_taken_for_y1860(strengths_mpa):
    calculation = CALCULATIONS["guide-anchor"]
    given = dict(zip(("yield_strength_mpa", "tensile_strength_mpa"), strengths_mpa, strict=True))
    checks = calculation.run(calculation.example | given).checks
    assert not any("Y1860" in check.message.render() for check in checks)
