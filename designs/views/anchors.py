from uuid import UUID

from django.contrib import messages
from django.core.paginator import Paginator
from django.forms import Form
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _

from anchorsite.forms import Request, form_page, posted
from designs import forms
from designs.access import RECORDERS, SUPERVISORS, project_context, visible_anchor, visible_project
from designs.actions import anchors as actions
from designs.views.projects import status_counts

PAGE_SIZE = 50


def anchor_list(request: Request, code: str) -> HttpResponse:
    project = visible_project(request.user, code)
    anchors = project.anchors.filter(removed=False)
    form = forms.AnchorFilterForm(request.GET, project)
    shown = form.narrow(anchors).prefetch_related("work_front", "ground_zone", "anchor_type")
    context = {
        "form": form,
        "counts": status_counts(anchors)[project.pk],
        "anchors": Paginator(shown, PAGE_SIZE).get_page(request.GET.get("page")),
        "tab": "anchors",
        **project_context(request.user, project),
    }
    return render(request, "designs/anchors.html", context)


def add_anchors(request: Request, code: str) -> HttpResponse:
    project = visible_project(request.user, code)
    context = project_context(request.user, project, RECORDERS)
    form = forms.AnchorRunForm(posted(request), project)

    def save() -> HttpResponse:
        values = {name: form.cleaned_data[name] for name in form.Meta.fields if name != "name"}
        added = actions.add_anchors(
            request.user, project, form.names, values, form.cleaned_data["spacing_m"]
        )
        messages.success(request, _("Anchors added: %(count)s.") % {"count": len(added)})
        return redirect(project)

    back = project.get_absolute_url()
    return form_page(
        request, form, save, title=_("Add anchors"), back=back, tab="anchors", **context
    )


def edit_anchor(request: Request, anchor_id: UUID) -> HttpResponse:
    anchor = visible_anchor(request.user, anchor_id)
    context = project_context(request.user, anchor.project, RECORDERS)
    form = forms.AnchorForm(posted(request), anchor.project, instance=anchor)

    def save() -> HttpResponse:
        actions.change_anchor(request.user, anchor, form.cleaned_data)
        return redirect(anchor)

    title = _("Anchor %(name)s") % {"name": anchor}
    return form_page(request, form, save, title=title, back=anchor.get_absolute_url(), **context)


def replace_anchor(request: Request, anchor_id: UUID) -> HttpResponse:
    anchor = visible_anchor(request.user, anchor_id)
    context = project_context(request.user, anchor.project, SUPERVISORS)
    form = forms.ReplacementForm(posted(request), anchor)

    def save() -> HttpResponse:
        actions.replace_anchor(request.user, anchor, form.cleaned_data["replaced_by"])
        return redirect(anchor)

    title = _("Replace %(name)s") % {"name": anchor}
    return form_page(request, form, save, title=title, back=anchor.get_absolute_url(), **context)


def remove_anchor(request: Request, anchor_id: UUID) -> HttpResponse:
    anchor = visible_anchor(request.user, anchor_id)
    context = project_context(request.user, anchor.project, SUPERVISORS)

    def remove() -> HttpResponse:
        actions.remove_anchor(request.user, anchor)
        return redirect(anchor.project)

    return form_page(
        request,
        Form(posted(request)),
        remove,
        title=_("Remove %(name)s?") % {"name": anchor},
        button=_("Remove"),
        back=anchor.get_absolute_url(),
        **context,
    )
