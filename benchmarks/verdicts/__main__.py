"""How often the judge's verdict is wrong, on simulated tests.

Sound anchors are troubled by anything but a pass with no warning. A bad anchor is let through by
a pass with no warning, and passed by any pass.
"""

import argparse
import json
import os
from pathlib import Path
from tempfile import TemporaryDirectory

import django

from benchmarks.verdicts import report
from benchmarks.verdicts.rows import BAD, CONTRACTS, ROWS, SOUND, Outcome, Row, run
from benchmarks.verdicts.trial import PHYSICS, TABLE

TABLES = {
    "Sound anchors troubled, when the load": SOUND,
    "Bad anchors, and investigations": BAD,
    "Other contracts": CONTRACTS,
}
TIMED_SHEETS = 200


def read_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.verdicts", description=__doc__)
    add = parser.add_argument
    add("--count", type=int, default=500, help="tests in a row, and at a point of the chart")
    add("--seed", type=int, default=1)
    add("--physics", nargs="+", choices=PHYSICS, default=list(PHYSICS))
    add("--rows", nargs="+", choices=ROWS, default=list(ROWS))
    add("--by-method", action="store_true", help="break each row down, and say what went wrong")
    add("--keep", type=Path, metavar="FOLDER", help="save the sheets that were misjudged")
    add("--chart", type=Path, metavar="FILE.svg", help="draw the chart, in place of the tables")
    arguments = parser.parse_args()
    if arguments.count < 1:
        parser.error("--count must be 1 or more")
    return arguments


def print_row(row: Row, outcomes: list[Outcome], by_method: bool) -> None:
    lines = [report.row_line(row, outcomes)]
    lines += report.breakdown(row, outcomes, lambda found: found.case.kind, why=by_method)
    if by_method:
        lines += report.breakdown(row, outcomes, lambda found: found.case.method, why=True)
    print(*lines, sep="\n", flush=True)


def keep(folder: Path, physics: str, row: Row, outcomes: list[Outcome]) -> None:
    folder.mkdir(parents=True, exist_ok=True)
    for outcome in report.wrong(row, outcomes):
        name = f"{physics} {row.key} {outcome.number}.json".replace(" ", "-")
        (folder / name).write_text(json.dumps(outcome.sheet))


def draw_chart(count: int, seed: int) -> str:
    """The reports' drawing needs Django, which must not touch an installation's data."""
    with TemporaryDirectory() as folder:
        os.environ.update(DJANGO_SETTINGS_MODULE="anchorsite.settings", ANCHORSITE_DATA_DIR=folder)
        django.setup()
        from benchmarks.verdicts import chart

        return chart.draw(count, seed)


def main() -> None:
    arguments = read_arguments()
    count, seed = arguments.count, arguments.seed
    if arguments.chart:
        arguments.chart.write_text(draw_chart(count, seed), encoding="utf-8")
        return
    print(f"Simulated tests: {count} a row, from seed {seed}.")
    for physics in arguments.physics:
        print(f"\nPhysics “{physics}”: {PHYSICS[physics]}.")
        for title, table in TABLES.items():
            if rows := [row for row in table if row.key in arguments.rows]:
                print(title)
            for row in rows:
                outcomes = list(run(row, physics, count, seed))
                print_row(row, outcomes, arguments.by_method)
                if arguments.keep:
                    keep(arguments.keep, physics, row, outcomes)
    timed = run(ROWS["wander-half"], TABLE, min(count, TIMED_SHEETS), seed)
    print(f"\n{report.speed_line([outcome.sheet for outcome in timed])}")


if __name__ == "__main__":
    main()
