"""All that a tablet needs to test and record a work front's anchors with no signal."""

import json
from collections import defaultdict
from datetime import timedelta
from functools import cache
from typing import Any
from uuid import UUID

from django.db.models import Count, QuerySet

from anchorsite.plain.inputs import InputError
from anchorsite.plain.units import UNITS, unit_in
from anchorsite.web.languages import in_units, say
from designs.models import Anchor, WorkFront
from testing.equipment.frozen import equipment_json
from testing.field.blanks import blank_anchors, unlisted_json
from testing.field.record_pack import RecordPack
from testing.field.units import units_json
from testing.ground import investigations
from testing.load_tests.inputs import from_protocol, usual_method
from testing.methods import METHODS, PROJECT, method_of, plan_for
from testing.methods.own_lengths import as_tested
from testing.methods.sheet import VARIANTS
from testing.methods.steps import MOST_TYPED_READINGS
from testing.models import (
    Choice,
    Decision,
    Kind,
    LoadTest,
    Note,
    NoteKind,
    Protocol,
    State,
    StoredReading,
)
from testing.monitoring.schedule import next_checks
from testing.records.rows import proposals

Json = dict[str, Any]
DUE_WITHIN = timedelta(days=120)
_REZEROES = (NoteKind.REZEROED, NoteKind.WALL_REZEROED, NoteKind.REZERO_UNDONE)


class PlanParts:
    """As-built lengths give each anchor plans of its own, which differ in little. Parts go once."""

    def __init__(self) -> None:
        self.listed: list[Any] = []
        self._places: dict[str, int] = {}

    def of(self, plan: Json) -> dict[str, int]:
        """Each key of the plan, with the place of its value in `listed`."""
        for step in plan["steps"]:
            del step["expected_displacement_mm"]  # The tablet goes by the last reading.
        return {key: self.place(value) for key, value in plan.items()}

    def place(self, value: Any) -> int:
        place = self._places.setdefault(repr(value), len(self.listed))
        if place == len(self.listed):
            self.listed.append(value)
        return place


def pack_of(front: WorkFront) -> Json:
    anchors = front.anchor_set.filter(removed=False, replaced_by=None)
    open_tests, records = _open_tests(front), RecordPack(front)
    units, protocol = front.project.units, records.protocol
    usual = usual_method(front.project_id)
    offered = _offered(protocol, usual)
    findings = cache(investigations.findings)
    # Anchors that are alike share one set of plans.
    places: dict[str, int] = {}
    designs: list[Json] = []
    parts = PlanParts()
    listed = []
    real = list(anchors.prefetch_related("anchor_type", "ground_zone"))
    blanks, turns = blank_anchors(front, real), proposals(real)
    for anchor in (*real, *blanks):
        figures = {key: value for key, value in anchor.sheet_data().items() if key != "name"}
        key = json.dumps([figures, anchor.ground_zone_id, anchor.anchor_type_id])
        if key not in places:
            places[key] = len(designs)
            ground = _investigation(findings(anchor.ground_zone), anchor)
            with in_units(units):
                plans = _plans(anchor, ground, offered, parts, units)
            designs.append({"basis": figures, **plans})
        own = {"id": anchor.pk, "name": anchor.name, "status": anchor.status}
        own["records"] = records.of(anchor)
        own["turn"] = turns.get(anchor.pk)
        listed.append(own | {"design": places[key], "open_tests": open_tests[anchor.pk]})
    return {
        **front_json(front),
        "units": units_json(units),
        "protocol_version": protocol and protocol.version,
        "usual_method": usual,
        "equipment": equipment_json(front.project_id),
        "designs": designs,
        "plan_parts": parts.listed,
        "anchors": listed[: len(real)],
        **unlisted_json(front, blanks, listed[len(real) :]),
        "witnessed_kinds": protocol.witnessed_kinds if protocol else [],
        "records": records.shared(),
        "due": _due(front),
    }


def _due(front: WorkFront) -> list[Json]:
    """The tablet picks those whose time has come, as it may keep a pack for weeks."""
    horizon = front.project.today() + DUE_WITHIN
    checks = next_checks(front.project, front.anchor_set.all())
    return [
        {"anchor": due.anchor_id, "kind": due.kind, "form": due.task.form}
        | {"on": due.on, "from": due.listed_from}
        for due in checks
        if due.on <= horizon
    ]


def front_json(front: WorkFront) -> Json:
    return {"id": front.pk, "name": front.name, "project": front.project.code}


def _investigation(found: list[investigations.Finding], anchor: Anchor) -> Json:
    """As a key of a sheet, if anything is known."""
    found = investigations.for_anchor(found, anchor)
    return {"investigation": investigations.investigation(found)} if found else {}


def _offered(protocol: Protocol | None, usual: str) -> list[Json]:
    """Each test that can be chosen, as the keys of its sheet."""
    offered = []
    for kind in Kind.values:
        for method in (method for method in METHODS.values() if kind in method.kinds):
            chosen = {"method": method.id, "kind": kind, **from_protocol(protocol, method.id, kind)}
            if method is not PROJECT or "specification" in chosen:
                offered.append(chosen)
            if "extended_creep" in method.options and kind == Kind.SUITABILITY:
                offered.append(chosen | {"extended_creep": True})
            if "enhanced_creep" in method.options and (kind, usual) == (Kind.ACCEPTANCE, method.id):
                offered.append(chosen | {"enhanced_creep": True})
    return offered


def _named(inputs: Json) -> Json:
    named = {key: inputs[key] for key in ("method", "kind", *VARIANTS) if key in inputs}
    own = inputs.get("specification")
    return named | ({"name": own["name"]} if own else {})


def _plans(anchor: Anchor, shown: Json, offered: list[Json], parts: PlanParts, units: str) -> Json:
    """Each has what the tablet's judge needs of its sheet, besides the design's `basis`."""
    figures = anchor.sheet_data()
    plans, refusals = [], []
    for chosen in offered:
        inputs = chosen if chosen["kind"] == Kind.INVESTIGATION else chosen | shown
        test, tested = _named(chosen), figures
        if method_of(chosen).own_lengths:
            tested = as_tested(figures, {}, anchor.anchor_type.bond_length_m)
            test["nail"] = {key: value for key, value in tested.items() if value != figures[key]}
        try:
            test["parts"] = parts.of(plan_for(inputs | {"anchor": tested}))
        except InputError as error:
            refusals.append(error.reason)
            if "nail" not in test or anchor.lock_off_load_kn:
                continue
            # The test nail's own lengths may mend it.
            test |= {"parts": {}, "refusal": say(error.reason)}
        plans.append(test | {"judging": parts.place({"inputs": inputs, "units": units})})
    return {"plans": plans, "refusal": "" if plans else say(refusals[0])}


def _open_tests(front: WorkFront) -> dict[UUID, list[Json]]:
    tests = LoadTest.objects.filter(anchor__work_front=front, state=State.OPEN, cancelled=False)
    current = StoredReading.objects.current()
    counted = current.filter(load_test__in=tests).order_by().values_list("load_test")
    counts = dict(counted.annotate(Count("pk")))
    # A logger runs the others.
    typed = [t for t in tests if counts.get(t.pk, 0) <= MOST_TYPED_READINGS * len(t.plan["steps"])]
    readings = _by_test(current, typed)
    returns = _by_test(Decision.objects.filter(decision=Choice.RETURN), typed)
    rezeroes = _by_test(Note.objects.filter(note_kind__in=_REZEROES).order_by("pk"), typed)
    found = defaultdict(list)
    for test in typed:
        units = _units_so_far(front.project.units, readings[test.pk])
        frozen = {key: getattr(test, key) for key in ("id", "plan", "equipment")}
        found[test.anchor_id].append(
            {
                **frozen,
                "judging": _for_judging(test, readings[test.pk], rezeroes[test.pk], units),
                **_named(test.inputs),
                "units": units_json(units),
                "offset_mm": _offset_since_mm(test, readings[test.pk], rezeroes[test.pk]),
                "returned": next((each.comment for each in returns[test.pk]), None),
                "readings": [_reading_json(reading) for reading in readings[test.pk]],
            }
        )
    return found


def _for_judging(
    test: LoadTest, readings: list[StoredReading], rezeroes: list[Note], units: str
) -> Json:
    """What `_plans` gives for a new test, and what the server has had since."""
    inputs = test.inputs | {"critical_creep_load_kn": test.critical_creep_load_kn}
    rows: list[StoredReading | Note] = [*rezeroes, *readings]
    notes = [
        {"id": note.uid, "kind": note.note_kind, "text": note.text}
        | {"offset_mm": note.offset_mm, "at": note.taken_at}
        for note in rezeroes
    ]
    order = [row.uid for row in sorted(rows, key=lambda row: row.received_at)]
    anchor = inputs.pop("anchor")
    return {"anchor": anchor, "inputs": inputs, "units": units, "rezeroes": notes, "order": order}


def _units_so_far(units: str, readings: list[StoredReading]) -> str:
    """The project's, unless they have changed since the test's gauges were read in another."""
    typed = [reading.typed for reading in readings if reading.typed]
    if not typed:
        return units
    symbol = typed[-1].get("gauge_unit", "mm")
    return next(each for each in (units, *UNITS) if unit_in(each, "mm").symbol == symbol)


def _by_test(rows: QuerySet[Any], tests: list[LoadTest]) -> dict[UUID, list[Any]]:
    found = defaultdict(list)
    for row in rows.filter(load_test__in=tests):
        found[row.load_test_id].append(row)
    return found


def _offset_since_mm(
    test: LoadTest, readings: list[StoredReading], rezeroes: list[Note]
) -> float | None:
    """Of a re-zero made after the last reading."""
    last = max((reading.received_at for reading in readings), default=test.started_at)
    since = [note.offset_mm for note in reversed(rezeroes) if note.received_at > last]
    return next((offset_mm for offset_mm in since if offset_mm is not None), None)


def _reading_json(reading: StoredReading) -> Json:
    kept = {key: getattr(reading, key) for key in ("taken_at", "scheduled_minutes", "typed")}
    return {"id": reading.uid, **reading.values.to_json(), **kept}
