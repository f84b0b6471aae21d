"""A blank sheet with an anchor's loads, pressures and times, to fill in by hand."""

from collections.abc import Iterator
from typing import Any

from django.utils.translation import gettext as _

from anchorsite.inputs import InputError
from anchorsite.languages import say
from anchorsite.templatetags.ui import NOTHING, num
from designs.models import Anchor
from reports.documents import blocks
from reports.documents.blocks import Cell, Document, section
from reports.documents.certificate import anchor_facts, equipment_table
from testing import inputs
from testing.calibration import Points, pressure_bar
from testing.entry import ROLES
from testing.equipment import equipment_warnings, freeze_equipment, instruments
from testing.methods import METHODS
from testing.models import InstrumentKind, Kind, LoadTest, Protocol, State

SPARE_ROWS = 2


def planned_test(anchor: Anchor, method: str, kind: str, jack_id: int | None) -> LoadTest:
    """The anchor's open test, unless another is asked for. Any other is only planned, not saved."""
    project_id = anchor.project_id
    test = anchor.load_tests.filter(state=State.OPEN, cancelled=False).first()
    if not test or method not in ("", test.method) or kind not in ("", test.kind):
        protocol = Protocol.in_force(project_id)
        method = method or (protocol and protocol.test_method) or inputs.usual_method(project_id)
        test = LoadTest(anchor=anchor, method=method, kind=kind or Kind.ACCEPTANCE)
        inputs.freeze(test, {})
    if jack_id is None and not test.equipment["jack"]:
        jacks = instruments(project_id).filter(kind=InstrumentKind.JACK, retired=False)
        jack_id = jacks[0].pk if len(jacks) == 1 else None
    if jack_id is not None:
        test.equipment["jack"] = freeze_equipment(project_id, [{"id": jack_id}])["jack"]
    return test


def field_sheet(test: LoadTest) -> Document:
    jack, plan = test.equipment["jack"], test.plan
    points = jack and jack["calibration"] and jack["calibration"]["points"]
    rows = list(_rows(plan["steps"], points))
    warnings = [say(each.message) for each in equipment_warnings(test)]
    if points and any(_pressure(points, step["load_kn"]) == NOTHING for step in plan["steps"]):
        warnings.append(_("Some loads are outside the jack's calibration, and have no pressure."))
    head = [_("Step"), _("Stage"), f"{_('Load')} (kN)", f"{_('Pressure')} (bar)"]
    head += [_("Expected (mm)"), _("Minute"), _("Load or pressure read")]
    head += [f"{_('Gauge')} {number} (mm)" for number in (1, 2)]
    loads = [
        (_("Datum"), plan["datum_load_kn"]),
        (_("Proof load"), plan["proof_load_kn"]),
        (_("Steel limit: never exceed"), plan["steel_limit_kn"]),
    ]
    body = [
        blocks.table([_("Date"), _("Recorded by"), _("Jack"), _("Gauges")], [[""] * 4], blank=True),
        blocks.figures((label, f"{num(load_kn, 1)} kN", "") for label, load_kn in loads),
        *map(blocks.warning, warnings),
        *section(_("Anchor"), [blocks.facts(anchor_facts(test.inputs))]),
        *section(_("Equipment"), equipment_table(test.equipment) if jack else []),
        blocks.heading(_("Readings")),
        blocks.table(head, rows + [[""] * len(head)] * SPARE_ROWS, blank=True),
        blocks.table([_("Incidents"), _("Signature")], [["\n\n", ""]], blank=True),
    ]
    subject = f"{test.anchor} · {test.get_kind_display()} · {say(METHODS[test.method].title)}"
    return Document(_("Field sheet"), subject, body)


def _rows(steps: list[dict[str, Any]], points: Points | None) -> Iterator[list[Cell]]:
    for step in steps:
        target = [
            str(ROLES[step["role"]]),
            num(step["load_kn"], 1),
            _pressure(points, step["load_kn"]) if points else "",
            num(step["expected_displacement_mm"], 1),
        ]
        for place, minutes in enumerate(step["reading_minutes"]):
            yield [str(step["step"]), *([""] * 4 if place else target), num(minutes), "", "", ""]


def _pressure(points: Points, load_kn: float) -> str:
    try:
        return num(pressure_bar(points, load_kn), 1)
    except InputError:
        return NOTHING
