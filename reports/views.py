import gzip
from functools import cache
from importlib.metadata import distribution
from pathlib import Path
from uuid import UUID

from django.contrib.auth.decorators import login_not_required
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import get_object_or_404
from django.views.decorators.cache import cache_control
from django.views.decorators.http import etag, require_safe
from django.views.decorators.vary import vary_on_headers

from anchorsite.web.forms import Request
from designs.access import visible_anchor, visible_project
from reports.charts import charts_of
from reports.charts.displacement import over_expected_band
from reports.charts.evidence import Evidence
from reports.charts.programme import charts_of_method
from reports.charts.residual import residual_charts
from testing.load_tests.access import visible_test


@require_safe
def charts(request: Request, test_id: UUID, evaluation_id: UUID) -> HttpResponse:
    """Of one evaluation, so that a page never shows one's checks beside another's curves."""
    evaluation = get_object_or_404(
        visible_test(request.user, test_id).evaluations, pk=evaluation_id
    )
    return JsonResponse({"charts": [chart._asdict() for chart in charts_of(evaluation)]})


@require_safe
def import_chart(request: Request, code: str, import_id: UUID) -> HttpResponse:
    found = visible_project(request.user, code).imports.only("project", "sheets")
    entry = get_object_or_404(found, pk=import_id)
    sheets = {str(place): each["drawn"] for place, each in enumerate(entry.sheets)}
    sheet = sheets.get(request.GET.get("test", "0"))
    drawn = [over_expected_band(Evidence.of_unsaved(sheet))] if sheet else []
    return JsonResponse({"charts": [chart._asdict() for chart in drawn]})


@require_safe
def anchor_charts(request: Request, anchor_id: UUID) -> HttpResponse:
    drawn = residual_charts(visible_anchor(request.user, anchor_id))
    return JsonResponse({"charts": [chart._asdict() for chart in drawn]})


@require_safe
def protocol_charts(request: Request, code: str, protocol_version: int) -> HttpResponse:
    versions = visible_project(request.user, code).protocols
    methods = get_object_or_404(versions, version=protocol_version).own_methods
    drawn = [chart for kind, own in methods.items() for chart in charts_of_method(own, kind)]
    return JsonResponse({"charts": [chart._asdict() for chart in drawn]})


@login_not_required
@require_safe
@cache_control(public=True, max_age=24 * 3600)
@vary_on_headers("Accept-Encoding")
@etag(lambda _request: f'W/"{distribution("plotly").version}"')
def plotly_script(request: HttpRequest) -> HttpResponse:
    """From the installed package: no CDN, and no copy in this one."""
    packed, kind = _packed_plotly(), "text/javascript; charset=utf-8"
    if "gzip" in request.headers.get("Accept-Encoding", ""):
        return HttpResponse(packed, kind, headers={"Content-Encoding": "gzip"})
    return HttpResponse(gzip.decompress(packed), kind)


@cache
def _packed_plotly() -> bytes:
    path = distribution("plotly").locate_file("plotly/package_data/plotly.min.js")
    return gzip.compress(Path(str(path)).read_bytes(), compresslevel=6)
