"""An anchor's stored readings, of all the cells that it has had."""

from collections.abc import Iterator

from designs.models import Anchor
from testing.models import CellDay
from testing.monitoring.series import Reading, day_number

DAYS_AT_ONCE = 50


def readings_of(anchor: Anchor, after_s: float = 0, kind: str = "readings") -> Iterator[Reading]:
    """In order. `kind` is one of the lists of a `CellDay`."""
    for cell_id in anchor.load_cells.values_list("pk", flat=True):
        days, first = CellDay.objects.filter(cell=cell_id).order_by("number"), day_number(after_s)
        while some := list(
            days.filter(number__gte=first).values_list("number", kind)[:DAYS_AT_ONCE]
        ):
            yield from (each for _number, of_day in some for each in of_day if each[0] > after_s)
            first = some[-1][0] + 1
