from collections.abc import Iterable, Iterator
from typing import Any
from uuid import UUID

from django.contrib import messages
from django.core.paginator import Paginator
from django.forms import Form
from django.http import HttpResponse
from django.shortcuts import redirect
from django.urls import reverse
from django.utils.translation import gettext as _

from anchorsite.templatetags.ui import badge, beside
from anchorsite.web.forms import Request, form_page, posted
from designs import forms
from designs.access import (
    RECORDERS,
    SUPERVISORS,
    open_anchor,
    open_project,
    tab_page,
    visible_project,
)
from designs.actions import anchors as actions
from designs.models import Status

PAGE_SIZE = 50
_ANY_ID = str(UUID(int=0))
_COLUMNS = ("id", "name", "status", "acceptance", "work_front", "ground_zone", "anchor_type")


def anchor_list(request: Request, code: str) -> HttpResponse:
    project = visible_project(request.user, code)
    anchors = project.anchors.filter(removed=False)
    form = forms.AnchorFilterForm(request.GET, project)
    counts = project.counts
    pages = Paginator(form.narrow(anchors).values(*_COLUMNS), PAGE_SIZE)
    if not form.has_changed():
        pages.count = sum(count for _status, count in counts)
    page = pages.get_page(request.GET.get("page"))
    context = {
        "form": form,
        "counts": counts,
        "anchors": page,
        "rows": _rows(page, form),
    }
    return tab_page(request, project, "anchors", "designs/anchors.html", context)


def _rows(anchors: Iterable[dict[str, Any]], form: forms.AnchorFilterForm) -> Iterator[tuple]:
    """Each row's cells. A template takes several times as long over them."""
    statuses = {key: badge(key, label) for key, label in Status.choices}
    verdicts = {key: badge(key, label) for key, label in form.VERDICTS.items()}
    before_id, after_id = reverse("anchor", args=[_ANY_ID]).split(_ANY_ID)
    for anchor in anchors:
        found = anchor["acceptance"].get
        yield (
            f"{before_id}{anchor['id']}{after_id}",
            anchor["name"],
            statuses[anchor["status"]],
            verdicts.get(found("verdict"), ""),
            *(form.names[key][anchor[key]] for key in forms.PARTS),
            beside(found("creep_index_mm"), found("creep_limit_mm"), unit="mm"),
            beside(
                *map(found, ("apparent_free_length_m", "free_length_min_m", "free_length_max_m")),
                unit="m",
            ),
        )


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
