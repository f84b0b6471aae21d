"""An anchor's load over the years, against the protocol's alarms: by date, and by log time."""

import html
from collections.abc import Callable
from datetime import date, datetime, time
from typing import Any, NamedTuple

from django.utils.translation import gettext as _

from anchorsite.plain.inputs import Json
from anchorsite.plain.wording import Message
from anchorsite.prepared import RowsOf
from anchorsite.templatetags.ui import when
from anchorsite.web.languages import say
from designs.models import Anchor
from reports.charts.drawing import (
    LIMIT,
    MARK,
    MEASURED,
    MUTED,
    SECOND,
    Chart,
    area,
    axis,
    figure,
    hovered,
    line,
    measured,
    quantity_axis,
    rings,
)
from testing.models import LoadCell, Protocol
from testing.monitoring.basis import basis_of, files_of
from testing.monitoring.series import DAY_S, Day, date_of
from testing.monitoring.trend import trend_of
from testing.records.checking import AnchorFile
from testing.records.forms import RESIDUAL_LOAD, TENSIONING

MOST_MARKED = 40
LOG_DAYS = [n * 10**power for power in range(5) for n in (1, 3)]
# The day's extremes are drawn no further than this share of the chart's height beyond the rest.
REACH_SHARE = 0.25

Timed = list[tuple[float, float]]
"""Moments in seconds, and loads."""

_cells = RowsOf(
    "anchor", "anchor", lambda: LoadCell.objects.values("data", "summary", "outline", "retired_at")
)


class _Trend(NamedTuple):
    line: list[list[float]] = []
    crosses_s: float | None = None


class History:
    """All that is known of one anchor's load. No cell's days are read."""

    def __init__(self, file: AnchorFile, protocol: Protocol | None) -> None:
        self.zone, self.basis = file.anchor.project.zone, basis_of(file, protocol)
        self.cells = [cell for cell in _cells(file.anchor.pk) if cell["outline"].get("points")]
        self.typed: Timed = []
        self.retensioned: Timed = []
        stressed = record.data if (record := file.only(TENSIONING.key)) else {}
        first_kn = stressed.get("lift_off_load_kn") or stressed.get("lock_off_load_kn")
        if first_kn and "stressed_on" in stressed:
            self.typed.append((self._noon_s(stressed["stressed_on"]), first_kn))
        for data in (record.data for record in file.of(RESIDUAL_LOAD.key)):
            self.typed.append((self._noon_s(data["measured_on"]), data["load_kn"]))
            if "retensioned_to_kn" in data:
                self.retensioned.append((self.typed[-1][0], data["retensioned_to_kn"]))
                self.typed.append(self.retensioned[-1])
        self.is_empty = not (self.cells or file.of(RESIDUAL_LOAD.key))

    def _noon_s(self, day: str) -> float:
        return datetime.combine(date.fromisoformat(day), time(12), self.zone).timestamp()

    def charts(self) -> list[Chart]:
        if self.is_empty:
            return []
        trend = self._trend()
        points = [*self.typed, *(each for cell in self.cells for each in cell["outline"]["points"])]
        first_s, last_s = min(each[0] for each in points), max(each[0] for each in points)
        end_s = max(last_s, *(each[0] for each in trend.line[-1:])) if trend.line else last_s
        load_axis = quantity_axis(_("Load"), "kN")

        def on_date(at_s: float) -> str:
            return datetime.fromtimestamp(at_s, self.zone).isoformat(" ", "minutes")[:16]

        traces = self._traces(on_date, (first_s, end_s), "%{x|%Y-%m-%d}", trend)
        traces = [*self._bands(on_date, traces), *traces]
        date_axis = axis(_("Date"), type="date", tickformat="%Y-%m-%d")
        charts = [Chart("residual-load", _("Residual load"), figure(traces, date_axis, load_axis))]

        served_s = [cell["summary"]["serves_from_s"] for cell in self.cells]
        start_s = min(
            [*filter(None, served_s), *(at_s for at_s, _kn in self.typed)], default=last_s
        )
        if last_s - start_s >= DAY_S:

            def in_days(at_s: float) -> float:
                return 1 + (at_s - start_s) / DAY_S

            traces = self._traces(in_days, (start_s, end_s), "%{x:.0f} d", trend)
            days_axis = axis(_("Day in service"), type="log", tickvals=LOG_DAYS)
            title = _("Residual load against log time")
            charts.append(Chart("residual-load-log", title, figure(traces, days_axis, load_axis)))
        return charts

    def _trend(self) -> _Trend:
        """That of the cell in use, or else of the typed loads."""
        for cell in self.cells:
            if not cell["retired_at"] and (fitted := cell["summary"]["trend"]):
                return _Trend(cell["outline"]["trend"], fitted["crosses_s"])
        days = [Day(at_s, kn, kn, kn) for at_s, kn in self.typed]
        typed = self.basis and trend_of(days, self.basis)
        return _Trend(typed.line, typed.crosses_s) if typed else _Trend()

    def _traces(
        self, x: Callable[[float], Any], span_s: tuple[float, float], x_hover: str, trend: _Trend
    ) -> list[Json]:
        def placed(points: Any) -> list[tuple[Any, float]]:
            return [(x(each[0]), each[1]) for each in points if each[0] >= span_s[0]]

        traces = [
            line(say(name), placed((at_s, load_kn) for at_s in span_s), colour, "dash")
            for name, load_kn, colour in self._levels()
        ]
        hover = f"{x_hover}: {hovered('y', 'kN', 1)}"
        for cell in self.cells:
            points = placed(cell["outline"]["points"])
            name = html.escape(f"{_('Load cell')} {cell['data'].get('serial', '')}".strip())
            mode = "lines" if len(points) > MOST_MARKED else "lines+markers"
            colour = MUTED if cell["retired_at"] else MEASURED
            traces.append(measured(name, points, colour, hover, mode=mode))
        if self.typed:
            beside_cell = {"mode": "markers"} if self.cells else {}
            name = _("Typed") if self.cells else _("Residual load")
            colour = SECOND if self.cells else MEASURED
            traces.append(measured(name, placed(self.typed), colour, hover, **beside_cell))
        if self.retensioned:
            traces.append(rings(_("Retensioned"), placed(self.retensioned)))
        if trend.line:
            name = _("Trend")
            if trend.crosses_s:
                day = when(date_of(trend.crosses_s, self.zone))
                name = _("Trend, at an alarm on %(day)s") % {"day": day}
            traces.append(line(name, placed(trend.line), MARK, "dot"))
        return traces

    def _levels(self) -> list[tuple[Message, float, str]]:
        if not self.basis:
            return []
        lock_off_kn, *alarms_kn = self.basis[:3]
        return [
            (Message("Lock-off, {load:kN}", load=lock_off_kn), lock_off_kn, MUTED),
            *((Message("Alarm, {load:kN}", load=kn), kn, LIMIT) for kn in alarms_kn),
        ]

    def _bands(self, x: Callable[[float], Any], traces: list[Json]) -> list[Json]:
        """A wild value shows as a spike, and does not flatten the rest."""
        low_kn, high_kn = (pick(pick(t["y"]) for t in traces if t["y"]) for pick in (min, max))
        reach_kn, bands = REACH_SHARE * (high_kn - low_kn), list[Json]()
        for points in (cell["outline"]["points"] for cell in self.cells):
            if any(lowest < highest for _at_s, _kn, lowest, highest in points):
                xs = [x(each[0]) for each in points]
                lows = [max(each[2], low_kn - reach_kn) for each in points]
                highs = [min(each[3], high_kn + reach_kn) for each in points]
                outline = zip(xs + xs[::-1], lows + highs[::-1], strict=True)
                bands.append(area(_("Lowest to highest"), outline, MEASURED, showlegend=not bands))
        return bands


def residual_charts(anchor: Anchor) -> list[Chart]:
    return History(files_of([anchor])[0], Protocol.in_force(anchor.project_id)).charts()


def residual_load(anchor: Anchor) -> Chart | None:
    """The one by date, under the name that release 0.1.0 offered."""
    return next(iter(residual_charts(anchor)), None)
