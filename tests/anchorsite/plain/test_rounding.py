"""One rule for figures, in sentences and in templates."""

import random
import re

import pytest
from django.template import Context, Template

from anchorsite.plain.units import UNITS
from anchorsite.plain.wording import ENGLISH, Message, figure, plain
from anchorsite.web.languages import in_units, show
from testing.methods import evaluate
from tests.sheets import case


@pytest.mark.parametrize(
    ("load_kn", "units", "shown"),
    [
        (562.5, "kN", "562.5 kN"),
        (843.696, "kN", "843.7 kN"),
        (561.25, "kN", "561.3 kN"),
        (600, "kN", "600 kN"),
        (0.05, "kN", "0.05 kN"),
        (843.696, "t", "86.03 t"),
        (60, "t", "6.12 t"),
        (843.696, "kip", "189.67 kip"),
    ],
)
def test_a_load_reads_the_same_in_a_sentence_a_page_and_a_table(load_kn, units, shown):
    assert Message("{load:kN}", load=load_kn).render(ENGLISH._replace(units=units)) == shown
    with in_units(units):
        assert Template('{% amount load "kN" %}').render(Context({"load": load_kn})) == shown
        if load_kn > 1:
            assert float(show(load_kn, "kN", 1, symbol=False)) == float(shown.split()[0])


def test_a_half_goes_away_from_zero_and_a_reading_is_quoted_whole():
    halves = [figure(value, 2) for value in (0.125, 2.675, 1.005, -1.005, 71.56 - 71.435, -0.001)]
    assert halves == ["0.13", "2.68", "1.01", "-1.01", "0.13", "0.00"]
    assert Message("{a:kN}, {b:mm}", a=plain(600.25), b=71.565).render() == "600.25 kN, 71.565 mm"


def test_a_figure_between_two_close_limits_is_told_from_both():
    assert figure(1.249, 1, 1.251, 1.24) == "1.249"


@pytest.mark.parametrize("units", UNITS)
def test_a_figure_and_its_limit_always_read_in_their_true_order(units):
    chance = random.Random(3)
    page = Template("{% amount value unit n beside=limit %} {% amount limit unit beside=value %}")
    for unit, decimals, limits in (("kN", 1, (843.696, 600)), ("mm", 2, (0.8, 1.2, 2))):
        for limit in limits * 30:
            value = limit + chance.choice((-1, 1)) * 10 ** chance.uniform(-6, -1)
            values = {"value": figure(value, decimals, limit), "limit": limit}
            said = Message(f"{{value:{unit}}} {{limit:{unit}}}", **values)
            with in_units(units):
                shown = page.render(Context(values | {"value": value, "unit": unit, "n": decimals}))
            for text in (said.render(ENGLISH._replace(units=units)), shown):
                first, second = map(float, text.split()[::2])
                assert (first - second) * (value - limit) > 0, text


def test_a_proof_load_capped_by_the_steel_has_one_decimal_in_every_check():
    sheet = case("257-acceptance-capped-by-steel")
    sheet["anchor"]["tendon_area_mm2"] += 0.123
    checks = {each["id"]: each for each in evaluate(sheet).to_json()["checks"]}
    proof_kn = checks["proof_load"]["limit"]
    assert round(proof_kn, 2) != proof_kn
    for check in (checks["proof_load"], checks["steel_limit"]):
        assert float(re.search(r"× ([\d.]+) =", check["message"])[1]) == round(proof_kn, 1)
