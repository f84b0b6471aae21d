"""What the records show across anchors, on pages and over REST: grout batches, and rows."""

from typing import Any

from django.core.paginator import Paginator
from django.http import HttpResponse
from django.urls import path
from rest_framework import serializers
from rest_framework.response import Response

from anchorsite.plain.checks import Check
from anchorsite.rest.checks import CheckSerializer
from anchorsite.rest.pages import page_of, valid
from anchorsite.rest.routes import SignedInRequest, described, route
from anchorsite.web.forms import Request
from anchorsite.web.languages import active_language
from designs.access import tab_page, visible_project
from testing.grout.batches import Listed, listing
from testing.records.display import samples_table
from testing.records.rows import Row, rows_of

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


class OfProjectQuery(serializers.Serializer):
    project = serializers.CharField()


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


@described("grout_batches", page_of(BatchSerializer), 400, 404, query=OfProjectQuery)
@route("GET")
def grout_batches(request: SignedInRequest) -> Response:
    """Each batch of grout, with its laboratory results and its anchors. Write a `grout_sample`."""
    project = visible_project(request.user, valid(OfProjectQuery, request.query_params)["project"])
    found = [
        {"batch": each.batch.name, "samples": each.batch.samples, "anchors": each.anchors}
        | {"check": each.check.to_json(active_language())}
        for each in listing(project.pk)
    ]
    return Response({"next": None, "results": BatchSerializer(found, many=True).data})


@described("stressing_order", page_of(RowSerializer), 400, 404, query=OfProjectQuery)
@route("GET")
def stressing_order(request: SignedInRequest) -> Response:
    """Each row of anchors: the order of stressing that is proposed, and the one that was taken."""
    project = visible_project(request.user, valid(OfProjectQuery, request.query_params)["project"])

    def shape(front: str, row: Row) -> dict[str, Any]:
        return {"work_front": front, "anchors": row.turns, "checks": _checks(*row.checks)}

    found = [shape(front.name, row) for front in project.workfronts.all() for row in rows_of(front)]
    return Response({"next": None, "results": RowSerializer(found, many=True).data})


pages = [
    path("projects/<slug:code>/grout/", batches_page, name="grout-batches"),
    path("projects/<slug:code>/stressing-order/", order_page, name="stressing-order"),
]
api = [
    path("grout-batches/", grout_batches, name="api-grout-batches"),
    path("stressing-order/", stressing_order, name="api-stressing-order"),
]
