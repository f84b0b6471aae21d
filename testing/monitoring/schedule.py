"""Which lift-off checks and inspections are due, by the protocol in force."""

from calendar import monthrange
from collections import defaultdict
from collections.abc import Iterator
from datetime import date, datetime, timedelta
from math import ceil
from typing import NamedTuple
from uuid import UUID

from django.db.models import QuerySet

from anchorsite.plain.wording import Message
from designs.models import Anchor, Project, ServiceLife, Status
from testing.models import Protocol, Record
from testing.models.doubts import ACCEPTED_OR_IN_DOUBT
from testing.records.forms import INSPECTION, RESIDUAL_LOAD, TENSIONING

# Choice: a check is listed this long before its date, and counts from then.
NOTICE = timedelta(days=27)
TEMPORARY_MONTHS = 24


class Task(NamedTuple):
    title: Message
    clause: Message
    form: str
    """The record that answers it."""


TASKS = {
    "lift_off": Task(Message("Lift-off check"), Message("Protocol"), RESIDUAL_LOAD.key),
    "inspection": Task(Message("Inspection"), Message("Protocol"), INSPECTION.key),
    "end_of_life": Task(
        Message("End of a temporary anchor's two years"), Message("Guide §2.1"), INSPECTION.key
    ),
}


class Due(NamedTuple):
    on: date
    anchor_id: UUID
    anchor: str
    kind: str

    @property
    def task(self) -> Task:
        return TASKS[self.kind]

    @property
    def listed_from(self) -> date:
        return self.on - NOTICE


class _Served(NamedTuple):
    """An accepted anchor."""

    id: UUID
    name: str
    since: date
    is_temporary: bool
    has_reservation: bool
    is_stressed: bool
    last: dict[str, date]
    """By kind of task."""


def months_after(day: date, months: int) -> date:
    year, month = divmod(12 * day.year + day.month - 1 + months, 12)
    return date(year, month + 1, min(day.day, monthrange(year, month + 1)[1]))


def next_date(since: date, first: int | None, every: int | None, last: date | None) -> date | None:
    """The first of the schedule that the last check does not answer. A late one moves none."""
    months = first or every
    while months:
        day = months_after(since, months)
        if not last or last < day - NOTICE:
            return day
        months = every and months + every
    return None


def next_checks(project: Project, anchors: QuerySet[Anchor] | None = None) -> list[Due]:
    """Each anchor's next of each kind, the soonest first. Give whole work fronts."""
    if project.archived_at:
        return []
    rules = Protocol.in_force(project.pk) or Protocol()
    anchors = project.anchors.all() if anchors is None else anchors
    lifts = rules.lift_off_first_months or rules.lift_off_every_months
    if not (lifts or rules.inspection_every_months):
        anchors = anchors.filter(anchor_type__service_life=ServiceLife.TEMPORARY)
    found = [due for front in _in_service(project, anchors) for due in _of_front(front, rules)]
    return sorted(found, key=lambda due: due.on)


def due_now(project: Project, anchors: QuerySet[Anchor] | None = None) -> list[Due]:
    today = project.today()
    return [due for due in next_checks(project, anchors) if due.listed_from <= today]


def _of_front(served: list[_Served], rules: Protocol) -> Iterator[Due]:
    sampled = _sample([each for each in served if each.is_stressed], rules.lift_off_percent)
    for each in served:
        schedules = {
            "lift_off": (rules.lift_off_first_months, rules.lift_off_every_months),
            "inspection": (None, rules.inspection_every_months),
            "end_of_life": (TEMPORARY_MONTHS * each.is_temporary, None),
        }
        if each.id not in sampled:
            del schedules["lift_off"]
        for kind, months in schedules.items():
            if day := next_date(each.since, *months, each.last.get(kind)):
                yield Due(day, each.id, each.name, kind)


def _sample(served: list[_Served], percent: float | None) -> set[UUID]:
    """Those with a reservation, then those last lifted, so that each gets a history, then others
    evenly along the wall.
    """
    count = ceil(round(len(served) * (percent or 100) / 100, 9))
    lifted = sorted((e for e in served if "lift_off" in e.last), key=lambda e: e.last["lift_off"])
    chosen = {each.id for each in served if each.has_reservation}
    for each in reversed(lifted):
        if len(chosen) < count:
            chosen.add(each.id)
    # The places stay the same as the crew works through them.
    spread = [served[int((n + 0.5) * len(served) / count)].id for n in range(count)]
    others = [key for key in spread if key not in chosen]
    return chosen.union(others[: max(0, count - len(chosen))])


def _in_service(project: Project, anchors: QuerySet[Anchor]) -> list[list[_Served]]:
    """By work front. With no tensioning record, a life is counted from the acceptance."""
    accepted = anchors.filter(ACCEPTED_OR_IN_DOUBT, removed=False)
    rows = accepted.order_by("sort_key").values_list(
        *("work_front", "pk", "name", "status", "acceptance__decided_at"),
        *("anchor_type__service_life", "anchor_type__lock_off_load_kn"),
    )
    if not rows:
        return []
    records = Record.objects.current().filter(
        anchor__in=accepted.values("pk"),
        form__in=[TENSIONING.key, RESIDUAL_LOAD.key, INSPECTION.key],
    )
    last: dict[UUID, dict[str, date]] = defaultdict(dict)
    for key, form, data in records.values_list("anchor", "form", "data"):
        kind = "lift_off" if data.get("measured_with") == "lift_off" else form
        kind = "out_of_service" if data.get("out_of_service") else kind
        if day := data.get("stressed_on") or data.get("measured_on"):
            last[key][kind] = max(date.fromisoformat(day), last[key].get(kind, date.min))
    fronts = defaultdict(list)
    for front, key, name, status, decided_at, life, lock_off_kn in rows:
        if "out_of_service" not in last[key]:
            decided = datetime.fromisoformat(decided_at).astimezone(project.zone).date()
            temporary, reserved = life == ServiceLife.TEMPORARY, status != Status.ACCEPTED
            since = last[key].get(TENSIONING.key, decided)
            served = _Served(key, name, since, temporary, reserved, bool(lock_off_kn), last[key])
            fronts[front].append(served)
    return list(fronts.values())
