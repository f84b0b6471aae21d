"""A supervisor's queue, the way through it, and the sheet of its clean passes."""

from collections import Counter
from uuid import UUID

from django.contrib import messages
from django.core.paginator import Paginator
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.urls import path, reverse
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from anchorsite.web.forms import Request
from designs.access import SUPERVISORS
from testing.load_tests.pages import open_page
from testing.models import Verdict
from testing.review import together
from testing.review.choosing import chosen_in, query_of, queue_selects
from testing.review.forms import SheetForm
from testing.review.navigation import waiting_counts
from testing.review.queue import (
    PAGE_SIZE,
    Entry,
    entries,
    following,
    supervised,
    waiting_ids,
    waiting_protocols,
    with_set_aside,
)


def queue(request: Request) -> HttpResponse:
    user, chosen = request.user, chosen_in(request.GET)
    projects, ids = supervised(user), waiting_ids(user, chosen)
    counts, pages = waiting_counts(projects), Paginator(ids, PAGE_SIZE)
    if warnings := chosen.get("warnings"):
        kept = entries(user, list(ids), warnings, at_once=100)
        pages = Paginator([entry.test.pk for entry in kept], PAGE_SIZE)
    elif chosen.keys() <= {"sort"}:
        pages.count = counts.tests
    page = pages.get_page(request.GET.get("page"))
    aside = [test_id for test_id, _submitted_at in with_set_aside.of_all(projects)]
    context = {
        "selects": queue_selects(chosen, projects),
        "chosen": chosen,
        "query": query_of(chosen),
        "page": page,
        "waiting": list(entries(user, list(page))),
        "with_set_aside": list(entries(user, aside[:PAGE_SIZE])),
        "more_set_aside": len(aside[PAGE_SIZE:]),
        "protocols": waiting_protocols.of_all(projects),
        "counts": counts,
        # The top bar's, which would otherwise count them again.
        "review_count": sum(counts) if projects else None,
    }
    return render(request, "review/queue.html", context)


def skip(request: Request, test_id: UUID) -> HttpResponse:
    test, _context = open_page(request, test_id, SUPERVISORS)
    chosen = chosen_in(request.GET)
    if found := following(request.user, test, chosen):
        return redirect(found.get_absolute_url() + query_of(chosen))
    messages.info(request, _("No other test here waits for your decision."))
    return redirect(reverse("queue") + query_of(chosen))


def clean_passes(request: Request) -> HttpResponse:
    chosen = chosen_in(request.GET)
    ids = list(waiting_ids(request.user, chosen | {"verdict": Verdict.PASS}))
    clean: list[Entry] = []
    left_out: list[Entry] = []
    for entry in entries(request.user, ids, at_once=together.MOST_ON_A_SHEET, sheets=True):
        (clean if entry.clean else left_out).append(entry)
        if len(clean) == together.MOST_ON_A_SHEET:
            break
    context = {
        "query": query_of(chosen),
        "cards": [together.card(entry) for entry in clean],
        "flags": Counter(flag for entry in clean for flag in entry.flags).items(),
        "waiting": left_out[:PAGE_SIZE],
        "left_out_count": len(left_out),
        "more_count": len(ids) - len(clean) - len(left_out),
    }
    return render(request, "review/clean_passes.html", context)


@require_POST
def accept_together(request: Request) -> HttpResponse:
    form, query = SheetForm(request.POST), query_of(chosen_in(request.GET))
    if not form.is_valid():
        messages.error(request, str(form.errors["shown"][0]))
        return redirect(reverse("clean-passes") + query)
    shown = form.cleaned_data["shown"]
    refused = together.accept_together(request.user, shown, request.build_absolute_uri("/"))
    if count := len(shown) - len(refused):
        words = _("Tests accepted, each with its own seal: %(count)s.")
        messages.success(request, words % {"count": count})
    for test, reason in refused.items():
        words = _("%(test)s was not accepted. %(reason)s")
        messages.error(request, words % {"test": test, "reason": reason})
    # Not back to the sheet, where a test that was left unticked would be ticked again.
    return redirect(reverse("queue") + query)


urlpatterns = [
    path("review/", queue, name="queue"),
    path("review/clean/", clean_passes, name="clean-passes"),
    path("review/clean/accept/", accept_together, name="accept-together"),
    path("tests/<uuid:test_id>/skip/", skip, name="skip-test"),
]
