"""The pages' downloads, for a program with a token."""

from typing import Any

from django.http import HttpResponseBase
from django.urls import path
from drf_spectacular.types import OpenApiTypes
from rest_framework import serializers

from anchorsite.rest.pages import valid
from anchorsite.rest.routes import SignedInRequest, described, route
from anchorsite.web.languages import in_units
from designs.access import visible_project
from reports.exports import downloads
from reports.exports.writing import XLSX

_TABLE = {(200, media_type): OpenApiTypes.BINARY for media_type in (XLSX, "text/csv")}


class FormatQuery(serializers.Serializer):
    format = serializers.ChoiceField(
        list(downloads.FORMATS),
        default=downloads.USUAL_FORMAT,
        help_text="`csv` is the same in every language, and always in kN, mm and m.",
    )


def _table(request: SignedInRequest, code: str, download: Any) -> HttpResponseBase:
    project = visible_project(request.user, code)
    chosen = valid(FormatQuery, request.query_params)["format"]
    # REST's own figures are in stored units, but a spreadsheet is for people.
    with in_units(project.units):
        return download(project, chosen)


@described("export_register", _TABLE, 400, 404, query=FormatQuery)
@route("GET")
def register(request: SignedInRequest, code: str) -> HttpResponseBase:
    """Each anchor with its design, status and test figures."""
    return _table(request, code, downloads.register)


@described("export_readings", _TABLE, 400, 404, query=FormatQuery)
@route("GET")
def readings(request: SignedInRequest, code: str) -> HttpResponseBase:
    """The readings that count, of every test."""
    return _table(request, code, downloads.readings)


@described("export_archive", {(200, "application/zip"): OpenApiTypes.BINARY}, 403, 404, 409)
@route("GET")
def archive(request: SignedInRequest, code: str) -> HttpResponseBase:
    """The whole project, for a supervisor."""
    return downloads.archive(request.user, visible_project(request.user, code))


urlpatterns = [
    path("projects/<slug:code>/exports/register/", register, name="api-export-register"),
    path("projects/<slug:code>/exports/readings/", readings, name="api-export-readings"),
    path("projects/<slug:code>/exports/archive/", archive, name="api-export-archive"),
]
