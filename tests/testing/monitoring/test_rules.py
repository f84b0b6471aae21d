"""The rules of monitoring, with no database."""

import random
from datetime import date

import pytest
from pytest import approx

from anchorsite.plain.inputs import InputError
from anchorsite.plain.units import KIP_KN
from benchmarks.monitoring.alarms import BASIS, SOUND, days_of
from testing.demo.simulation.service import Life
from testing.monitoring.cell import Converter, read_cell, thermistor_c
from testing.monitoring.lasting import Basis, in_service, spells
from testing.monitoring.schedule import next_date
from testing.monitoring.series import DAY_S, Day, thinned
from testing.monitoring.trend import trend_of
from testing.records.lift_off import lift_off_kn

LIMITS = Basis(500, 450, 550)


def days(loads_kn, apart_days=1):
    return [Day((20_000.5 + n * apart_days) * DAY_S, *[kn] * 3) for n, kn in enumerate(loads_kn)]


@pytest.mark.parametrize(
    ("loads_kn", "apart_days", "found"),
    [
        ([490, 450, 450, 450, 550, 550, 550], 1, []),
        ([490, 449.9, 449.9, 449.9], 1, [("low", 449.9, False)]),
        ([490, 550.1, 560, 570], 1, [("high", 550.1, False)]),
        ([490, 0, 0, 490, 0, 900, 0, 490], 1, []),
        ([490, 0, 490], 30, []),
        ([490, 440, 415], 2, [("low", 440, False)]),
        ([490, 440, 414], 13, []),
        ([490, 440, 414], 14, [("low", 440, False)]),
        # A wild value within a spell is not its depth, and does not end it.
        ([440, 440, 440, 0, 440, 490, 440], 1, [("low", 440, False)]),
        # Nor does hovering about the limit.
        ([440] * 3 + [459.9] * 9 + [445] * 3, 1, [("low", 440, False)]),
        ([440] * 3 + [460] * 3 + [445] * 3, 1, [("low", 440, True), ("low", 445, False)]),
    ],
)
def test_only_a_load_that_lasts_beyond_an_alarm_is_a_spell(loads_kn, apart_days, found):
    each = spells(days(loads_kn, apart_days), LIMITS)
    assert [(spell.side, spell.worst_kn, spell.ended) for spell in each] == found


def test_loads_count_from_stressing_whether_the_record_or_the_cell_shows_it():
    series = days([0, 700, 1, 0, 250, 250, 250, 490, 490])
    assert in_service(series, LIMITS) == series[4:]
    assert in_service(series, LIMITS._replace(stressed_s=series[-1].at_s)) == series[7:]
    assert in_service(series, LIMITS._replace(stressed_s=series[2].at_s)) == series[2:]
    assert in_service(series[2:4], LIMITS) == []


@pytest.mark.parametrize("seed", range(6))
def test_seasons_noise_and_wild_values_raise_nothing_and_a_loss_in_them_does(seed):
    chance, every_s = random.Random(seed), (DAY_S // 4, DAY_S, 7 * DAY_S)[seed % 3]
    sound = days_of(SOUND, every_s, chance)
    assert spells(sound, BASIS) == []
    assert (trend_of(sound, BASIS).crosses_s or 1e12) > sound[-1].at_s + 3650 * DAY_S

    # It reaches 90 % on day 875.
    losing = days_of(Life(onset_days=400, drift=-0.0466), every_s, chance)
    trend = trend_of(losing, BASIS)
    assert (trend.side, (trend.crosses_s - losing[0].at_s) / DAY_S) == ("low", approx(875, abs=75))
    lost = days_of(Life(onset_days=400, drift=-0.12), every_s, chance)
    assert spells(lost, BASIS)[-1].side == "low"


@pytest.mark.parametrize(
    ("life", "side", "day"),
    [
        (Life(1, relaxation=0.04), "low", 315),
        (Life(1, relaxation=0, drift=0.1), "high", 365),
        (Life(1, relaxation=0.04, onset_days=30, step=0.2), None, None),
    ],
)
def test_the_trend_crosses_where_the_curve_does(life, side, day):
    series = days([500 * life.true_share(age) for age in range(90)])
    trend = trend_of(series, LIMITS)
    assert trend.side == side
    assert not day or (trend.crosses_s - series[0].at_s) / DAY_S == approx(day, rel=0.03)
    assert trend_of(series[:14], LIMITS) is None


def test_a_trend_starts_again_after_retensioning():
    falling = [490 - age / 2 for age in range(70)]
    assert trend_of(days(falling), LIMITS).side == "low"
    assert trend_of(days(falling + [500] * 30), LIMITS).side is None
    retensioned = LIMITS._replace(retensioned_s=days(falling)[-1].at_s + 1)
    assert trend_of(days(falling + [470] * 30), retensioned).side is None


def test_thinning_keeps_both_ends_and_the_extremes():
    series = days([480] * 3000 + [0] + [480] * 2000 + [470])
    few = thinned(series)
    assert len(few) < 250
    assert (few[0], few[-1]) == (series[0], series[-1])
    assert (min(day.lowest_kn for day in few), min(day.load_kn for day in few)) == (0, 470)


def test_gauges_become_loads_as_in_the_makers_examples():
    def pounds(gauges, temperature_c=None, **sheet):
        converter = Converter(read_cell({"sheet_unit": "lbf", **sheet}), 3000)
        return converter.of_gauges(0, gauges, temperature_c)[1] / KIP_KN * 1000

    wire = {"zero": 7309, "factor": -397}
    assert pounds([5397, 5597], signal="digits", **wire) == approx(719_364, abs=1)
    hz = [(1000 * digits) ** 0.5 for digits in (4497, 6497)]
    assert pounds(hz, signal="hz", **wire) == approx(719_364, abs=1)
    assert pounds([2050], signal="other", zero=164, factor=148.7) == approx(280_448, abs=1)
    terms = {"quadratic": 2, "constant": 5, "zero_c": 20, "per_degree": 7}
    terms |= {"per_degree_squared": 11, "per_degree_and_reading": 13}
    general = {"signal": "other", "zero": 10, "factor": 3, **terms}
    assert pounds([110], 30, **general) == approx(300 + 20_000 + 5 + 70 + 1100 + 13_000, abs=1)
    assert pounds([110], **general) == approx(20_305, abs=1)
    assert thermistor_c(2221) == approx(31.99, abs=0.01)
    with pytest.raises(InputError, match="Check its signs"):
        pounds([5497], signal="digits", zero=7309, factor=397)
    with pytest.raises(InputError, match="greater than zero"):
        pounds([2300, 0], signal="hz", **wire)
    with pytest.raises(InputError, match="zero_c"):
        pounds([5497], signal="digits", per_degree=1, **wire)


def curve(chance, held_kn, highest_kn=560, sign=1):
    """The jack beds in, the head lifts gradually, and the crew then unloads."""
    rows = []
    for load_kn in [*range(40, highest_kn + 1, 40), 200]:
        over_kn = load_kn - held_kn
        moved_mm = 1.5 * min(1, load_kn / 90) + 0.002 * load_kn
        moved_mm += 0.11 * (over_kn + (over_kn**2 + 100) ** 0.5) / 2 + chance.gauss(0, 0.05)
        rows.append({"load_kn": load_kn + chance.gauss(0, 2), "displacement_mm": sign * moved_mm})
    return {"curve": rows}


def test_lift_off_is_found_in_noisy_readings_and_not_where_there_is_none():
    chance = random.Random(1)
    for _draw in range(100):
        held_kn = chance.uniform(250, 490)
        found_kn = lift_off_kn(curve(chance, held_kn, sign=chance.choice([1, -1])))
        assert found_kn == approx(held_kn, abs=12)
        assert lift_off_kn(curve(chance, 600, 520)) is None
        assert lift_off_kn(curve(chance, 0)) is None


@pytest.mark.parametrize(
    ("first", "every", "last", "due"),
    [
        (6, 12, None, date(2026, 2, 28)),
        (6, 12, date(2026, 1, 31), date(2026, 2, 28)),
        (6, 12, date(2026, 2, 1), date(2027, 2, 28)),
        (6, 12, date(2026, 9, 1), date(2027, 2, 28)),
        (None, 12, None, date(2026, 8, 31)),
        (6, None, date(2026, 3, 1), None),
        (None, None, None, None),
    ],
)
def test_a_check_answers_its_date_from_27_days_before_and_a_late_one_moves_none(
    first, every, last, due
):
    assert next_date(date(2025, 8, 31), first, every, last) == due
