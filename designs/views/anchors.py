from uuid import UUID

from django.contrib import messages
from django.forms import Form
from django.http import HttpResponse
from django.shortcuts import redirect
from django.utils.translation import gettext as _

from anchorsite.web.forms import Request, form_page, posted
from designs import forms
from designs.access import RECORDERS, SUPERVISORS, open_anchor, open_project
from designs.actions import anchors as actions


def add_anchors(request: Request, code: str) -> HttpResponse:
    project, context = open_project(request, code, RECORDERS)
    form = forms.AnchorRunForm(posted(request), project)

    def save() -> None:
        values = {name: form.cleaned_data[name] for name in form.Meta.fields if name != "name"}
        added = actions.add_anchors(
            request.user, project, form.names, values, form.cleaned_data["spacing_m"]
        )
        messages.success(request, _("Anchors added: %(count)s.") % {"count": len(added)})

    back = project.get_absolute_url()
    return form_page(
        request, form, save, title=_("Add anchors"), back=back, tab="anchors", **context
    )


def edit_anchor(request: Request, anchor_id: UUID) -> HttpResponse:
    anchor, context = open_anchor(request, anchor_id, RECORDERS)
    form = forms.AnchorForm(posted(request), anchor.project, instance=anchor)

    def save() -> None:
        actions.change_anchor(request.user, anchor, form.cleaned_data)

    title = _("Anchor %(name)s") % {"name": anchor}
    return form_page(request, form, save, title=title, back=anchor.get_absolute_url(), **context)


def replace_anchor(request: Request, anchor_id: UUID) -> HttpResponse:
    anchor, context = open_anchor(request, anchor_id, SUPERVISORS)
    form = forms.ReplacementForm(posted(request), anchor)

    def save() -> HttpResponse:
        data = form.cleaned_data
        if data["add"]:
            return redirect(
                actions.replace_with_new(request.user, anchor, form.name, data["reason"])
            )
        actions.replace_anchor(request.user, anchor, data["replaced_by"], data["reason"])
        return redirect(anchor)

    title = _("Replace %(name)s") % {"name": anchor}
    return form_page(request, form, save, title=title, back=anchor.get_absolute_url(), **context)


def remove_anchor(request: Request, anchor_id: UUID) -> HttpResponse:
    anchor, context = open_anchor(request, anchor_id, SUPERVISORS)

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
