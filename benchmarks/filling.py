"""Simulated rows, written straight into the demo's database. Run inside `anchorsite shell`."""

import random
from collections import defaultdict
from copy import copy
from datetime import timedelta
from typing import Any
from uuid import uuid4

from django.db import connection, transaction
from django.db.models import Model
from django.utils import timezone

from anchorsite.jobs.rows import Rows
from anchorsite.models import AuditEvent, User
from designs.calc.anchor import read_anchor
from designs.models import Anchor, Status, WorkFront
from testing.acceptance.status import refresh_many
from testing.demo.project import SITE
from testing.demo.simulation import Ground, simulate
from testing.methods import evaluate
from testing.models import (
    Choice,
    Decision,
    Evaluation,
    Footprint,
    LoadTest,
    Nonconformity,
    Record,
    Signature,
    Signer,
    Standing,
    State,
    StoredReading,
)
from testing.questions import footprints
from testing.tasks import evaluation_from
from testing.witnessing.lines import line_of

BETWEEN_TESTS = timedelta(hours=1)


@transaction.atomic
def fill(waiting_count: int, accepted_count: int) -> None:
    """Tests until so many wait, and so many more that are accepted, though not sealed."""
    waiting_count = max(waiting_count - LoadTest.objects.filter(state=State.SUBMITTED).count(), 0)
    free = Anchor.objects.filter(status=Status.INSTALLED, load_tests=None)
    if anchors := list(free[: waiting_count + accepted_count]):
        tests = _tested(anchors)
        _accept(tests[:accepted_count])
        refresh_many(anchor.pk for anchor in anchors)
    # The demo tests only a few anchors. This gives every row of the list its key figures.
    figures = Anchor.objects.filter(status=Status.ACCEPTED)[0].acceptance
    Anchor.objects.filter(acceptance={}).update(acceptance=figures)


def _tested(anchors: list[Anchor]) -> list[LoadTest]:
    """One in ten fails, one in ten has a nonconformity, and one in five is signed."""
    # Not the demo's first, whose calibrations have run out since.
    like = LoadTest.objects.filter(anchor__name="A-21").get()
    record, breach = (
        like.anchor.records.filter(form="installation")[0],
        Nonconformity.objects.all()[0],
    )
    chance, figures = random.Random(1), read_anchor(like.inputs["anchor"])
    rows: dict[type[Model], list[Any]] = defaultdict(list)

    def add(row: Any, **values: Any) -> Any:
        rows[type(row)].append(row := copy(row))
        for name, value in values.items():
            setattr(row, name, value)
        return row

    for place, anchor in enumerate(anchors):
        began = timezone.now() - (len(anchors) - place) * BETWEEN_TESTS
        ended = began + BETWEEN_TESTS / 2
        inputs = like.inputs | {"anchor": anchor.sheet_data()}
        test = add(like, id=uuid4(), anchor=anchor, inputs=inputs, decision=None)
        test.state, test.submitted_by_id = State.SUBMITTED, like.started_by_id
        test.started_at, test.loaded_at, test.submitted_at = began, began, ended
        ground = Ground(chance.uniform(0.3, 1) if place % 10 else 1.8, chance.uniform(0.95, 1.15))
        readings = simulate(figures, test.plan, ground, chance, SITE)
        sheet = inputs | {"readings": [reading.to_json() for reading in readings]}
        test.evaluation = add(evaluation_from(test, sheet, evaluate(sheet)))
        by = {"load_test": test, "author_id": like.started_by_id}
        for reading in readings:
            at = began + timedelta(minutes=reading.step + reading.minutes)
            sent = {"uid": uuid4(), "sent_id": uuid4(), "taken_at": at, "received_at": at}
            add(StoredReading(**reading.to_json(), **by, **sent, standing=Standing.CURRENT))
        add(record, id=uuid4(), series=uuid4(), anchor=anchor)
        if place % 10 == 3:
            add(breach, anchor=anchor)
        if place % 5 == 2:
            signed = {"signer": Signer.ENGINEER, "name": "Simulated", "drawing": "M0 0L9 9"}
            lines = [line_of(reading, None) for reading in readings]
            add(Signature(project_id=test.project_id, lines=lines, **signed, **by))
    for made in rows.values():
        Rows.of(made).write()
    Rows.of([footprints.footprint_of(t, t.evaluation) for t in rows[LoadTest]]).write()
    return rows[LoadTest]


def _accept(tests: list[LoadTest]) -> None:
    said = {"decided_by": User.objects.get(username="supervisor"), "record_warnings": {"en": []}}
    for test in tests:
        choice = Choice.ACCEPT if test.evaluation.verdict == "pass" else Choice.REJECT
        test.state, test.decision = (
            State.DECIDED,
            Decision.objects.create(
                load_test=test, evaluation=test.evaluation, decision=choice, **said
            ),
        )
        test.save(update_fields=["state", "decision"])


def _uuid(column: str) -> str:
    return f"md5({column}::text || n)::uuid"


def _number(column: str) -> str:
    return f"{column} + n * 10000000"


@transaction.atomic
def multiply(times: int) -> None:
    """More work fronts like these, with their anchors, history and tests. Only on PostgreSQL.

    No more tests wait than before: the copies of those are open.
    """
    own, numbered = {"id": _uuid("id")}, {"id": _number("id")}
    anchor, test = ({name: _uuid(name)} for name in ("anchor_id", "load_test_id"))
    evaluation = {"evaluation_id": _uuid("evaluation_id")}
    changes: dict[type[Model], dict[str, str]] = {
        WorkFront: numbered | {"name": "name || ' ' || n"},
        Anchor: {
            **own,
            "name": "chr(65 + n) || name",
            "sort_key": "chr(97 + n) || sort_key",
            "work_front_id": _number("work_front_id"),
            "replaced_by_id": _uuid("replaced_by_id"),
            "changed_at": "changed_at - n * interval '1 day'",
            **{s: f"replace({s}, 'awaiting_review', 'in_test')" for s in ("status", "test_status")},
        },
        AuditEvent: numbered | anchor,
        Record: own | anchor | {"series": _uuid("series")},
        Nonconformity: numbered | anchor,
        LoadTest: {
            **own,
            **anchor,
            **evaluation,
            "decision_id": _number("decision_id"),
            "state": "replace(state, 'submitted', 'open')",
        },
        Evaluation: own | test,
        Decision: numbered | test | evaluation,
        StoredReading: numbered | test | {"replaces_id": _number("replaces_id")},
        Footprint: test
        | {key: f"{key} + n" for key in ("key_a", "key_b", "key_c")}
        | {at: f"{at} - n * interval '1 year'" for at in ("began_at", "ended_at")},
    }
    with connection.cursor() as cursor:
        # Or it would check millions of foreign keys, one by one.
        cursor.execute("SET LOCAL session_replication_role = replica")
        for model, changed in changes.items():
            fields, table = model._meta.concrete_fields, model._meta.db_table
            columns = {f'"{f.column}"': changed.get(f.attname) for f in fields}
            values = ", ".join(value or name for name, value in columns.items())
            cursor.execute(
                f"INSERT INTO {table} ({', '.join(columns)})"
                f" SELECT {values} FROM generate_series(1, {times - 1}) n, {table}"
            )


def tidy() -> None:
    if connection.vendor == "postgresql":
        connection.cursor().execute("VACUUM ANALYZE")
