"""A small run of `benchmarks.verdicts`, on simulated tests."""

from math import comb

import pytest

from benchmarks.verdicts import report
from benchmarks.verdicts.rows import ROWS, run
from benchmarks.verdicts.trial import CURVED_SAG, HELD_CREEP, POWER_LAW, SPREAD_FRICTION, TABLE

COUNT, SEED = 100, 1
# A judge that is just on a target fails a row this seldom, through the luck of the draw.
BAD_LUCK = 0.01
WITH_TARGETS = [row for row in ROWS.values() if row.target_percent]
TRIED = [
    *((row.key, TABLE) for row in WITH_TARGETS),
    *((key, POWER_LAW) for key in ("steady", "bad", "no-knee")),
    *((key, SPREAD_FRICTION) for key in ("wander-one", "sag", "bad")),
    *((key, CURVED_SAG) for key in ("sag", "bad")),
    ("bad", HELD_CREEP),
]
# Targets that docs/speed.md gives as missed, to keep bad anchors out. They must get no worse.
MISSED_PERCENT = {
    ("wander-half", TABLE): 8,
    ("wander-one", TABLE): 19,
    ("wander-one", SPREAD_FRICTION): 32,
    ("sag", SPREAD_FRICTION): 24,
}


def most_wrong(percent, count):
    """The binomial quantile."""
    rate, chance = percent / 100, 0
    for wrong in range(count + 1):
        chance += comb(count, wrong) * rate**wrong * (1 - rate) ** (count - wrong)
        if chance >= 1 - BAD_LUCK:
            break
    return wrong


def misjudged(key, physics, count):
    outcomes = report.wrong(ROWS[key], run(ROWS[key], physics, count, SEED))
    return [(each.number, each.case.method, each.case.kind) for each in outcomes]


@pytest.mark.parametrize(("key", "physics"), TRIED)
def test_a_row_is_as_documented_within_the_luck_of_the_draw(key, physics):
    row = ROWS[key]
    allowed_percent = 100 - row.target_percent if row.wanted else row.target_percent
    allowed_percent = MISSED_PERCENT.get((key, physics), allowed_percent)
    found = misjudged(key, physics, COUNT)
    assert len(found) <= most_wrong(allowed_percent, COUNT), found


@pytest.mark.parametrize("key", ["hidden", "nails-hidden", "templates-hidden"])
def test_no_kind_of_hidden_fault_gets_a_clean_pass_under_any_method(key):
    assert misjudged(key, TABLE, len(ROWS[key].cases)) == []


def test_without_a_fault_the_other_methods_pass_as_often_as_the_standards():
    found = misjudged("other-methods", TABLE, COUNT)
    assert len(found) <= most_wrong(ROWS["steady"].target_percent, COUNT), found
