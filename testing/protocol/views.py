"""The protocol's page, its earlier versions and its form."""

from functools import partial
from typing import Any

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.urls import include, path, reverse
from django.utils.translation import gettext as _

from anchorsite.web.forms import Request, form_page, posted, run_action
from designs.access import (
    RECORDERS,
    SUPERVISORS,
    open_project,
    project_context,
    tab_page,
    visible_project,
)
from designs.models import Project
from designs.summaries import summary
from testing.acceptance.samples import named_lots
from testing.models import Protocol
from testing.protocol import actions
from testing.protocol.content import content
from testing.protocol.counts import counts
from testing.protocol.design import changed_since, design_of, failed_checks, fingerprint
from testing.protocol.forms import AnswerForm, DraftForm


def protocol_page(request: Request, code: str) -> HttpResponse:
    """The version in force, or until there is one the draft."""
    project = visible_project(request.user, code)
    shown = Protocol.in_force(project.pk) or project.protocols.first()
    return _page(request, project, shown, AnswerForm())


def version_page(request: Request, code: str, protocol_version: int) -> HttpResponse:
    project = visible_project(request.user, code)
    protocol = get_object_or_404(project.protocols, version=protocol_version)
    if request.method == "POST":
        project_context(request.user, project, SUPERVISORS)
    form = AnswerForm(posted(request))

    def answer() -> HttpResponse:
        approving = "approve" in request.POST
        said = form.cleaned_data
        if approving:
            actions.approve(request.user, protocol, **said)
        else:
            actions.send_back(request.user, protocol, said["seen"], said["comment"])
        messages.success(request, _("Protocol approved") if approving else _("Protocol sent back"))
        return redirect(protocol)

    return run_action(form, answer) or _page(request, project, protocol, form)


def _page(
    request: Request, project: Project, shown: Protocol | None, form: AnswerForm
) -> HttpResponse:
    versions = list(project.protocols.select_related("drafted_by", "reviewed_by"))
    in_force = next((each for each in versions if each.approved_at), None)
    context: dict[str, Any] = {
        "protocol": shown,
        "versions": versions,
        "in_force": in_force,
        "draft": next((each for each in versions if not each.approved_at), None),
    }
    if in_force is None or shown == in_force:
        context |= summary(project, "due", partial(_due, project, in_force), in_force)
    if shown:
        if shown == in_force:
            parts = [*project.workfronts.values(), *project.anchortypes.values()]
            context |= summary(project, "in force", partial(_in_force, shown), shown, parts)
        else:
            context |= _read(shown)
        # The form speaks of what this page shows, even if what was sent spoke of something older.
        form.initial = {"seen": context["seen"]}
        form.data = {**request.POST.dict(), **form.initial}
        context["form"] = form
    return tab_page(request, project, "protocol", "protocol/protocol.html", context)


def _due(project: Project, in_force: Protocol | None) -> dict[str, Any]:
    return {"counts": counts(project.pk, in_force), "lots": named_lots(project, in_force)}


def _in_force(protocol: Protocol) -> dict[str, Any]:
    return _read(protocol) | {"differences": changed_since(protocol)}


def _read(protocol: Protocol) -> dict[str, Any]:
    design = design_of(protocol)
    sections = content(protocol, design)
    return {
        "seen": fingerprint(protocol, design),
        "sections": sections,
        "failed": failed_checks(design),
        "lacking": ", ".join(each.letter for each in sections if each.letter and not each.complete),
        "differences": [],
    }


def edit_draft(request: Request, code: str) -> HttpResponse:
    project, context = open_project(request, code, RECORDERS)
    draft = actions.next_draft(project)
    form = DraftForm(posted(request), request.FILES or None, draft)
    if request.FILES and form.errors and "drawing_file" not in form.errors:
        # A browser never refills a file box.
        form.add_error("drawing_file", _("Choose the file again."))

    def save() -> HttpResponse:
        return redirect(actions.save_draft(request.user, project, form.values()))

    return form_page(
        request,
        form,
        save,
        title=_("Protocol, version %(version)s") % {"version": draft.version},
        lead=_("Work fronts, anchors and each type's figures come from the Design tab."),
        button=_("Save the draft"),
        back=reverse("protocol", args=[code]),
        tab="protocol",
        **context,
    )


urlpatterns = [
    path("", include("testing.protocol.own_method_views")),
    path("projects/<slug:code>/protocol/", protocol_page, name="protocol"),
    path("projects/<slug:code>/protocol/draft/", edit_draft, name="draft-protocol"),
    path(
        "projects/<slug:code>/protocol/<int:protocol_version>/",
        version_page,
        name="protocol-version",
    ),
]
