"""False alarms and detections on simulated series of two years.

Run as `python -m benchmarks.monitoring.alarms`. The alarms are at 90 % and 110 %.
"""

import argparse
import random
from statistics import median, quantiles

from testing.demo.simulation.service import Life, watch
from testing.monitoring.lasting import Basis, in_service, spells
from testing.monitoring.series import DAY_S, Day, places_by_day, summarise
from testing.monitoring.trend import trend_of

BASIS = Basis(500, 450, 550)
DAYS, START_S = 730, 1_700_000_000
SOUND = Life()
INTERVALS = {"Every 3 hours": DAY_S // 8, "Daily": DAY_S, "Weekly": 7 * DAY_S}


def series_of(life: Life, every_s: int, chance: random.Random) -> list[list[float]]:
    start_s = START_S + chance.randrange(365 * DAY_S)
    return [[*each] for each in watch(life, BASIS.lock_off_kn, start_s, DAYS, every_s, chance)]


def in_days(series: list[list[float]]) -> list[Day]:
    return [summarise([series[n] for n in places]) for places in places_by_day(series).values()]


def days_of(life: Life, every_s: int, chance: random.Random) -> list[Day]:
    return in_days(series_of(life, every_s, chance))


def sound(chance: random.Random) -> Life:
    """After two years it holds 92 to 101 %, and swings by up to 3 % with the seasons."""
    return Life(
        locked_at=chance.uniform(0.97, 1.02),
        relaxation=chance.uniform(0.004, 0.017),
        per_degree=chance.uniform(-0.001, 0.0025),
        season_c=chance.uniform(6, 12),
        noise=chance.uniform(0.001, 0.01),
        wild=chance.uniform(0, 0.02),
    )


def first_alarm_day(days: list[Day]) -> float | None:
    """On which it is raised, which is later than the day on which its spell begins."""
    served = in_service(days, BASIS)
    if not (found := spells(served, BASIS)):
        return None
    begun = (n for n, day in enumerate(served) if day.at_s >= found[0].first_s)
    raised = next(served[n] for n in begun if spells(served[: n + 1], BASIS))
    return (raised.at_s - days[0].at_s) / DAY_S


def crossing_day(life: Life) -> int:
    return next(day for day in range(20_000) if not 0.9 <= life.true_share(day) <= 1.1)


def false_alarms(every_s: int, count: int, chance: random.Random) -> str:
    raised = single = warned = 0
    for _each in range(count):
        series = series_of(sound(chance), every_s, chance)
        days = in_days(series)
        raised += first_alarm_day(days) is not None
        single += any(BASIS.side_of(reading[1]) for reading in series)
        so_far = days[: chance.randrange(len(days) // 24, len(days))]
        trend = trend_of(in_service(so_far, BASIS), BASIS)
        warned += bool(trend and (trend.crosses_s or 1e12) < so_far[-1].at_s + 365 * DAY_S)
    return f"alarms {raised}, by single readings {single}; heading for one {warned}"


def detections(kind: str, every_s: int, count: int, chance: random.Random) -> str:
    delays, errors = [], []
    for _each in range(count):
        life = sound(chance)._replace(onset_days=chance.uniform(60, 300))
        if kind == "Strand breaks":
            life = life._replace(step=-0.25)
        else:
            life = life._replace(drift=chance.uniform(0.2, 0.4) * (1 if kind == "Gain" else -1))
        days, crosses = days_of(life, every_s, chance), crossing_day(life)
        if (raised := first_alarm_day(days)) is not None:
            delays.append(raised - crosses)
        before = [day for day in days if day.at_s < days[0].at_s + (crosses - 30) * DAY_S]
        if life.drift and (trend := trend_of(before, BASIS)) and trend.crosses_s:
            errors.append(abs((trend.crosses_s - days[0].at_s) / DAY_S - crosses))
    late = quantiles(delays, n=20)[-1]
    told = f"{len(delays)} found, {median(delays):.0f} days after (95 %: {late:.0f})"
    if errors:
        told += f"; foretold to 30 days, 30 days ahead: {sum(each <= 30 for each in errors)}"
    return told


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--count", type=int, default=500, help="of sound series in each row")
    parser.add_argument("--seed", type=int, default=1)
    options = parser.parse_args()
    chance, count = random.Random(options.seed), options.count
    for name, every_s in INTERVALS.items():
        print(f"{name}\n  Sound, of {count}: {false_alarms(every_s, count, chance)}", flush=True)
        for kind in ("Strand breaks", "Loss", "Gain"):
            print(f"  {kind}, of {count // 10}: {detections(kind, every_s, count // 10, chance)}")


if __name__ == "__main__":
    main()
