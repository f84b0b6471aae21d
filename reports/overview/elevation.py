"""A work front, or one stretch of a very long one, with every anchor in its place."""

from collections import Counter
from collections.abc import Mapping
from typing import Any, NamedTuple

from django import forms
from django.db.models import Exists, OuterRef, QuerySet
from django.utils.html import escape
from django.utils.safestring import SafeString, mark_safe
from django.utils.translation import gettext_lazy as _

from anchorsite.web.cursors import Run, page_from
from anchorsite.web.forms import NumberField
from anchorsite.web.languages import active_unit
from designs.calc.works import PLACE_RANGES
from designs.listing import BY_NAME, anchor_address
from designs.models import PLACED, UNPLACED, Anchor, Project, WorkFront
from reports.overview.layout import Place, Spot, lay_out, stretches
from reports.overview.marks import (
    SAMPLE_LOOKS,
    SHADINGS,
    WITH_PROBLEM,
    Mark,
    Shading,
    mark_of,
    problem_of,
)
from reports.tested import add_details

LEAST_CELL_PX, MOST_CELL_PX, LETTER_PX = 48, 112, 8
MOST_DRAWN, LONGEST_DRAWN_M = 1000, 2500
MOST_PROBLEMS_NAMED = 24
_COLUMNS = ("id", "status", "sample", "acceptance", "chainage_m", "level_m", *BY_NAME)


class ElevationForm(forms.Form):
    work_front = forms.ModelChoiceField(
        WorkFront.objects.none(), label=_("Work front"), empty_label=None, required=False
    )
    show = forms.ChoiceField(
        label=_("Mark by"),
        choices=[(key, shading.label) for key, shading in SHADINGS.items()],
        required=False,
    )

    def __init__(self, data: Any, project: Project) -> None:
        super().__init__(data)
        anchors = Anchor.objects.filter(work_front=OuterRef("pk"), removed=False)
        self.fronts = project.workfronts.filter(Exists(anchors))
        self.fields["work_front"].queryset = self.fronts  # type: ignore[attr-defined]

    def chosen(self) -> tuple[WorkFront | None, Shading]:
        """What is left out or refused falls back on the first choice, as its box does."""
        self.is_valid()
        front = self.cleaned_data.get("work_front") or self.fronts.first()
        return front, SHADINGS[self.cleaned_data.get("show") or "status"]


class Start(NamedTuple):
    """Where a stretch begins."""

    from_m: float | None
    number: int = 1
    """Counted in full stretches from there. It parts a column that is too tall for one."""


class StretchForm(forms.Form):
    start = NumberField(PLACE_RANGES["chainage_m"], label=_("Start at"), required=False)
    # Set by the links, whatever the language and units.
    from_m = forms.FloatField(required=False)
    stretch = forms.IntegerField(min_value=1, max_value=9999, required=False)

    def chosen(self) -> Start:
        self.is_valid()
        given = self.cleaned_data.get
        from_m = given("from_m") if given("start") is None else given("start")
        return Start(from_m, given("stretch") or 1)


def wall_of(
    front: WorkFront, shading: Shading, start: Start, page: Mapping[str, Any]
) -> dict[str, Any]:
    """A stretch of the anchors that have a place, and a page of those that have none."""
    anchors = Anchor.objects.filter(work_front=front, removed=False).values(*_COLUMNS)
    shown, earlier, later = _stretch(anchors.filter(PLACED), start)
    grid = page_from(anchors, [Run("", UNPLACED, BY_NAME)], page, MOST_DRAWN)
    add_details(row["acceptance"] for row in (*shown, *grid))
    shading = shading.on(front)
    marks, grid_marks = (
        [mark_of(Anchor(**row), shading) for row in rows] for rows in (shown, grid)
    )

    longest = max((len(mark.anchor.name) for mark in marks + grid_marks), default=0)
    cell_px = min(max(LETTER_PX * longest, LEAST_CELL_PX), MOST_CELL_PX)
    places = [Place(row["chainage_m"], row["level_m"]) for row in shown]
    layout = lay_out(places, cell_px, active_unit("m").size) if places else None
    counts = Counter(mark.look for mark in marks + grid_marks)
    legend = [*shading.legend, *filter(counts.get, SAMPLE_LOOKS.values())]
    troubled = anchors.filter(WITH_PROBLEM, project=front.project_id)
    named = [Anchor(**row) for row in troubled.order_by(*BY_NAME)[: MOST_PROBLEMS_NAMED + 1]]
    return {
        "front": front,
        "earlier": earlier,
        "later": later,
        "layout": layout,
        "cell_px": cell_px,
        "marks": layout and _drawn(marks, layout.spots),
        "grid": grid,
        "grid_marks": _drawn(grid_marks, [Spot(0, 0, 0)] * len(grid_marks)),
        "problems": [(each, *problem_of(each)) for each in named[:MOST_PROBLEMS_NAMED]],
        "more_problems": len(named) > MOST_PROBLEMS_NAMED,
        "legend": [(look, counts[look]) for look in legend],
        "any_flagged": any(mark.flagged for mark in marks + grid_marks),
        "any_lowered": layout and any(spot.lowered_px for spot in layout.spots),
    }


def _drawn(marks: list[Mark], spots: list[Spot]) -> SafeString:
    """As HTML. A template takes several times as long over a thousand."""
    before_id, after_id = anchor_address()
    drawn = []
    for (anchor, look, words, flagged), spot in zip(marks, spots, strict=True):
        at, words = f"--x: {spot.x_px}px; --y: {spot.y_px}px", escape(words)
        if spot.lowered_px:
            drawn.append(
                f'<span class="leader" style="{at}; --lowered: {spot.lowered_px}px"></span>'
            )
        problem = " problem" * bool(problem_of(anchor) or look.tone == "bad")
        drawn.append(
            f'<a class="mark" href="{before_id}{anchor.pk}{after_id}" title="{words}"'
            f' aria-label="{words}" style="{at}">'
            f'<span class="sign {look.tone}{" flagged" * flagged}{problem}">{look.sign}</span>'
            f'<span class="name"><bdi>{escape(anchor.name)}</bdi></span></a>'
        )
    return mark_safe("".join(drawn))


def _stretch(
    placed: QuerySet[Anchor, Any], asked: Start
) -> tuple[list[Any], Start | None, Start | None]:
    """Its anchors, and where its neighbours start. The rest of the front is not read."""
    onwards = placed if asked.from_m is None else placed.filter(chainage_m__gte=asked.from_m)
    skipped = (asked.number - 1) * MOST_DRAWN
    ordered = onwards.order_by("chainage_m", "-level_m", *BY_NAME)
    rows = list(ordered[skipped : skipped + MOST_DRAWN + 1])
    if not rows:
        return ([], None, None) if asked == Start(None) else _stretch(placed, Start(None))
    chainages_m = [row["chainage_m"] for row in rows]
    end = _fitting(chainages_m)
    earlier = later = None
    if end < len(rows):
        is_parted = chainages_m[end] == chainages_m[end - 1]
        later = asked._replace(number=asked.number + 1) if is_parted else Start(chainages_m[end])
    if skipped:
        earlier = asked._replace(number=asked.number - 1)
    elif asked.from_m is not None:
        behind = placed.filter(chainage_m__lt=asked.from_m).order_by("-chainage_m")
        back_m = [-row["chainage_m"] for row in behind[: MOST_DRAWN + 1]]
        earlier = Start(-back_m[_fitting(back_m) - 1]) if back_m else None
    return rows[:end], earlier, later


def _fitting(chainages_m: list[float]) -> int:
    return next(stretches(chainages_m, MOST_DRAWN, LONGEST_DRAWN_M)).stop
