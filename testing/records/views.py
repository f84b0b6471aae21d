"""The pages of an anchor's records, and of a project's nonconformities."""

from typing import Any
from uuid import UUID, uuid4

from django.db.models import F
from django.http import Http404, HttpResponse
from django.shortcuts import redirect, render
from django.urls import path
from django.utils.translation import gettext as _

from anchorsite.plain.checks import SEVERITY
from anchorsite.plain.fields import Form
from anchorsite.web.cursors import numbered_page
from anchorsite.web.forms import Request, SettleForm, form_page, posted, reason_page, run_action
from anchorsite.web.languages import active_language, say
from designs.access import (
    RECORDERS,
    SUPERVISORS,
    in_its_project,
    open_anchor,
    project_context,
    tab_page,
    to_post,
    visible_anchor,
    visible_project,
)
from designs.models import Anchor
from testing.acceptance.status import governing_test
from testing.models import Nonconformity, Record
from testing.records import across, actions
from testing.records.checking import AnchorFile
from testing.records.display import parts_of
from testing.records.forms import FORMS, RESIDUAL_LOAD, TENSIONING
from testing.records.prefill import prefill
from testing.records.web_form import CloseForm, FileForm, NonconformityForm, RecordForm
from testing.seals.chain import seal_of_row

PAGE_SIZE = 50
_ORDERS = {"anchor": ("anchor__sort_key",), "finding": ("check_id",)}


def checks_json(anchor: Anchor, record: Record) -> list[dict[str, Any]]:
    """The worst first, as a side panel shows only a few."""
    checks = sorted(AnchorFile(anchor).checks(record), key=lambda check: -SEVERITY[check.status])
    return [check.to_json(active_language()) for check in checks]


def _visible_record(request: Request, record_id: UUID) -> Record:
    records = Record.objects.visible_to(request.user).select_related("anchor")
    return in_its_project(records, pk=record_id)


def record_page(request: Request, record_id: UUID) -> HttpResponse:
    record = _visible_record(request, record_id)
    anchor, form = record.anchor, FORMS[record.form]
    context = project_context(request.user, record.project, to_post(request, RECORDERS))
    upload = FileForm(posted(request), request.FILES or None)

    def attach() -> HttpResponse:
        file = upload.cleaned_data["file"]
        actions.attach(request.user, anchor, form.key, uuid4(), file.name, file)
        return redirect(record)

    return form_page(
        request,
        upload,
        attach,
        "records/record.html",
        title=say(form.title),
        record=record,
        anchor=anchor,
        repeats=form.repeats,
        parts=parts_of(form, record.data),
        result={"checks": checks_json(anchor, record)},
        versions=anchor.records.filter(series=record.series).select_related("author"),
        seal=seal_of_row("record", record),
        files=anchor.recordfiles.filter(form=form.key).select_related("attachment"),
        test=governing_test(anchor.pk) if form == TENSIONING else None,
        tab="anchors",
        **context,
    )


def write_record(request: Request, anchor_id: UUID, form_key: str) -> HttpResponse:
    anchor = visible_anchor(request.user, anchor_id)
    if form_key not in FORMS:
        raise Http404
    form = FORMS[form_key]
    return _edit(request, anchor, form, None if form.repeats else AnchorFile(anchor).only(form_key))


def amend_record(request: Request, record_id: UUID) -> HttpResponse:
    record = _visible_record(request, record_id)
    current = Record.objects.current().filter(series=record.series).first()
    return _edit(request, record.anchor, FORMS[record.form], current)


def _edit(request: Request, anchor: Anchor, form: Form, current: Record | None) -> HttpResponse:
    context = project_context(request.user, anchor.project, RECORDERS)
    stamp = {"id": uuid4(), "replaces": current and current.pk}
    start = current.data if current else prefill(anchor, form)
    page = RecordForm(posted(request), form, start | stamp)
    if not current:
        del page.fields["reason"]
    shown = page.read() if page.is_bound else start
    context["result"] = {"checks": checks_json(anchor, actions.unsaved(anchor, form.key, shown))}
    if "checks" in request.GET:
        return render(request, "records/live_checks.html", context)

    def save() -> HttpResponse:
        sent = page.cleaned_data
        draft = actions.Draft(sent["id"], form.key, shown, sent["replaces"], sent.get("reason", ""))
        actions.save_record(request.user, anchor, draft)
        return redirect("record", sent["id"])

    if response := run_action(page, save):
        return response
    if page.is_bound and page.non_field_errors():
        # They have now been told of the other version, and may replace it.
        page.data = {**page.data.dict(), **stamp}  # type: ignore[attr-defined]
    context |= {"form": page, "title": say(form.title), "anchor": anchor, "current": current}
    context["reduced"] = form in (TENSIONING, RESIDUAL_LOAD) and anchor.lock_off_is_reduced
    return render(request, "records/edit.html", {"tab": "anchors", **context})


def settle_record(request: Request, record_id: UUID) -> HttpResponse:
    record = _visible_record(request, record_id)
    context = project_context(request.user, record.project, RECORDERS)
    form = SettleForm(posted(request))
    form.fields["use"].label = _("This version")

    def save() -> None:
        actions.settle_record(request.user, record, **form.cleaned_data)

    title, back = _("A record that was set aside"), record.get_absolute_url()
    return form_page(request, form, save, title=title, back=back, tab="anchors", **context)


def withdraw_record(request: Request, record_id: UUID) -> HttpResponse:
    record = _visible_record(request, record_id)
    context = project_context(request.user, record.project, RECORDERS)

    def save(reason: str) -> HttpResponse:
        actions.withdraw_record(request.user, record, reason)
        return redirect(record.anchor)

    title, back = _("Withdraw this measurement?"), record.get_absolute_url()
    return reason_page(request, save, title=title, back=back, button=_("Withdraw"), **context)


def nonconformities(request: Request, code: str) -> HttpResponse:
    project = visible_project(request.user, code)
    sort = request.GET.get("sort", "")
    found = Nonconformity.objects.filter(project=project).prefetch_related("anchor", "closed_by")
    ordered = found.order_by(*_ORDERS.get(sort, ()), F("closed_at").desc(nulls_first=True), "id")
    page = numbered_page(ordered, PAGE_SIZE, request.GET)
    context = {"nonconformities": page, "sort": sort if sort in _ORDERS else "state"}
    return tab_page(request, project, "nonconformities", "records/nonconformities.html", context)


def open_nonconformity(request: Request, anchor_id: UUID) -> HttpResponse:
    anchor, context = open_anchor(request, anchor_id, SUPERVISORS)
    form = NonconformityForm(posted(request))

    def save() -> HttpResponse:
        actions.open_nonconformity(request.user, anchor, **form.cleaned_data)
        return redirect(anchor)

    title, back = f"{anchor}: {_('Open a nonconformity')}", anchor.get_absolute_url()
    return form_page(request, form, save, title=title, back=back, tab="anchors", **context)


def close_nonconformity(request: Request, nonconformity_id: int) -> HttpResponse:
    found = in_its_project(Nonconformity.objects.visible_to(request.user), pk=nonconformity_id)
    context = project_context(request.user, found.project, SUPERVISORS)
    seen = {"seen": found.wording["en"]["message"]}
    form = CloseForm(posted(request), initial=seen)

    def save() -> HttpResponse:
        actions.close_nonconformity(request.user, found, **form.cleaned_data)
        return redirect(found.anchor)

    if response := run_action(form, save):
        return response
    form.data = {**form.data.dict(), **seen} if form.is_bound else {}  # type: ignore[attr-defined]
    context |= {
        "title": str(found),
        "lead": f"{found.finding['message']} ({found.finding['clause']})",
        "button": _("Close the nonconformity"),
        "back": found.anchor.get_absolute_url(),
    }
    return render(request, "form_page.html", {"form": form, "tab": "nonconformities", **context})


urlpatterns = [
    *across.pages,
    path("anchors/<uuid:anchor_id>/records/<slug:form_key>/", write_record, name="write-record"),
    path("anchors/<uuid:anchor_id>/nonconformity/", open_nonconformity, name="open-nonconformity"),
    path("records/<uuid:record_id>/", record_page, name="record"),
    path("records/<uuid:record_id>/amend/", amend_record, name="amend-record"),
    path("records/<uuid:record_id>/settle/", settle_record, name="settle-record"),
    path("records/<uuid:record_id>/withdraw/", withdraw_record, name="withdraw-record"),
    path("projects/<slug:code>/nonconformities/", nonconformities, name="nonconformities"),
    path(
        "nonconformities/<int:nonconformity_id>/", close_nonconformity, name="close-nonconformity"
    ),
]
