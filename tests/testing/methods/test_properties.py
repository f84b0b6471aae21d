import json
from math import log10
from time import process_time

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.sheets import CASE_NAMES, case
from tests.testing.methods.build import TESTS, judged, result_of, sheet, status, step, warnings

quick = settings(derandomize=True, database=None, deadline=None, max_examples=80)
cases = st.sampled_from(CASE_NAMES).map(case)
odd_steps = st.lists(
    st.fixed_dictionaries(
        {
            "minutes": st.sampled_from([0, 5e-324, 3, 5, 15, 30, 60]) | st.floats(0, 1e6),
            "load_kn": st.sampled_from([0, 50, 400, 500, 500.000001]) | st.floats(0, 50_000),
            "displacement_mm": st.floats(-1e6, 1e6),
        }
    ),
    min_size=1,
    max_size=4,
    unique_by=lambda reading: reading["minutes"],
)


def outcome(result):
    statuses = {check["id"]: check["status"] for check in result["checks"]}
    return result["verdict"], statuses, warnings(result)


@quick
@given(cases, st.randoms(use_true_random=True))
def test_the_order_of_readings_changes_nothing(data, random):
    before = result_of(data)
    random.shuffle(data["readings"])
    assert result_of(data) == before


@quick
@given(cases, st.floats(-1000, 1000), st.integers(1, 50))
def test_the_gauges_zero_and_gaps_in_step_numbers_change_nothing(data, zero_mm, stride):
    before = result_of(data)
    for reading in data["readings"]:
        reading["displacement_mm"] += zero_mm
        reading["step"] *= stride
    after = result_of(data)
    assert outcome(after) == outcome(before)
    figures = {key: value for key, value in before.items() if isinstance(value, float)}
    assert {key: after[key] for key in figures} == pytest.approx(figures, abs=1e-6)


@quick
@given(
    st.sampled_from(["257 acceptance", "257 suitability", "258 acceptance", "258 suitability"]),
    st.floats(1.201, 3),
    st.floats(0, 5),
    st.floats(-3, 3),
)
def test_more_creep_never_turns_a_doubt_or_a_fail_into_a_pass(test, index, more, sag_kn):
    loads = {t: 500 - sag_kn * log10(t) for t in (1, 2, 3, 5, 15, 30, 45, 60)}
    less_creep, more_creep = (
        status(judged(test, 50, step(500, index=i, at=[*loads], loads=loads), 50), "creep_at_proof")
        for i in (index, index + more)
    )
    assert (less_creep, more_creep) in {
        ("fail", "fail"),
        ("not_measured", "fail"),
        ("not_measured", "not_measured"),
    }


@quick
@given(cases, st.integers(0, 10_000))
def test_a_pull_out_anywhere_never_passes(data, position):
    data["readings"][position % len(data["readings"])]["pulled_out"] = True
    result = result_of(data)
    assert result["verdict"] == "fail" or data["kind"] == "investigation"


@quick
@given(st.sampled_from(TESTS), st.lists(odd_steps, max_size=7))
def test_any_readings_give_a_result_of_finite_numbers(test, steps):
    result = judged(test, *steps)
    assert json.loads(json.dumps(result, allow_nan=False)) == result


def test_time_grows_in_proportion_to_the_number_of_peaks():
    def seconds(count):
        peaks = (step(200 + 3 * n, at=(30, 60)) for n in range(count))
        data = sheet("258 investigation", *peaks, proof_load_kn=100)
        start = process_time()
        result_of(data)
        return process_time() - start

    # Twenty times the work: about 20 if linear, and over 100 if quadratic.
    assert seconds(8000) < 70 * max(seconds(400), 0.01)
