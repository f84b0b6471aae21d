"""The few formulas that the tablet holds must give what the server's give."""

import random
from collections import Counter
from functools import partial
from math import log10

import pytest

from anchorsite.plain.inputs import InputError
from anchorsite.plain.wording import Message
from testing.equipment import calibration
from testing.methods import creep, evaluate, plan_for
from testing.methods import fhwa as fhwa_method
from testing.methods.holds import judge_worst_hold
from testing.methods.project.copies import copy_of
from tests.sheets import case
from tests.site import PASSING
from tests.testing.field.test_field_methods import BY_LOSS

# For each test, as it stands in its last step.
HOLDS = """async (tests) => {
  const { exceeds } = await import("/static/field/holds.js");
  const { holdMinOf, measuredHold } = await import("/static/field/run.js");
  return tests.map(([plan, readings]) => {
    const { step } = readings.at(-1);
    const hold = { step, position: step - 1, holdMin: plan.steps[step - 1].hold_min };
    const run = { plan, readings, hold };
    const { rule, value, corrected } = measuredHold(run);
    return [value, exceeds(rule, value) + exceeds(rule, corrected), holdMinOf(run)];
  });
}"""
INTERPOLATE = """async ([points, values, column]) => {
  const { interpolate } = await import("/static/field/instruments.js");
  return values.map((value) => interpolate(points, value, column));
}"""
# Rows of a real jack's table, in bar and kN.
TABLE = [[3, 5], [5, 10], [8, 15], [51, 100], [397, 780], [407, 800], [433, 850], [712, 1400]]


def on_the_server(convert, value):
    try:
        return convert(TABLE, value)
    except InputError:
        return None


def test_the_tablet_and_the_server_read_a_jacks_table_alike(site, open_page):
    page = open_page("engineer")
    page.goto("/field/")
    for column, convert in enumerate([calibration.load_kn, calibration.pressure_bar]):
        values = [row[column] + off for row in TABLE for off in (-0.7, -1e-6, 0, 1e-6, 1)]
        wanted = [on_the_server(convert, value) for value in values]
        assert page.evaluate(INTERPOLATE, [TABLE, values, column]) == pytest.approx(wanted)
    assert page.evaluate(INTERPOLATE, [TABLE, [801], 1]) == pytest.approx([407.5], abs=0.05)


def held(sheet, position, until_min, chance):
    """Simulated readings up to a hold that creeps or loses load, with a jack that wanders."""
    plan = plan_for(sheet)
    mm_per_kn = chance.uniform(0.9, 1.8) * plan["mm_per_kn"]
    *before, last = [
        {"step": step["step"], "minutes": 0, "load_kn": step["load_kn"]}
        | {"displacement_mm": mm_per_kn * step["load_kn"]}
        for step in plan["steps"][: position + 1]
    ]
    creep_mm, lost_kn = chance.uniform(0, 2.6), chance.choice([0, chance.uniform(-4, 6)])
    if plan["load_loss"]:
        creep_mm, lost_kn = chance.choice([0, chance.uniform(0, 0.6)]), chance.uniform(0, 20)
    later = []
    for minutes in (t for t in plan["reading_minutes"] if t <= until_min):
        taken = minutes * chance.uniform(0.985, 1.06)
        changed = {
            "minutes": taken,
            "load_kn": last["load_kn"] - lost_kn * log10(1 + taken),
            "displacement_mm": last["displacement_mm"] + creep_mm * log10(1 + taken),
        }
        later.append(last | changed)
    return sheet | {"readings": [*before, last, *later]}


def test_they_agree_on_each_kind_of_hold_and_on_when_it_must_go_on(site, open_page):
    anchor = case(PASSING)["anchor"] | {"design_load_kn": 480}
    fhwa = {"method": "FHWA-GEC4", "kind": "acceptance", "anchor": anchor}
    by_index = copy_of("FHWA-GEC4", "acceptance") | {"name": "Index", "criterion": "index"}
    index, loss, later_loss = (
        fhwa | {"method": "PROJECT", "specification": own}
        for own in (by_index, BY_LOSS, BY_LOSS | {"window_start_min": 1, "limit_passes": True})
    )
    creep_test = fhwa | {"kind": "suitability", "extended_creep": True}
    holds = [
        *((sheet, 6, end, "creep_at_proof") for sheet in (fhwa, index) for end in (10, 60)),
        *((sheet, 4, end, "load_loss") for sheet in (loss, later_loss) for end in (15, 50)),
        (creep_test, 1, 10, "creep_at_peaks"),
        (creep_test, 4, 30, "creep_at_peaks"),
    ]
    chance = random.Random(1)
    sheets = [(held(*hold, chance), *hold[1:], key) for *hold, key in holds for _each in range(20)]
    page = open_page("engineer")
    page.goto("/field/")
    found = page.evaluate(HOLDS, [[plan_for(sheet), sheet["readings"]] for sheet, *_ in sheets])

    seen = Counter()
    for (sheet, _place, end_min, key), (value, overs, hold_min) in zip(sheets, found, strict=True):
        judged = evaluate(sheet).to_json()
        if key == "creep_at_peaks":
            # That check speaks first of the peaks that were not held, so this one is asked alone.
            test = evaluate(sheet)
            rule = fhwa_method.last_log_cycle({10: 0.25, 30: 0.5}[end_min])
            measure, missing = partial(creep._measure, test), (Message(""), 0)
            outcome = judge_worst_hold(
                test, test.trace.steps[-1:], rule, missing, measure, test.pasts
            )
            check = {"status": outcome.status, "value": outcome.value, "doubts": []}
        else:
            (check,) = (check for check in judged["checks"] if check["id"] == key)
        goes_on = hold_min > end_min
        assert value == pytest.approx(check["value"], abs=1e-9), check
        # The tablet has only the two readings. The judge may doubt more, but never the reverse.
        if overs == 2:
            assert check["status"] != "pass", check
            assert ("extend_hold" in check["doubts"]) == goes_on, check
        elif overs == 0:
            assert check["status"] != "fail" and not goes_on, check
        seen[key, overs, goes_on] += 1
    for key in ("creep_at_proof", "load_loss"):
        assert all(seen[key, overs, on] for overs in (1, 2) for on in (False, True)), seen
        assert seen[key, 0, False], seen
