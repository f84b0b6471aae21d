import pytest

from tests.testing.methods.build import judged, status, step, warnings

PULL_OUT = step(700, out=True)


def peaks(indices):
    """Datum, then holds at 100, 200, 300 … kN."""
    return [50, *(step(100 * n, 60, index) for n, index in enumerate(indices, 1))]


@pytest.mark.parametrize(
    ("indices", "critical_kn", "intersection_kn"),
    [
        ((0.1, 0.2, 0.3, 0.4), None, None),
        ((0.1, 3), None, None),
        ((0.1, 0.2, 0.5), None, None),  # 0.2 mm above the line
        ((0.1, 0.2, 0.501), 200, None),
        ((0.4, 0.8, 1.8), None, None),  # half the line's value above it
        ((0.4, 0.8, 1.801), 200, None),
        ((0.1, 0.2, 0.9, 0.4), None, None),  # it comes back to the line
        ((0.1, 0.2, 0.9, 0.4, 3), 400, None),
        ((0.1, 0.2, 0.3, 0.9, 2.0), 300, 350),
        ((0.1, 0.2, 0.3, 1.4, 2.5), 270, 300),
        ((0.1, 0.2, 0.3, 1.4, 2.0), 180, 200),
        ((0.1, 0.2, 0.3, 1.4, 1.99), 300, None),  # they meet below the point before
        ((0.1, 0.2, 0.3, 1.4, 1.5), 300, None),  # parallel
        ((0.1, 0.2, 0.3, 1.4, 1.3), 300, None),
    ],
)
def test_the_critical_load_ends_the_straight_part(indices, critical_kn, intersection_kn):
    result = judged("258 suitability", *peaks(indices))
    assert result["critical_creep_load_kn"] == pytest.approx(critical_kn)
    assert result["intersection_load_kn"] == pytest.approx(intersection_kn)


@pytest.mark.parametrize(
    ("indices", "slope"), [((0.1, 0.2, 0.9), 0.001), ((0.2, 0.4, 0.6), 0.002), ((0.1,), None)]
)
def test_the_straight_part_is_given_for_drawing(indices, slope):
    construction = judged("258 suitability", *peaks(indices))["construction"]
    assert construction["straight_slope_mm_per_kn"] == pytest.approx(slope)


def test_a_pull_out_with_no_knee_gives_the_last_point_and_the_last_peak():
    result = judged("258 investigation", *peaks((0.1, 0.2, 0.3)), 400, PULL_OUT)
    assert (result["critical_creep_load_kn"], result["resistance_kn"]) == (300, 400)


@pytest.mark.parametrize(
    ("test", "indices", "resistance_kn"),
    [
        ("258 suitability", (1, 4.999), None),
        ("258 suitability", (1, 5), 200),
        ("258 suitability", (1, 9, 2, 9), 150),
        ("258 suitability", (10,), 50),
        ("257 suitability", (1, 1.999), None),
        ("257 suitability", (1, 3), 150),
        ("258 acceptance", (1, 9), None),
    ],
)
def test_resistance_is_where_the_index_first_reaches_failure(test, indices, resistance_kn):
    assert judged(test, *peaks(indices))["resistance_kn"] == pytest.approx(resistance_kn)


def test_a_supervisors_critical_load_is_kept_beside_the_constructed_one():
    result = judged("258 suitability", *peaks((0.1, 0.2, 0.9)), critical_creep_load_kn=520)
    assert result["critical_creep_load_kn"] == 520
    assert result["constructed_critical_creep_load_kn"] == 200
    assert status(result, "below_critical_load") == "pass"


@pytest.mark.parametrize(
    ("test", "ground_kn", "own_kn", "expected"),
    [
        ("258 acceptance", None, None, None),
        ("258 acceptance", 500, None, "pass"),
        ("258 acceptance", 499.9, None, "fail"),
        ("258 suitability", None, 500, "pass"),
        ("258 suitability", None, 499.9, "not_measured"),
        ("258 suitability", 600, 400, "not_measured"),
        ("258 suitability", 400, 600, "fail"),
        ("258 suitability", 450, 400, "fail"),
        ("258 investigation", 400, 400, None),
        ("257 suitability", 400, 400, None),
    ],
)
def test_the_proof_load_may_not_exceed_the_critical_load(test, ground_kn, own_kn, expected):
    ground = {"done": True, "critical_creep_load_kn": ground_kn}
    result = judged(test, investigation=ground, critical_creep_load_kn=own_kn)
    assert status(result, "below_critical_load") == expected


@pytest.mark.parametrize(
    ("test", "ground", "warned"),
    [
        ("258 acceptance", {"done": True}, True),
        ("258 acceptance", {"done": True, "critical_creep_load_kn": 600}, False),
        ("258 acceptance", {}, False),
        ("257 acceptance", {"done": True}, False),
    ],
)
def test_wider_limits_with_no_critical_load_are_warned_of(test, ground, warned):
    assert ("no_critical_load_known" in warnings(judged(test, investigation=ground))) == warned
