"""All that a tablet needs to test a work front's anchors with no signal."""

import json
from collections import defaultdict
from typing import Any
from uuid import UUID

from anchorsite.inputs import InputError
from anchorsite.languages import say
from designs.models import Anchor, WorkFront
from testing import ground
from testing.equipment import equipment_json
from testing.inputs import usual_method
from testing.methods import METHODS, plan_for
from testing.methods.steps import MOST_TYPED_READINGS
from testing.models import Choice, Kind, LoadTest, State, StoredReading

Json = dict[str, Any]


def pack_of(front: WorkFront) -> Json:
    anchors = front.anchor_set.filter(removed=False, replaced_by=None)
    open_tests = _open_tests(front)
    # Anchors that are alike share one set of plans.
    places: dict[str, int] = {}
    designs: list[Json] = []
    listed = []
    for anchor in anchors.prefetch_related("anchor_type", "ground_zone"):
        figures = {key: value for key, value in anchor.sheet_data().items() if key != "name"}
        key = json.dumps([figures, anchor.ground_zone_id])
        if key not in places:
            places[key] = len(designs)
            designs.append({"basis": figures, **_plans(anchor)})
        own = {"id": anchor.pk, "name": anchor.name, "status": anchor.status}
        listed.append(own | {"design": places[key], "open_tests": open_tests[anchor.pk]})
    return {
        **front_json(front),
        "usual_method": usual_method(front.project_id),
        "equipment": equipment_json(front.project_id),
        "designs": designs,
        "anchors": listed,
    }


def front_json(front: WorkFront) -> Json:
    return {"id": front.pk, "name": front.name, "project": front.project.code}


def _plans(anchor: Anchor) -> Json:
    shown = ground.investigation(ground.findings(anchor.ground_zone))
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
    found = defaultdict(list)
    tests = LoadTest.objects.filter(anchor__work_front=front, state=State.OPEN, cancelled=False)
    for test in tests:
        most = MOST_TYPED_READINGS * len(test.plan["steps"])
        readings = list(test.readings.current()[: most + 1])
        if len(readings) > most:
            continue  # A logger runs this one.
        returned = test.decisions.filter(decision=Choice.RETURN).first()
        frozen = {key: getattr(test, key) for key in ("id", "method", "kind", "plan", "equipment")}
        found[test.anchor_id].append(
            {
                **frozen,
                "offset_mm": _offset_since_mm(test, readings),
                "returned": returned and returned.comment,
                "readings": [_reading_json(reading) for reading in readings],
            }
        )
    return found


def _offset_since_mm(test: LoadTest, readings: list[StoredReading]) -> float | None:
    """Of a re-zero made after the last reading."""
    last = max((reading.received_at for reading in readings), default=test.started_at)
    note = test.notes.exclude(offset_mm=None).filter(received_at__gt=last).last()
    return note.offset_mm if note else None


def _reading_json(reading: StoredReading) -> Json:
    kept = {key: getattr(reading, key) for key in ("taken_at", "scheduled_minutes", "typed")}
    return {"id": reading.uid, **reading.values.to_json(), **kept}
