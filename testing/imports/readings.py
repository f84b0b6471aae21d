"""A load test's readings from a typed sheet or a logger's file. Plain Python."""

from collections.abc import Callable

from anchorsite.tables import Choices, Column, Grid, Table, understand, units
from anchorsite.wording import Message
from testing.calibration import Points
from testing.methods.sheet import Reading

COLUMNS = (
    Column("step", Message("Step"), ("escalón",), required=True),
    Column("load_kn", Message("Load"), ("load", "carga"), units=units.KN, required=True),
    Column("minutes", Message("Time"), ("time", "tiempo"), "minutes", units.MINUTES, True),
    Column("displacement_mm", Message("Displacement"), ("displacement",), "number", units.MM, True),
)


def read_readings(
    grid: Grid, choices: Choices, calibration_points: Points | None = None
) -> tuple[Table, Callable[[], list[Reading]]]:
    """The table, for a preview, and a function that gives the readings or raises TableError.

    `table.wanted` has the Columns to offer for remapping. After the function has run,
    `table.notes` holds Messages on what was assumed or left out, to be shown.
    """
    table = understand(grid, COLUMNS, choices)
    table.notes = []
    return table, lambda: [Reading(**v | {"step": int(v["step"])}) for _row, v in table.rows()]
