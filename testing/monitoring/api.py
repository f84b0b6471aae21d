"""An anchor's load cell and its series, and a project's monitoring, over REST."""

from contextlib import suppress
from itertools import islice
from typing import Any
from uuid import UUID

from django.core.exceptions import ValidationError
from django.http import Http404
from django.urls import path
from django.utils.translation import gettext as _
from drf_spectacular.utils import extend_schema, inline_serializer
from rest_framework import serializers
from rest_framework.response import Response

from anchorsite.plain.inputs import InputError, read_text
from anchorsite.rest.errors import errors
from anchorsite.rest.fields import Body, number
from anchorsite.rest.pages import PageQuery, page_of, paged, valid
from anchorsite.rest.parsing import TooLarge
from anchorsite.rest.routes import SignedInRequest, described, route
from anchorsite.web.forms import LONGEST_REASON
from anchorsite.web.languages import active_language
from designs.access import RECORDERS, require, visible_anchor, visible_project
from designs.models import Anchor
from testing.acceptance.status import moment
from testing.monitoring import actions
from testing.monitoring.cell import CELL
from testing.monitoring.schedule import TASKS, due_now
from testing.monitoring.sent import read_sent
from testing.monitoring.series import Clock, Reading, moment_of
from testing.monitoring.standing import Condition, standings
from testing.monitoring.stored import readings_of

LARGEST_BATCH = 100_000


class LoadSerializer(serializers.Serializer):
    taken_at = serializers.DateTimeField(help_text="With no zone, it is in the project's.")
    load_kn = serializers.FloatField(required=False, help_text="Needed unless `gauges` is sent.")
    temperature_c = serializers.FloatField(required=False, allow_null=True)
    gauges = serializers.ListField(
        child=serializers.FloatField(),
        required=False,
        help_text="The gauges' own values, for the cell's calibration to make into a load.",
    )


class LoadOutcomeSerializer(serializers.Serializer):
    taken_at = serializers.CharField(allow_null=True)
    outcome = serializers.ChoiceField(["stored", "duplicate", "conflict", "invalid"])
    reason = serializers.CharField(required=False)


class LoadsQuery(PageQuery):
    after = serializers.DateTimeField(required=False)


class CellSerializer(Body):
    data = serializers.JSONField(  # type: ignore[assignment]
        help_text=f"Keys: {', '.join(field.key for field in CELL.fields)}."
    )
    reason = serializers.CharField(max_length=LONGEST_REASON, required=False, allow_blank=True)


class MonitoredSerializer(serializers.Serializer):
    anchor_id = serializers.UUIDField(source="anchor.pk")
    anchor = serializers.CharField(source="anchor.name")
    condition = serializers.ChoiceField(Condition.values)
    load_kn = number()
    percent = serializers.FloatField(allow_null=True, help_text="Of the lock-off load.")
    measured_on = serializers.DateField(allow_null=True)
    crosses_on = serializers.DateField(allow_null=True, help_text="An alarm, by the trend.")


class DueSerializer(serializers.Serializer):
    anchor_id = serializers.UUIDField()
    anchor = serializers.CharField()
    check = serializers.ChoiceField(list(TASKS), source="kind")
    on = serializers.DateField()


class MonitoringSerializer(serializers.Serializer):
    anchors = MonitoredSerializer(many=True)
    due = DueSerializer(many=True)


@extend_schema(
    methods=["GET"],
    operation_id="loads",
    description="The series of the anchor's load cells, oldest first.",
    parameters=[LoadsQuery],
    responses={200: page_of(LoadSerializer), **errors(400, 404)},
)
@extend_schema(
    methods=["POST"],
    operation_id="record_loads",
    description="Store readings. Each gets its own outcome, and sending it again is harmless.",
    request=LoadSerializer(many=True),
    responses={
        200: inline_serializer("LoadOutcomes", {"results": LoadOutcomeSerializer(many=True)}),
        **errors(400, 403, 404, 409, 413),
    },
)
@route("GET", "POST")
def loads(request: SignedInRequest, anchor_id: UUID) -> Response:
    anchor = visible_anchor(request.user, anchor_id)
    if request.method == "POST":
        require(request.user, anchor.project_id, RECORDERS)
        return _record(request, anchor)
    query = valid(LoadsQuery, request.query_params)
    after_s = round(query["after"].timestamp(), 3) if "after" in query else 0
    rows = [_row(each) for each in islice(readings_of(anchor, after_s), query["page_size"] + 1)]
    page, following = paged(request, rows, query["page_size"], lambda r: ("after", r["taken_at"]))
    return Response({"next": following, "results": page})


def _row(reading: Reading) -> dict[str, Any]:
    at_s, load_kn, temperature_c, *gauges = reading
    taken_at = moment(moment_of(at_s)).replace(".000000", "")
    row = {"taken_at": taken_at, "load_kn": load_kn, "temperature_c": temperature_c}
    return row | {"gauges": gauges} if gauges else row


def _record(request: SignedInRequest, anchor: Anchor) -> Response:
    items: Any = request.data
    if not isinstance(items, list):
        raise ValidationError(_("The body must be a list of readings."))
    if len(items) > LARGEST_BATCH:
        raise TooLarge(_("Send at most %(count)s readings at a time.") % {"count": LARGEST_BATCH})
    results: list[dict[str, Any]] = [{"taken_at": _echoed_time(item)} for item in items]

    def read(intake: actions.Intake) -> list[Reading]:
        clock, readings = Clock(anchor.project.zone), []
        for item, result in zip(items, results, strict=True):
            try:
                reading = read_sent(item, clock, intake.converter)
                intake.check_time(reading[0])
                readings.append(reading)
            except InputError as error:
                result |= {"outcome": "invalid", "reason": error.render(active_language())}
        return readings

    outcomes = iter(actions.record_loads(request.user, anchor, read))
    for result in results:
        if "outcome" not in result:
            result["outcome"] = next(outcomes)
    return Response({"results": results})


def _echoed_time(item: Any) -> str | None:
    with suppress(InputError, AttributeError):
        return read_text(item, "taken_at", 40) or None
    return None


@extend_schema(
    methods=["GET"], operation_id="load_cell", responses={200: CellSerializer, **errors(404)}
)
@extend_schema(
    methods=["POST"],
    operation_id="save_load_cell",
    request=CellSerializer,
    responses={200: CellSerializer, **errors(400, 403, 404, 409)},
)
@route("GET", "POST")
def load_cell(request: SignedInRequest, anchor_id: UUID) -> Response:
    """The cell in use. A new calibration works out its stored loads again, and needs a reason."""
    anchor = visible_anchor(request.user, anchor_id)
    if request.method == "POST":
        require(request.user, anchor.project_id, RECORDERS)
        body = valid(CellSerializer, request.data)
        try:
            actions.save_cell(request.user, anchor, body["data"], body.get("reason", ""))
        except InputError as error:
            raise error.within("data") from None
    if not (cell := actions.cell_in_use(anchor)):
        raise Http404
    return Response({"data": cell.data})


@described("monitoring", MonitoringSerializer, 404)
@route("GET")
def monitoring(request: SignedInRequest, code: str) -> Response:
    """How each monitored anchor stands, the most pressing first, and the checks that are due."""
    project = visible_project(request.user, code)
    whole = {"anchors": standings(project), "due": due_now(project)}
    return Response(MonitoringSerializer(whole).data)


urlpatterns = [
    path("anchors/<uuid:anchor_id>/loads/", loads, name="api-loads"),
    path("anchors/<uuid:anchor_id>/load-cell/", load_cell, name="api-load-cell"),
    path("projects/<slug:code>/monitoring/", monitoring, name="api-monitoring"),
]
