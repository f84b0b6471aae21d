"""As in test_fhwa.py: the alignment load is 20 kN, the test load 532, and Lap 9 m or more."""

import pytest

from testing.methods import evaluate, fhwa_remedies, plan_for
from testing.methods.fhwa import QUOTAS
from testing.methods.sampling import Tally
from tests.nails import GEC7, NAIL, readings_for
from tests.testing.methods.build import check, follow_plan, result_of, status, step, warnings
from tests.testing.methods.test_fhwa import EXTENDED, RISING, SIXTY, TEN, fhwa, held, refusal


def notes(result):
    return {note["id"]: note["message"] for note in result["notes"]}


def allowed_kn(data):
    found = fhwa_remedies.load_after_failure(evaluate(data))
    return found and found.most_kn


def cycled(*lengths_m):
    """A proof test, then a further cycle for each length but the first."""
    steps = [step(load_kn, length=lengths_m[0]) for load_kn in RISING]
    for place, length_m in enumerate(lengths_m):
        top = step(532, index=0.3, at=(0,) if place else TEN, length=length_m)
        steps += [top, step(20, length=length_m)]
    return fhwa(*steps)


@pytest.mark.parametrize(("moved_mm", "verdict"), [(0.5, "pass"), (1.02, "fail"), (1.7, "fail")])
def test_the_enhanced_creep_test_allows_1_mm_from_minute_1_to_60(moved_mm, verdict):
    data = fhwa(*RISING, held(SIXTY, index=moved_mm / 1.77815), 20)
    assert result_of(data)["verdict"] == "pass"
    result = result_of(data | {"enhanced_creep": True})
    assert (result["verdict"], check(result, "creep_at_proof")["limit"]) == (verdict, 1)
    assert "regrouted" not in check(result, "creep_at_proof")["message"]


def test_the_enhanced_creep_test_is_held_an_hour_and_is_an_acceptance_test():
    enhanced = {"enhanced_creep": True}
    assert plan_for(fhwa(**enhanced))["creep_at_proof"]["window_min"] == (1, 60)
    short = fhwa(*RISING, held(TEN, index=0.2), 20, **enhanced)
    assert result_of(short)["verdict"] == "incomplete"
    assert refusal(fhwa(kind="suitability", **enhanced)) == "enhanced_creep"
    assert refusal(fhwa(method="NLT-258", **enhanced)) == "enhanced_creep"


@pytest.mark.parametrize(
    ("lengths_m", "verdict", "said"),
    [
        ((8.5,), "fail", "Cycles left: 2."),
        ((8.5, 8.8), "fail", "Cycles left: 1."),
        ((8.5, 8.8, 8.95), "fail", "lower bound of 9.00 m."),
        ((8.5, 8.8, 9.3), "pass", "14.00 m."),
        ((8.5, 8.7, 8.9, 9.3), "pass", "14.00 m."),
        ((8.5, 8.7, 8.8, 8.9, 9.3), "incomplete", ""),
    ],
)
def test_a_short_free_length_may_be_cycled_twice_and_measured_again(lengths_m, verdict, said):
    result = result_of(cycled(*lengths_m))
    assert result["verdict"] == verdict
    assert check(result, "free_length")["message"].endswith(said)
    assert ("free_length_after_cycling" in warnings(result)) == (verdict != "fail")
    assert allowed_kn(cycled(*lengths_m)) == (266 if verdict == "fail" else None)


def test_failed_creep_calls_for_regrouting_or_half_the_load_that_did_not_move_it():
    creeping = held(SIXTY, index=2.6)
    result = result_of(fhwa(*RISING, creeping, 20))
    assert check(result, "creep_at_proof")["message"].endswith("the enhanced creep test.")
    assert "did not find" in notes(result)["load_after_failure"]
    for index, minutes, most_kn in [(0.01, TEN, 150), (0.02, TEN, 266), (0, TEN[:5], 266)]:
        lower = step(300, index=index, at=minutes)
        assert allowed_kn(fhwa(*RISING, creeping, 20, lower, 20)) == most_kn


def test_a_failed_extended_creep_test_allows_half_the_load_that_passed():
    data = follow_plan(fhwa(**EXTENDED), index=2.8)
    assert status(result_of(data), "creep_at_peaks") == "fail"
    assert allowed_kn(data) == 150
    assert allowed_kn(follow_plan(fhwa(**EXTENDED), index=2.3)) == 200
    assert allowed_kn(follow_plan(fhwa(**EXTENDED))) is None


@pytest.mark.parametrize(("first_kn", "remarked"), [(10, False), (30.6, False), (30.7, True)])
def test_an_alignment_load_that_is_too_high_is_remarked_on(first_kn, remarked):
    result = result_of(fhwa(first_kn, *RISING[1:], held(TEN, index=0.3), first_kn))
    assert (result["verdict"], "alignment_load_high" in notes(result)) == ("pass", remarked)


@pytest.mark.parametrize(
    ("tally", "due"),
    [
        (Tally(1), [1, 0]),
        (Tally(2), [2, 0]),
        (Tally(52), [3, 0]),
        (Tally(53), [4, 0]),
        (Tally(52, failed=1), [4, 0]),
        (Tally(52, in_cohesive_ground=9), [3, 2]),
        (Tally(52, extended_holds=2), [3, 0]),
        (Tally(52, extended_holds=3), [3, 2]),
    ],
)
def test_numbers_of_performance_and_extended_creep_tests(tally, due):
    assert [quota.due(tally) for quota in QUOTAS] == due


@pytest.mark.parametrize(("first_kn", "remarked"), [(4, False), (4.1, True)])
def test_so_is_a_nails_alignment_load_which_should_be_2_25_kn(first_kn, remarked):
    nail = {key: NAIL[key] for key in NAIL.keys() - {"tendon_kind", "bore_diameter_mm"}}
    nail |= {"free_length_m": 5, "bond_length_m": 3, "design_resistance_kn": 120}
    data = {"method": GEC7, "kind": "acceptance", "anchor": nail}
    first, *rest = readings_for(plan_for(data))
    result = result_of(data | {"readings": [first | {"load_kn": first_kn}, *rest]})
    assert ("alignment_load_high" in notes(result)) == remarked
