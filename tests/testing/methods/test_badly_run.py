"""Ways of running an own method's test that could flatter it, or trouble a sound anchor.

Pp is 500 kN, datum 50 kN and P0 400 kN.
"""

from math import log10

import pytest

from testing.methods import plan_for
from tests.testing.methods.build import check, follow_plan, result_of, status, step, warnings
from tests.testing.methods.test_any_contract import (
    MINUTES,
    MOVEMENT,
    NO_LENGTH,
    THRICE,
    at_proof,
    held,
    limit,
    losing,
    own,
    stops,
)
from tests.testing.methods.test_project import refusal


def creeping(hold_min, index, *, since_min=0, loads=None):
    """At the proof load, read from minute 0, after this long there already."""
    times = [0, *(t for t in MINUTES if t <= hold_min)]
    moved = {t: index * log10(10 * (t + since_min) + 1) for t in times}
    return step(500, at=times, moved=moved, loads=loads)


@pytest.mark.parametrize("left_out", [(), (1, 2), (2, 3, 5)])
def test_a_later_cycle_cannot_stand_in_for_the_first(left_out):
    steps = [50]
    for since_min in (0, 15, 30):
        top = creeping(15, 0.4, since_min=since_min)
        top = [r for r in top if since_min or r["minutes"] not in left_out]
        moved = dict.fromkeys((0, 1), top[-1]["displacement_mm"] - 60)
        steps += [step(275, 1), top, step(275, 1, moved=moved), step(50, moved=moved)]
    result = result_of(own([limit("movement", 1, 15)], *steps, rules=THRICE))
    found = check(result, "creep_at_proof")
    assert found["status"] == ("not_measured" if left_out else "pass")
    assert ("test the anchor again" in found["message"]) == bool(left_out)


def test_a_long_hold_before_one_too_short_to_judge_is_refused():
    steps = stops(55, (100, 15), 10, (100, 1), 10, (100, 15))
    assert refusal(own([MOVEMENT], rules={"steps": steps})) == "specification.steps"
    assert plan_for(own([MOVEMENT], rules={"steps": steps, "last_cycle_only": True}))


@pytest.mark.parametrize(("first_min", "hold_min"), [(0, 10), (3, 30)])
def test_a_window_from_minute_zero_cannot_be_started_again(first_min, hold_min):
    criteria, again = (
        [limit("movement", 0, 10)],
        creeping(hold_min, 0.55, since_min=first_min + 0.3),
    )
    assert at_proof(criteria, creeping(10, 0.55))["verdict"] == "fail"
    result = result_of(own(criteria, 50, 275, creeping(first_min, 0.55), again, 50))
    assert result["verdict"] == "incomplete"
    assert "not_first_hold" in check(result, "creep_at_proof")["doubts"]


@pytest.mark.parametrize(("index", "expected"), [(0.2, "not_measured"), (1.2, "fail")])
def test_a_top_up_in_the_first_minute_is_not_failed_as_creep(index, expected):
    hold = creeping(10, index, loads={0: 494})
    assert status(at_proof([limit("movement", 0, 10)], hold), "creep_at_proof") == expected


def test_an_index_that_ends_before_its_hold_is_of_its_own_minutes():
    moved = {t: 1.2 * log10(min(t, 15)) + 0.5 * log10(max(t / 15, 1)) for t in MINUTES}
    hold = step(500, at=MINUTES[:-1], moved=moved)
    result = at_proof([limit("index", end=15)], hold, rules={"steps": stops(55, (100, 60))})
    assert (result["verdict"], result["creep_index_mm"]) == ("fail", pytest.approx(1.2))


def test_a_limit_that_only_warns_still_warns_after_a_restart():
    criteria = [MOVEMENT | {"beyond": "warn"}]
    steps = creeping(5, 0.3), creeping(10, 0.3, since_min=5)
    assert warnings(result_of(own(criteria, 50, 275, *steps, 50))) == {"not_first_hold"}


def test_a_limit_that_only_warns_sees_creep_that_a_sag_hid():
    hold = held(500, 10, 1.15, loads={t: 500 - 0.3 * t for t in MINUTES})
    result = at_proof([MOVEMENT | {"beyond": "warn"}], hold)
    assert check(result, "creep_at_proof")["value"] < 1
    assert "creep_at_proof_high" in warnings(result)


@pytest.mark.parametrize(
    ("length", "index", "unloaded", "expected"),
    [(10, 2, True, "pass"), (3, 0.8, True, "fail"), (10, 2.3, False, "not_measured")],
)
def test_a_share_of_the_stretch_is_of_what_was_measured(length, index, unloaded, expected):
    """A metre of tendon stretches 4.5 mm, and Lf + Le is 11 m."""
    steps = [step(50, length=length), step(275, length=length), held(500, 10, index, length=length)]
    steps += [step(50, length=length)] * unloaded
    result = result_of(own([limit("elastic_share", 1, 10, 5)], *steps, rules=NO_LENGTH))
    assert status(result, "creep_at_proof") == expected


@pytest.mark.parametrize(("cap_mm", "verdict"), [(53, "incomplete"), (54.1, "pass")])
def test_a_high_datum_takes_nothing_off_the_total_movement(cap_mm, verdict):
    result = result_of(own([limit("total", value=cap_mm)], 74, 275, 500, 74))
    assert result["verdict"] == verdict


def at_lock_off(*steps, **changes):
    criteria = [MOVEMENT, limit("load_loss", 0, 15, 2, at="lock_off")]
    return result_of(own(criteria, 50, 275, held(500, 10, 0.3), 50, *steps, **changes))


def higher(readings, share):
    return [r | {key: share * r[key] for key in ("load_kn", "displacement_mm")} for r in readings]


@pytest.mark.parametrize(
    "before",
    [[losing(15, 1.5), 50], [losing(15, 1.5), 500, 50], [higher(losing(15, 1.5), 1.1)]],
)
def test_locking_off_again_does_not_wipe_out_a_loss(before):
    assert status(at_lock_off(*before, losing(15, 0.3)), "load_loss_at_lock_off") == "fail"


@pytest.mark.parametrize("before", [[200], [400], [415], [step(415, 2)], [step(440, 1)]])
def test_going_higher_to_seat_the_wedges_raises_no_doubt(before):
    result = at_lock_off(*before, losing(15, 0.3))
    assert (result["verdict"], result["warnings"]) == ("pass", [])


@pytest.mark.parametrize(
    ("criteria", "steps"),
    [
        ([limit("index", at="lock_off")], stops(55, 100, (80, 1))),
        ([limit("load_loss", 0, 5, at="lock_off")], stops(55, 100, (80, 5))),
        ([], stops(100, 55, 100)),
    ],
)
def test_a_stop_that_is_planned_on_the_way_down_raises_no_doubt(criteria, steps):
    result = result_of(follow_plan(own(criteria, rules={"steps": steps}), index=0.1))
    assert (result["verdict"], result["warnings"]) == ("pass", [])


def test_a_reading_too_early_for_a_curve_cannot_open_a_gain_in_creep():
    hold = step(500, index=0.3, at=[0.18, 1, 2, 5])
    rules = {"reading_minutes": [0.25, 1, 2, 5]}
    result = at_proof([limit("speeding_up", 0.25, 5)], hold, rules=rules)
    assert status(result, "creep_rate") == "not_measured"


def test_a_stuck_gauge_does_not_hide_creep_that_gathers_pace():
    """The free gauge gives 2 mm a log cycle in the window, and 1.5 over the whole hold."""
    hold = step(500, at=MINUTES[:-1], moved={t: 1.5 * t**0.16 for t in MINUTES})
    stuck_mm = hold[0]["displacement_mm"]
    hold = [r | {"gauges_mm": [stuck_mm, 2 * r["displacement_mm"] - stuck_mm]} for r in hold]
    result = at_proof([limit("index", 30, 60, 1.75)], hold)
    assert "gauges_disagree" in check(result, "creep_at_proof")["doubts"]
