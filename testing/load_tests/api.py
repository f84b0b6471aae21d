from uuid import UUID

from drf_spectacular.utils import extend_schema, extend_schema_field
from rest_framework import serializers
from rest_framework.response import Response

from anchorsite.rest.errors import errors
from anchorsite.rest.fields import Body, Quantity
from anchorsite.rest.pages import page_of, valid
from anchorsite.rest.routes import SignedInRequest, described, route
from anchorsite.web.forms import LONGEST_REASON
from designs.access import RECORDERS, require, visible_anchor
from designs.calc.anchor import ANCHOR_LOAD, RANGES
from testing.equipment.frozen import read_equipment
from testing.load_tests import actions
from testing.load_tests.access import PAGE_RELATED, visible_test
from testing.load_tests.inputs import OPTIONS
from testing.load_tests.listing_api import LoadTestQuery, LoadTestRowSerializer, list_tests
from testing.load_tests.shapes import LoadTestSerializer, load_test_json
from testing.load_tests.sheet_schema import SheetSerializer
from testing.methods import METHODS
from testing.methods.own_lengths import LENGTHS
from testing.methods.sheet import GAUGE_BASES, LOAD_RESOLUTION, RESOLUTION
from testing.models import Kind


class UsedInstrumentSerializer(serializers.Serializer):
    id = serializers.IntegerField()
    calibration_id = serializers.IntegerField(
        required=False, allow_null=True, help_text="Absent: its latest."
    )


@extend_schema_field(UsedInstrumentSerializer(many=True))
class EquipmentField(serializers.JSONField):
    """Left for `read_equipment`, which the tablets' queue shares."""


def _own_length(key: str) -> Quantity:
    field = Quantity(RANGES[key])
    field.help_text = "m. The test nail's own, for FHWA-GEC7. Absent: the anchor's."
    return field


class StartSerializer(Body):
    id = serializers.UUIDField(required=False, allow_null=True)
    anchor_id = serializers.UUIDField()
    method = serializers.ChoiceField(list(METHODS))
    kind = serializers.ChoiceField(Kind.values)
    proof_load_kn = Quantity(ANCHOR_LOAD)
    resolution_mm = Quantity(RESOLUTION)
    load_resolution_kn = Quantity(LOAD_RESOLUTION)
    measured_from = serializers.ChoiceField(list(GAUGE_BASES), required=False, allow_null=True)
    extended_creep = serializers.BooleanField(
        required=False, allow_null=True, help_text="For a suitability test to FHWA-GEC4."
    )
    enhanced_creep = serializers.BooleanField(
        required=False, allow_null=True, help_text="For an acceptance test to FHWA-GEC4."
    )
    bond_length_m = _own_length("bond_length_m")
    free_length_m = _own_length("free_length_m")
    external_length_m = _own_length("external_length_m")
    equipment = EquipmentField(required=False, help_text="The jack and gauges.")


class TakeBackSerializer(Body):
    reason = serializers.CharField(max_length=LONGEST_REASON)


def answer(request: SignedInRequest, test_id: UUID, status: int = 200) -> Response:
    return Response(load_test_json(visible_test(request.user, test_id, *PAGE_RELATED)), status)


@extend_schema(
    methods=["GET"],
    operation_id="load_tests",
    description="A project's tests, in the order in which they were started.",
    parameters=[LoadTestQuery],
    responses={200: page_of(LoadTestRowSerializer, with_ignored=True), **errors(400, 404)},
)
@extend_schema(
    methods=["POST"],
    operation_id="start_load_test",
    description="Start a test: 201. Sent again, it gives the same test: 200.",
    request=StartSerializer,
    responses={201: LoadTestSerializer, 200: LoadTestSerializer, **errors(400, 403, 404, 409)},
)
@route("GET", "POST")
def start(request: SignedInRequest) -> Response:
    if request.method != "POST":
        return list_tests(request)
    body = valid(StartSerializer, request.data)
    anchor = visible_anchor(request.user, body["anchor_id"])
    options = {key: body.get(key) for key in (*OPTIONS, *LENGTHS)}
    asked = actions.Start(
        body["method"], body["kind"], options, read_equipment(body), body.get("id")
    )
    test, new = actions.start_test(request.user, anchor, asked)
    return answer(request, test.pk, 201 if new else 200)


@described("load_test", LoadTestSerializer, 404)
@route("GET")
def load_test(request: SignedInRequest, test_id: UUID) -> Response:
    """A test with its plan, its latest evaluation and its decision."""
    return answer(request, test_id)


@described("sheet", SheetSerializer, 404)
@route("GET")
def sheet(request: SignedInRequest, test_id: UUID) -> Response:
    """The test as a sheet, which `evaluate/` and `anchorsite evaluate` take."""
    return Response(visible_test(request.user, test_id).sheet())


@described("submit", LoadTestSerializer, 403, 404, 409)
@route("POST")
def submit(request: SignedInRequest, test_id: UUID) -> Response:
    """Close the test for review."""
    actions.submit_test(request.user, visible_test(request.user, test_id))
    return answer(request, test_id)


@described("take_back", LoadTestSerializer, 400, 403, 404, 409, body=TakeBackSerializer)
@route("POST")
def take_back(request: SignedInRequest, test_id: UUID) -> Response:
    """Open a submitted test again, before it is decided."""
    test = visible_test(request.user, test_id)
    require(request.user, test.project_id, RECORDERS)
    actions.take_back(request.user, test, valid(TakeBackSerializer, request.data)["reason"])
    return answer(request, test_id)
