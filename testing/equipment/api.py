from rest_framework import serializers
from rest_framework.response import Response

from anchorsite.rest.pages import PageQuery, page_of, paged, valid
from anchorsite.rest.routes import SignedInRequest, described, route
from designs.access import visible_project
from testing.equipment.frozen import instrument_json, instruments
from testing.models import InstrumentKind


class EquipmentQuery(PageQuery):
    project = serializers.CharField(help_text="Its code.")
    after = serializers.IntegerField(min_value=0, default=0, help_text="Set by `next`.")


class CalibrationSerializer(serializers.Serializer):
    id = serializers.IntegerField()
    calibrated_on = serializers.DateField()
    valid_until = serializers.DateField()
    recorded_on = serializers.DateField(help_text="When the project was given it.")
    reference = serializers.CharField()
    points = serializers.ListField(
        child=serializers.ListField(child=serializers.FloatField(), min_length=2, max_length=2),
        allow_null=True,
        help_text="Rising pairs of bar and kN.",
    )


class InstrumentSerializer(serializers.Serializer):
    id = serializers.IntegerField()
    kind = serializers.ChoiceField(InstrumentKind.values)
    serial = serializers.CharField()
    resolution_kn = serializers.FloatField(required=False, allow_null=True, help_text="A jack's.")
    has_load_cell = serializers.BooleanField(required=False, help_text="A jack's, if true.")
    resolution_mm = serializers.FloatField(required=False, help_text="A gauge's.")
    counts_down = serializers.BooleanField(required=False, help_text="A gauge's.")
    calibration = CalibrationSerializer(allow_null=True)


@described("equipment", page_of(InstrumentSerializer), 400, 404, query=EquipmentQuery)
@route("GET")
def equipment(request: SignedInRequest) -> Response:
    """A project's jacks and gauges in use, each with its latest calibration."""
    query = valid(EquipmentQuery, request.query_params)
    project = visible_project(request.user, query["project"])
    rows = instruments(project.pk).filter(retired=False, pk__gt=query["after"]).order_by("pk")
    page, following = paged(request, rows, query["page_size"], lambda row: ("after", str(row.pk)))
    results = [instrument_json(each, each.calibration) for each in page]
    return Response({"next": following, "results": results})
