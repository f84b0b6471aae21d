from uuid import UUID, uuid4

from django.db.models import Q
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _

from anchorsite import audit
from anchorsite.forms import Request, form_page, posted
from anchorsite.history import history_page
from anchorsite.models import AuditEvent
from designs.access import RECORDERS, project_context, visible_anchor
from testing.actions.load_tests import Start, start_test
from testing.forms import StartForm
from testing.inputs import usual_method
from testing.models import Kind, State
from testing.records.summary import overview


def anchor_page(request: Request, anchor_id: UUID) -> HttpResponse:
    anchor = visible_anchor(request.user, anchor_id)
    tests = anchor.load_tests.select_related("evaluation", "decision__decided_by")
    events = AuditEvent.objects.filter(
        Q(anchor_id=anchor.pk) | audit.about(anchor.anchor_type) | audit.about(anchor.ground_zone)
    )
    context = {
        "anchor": anchor,
        "tests": tests.defer("plan", "evaluation__sheet", "evaluation__wording"),
        "open_test": tests.filter(state=State.OPEN, cancelled=False).first(),
        "records": overview(anchor),
        "records_set_aside": anchor.records.set_aside(),
        "nonconformities": anchor.nonconformities.select_related("closed_by"),
        "events": history_page(request, events),
        "tab": "anchors",
        **project_context(request.user, anchor.project),
    }
    return render(request, "testing/anchor.html", context)


def start(request: Request, anchor_id: UUID) -> HttpResponse:
    anchor = visible_anchor(request.user, anchor_id)
    context = project_context(request.user, anchor.project, RECORDERS)
    initial = {"id": uuid4(), "kind": Kind.ACCEPTANCE, "method": usual_method(anchor.project_id)}
    form = StartForm(posted(request), anchor.project_id, initial=initial)

    def save() -> HttpResponse:
        data = form.cleaned_data
        asked = Start(data["method"], data["kind"], form.options(), form.equipment(), data["id"])
        asked = asked._replace(started_at=data["tested_on"], loaded_at=data["tested_on"])
        test, _new = start_test(request.user, anchor, asked)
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
