"""A blank sheet with an anchor's loads, pressures and times, to fill in by hand."""

from collections.abc import Iterator
from itertools import pairwise
from typing import Any

from django.utils.translation import gettext as _

from anchorsite.plain.inputs import InputError
from anchorsite.plain.wording import Message
from anchorsite.templatetags.ui import NOTHING, amount, num
from anchorsite.web.languages import say, show
from designs.models import Anchor
from reports.charts.evidence import rule_from
from reports.documents import blocks
from reports.documents.blocks import Block, Cell, Document, section
from reports.documents.certificate import anchor_facts, equipment_table
from reports.documents.method import datum_label, design_load, in_window, kind_of, own_rules
from testing.equipment.calibration import Points, pressure_bar
from testing.equipment.frozen import equipment_warnings, freeze_equipment, instruments
from testing.load_tests import inputs
from testing.methods import PROJECT, fhwa, title_of
from testing.methods.limits import CreepLimit, LossLimit
from testing.methods.plan import extension_minutes, rule_of
from testing.methods.sheet import VARIANTS
from testing.methods.steps import stages_of
from testing.models import InstrumentKind, Kind, LoadTest, Protocol, State
from testing.readings.entry import ROLES

SPARE_ROWS = 2


def planned_test(
    anchor: Anchor, method: str, kind: str, extended_creep: bool, jack_id: int | None
) -> LoadTest:
    """The anchor's open test, unless another is asked for. Any other is only planned, not saved."""
    project_id = anchor.project_id
    if extended_creep:
        method, kind = method or fhwa.METHOD.id, kind or Kind.SUITABILITY
    test = anchor.load_tests.filter(state=State.OPEN, cancelled=False).first()
    if (
        not test
        or method not in ("", test.method)
        or kind not in ("", test.kind)
        or (extended_creep and not test.inputs.get("extended_creep"))
    ):
        protocol, kind = Protocol.in_force(project_id), kind or Kind.ACCEPTANCE
        if not (method or anchor.lock_off_load_kn) and (own := inputs.method_for_nails(project_id)):
            method = own.id
        method = method or _usual_method(project_id, protocol or Protocol(), kind)
        test = LoadTest(anchor=anchor, method=method, kind=kind, protocol=protocol)
        inputs.freeze(test, {"extended_creep": extended_creep})
    if jack_id is None and not test.equipment["jack"]:
        jacks = instruments(project_id).filter(kind=InstrumentKind.JACK, retired=False)
        jack_id = jacks[0].pk if len(jacks) == 1 else None
    if jack_id is not None:
        test.equipment["jack"] = freeze_equipment(project_id, [{"id": jack_id}])["jack"]
    return test


def _usual_method(project_id: int, protocol: Protocol, kind: str) -> str:
    if kind in protocol.own_methods:
        return PROJECT.id
    method = protocol.test_method or inputs.usual_method(project_id)
    return inputs.USUAL_METHOD if method == PROJECT.id else method


def field_sheet(test: LoadTest) -> Document:
    jack, plan = test.equipment["jack"], test.plan
    points = jack and jack["calibration"] and jack["calibration"]["points"]
    rows = list(_rows(test, points))
    warnings = [say(each.message) for each in equipment_warnings(test)]
    if points and any(_pressure(points, step["load_kn"]) == NOTHING for step in plan["steps"]):
        warnings.append(_("Some loads are outside the jack's calibration, and have no pressure."))
    if test.anchor.is_reduced_from(test.inputs["anchor"].get("lock_off_load_kn")):
        reduced = _(
            "The lock-off load has been reduced to %(load)s since this test began. Update the"
            " test's inputs before loading the anchor, and print this sheet again."
        )
        warnings.append(reduced % {"load": show(test.anchor.lock_off_load_kn or 0, "kN")})
    head = [_("Step"), _("Stage"), blocks.headed(_("Load"), "kN")]
    head += [blocks.headed(_("Pressure"), "bar"), blocks.headed(_("Expected"), "mm")]
    head += [_("Minute"), _("Load or pressure read")]
    head += [blocks.headed(f"{_('Gauge')} {number}", "mm") for number in (1, 2)]
    loads = [
        (datum_label(test.inputs), plan["datum_load_kn"]),
        (_("Proof load"), plan["proof_load_kn"]),
        (_("Steel limit: never exceed"), plan["steel_limit_kn"]),
    ]
    figures = [(label, show(load_kn, "kN", 1), "") for label, load_kn in loads]
    version = test.protocol.version if test.protocol else None
    body = [
        blocks.table([_("Date"), _("Recorded by"), _("Jack"), _("Gauges")], [[""] * 4], blank=True),
        blocks.figures([*design_load(test.inputs), *figures]),
        *map(blocks.warning, warnings),
        *own_rules(test.inputs, version, plan["steel_limit_kn"]),
        *section(_("Anchor"), [blocks.facts(anchor_facts(test.inputs))]),
        *section(_("Equipment"), equipment_table(test.equipment) if jack else []),
        blocks.heading(_("Readings")),
        *_on_the_holds(plan),
        # Kept whole, it would leave its notices behind on the page before.
        blocks.table(head, rows + [[""] * len(head)] * SPARE_ROWS, blank=True) | {"short": False},
        blocks.table([_("Incidents"), _("Signature")], [["\n\n", ""]], blank=True),
    ]
    # The kind says whether it is an extended creep test.
    title = title_of(test.inputs | dict.fromkeys(VARIANTS))
    return Document(
        _("Field sheet"), f"{test.anchor} · {kind_of(test.inputs)} · {say(title)}", body
    )


def _on_the_holds(plan: dict[str, Any]) -> Iterator[Block]:
    """What no tablet is there to say: how to hold, and when to hold on."""
    if plan["load_loss"]:
        yield blocks.notice(_("At the proof load, hold the displacement still and read the load."))
    if plan.get("loss_at_lock_off"):
        yield blocks.notice(_("At lock-off, hold the displacement still and read the load."))
    stored = filter(None, (rule_of(plan, step) for step in plan["steps"]))
    rules: list[Any] = [
        rule_from(LossLimit, each) if "limit_percent" in each else rule_from(CreepLimit, each)
        for each in stored
    ]
    for first in dict.fromkeys(rules):
        for rule, extended in pairwise(stages_of(first)):
            yield blocks.notice(say(_when_to_hold_on(rule, extended.hold_min)), _("Extended hold"))


def _when_to_hold_on(rule: CreepLimit | LossLimit, until_min: float) -> Message:
    if isinstance(rule, LossLimit):
        measure, limit = _("Load loss"), show(rule.limit_percent, "%")
    else:
        measure = _("Creep index") if rule.measure == "index" else _("Creep")
        limit = show(rule.limit_mm, "mm")
    return Message(
        "{measure} {over} {limit}: keep holding, to minute {minutes}.",
        measure=in_window(measure, rule.window_min),
        over=">" if rule.inclusive else "≥",
        limit=limit,
        minutes=until_min,
    )


def _rows(test: LoadTest, points: Points | None) -> Iterator[list[Cell]]:
    plan, roles = test.plan, ROLES | {"datum": datum_label(test.inputs)}

    def timed(number: int, target: list[str], minutes: list[float]) -> Iterator[list[Cell]]:
        for place, time in enumerate(minutes):
            yield [str(number), *([""] * 4 if place else target), num(time), "", "", ""]

    for step in plan["steps"]:
        target = [
            str(roles[step["role"]]),
            amount(step["load_kn"], "kN", 1, symbol=False),
            _pressure(points, step["load_kn"]) if points else "",
            amount(step["expected_displacement_mm"], "mm", 2, symbol=False),
        ]
        yield from timed(step["step"], target, step["reading_minutes"])
        later = extension_minutes(plan, step)
        yield from timed(step["step"], [_("Extended hold"), "", "", ""], later)


def _pressure(points: Points, load_kn: float) -> str:
    try:
        return show(pressure_bar(points, load_kn), "bar", 1, symbol=False)
    except InputError:
        return NOTHING
