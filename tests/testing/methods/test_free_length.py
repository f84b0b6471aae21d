import pytest

from tests.testing.methods.build import check, judged, status, step, warnings


def stretched(test, loads, length, **changes):
    return judged(test, *(step(load_kn, length=length) for load_kn in loads), **changes)


@pytest.mark.parametrize(
    ("test", "changes", "length", "expected"),
    [
        *(
            (test, {}, length, expected)
            for test in ("257 acceptance", "258 suitability")
            for length, expected in [(9, "fail"), (9.001, "pass"), (14, "pass"), (14.001, "fail")]
        ),
        ("guide acceptance", {}, 8.999, "fail"),
        ("guide acceptance", {}, 9, "pass"),
        ("guide acceptance", {}, 14, "pass"),
        ("guide acceptance", {}, 14.001, "fail"),
        ("guide acceptance", {"bond_length_m": 1}, 12, "pass"),
        ("guide acceptance", {"bond_length_m": 1}, 12.001, "fail"),
        ("258 acceptance", {"bond_length_m": 1}, 12, "fail"),
    ],
)
def test_a_length_from_unloading_must_be_within_bounds(test, changes, length, expected):
    result = stretched(test, (50, 500, 50), length, **changes)
    assert result["apparent_free_length_m"] == pytest.approx(length)
    assert status(result, "free_length") == expected


@pytest.mark.parametrize(
    ("test", "length", "expected"),
    [
        ("258 acceptance", 9, "fail"),
        ("258 acceptance", 9.001, "not_measured"),
        ("258 acceptance", 9.999, "not_measured"),
        ("258 acceptance", 10, "pass"),
        ("258 acceptance", 14, "pass"),
        ("258 acceptance", 14.001, "not_measured"),
        ("guide acceptance", 8.999, "fail"),
        ("guide acceptance", 9, "not_measured"),
        ("guide acceptance", 10, "pass"),
        ("258 suitability", 12, "not_measured"),
        ("257 acceptance", 12, "not_measured"),
        ("257 acceptance", 5, "not_measured"),
    ],
)
def test_a_length_from_loading_decides_only_with_a_margin(test, length, expected):
    assert status(stretched(test, (50, 500), length), "free_length") == expected


@pytest.mark.parametrize(("end_kn", "basis"), [(250, "unloading"), (250.1, "loading")])
def test_unloading_serves_if_it_reaches_half_the_load(end_kn, basis):
    result = judged("258 acceptance", 50, 500, 400, end_kn)
    assert result["free_length_basis"] == basis
    assert ("free_length_from_loading" in warnings(result)) == (basis == "loading")


def test_unloading_runs_between_last_readings_of_the_last_proof_step_unloaded():
    top = step(500, 2, moved={2: 4.4}, loads={2: 490})
    bottom = step(50, 2, moved={1: 9})
    result = judged("258 acceptance", 50, 500, 50, top, bottom, 500)
    assert result["apparent_free_length_m"] == pytest.approx(13)


def test_loading_runs_from_the_end_of_the_first_step_to_the_first_proof_reading():
    bottom, top = step(50, 2, moved={1: -9}), step(500, 2, moved={1: 4.5})
    result = judged("258 acceptance", bottom, top, 510)
    assert result["apparent_free_length_m"] == pytest.approx(13)


@pytest.mark.parametrize("length", [5, 12])
def test_short_of_the_proof_load_the_length_is_shown_but_not_judged(length):
    result = stretched("258 acceptance", (50, 400, 50), length)
    assert result["apparent_free_length_m"] == pytest.approx(length)
    assert status(result, "free_length") == "not_measured"


def test_the_sag_of_a_lone_proof_step_gives_no_length():
    result = judged("guide acceptance", step(500, 2, loads={2: 499}))
    assert result["apparent_free_length_m"] is None
    assert result["verdict"] == "incomplete"


def test_readings_at_one_load_give_no_length():
    result = judged("257 suitability", 50, step(500, 60, loads={60: 50}), 50, proof_load_kn=500)
    assert result["apparent_free_length_m"] is None
    assert status(result, "free_length_cycles") == "not_measured"


@pytest.mark.parametrize(
    ("length", "warned"), [(-3, True), (0, True), (0.001, False), (17, False), (17.001, True)]
)
def test_a_length_that_the_tendon_cannot_have_is_warned_of(length, warned):
    result = stretched("258 acceptance", (50, 500, 50), length)
    assert ("implausible_free_length" in warnings(result)) == warned


@pytest.mark.parametrize(
    ("steps", "expected"),
    [
        ((step(150, length=5), 50, 500, 50), "pass"),
        ((step(150.1, length=5), 50, 500, 50), "fail"),
        ((step(300, length=20), 50, 500, 50), "fail"),
        ((150, 50, 500), "not_measured"),
    ],
)
def test_every_cycle_above_30_percent_must_be_within_bounds(steps, expected):
    assert status(judged("257 suitability", 50, *steps), "free_length_cycles") == expected


@pytest.mark.parametrize(
    ("peaks_kn", "friction_kn"), [((250.1, 500), 20), ((250, 500), None), ((300, 400, 500), 20)]
)
def test_friction_comes_from_the_cycles_above_half_the_proof_load(peaks_kn, friction_kn):
    cycles = [part for kn in peaks_kn for part in (step(kn, moved={0: -2.4}), 50)]
    result = judged("257 suitability", 50, *cycles)
    assert result["friction_kn"] == pytest.approx(friction_kn)


def test_the_message_shows_the_side_of_the_bound():
    result = stretched("258 acceptance", (50, 500, 50), 14.002)
    assert check(result, "free_length")["message"].endswith(
        "(70.01 − 7.001) mm / (500 − 50) kN = 14.002 m, beyond the upper bound of 14.000 m."
    )
