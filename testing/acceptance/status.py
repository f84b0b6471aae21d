"""An anchor's acceptance: it follows the latest acceptance or suitability test, and its doubts."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from datetime import UTC, datetime
from typing import Any
from uuid import UUID

from django.db.models import QuerySet

from anchorsite.prepared import RowsOf
from designs.models import Anchor, Status
from designs.status import publish, publish_all
from testing.acceptance.raising import answer_with, follow_evidence
from testing.acceptance.samples import refresh_samples
from testing.models import Choice, Doubt, Kind, LoadTest, State
from testing.models.doubts import ACCEPTED, ACCEPTED_OR_IN_DOUBT, Stage

BATCH = 500
KEY_FIGURES = (
    "proof_load_kn",
    "creep_index_mm",
    "creep_limit_mm",
    "apparent_free_length_m",
    "free_length_min_m",
    "free_length_max_m",
)
# When its test was started and loaded. The day depends on the project's zone, which may change.
DATED = "dated"
_CREEP_FIGURES = ("creep_index_mm", "load_loss_percent")
UNTESTED: dict[str, Any] = dict.fromkeys(
    (
        *("load_test_id", "method", "kind", "verdict", "decided_by", "decided_at"),
        *("lock_off_load_kn", *KEY_FIGURES, "creep_judged"),
    )
)
_STATUSES: dict[str, Status] = {
    State.OPEN: Status.IN_TEST,
    State.SUBMITTED: Status.AWAITING_REVIEW,
    Choice.ACCEPT: Status.ACCEPTED,
    Choice.RESERVATION: Status.ACCEPTED_WITH_RESERVATION,
    Choice.REJECT: Status.REJECTED,
}


_WORST_FIRST = (
    *(Status.REJECTED, Status.AWAITING_REVIEW, Status.IN_TEST),
    *(Status.ACCEPTED_WITH_RESERVATION, Status.ACCEPTED),
)


def governing_test(anchor_id: UUID) -> LoadTest | None:
    """The last one started, or the last one loaded: where those differ, the less favourable."""
    return _governing(_counting_of(anchor_id))


def governing_among(tests: Iterable[LoadTest]) -> LoadTest | None:
    """The same, of all an anchor's tests, the newest first."""
    return _governing([t for t in tests if not t.cancelled and t.kind != Kind.INVESTIGATION])


def _counting(tests: QuerySet[LoadTest]) -> QuerySet[LoadTest]:
    related = tests.select_related("anchor", "evaluation", "decision__decided_by")
    light = related.defer("plan", "evaluation__sheet", "evaluation__wording")
    return light.filter(cancelled=False).exclude(kind=Kind.INVESTIGATION)


# Asked after every reading, while all other writers wait.
_counting_of = RowsOf("anchor", "anchor", lambda: _counting(LoadTest.objects.all()))


def _governing(found: list[LoadTest]) -> LoadTest | None:
    if not found:
        return None
    last_loaded = max(found, key=lambda test: test.loaded_at or test.started_at)
    return min(found[0], last_loaded, key=lambda test: _WORST_FIRST.index(_status_of(test)))


def _status_of(test: LoadTest) -> Status:
    return _STATUSES.get(test.decision.decision if test.decision else test.state, Status.IN_TEST)


def standing_of(anchor_id: UUID) -> tuple[str, dict[str, Any]]:
    """The status and the acceptance that the anchor's tests and stored doubts give it."""
    test = governing_test(anchor_id)
    return _standing(test, _open_doubts([anchor_id])[anchor_id])


def refresh_acceptance(anchor_id: UUID) -> None:
    """Call it under the anchor's lock or its project's, after a change to a test or a record."""
    anchor, test = Anchor.objects.get(pk=anchor_id), governing_test(anchor_id)
    if test and _status_of(test) in ACCEPTED:
        test.anchor = anchor
        _weigh([test])
    elif _takes(anchor, _standing(test, [])):
        publish(anchor)


def refresh_many(anchor_ids: Iterable[UUID], newest: Sequence[LoadTest] = ()) -> None:
    """The same under a project's lock, for many of its anchors that have each gained readings.

    `newest` were just stored, in this order, so they need not be read back.
    """
    anchors, tests = Anchor.objects.in_bulk(list(anchor_ids)), defaultdict(list)
    earlier = LoadTest.objects.filter(anchor__in=anchors).exclude(pk__in=[t.pk for t in newest])
    counting = (test for test in reversed(newest) if test.kind != Kind.INVESTIGATION)
    for each in [*counting, *_counting(earlier)]:
        each.anchor = anchors[each.anchor_id]
        tests[each.anchor_id].append(each)
    accepted, changed = [], []
    for test in filter(None, map(_governing, tests.values())):
        if _status_of(test) in ACCEPTED:
            accepted.append(test)
        elif _takes(test.anchor, _standing(test, [])):
            changed.append(test.anchor)
    publish_all(changed)
    if accepted:
        _weigh(accepted)


def reconsider(anchors: QuerySet[Anchor], stage: Stage = Stage.OPEN) -> None:
    """The same for many anchors of a project, under its lock, if no test of theirs has changed."""
    accepted = anchors.filter(ACCEPTED_OR_IN_DOUBT).order_by()
    ids = [each["load_test_id"] for each in accepted.values_list("acceptance", flat=True)]
    tests = LoadTest.objects.select_related("anchor", "evaluation", "decision__decided_by")
    light = tests.defer("evaluation__sheet", "evaluation__wording").order_by("anchor__sort_key")
    for start in range(0, len(ids), BATCH):
        _weigh(list(light.filter(pk__in=ids[start : start + BATCH])), stage)


def follow_decision(test: LoadTest) -> None:
    """Call it as soon as a test's decision is taken or withdrawn."""
    if test.kind == Kind.INVESTIGATION:
        reconsider(test.ground_zone.anchor_set.all())
    elif test.decision and _status_of(test) in ACCEPTED:
        answer_with(test.decision)
    # One on an earlier test may leave the anchor's status as it was.
    refresh_samples(test.project_id, [test.anchor])


def _weigh(accepted: list[LoadTest], stage: Stage = Stage.OPEN) -> None:
    follow_evidence(accepted, stage)
    doubts = _open_doubts(test.anchor_id for test in accepted)
    changed = [t.anchor for t in accepted if _takes(t.anchor, _standing(t, doubts[t.anchor_id]))]
    publish_all(changed)


def _open_doubts(anchor_ids: Iterable[UUID]) -> dict[UUID, list[dict[str, str]]]:
    found = defaultdict(list)
    doubts = Doubt.objects.filter(anchor__in=list(anchor_ids), stage=Stage.OPEN)
    for anchor_id, key, wording in doubts.values_list("anchor", "pk", "wording"):
        found[anchor_id].append({"id": str(key), "message": wording["en"]["message"]})
    return found


def _standing(test: LoadTest | None, doubts: list[dict[str, str]]) -> tuple[str, dict[str, Any]]:
    if test is None:
        return "", {}
    if doubts and _status_of(test) in ACCEPTED:
        return Status.AWAITING_REVIEW, _summary(test) | {"doubts": doubts}
    return _status_of(test), _summary(test)


def _takes(anchor: Anchor, standing: tuple[str, dict[str, Any]]) -> bool:
    """Whether that changes it."""
    before = (anchor.test_status, anchor.acceptance)
    anchor.test_status, anchor.acceptance = standing
    return before != standing


def moment(at: datetime) -> str:
    """To the microsecond, and with no + that a URL would turn into a space."""
    return at.astimezone(UTC).isoformat(timespec="microseconds").replace("+00:00", "Z")


def _dated(test: LoadTest) -> list[str | None]:
    return [moment(at) if at else None for at in (test.started_at, test.loaded_at)]


def date_undated(anchors: QuerySet[Anchor]) -> None:
    """For the acceptances in an archive of release 0.1.0."""
    for anchor in anchors.filter(acceptance__has_key="load_test_id").only("acceptance"):
        if DATED not in anchor.acceptance:
            test = LoadTest.objects.get(pk=anchor.acceptance["load_test_id"])
            anchor.acceptance[DATED] = _dated(test)
            anchor.save(update_fields=["acceptance"])


def _summary(test: LoadTest) -> dict[str, Any]:
    summary = {
        "load_test_id": str(test.pk),
        "method": test.method,
        "kind": test.kind,
        DATED: _dated(test),
        "lock_off_load_kn": test.inputs["anchor"].get("lock_off_load_kn"),
    }
    # While readings await the job, the old verdict might be a false pass.
    if test.evaluation and test.judged:
        figures = test.evaluation.figures
        summary |= {key: figures[key] for key in ("verdict", *KEY_FIGURES)}
        summary["creep_judged"] = any(figures[key] is not None for key in _CREEP_FIGURES)
    if decision := test.decision:
        summary["decided_by"] = decision.decided_by.username
        summary["decided_at"] = moment(decision.decided_at)
        if decision.reduced_lock_off_load_kn:
            summary["lock_off_load_kn"] = decision.reduced_lock_off_load_kn
    else:
        summary["lock_off_load_kn"] = test.anchor.at_most_reduced(summary["lock_off_load_kn"])
    return summary
