"""Starting a project's own method from a copy, a template or a file, and changing it."""

import re
from typing import Any

from django import forms
from django.http import Http404, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import path
from django.utils.http import content_disposition_header
from django.utils.text import slugify
from django.utils.translation import gettext_lazy as _
from django.views.decorators.http import require_safe

from anchorsite.plain.fields import Data
from anchorsite.plain.inputs import InputError
from anchorsite.plain.wording import Message
from anchorsite.templatetags.ui import num
from anchorsite.web.declared_forms import DeclaredForm
from anchorsite.web.forms import Request, form_page, posted, run_action
from anchorsite.web.languages import say
from designs.access import RECORDERS, project_context, visible_project
from testing.methods import METHODS
from testing.methods.project.copies import copy_of
from testing.methods.project.fields import COPIED_FROM, FORM_FIELDS, SECTIONS, TEMPLATE
from testing.methods.project.one_limit import spelled_out
from testing.methods.project.templates import TEMPLATES, from_template
from testing.models import Kind
from testing.protocol import actions, method_files
from testing.protocol.own_methods import blanks, checked, originals


class OwnMethodForm(DeclaredForm):
    def __init__(self, data: Any, specification: Data) -> None:
        minutes = "  ".join(map(num, specification["reading_minutes"]))
        super().__init__(
            data, FORM_FIELDS, spelled_out(specification) | {"reading_minutes": minutes}
        )
        self.fields["reading_minutes"] = forms.CharField(
            label=self.fields["reading_minutes"].label,
            help_text=self.fields["reading_minutes"].help_text,
        )
        self.fields[COPIED_FROM.key].disabled = self.fields[TEMPLATE.key].disabled = True

    def sections(self) -> list[tuple[str, list[dict[str, Any]]]]:
        return [
            (say(title), self.entries(tuple(field for field in fields if field is not TEMPLATE)))
            for title, fields in SECTIONS
        ]

    def specification(self, kind: str) -> Data | None:
        """None if a row is at fault, which is then said beside it."""
        try:
            return checked(self.read(), kind)
        except InputError as error:
            if not (found := re.fullmatch(r"(\w+)\[(\d+)\]\.(\w+)", error.key)):
                raise
            rows = [row for row in self.tables[found[1]] if row.has_changed()]
            rows[int(found[2])].add_error(found[3], say(error.reason))
            return None


class MethodFileForm(forms.Form):
    file = forms.FileField(
        label=_("Method file"),
        help_text=_("It takes the place of the draft's own method for the same kind of test."),
    )

    def clean_file(self) -> tuple[str, Data]:
        try:
            return method_files.read(self.cleaned_data["file"])
        except InputError as error:
            named = Message("{key}: {reason}", key=error.key, reason=error.reason)
            raise forms.ValidationError(say(named if error.key else error.reason)) from None


def own_method(request: Request, code: str) -> HttpResponse:
    """With `kind`, the form. It starts from a `copy` or a `template`, or else the draft's."""
    project = visible_project(request.user, code)
    context = project_context(request.user, project, RECORDERS) | {"tab": "protocol"}
    held, kind = actions.next_draft(project).own_methods, request.GET.get("kind", "")

    def save(kind: str, specification: Data | None) -> HttpResponse:
        draft = actions.save_draft(request.user, project, {"own_methods": {kind: specification}})
        return redirect(f"{draft.get_absolute_url()}#own-{kind}")

    if not (start := _start(request, kind) or held.get(kind)):
        upload = MethodFileForm(posted(request), request.FILES or None)
        return form_page(
            request,
            upload,
            lambda: save(*upload.cleaned_data["file"]),
            "protocol/own_methods.html",
            kinds=_choices(held),
            **context,
        )
    if "remove" in request.POST:
        return save(kind, None)
    form, template = OwnMethodForm(posted(request), start), TEMPLATES.get(start.get("template", ""))
    context |= {"kind": Kind(kind).label, "held": kind in held, "blanks": "; ".join(blanks(start))}
    context["source"] = template and say(template.source)

    def save_form() -> HttpResponse | None:
        return save(kind, found) if (found := form.specification(kind)) else None

    page = context | {"form": form}
    return run_action(form, save_form) or render(request, "protocol/own_method.html", page)


def _start(request: Request, kind: str) -> Data | None:
    if original := request.GET.get("copy"):
        if (original, kind) not in [(key, of.value) for key, of in originals()]:
            raise Http404
        return copy_of(original, kind)
    if key := request.GET.get("template"):
        if key not in TEMPLATES or kind not in TEMPLATES[key].by_kind:
            raise Http404
        return from_template(key, kind)
    return None


def _choices(held: dict[str, Data]) -> list[dict[str, Any]]:
    return [
        {
            "kind": kind,
            "held": held.get(kind),
            "originals": [(key, say(METHODS[key].title)) for key, of in originals() if of == kind],
            "templates": [
                (key, say(each.title), say(each.source))
                for key, each in TEMPLATES.items()
                if kind in each.by_kind
            ],
        }
        for kind in Kind
    ]


@require_safe
def method_file(request: Request, code: str, protocol_version: int, kind: str) -> HttpResponse:
    versions = visible_project(request.user, code).protocols
    specification = get_object_or_404(versions, version=protocol_version).own_methods.get(kind)
    if specification is None:
        raise Http404
    name = f"{slugify(specification['name'])[:80] or 'method'}-{kind}.json"
    return HttpResponse(
        method_files.write(kind, specification),
        content_type="application/json",
        headers={"Content-Disposition": content_disposition_header(True, name)},
    )


urlpatterns = [
    path("projects/<slug:code>/protocol/draft/own-method/", own_method, name="own-method"),
    path(
        "projects/<slug:code>/protocol/<int:protocol_version>/own-method/<slug:kind>.json",
        method_file,
        name="method-file",
    ),
]
