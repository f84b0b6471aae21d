"""The PDFs' addresses, and the project's page for its logo and dossiers."""

import logging
from collections.abc import Callable
from datetime import date
from typing import Any
from uuid import UUID

from django.conf import settings
from django.http import FileResponse, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import path, reverse
from django.utils import timezone, translation
from django.utils.translation import gettext as _
from django.views.decorators.http import require_safe

from anchorsite.plain.errors import ConflictError
from anchorsite.signing import SigningError
from anchorsite.signing.key import signing_key
from anchorsite.web.forms import Request, form_page, posted, run_action
from designs.access import (
    RECORDERS,
    open_project,
    project_context,
    to_post,
    visible_anchor,
    visible_project,
)
from designs.models import Project
from reports import tasks
from reports.documents import logo
from reports.documents.field_sheet import field_sheet, planned_test
from reports.documents.forms import DossierForm, FieldSheetForm, LogoForm
from reports.documents.issuing import certificate_of, issued
from reports.documents.monitoring import monitoring_report
from reports.documents.printing import Pdf, file_name, print_pdf
from reports.documents.records import protocol_document, record_document
from reports.documents.signature import NO_KEY, described
from reports.models.documents import Dossier, DossierState, Logo
from reports.quantities.forms import PeriodForm
from testing.attachments.views import open_stored
from testing.load_tests.access import PAGE_RELATED, visible_test
from testing.models import Choice, Record, Seal
from testing.monitoring.schedule import months_after
from testing.seals.address import site_url

logger = logging.getLogger(__name__)

MOST_DOSSIERS_SHOWN = 50
_CHOICE = ("work_front", "anchors", "only_accepted")


@require_safe
def certificate(request: Request, test_id: UUID) -> HttpResponse:
    test = visible_test(request.user, test_id, *PAGE_RELATED)
    return _stored(request, lambda: certificate_of(test, site_url(request)))


@require_safe
def issued_certificate(request: Request, digest: str) -> HttpResponse:
    seals = Seal.objects.filter(project__members__user=request.user, withdraws=False, kind="")
    seal = get_object_or_404(seals.exclude(decision__decision=Choice.RETURN), digest=digest.lower())
    return _stored(request, lambda: issued(seal, site_url(request)))


def _stored(request: Request, fetch: Callable[[], Pdf]) -> HttpResponse:
    try:
        return fetch().download()
    except ConflictError as error:
        context = {"status": 409, "message": str(error)}
        return render(request, "error.html", context, status=409)


def protocol_pdf(request: Request, code: str, version: int) -> HttpResponse:
    project = visible_project(request.user, code)
    protocol = get_object_or_404(project.protocols, version=version)
    return print_pdf(project, lambda: protocol_document(protocol)).download()


@require_safe
def record_pdf(request: Request, record_id: UUID) -> HttpResponse:
    record = get_object_or_404(Record.objects.visible_to(request.user), pk=record_id)
    return print_pdf(record.project, lambda: record_document(record)).download()


@require_safe
def monitoring_pdf(request: Request, code: str) -> HttpResponse:
    """Of the last three months, unless another period is asked for."""
    project, context = open_project(request, code, None)
    form = PeriodForm(request.GET)

    def printed() -> HttpResponse:
        given = form.period()
        last = min(given.last or project.today(), project.today())
        first = given.first or months_after(max(last, date(1970, 1, 1)), -3)
        return print_pdf(project, lambda: monitoring_report(project, first, last)).download()

    context |= {"form": form, "tab": "monitoring"}
    page = "monitoring/report.html"
    if "choose" in request.GET:
        return render(request, page, context)
    return run_action(form, printed) or render(request, page, context, status=400)


@require_safe
def blank_sheet(request: Request, anchor_id: UUID) -> HttpResponse:
    anchor = visible_anchor(request.user, anchor_id)
    form = FieldSheetForm(request.GET, anchor.project_id)

    def printed() -> HttpResponse:
        asked = (form.cleaned_data[key] for key in ("method", "kind", "extended_creep", "jack"))
        test = planned_test(anchor, *asked)
        return print_pdf(anchor.project, lambda: field_sheet(test)).download()

    context = {"form": form, "anchor": anchor, "tab": "anchors"}
    context |= project_context(request.user, anchor.project)
    page = "documents/field_sheet.html"
    if "choose" in request.GET:
        return render(request, page, context)
    return run_action(form, printed) or render(request, page, context, status=400)


def documents(request: Request, code: str) -> HttpResponse:
    project, context = open_project(request, code, to_post(request, RECORDERS))
    form = DossierForm(posted(request), project, {"anchors": request.GET.get("anchors")})

    def ask() -> HttpResponse:
        front, ids, accepted = (form.cleaned_data[key] for key in _CHOICE)
        tasks.ask_for_dossier(request.user, project, front, site_url(request), ids, accepted)
        return redirect("documents", code)

    context |= _dossiers(project) | {"form": form, "tab": "reports"}
    context["logo"] = Logo.objects.filter(project=project).first()
    context |= _signing()
    return run_action(form, ask) or render(request, "documents/documents.html", context)


def _signing() -> dict[str, Any]:
    try:
        return {"signer": described(signing_key()), "stamps": bool(settings.TIMESTAMP_URL)}
    except SigningError as error:
        logger.error("%s", error)
        return {"no_key": NO_KEY}


@require_safe
def dossier_progress(request: Request, code: str) -> HttpResponse:
    project = visible_project(request.user, code)
    return render(request, "documents/dossiers.html", _dossiers(project))


def _dossiers(project: Project) -> dict[str, Any]:
    found = Dossier.objects.filter(project=project).select_related("asked_by")
    if printing := found.filter(state=DossierState.PRINTING).exists():
        # With no broker there is no beat, so whoever waits for a lost job starts it again.
        tasks.resume_dossiers()
    return {"dossiers": found[:MOST_DOSSIERS_SHOWN], "printing": printing}


@require_safe
def dossier(request: Request, dossier_id: UUID) -> FileResponse:
    ready = Dossier.objects.visible_to(request.user).filter(state=DossierState.READY)
    found = get_object_or_404(ready, pk=dossier_id)
    with translation.override(found.project.language):
        day = timezone.localdate(found.asked_at).isoformat()
        name = file_name(found.project.code, _("Handover dossier"), day, found.front_name)
    file = open_stored(found.sha256)
    return FileResponse(file, as_attachment=True, filename=name, content_type="application/pdf")


def edit_logo(request: Request, code: str) -> HttpResponse:
    project, context = open_project(request, code, RECORDERS)
    back = reverse("documents", args=[code])
    if "remove" in request.POST:
        logo.remove_logo(request.user, project)
        return redirect(back)
    form = LogoForm(posted(request), request.FILES or None)

    def save() -> HttpResponse:
        logo.set_logo(request.user, project, form.cleaned_data["logo"])
        return redirect(back)

    return form_page(request, form, save, title=_("Logo"), back=back, tab="reports", **context)


urlpatterns = [
    path("tests/<uuid:test_id>/certificate/", certificate, name="certificate"),
    path("certificates/<slug:digest>/", issued_certificate, name="issued-certificate"),
    path("projects/<slug:code>/protocol/<int:version>/pdf/", protocol_pdf, name="protocol-pdf"),
    path("records/<uuid:record_id>/pdf/", record_pdf, name="record-pdf"),
    path("anchors/<uuid:anchor_id>/field-sheet/", blank_sheet, name="field-sheet"),
    path("projects/<slug:code>/documents/", documents, name="documents"),
    path("projects/<slug:code>/documents/progress/", dossier_progress, name="dossier-progress"),
    path("projects/<slug:code>/documents/logo/", edit_logo, name="logo"),
    path("projects/<slug:code>/monitoring/report/", monitoring_pdf, name="monitoring-report"),
    path("dossiers/<uuid:dossier_id>/", dossier, name="dossier"),
]
