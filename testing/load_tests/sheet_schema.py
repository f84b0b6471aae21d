"""The sheet, for the OpenAPI schema. testing.methods.sheet reads it, with the same ranges."""

from typing import Any

from rest_framework import serializers

from anchorsite.plain.fields import LONGEST, Field
from anchorsite.rest.fields import Body, Quantity, figure
from designs.calc.anchor import ANCHOR_LOAD, SHEET_RANGES, AnchorData
from testing.methods import METHODS
from testing.methods.project.fields import (
    CRITERION_FIELDS,
    FIELDS,
    READING_TIME,
    STEP_FIELDS,
    Times,
)
from testing.methods.sheet import (
    DISPLACEMENT,
    GAUGE_BASES,
    KINDS,
    LAST_STEP,
    LOAD,
    LOAD_RESOLUTION,
    MINUTES,
    MOST_GAUGES,
    RESOLUTION,
    TEST_LOAD_FACTOR,
)


def _flag() -> serializers.BooleanField:
    return serializers.BooleanField(required=False, allow_null=True)


class SheetAnchorSerializer(Body):
    name = serializers.CharField(max_length=200, allow_blank=True)
    service_life = serializers.ChoiceField(["permanent", "temporary"])
    cohesive_ground = _flag()

    def get_fields(self) -> dict[str, Any]:
        return super().get_fields() | {
            key: Quantity(valid) if key in AnchorData._field_defaults else figure(valid)
            for key, valid in SHEET_RANGES.items()
        }


class SheetInvestigationSerializer(Body):
    done = _flag()
    failure_reached = _flag()
    higher_creep_admissible = _flag()
    critical_creep_load_kn = Quantity(ANCHOR_LOAD)
    resistance_kn = Quantity(ANCHOR_LOAD)
    highest_load_kn = Quantity(ANCHOR_LOAD)
    admissible_up_to_kn = Quantity(ANCHOR_LOAD)


class SheetReadingSerializer(Body):
    step = serializers.IntegerField(min_value=0, max_value=LAST_STEP)
    minutes = figure(MINUTES)
    load_kn = figure(LOAD)
    displacement_mm = serializers.FloatField(
        min_value=DISPLACEMENT.low,
        max_value=DISPLACEMENT.high,
        required=False,
        help_text="mm. Required, except beside gauges_mm, whose mean it then is.",
    )
    pulled_out = _flag()
    gauges_mm = serializers.ListField(
        child=figure(DISPLACEMENT),
        min_length=1,
        max_length=MOST_GAUGES,
        required=False,
        allow_null=True,
        help_text="Each gauge's own reading, positive outwards, from its own zero.",
    )
    reference_mm = serializers.FloatField(
        min_value=DISPLACEMENT.low,
        max_value=DISPLACEMENT.high,
        required=False,
        allow_null=True,
        help_text="mm. A gauge on the wall, whose movement the judge takes off.",
    )


def _declared(field: Field) -> serializers.Field:
    options: dict[str, Any] = {"required": field.required, "allow_null": not field.required}
    options["help_text"] = field.label.render()
    if isinstance(field, Times):
        return serializers.ListField(child=figure(READING_TIME), **options)
    if field.columns:
        rows = SpecificationStepSerializer if field.key == "steps" else CriterionSerializer
        return rows(many=True, **options)
    if field.valid:
        return serializers.FloatField(
            min_value=field.valid.low, max_value=field.valid.high, **options
        )
    if field.choices:
        return serializers.ChoiceField(list(field.choices), **options)
    if field.kind == "flag":
        return serializers.BooleanField(**options)
    return serializers.CharField(max_length=LONGEST[field.kind], **options)


class SpecificationStepSerializer(Body):
    def get_fields(self) -> dict[str, Any]:
        return {field.key: _declared(field) for field in STEP_FIELDS}


class CriterionSerializer(Body):
    def get_fields(self) -> dict[str, Any]:
        return {field.key: _declared(field) for field in CRITERION_FIELDS}


class SpecificationSerializer(Body):
    """A project's own method."""

    def get_fields(self) -> dict[str, Any]:
        return {field.key: _declared(field) for field in FIELDS}


class SheetSerializer(Body):
    method = serializers.ChoiceField(list(METHODS))
    kind = serializers.ChoiceField(KINDS)
    anchor = SheetAnchorSerializer()
    investigation = SheetInvestigationSerializer(required=False, allow_null=True)
    proof_load_kn = Quantity(ANCHOR_LOAD)
    resolution_mm = Quantity(RESOLUTION)
    load_resolution_kn = Quantity(LOAD_RESOLUTION)
    measured_from = serializers.ChoiceField(list(GAUGE_BASES), required=False, allow_null=True)
    critical_creep_load_kn = Quantity(ANCHOR_LOAD)
    extended_creep = _flag()
    enhanced_creep = _flag()
    test_load_factor = Quantity(TEST_LOAD_FACTOR)
    specification = SpecificationSerializer(required=False, allow_null=True)
    readings = SheetReadingSerializer(many=True, required=False, allow_null=True)
