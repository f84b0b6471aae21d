"""The second question, on small sheets. test_verdicts.py asks it of simulated noisy ones."""

from math import log10

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.sheets import CASE_NAMES, case
from tests.testing.methods.build import check, judged, result_of, status, step, warnings

RISING = (50, 162.5, 275, 387.5)
SOUND = step(500, 15, 0.3)


def accepted(*steps, **changes):
    return judged("258 acceptance", *RISING, *steps, **changes)


def doubts(result):
    return {doubt for found in result["checks"] for doubt in found["doubts"]}


def notes(result):
    return {note["id"]: note["message"] for note in result["notes"]}


def aged(hold_min, index, age_min, load_kn=500):
    """A hold whose creep goes on from where `age_min` at the same load had left it."""
    times = [each["minutes"] for each in step(load_kn, hold_min)]
    moved = {t: index * log10((t + age_min) / (hold_min + age_min)) for t in times}
    return step(load_kn, hold_min, moved=moved)


def test_a_sound_test_has_no_doubt_and_its_range_holds_the_figure():
    result = accepted(SOUND, 50, 400)
    trusted = result["trusted"]["creep_at_proof"]
    assert (result["verdict"], doubts(result), warnings(result)) == ("pass", set(), set())
    assert 0.2 < trusted["low"] < 0.3 < trusted["high"] < 0.4
    assert (notes(result), result["suspects"]) == ({}, [])


@pytest.mark.parametrize(
    ("index", "hold_min", "expected"),
    [
        (0.3, 15, "not_measured"),
        (0.3, 30, "pass"),
        (1.5, 15, "not_measured"),
        (1.5, 30, "not_measured"),
    ],
)
def test_a_restarted_hold_is_settled_by_holding_longer_if_the_anchor_is_sound(
    index, hold_min, expected
):
    first = step(500, at=(0, 4), moved={0: -0.5})
    assert status(accepted(first, aged(hold_min, index, 4)), "creep_at_proof") == expected


def test_the_remedy_says_how_long_to_hold_and_how_steadily():
    under_way, over = (accepted(step(500, 4, 0.3), aged(15, 0.3, 4), *more) for more in ((), (50,)))
    assert check(under_way, "creep_at_proof")["remedy"] == (
        "Hold on to minute 30, reading the load each time, within 1.3 kN."
    )
    assert check(over, "creep_at_proof")["remedy"].startswith(
        "Go back to 500 kN and hold it to minute 7"
    )


@pytest.mark.parametrize(("load_kn", "aged_by_it"), [(425, False), (475, True), (489, True)])
def test_an_earlier_hold_counts_the_more_the_nearer_its_load(load_kn, aged_by_it):
    result = accepted(step(load_kn, 15, 0.3), SOUND, 50)
    assert ("not_first_hold" in doubts(result), result["verdict"] == "pass") == (
        aged_by_it,
        not aged_by_it,
    )


@pytest.mark.parametrize(("load_kn", "expected"), [(512, set()), (513, {"overshoot"})])
def test_an_overshoot_is_seen_in_its_own_step_or_in_the_hold(load_kn, expected):
    assert doubts(accepted(load_kn, SOUND, 50)) == expected
    logged = step(500, index=0.3, at=[t / 20 for t in range(301)], loads={0.3: load_kn})
    assert doubts(accepted(logged, 50)) == expected


def test_an_overshoot_is_settled_by_holding_the_higher_load():
    remedy = check(accepted(550, SOUND), "creep_at_proof")["remedy"]
    assert remedy == "Go back up to 550.0 kN, and hold that for 20 min."
    assert accepted(550, SOUND, step(550, 20, 0.3), 50)["verdict"] == "pass"


def test_a_hold_whose_gauge_went_back_is_settled_by_a_longer_one():
    spoilt = step(500, 15, 0.3, moved=dict.fromkeys((5, 10, 15), -0.5))
    assert "gauge_went_back" in doubts(accepted(spoilt))
    assert check(accepted(spoilt), "creep_at_proof")["remedy"].endswith("new step, to minute 60.")
    assert accepted(spoilt, aged(60, 0.3, 15), 50)["verdict"] == "pass"


@pytest.mark.parametrize(
    ("times", "expected"),
    [
        ((1, 3, 5, 10, 15), "pass"),
        ((1, 3, 5, 15), "not_measured"),
        ((3, 15, 20, 30, 60), "pass"),
        ((3, 14, 14.3, 14.6, 15), "not_measured"),
    ],
)
def test_most_reading_times_need_a_reading(times, expected):
    assert status(accepted(step(500, index=0.3, at=times)), "creep_at_proof") == expected


@pytest.mark.parametrize(("jump_mm", "expected"), [(0.25, set()), (3, {"slipped"})])
def test_a_jump_before_the_window_matters_only_if_it_could_decide(jump_mm, expected):
    hold = step(500, 15, 0.3, moved={1: -jump_mm, 2: -jump_mm})
    assert doubts(accepted(hold, 50)) - {"uncertain", "over_limit"} == expected


@pytest.mark.parametrize(("slip_mm", "verdict"), [(2, "pass"), (8, "incomplete")])
def test_a_slip_between_two_steps_is_seen(slip_mm, verdict):
    hold = step(500, 15, 0.3, moved=dict.fromkeys(range(16), slip_mm))
    assert accepted(hold, step(50, moved={0: slip_mm}))["verdict"] == verdict


@pytest.mark.parametrize(("permanent_mm", "expected"), [(24, set()), (27, {"bulb_dragged"})])
def test_a_bulb_that_gave_evenly_is_warned_of_once_it_went_far(permanent_mm, expected):
    loads_kn = (*RISING, 500)
    moved = [dict.fromkeys(range(16), permanent_mm * (kn - 50) / 450) for kn in loads_kn]
    rising = [
        step(kn, 15 * (kn == 500), 0.3, moved=mm) for kn, mm in zip(loads_kn, moved, strict=True)
    ]
    result = judged("258 acceptance", *rising, step(50, moved=moved[-1]))
    assert (result["verdict"], warnings(result)) == ("pass", expected)


@pytest.mark.parametrize("loads", [{}, {2: 498, 3: 501.5, 5: 499, 10: 502.2}])
def test_creep_that_comes_out_negative_does_not_pass(loads):
    result = accepted(step(500, 15, -0.3, loads=loads), 50)
    assert (result["verdict"], doubts(result)) == ("incomplete", {"gauge_went_back"})


def test_a_stuck_gauge_is_warned_of_even_if_it_flickers():
    hold = step(500, 15, moved={2: 0.03, 4: -0.02, 10: 0.02})
    assert warnings(accepted(hold, 50)) == {"nothing_moved"}


@pytest.mark.parametrize(("gave_mm", "verdict"), [(1, "pass"), (4, "incomplete")])
def test_a_slip_in_a_minutes_pause_is_seen_even_where_creep_is_not_judged(gave_mm, verdict):
    later = {0: gave_mm}
    pause, rest = (
        step(400, at=(0, 1), moved={1: gave_mm}),
        (step(500, moved=later), step(50, moved=later)),
    )
    assert judged("guide acceptance", 50, 200, pause, *rest)["verdict"] == verdict


def test_a_sag_within_a_division_is_allowed_for_even_if_it_leaves_no_shape():
    steps = step(50, length=28), step(500, 5, 0.4, length=28)
    found = [
        status(
            judged("257 acceptance", *steps, free_length_m=27, load_resolution_kn=kn),
            "creep_at_proof",
        )
        for kn in (0.5, 2.5)
    ]
    assert found == ["pass", "not_measured"]


def two_gauges(readings, second):
    """The first gauge follows the head, and the mean is left to the judge."""
    return [
        reading | {"displacement_mm": None, "gauges_mm": [mm, second(mm) + 7]}
        for reading in readings
        if (mm := reading["displacement_mm"])
    ]


@pytest.mark.parametrize("logged", [False, True])
@pytest.mark.parametrize(("index", "expected"), [(0.8, "pass"), (1.8, "not_measured")])
def test_one_gauge_that_sticks_cannot_halve_the_creep(index, expected, logged):
    hold = step(500, 15, index, at=[t / 20 for t in range(1, 301)] if logged else None)
    result = accepted(two_gauges(hold, lambda _mm: 53), 50)
    assert result["creep_index_mm"] == pytest.approx(index / 2, abs=0.01)
    assert status(result, "creep_at_proof") == expected


@pytest.mark.parametrize(("share", "expected"), [(0.9, set()), (0.6, {"gauges_disagree"})])
def test_two_gauges_must_travel_alike(share, expected):
    steps = [
        two_gauges(each, lambda mm: share * mm) for each in (*map(step, RISING), SOUND, step(50))
    ]
    assert doubts(judged("258 acceptance", *steps)) == expected


def test_a_wall_that_moves_cannot_hide_creep_from_a_reference_gauge():
    hold = [each | {"reference_mm": -1.2 * log10(each["minutes"])} for each in SOUND]
    assert status(accepted(hold), "creep_at_proof") == "fail"


@pytest.mark.parametrize(("division_kn", "expected"), [(None, "pass"), (2.5, "not_measured")])
def test_a_stepping_display_widens_the_range_where_the_readings_bend(division_kn, expected):
    hold = step(500, at=(1, 2, 3, 5), length=28, moved={1: -0.29, 2: -0.13, 3: -0.05})
    steps = (step(50, length=28), hold)
    result = judged("257 acceptance", *steps, free_length_m=27, load_resolution_kn=division_kn)
    assert status(result, "creep_at_proof") == expected


def test_a_load_that_was_copied_down_until_the_end_may_have_fallen_all_along():
    hold = step(500, 15, 0.4)
    hold[-1]["load_kn"] = 488
    assert status(accepted(hold, 50), "creep_at_proof") == "not_measured"


@pytest.mark.parametrize("place", range(7))
@pytest.mark.parametrize("slip_mm", [-10, -1, 0.9, 27])
def test_a_mistyped_reading_is_named_itself_with_its_likely_value(place, slip_mm):
    data = case("258-acceptance-pass")
    reading = [each for each in data["readings"] if each["step"] == 5][place]
    right_mm = reading["displacement_mm"]
    reading["displacement_mm"] += slip_mm
    result = result_of(data)
    (suspect,) = result["suspects"]
    assert (suspect["step"], suspect["minutes"]) == (5, reading["minutes"])
    assert suspect["likely"] == pytest.approx(right_mm)
    assert result["verdict"] != "pass"
    assert f"point to {right_mm:g} mm" in check(result, "creep_at_proof")["message"]


@pytest.mark.parametrize(
    ("position", "key", "typed"),
    [
        (6, "load_kn", 660),
        (6, "load_kn", 60),
        (10, "load_kn", 6000),
        (2, "load_kn", 33),
        (2, "displacement_mm", 84.83),
        (1, "displacement_mm", 172.1),
        (3, "displacement_mm", 42.86),
    ],
)
def test_a_mistyped_load_or_lone_reading_is_named_too(position, key, typed):
    data = case("258-acceptance-pass")
    reading = data["readings"][position]
    right, reading[key] = reading[key], typed
    result = result_of(data)
    place = {"step": reading["step"], "minutes": reading["minutes"], "key": key}
    assert result["suspects"] == [place | {"value": typed, "likely": pytest.approx(right)}]
    assert result["verdict"] != "pass"


def test_a_runaway_that_the_unloading_bears_out_is_not_called_a_slip_of_the_fingers():
    result = result_of(case("258-acceptance-runs-away-later"))
    assert (result["suspects"], check(result, "creep_at_proof")["doubts"][0]) == ([], "slipped")


@pytest.mark.parametrize(("length", "expected"), [(12, "pass"), (13, "not_measured")])
def test_a_part_unloading_serves_only_well_inside_the_bound(length, expected):
    steps = [step(kn, length=length) for kn in (50, 500, 250)]
    assert status(judged("258 acceptance", *steps), "free_length") == expected
    assert status(judged("257 acceptance", *steps), "free_length") == "not_measured"


def test_a_mistyped_return_cannot_shorten_a_length_that_is_too_long():
    steps = [step(kn, 15 * (kn == 500), 0.3, length=16) for kn in (*RISING, 500)]
    back, again = step(50, length=16, moved={0: 12}), step(400, length=16)
    result = judged("258 acceptance", *steps, back, again)
    assert result["apparent_free_length_m"] < 14
    assert (result["verdict"], doubts(result)) == ("incomplete", {"reload_disagrees"})


def test_a_datum_that_ends_behind_its_start_is_settled_by_another_cycle():
    slipped = {0: -4}
    first = (SOUND, step(50, moved=slipped))
    assert status(accepted(*first), "free_length") == "not_measured"
    again = accepted(*first, step(500, moved=slipped), step(50, moved=slipped))
    assert (again["verdict"], warnings(again)) == ("pass", {"negative_permanent_displacement"})


@pytest.mark.parametrize("test", ["257 acceptance", "guide acceptance"])
@pytest.mark.parametrize(
    ("load_kn", "critical_kn", "warned"), [(500, 500, False), (500, 499, True), (531, 520, True)]
)
def test_a_load_above_the_critical_one_is_never_unremarked(test, load_kn, critical_kn, warned):
    result = judged(test, 50, load_kn, 50, investigation={"critical_creep_load_kn": critical_kn})
    assert ("above_critical_load" in warnings(result)) == warned
    assert status(result, "proof_load") == ("pass" if load_kn == 500 else "not_measured")


@pytest.mark.parametrize(("index", "warned"), [(0.3, False), (1.3, True)])
def test_no_critical_load_is_a_warning_only_if_the_wider_limit_was_needed(index, warned):
    result = accepted(step(500, 15, index), 50, investigation={"done": True})
    assert result["verdict"] == "pass"
    assert ("no_critical_load_known" in warnings(result)) == warned
    assert ("no_critical_load_known" in notes(result)) != warned


def test_a_pass_that_leans_on_a_tolerance_says_so():
    low = accepted(step(490.5, 15, 0.3), 50)
    assert low["verdict"] == "pass"
    assert "98.1 % of the proof load" in notes(low)["proof_load_by_tolerance"]
    high = judged("fhwa acceptance", 30, 804, design_load_kn=600)
    assert "0.804 Ptk" in notes(high)["steel_limit_by_tolerance"]


def peaks(*indices):
    return [80, *(step(160 + 80 * n, 60, index) for n, index in enumerate(indices))]


def test_an_investigation_that_stops_short_of_failure_forecasts_it():
    indices = (0.1, 0.15, 0.2, 0.25, 0.3, 0.7, 1.5, 2.7)
    result = judged("258 investigation", *peaks(*indices))
    forecast = result["resistance_forecast"]
    # The same parabola reaches 5 mm at 833 kN.
    assert 720 < forecast["low_kn"] < 833 < forecast["high_kn"] < 920
    assert notes(result)["resistance_forecast"].startswith("Forecast, not measured")
    assert (result["resistance_kn"], result["verdict"]) == (None, "complete")
    assert judged("258 investigation", *peaks(*indices[:-1]))["verdict"] == "incomplete"
    assert judged("258 investigation", *peaks(*indices[:-1], 6))["resistance_forecast"] is None


def test_with_no_knee_the_forecast_is_only_a_lower_bound():
    result = judged("258 investigation", *peaks(0.1, 0.15, 0.2, 0.25))
    assert result["resistance_forecast"] == {"load_kn": None, "low_kn": 400, "high_kn": None}


@settings(derandomize=True, database=None, deadline=None, max_examples=150)
@given(st.sampled_from(CASE_NAMES).map(case), st.data())
def test_whatever_is_not_measured_has_a_remedy_of_one_sentence(data, draw):
    readings = data["readings"] = data["readings"][: draw.draw(st.integers(1, 120))]
    spoilt = draw.draw(st.sampled_from(readings))
    spoilt["displacement_mm"] += draw.draw(st.floats(-30, 30))
    for found in result_of(data)["checks"]:
        if found["status"] == "not_measured":
            assert found["remedy"].endswith(".")
            assert ". " not in found["remedy"]
        elif found["status"] == "pass":
            assert (found["doubts"], found["remedy"]) == ([], None)
