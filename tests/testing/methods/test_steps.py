import pytest

from tests.testing.methods.build import judged, status, step


def column(result, key):
    return [row[key] for row in result["steps"]]


def logged(count, hold=15):
    return [hold * n / (count - 1) for n in range(count)]


def test_a_steps_load_is_the_mean_of_its_readings():
    result = judged("258 acceptance", step(500, 3, loads={1: 530}))
    assert column(result, "load_kn") == [510]


@pytest.mark.parametrize(
    ("loads", "kept"), [((0, 50, 75, 200, 50), [3, 4, 5]), ((0, 50, 75.1, 200), [2, 3, 4])]
)
def test_only_the_last_opening_step_at_datum_counts(loads, kept):
    assert column(judged("258 acceptance", *loads), "step") == kept


def test_a_pull_out_in_an_ignored_opening_step_still_fails():
    result = judged("guide acceptance", step(40, out=True), 50, 500, 50)
    assert status(result, "proof_load") == "fail"


@pytest.mark.parametrize(
    ("steps", "peaks"),
    [
        ((50, 200, 210), [2]),
        ((50, 200, 210.1), [2, 3]),
        ((50, 200, 208, 216), [2, 4]),
        ((50, 300, 50, 200, 300, 400), [2, 6]),
        ((200, 210, 300), [3]),
        ((50, 200, step(300, out=True)), [2]),
    ],
)
def test_a_peak_is_held_and_clearly_above_the_last_peak(steps, peaks):
    rows = judged("258 suitability", *steps)["steps"]
    assert [row["step"] for row in rows if row["peak"]] == peaks


@pytest.mark.parametrize(
    ("unloading", "elastic_mm"),
    [
        ((300, 75), 51),
        ((300, 75, 50), 54),
        ((300, 75.1), None),
        ((300, 300, 50), None),
        ((step(300, out=True), 50), None),
    ],
)
def test_a_cycle_falls_without_a_break_to_datum(unloading, elastic_mm):
    result = judged("257 suitability", 50, 500, *unloading)
    assert result["steps"][1]["elastic_mm"] == elastic_mm


def test_a_cycle_splits_into_elastic_and_permanent_displacement():
    peak = judged("257 suitability", 50, 500, step(50, moved={0: 4}))["steps"][1]
    assert (peak["elastic_mm"], peak["permanent_mm"]) == (50, 4)


@pytest.mark.parametrize(("count", "thinned"), [(60, False), (61, True)])
def test_over_sixty_readings_are_a_loggers(count, thinned):
    assert column(judged("258 acceptance", step(500, at=logged(count))), "thinned") == [thinned]


def test_a_loggers_spike_is_thinned_away_but_counts_against_the_steel():
    hold = step(500, index=0.5, at=logged(901), moved={3: 30}, loads={15: 800})
    result = judged("258 acceptance", 50, hold, 50)
    assert result["creep_index_mm"] == pytest.approx(0.5, abs=0.005)
    assert result["steps"][1]["load_kn"] == 500
    assert status(result, "steel_limit") == "fail"


@pytest.mark.parametrize(("seconds_late", "has_index"), [(5, True), (5.1, False)])
def test_a_logger_needs_a_reading_within_five_seconds(seconds_late, has_index):
    times = [*logged(61, hold=0.5), 3 + seconds_late / 60, 15]
    result = judged("258 acceptance", 50, step(500, at=times))
    assert (result["creep_index_mm"] is not None) == has_index


@pytest.mark.parametrize(("last", "end"), [(15.3, 15.3), (15.31, 15)])
def test_a_loggers_last_time_replaces_a_reading_time_just_before_it(last, end):
    result = judged("258 acceptance", 50, step(500, at=[*logged(61), last]))
    assert result["steps"][1]["creep_readings"][1]["minutes"] == end
