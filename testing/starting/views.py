"""The one page that leads to a verdict."""

from collections.abc import Callable
from typing import Any

from django.db import transaction
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.urls import path
from django.utils.translation import gettext as _

from anchorsite.accounts.actions import require_administrator
from anchorsite.plain.units import STORED, UNITS
from anchorsite.web.forms import Request, posted, run_action
from anchorsite.web.languages import in_units
from designs.access import RECORDERS, open_project
from designs.actions.projects import add_project
from designs.models import Project, Role, Units
from testing.imports.actions import upload
from testing.imports.forms import UploadForm
from testing.models import Import, LoadTest
from testing.models.imports import Subject
from testing.starting.actions import start_with_anchor
from testing.starting.forms import AnchorTestForm, FirstTestForm


def first_test_context(data: Any = None, units: str = STORED) -> dict[str, Any]:
    """For starting/form.html."""
    return {
        "form": FirstTestForm(data, units),
        "readings": UploadForm(None, None, Subject.READINGS),
        "units": units,
        "all_units": Units.choices,
    }


def first_test(request: Request) -> HttpResponse:
    require_administrator(request.user)
    units = asked if (asked := request.GET.get("units", "")) in UNITS else STORED
    with in_units(units):
        context = first_test_context(posted(request), units)
        values = context["form"].project_values
        return _page(request, lambda: add_project(request.user, values(), Role.SUPERVISOR), context)


def new_anchor_test(request: Request, code: str) -> HttpResponse:
    project, context = open_project(request, code, RECORDERS)
    context |= {"form": AnchorTestForm(posted(request), project), "tab": "anchors"}
    return _page(request, lambda: project, context)


def _page(
    request: Request, project: Callable[[], Project], context: dict[str, Any]
) -> HttpResponse:
    form = context["form"]
    has_readings = bool(request.FILES or request.POST.get("pasted", "").strip())
    data, files = (request.POST, request.FILES) if has_readings else (None, None)
    readings = UploadForm(data, files, Subject.READINGS)

    @transaction.atomic
    def save() -> HttpResponse:
        start = form.start()
        test = LoadTest.objects.visible_to(request.user).filter(pk=start.id).first()
        test = test or start_with_anchor(request.user, project(), form.anchor(), start)
        if not has_readings:
            return redirect("enter-readings", test.pk)
        entry = Import(project=test.project, subject=Subject.READINGS, load_test=test)
        return redirect(upload(request.user, entry, *readings.original(), {}))

    if not readings.errors and (done := run_action(form, save)):
        return done
    if request.FILES and not readings.errors:
        readings.add_error("file", _("Choose the file again."))  # A browser never refills it.
    return render(request, "starting/start.html", context | {"readings": readings})


urlpatterns = [
    path("start/", first_test, name="first-test"),
    path("projects/<slug:code>/start/", new_anchor_test, name="new-anchor-test"),
]
