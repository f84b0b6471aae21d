"""What the records show across anchors, on pages and over REST: grout batches, and rows."""

from collections.abc import Iterator
from itertools import islice
from typing import Any

from django.core.paginator import Paginator
from django.http import HttpResponse
from django.urls import path
from rest_framework import serializers
from rest_framework.response import Response

from anchorsite.plain.checks import Check
from anchorsite.rest.checks import CheckSerializer
from anchorsite.rest.pages import PageQuery, ignored, page_of, paged, valid
from anchorsite.rest.routes import SignedInRequest, described, route
from anchorsite.web.forms import Request
from anchorsite.web.languages import active_language
from designs.access import tab_page, visible_project
from testing.grout.batches import Listed, in_order, listing
from testing.records.display import samples_table
from testing.records.rows import rows_of

BATCHES_A_PAGE = 25
ROWS_A_PAGE = 10


def _checks(*checks: Check) -> list[dict[str, Any]]:
    return [check.to_json(active_language()) for check in checks]


def batches_page(request: Request, code: str) -> HttpResponse:
    project = visible_project(request.user, code)
    page = Paginator(listing(project.pk), BATCHES_A_PAGE).get_page(request.GET.get("page"))
    shown = [(each, {"checks": _checks(each.check)}, *_results(each)) for each in page]
    context = {"page": page, "batches": shown}
    return tab_page(request, project, "protocol", "records/batches.html", context)


def _results(listed: Listed) -> tuple[list[str], list[tuple[Any, list[str]]]]:
    samples = listed.batch.samples
    table = samples_table([sample.data for sample in samples])
    return table.headings, list(zip(samples, table.rows, strict=True))


def order_page(request: Request, code: str) -> HttpResponse:
    project = visible_project(request.user, code)
    fronts = list(project.workfronts.all())
    front = next(
        (f for f in fronts if f.name == request.GET.get("front")), next(iter(fronts), None)
    )
    page = Paginator(rows_of(front) if front else [], ROWS_A_PAGE).get_page(request.GET.get("page"))
    shown = [(row, {"checks": _checks(*row.checks)}) for row in page]
    context = {"fronts": fronts, "front": front, "page": page, "rows": shown}
    return tab_page(request, project, "protocol", "records/order.html", context)


class BatchQuery(PageQuery):
    project = serializers.CharField()
    after = serializers.CharField(default="", help_text="As `next` gives it.")


class RowQuery(PageQuery):
    project = serializers.CharField()
    after = serializers.RegexField(
        r"^[0-9]{1,18}-[0-9]{1,9}$", default="0-0", help_text="As `next` gives it."
    )


class BatchAnchorSerializer(serializers.Serializer):
    anchor_id = serializers.UUIDField(source="pk")
    anchor = serializers.CharField(source="name")
    status = serializers.CharField()


class SampleSerializer(serializers.Serializer):
    id = serializers.UUIDField(help_text="Of the record.")
    anchor_id = serializers.UUIDField()
    data = serializers.DictField()  # type: ignore[assignment]


class BatchSerializer(serializers.Serializer):
    batch = serializers.CharField()
    check = CheckSerializer()
    samples = SampleSerializer(many=True)
    anchors = BatchAnchorSerializer(many=True)


class TurnSerializer(serializers.Serializer):
    anchor_id = serializers.UUIDField(source="anchor.pk")
    anchor = serializers.CharField(source="anchor.name")
    proposed = serializers.IntegerField()
    taken = serializers.IntegerField(allow_null=True, help_text="Equal where the order is unknown.")
    stressed_on = serializers.DateField(allow_null=True)


class RowSerializer(serializers.Serializer):
    work_front = serializers.CharField()
    anchors = TurnSerializer(many=True, help_text="Along the wall.")
    checks = CheckSerializer(many=True)


@described("grout_batches", page_of(BatchSerializer, with_ignored=True), 400, 404, query=BatchQuery)
@route("GET")
def grout_batches(request: SignedInRequest) -> Response:
    """Each batch of grout, with its laboratory results and its anchors. Write a `grout_sample`."""
    query = valid(BatchQuery, request.query_params)
    listed = listing(visible_project(request.user, query["project"]).pk)
    found = (
        {"batch": name, "after": name, "samples": each.batch.samples, "anchors": each.anchors}
        | {"check": each.check.to_json(active_language())}
        for each in listed
        if in_order(name := each.batch.name) > in_order(query["after"])
    )
    return _page(request, BatchQuery, BatchSerializer, found, query["page_size"])


@described("stressing_order", page_of(RowSerializer, with_ignored=True), 400, 404, query=RowQuery)
@route("GET")
def stressing_order(request: SignedInRequest) -> Response:
    """Each row of anchors: the order of stressing that is proposed, and the one that was taken."""
    query = valid(RowQuery, request.query_params)
    project = visible_project(request.user, query["project"])
    after = tuple(map(int, query["after"].split("-")))
    found = (
        {"work_front": front.name, "after": f"{front.pk}-{number}", "anchors": row.turns}
        | {"checks": _checks(*row.checks)}
        for front in project.workfronts.filter(pk__gte=after[0]).order_by("pk")
        for number, row in enumerate(rows_of(front), 1)
        if (front.pk, number) > after
    )
    return _page(request, RowQuery, RowSerializer, found, query["page_size"])


def _page(
    request: SignedInRequest, query: Any, shape: Any, rows: Iterator[dict[str, Any]], size: int
) -> Response:
    found = list(islice(rows, size + 1))
    page, following = paged(request, found, size, lambda row: ("after", row["after"]))
    results = shape(page, many=True).data
    return Response({"next": following, "results": results, "ignored": ignored(request, query)})


pages = [
    path("projects/<slug:code>/grout/", batches_page, name="grout-batches"),
    path("projects/<slug:code>/stressing-order/", order_page, name="stressing-order"),
]
api = [
    path("grout-batches/", grout_batches, name="api-grout-batches"),
    path("stressing-order/", stressing_order, name="api-stressing-order"),
]
