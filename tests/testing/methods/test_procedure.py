import pytest

from tests.testing.methods.build import judged, status, step, warnings

PULL_OUT = step(600, out=True)
NLT = "proof_load steel_limit free_length steps"


@pytest.mark.parametrize(
    ("test", "check_ids"),
    [
        ("257 investigation", f"{NLT} holds free_length_cycles"),
        ("257 suitability", f"{NLT} holds free_length_cycles creep_at_proof"),
        ("257 acceptance", f"{NLT} creep_at_proof creep_at_lock_off"),
        ("258 investigation", f"{NLT} holds"),
        ("258 suitability", f"{NLT} holds creep_at_proof"),
        ("258 acceptance", f"{NLT} creep_at_proof"),
        ("guide acceptance", "proof_load steel_limit free_length"),
    ],
)
def test_each_kind_of_test_has_its_checks(test, check_ids):
    assert sorted(check["id"] for check in judged(test)["checks"]) == sorted(check_ids.split())


@pytest.mark.parametrize(
    ("test", "steps", "expected"),
    [
        ("258 acceptance", (490,), "pass"),
        ("258 acceptance", (489.9,), "not_measured"),
        ("258 acceptance", (500, PULL_OUT), "fail"),
        ("258 suitability", (300, PULL_OUT), "fail"),
        ("258 suitability", (step(300, 60, 6),), "not_measured"),
        ("258 investigation", (300, PULL_OUT), "pass"),
        ("258 investigation", (step(300, 60, 6),), "pass"),
        ("258 investigation", (step(300, 60, 4),), "not_measured"),
    ],
)
def test_the_proof_load_must_be_held_unless_an_investigation_finds_failure(test, steps, expected):
    assert status(judged(test, 50, *steps), "proof_load") == expected


@pytest.mark.parametrize(("load_kn", "expected"), [(734.4, "pass"), (734.5, "fail")])
def test_no_single_reading_may_be_over_the_steel_limit_by_2_percent(load_kn, expected):
    result = judged("258 acceptance", 50, step(500, 15, loads={2: load_kn}))
    assert status(result, "steel_limit") == expected


@pytest.mark.parametrize(
    ("test", "needed", "back"),
    [
        ("257 investigation", 6, [50]),
        ("257 suitability", 5, [50]),
        ("257 acceptance", 3, []),
        ("258 investigation", 6, []),
        ("258 suitability", 5, []),
        ("258 acceptance", 4, []),
    ],
)
def test_there_must_be_enough_steps_or_cycles(test, needed, back):
    for count, expected in [(needed, "pass"), (needed - 1, "not_measured")]:
        loads = [kn for n in range(count) for kn in (200 + 50 * n, *back)]
        assert status(judged(test, 50, *loads), "steps") == expected


@pytest.mark.parametrize(
    ("test", "steps", "expected"),
    [
        ("258 acceptance", (75, 200, 300, 400, 500), "pass"),
        ("258 acceptance", (75.1, 200, 300, 400, 500), "not_measured"),
        ("257 suitability", (50, 100, 200, 300, 400, 500, 50), "not_measured"),
        ("258 investigation", (80, 300, PULL_OUT), "pass"),
        ("258 investigation", (80, step(300, 60, 6)), "pass"),
        ("258 investigation", (200, 300, PULL_OUT), "not_measured"),
        ("258 suitability", (50, 300, PULL_OUT), "not_measured"),
    ],
)
def test_steps_start_at_datum_and_only_an_investigation_may_end_early(test, steps, expected):
    assert status(judged(test, *steps), "steps") == expected


@pytest.mark.parametrize(
    ("test", "changes", "load_kn", "least_min"),
    [
        ("257 suitability", {"cohesive_ground": True}, 489, 14.7),
        ("257 suitability", {}, 490, 58.8),
        ("257 investigation", {"cohesive_ground": True}, 760, 176.4),
        ("258 suitability", {}, 500, 29.4),
        ("258 investigation", {}, 300, 29.4),
    ],
)
def test_every_peak_must_be_held_long_enough(test, changes, load_kn, least_min):
    for hold, expected in [(least_min, "pass"), (least_min - 0.01, "not_measured")]:
        result = judged(test, 50, step(200, 60), step(load_kn, hold), 50, **changes)
        assert status(result, "holds") == expected


@pytest.mark.parametrize(
    ("test", "steps", "verdict"),
    [
        ("258 acceptance", (200, 300, 400, step(500, 15)), "pass"),
        ("258 acceptance", (300, 400, step(500, 15)), "incomplete"),
        ("258 acceptance", (300, 400, step(500, 15, 2)), "fail"),
        ("258 investigation", (step(300, 30), step(800, out=True)), "complete"),
        ("258 investigation", (step(300, 20), PULL_OUT), "incomplete"),
        ("258 investigation", (PULL_OUT,), "incomplete"),
    ],
)
def test_the_verdict_is_the_worst_check_and_an_investigation_never_fails(test, steps, verdict):
    assert judged(test, 50, *steps)["verdict"] == verdict


def test_plain_stressing_says_that_creep_is_not_judged():
    result = judged("guide acceptance", 50, step(500, 15, 9), 50)
    assert (result["verdict"], result["creep_index_mm"]) == ("pass", None)
    assert [note["id"] for note in result["notes"]] == ["creep_not_judged"]


@pytest.mark.parametrize(
    ("warning", "test", "quiet", "warned"),
    [
        (
            "negative_permanent_displacement",
            "257 suitability",
            (50, 200, step(50, moved={0: 0.5}), 300, 50),
            (50, 200, step(50, moved={0: 0.51}), 300, 50),
        ),
        ("unequal_increments", "257 acceptance", (50, 175, 350, 500), (50, 174, 350, 500)),
    ],
)
def test_odd_readings_are_warned_of(warning, test, quiet, warned):
    assert warnings(judged(test, *warned)) - warnings(judged(test, *quiet)) == {warning}


@pytest.mark.parametrize(
    ("warning", "key", "quiet", "warned"),
    [
        ("lock_off_above_0_6_ptk", "lock_off_load_kn", 600, 600.1),
        ("proof_load_lowered", "proof_load_kn", 500, 499.9),
    ],
)
def test_odd_loads_are_warned_of(warning, key, quiet, warned):
    assert warnings(judged("guide acceptance", **{key: quiet})) == set()
    assert warnings(judged("guide acceptance", **{key: warned})) == {warning}


def test_plain_stressing_that_does_not_start_at_datum_is_warned_of():
    assert "not_from_datum" not in warnings(judged("guide acceptance", 75, 500))
    assert "not_from_datum" in warnings(judged("guide acceptance", 75.1, 500))
