"""How many anchors were installed, tested and accepted by each day."""

from collections import Counter
from datetime import date, datetime, timedelta
from itertools import accumulate
from typing import Any, NamedTuple

from django.db.models import OuterRef, Subquery
from django.utils.translation import gettext as _
from django.utils.translation import pgettext

from designs.models import Project, Status
from reports.charts.drawing import MARK, MEASURED, MUTED, SECOND, Chart, axis, figure, line
from testing.models import LoadTest, State

ACCEPTED = (Status.ACCEPTED, Status.ACCEPTED_WITH_RESERVATION)
DAY_MS = 86_400_000


class Stage(NamedTuple):
    label: str
    by_day: Counter[date]

    @property
    def reached(self) -> int:
        return self.by_day.total()


class Progress(NamedTuple):
    total: int
    stages: tuple[Stage, Stage, Stage]


def progress_of(project: Project) -> Progress:
    """Of the anchors as they stand today. A replaced one has handed its place to another."""
    tests = LoadTest.objects.filter(anchor=OuterRef("pk"), cancelled=False)
    done = tests.exclude(state=State.OPEN).order_by("submitted_at").values("submitted_at")
    anchors = project.anchors.filter(removed=False, replaced_by=None).order_by()
    rows: Any = anchors.annotate(tested_at=Subquery(done[:1])).values_list(
        "installed_on", "tested_at", "status", "acceptance__decided_at"
    )
    zone = project.zone
    installed, tested, accepted = Counter[date](), Counter[date](), Counter[date]()
    for installed_on, tested_at, status, decided_at in rows:
        if tested_at:
            tested_on = tested_at.astimezone(zone).date()
            tested[tested_on] += 1
            # What was tested had been installed, whether or not anyone wrote down when.
            installed_on = min(installed_on or tested_on, tested_on)
        if installed_on:
            installed[installed_on] += 1
        if status in ACCEPTED:
            accepted[datetime.fromisoformat(decided_at).astimezone(zone).date()] += 1
    stages = (
        Stage(pgettext("anchors", "Installed"), installed),
        Stage(pgettext("anchors", "Tested"), tested),
        Stage(pgettext("anchors", "Accepted"), accepted),
    )
    return Progress(len(rows), stages)


def progress_chart(progress: Progress, today: date) -> Chart | None:
    eventful = {day for stage in progress.stages for day in stage.by_day}
    if not eventful:
        return None
    days = sorted({max(min(eventful), date(1, 1, 2)) - timedelta(days=1), *eventful, today})
    names = [day.isoformat() for day in days]
    ends = [(names[0], progress.total), (names[-1], progress.total)]
    traces = [line(_("All anchors"), ends, MUTED, "dash")]
    styles = ((MEASURED, "circle", 9), (MARK, "diamond", 9), (SECOND, "square", 6))
    for stage, (colour, symbol, size) in zip(progress.stages, styles, strict=True):
        counts = accumulate(stage.by_day[day] for day in days)
        trace = line(stage.label, zip(names, counts, strict=True), colour, hoverinfo="x+y+name")
        trace["line"] |= {"shape": "hv", "width": 2}
        marker = {"symbol": symbol, "size": size, "maxdisplayed": 20}
        traces.append(trace | {"mode": "lines+markers", "marker": marker})
    x_axis = axis(_("Date"), type="date", tickformat="%Y-%m-%d", hoverformat="%Y-%m-%d")
    y_axis = axis(_("Anchors"), rangemode="tozero", tickformat="d")
    # Or Plotly would tick off hours, and parts of an anchor.
    if (days[-1] - days[0]).days < 7:
        x_axis["dtick"] = DAY_MS
    if progress.total < 7:
        y_axis["dtick"] = 1
    return Chart("progress", _("Progress"), figure(traces, x_axis, y_axis))
