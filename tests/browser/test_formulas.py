"""The few formulas that the tablet holds must give what the server's give."""

import pytest

from anchorsite.inputs import InputError
from testing import calibration
from testing.methods import evaluate, plan_for
from tests.sheets import CASE_NAMES, case

PROVISIONAL = """async ([plan, readings]) => {
  const { creepIndexMm, freeLength, stepsOf } = await import("/static/field/provisional.js");
  const steps = stepsOf(readings);
  const found = freeLength(plan, steps);
  const indices = steps.map((step) => [step.number, creepIndexMm(plan, step)]);
  return [indices, found?.lengthM ?? null, found?.basis ?? null];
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


def test_the_tablet_and_the_server_agree(site, open_page):
    page = open_page("engineer")
    page.goto("/field/")
    left_out = []
    for name in CASE_NAMES:
        sheet = case(name)
        judged = evaluate(sheet).to_json()
        if any(step["thinned"] for step in judged["steps"]):
            left_out.append(name)
            continue
        indices, *length = page.evaluate(PROVISIONAL, [plan_for(sheet), sheet["readings"]])
        wanted = {step["step"]: step["creep_index_mm"] for step in judged["steps"]}
        assert dict(indices) == pytest.approx(wanted, abs=1e-9), name
        wanted = [judged["apparent_free_length_m"], judged["free_length_basis"]]
        assert length == pytest.approx(wanted, abs=1e-9), name
    assert left_out == ["258-acceptance-logger"]

    for column, convert in enumerate([calibration.load_kn, calibration.pressure_bar]):
        values = [row[column] + off for row in TABLE for off in (-0.7, -1e-6, 0, 1e-6, 1)]
        wanted = [on_the_server(convert, value) for value in values]
        assert page.evaluate(INTERPOLATE, [TABLE, values, column]) == pytest.approx(wanted)
    assert page.evaluate(INTERPOLATE, [TABLE, [801], 1]) == pytest.approx([407.5], abs=0.05)
