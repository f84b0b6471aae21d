"""Each work front's elevation on paper: the overview's layout, folded into strips."""

from collections import Counter
from collections.abc import Iterator, Sequence
from math import ceil
from typing import NamedTuple

from django.utils.translation import gettext as _

from anchorsite.templatetags.ui import unit
from anchorsite.web.languages import active_unit, show
from reports.documents import blocks
from reports.documents.blocks import Block
from reports.overview.layout import Layout, Place, lay_out, stretches
from reports.overview.marks import SAMPLE_LOOKS, STATUS_LOOKS

# The layout is in a screen's pixels.
POINTS_PER_PX, MOST_ZOOM = 0.5, 1.6
STRIP_PX, MOST_HEIGHT_PX, MARK_HEIGHT_PX = 920, 1240, 36
LETTER_PX, LEAST_CELL_PX, LONGEST_NAME = 7, 44, 16


class Placed(NamedTuple):
    place: Place
    name: str
    status: str


def elevation(anchors: Sequence[Placed]) -> Iterator[Block]:
    counts = Counter(each.status for each in anchors)
    looks = [(key, look) for key, look in (STATUS_LOOKS | SAMPLE_LOOKS).items() if counts[key]]
    items = [blocks.badge(key, f"{look.label}: {counts[key]}") for key, look in looks]
    yield {"type": "legend", "items": items}
    axes = _("Distance along the wall and level, in %(unit)s, each to its own scale.")
    yield blocks.paragraph(axes % {"unit": unit("m")}, quiet=True, leads=True)
    anchors = sorted(anchors, key=lambda each: (each.place.chainage_m, -each.place.level_m))
    cell_px = max(LEAST_CELL_PX, LETTER_PX * (1 + max(len(_short(a.name)) for a in anchors)))
    for cut in stretches([each.place.chainage_m for each in anchors]):
        layout = lay_out([each.place for each in anchors[cut]], cell_px, active_unit("m").size)
        yield from _strips(layout, anchors[cut], cell_px)


def _strips(layout: Layout, anchors: Sequence[Placed], cell_px: int) -> Iterator[Block]:
    """A strip starts at the first anchor that the one before had no room for."""
    waiting = sorted(zip(layout.spots, anchors, strict=True), key=lambda pair: pair[0].x_px)
    width_px = waiting[-1][0].x_px - waiting[0][0].x_px + cell_px
    zoom = min(MOST_ZOOM, max(1, STRIP_PX / width_px), MOST_HEIGHT_PX / layout.height_px)
    # Strips of about one length, so that the last is no stub.
    strip_px = min(STRIP_PX, width_px / ceil(width_px / STRIP_PX) + cell_px)
    while waiting:
        left_px = waiting[0][0].x_px
        shown = [pair for pair in waiting if pair[0].x_px + cell_px <= left_px + strip_px]
        waiting, right_px = waiting[len(shown) :], shown[-1][0].x_px
        yield {
            "type": "wall",
            "scale": POINTS_PER_PX * zoom,
            "width": right_px - left_px + cell_px,
            "height": layout.height_px - 10,
            "cell": cell_px,
            "levels": [(t.at_px + MARK_HEIGHT_PX / 2, _metres(t.value_m)) for t in layout.levels],
            "chainages": [
                (tick.at_px - left_px + cell_px / 2, _metres(tick.value_m))
                for tick in layout.chainages
                if left_px <= tick.at_px <= right_px
            ],
            "anchors": [
                (spot.x_px - left_px, spot.y_px, blocks.badge(each.status, _short(each.name)))
                for spot, each in shown
            ],
        }


def _short(name: str) -> str:
    """Its end, which is what tells neighbours apart."""
    return name if len(name) <= LONGEST_NAME else f"…{name[1 - LONGEST_NAME :]}"


def _metres(value_m: float) -> str:
    return show(value_m, "m", symbol=False)
