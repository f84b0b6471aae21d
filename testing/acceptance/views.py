from uuid import UUID

from django.db.models import Q
from django.http import HttpResponse
from django.shortcuts import render

from anchorsite.audit import trail
from anchorsite.audit.history import history_page
from anchorsite.models import AuditEvent
from anchorsite.web.forms import Request
from designs.access import project_context, visible_anchor
from testing.acceptance.samples import lot_of
from testing.models import State
from testing.models.doubts import ACCEPTED, Stage


def anchor_page(request: Request, anchor_id: UUID) -> HttpResponse:
    anchor = visible_anchor(request.user, anchor_id)
    tests = anchor.load_tests.select_related("evaluation", "decision__decided_by")
    events = AuditEvent.objects.filter(
        Q(anchor_id=anchor.pk) | trail.about(anchor.anchor_type) | trail.about(anchor.ground_zone)
    )
    context = {
        "anchor": anchor,
        "lot": lot_of(anchor) if anchor.sample else None,
        "tests": tests.defer("plan", "evaluation__sheet", "evaluation__wording"),
        "open_test": tests.filter(state=State.OPEN, cancelled=False).first(),
        "records_set_aside": anchor.records.set_aside(),
        "nonconformities": anchor.nonconformities.select_related("closed_by"),
        "doubts": anchor.doubts.exclude(stage=Stage.LAPSED).select_related("closed_by"),
        "may_be_doubted": anchor.status in ACCEPTED or "doubts" in anchor.acceptance,
        "events": history_page(request, events),
        "tab": "anchors",
        **project_context(request.user, anchor.project),
    }
    return render(request, "acceptance/anchor.html", context)
