"""A project's own method. Unless changed, it is NLT-258 acceptance, with Pp 500 kN."""

from math import log10

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from anchorsite.plain.inputs import InputError
from testing.methods import plan_for
from testing.methods.built_in import BUILT_IN
from testing.methods.project.copies import copy_of
from testing.methods.project.fields import FIELDS
from tests.sheets import CASE_NAMES, assert_as_expected, case
from tests.testing.methods.build import check, follow_plan, result_of, sheet, status, step, warnings

NAME = "Contract 7, clause 4"
RISING = (50, 162.5, 275, 387.5)
NO_CREEP = dict.fromkeys(
    ("creep_limit_mm", "wider_when", "wider_creep_limit_mm", "temporary_wider_creep_limit_mm")
)
BY_LOSS = NO_CREEP | {"criterion": "load_loss", "loss_limit_percent": 3, "limit_passes": True}
LONGER = {"extended_start_min": 15, "extended_end_min": 60}
FIFTEEN = (0, 1, 2, 3, 5, 10, 15)


def specification(method="NLT-258", kind="acceptance", **changes):
    return copy_of(method, kind) | {"name": NAME} | changes


def own(*steps, rules=None, kind="acceptance", **changes):
    return sheet(f"own {kind}", *steps, specification=specification(**rules or {}), **changes)


def as_copy(data):
    copy = specification(data["method"], data["kind"])
    return data | {"method": "PROJECT", "specification": copy}


def but_for_clauses(result):
    return result | {"checks": [found | {"clause": ""} for found in result["checks"]]}


def rows(*holds_min):
    percents = (40, 70, 100)[-len(holds_min) :]
    return [{"load_percent": p, "hold_min": t} for p, t in zip(percents, holds_min, strict=True)]


def refusal(data):
    with pytest.raises(InputError) as raised:
        plan_for(data)
    return raised.value.key


@pytest.mark.parametrize("name", [name for name in CASE_NAMES if name.startswith("258-acceptance")])
def test_an_unchanged_copy_of_nlt_258_acceptance_gives_its_very_results(name):
    data = case(name)
    result = result_of(as_copy(data))
    assert_as_expected(result, name)
    assert but_for_clauses(result) == but_for_clauses(result_of(data))
    assert plan_for(as_copy(data)) == plan_for(data)
    assert {found["clause"] for found in result["checks"]} == {NAME}


@pytest.mark.parametrize("name", CASE_NAMES)
def test_a_copy_of_any_method_gives_its_verdict_checks_and_figures(name):
    original, copy = result_of(case(name)), result_of(as_copy(case(name)))
    for key in ("verdict", "proof_load_kn", "creep_index_mm", "creep_limit_mm", "resistance_kn"):
        assert copy[key] == original[key]
    assert all(status(copy, found["id"]) == found["status"] for found in original["checks"])


@pytest.mark.parametrize(
    ("method", "kind"), [(key, kind) for key, each in BUILT_IN.items() for kind in each.kinds]
)
def test_a_sound_anchor_that_follows_a_copys_plan_passes(method, kind):
    data = sheet(f"own {kind}", specification=specification(method, kind), design_load_kn=400)
    if data["specification"]["proof_basis"] == "design_resistance":
        data["anchor"]["design_resistance_kn"] = 600
    assert result_of(follow_plan(data))["verdict"] in ("pass", "complete")


@pytest.mark.parametrize(
    ("rules", "changes", "proof_kn"),
    [
        ({"proof_factor": 1.5}, {}, 600),
        ({"temporary_proof_factor": 1.1}, {}, 500),
        ({"temporary_proof_factor": 1.1}, {"service_life": "temporary"}, 440),
        ({"proof_basis": "design_load"}, {"design_load_kn": 440}, 550),
        ({}, {"design_resistance_kn": 450}, 450),
        ({"design_resistance": "at_least"}, {"design_resistance_kn": 550}, 550),
        ({"design_resistance": "ignored"}, {"design_resistance_kn": 450}, 500),
        ({"proof_factor": 1.8, "cut_to_steel_limit": False}, {}, 720),
        ({"proof_factor": 3}, {}, 720),
    ],
)
def test_the_proof_load_is_the_projects(rules, changes, proof_kn):
    assert plan_for(own(rules=rules, **changes))["proof_load_kn"] == pytest.approx(proof_kn)


def test_the_steel_limit_cannot_be_lifted():
    assert refusal(own(rules={"proof_factor": 1.801, "cut_to_steel_limit": False})) == "anchor"
    assert refusal(own(proof_load_kn=721)) == "proof_load_kn"
    assert refusal(own(rules={"steel_limit_kn": 900})) == "specification.steel_limit_kn"
    assert refusal(own(rules={"copied_from": "PROJECT"})) == "specification.copied_from"
    result = result_of(own(50, 735, rules={"proof_factor": 3}))
    assert status(result, "steel_limit") == "fail"
    assert [note["id"] for note in result["notes"]] == ["proof_load_cut"]


def test_only_a_projects_method_takes_a_specification_and_it_needs_one():
    assert refusal(sheet("own acceptance")) == "specification"
    assert refusal(sheet("258 acceptance", specification=specification())) == "specification"
    assert refusal(own(kind="investigation")) == "specification.criterion"
    rules = {"kind": "investigation", "lock_off_creep_limit_mm": 1}
    assert (
        refusal(own(kind="investigation", rules=rules)) == "specification.lock_off_creep_limit_mm"
    )


@pytest.mark.parametrize(
    ("rules", "key"),
    [
        ({"name": " "}, "name"),
        ({"proof_factor": None}, "proof_factor"),
        ({"proof_factor": 0.99}, "proof_factor"),
        ({"proof_factor": "1.25 * P0"}, "proof_factor"),
        ({"proof_basis": "steel_limit"}, "proof_factor"),
        ({"steps": []}, "steps"),
        ({"steps": [{}]}, "steps[0].load_percent"),
        ({"steps": rows(0, 15)[::-1]}, "steps"),
        ({"steps": [{"load_percent": 90, "hold_min": 15}]}, "steps"),
        ({"steps": rows(0, 0, 10), "least_steps": None}, "steps"),
        ({"steps": rows(7, 0, 15), "least_steps": None}, "steps"),
        (
            {
                "steps": [{"load_percent": 100, "hold_min": 15, "least_hold_min": 20}],
                "least_steps": 1,
            },
            "steps",
        ),
        ({"datum_percent": 27.5}, "steps"),
        ({"least_steps": 5}, "least_steps"),
        ({"cohesive_hold_min": 10}, "cohesive_hold_min"),
        ({"length_from": "each_cycle"}, "length_from"),
        ({"reading_minutes": [3, 15]}, "reading_minutes"),
        ({"reading_minutes": [1, 15, 3]}, "reading_minutes"),
        ({"reading_minutes": "1 three 15"}, "reading_minutes"),
        ({"reading_minutes": {"1": 1}}, "reading_minutes"),
        ({"window_start_min": 7}, "window_start_min"),
        ({"window_start_min": 0}, "window_start_min"),
        ({"window_start_min": None}, "window_start_min"),
        ({"window_start_min": 15}, "window_end_min"),
        ({"window_start_min": 1, "window_end_min": 4}, "window_end_min"),
        ({"creep_limit_mm": None}, "creep_limit_mm"),
        ({"loss_limit_percent": 3}, "loss_limit_percent"),
        ({"criterion": "none"}, "window_start_min"),
        (BY_LOSS | {"creep_limit_mm": 1}, "creep_limit_mm"),
        (LONGER, "extended_creep_limit_mm"),
        (
            {"extended_start_min": 5, "extended_end_min": 15, "extended_creep_limit_mm": 2},
            "extended_end_min",
        ),
        ({"wider_when": None}, "wider_when"),
        ({"shortest_free_share": 0.4}, "shortest_free_share"),
    ],
)
def test_a_specification_that_makes_no_sense_is_refused(rules, key):
    assert refusal(own(rules=rules)) == f"specification.{key}"


def test_reading_times_are_read_as_people_type_them():
    plan = plan_for(own(rules={"reading_minutes": " 0,5 1; 2.5, 3  15,"}))
    assert plan["reading_minutes"] == [0.5, 1, 2.5, 3, 15]


_VALUES = st.sampled_from(
    [None, True, 0, 1, 1.5, 2, 3, 5, 15, 30, 60, [1], "", "FHWA-GEC4", rows(15), rows(5, 0, 60)]
    + [choice for field in FIELDS for choice in field.choices]
)


@settings(max_examples=300, derandomize=True, deadline=None)
@given(st.dictionaries(st.sampled_from([field.key for field in FIELDS]), _VALUES, max_size=3))
def test_any_specification_is_refused_or_its_own_plan_can_pass(changes):
    data = own(rules=changes, design_load_kn=400)
    try:
        plan_for(data)
    except InputError:
        return
    assert result_of(data)["verdict"] == "incomplete"
    result = result_of(follow_plan(data, index=0.01))
    assert {f["id"] for f in result["checks"] if f["status"] != "pass"} <= {"free_length"}


@pytest.mark.parametrize(
    ("steps", "steps_status", "holds_status"),
    [
        ((50, step(200, 5), 350), "pass", "pass"),
        ((50, step(200, 4), 350), "pass", "not_measured"),
        ((50, step(200, 5)), "not_measured", "pass"),
        ((50, 300, 350), "pass", "not_measured"),
        ((50, 100, step(200, 5), 350), "pass", "pass"),
    ],
)
def test_the_listed_loads_and_holds_are_needed(steps, steps_status, holds_status):
    rules = {"steps": rows(5, 0, 15), "least_steps": None}
    result = result_of(own(*steps, step(500, 15), 50, rules=rules))
    assert (status(result, "steps"), status(result, "holds")) == (steps_status, holds_status)


def test_a_load_with_a_hold_of_its_own_is_needed_even_if_any_loads_will_do():
    rules = {"steps": rows(5, 0, 15), "least_steps": 2}
    assert result_of(own(50, 350, step(500, 15), 50, rules=rules))["verdict"] == "incomplete"
    assert result_of(own(50, step(200, 5), step(500, 15), 50, rules=rules))["verdict"] == "pass"


def test_cycles_are_planned_and_needed():
    rules = {"steps": rows(0, 15), "least_steps": None, "in_cycles": True}
    planned = [each["load_kn"] for each in plan_for(own(rules=rules))["steps"]]
    assert planned == [50, 350, 50, 350, 500, 50, 400]
    assert result_of(own(50, 350, 50, step(500, 15), 50, rules=rules))["verdict"] == "pass"
    assert result_of(own(50, 350, step(500, 15), 50, rules=rules))["verdict"] == "incomplete"


MOVEMENT = {"criterion": "movement", "creep_limit_mm": 0.6989700043360189, "limit_passes": True}


@pytest.mark.parametrize(
    ("rules", "hold_min", "index_mm", "verdict"),
    [
        ({"creep_limit_mm": 2}, 15, 1.9, "pass"),
        ({"creep_limit_mm": 2}, 15, 2, "fail"),
        ({"creep_limit_mm": 2, "limit_passes": True}, 15, 2, "incomplete"),
        ({"creep_limit_mm": 2, "limit_passes": True}, 15, 2.001, "fail"),
        ({"cohesive_hold_min": 30}, 15, 0, "incomplete"),
        ({"cohesive_hold_min": 30}, 30, 0, "pass"),
        (MOVEMENT, 15, 0.9, "pass"),
        (MOVEMENT, 15, 1, "incomplete"),
        (MOVEMENT, 15, 1.001, "fail"),
        (LONGER | {"extended_creep_limit_mm": 2}, 15, 1.1, "pass"),
        (LONGER | {"extended_creep_limit_mm": 2}, 30, 1.2, "incomplete"),
        (LONGER | {"extended_creep_limit_mm": 2}, 60, 1.9, "pass"),
        (LONGER | {"extended_creep_limit_mm": 2}, 60, 2, "fail"),
    ],
)
def test_creep_is_held_to_the_projects_limit(rules, hold_min, index_mm, verdict):
    data = own(*RISING, step(500, hold_min, index_mm), 50, rules=rules, cohesive_ground=True)
    assert result_of(data)["verdict"] == verdict


def test_a_movement_and_its_limit_are_reported_for_one_log_cycle():
    result = result_of(own(*RISING, step(500, 15, 0.5), 50, rules=MOVEMENT))
    assert (result["creep_index_mm"], result["creep_limit_mm"]) == pytest.approx((0.5, 1))
    assert check(result, "creep_at_proof")["value"] == pytest.approx(0.3495, abs=1e-4)


@pytest.mark.parametrize(
    ("length_m", "warns", "expected"),
    [
        (10, False, "fail"),
        (10.01, False, "pass"),
        (12.5, False, "pass"),
        (12.51, False, "fail"),
        (12.51, True, "pass"),
    ],
)
def test_the_free_length_is_held_to_the_projects_bounds(length_m, warns, expected):
    rules = {"shortest_free_share": 0.9, "longest_bond_share": 0.25, "long_only_warns": warns}
    steps = [step(kn, length=length_m) for kn in (50, 500, 50)]
    result = result_of(own(*steps, rules=rules))
    assert status(result, "free_length") == expected
    assert ("free_length_long" in warnings(result)) == warns


def still(loads, minutes=FIFTEEN, moved=None):
    """The head stays where it was. By minute, `loads` and `moved` hold from then on."""
    return [
        {
            "minutes": t,
            "load_kn": [500, *(kn for since, kn in loads.items() if t >= since)][-1],
            "displacement_mm": 60 + sum(mm for since, mm in (moved or {}).items() if t >= since),
        }
        for t in minutes
    ]


def losing(kn_per_cycle, minutes=FIFTEEN, pumped_mm=0):
    """The load falls with log time, less what the jack is pumped to make up."""
    cycles = {t: log10(max(t, 0.5) / 0.5) for t in minutes}
    return [
        {
            "minutes": t,
            "load_kn": 500 - (kn_per_cycle - pumped_mm / 0.12) * cycles[t],
            "displacement_mm": 60 + pumped_mm * cycles[t],
        }
        for t in minutes
    ]


LOSS_LONGER = LONGER | {"extended_loss_limit_percent": 2}
TO_SIXTY = (*FIFTEEN, 20, 30, 60)


@pytest.mark.parametrize(
    ("rules", "hold", "expected"),
    [
        ({}, losing(19), "pass"),
        ({}, still({15: 485}), "not_measured"),
        ({}, still({15: 484.9}), "fail"),
        ({"limit_passes": False}, still({15: 485}), "fail"),
        ({}, still({5: 300}), "fail"),
        ({}, still({}, FIFTEEN[:-1]), "not_measured"),
        ({}, still({1: 450}), "not_measured"),  # a slip before the window
        ({}, still({1: 449}), "not_measured"),
        ({"window_start_min": 0}, losing(9), "pass"),
        ({"window_start_min": 0}, still({1: 485}), "not_measured"),
        ({"window_start_min": 0}, still({1: 484.9}), "fail"),
        ({"window_start_min": 0}, still({}, FIFTEEN[1:]), "not_measured"),
        # The jack was pumped, so the load stayed and the head moved.
        ({}, losing(15, pumped_mm=1.8), "pass"),
        ({}, losing(25, pumped_mm=3), "fail"),
        ({}, still({}, moved={15: 2}), "not_measured"),
        # A mistyped last load, which would hide the loss before it.
        ({}, still({10: 480, 15: 498}), "not_measured"),
        # Readings from minute 4, not 3, show less than the window's loss.
        ({}, still({15: 486}, (0, 4, 15)), "fail"),
        ({}, losing(19, TO_SIXTY[:-1]), "pass"),
        ({}, still({30: 484.9}, TO_SIXTY[:-1]), "not_measured"),
        ({}, still({20: 450}, TO_SIXTY), "not_measured"),
        ({"window_start_min": 10}, still({60: 400}, TO_SIXTY), "not_measured"),
        ({}, still({1: 1e-320, 15: 500}), "not_measured"),
        (LOSS_LONGER, still({15: 480}), "not_measured"),
        (LOSS_LONGER, losing(14, TO_SIXTY), "pass"),
        (LOSS_LONGER, still({15: 480, 60: 470.4}, TO_SIXTY), "not_measured"),
        (LOSS_LONGER, still({15: 480, 60: 470.3}, TO_SIXTY), "fail"),
    ],
)
def test_load_loss_at_fixed_displacement(rules, hold, expected):
    result = result_of(own(*RISING, hold, 50, rules=BY_LOSS | rules))
    assert status(result, "load_loss") == expected
    assert status(result, "proof_load") == "pass"
    assert result["creep_index_mm"] is result["creep_limit_mm"] is None


def test_load_loss_shows_its_arithmetic_and_warns_of_a_moving_head():
    hold = still({1: 499, 2: 497, 3: 496, 5: 494.5, 10: 492.5, 15: 491.2})
    result = result_of(own(*RISING, hold, 50, rules=BY_LOSS))
    assert check(result, "load_loss")["message"].startswith(
        "Step 5, minutes 3 to 15: (496 − 491.2) / 496 = 0.97 % ≤ 3 %. All the readings give 0.9"
    )
    assert (result["verdict"], warnings(result)) == ("pass", set())
    assert result["load_loss_percent"] == pytest.approx(480 / 496)
    moving = result_of(own(*RISING, still({}, moved={15: 1}), 50, rules=BY_LOSS))
    assert warnings(moving) == {"displacement_not_constant"}


def test_a_load_that_reaches_the_proof_load_only_at_the_end_is_no_hold_of_it():
    result = result_of(own(*RISING, still({0: 420, 15: 500}, moved={15: 9.6}), 50, rules=BY_LOSS))
    assert status(result, "proof_load") == "not_measured"
