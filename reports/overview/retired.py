"""For programs written against 0.1.0. It reads a whole front, so no page uses it."""

from collections import Counter
from typing import Any, NamedTuple

from django.core.paginator import Paginator
from django.db.models import QuerySet

from anchorsite.web.languages import active_unit
from designs.models import Anchor, Status, WorkFront
from reports.overview.elevation import LEAST_CELL_PX, LETTER_PX, MOST_CELL_PX
from reports.overview.layout import MOST_IN_STRETCH, Place, lay_out, stretches
from reports.overview.marks import Shading, mark_of
from reports.tested import add_details


class Stretch(NamedTuple):
    from_m: float
    to_m: float
    ids: list[Any]
    rejected_count: int


def elevation(front: WorkFront, shading: Shading, stretch: Any, page: Any) -> dict[str, Any]:
    """A stretch of the anchors that have a place, and a page of those that have none."""
    anchors = Anchor.objects.filter(work_front=front, removed=False).only(
        "name", "status", "sample", "acceptance", "chainage_m", "level_m"
    )
    placed = anchors.filter(chainage_m__isnull=False, level_m__isnull=False).order_by(
        "chainage_m", "-level_m", "sort_key"
    )
    unplaced = anchors.exclude(chainage_m__isnull=False, level_m__isnull=False)
    every_stretch = _stretches(placed)
    current = Paginator(every_stretch, 1).get_page(stretch)
    shown = list(placed.filter(pk__in=current[0].ids)) if every_stretch else []
    grid = Paginator(unplaced, MOST_IN_STRETCH).get_page(page)
    add_details(anchor.acceptance for anchor in (*shown, *grid))
    shading = shading.on(front)
    marks = [mark_of(anchor, shading) for anchor in shown]
    grid_marks = [mark_of(anchor, shading) for anchor in grid]

    longest = max((len(mark.anchor.name) for mark in marks + grid_marks), default=0)
    cell_px = min(max(LETTER_PX * longest, LEAST_CELL_PX), MOST_CELL_PX)
    places = [Place(*_place_of(mark.anchor)) for mark in marks]
    layout = lay_out(places, cell_px, active_unit("m").size) if places else None
    counts = Counter(mark.look for mark in marks + grid_marks)
    return {
        "front": front,
        "stretches": every_stretch,
        "stretch_number": current.number,
        "layout": layout,
        "cell_px": cell_px,
        "marks": list(zip(marks, layout.spots, strict=True)) if layout else [],
        "grid": grid,
        "grid_marks": grid_marks,
        "legend": [(look, counts[look]) for look in shading.legend],
        "any_flagged": any(mark.flagged for mark in marks + grid_marks),
        "any_lowered": layout and any(spot.lowered_px for spot in layout.spots),
    }


def _place_of(anchor: Anchor) -> tuple[float, float]:
    assert anchor.chainage_m is not None and anchor.level_m is not None
    return anchor.chainage_m, anchor.level_m


def _stretches(placed: QuerySet[Anchor]) -> list[Stretch]:
    rows: list[Any] = list(placed.values_list("chainage_m", "pk", "status"))
    found = []
    for cut in stretches([row[0] for row in rows]):
        chainages_m, ids, statuses = zip(*rows[cut], strict=True)
        rejected_count = statuses.count(Status.REJECTED)
        found.append(Stretch(chainages_m[0], chainages_m[-1], list(ids), rejected_count))
    return found
