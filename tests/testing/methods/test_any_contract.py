"""Any list of stops and any list of limits. Pp is 500 kN, datum 50 kN and P0 400 kN."""

from math import log10

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from anchorsite.plain.inputs import InputError
from anchorsite.plain.wording import render
from testing.methods import method_of, plan_for
from testing.methods.project.fields import CRITERION_FIELDS
from testing.methods.project.one_limit import spelled_out
from testing.methods.project.sentences import sentences
from tests.sheets import CASE_NAMES, case
from tests.testing.methods.build import check, follow_plan, result_of, sheet, status, step, warnings
from tests.testing.methods.test_project import as_copy, refusal

MINUTES = [1, 2, 3, 5, 10, 15, 30, 50, 60, 150]
BASE = {
    "name": "Contract 7",
    "copied_from": "NLT-258",
    "proof_basis": "lock_off",
    "proof_factor": 1.25,
    "design_resistance": "ignored",
    "datum_percent": 10,
    "reading_minutes": MINUTES,
    "limit_passes": True,
    "shortest_free_share": 0.8,
    "longest_bond_share": 0.5,
    "length_from": "unloading",
}
NO_LENGTH = {"length_from": "none", "shortest_free_share": None, "longest_bond_share": None}


def stops(*listed):
    pairs = [each if isinstance(each, tuple) else (each, 0) for each in listed]
    return [{"load_percent": percent, "hold_min": held} for percent, held in pairs]


def limit(measure, start=None, end=None, value=1, *, at="proof", beyond="fail", **more):
    key = "limit_percent" if measure in ("load_loss", "elastic_share") else "limit_mm"
    row = {"at": at, "measure": measure, "start_min": start, "end_min": end, key: value}
    return row | {"beyond": beyond} | more


def own(criteria, *steps, rules=None, **changes):
    specification = BASE | {"steps": stops(55, 100), "criteria": criteria} | (rules or {})
    return sheet("own acceptance", *steps, specification=specification, **changes)


def held(load_kn, hold_min, index, **more):
    return step(load_kn, index=index, at=[t for t in MINUTES if t <= hold_min], **more)


def at_proof(criteria, hold, **changes):
    return result_of(own(criteria, 50, 275, hold, 50, **changes))


@pytest.mark.parametrize("name", CASE_NAMES)
def test_the_short_keys_and_their_rows_are_one_method(name):
    short = as_copy(case(name))
    in_rows = short | {"specification": spelled_out(short["specification"])}
    assert "criterion" not in in_rows["specification"]
    assert (plan_for(in_rows), result_of(in_rows)) == (plan_for(short), result_of(short))


BY_GROUND = [
    limit("movement", 2, 5, 0.2, beyond="hold_on", ground="other"),
    limit("movement", 5, 15, 0.25, beyond="hold_on", ground="cohesive"),
    limit("index", end=30, value=2),
]


@pytest.mark.parametrize(
    ("cohesive", "hold_min", "index", "expected"),
    [
        (False, 5, 0.3, "pass"),
        (False, 5, 0.51, "not_measured"),
        (True, 5, 0.3, "not_measured"),
        (True, 15, 0.4, "pass"),
        (True, 15, 0.53, "not_measured"),
        (False, 30, 1.85, "pass"),
        (True, 30, 2.01, "fail"),
    ],
)
def test_a_movement_by_ground_is_extended_and_then_judged_by_an_index(
    cohesive, hold_min, index, expected
):
    result = at_proof(BY_GROUND, held(500, hold_min, index), cohesive_ground=cohesive)
    assert status(result, "creep_at_proof") == expected
    plan = plan_for(own(BY_GROUND, cohesive_ground=cohesive))
    assert plan["steps"][2]["hold_min"] == (15 if cohesive else 5)


@pytest.mark.parametrize(("opening_mm", "expected"), [(0.55, "pass"), (0.71, "fail")])
def test_a_window_may_open_at_minute_zero(opening_mm, expected):
    criteria = [limit("movement", 0, 10)]
    assert plan_for(own(criteria))["steps"][2]["reading_minutes"] == [0, 1, 2, 3, 5, 10]
    first = {"minutes": 0, "load_kn": 500, "displacement_mm": 60 - 0.3 - opening_mm}
    found = check(at_proof(criteria, [first, *held(500, 10, 0.3)]), "creep_at_proof")
    assert (found["status"], found["value"]) == (expected, pytest.approx(0.3 + opening_mm))
    assert at_proof(criteria, held(500, 10, 0.3))["verdict"] == "incomplete"


@pytest.mark.parametrize(
    ("length", "index", "expected"),
    [
        (12, 2.6, "pass"),
        (12, 2.71, "fail"),
        (10, 2.15, "pass"),
        (10, 2.26, "fail"),
        (16, 3.16, "fail"),
    ],
)
def test_creep_may_be_limited_to_a_share_of_the_measured_elastic_stretch(length, index, expected):
    steps = [step(kn, length=length) for kn in (50, 275)]
    steps += [held(500, 10, index, length=length), step(50, length=length)]
    result = result_of(own([limit("elastic_share", 1, 10, 5)], *steps))
    assert status(result, "creep_at_proof") == expected


@pytest.mark.parametrize(("cap_mm", "expected"), [(54, "pass"), (53.99, "fail")])
def test_a_rock_bolt_has_a_cap_on_its_movement_and_no_free_length_or_lock_off(cap_mm, expected):
    rules = NO_LENGTH | {"proof_basis": "design_resistance", "lock_off": "never"}
    data = own([limit("total", value=cap_mm)], 50, 275, 500, 50, rules=rules)
    data["anchor"] |= {"design_resistance_kn": 400, "lock_off_load_kn": None}
    result = result_of(data)
    assert (result["verdict"], status(result, "total_movement")) == (expected, expected)
    assert (check(result, "free_length"), result["free_length_min_m"]) == (None, None)
    assert [each["role"] for each in plan_for(data)["steps"]][-1] == "datum"


@pytest.mark.parametrize(
    ("rules", "length", "expected"),
    [
        ({}, 16.9, "pass"),
        ({}, 9, "fail"),
        ({"share_of_external": True}, 8.81, "pass"),
        ({"share_of_external": True}, 8.8, "fail"),
    ],
)
def test_the_free_length_need_have_no_upper_bound(rules, length, expected):
    steps = (step(load_kn, length=length) for load_kn in (50, 275, 500, 50))
    result = result_of(own([], *steps, rules=rules | {"longest_bond_share": None}))
    assert (result["verdict"], result["warnings"]) == (expected, [])


@pytest.mark.parametrize(
    ("lower_mm", "top_mm", "beyond", "verdict", "warned"),
    [
        (0.4, 0.9, "fail", "pass", set()),
        (0.51, 0.9, "fail", "fail", set()),
        (0.51, 0.9, "warn", "pass", {"creep_below_proof_high"}),
        (0.4, 1.01, "warn", "fail", set()),
    ],
)
def test_each_load_may_have_its_own_limit(lower_mm, top_mm, beyond, verdict, warned):
    lower = limit("movement", 1, 10, 0.5, at="lower", load_percent=55, beyond=beyond)
    steps = 50, held(275, 10, lower_mm), held(500, 10, top_mm), 50
    result = result_of(own([lower, limit("movement", 1, 10)], *steps))
    assert (result["verdict"], warnings(result)) == (verdict, warned)


def losing(hold_min, percent_a_cycle):
    """At lock-off, with the head still. Loss is slow in the first minute."""
    times = [0, *(t for t in MINUTES if t <= hold_min)]
    lost = {t: percent_a_cycle * log10(2 * t) if t else 0 for t in times}
    return [{"minutes": t, "load_kn": 4 * (100 - lost[t]), "displacement_mm": 48} for t in times]


LADDER = [limit("load_loss", 0, t, n, at="lock_off") for t, n in ((5, 1), (15, 2), (50, 3))]
OR_ELSE = [
    limit("load_loss", 0, 5, 1, at="lock_off", beyond="hold_on"),
    limit("load_loss", 0, 15, 2, at="lock_off", beyond="hold_on"),
    limit("load_loss", 0, 150, 5, at="lock_off"),
]


@pytest.mark.parametrize(
    ("criteria", "hold_min", "rate", "verdict"),
    [
        (LADDER, 50, 0.9, "pass"),
        (LADDER, 15, 0.9, "incomplete"),
        (LADDER, 5, 1.01, "fail"),
        (OR_ELSE, 5, 0.9, "pass"),
        (OR_ELSE, 5, 1.01, "incomplete"),
        (OR_ELSE, 15, 1.25, "pass"),
        (OR_ELSE, 15, 1.4, "incomplete"),
        (OR_ELSE, 150, 1.9, "pass"),
        (OR_ELSE, 150, 2.02, "fail"),
    ],
)
def test_load_loss_at_lock_off_over_a_ladder_of_periods(criteria, hold_min, rate, verdict):
    listed = [limit("movement", 1, 10), *criteria]
    result = result_of(own(listed, 50, 275, held(500, 10, 0.3), 50, losing(hold_min, rate)))
    assert (result["verdict"], result["warnings"]) == (verdict, [])
    assert status(result, "creep_at_proof") == "pass"
    assert plan_for(own(listed))["steps"][-1]["hold_min"] == (50 if criteria is LADDER else 5)


THRICE = {"steps": stops(*[(55, 1), (100, 15), (55, 1), 10] * 3)}


def cycles(*indices, leave_out=(), **rules):
    """Each hold at the proof load creeps on from the last."""
    steps, crept_mm = [50], 0
    for index in indices:
        for load_kn, hold_min in ((275, 1), (500, 15), (275, 1), (50, 0)):
            times = [t for t in MINUTES if t <= hold_min] or [0]
            rate = index * (load_kn == 500)
            moved = {t: crept_mm + (rate * log10(t) if t else 0) for t in times}
            steps.append(step(load_kn, at=times, moved=moved))
            crept_mm = moved[times[-1]]
    kept = [each for place, each in enumerate(steps) if place not in leave_out]
    return result_of(own([limit("movement", 1, 15)], *kept, rules=THRICE | rules))


@pytest.mark.parametrize(
    ("indices", "last_only", "verdict", "warned"),
    [
        ((0.4, 0.1, 0.05), False, "pass", set()),
        ((0.4, 0.1, 0.05), True, "pass", set()),
        ((1.2, 0.3, 0.1), False, "fail", set()),
        ((1.2, 0.3, 0.1), True, "pass", {"creep_outside_window"}),
        ((0.5, 0.5, 0.86), True, "fail", set()),
        ((0.4, 0.1), False, "incomplete", set()),
        ((0.4, 0.1), True, "incomplete", set()),
    ],
)
def test_a_load_may_be_held_in_repeated_cycles(indices, last_only, verdict, warned):
    result = cycles(*indices, last_cycle_only=last_only)
    assert (result["verdict"], warnings(result)) == (verdict, warned)


@pytest.mark.parametrize(
    ("leave_out", "verdict"),
    [((3, 5, 7), "pass"), ((1,), "incomplete"), ((4, 5), "incomplete"), ((6,), "incomplete")],
)
def test_a_new_load_and_a_turn_are_needed_and_a_short_stop_is_not(leave_out, verdict):
    assert cycles(0.4, 0.1, 0.05, leave_out=leave_out)["verdict"] == verdict


def test_a_datum_that_goes_backwards_from_cycle_to_cycle_is_no_pass():
    data = follow_plan(own([limit("elastic_share", 1, 15, 5)], rules=THRICE), index=0.1)
    for reading in data["readings"]:
        reading["displacement_mm"] += (37, 19, 16, 13)[min((reading["step"] - 1) // 4, 3)]
    result = result_of(data)
    assert result["verdict"] == "incomplete"
    assert "negative_permanent_displacement" in warnings(result)


def test_a_sample_grows_after_each_failure():
    rules = {"sample_percent": 5, "least_sampled": 5, "percent_after_failure": 30}
    sampling = method_of(own([], rules=rules | {"percent_after_second_failure": 100})).sampling
    assert [sampling.due(lot, n) for lot, n in ((60, 0), (200, 0), (200, 1), (200, 2))] == [
        5,
        10,
        60,
        200,
    ]
    assert method_of(own([])).sampling is None


MOVEMENT = limit("movement", 1, 10)
GOING_ON = MOVEMENT | {"beyond": "hold_on"}


@pytest.mark.parametrize(
    ("criteria", "rules", "key"),
    [
        ([MOVEMENT | {"limit_mm": None}], {}, "criteria[0].limit_mm"),
        ([MOVEMENT | {"limit_percent": 3}], {}, "criteria[0].limit_percent"),
        ([MOVEMENT | {"limit_mm": 11}], {}, "criteria[0].limit_mm"),
        ([MOVEMENT | {"end_min": 7}], {}, "criteria[0].end_min"),
        ([MOVEMENT | {"load_percent": 55}], {}, "criteria[0].load_percent"),
        ([MOVEMENT | {"at": "lower", "load_percent": 60}], {}, "criteria[0].load_percent"),
        ([limit("index", 0, 10)], {}, "criteria[0].start_min"),
        ([limit("total", 1, 10)], {}, "criteria[0].start_min"),
        ([GOING_ON], {}, "criteria[0].beyond"),
        ([GOING_ON, limit("movement", 5, 60, ground="cohesive")], {}, "criteria[0].beyond"),
        ([GOING_ON, limit("movement", 2, 10)], {}, "criteria[1].end_min"),
        ([GOING_ON, limit("index")], {}, "criteria[1].end_min"),
        ([GOING_ON, limit("load_loss", 5, 60)], {}, "criteria[1].measure"),
        ([MOVEMENT, limit("load_loss", 1, 10)], {}, "criteria[0].measure"),
        ([MOVEMENT], {"steps": stops(55, (100, 5))}, "steps"),
        ([MOVEMENT], {"creep_limit_mm": 1}, "creep_limit_mm"),
        ([], {"steps": stops(55, 100, 52)}, "steps"),
        ([], {"steps": stops(55, 100, 10, 55)}, "steps"),
        ([], {"steps": stops(55, 100, 100)}, "steps"),
        ([], {"steps": stops(5, 55, 100)}, "steps"),
        ([], {"last_cycle_only": True}, "last_cycle_only"),
        ([], {"lock_off": "never"}, "lock_off"),
        ([], {"length_from": "none"}, "shortest_free_share"),
        ([], {"length_from": "total"}, "longest_bond_share"),
        ([], {"percent_after_failure": 30}, "sample_percent"),
        ([], {"sample_percent": 40, "percent_after_failure": 30}, "percent_after_failure"),
    ],
)
def test_what_no_test_could_follow_is_refused_by_its_key(criteria, rules, key):
    assert refusal(own(criteria, rules=rules)) == f"specification.{key}"


def _choice(key):
    return st.sampled_from([*next(f for f in CRITERION_FIELDS if f.key == key).choices])


_LIMITS = st.builds(
    lambda measure, window, at, beyond, ground: limit(
        measure,
        *(() if measure == "total" else window),
        value=100 if measure == "total" else 2,
        at=at,
        beyond=beyond,
        ground=ground,
        load_percent=55 if at == "lower" else None,
    ),
    _choice("measure"),
    st.sampled_from([(0, 5), (1, 10), (2, 15), (5, 60)]),
    _choice("at"),
    _choice("beyond"),
    st.sampled_from([None, None, "cohesive"]),
)
_PROGRAMMES = [
    stops(55, 100),
    stops((10, 1), 55, 100, (10, 1)),
    stops(55, 10, (55, 1), (100, 1), 55, 10, 100, (55, 5)),
    stops((30, 5), 55, 30, 100),
]


@settings(max_examples=200, derandomize=True, deadline=None)
@given(st.lists(_LIMITS, max_size=2), st.sampled_from(_PROGRAMMES), st.booleans())
def test_any_lists_are_refused_or_their_own_plan_passes(criteria, steps, cohesive):
    data = own(criteria, rules={"steps": steps}, cohesive_ground=cohesive)
    try:
        plan_for(data)
    except InputError:
        return
    assert result_of(data)["verdict"] == "incomplete"
    result = result_of(follow_plan(data, index=0.01))
    assert {f["id"] for f in result["checks"] if f["status"] != "pass"} == set()


def test_the_rule_reads_as_sentences():
    given = [{key: value for key, value in row.items() if value is not None} for row in BY_GROUND]
    said = {
        render(t): " ".join(map(render, s))
        for t, s in sentences(BASE | {"steps": stops(55, 100), "criteria": given})
    }
    assert said["Limits on the holds"].startswith(
        "At the proof load, in ground that is not cohesive, the head's movement from minute 2 to 5"
        " is at most 0.2 mm. Otherwise the hold goes on, and the next limit there decides."
    )
    assert said["Limits on the holds"].endswith(
        "the creep index in the second half of a hold of 30 min is at most 2 mm a log cycle."
        " Otherwise the test fails."
    )
