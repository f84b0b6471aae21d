"""A supervisor's decision on one evaluation, and its withdrawal."""

import hashlib
from collections.abc import Sequence
from typing import NamedTuple

from django.core.exceptions import PermissionDenied, ValidationError
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from anchorsite.audit.trail import Action, snapshot
from anchorsite.celery import queue_after_commit
from anchorsite.models import User
from anchorsite.plain.checks import Remark
from anchorsite.plain.errors import ConflictError
from anchorsite.prepared import RowsOf
from anchorsite.web.languages import active_language, in_every_language
from designs.access import SUPERVISORS
from testing.acceptance.status import follow_decision, refresh_acceptance
from testing.load_tests.actions import changing, end_submission, require_undecided
from testing.load_tests.record_warnings import FLAGS, record_warnings, tallies_of
from testing.models import Choice, Decision, Evaluation, Kind, LoadTest, State, Verdict
from testing.records.checking import recheck
from testing.review.acknowledging import keyed
from testing.review.lock_off import refresh_lock_off
from testing.review.reservation import check_reservation
from testing.seals.chain import seal_decision, seal_withdrawal
from testing.tasks import judge
from testing.witnessing.signed import NO_WITNESS

DECIDED = Action("test.decided", gettext_lazy("Test reviewed"))
REOPENED = Action("test.reopened", gettext_lazy("Test reopened"))

ACCEPTABLE = (Verdict.PASS, Verdict.COMPLETE)

_submitters = RowsOf(
    "test", "loadtest", lambda: LoadTest.submitters.through.objects.values_list("user")
)


class Review(NamedTuple):
    evaluation_id: str
    decision: str
    comment: str = ""
    reduced_lock_off_load_kn: float | None = None
    higher_creep_admissible: bool = False
    warnings_seen: str | None = None
    """From a page: the `fingerprint` of the record warnings that it showed."""
    acknowledged: Sequence[str] | None = None
    """Keys of `to_acknowledge`. None from a client that answers them all with its comment."""


def fingerprint(warnings: list[Remark]) -> str:
    text = "\n".join(warning.message.render() for warning in warnings)
    return hashlib.sha256(text.encode()).hexdigest()[:16]


def to_acknowledge(evaluation: Evaluation | None, warnings: list[Remark]) -> dict[str, str]:
    language = active_language()
    return keyed(evaluation, (w.to_json(language) for w in warnings if w.id not in FLAGS))


def took_part(user: User, test: LoadTest) -> bool:
    return (
        test.submitted_by_id == user.pk
        or any(tally["author"] == user.pk for tally in tallies_of(test.pk))
        or (user.pk,) in _submitters(test.pk)
    )


def require_independent(user: User, test: LoadTest) -> None:
    if took_part(user, test):
        raise PermissionDenied(
            _("You recorded or submitted this test, so another supervisor must decide on it.")
        )


def decide(user: User, test: LoadTest, review: Review, site_url: str = "") -> Decision:
    with changing(user, test, SUPERVISORS):
        returned = review.decision == Choice.RETURN
        # A return settles nothing about the anchor, and a sole supervisor has no other way out.
        if not returned:
            require_independent(user, test)
        evaluation = _evaluation_under_review(test, review)
        warnings = record_warnings(test)
        if review.warnings_seen not in (None, fingerprint(warnings)):
            raise ConflictError(_("The warnings have changed. Read them, then decide again."))
        asked = to_acknowledge(evaluation, warnings)
        if review.decision == Choice.ACCEPT and NO_WITNESS in asked:
            message = _("Without its witness, this test can be accepted only with reservation.")
            raise ValidationError({"decision": message})
        _check_choice(evaluation, review, warned=bool(asked))
        _check_extras(test, review)
        if review.decision == Choice.RESERVATION:
            check_reservation(test.kind, evaluation, review.reduced_lock_off_load_kn)
        _check_acknowledged(review, asked)
        decision = Decision.objects.create(
            load_test=test,
            evaluation=evaluation,
            decision=review.decision,
            comment=review.comment,
            reduced_lock_off_load_kn=review.reduced_lock_off_load_kn,
            higher_creep_admissible=review.higher_creep_admissible,
            record_warnings=in_every_language(lambda words: [w.to_json(words) for w in warnings]),
            acknowledged=[key for key in asked if key in (review.acknowledged or ())],
            decided_by=user,
        )
        end_submission(user, test)
        test.state, test.decision = (State.OPEN, None) if returned else (State.DECIDED, decision)
        test.save(update_fields=["state", "decision"])
        said = snapshot(
            decision, ["decision", "reduced_lock_off_load_kn", "higher_creep_admissible"]
        )
        after = {"state": test.state, "verdict": evaluation.verdict}
        after |= {key: value for key, value in said.items() if value}
        DECIDED.record(user, test, {"state": State.SUBMITTED}, after, review.comment)
        seal_decision(decision, site_url)
        follow_decision(test)
        _follow_lock_off(user, test)
    return decision


def reopen(user: User, test: LoadTest, reason: str) -> None:
    with changing(user, test, SUPERVISORS):
        if test.decision is None:
            raise ConflictError(_("Only a decided test can be reopened."))
        before = {"state": test.state, "decision": test.decision.decision}
        seal_withdrawal(test.decision, user.username, reason)
        test.state, test.decision = State.OPEN, None
        test.save(update_fields=["state", "decision"])
        REOPENED.record(user, test, before, {"state": test.state}, reason)
        follow_decision(test)
        _follow_lock_off(user, test)
        # The rules may have changed since it was decided.
        queue_after_commit(judge, str(test.pk))


def _follow_lock_off(user: User, test: LoadTest) -> None:
    anchor = test.anchor
    if refresh_lock_off(anchor):
        # It may already be locked off at the load that it had before.
        refresh_acceptance(anchor.pk)
        anchor.refresh_from_db()
        recheck(user, anchor)


def _evaluation_under_review(test: LoadTest, review: Review) -> Evaluation:
    require_undecided(test)
    if test.state != State.SUBMITTED:
        raise ConflictError(_("This test is open. It must be submitted before it is decided."))
    if not test.evaluation or not test.judged or str(test.evaluation.pk) != review.evaluation_id:
        raise ConflictError(
            _("That is not the test's current evaluation. Read the new one, then decide again.")
        )
    return test.evaluation


def _check_choice(evaluation: Evaluation, review: Review, *, warned: bool) -> None:
    accepts = review.decision == Choice.ACCEPT
    if accepts and evaluation.verdict not in ACCEPTABLE:
        message = _(
            "Only a test that passed, or a complete investigation, can be plainly accepted."
        )
        raise ValidationError({"decision": message})
    if not review.comment.strip():
        if not accepts:
            raise ValidationError({"comment": _("This decision needs a comment.")})
        if warned:
            raise ValidationError({"comment": _("There are warnings: say why you accept.")})


def _check_acknowledged(review: Review, asked: dict[str, str]) -> None:
    if review.acknowledged is None:
        return
    if set(review.acknowledged) - asked.keys():
        raise ValidationError({"acknowledged": _("This test has no such warning.")})
    left = asked.keys() - review.acknowledged
    if left and review.decision in (Choice.ACCEPT, Choice.RESERVATION):
        lead = _("To accept, acknowledge each warning. Still to acknowledge: %(count)s.")
        raise ValidationError({"acknowledged": lead % {"count": len(left)}})


def _check_extras(test: LoadTest, review: Review) -> None:
    if (reduced_kn := review.reduced_lock_off_load_kn) is not None:
        field = "reduced_lock_off_load_kn"
        if review.decision != Choice.RESERVATION or test.kind == Kind.INVESTIGATION:
            message = _("Only an anchor accepted with reservation takes a reduced lock-off load.")
            raise ValidationError({field: message})
        if (tested_kn := test.inputs["anchor"].get("lock_off_load_kn")) is None:
            raise ValidationError({field: _("This anchor has no lock-off load to reduce.")})
        if reduced_kn >= tested_kn:
            raise ValidationError({field: _("Must be below the anchor's lock-off load.")})
    accepted_investigation = (test.kind, review.decision) == (Kind.INVESTIGATION, Choice.ACCEPT)
    if review.higher_creep_admissible and not accepted_investigation:
        message = _("Only an accepted investigation test can show this.")
        raise ValidationError({"higher_creep_admissible": message})
