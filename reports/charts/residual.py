"""An anchor's load over the years, against the protocol's alarm limits."""

from typing import Any

from django.utils.translation import gettext as _

from anchorsite.plain.wording import Message
from anchorsite.web.languages import say
from designs.models import Anchor
from reports.charts.drawing import (
    LIMIT,
    MEASURED,
    MUTED,
    Chart,
    axis,
    figure,
    hovered,
    line,
    measured,
    quantity_axis,
    rings,
)
from testing.models import Protocol
from testing.records.checking import AnchorFile
from testing.records.forms import RESIDUAL_LOAD, TENSIONING


def residual_load(anchor: Anchor) -> Chart | None:
    file = AnchorFile(anchor)
    if not file.of(RESIDUAL_LOAD.key):
        return None
    points: list[tuple[Any, float]] = []
    retensioned = []
    stressed = record.data if (record := file.only(TENSIONING.key)) else {}
    first_kn = stressed.get("lift_off_load_kn") or stressed.get("lock_off_load_kn")
    if first_kn and "stressed_on" in stressed:
        points.append((stressed["stressed_on"], first_kn))
    for data in (record.data for record in file.of(RESIDUAL_LOAD.key)):
        points.append((data["measured_on"], data["load_kn"]))
        if "retensioned_to_kn" in data:
            retensioned.append((data["measured_on"], data["retensioned_to_kn"]))
            points.append(retensioned[-1])

    loads = file.loads(anchor.anchor_type.works(), Protocol.in_force(anchor.project_id))
    levels = [
        *((Message("Lock-off, {load:kN}"), kn, MUTED) for kn in [loads.lock_off_kn] if kn),
        *((Message("Alarm, {load:kN}"), load_kn, LIMIT) for load_kn in loads.alarms_kn),
    ]
    traces = [
        line(
            say(Message(name.template, load=load_kn)),
            [(points[0][0], load_kn), (points[-1][0], load_kn)],
            colour,
            "dash",
        )
        for name, load_kn, colour in levels
    ]
    hover = f"%{{x|%Y-%m-%d}}: {hovered('y', 'kN', 1)}"
    traces.append(measured(_("Residual load"), points, MEASURED, hover))
    if retensioned:
        traces.append(rings(_("Retensioned"), retensioned))
    x_axis = axis(_("Date"), type="date", tickformat="%Y-%m-%d")
    drawn = figure(traces, x_axis, quantity_axis(_("Load"), "kN"))
    return Chart("residual-load", _("Residual load"), drawn)
