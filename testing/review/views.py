"""The page on which a test is read and decided."""

from typing import Any
from uuid import UUID

from django.contrib import messages
from django.db.models import Q, QuerySet
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.urls import path
from django.utils.translation import gettext as _

from anchorsite.audit import history
from anchorsite.prepared import RowsOf
from anchorsite.web.forms import ReasonForm, Request, posted, run_action
from anchorsite.web.languages import active_language
from designs.access import SUPERVISORS
from testing.load_tests import inputs
from testing.load_tests.pages import action_page, open_page
from testing.load_tests.record_warnings import FLAGS, Surroundings, around_all
from testing.models import SET_ASIDE, NoteKind, Standing, StoredReading
from testing.readings import entry
from testing.review import actions
from testing.review.acknowledging import decisions_of, known_at
from testing.review.choosing import chosen_in, query_of
from testing.review.forms import ReviewForm
from testing.review.queue import following
from testing.seals.chain import seal_of

MOST_VERSIONS_SHOWN = 200


def load_test(request: Request, test_id: UUID) -> HttpResponse:
    deciding = request.method == "POST"
    test, context = open_page(request, test_id, SUPERVISORS if deciding else None)
    form, chosen = ReviewForm(posted(request), test), chosen_in(request.GET)

    def decide() -> HttpResponse:
        decision = actions.decide(
            request.user, test, actions.Review(**form.cleaned_data), request.build_absolute_uri("/")
        )
        messages.success(request, f"{test}: {decision.get_decision_display()}.")
        return redirect(test.get_absolute_url() + query_of(chosen))

    if response := run_action(form, decide):
        return response
    if deciding:
        test, context = open_page(request, test_id)
    with around_all([test]):
        around = Surroundings(test)
        warnings = around.warnings()
        took_part = context["may_supervise"] and actions.took_part(request.user, test)
    decided = context["may_supervise"] and test.decision_id
    shown = {"evaluation_id": test.evaluation_id, "warnings_seen": actions.fingerprint(warnings)}
    form.show(shown, actions.to_acknowledge(test.evaluation, warnings) if test.evaluation else {})
    context |= {
        "form": form,
        "record_warnings": [w.to_json(active_language()) for w in warnings if w.id not in FLAGS],
        "flags": [w.to_json(active_language()) for w in warnings if w.id in FLAGS],
        "warnings_at_decision": test.decision and known_at(test.decision),
        "seal": seal_of(test),
        "took_part": took_part,
        "next_test": decided and following(request.user, test, chosen),
        "query": query_of(chosen),
        **_record_of(around),
    }
    return render(request, "review/load_test.html", context)


def verdict(request: Request, test_id: UUID) -> HttpResponse:
    """The part of a page that follows the job."""
    test, context = open_page(request, test_id)
    context["keep_holding"] = entry.must_keep_holding(test)
    return render(request, "readings/live_verdict.html", context)


def _amended() -> QuerySet[StoredReading]:
    """Every version that was corrected, withdrawn or set aside, and what took its place."""
    amended = ~Q(standing=Standing.CURRENT) | Q(replaces__isnull=False) | ~Q(settled_reason="")
    return StoredReading.objects.filter(amended).select_related("author", "replaces", "settled_by")


_versions = RowsOf("test", "load_test", _amended)


def _record_of(around: Surroundings) -> dict[str, Any]:
    test = around.test
    blocks, frozen = entry.blocks(test), inputs.flat(test)
    del frozen["name"]
    versions = _versions(test.pk)
    authors = {t["author"]: t["author__full_name"] or t["author__username"] for t in around.tallies}
    return {
        "blocks": blocks,
        "set_aside": [v for v in versions if v.standing in SET_ASIDE][:MOST_VERSIONS_SHOWN],
        "corrections": [
            v
            for v in versions
            if v.standing not in SET_ASIDE and (v.replaces_id or v.settled_reason)
        ],
        "notes": [note for note in around.notes if note.note_kind != NoteKind.SUBMITTED],
        "signed": around.signed,
        "with_sources": any(entry.any_stored(blocks, key) for key in ("typed", "load_carried")),
        "with_gauges": entry.any_stored(blocks, "gauges_mm"),
        "with_reference": entry.any_stored(blocks, "reference_mm"),
        "recorders": sorted(authors.values()),
        "inputs": history.changes({}, frozen),
        "drift": history.changes(*around.drift),
        "earlier_decisions": [d for d in decisions_of(test.pk) if d.pk != test.decision_id],
        "other_tests": around.other_tests,
    }


def reopen(request: Request, test_id: UUID) -> HttpResponse:
    test, context = open_page(request, test_id, SUPERVISORS)
    form = ReasonForm(posted(request))
    return action_page(
        request,
        form,
        lambda: actions.reopen(request.user, test, form.cleaned_data["reason"]),
        title=_("Reopen this test?"),
        lead=_(
            "The decision is withdrawn, and stays in the history. Whoever submits the test again"
            " cannot decide on it."
        ),
        button=_("Reopen"),
        **context,
    )


of_test = [
    path("", load_test, name="load-test"),
    path("verdict/", verdict, name="verdict"),
    path("reopen/", reopen, name="reopen-test"),
]
