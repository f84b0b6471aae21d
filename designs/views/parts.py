"""The design page: work fronts, ground zones and anchor types."""

from functools import partial
from typing import Any, NamedTuple

from django.db.models import Count
from django.forms import Form, ModelForm
from django.http import HttpResponse
from django.shortcuts import get_object_or_404
from django.urls import reverse
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from anchorsite.web.forms import Request, form_page, posted
from designs import forms
from designs.access import RECORDERS, open_project, project_context, tab_page, visible_project
from designs.actions import projects as actions
from designs.models import Project
from designs.summaries import summary


class Kind(NamedTuple):
    form: type[ModelForm]
    title: Any

    @property
    def model(self) -> Any:
        return self.form._meta.model


KINDS = {
    "work-front": Kind(forms.WorkFrontForm, gettext_lazy("Work front")),
    "ground-zone": Kind(forms.GroundZoneForm, gettext_lazy("Ground zone")),
    "anchor-type": Kind(forms.AnchorTypeForm, gettext_lazy("Anchor type")),
}


def design(request: Request, code: str) -> HttpResponse:
    project = visible_project(request.user, code)
    context = {
        "fronts": _counted(project, "work_front"),
        "zones": _counted(project, "ground_zone"),
        "types": _counted(project, "anchor_type"),
    }
    return tab_page(request, project, "design", "designs/design.html", context)


def _counted(project: Project, key: str) -> list[Any]:
    in_use = project.anchors.filter(removed=False).order_by().values_list(key)
    counts = summary(project, key, lambda: dict(in_use.annotate(count=Count("*"))))
    parts = list(forms.PARTS[key].objects.filter(project=project))
    for part in parts:
        part.anchor_count = counts.get(part.pk, 0)
    return parts


def edit_part(request: Request, code: str, slug: str, part_id: int | None = None) -> HttpResponse:
    project, kind = visible_project(request.user, code), KINDS[slug]
    context = project_context(request.user, project, RECORDERS)
    part = kind.model(project=project)
    if part_id is not None:
        part = get_object_or_404(kind.model, project=project, pk=part_id)
        context["remove"] = reverse(f"remove-{slug}", args=[code, part_id])
    form = kind.form(posted(request), instance=part)
    # While a new project is being set up, its first page says what comes next.
    back = reverse("design" if project.anchors.exists() else "project", args=[code])

    def save() -> None:
        actions.save_part(request.user, part, form.cleaned_data)

    return form_page(
        request,
        form,
        save,
        "designs/part.html",
        title=kind.title,
        back=back,
        tab="design",
        **context,
    )


def remove_part(request: Request, code: str, slug: str, part_id: int) -> HttpResponse:
    project, context = open_project(request, code, RECORDERS)
    part = get_object_or_404(KINDS[slug].model, project=project, pk=part_id)
    back = reverse("design", args=[code])
    remove = partial(actions.remove_part, request.user, part)
    title = _("Remove %(name)s?") % {"name": part}
    form = Form(posted(request))
    return form_page(request, form, remove, title=title, button=_("Remove"), back=back, **context)
