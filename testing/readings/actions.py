"""The one way that readings are stored from a page, a tablet or REST. A file's are drafted."""

from collections import defaultdict
from collections.abc import Sequence
from datetime import datetime
from typing import Any, Literal, NamedTuple
from uuid import UUID, uuid4

from django.db.models import Q
from django.utils import timezone
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from anchorsite.audit.trail import Action, Values
from anchorsite.models import User
from anchorsite.plain.errors import ConflictError
from anchorsite.prepared import RowsOf
from designs.access import RECORDERS, SUPERVISORS, acting, require
from designs.archiving import field_work
from testing.acceptance.status import refresh_acceptance
from testing.load_tests.actions import changing, revise
from testing.methods.sheet import Reading
from testing.models import SET_ASIDE, Draft, LoadTest, Standing, State, StoredReading, Verdict
from testing.models.tablet_gauges import shown_mm
from testing.readings.inserting import insert_many

ADDED = Action("readings.added", gettext_lazy("Readings recorded"))
CORRECTED = Action("reading.corrected", gettext_lazy("Reading corrected"))
WITHDRAWN = Action("reading.withdrawn", gettext_lazy("Reading withdrawn"))
PUT_ASIDE = Action("readings.set_aside", gettext_lazy("Readings set aside"))
USED = Action("reading.used", gettext_lazy("Set-aside reading used"))
DISMISSED = Action("reading.dismissed", gettext_lazy("Set-aside reading not used"))

Outcome = Literal["stored", "duplicate", "conflict", "held"]
_OUTCOMES: dict[str, Outcome] = {Standing.CONFLICT: "conflict", Standing.HELD: "held"}
# This runs every few seconds for every tablet, so it reads no more than it needs.
_state_of = RowsOf(
    "test",
    "pk",
    lambda: LoadTest.objects.order_by().values_list(
        "state", "revision", "cancelled", "loaded_at", "anchor__name", "anchor__acceptance", "draft"
    ),
)


class Sent(NamedTuple):
    """A reading as it arrives. A correction names what it `replaces`, and gives a reason."""

    id: UUID
    values: Reading
    taken_at: datetime | None = None
    replaces: UUID | None = None
    withdrawn: bool = False
    reason: str = ""
    scheduled_minutes: float | None = None
    typed: dict[str, Any] | None = None
    load_carried: bool = False


@field_work()
def record_readings(
    user: User, test: LoadTest, batch: Sequence[Sent], author: User | None = None
) -> list[Outcome]:
    """Nothing is refused here: what cannot count is kept, and set aside for a person."""
    with acting(user, test.project_id, RECORDERS, test.anchor_id):
        (found,) = _state_of(test.pk)
        test.state, test.revision, cancelled, loaded_at, test.anchor_name, acceptance, draft = found
        if draft:
            _push_draft_aside(test, [sent.values for sent in batch])
        ledger = Ledger(user, author or user, test, batch)
        outcomes = [ledger.enter(sent) for sent in batch]
        ledger.flush()
        if ledger.sheet_changed:
            test.cancelled = False
            times = [loaded_at or ledger.now, *(sent.taken_at for sent in batch if sent.taken_at)]
            test.loaded_at = min(times)
            revise(test, "cancelled", "loaded_at")
            # A pass must not stand while it is in doubt. Anything else can wait for the job.
            if (
                cancelled
                or test.loaded_at != loaded_at
                or acceptance.get("verdict") == Verdict.PASS
            ):
                refresh_acceptance(test.anchor_id)
        # Even one that is set aside puts an acceptance in doubt.
        if any(sent.values.pulled_out for sent in batch):
            refresh_acceptance(test.anchor_id)
    test.anchor_name = ""
    return outcomes


def _push_draft_aside(test: LoadTest, readings: Sequence[Reading]) -> None:
    """A person's reading never waits for an import into the same test. That one saves nothing."""
    for draft in Draft.objects.filter(load_test=test):
        Draft.objects.filter(pk=draft.pk).update(spoiled=True)
        in_the_way = StoredReading._base_manager.filter(
            load_test=test,
            drafted_in=draft.pk,
            step__in={each.step for each in readings},
            minutes__in={each.minutes for each in readings},
        )
        in_the_way._raw_delete(in_the_way.db)


class Ledger:
    """The stored readings that bear on a batch, kept up to date as it is entered.

    With no corrections in the batch, it writes nothing until it is flushed.
    """

    def __init__(self, user: User, author: User, test: LoadTest, batch: Sequence[Sent]) -> None:
        self.user, self.author, self.test = user, author, test
        self.by_uid: dict[UUID, StoredReading] = {}
        self.by_slot: dict[tuple[int, float], list[StoredReading]] = defaultdict(list)
        self.by_nominal: dict[tuple[int, float | None], list[StoredReading]] = defaultdict(list)
        self.unsaved: list[StoredReading] = []
        self.sheet_changed = False
        self.corrects = any(sent.replaces for sent in batch)
        self.now = timezone.now()
        if batch:
            ids = {id_ for sent in batch for id_ in (sent.id, sent.replaces) if id_}
            minutes = [sent.values.minutes for sent in batch]
            minutes += [
                sent.scheduled_minutes for sent in batch if sent.scheduled_minutes is not None
            ]
            span = (min(minutes), max(minutes))
            near = Q(step__in={sent.values.step for sent in batch})
            near &= Q(minutes__range=span) | Q(scheduled_minutes__range=span)
            # Apart, so that each can use its index. Usually neither finds anything.
            stored = test.readings.order_by()
            keys = {
                *stored.filter(near).values_list("pk"),
                *stored.filter(uid__in=ids).values_list("pk"),
            }
            for row in stored.in_bulk([key for (key,) in sorted(keys)]).values():
                self._index(row)

    def enter(self, sent: Sent) -> Outcome:
        if known := self._known(sent):
            return _OUTCOMES.get(known.standing, "duplicate")
        row = StoredReading(
            load_test_id=self.test.pk,
            uid=uuid4() if sent.id in self.by_uid else sent.id,
            sent_id=sent.id,
            author_id=self.author.pk,
            received_at=self.now,
            taken_at=sent.taken_at,
            replaces=self.by_uid.get(sent.replaces) if sent.replaces else None,
            withdrawn=sent.withdrawn,
            reason=sent.reason,
            scheduled_minutes=sent.scheduled_minutes,
            typed=sent.typed,
            load_carried=sent.load_carried or None,
            **sent.values._asdict(),
        )
        row.standing = self._standing(sent, row)
        if row.replaces:
            self.flush()  # What it replaces may be in this very batch.
        if row.replaces and row.standing not in SET_ASIDE:
            before, after = _supersede(row.replaces, row)
            action = WITHDRAWN if row.withdrawn else CORRECTED
            action.record(self.user, self.test, before, after, row.reason)
        else:
            self.unsaved.append(row)
        self._index(row)
        self.sheet_changed |= row.standing not in SET_ASIDE
        return _OUTCOMES.get(row.standing, "stored")

    def flush(self) -> None:
        rows, self.unsaved = self.unsaved, []
        if self.corrects:  # A correction needs the key of what it replaces.
            StoredReading.objects.bulk_create(rows, batch_size=1000)
        else:
            insert_many(rows)
        for action, aside in [(ADDED, False), (PUT_ASIDE, True)]:
            if chosen := [row for row in rows if (row.standing in SET_ASIDE) == aside]:
                action.record(self.user, self.test, after=_listed(*chosen))

    def _index(self, row: StoredReading) -> None:
        self.by_uid[row.uid] = row
        self.by_slot[row.slot].append(row)
        self.by_nominal[row.step, row.nominal_minutes].append(row)

    def _occupant(self, values: Reading) -> StoredReading | None:
        rows = self.by_slot[values[:2]]
        return next((row for row in rows if row.standing == Standing.CURRENT), None)

    def _known(self, sent: Sent) -> StoredReading | None:
        """The row that already says what this reading says."""
        same = [
            row
            for row in self.by_slot[sent.values[:2]]
            if _says_all_of(row, sent) and row.withdrawn == sent.withdrawn
        ]
        if resent := next((row for row in same if row.sent_id == sent.id), None):
            return resent
        if sent.replaces:
            return None
        if occupant := self._occupant(sent.values):
            return occupant if occupant in same else next(iter(same), None)
        # A withdrawn reading that is typed again counts again.
        waiting = (row for row in same if row.standing in SET_ASIDE)
        return next(waiting, None) if self.test.state != State.OPEN else None

    def _standing(self, sent: Sent, row: StoredReading) -> Standing:
        if self.test.state != State.OPEN:
            return Standing.HELD
        target = row.replaces
        if sent.replaces and (target is None or target.standing != Standing.CURRENT):
            return Standing.CONFLICT
        if sent.id in self.by_uid:
            return Standing.CONFLICT
        if sent.withdrawn:
            return Standing.WITHDRAWAL
        rivals = self.by_slot[row.slot]
        # Two tablets never take a reading at quite the same time.
        if row.nominal_minutes is not None:
            rivals = rivals + self.by_nominal[row.step, row.nominal_minutes]
        taken = any(each.standing == Standing.CURRENT and each is not target for each in rivals)
        return Standing.CONFLICT if taken else Standing.CURRENT


def _says_all_of(row: StoredReading, sent: Sent) -> bool:
    """A reading that leaves out a gauge adds nothing. One that adds a gauge must be kept."""
    given = [*sent.values, shown_mm(sent.typed)]
    stored = [*row.values, shown_mm(row.typed)]
    return all(new in (None, old) for new, old in zip(given, stored, strict=True))


def use_reading(user: User, test: LoadTest, uid: UUID, reason: str) -> None:
    """Let a set-aside reading count, in place of whatever it corrects or clashes with."""
    with changing(user, test, RECORDERS):
        row = _set_aside(test, uid)
        if test.state != State.OPEN:
            raise ConflictError(_("A supervisor must return or reopen the test first."))
        _push_draft_aside(test, [row.values])
        displaced = list(test.readings.rivals_of(row))
        for old in displaced:
            old.standing = Standing.SUPERSEDED
            old.save(update_fields=["standing"])
        row.standing = Standing.WITHDRAWAL if row.withdrawn else Standing.CURRENT
        row.replaces = displaced[-1] if displaced else row.replaces
        _settle(user, row, reason)
        after = {} if row.withdrawn else _listed(row)
        USED.record(user, test, _listed(*displaced), after, reason)
        revise(test)


def dismiss_reading(user: User, test: LoadTest, uid: UUID, reason: str) -> None:
    """It stays in the record, and is no longer waiting for anyone."""
    with changing(user, test, RECORDERS):
        if test.state != State.OPEN:
            require(user, test.project_id, SUPERVISORS)
        row = _set_aside(test, uid)
        row.standing = Standing.DISMISSED
        _settle(user, row, reason)
        DISMISSED.record(user, test, before=_listed(row), reason=reason)


def _supersede(old: StoredReading, new: StoredReading) -> tuple[Values, Values]:
    old.standing = Standing.SUPERSEDED
    old.save(update_fields=["standing"])
    new.save()
    return _listed(old), {} if new.withdrawn else _listed(new)


def _set_aside(test: LoadTest, uid: UUID) -> StoredReading:
    row = test.readings.set_aside().filter(uid=uid).first()
    if row is None:
        raise ConflictError(_("Someone has already dealt with this reading."))
    return row


def _settle(user: User, row: StoredReading, reason: str) -> None:
    row.settled_by, row.settled_reason = user, reason
    row.save(update_fields=["standing", "replaces", "settled_by", "settled_reason"])


def _listed(*rows: StoredReading) -> Values:
    return {"readings": [row.values.to_json() for row in rows]} if rows else {}
