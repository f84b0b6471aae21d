"""Stores a schedule's plan in one brief transaction: every row is made ready before it."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any
from uuid import UUID, uuid4

from django.db import connection
from django.db.models import Q, QuerySet
from django.utils import timezone

from anchorsite.audit.trail import snapshot
from anchorsite.jobs.rows import Rows
from anchorsite.models import AuditEvent, User
from anchorsite.plain.inputs import InputError
from anchorsite.plain.wording import Message
from designs.actions import anchors as anchor_actions
from designs.actions.projects import PART_ACTIONS
from designs.models import Anchor, Part, Project
from designs.status import evidence_changed, lots_changed, stamp
from testing.imports.outline import CHANGED_SINCE, Progress
from testing.imports.schedule_plan import PARTS, Plan
from testing.models.doubts import ACCEPTED_OR_IN_DOUBT

BATCH = 2000
CACHE_KB = 64_000
# Together they keep that transaction under a second, as every tablet waits for it on SQLite.
MOST_ANCHORS_ON_SQLITE = 20_000
CHANGED_COUNTS_AS, ACCEPTED_COUNTS_AS = 4, 76
_DESIGN_KEYS = ("ground_zone", "anchor_type")
_STAMPED = ("status", "changed_at")


def accepted_and_redesigned(project: Project, plan: Plan) -> list[UUID]:
    """The accepted anchors whose acceptance must be weighed again."""
    moved = {name for name, values in plan.revised.items() if values.keys() & {*_DESIGN_KEYS}}
    zones, types = (plan.revised_parts[key] for key in _DESIGN_KEYS)
    if not (moved or zones or types):
        return []
    accepted = project.anchors.filter(ACCEPTED_OR_IN_DOUBT).order_by()
    found = accepted.values_list("pk", "name", "ground_zone__name", "anchor_type__name")
    return [
        key for key, name, zone, kind in found if name in moved or zone in zones or kind in types
    ]


def too_much(plan: Plan, accepted_count: int) -> Message | None:
    work = len(plan.anchors) + CHANGED_COUNTS_AS * len(plan.revised)
    work += ACCEPTED_COUNTS_AS * accepted_count
    if connection.vendor != "sqlite" or work <= MOST_ANCHORS_ON_SQLITE:
        return None
    if not accepted_count:
        reason = Message(
            "This adds {new} anchors and changes {changed}. So that no tablet waits, one import on"
            " SQLite adds at most {most}, and a changed anchor counts as {weight}.",
            new=len(plan.anchors),
            changed=len(plan.revised),
            most=MOST_ANCHORS_ON_SQLITE,
            weight=CHANGED_COUNTS_AS,
        )
        return reason.then(Message("Split the file."))
    return Message(
        "This changes the design of {count} accepted anchors. With its other rows, that would"
        " keep tablets waiting on SQLite. Split the file, or change the type on its own page.",
        count=accepted_count,
    )


@contextmanager
def _with_room() -> Iterator[None]:
    """SQLite's 2 MB of pages would be written out and read back many times, under the lock."""
    if connection.vendor != "sqlite":
        yield
        return
    with connection.cursor() as cursor:
        (usual,) = cursor.execute("PRAGMA cache_size").fetchone()
        cursor.execute(f"PRAGMA cache_size = -{CACHE_KB}")
    try:
        yield
    finally:
        # Past Django, which refuses any statement once one has failed in a transaction.
        connection.connection.execute(f"PRAGMA cache_size = {usual}")


class Storing:
    def __init__(self, user: User, project: Project, plan: Plan, progress: Progress) -> None:
        self.user, self.project, self.plan = user, project, plan
        self._parts_as_read = [_as_stored(plan.known[key].values()) for key in PARTS]
        self._new_parts = {
            key: [model(project=project, **{"name": n, **p.values}) for n, p in new.items()]
            for key, model in PARTS.items()
            if (new := plan.new_parts[key])
        }
        self._parts = {
            key: plan.known[key] | {part.name: part for part in self._new_parts.get(key, ())}
            for key in PARTS
        }
        self._revised_keys = {key for values in plan.revised.values() for key in values}
        self._redesigned = accepted_and_redesigned(project, plan)
        self._batches: list[tuple[list[Anchor], Rows, Rows]] = []
        total = len(plan.anchors) + len(plan.revised)
        # In the order of their ids, the indexes take them in half the time.
        ids = iter(sorted(uuid4() for _row in plan.anchors))
        by_id = self._standing().order_by("pk").values_list("name", flat=True)
        names = [name for name in by_id if name in plan.revised] if plan.revised else []
        if len(names) != len(plan.revised):
            raise InputError("", CHANGED_SINCE)
        for start in range(0, len(plan.anchors), BATCH):
            progress(start / total)
            rows = [
                self._placed(row) | {"id": next(ids)} for row in plan.anchors[start : start + BATCH]
            ]
            self._add(*anchor_actions.unsaved_anchors(user, project, rows))
        for start in range(0, len(names), BATCH):
            progress((len(plan.anchors) + start) / total)
            self._add_revised(names[start : start + BATCH])

    def _placed(self, values: dict[str, Any]) -> dict[str, Any]:
        return values | {key: self._parts[key][values[key]] for key in PARTS if key in values}

    def _add(self, anchors: list[Anchor], events: list[AuditEvent]) -> None:
        self._batches.append((anchors, Rows.of(anchors), Rows.of(events)))

    def _add_revised(self, names: list[str]) -> None:
        anchors, events = list(self._standing().filter(name__in=names).order_by("pk")), []
        if len(anchors) != len(names):
            raise InputError("", CHANGED_SINCE)
        for anchor in anchors:
            stored, values = self.plan.stored[anchor.name], self.plan.revised[anchor.name]
            for key, value in self._placed(values).items():
                setattr(anchor, key, value)
            before = {key: stored[key] for key in values}
            events.append(anchor_actions.CHANGED.foreseen(self.user, anchor, before, values))
        self._add(anchors, events)

    def _standing(self) -> QuerySet[Anchor]:
        return self.project.anchors.filter(removed=False).order_by()

    @_with_room()
    def store(self) -> None:
        """Under the project's lock."""
        self._require_as_planned()
        self._store_parts()
        changing = [f"{key}_id" if key in PARTS else key for key in self._revised_keys]
        for anchors, rows, events in self._batches:
            stamp(anchors)
            rows.take(anchors, *_STAMPED)
            for key in self._new_parts:
                rows.set(f"{key}_id", (self._link(anchor, key) for anchor in anchors))
            rows.write(changing=(*changing, *_STAMPED))
            events.set("at", [timezone.now()] * events.count)
            events.write()
        if self._redesigned:
            evidence_changed.send(Anchor, anchors=Anchor.objects.filter(pk__in=self._redesigned))
        lots_changed.send(Anchor, project_id=self.project.pk)

    @staticmethod
    def _link(anchor: Anchor, key: str) -> int:
        """A new part had no key when the anchor was given it."""
        return vars(anchor)[f"{key}_id"] or getattr(anchor, key).pk

    def _require_as_planned(self) -> None:
        plan, project = self.plan, self.project
        now = [_as_stored(model.objects.filter(project=project)) for model in PARTS.values()]
        since = project.anchors.filter(changed_at__gt=plan.read_at).order_by()
        touched = {anchor.pk for anchors, _rows, _events in self._batches for anchor in anchors}
        added = {row["name"] for row in plan.anchors}
        # The preview named the anchors of a part that changes.
        joined = Q(pk=None)
        for key in _DESIGN_KEYS:
            joined |= Q(**{f"{key}__name__in": plan.revised_parts[key]})
        if (
            now != self._parts_as_read
            or any(key in touched or name in added for key, name in since.values_list("pk", "name"))
            or since.filter(joined).exists()
        ):
            raise InputError("", CHANGED_SINCE)

    def _store_parts(self) -> None:
        events = []
        for key, model in PARTS.items():
            added, changed = PART_ACTIONS[model]
            for part in model.objects.bulk_create(self._new_parts.get(key, [])):
                after = snapshot(part, ["name", *self.plan.new_parts[key][part.name].values])
                events.append(added.event(self.user, part, after=after))
            for name, values in self.plan.revised_parts[key].items():
                part = self._parts[key][name]
                events.append(changed.event(self.user, part, snapshot(part, values), values))
                model.objects.filter(pk=part.pk).update(**values)
        if events:
            Rows.of(events).write()


def _as_stored(parts: Any) -> dict[int, list[Any]]:
    def values(part: Part) -> list[Any]:
        return [getattr(part, field.attname) for field in part._meta.concrete_fields]

    return {part.pk: values(part) for part in parts}
