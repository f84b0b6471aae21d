"""What puts an acceptance in doubt, and what must not."""

import pytest

from designs.actions.anchors import change_anchor
from designs.models import GroundZone
from testing.equipment.actions import withdraw_calibration
from testing.ground.actions import record_report, withdraw_report
from testing.load_tests.actions import cancel_test, set_critical_load, submit_test
from testing.records.actions import open_nonconformity, withdraw_record
from testing.review.actions import reopen
from tests.sheets import case
from tests.site import PASSING, Api, browser
from tests.testing.doubts.acts import (
    PULLED_OUT,
    accepted,
    answer,
    change,
    pull_out,
    qr_page,
    row,
    said,
    verify,
    write,
)

pytestmark = pytest.mark.any_database

WEAK = {"reference": "Report 7", "critical_creep_load_kn": 290}
FOUR_BREACHES = {"tendon_count": 9, "cement_class": 32.5, "conformity": "unsound"} | {
    "bond_centralisers": 0
}


def to_weak_zone(site):
    zone = site.part(GroundZone, name="Silt")
    record_report(site.supervisor, zone, WEAK)
    change_anchor(site.supervisor, site.anchor, {"ground_zone": zone})


def longer_than_built(site):
    write(site, "installation", free_length_m=site.type.free_length_m)
    change(site, site.type, free_length_m=site.type.free_length_m + 6)


HARMFUL = {
    "locked off low": (
        lambda s: write(s, "tensioning", lock_off_load_kn=150),
        1,
        "150 kN is below",
    ),
    "no residual load": (lambda s: write(s, "residual_load", load_kn=0), 1, "0 kN is below 384"),
    "four nonconformities": (lambda s: write(s, "installation", **FOUR_BREACHES), 4, "Cement"),
    "pulled out": (pull_out, 1, "pulled out in test #2"),
    "late pull-out": (lambda s: s.record(s.test, [PULLED_OUT | {"step": 20}]), 1, "set aside"),
    "calibration": (
        lambda s: withdraw_calibration(s.engineer, s.jack.calibration, "Leaks."),
        *(1, "withdrawn: “Leaks.”"),
    ),
    "type's load": (lambda s: change(s, s.type, lock_off_load_kn=520), 1, "480 kN → 520 kN"),
    "type's length": (lambda s: change(s, s.type, bond_length_m=11), 1, "→ 11 m"),
    "type's length, once built": (longer_than_built, 1, "the one that was built"),
    "as built": (
        lambda s: write(s, "installation", free_length_m=s.type.free_length_m + 6),
        *(2, "other lengths than those built"),
    ),
    "zone's report": (lambda s: record_report(s.supervisor, s.zone, WEAK), 1, "from 290 kN"),
    "zone is clay": (lambda s: change(s, s.zone, cohesive_ground=True), 1, "Cohesive ground"),
    "moved": (to_weak_zone, 1, "in Silt"),
    "by hand": (
        lambda s: open_nonconformity(s.supervisor, s.anchor, "Rust {0}.", harmful=True),
        *(1, "Rust {0}."),
    ),
}
HARMLESS = {
    "sound records": lambda s: (
        write(s, "installation", free_length_m=s.type.free_length_m + 0.2),
        write(s, "tensioning", lock_off_load_kn=470),
        write(s, "residual_load", load_kn=384),
    ),
    "off position": lambda s: write(s, "installation", offset_mm=85),
    "renamed": lambda s: change(s, s.type, name="Other", nominal_load_kn=450),
    "shorter life": lambda s: change(s, s.type, service_life="temporary"),
    "strong zone": lambda s: record_report(
        s.supervisor, s.zone, WEAK | {"critical_creep_load_kn": 900}
    ),
    "another jack": lambda s: withdraw_calibration(
        s.engineer, s.instrument("jack", "J-2").calibration, "Leaks."
    ),
    "a late reading": lambda s: s.record(s.test, [PULLED_OUT | {"pulled_out": False}]),
    "by hand": lambda s: open_nonconformity(s.supervisor, s.anchor, "No label.", harmful=False),
}


@pytest.fixture
def wall(site):
    site.jack = site.instrument("jack", "J-1")
    site.test = accepted(site, jack=site.jack)
    return site


@pytest.mark.parametrize("name", HARMFUL)
def test_later_evidence_returns_an_anchor_to_review_until_it_is_settled(wall, name):
    act, count, words = HARMFUL[name]
    before = row(wall)
    assert (before["status"], before["doubts"]) == ("accepted", [])
    act(wall)
    (now,) = (
        Api(wall.viewer).get(f"acceptance/?changed_since={before['changed_at']}").json()["results"]
    )
    assert (now["status"], len(now["doubts"])) == ("awaiting_review", count)
    assert words in " ".join(said(wall))
    assert "Under review" in qr_page(wall.test)
    assert f"/doubts/{now['doubts'][0]['id']}/" in browser(wall.supervisor).get("/review/").text
    for _doubt in range(count):
        assert wall.status() == "awaiting_review"
        answer(wall)
    change(wall, wall.type, description="Makes every rule run again.")
    assert (row(wall)["status"], said(wall)) == ("accepted", [])
    assert "Current" in qr_page(wall.test)
    assert f"intact; {wall.project.seals.count()} links" in verify()
    assert wall.project.seals.filter(kind="doubt").count() == count


@pytest.mark.parametrize("name", HARMLESS)
def test_what_bears_on_neither_holding_nor_lasting_leaves_the_row_alone(wall, name):
    before = row(wall)
    HARMLESS[name](wall)
    now = row(wall)
    if name == "renamed":  # The row names its type, so clients must hear of that.
        assert now["changed_at"] > before["changed_at"]
        before |= {"anchor_type": "Other", "changed_at": now["changed_at"]}
    assert now == before


@pytest.mark.each_database
def test_an_accepted_investigation_of_a_neighbour_doubts_the_zone_until_it_is_reopened(wall):
    name = "258-investigation-knee"
    trial = wall.submitted(name, wall.add_anchor("T-1", anchor_type=wall.type_of(name)))
    set_critical_load(wall.supervisor, trial, 500, "By eye.")
    assert wall.status() == "accepted"
    wall.decide(trial, "accept_with_reservation")
    assert "from 500 kN" in said(wall)[0]
    reopen(wall.supervisor, trial, "Wrong zone.")
    assert wall.status() == "accepted"


def test_a_doubt_over_the_design_or_the_zone_lapses_when_that_is_put_back(wall):
    change(wall, wall.type, lock_off_load_kn=520)
    report = record_report(wall.supervisor, wall.zone, WEAK)
    assert len(said(wall)) == 2
    change(wall, wall.type, lock_off_load_kn=480)
    withdraw_report(wall.supervisor, report, "Another site's.")
    assert wall.status() == "accepted"


def test_an_engineer_cannot_end_a_doubt(wall):
    withdraw_record(wall.engineer, write(wall, "residual_load", load_kn=0), "Wrong anchor.")
    write(wall, "tensioning", lock_off_load_kn=150)
    write(wall, "tensioning", lock_off_load_kn=480)
    cancel_test(wall.engineer, wall.start())
    assert (wall.status(), len(said(wall))) == ("awaiting_review", 2)


def test_other_figures_are_another_doubt(wall):
    write(wall, "tensioning", lock_off_load_kn=440)
    answer(wall)
    write(wall, "tensioning", lock_off_load_kn=300)
    write(wall, "tensioning", lock_off_load_kn=150)
    (message,) = said(wall)
    assert "150 kN" in message


def test_what_the_supervisor_was_warned_of_is_not_asked_again(site):
    jack = site.instrument("jack", "J-1")
    test = site.start(used=[{"id": jack.pk}])
    site.record(test, case(PASSING)["readings"])
    write(site, "installation", **FOUR_BREACHES)
    withdraw_calibration(site.engineer, jack.calibration, "Misdated.")
    change(site, site.type, lock_off_load_kn=470)
    submit_test(site.engineer, test)
    site.decide(test)
    assert site.status() == "accepted"
    assert [doubt.stage for doubt in site.anchor.doubts.all()] == ["answered"] * 6


def test_a_reservation_below_the_load_already_locked_in_is_in_doubt_at_once(site):
    write(site, "tensioning", lock_off_load_kn=480)
    site.decide(site.submitted(), "accept_with_reservation", reduced_lock_off_load_kn=350)
    (message,) = said(site)
    assert "480 kN is above" in message
    answer(site)
    assert site.status() == "accepted_with_reservation"


def test_a_retest_after_a_reduction_is_no_change_of_design(site):
    site.decide(site.submitted(), "accept_with_reservation", reduced_lock_off_load_kn=350)
    assert site.status() == "accepted_with_reservation"
    site.decide(site.submitted(), "accept_with_reservation")
    assert site.status() == "accepted_with_reservation"


def test_a_retest_on_a_sound_jack_ends_the_doubt_over_the_old_one(wall):
    withdraw_calibration(wall.engineer, wall.jack.calibration, "Leaks.")
    accepted(wall, jack=wall.instrument("jack", "J-2"))
    assert wall.status() == "accepted"
