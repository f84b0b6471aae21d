"""A weak batch of grout reaches every anchor that it went into, and no other."""

import pytest

from designs.models import AnchorType, WorkFront
from testing.load_tests.record_warnings import record_warnings
from testing.models import Doubt
from testing.records.actions import withdraw_record
from tests.sheets import case
from tests.site import PASSING, Api, browser
from tests.testing.doubts.acts import accepted, answer, change, said, verify, write

ACCEPTED, IN_DOUBT = "accepted", "awaiting_review"
DAY = "2025-03-04"
WEAK = "Grout batch L-07 is weak (Guide §4.8 j). 24.9 MPa at 28 days is below the design's 25 MPa."


@pytest.fixture(autouse=True)
def designed(site):
    change(site, site.type, grout_strength_mpa=25)


def grouted(site, anchor, *batches, day=DAY):
    named = [{"batch": batch} for batch in batches]
    write(site, "installation", anchor, batches=named, stages=[{"stage": "primary", "on": day}])
    return anchor


def sample(site, anchor=None, batch="L-07", **results):
    return write(site, "grout_sample", anchor, batch=batch, measured_on=DAY, **results)


def test_one_weak_batch_is_one_doubt_on_all_its_anchors_until_a_supervisor_answers(site):
    others = [grouted(site, site.add_anchor(f"B-{b}"), b) for b in ("L-07", "l7", "L-8")]
    anchors = [site.anchor, *others]
    for anchor in anchors:
        accepted(site, anchor)
    sample(site, strength_28_mpa=25)
    assert [site.status(anchor) for anchor in anchors] == [ACCEPTED] * 4
    weak = sample(site, strength_28_mpa=24.9)
    assert [said(site, anchor) for anchor in anchors] == [[WEAK], [WEAK], [WEAK], []]
    assert len({doubt.key for doubt in Doubt.objects.all()}) == 1

    listed = Api(site.viewer).get("grout-batches/?project=WALL").json()["results"]
    assert [(b["batch"], b["check"]["status"], len(b["anchors"])) for b in listed] == [
        ("L-07", "fail", 3),
        ("L-8", "not_measured", 1),
    ]
    assert "24.9 MPa at 28 days" in browser(site.viewer).get("/projects/WALL/grout/").text

    withdraw_record(site.engineer, weak, "Another site's cubes.")
    assert [site.status(anchor) for anchor in anchors] == [IN_DOUBT] * 3 + [ACCEPTED]
    answer(site, everywhere=True)
    assert [site.status(anchor) for anchor in anchors] == [ACCEPTED] * 4
    verify()


@pytest.mark.any_database
def test_a_batch_named_later_raises_its_doubt_and_so_does_a_stronger_design(site):
    other = site.add_anchor("A-2")
    accepted(site)
    sample(site, other, strength_28_mpa=24.9)
    sample(site, other, "L-8", strength_28_mpa=28)
    grouted(site, site.anchor, "L-8")
    assert site.status() == ACCEPTED
    grouted(site, site.anchor, "L-8", "L-07")
    assert said(site) == [WEAK]
    answer(site)
    change(site, site.type, grout_strength_mpa=30)
    assert len(said(site)) == 2


@pytest.mark.any_database
def test_a_supervisor_is_warned_before_deciding_and_is_not_asked_again(site):
    sample(site, site.add_anchor("A-2"), strength_28_mpa=24.9)
    test = site.submitted(anchor=grouted(site, site.anchor, "L-07"))
    warned = {each.id: each.message.render() for each in record_warnings(test)}
    assert warned["weak_grout_batch"] == WEAK
    site.decide(test)
    assert (site.status(), site.anchor.doubts.get().stage) == (ACCEPTED, "answered")


@pytest.mark.any_database
def test_batches_and_rows_come_in_pages(site):
    grouted(site, site.anchor, "L-10", "L-9", "M & 1")
    front = site.part(WorkFront, name="Another")
    for name, place in [("A-2", site.front), *((f"{r}-{n}", front) for r in "BC" for n in (1, 2))]:
        site.add_anchor(name, work_front=place)

    def pages(route, size):
        address = f"{route}/?project=WALL&page_size={size}"
        while address:
            page = Api(site.viewer).get(address.rpartition("/v1/")[2]).json()
            yield [each.get("batch") or each["anchors"][0]["anchor"] for each in page["results"]]
            address = page["next"]

    assert list(pages("grout-batches", 1)) == [["L-9"], ["L-10"], ["M & 1"]]
    assert list(pages("stressing-order", 2)) == [["A-1", "B-1"], ["C-1"]]
    assert Api(site.viewer).get("stressing-order/?project=WALL&after=B").status_code == 400


def test_a_days_sample_covers_that_days_anchors_that_name_no_batch_each_by_its_own_design(site):
    figures = case(PASSING)["anchor"] | {"name": "Modest", "grout_strength_mpa": 20}
    modest = site.part(AnchorType, **{"external_length_m": 0} | figures)
    anchors = [
        grouted(site, site.anchor),
        grouted(site, site.add_anchor("A-2"), "L-8"),
        grouted(site, site.add_anchor("A-3"), day="2025-03-05"),
        grouted(site, site.add_anchor("A-4", anchor_type=modest)),
    ]
    for anchor in anchors:
        accepted(site, anchor)
    sampled = site.add_anchor("A-5")
    sample(site, sampled, strength_28_mpa=24.9)
    assert site.status() == ACCEPTED
    sample(site, sampled, strength_28_mpa=24.9, whole_day=True)
    assert [site.status(anchor) for anchor in anchors] == [IN_DOUBT] + [ACCEPTED] * 3
