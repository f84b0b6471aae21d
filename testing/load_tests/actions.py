"""Starting a test, changing its inputs, and submitting it."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from datetime import datetime
from typing import Any, NamedTuple
from uuid import UUID, uuid4

from django.core.exceptions import ValidationError
from django.utils import timezone
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from anchorsite.audit import history
from anchorsite.audit.trail import Action, Values, snapshot
from anchorsite.celery import queue_after_commit
from anchorsite.models import AuditEvent, User
from anchorsite.plain.errors import ConflictError
from anchorsite.web.languages import in_every_language
from designs.access import RECORDERS, SUPERVISORS, Roles, acting, require
from designs.models import Anchor
from testing.acceptance.status import refresh_acceptance
from testing.equipment.calibration import PRESSURE_DECIMALS
from testing.equipment.frozen import freeze_equipment
from testing.load_tests import inputs
from testing.methods.sheet import VARIANTS
from testing.models import Kind, LoadTest, Protocol, State
from testing.records.checking import recheck
from testing.tasks import judge

STARTED = Action("test.started", gettext_lazy("Test started"))
CANCELLED = Action("test.cancelled", gettext_lazy("Test cancelled"))
SUBMITTED = Action("test.submitted", gettext_lazy("Test submitted"))
TAKEN_BACK = Action("test.taken_back", gettext_lazy("Submission taken back"))
INPUTS_CHANGED = Action("test.inputs", gettext_lazy("Test inputs changed"))
CRITICAL_LOAD_SET = Action("test.critical_load", gettext_lazy("Critical creep load set"))

PRESSURE_UNITS = tuple(PRESSURE_DECIMALS)


@contextmanager
def changing(user: User, test: LoadTest, roles: Roles) -> Iterator[None]:
    """The test is read afresh under the lock, and its anchor follows whatever is done to it."""
    with acting(user, test.project_id, roles):
        test.refresh_from_db()
        yield
        refresh_acceptance(test.anchor_id)


def revise(test: LoadTest, *changed_fields: str) -> None:
    """The sheet has changed, so its evaluation is out of date."""
    test.revision += 1
    test.judge_error = ""
    test.save(update_fields=["revision", "judge_error", *changed_fields])
    queue_after_commit(judge, str(test.pk))


class Start(NamedTuple):
    method: str
    kind: str
    options: dict[str, float | None] = {}
    equipment: Sequence[dict[str, Any]] = ()
    """The instruments used, as `freeze_equipment` takes them."""
    id: UUID | None = None
    # From a tablet, which may have started the test long before, on figures since changed.
    anchor_figures: dict[str, Any] | None = None
    protocol_version: int | None = None
    started_at: datetime | None = None
    started_by: User | None = None
    loaded_at: datetime | None = None
    """For a test that is copied from paper on a later day."""


def start_test(user: User, anchor: Anchor, start: Start) -> tuple[LoadTest, bool]:
    """The test, and whether it is new. Asking again gives the same one."""
    with acting(user, anchor.project_id, RECORDERS):
        anchor.refresh_from_db()
        if anchor.removed:
            raise ConflictError(_("This anchor has been removed."))
        if start.id and (same := LoadTest.objects.filter(pk=start.id).first()):
            if (same.anchor_id, same.method, same.kind) != (anchor.pk, start.method, start.kind):
                raise ConflictError(_("Another test has this id."))
            return same, False
        last = anchor.load_tests.first()
        test = unsaved_test(user, anchor, start, last.number + 1 if last else 1)
        if last and not start.id and _is_unused_twin(last, test):
            return last, False
        test.save(force_insert=True)
        start_event(user, test).save()
        refresh_acceptance(anchor.pk)
        queue_after_commit(judge, str(test.pk))
    return test, True


def unsaved_test(user: User, anchor: Anchor, start: Start, number: int) -> LoadTest:
    now = timezone.now()
    test = LoadTest(
        id=start.id or uuid4(),
        project_id=anchor.project_id,
        anchor=anchor,
        number=number,
        method=start.method,
        kind=start.kind,
        protocol=_protocol_of(anchor.project_id, start),
        started_by=start.started_by or user,
        started_at=min(start.started_at or now, now),
        loaded_at=start.loaded_at,
        equipment=freeze_equipment(anchor.project_id, start.equipment),
    )
    inputs.freeze(test, start.options, start.anchor_figures)
    return test


def start_event(user: User, test: LoadTest) -> AuditEvent:
    chosen = inputs.options_of(test) | inputs.instruments_of(test)
    return STARTED.foreseen(user, test, after=snapshot(test, ["method", "kind"]) | chosen)


def _protocol_of(project_id: int, start: Start) -> Protocol | None:
    """The approved version that a tablet worked to, or else the one in force."""
    approved = Protocol.objects.filter(project=project_id).exclude(approved_at=None)
    named = start.protocol_version and approved.filter(version=start.protocol_version).first()
    return named or Protocol.in_force(project_id)


def _is_unused_twin(last: LoadTest, test: LoadTest) -> bool:
    names = ["started_by_id", "inputs", "equipment", "state", "cancelled"]
    return snapshot(last, names) == snapshot(test, names) and not last.readings.exists()


def cancel_test(user: User, test: LoadTest) -> None:
    with changing(user, test, RECORDERS):
        if test.state != State.OPEN or test.readings.exists():
            raise ConflictError(_("Only an open test with no readings can be cancelled."))
        if not test.cancelled:
            test.cancelled = True
            test.save(update_fields=["cancelled"])
            CANCELLED.record(user, test, {"cancelled": False}, {"cancelled": True})


def submit_test(user: User, test: LoadTest) -> None:
    with changing(user, test, RECORDERS):
        if test.state == State.SUBMITTED:
            return
        require_undecided(test)
        if test.cancelled:
            raise ConflictError(_("This test was cancelled."))
        test.state, test.submitted_at, test.submitted_by = State.SUBMITTED, timezone.now(), user
        test.save(update_fields=["state", "submitted_at", "submitted_by"])
        SUBMITTED.record(user, test, {"state": State.OPEN}, {"state": test.state})
        recheck(user, test.anchor)


def take_back(user: User, test: LoadTest, reason: str) -> None:
    """Open a submitted test again, before anyone has decided on it."""
    with changing(user, test, RECORDERS):
        require_undecided(test)
        if test.state == State.SUBMITTED:
            end_submission(user, test)
            test.state = State.OPEN
            test.save(update_fields=["state"])
            TAKEN_BACK.record(user, test, {"state": State.SUBMITTED}, {"state": test.state}, reason)


def end_submission(user: User, test: LoadTest) -> None:
    """One that its own author undoes leaves them free to decide on somebody else's."""
    if test.submitted_by and test.submitted_by != user:
        test.submitters.add(test.submitted_by)
    test.submitted_by = None
    test.save(update_fields=["submitted_by"])


def change_inputs(
    user: User,
    test: LoadTest,
    options: dict[str, float | None],
    reason: str,
    equipment: Sequence[dict[str, Any]] | None = None,
) -> None:
    """Take over the anchor, its ground and the protocol as they stand now, with these options."""
    with changing(user, test, RECORDERS):
        require_undecided(test)
        if test.state != State.OPEN:
            require(user, test.project_id, SUPERVISORS)
        frozen = inputs.flat(test) | inputs.instruments_of(test)
        if equipment is not None:
            _change_equipment(test, equipment)
        test.protocol = inputs.protocol_now(test)
        # What kind of test it is was settled at the start.
        settled = {key: test.inputs.get(key) for key in VARIANTS}
        inputs.freeze(test, test.own_lengths | options | settled)
        before, after = inputs.differences(frozen, inputs.flat(test) | inputs.instruments_of(test))
        if after:
            if test.readings.exists():
                test.amendments.append(_amendment(user, before, after, reason))
            changed = ("inputs", "investigation_sources", "ground_zone", "plan", "equipment")
            revise(test, *changed, "own_lengths", "protocol", "amendments")
            INPUTS_CHANGED.record(user, test, before, after, reason)


def _amendment(user: User, before: Values, after: Values, reason: str) -> dict[str, Any]:
    def words(_language: object) -> dict[str, str]:
        changes = history.changes(before, after)
        listed = "; ".join(f"{label}: {old or '–'} → {new or '–'}" for label, old, new in changes)
        return {"text": f"{listed}. {user}: “{reason}”"}

    return in_every_language(words)


def _change_equipment(test: LoadTest, used: Sequence[dict[str, Any]]) -> None:
    jack = test.equipment["jack"]
    test.equipment = freeze_equipment(test.project_id, used)
    # Pressures became loads through this calibration, and those loads are not worked out again.
    if jack and test.readings.filter(typed__load_unit__in=PRESSURE_UNITS).exists():
        if (test.equipment["jack"] or {}).get("id") != jack["id"]:
            raise ValidationError({"jack": _("Its pressures were read on this jack, so it stays.")})
        test.equipment["jack"] = jack


def set_critical_load(user: User, test: LoadTest, load_kn: float | None, reason: str) -> None:
    """A supervisor's Pc in place of the constructed one; None goes back to that."""
    with changing(user, test, SUPERVISORS):
        require_undecided(test)
        if test.kind == Kind.ACCEPTANCE:
            raise ValidationError(_("An acceptance test has no critical creep load of its own."))
        before = snapshot(test, ["critical_creep_load_kn"])
        test.critical_creep_load_kn = load_kn
        test.critical_load_reason = reason if load_kn else ""
        revise(test, "critical_creep_load_kn", "critical_load_reason")
        CRITICAL_LOAD_SET.record(user, test, before, snapshot(test, before), reason)


def judge_again(user: User, test: LoadTest) -> None:
    with changing(user, test, RECORDERS):
        LoadTest.objects.filter(pk=test.pk).update(judge_error="")
        queue_after_commit(judge, str(test.pk))


def require_undecided(test: LoadTest) -> None:
    if test.state == State.DECIDED:
        raise ConflictError(_("This test is already decided."))
