"""The downloads, and the page that takes a project's archive in."""

from functools import partial
from uuid import UUID

from django import forms
from django.contrib import messages
from django.core.exceptions import BadRequest
from django.http import FileResponse, HttpResponse, HttpResponseBase
from django.shortcuts import redirect
from django.urls import path, reverse
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy
from django.views.decorators.csrf import csrf_exempt, csrf_protect
from django.views.decorators.http import require_safe

from anchorsite.accounts.actions import require_administrator
from anchorsite.plain.errors import ConflictError
from anchorsite.web.forms import Request, form_page, posted
from designs.access import tab_page, visible_anchor, visible_project
from designs.models import Role
from reports.exports import downloads, loads, tables
from reports.exports.archive import unpack
from reports.exports.archive.actions import import_project
from reports.exports.downloads import FORMATS
from testing.load_tests.access import visible_test
from testing.models import LoadTest


@require_safe
def exports(request: Request, code: str) -> HttpResponse:
    project = visible_project(request.user, code)
    context = {"formats": FORMATS, "site": request.build_absolute_uri("/")}
    return tab_page(request, project, "reports", "exports/exports.html", context)


def _format(request: Request) -> str:
    chosen = request.GET.get("format", downloads.USUAL_FORMAT)
    if chosen not in FORMATS:
        raise BadRequest(f"format must be one of: {', '.join(FORMATS)}")
    return chosen


@require_safe
def cell_loads(request: Request, anchor_id: UUID) -> FileResponse:
    anchor = visible_anchor(request.user, anchor_id)
    words = (anchor.project.code, anchor.name)
    return downloads.table(partial(loads.series, anchor), _format(request), *words)


@require_safe
def register(request: Request, code: str) -> FileResponse:
    return downloads.register(visible_project(request.user, code), _format(request))


@require_safe
def project_readings(request: Request, code: str) -> FileResponse:
    return downloads.readings(visible_project(request.user, code), _format(request))


@require_safe
def readings(request: Request, test_id: UUID) -> FileResponse:
    test = visible_test(request.user, test_id, "project", "anchor")
    table = partial(tables.readings, LoadTest.objects.filter(pk=test.pk))
    words = (test.project.code, test.anchor.name, str(test.number))
    return downloads.table(table, _format(request), *words)


@require_safe
def archive(request: Request, code: str) -> HttpResponseBase:
    try:
        return downloads.archive(request.user, visible_project(request.user, code))
    except ConflictError as error:
        messages.error(request, str(error))
        return redirect("exports", code)


class ArchiveForm(forms.Form):
    file = forms.FileField(
        label=gettext_lazy("Archive"), widget=forms.FileInput({"accept": ".zip"})
    )
    role = forms.ChoiceField(
        label=gettext_lazy("Your role"), choices=Role.choices, initial=Role.SUPERVISOR
    )


@csrf_exempt
def import_archive(request: Request) -> HttpResponse:
    """The CSRF check reads the body, which may be gigabytes, so here it comes second."""
    require_administrator(request.user)
    return _import_archive(request)


@csrf_protect
def _import_archive(request: Request) -> HttpResponse:
    form = ArchiveForm(posted(request), request.FILES or None)
    form.fields["file"].help_text = _("Up to %(most)s MB.") % {"most": unpack.MOST_MB}

    def save() -> HttpResponse:
        done = import_project(request.user, form.cleaned_data["file"], form.cleaned_data["role"])
        messages.success(request, _("The project is imported. Add its members next."))
        if done.known_people:
            said = _("Matched by username to accounts here: %(names)s.")
            messages.info(request, said % {"names": ", ".join(done.known_people)})
        if done.new_people:
            said = _("New accounts that cannot sign in: %(names)s.")
            messages.info(request, said % {"names": ", ".join(done.new_people)})
        return redirect(done.project)

    return form_page(
        request,
        form,
        save,
        title=_("Import a project"),
        lead=_(
            "From the ZIP that another installation exported. People are matched by username, and"
            " only you get a role in it."
        ),
        button=_("Import"),
        back=reverse("home"),
    )


urlpatterns = [
    path("anchors/<uuid:anchor_id>/loads/export/", cell_loads, name="export-loads"),
    path("import-project/", import_archive, name="import-project"),
    path("projects/<slug:code>/exports/", exports, name="exports"),
    path("projects/<slug:code>/exports/register/", register, name="export-register"),
    path("projects/<slug:code>/exports/readings/", project_readings, name="export-all-readings"),
    path("projects/<slug:code>/exports/archive/", archive, name="export-archive"),
    path("tests/<uuid:test_id>/export/", readings, name="export-readings"),
]
