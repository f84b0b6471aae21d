"""The sheet, for the OpenAPI schema. testing.methods.sheet reads it, with the same ranges."""

from typing import Any

from rest_framework import serializers

from anchorsite.rest.fields import Body, Quantity, figure
from designs.calc.anchor import ANCHOR_LOAD, RANGES, AnchorData
from testing.methods import METHODS
from testing.methods.sheet import DISPLACEMENT, KINDS, LAST_STEP, LOAD, MINUTES, RESOLUTION


def _flag() -> serializers.BooleanField:
    return serializers.BooleanField(required=False, allow_null=True)


class SheetAnchorSerializer(Body):
    name = serializers.CharField(max_length=200, allow_blank=True)
    service_life = serializers.ChoiceField(["permanent", "temporary"])
    cohesive_ground = _flag()

    def get_fields(self) -> dict[str, Any]:
        return super().get_fields() | {
            key: Quantity(valid) if key in AnchorData._field_defaults else figure(valid)
            for key, valid in RANGES.items()
        }


class SheetInvestigationSerializer(Body):
    done = _flag()
    failure_reached = _flag()
    higher_creep_admissible = _flag()
    critical_creep_load_kn = Quantity(ANCHOR_LOAD)


class SheetReadingSerializer(Body):
    step = serializers.IntegerField(min_value=0, max_value=LAST_STEP)
    minutes = figure(MINUTES)
    load_kn = figure(LOAD)
    displacement_mm = figure(DISPLACEMENT)
    pulled_out = _flag()


class SheetSerializer(Body):
    method = serializers.ChoiceField(list(METHODS))
    kind = serializers.ChoiceField(KINDS)
    anchor = SheetAnchorSerializer()
    investigation = SheetInvestigationSerializer(required=False, allow_null=True)
    proof_load_kn = Quantity(ANCHOR_LOAD)
    resolution_mm = Quantity(RESOLUTION)
    critical_creep_load_kn = Quantity(ANCHOR_LOAD)
    readings = SheetReadingSerializer(many=True, required=False, allow_null=True)
