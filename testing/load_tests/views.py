"""Starting a test, and small changes to it, each on a page of its own."""

from typing import Any
from uuid import UUID

from django.forms import Form
from django.http import HttpResponse
from django.shortcuts import redirect
from django.urls import path
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from anchorsite.audit import history
from anchorsite.web.forms import ReasonForm, Request, form_page, posted
from designs.access import RECORDERS, SUPERVISORS, open_anchor
from testing.load_tests import actions, forms, inputs
from testing.load_tests.actions import start_test
from testing.load_tests.pages import action_page, open_page
from testing.methods import method_of
from testing.methods.sheet import DEFAULT_RESOLUTION_MM


def cancel(request: Request, test_id: UUID) -> HttpResponse:
    test, context = open_page(request, test_id, RECORDERS)
    return action_page(
        request,
        Form(posted(request)),
        lambda: actions.cancel_test(request.user, test),
        title=_("Cancel this test?"),
        lead=_("For a test started by mistake. The anchor goes back to its earlier status."),
        button=_("Cancel the test"),
        back=test.anchor.get_absolute_url(),
        **context,
    )


def take_back(request: Request, test_id: UUID) -> HttpResponse:
    test, context = open_page(request, test_id, RECORDERS)
    form = ReasonForm(posted(request))
    return action_page(
        request,
        form,
        lambda: actions.take_back(request.user, test, form.cleaned_data["reason"]),
        title=_("Take back the submission?"),
        lead=_("The test opens again, and leaves the supervisor's queue until it is submitted."),
        button=_("Take back"),
        **context,
    )


def change_inputs(request: Request, test_id: UUID) -> HttpResponse:
    test, context = open_page(request, test_id, RECORDERS)
    jack, gauges = test.equipment["jack"], test.equipment["gauges"]
    initial: dict[str, Any] = {"resolution_mm": DEFAULT_RESOLUTION_MM}
    initial |= {key: value for key, value in inputs.options_of(test).items() if value}
    initial |= test.own_lengths
    if initial.get("load_resolution_kn") == inputs.jack_resolution_kn(test):
        initial["load_resolution_kn"] = None  # Or it would outlast a change to a finer jack.
    initial |= {"jack": jack and jack["id"], "gauges": [gauge["id"] for gauge in gauges]}
    kept = filter(None, [jack, *gauges])
    form = forms.InputsForm(posted(request), test.project_id, kept, initial=initial)
    if method_of(test.inputs).own_lengths:
        form.ask_for_lengths(test.anchor, after="proof_load_kn")
    return action_page(
        request,
        form,
        lambda: actions.change_inputs(
            request.user, test, form.options(), form.cleaned_data["reason"], form.equipment()
        ),
        title=_("Update the test's inputs"),
        lead=_(
            "The test takes the anchor and its ground zone as they are now, and is judged again."
        ),
        changes=history.changes(*inputs.drift(test)),
        **context,
    )


def set_critical_load(request: Request, test_id: UUID) -> HttpResponse:
    test, context = open_page(request, test_id, SUPERVISORS)
    initial = {"critical_creep_load_kn": test.critical_creep_load_kn}
    form = forms.CriticalLoadForm(posted(request), initial=initial)

    def save() -> None:
        data = form.cleaned_data
        actions.set_critical_load(
            request.user, test, data["critical_creep_load_kn"], data["reason"]
        )

    return action_page(request, form, save, title=_("Set the critical creep load"), **context)


@require_POST
def judge_again(request: Request, test_id: UUID) -> HttpResponse:
    test, _context = open_page(request, test_id)
    actions.judge_again(request.user, test)
    return redirect(test)


def start(request: Request, anchor_id: UUID) -> HttpResponse:
    anchor, context = open_anchor(request, anchor_id, RECORDERS)
    form = forms.AnchorStartForm(posted(request), anchor)

    def save() -> HttpResponse:
        test, _new = start_test(request.user, anchor, form.start())
        return redirect("enter-readings", test.pk)

    return form_page(
        request,
        form,
        save,
        title=_("Test %(anchor)s") % {"anchor": anchor},
        lead=_("The anchor's figures are frozen into the test as it starts."),
        button=_("Start the test"),
        back=anchor.get_absolute_url(),
        tab="anchors",
        **context,
    )


of_test = [
    path("cancel/", cancel, name="cancel-test"),
    path("take-back/", take_back, name="take-back"),
    path("inputs/", change_inputs, name="test-inputs"),
    path("critical-load/", set_critical_load, name="critical-load"),
    path("judge/", judge_again, name="judge-again"),
]
