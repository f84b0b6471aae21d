"""All that a tablet needs to test and record a work front's anchors with no signal."""

import json
from collections import defaultdict
from functools import cache
from typing import Any
from uuid import UUID

from django.db.models import Count, QuerySet

from anchorsite.inputs import InputError
from anchorsite.languages import say
from designs.models import Anchor, WorkFront
from testing import ground
from testing.equipment import equipment_json
from testing.field.record_pack import RecordPack
from testing.inputs import usual_method
from testing.methods import METHODS, plan_for
from testing.methods.steps import MOST_TYPED_READINGS
from testing.models import Choice, Decision, Kind, LoadTest, Note, State, StoredReading

Json = dict[str, Any]


def pack_of(front: WorkFront) -> Json:
    anchors = front.anchor_set.filter(removed=False, replaced_by=None)
    open_tests, records = _open_tests(front), RecordPack(front)
    investigation = cache(lambda zone: ground.investigation(ground.findings(zone)))
    # Anchors that are alike share one set of plans.
    places: dict[str, int] = {}
    designs: list[Json] = []
    listed = []
    for anchor in anchors.prefetch_related("anchor_type", "ground_zone"):
        figures = {key: value for key, value in anchor.sheet_data().items() if key != "name"}
        key = json.dumps([figures, anchor.ground_zone_id])
        if key not in places:
            places[key] = len(designs)
            designs.append({"basis": figures, **_plans(anchor, investigation(anchor.ground_zone))})
        own = {"id": anchor.pk, "name": anchor.name, "status": anchor.status}
        own["records"] = records.of(anchor)
        listed.append(own | {"design": places[key], "open_tests": open_tests[anchor.pk]})
    return {
        **front_json(front),
        "usual_method": usual_method(front.project_id),
        "equipment": equipment_json(front.project_id),
        "designs": designs,
        "anchors": listed,
        "records": records.shared(),
    }


def front_json(front: WorkFront) -> Json:
    return {"id": front.pk, "name": front.name, "project": front.project.code}


def _plans(anchor: Anchor, shown: Json) -> Json:
    sheet = {"anchor": anchor.sheet_data(), "investigation": shown}
    plans, refusal = [], ""
    for kind in Kind.values:
        for method in (method.id for method in METHODS.values() if kind in method.kinds):
            chosen = {"method": method, "kind": kind}
            try:
                plans.append({**chosen, "plan": plan_for(sheet | chosen)})
            except InputError as error:
                refusal = refusal or say(error.reason)
    return {"plans": plans, "refusal": refusal}


def _open_tests(front: WorkFront) -> dict[UUID, list[Json]]:
    tests = LoadTest.objects.filter(anchor__work_front=front, state=State.OPEN, cancelled=False)
    current = StoredReading.objects.current()
    counted = current.filter(load_test__in=tests).order_by().values_list("load_test")
    counts = dict(counted.annotate(Count("pk")))
    # A logger runs the others.
    typed = [t for t in tests if counts.get(t.pk, 0) <= MOST_TYPED_READINGS * len(t.plan["steps"])]
    readings = _by_test(current, typed)
    returns = _by_test(Decision.objects.filter(decision=Choice.RETURN), typed)
    rezeroes = _by_test(Note.objects.exclude(offset_mm=None), typed)
    found = defaultdict(list)
    for test in typed:
        frozen = {key: getattr(test, key) for key in ("id", "method", "kind", "plan", "equipment")}
        found[test.anchor_id].append(
            {
                **frozen,
                "offset_mm": _offset_since_mm(test, readings[test.pk], rezeroes[test.pk]),
                "returned": next((each.comment for each in returns[test.pk]), None),
                "readings": [_reading_json(reading) for reading in readings[test.pk]],
            }
        )
    return found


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
    return next((note.offset_mm for note in reversed(rezeroes) if note.received_at > last), None)


def _reading_json(reading: StoredReading) -> Json:
    kept = {key: getattr(reading, key) for key in ("taken_at", "scheduled_minutes", "typed")}
    return {"id": reading.uid, **reading.values.to_json(), **kept}
