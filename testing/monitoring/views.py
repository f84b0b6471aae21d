"""A project's monitoring, an anchor's load in service, and its load cell."""

from itertools import islice
from typing import Any
from uuid import UUID

from django.contrib import messages
from django.core.paginator import Paginator
from django.http import HttpResponse
from django.shortcuts import render
from django.urls import path, reverse
from django.utils.translation import gettext as _
from django.views.decorators.http import require_safe

from anchorsite.tables import MOST_BYTES
from anchorsite.web.forms import Request, form_page, posted, reason_page
from anchorsite.web.languages import say
from designs.access import (
    RECORDERS,
    open_anchor,
    open_project,
    tab_page,
    visible_anchor,
    visible_project,
)
from designs.models import Anchor, Project
from testing.monitoring import actions
from testing.monitoring.cell import CELL
from testing.monitoring.forms import CellForm, LoadsFileForm, WithdrawForm
from testing.monitoring.importing import Upload, import_loads
from testing.monitoring.schedule import Due, next_checks
from testing.monitoring.series import moment_of
from testing.monitoring.standing import standings
from testing.monitoring.stored import readings_of
from testing.records.display import parts_of

PAGE_SIZE = 100
MOST_SET_ASIDE_SHOWN = 20


def _due_rows(project: Project, checks: Any) -> list[tuple[Due, str, bool]]:
    today = project.today()
    return [(due, say(due.task.title), due.on < today) for due in checks]


@require_safe
def monitoring(request: Request, code: str) -> HttpResponse:
    project = visible_project(request.user, code)
    today, checks = project.today(), next_checks(project)
    due = [each for each in checks if each.listed_from <= today]
    context = {
        "standings": Paginator(standings(project), PAGE_SIZE).get_page(request.GET.get("page")),
        "due": _due_rows(project, due[:PAGE_SIZE]),
        "due_count": len(due),
        "next_on": checks[0].on if checks else None,
    }
    return tab_page(request, project, "monitoring", "monitoring/project.html", context)


@require_safe
def anchor_loads(request: Request, anchor_id: UUID) -> HttpResponse:
    anchor = visible_anchor(request.user, anchor_id)
    project, cells = anchor.project, list(anchor.load_cells.defer("outline"))
    cell = next((each for each in cells if not each.retired_at), None)
    checks = next_checks(project, anchor.work_front.anchor_set.all())
    conflicts = islice(readings_of(anchor, kind="conflicting"), MOST_SET_ASIDE_SHOWN)
    facts = [fact for part in parts_of(CELL, cell.data) for fact in part.facts] if cell else []
    given = [field.key in cell.data for field in CELL.fields] if cell else []
    context = {
        "anchor": anchor,
        "standing": next(iter(standings(project, project.anchors.filter(pk=anchor.pk))), None),
        "cell": cell,
        "last_at": cell and cell.summary.get("last_s") and moment_of(cell.summary["last_s"]),
        "facts": [fact for fact, is_given in zip(facts, given, strict=True) if is_given],
        "retired": [each for each in cells if each.retired_at],
        "due": _due_rows(project, (due for due in checks if due.anchor_id == anchor.pk)),
        "conflicts": [(moment_of(at_s), load_kn) for at_s, load_kn, *_more in conflicts],
    }
    return tab_page(request, project, "monitoring", "monitoring/anchor.html", context)


def _opened(request: Request, anchor_id: UUID) -> tuple[Anchor, dict[str, Any]]:
    anchor, context = open_anchor(request, anchor_id, RECORDERS)
    return anchor, context | {
        "tab": "monitoring",
        "back": reverse("anchor-loads", args=[anchor_id]),
    }


def edit_cell(request: Request, anchor_id: UUID) -> HttpResponse:
    anchor, context = _opened(request, anchor_id)
    cell = actions.cell_in_use(anchor)
    form = CellForm(posted(request), cell.data if cell else None)

    def save() -> None:
        actions.save_cell(request.user, anchor, form.read(), form.cleaned_data.get("reason", ""))

    title = _("Load cell of %(anchor)s") % {"anchor": anchor}
    return form_page(request, form, save, title=title, **context)


def retire_cell(request: Request, anchor_id: UUID) -> HttpResponse:
    anchor, context = _opened(request, anchor_id)
    return reason_page(
        request,
        lambda reason: actions.retire_cell(request.user, anchor, reason),
        title=_("Retire the load cell of %(anchor)s?") % {"anchor": anchor},
        lead=_("Its readings stay, and it is no longer watched. Later ones are a new cell's."),
        button=_("Retire"),
        **context,
    )


def withdraw_loads(request: Request, anchor_id: UUID) -> HttpResponse:
    anchor, context = _opened(request, anchor_id)
    form = WithdrawForm(posted(request))

    def save() -> None:
        count = actions.withdraw_loads(request.user, anchor, **form.cleaned_data)
        messages.success(request, _("Readings changed: %(count)s.") % {"count": count})

    lead = _("They are kept, but no longer count. Only a supervisor closes an alarm they raised.")
    return form_page(request, form, save, title=_("Withdraw readings"), lead=lead, **context)


def import_to_anchor(request: Request, anchor_id: UUID) -> HttpResponse:
    anchor, context = _opened(request, anchor_id)
    return _import(request, anchor, context)


def import_to_project(request: Request, code: str) -> HttpResponse:
    _project, context = open_project(request, code, RECORDERS)
    back = reverse("monitoring", args=[code])
    return _import(request, None, context | {"tab": "monitoring", "back": back})


def _import(request: Request, anchor: Anchor | None, context: dict[str, Any]) -> HttpResponse:
    form = LoadsFileForm(posted(request), request.FILES or None)
    title = _("Import load cells' readings")
    context["title"] = f"{anchor}: {title}" if anchor else title

    def store() -> HttpResponse:
        sent = form.cleaned_data
        content = sent["file"].read(MOST_BYTES + 1)
        upload = Upload(sent["file"].name, content, sent["decimal_mark"], sent["date_order"])
        taken, flaws, notes = import_loads(request.user, context["project"], upload, anchor)
        said = {"flaws": [*map(say, flaws.named)], "notes": dict.fromkeys(map(say, notes))}
        shown = {"taken": taken, "flaw_count": flaws.count, **said}
        return render(request, "monitoring/imported.html", context | shown)

    return form_page(request, form, store, button=_("Import"), **context)


urlpatterns = [
    path("projects/<slug:code>/monitoring/", monitoring, name="monitoring"),
    path("projects/<slug:code>/monitoring/import/", import_to_project, name="import-loads"),
    path("anchors/<uuid:anchor_id>/loads/", anchor_loads, name="anchor-loads"),
    path("anchors/<uuid:anchor_id>/loads/import/", import_to_anchor, name="import-anchor-loads"),
    path("anchors/<uuid:anchor_id>/loads/withdraw/", withdraw_loads, name="withdraw-loads"),
    path("anchors/<uuid:anchor_id>/load-cell/", edit_cell, name="edit-cell"),
    path("anchors/<uuid:anchor_id>/load-cell/retire/", retire_cell, name="retire-cell"),
]
