"""The shapes of answers that several routes give."""

from typing import Any

from rest_framework import serializers

from anchorsite.rest.checks import SINCE_2, CheckSerializer, RemarkSerializer
from anchorsite.rest.fields import number
from anchorsite.web.languages import active_language
from testing.acceptance.status import moment
from testing.load_tests.record_warnings import record_warnings
from testing.models import Choice, Kind, LoadTest, State, Verdict
from testing.seals.chain import seal_of


class SpanSerializer(serializers.Serializer):
    value = serializers.FloatField()
    low = serializers.FloatField()
    high = serializers.FloatField()


def _pair(**options: Any) -> serializers.ListField:
    number_field = serializers.FloatField()
    return serializers.ListField(child=number_field, min_length=2, max_length=2, **options)


class TrustedSerializer(SpanSerializer):
    """What all the readings of a hold give, in the unit of its check."""

    decided_by = serializers.ChoiceField(
        ["standard", "all_readings"],
        help_text="`standard` if the two-reading figure gives the check's status.",
    )
    step = serializers.IntegerField()
    window_min = _pair()
    earlier_min = serializers.FloatField(help_text="Time spent at the load before minute 0.")
    index_mm = SpanSerializer(help_text="In one log cycle of minutes + earlier_min.")
    corrected_mm = serializers.ListField(
        child=_pair(), help_text="Minutes, and creep since the window opened, net of the load."
    )


class SuspectSerializer(serializers.Serializer):
    """A reading that looks mistyped. Displacements are net of any reference gauge."""

    step = serializers.IntegerField()
    minutes = serializers.FloatField()
    key = serializers.ChoiceField(["displacement_mm", "load_kn"])
    value = serializers.FloatField()
    likely = serializers.FloatField()


class ForecastSerializer(serializers.Serializer):
    """Of Ra. It is no measurement, and decides nothing. With no knee, only `low_kn`."""

    load_kn = number()
    low_kn = serializers.FloatField()
    high_kn = number()


class ConstructionPointSerializer(serializers.Serializer):
    load_kn = serializers.FloatField()
    index_mm = serializers.FloatField(help_text="The index that the construction used.")
    fitted_mm = serializers.FloatField(help_text="The index from all the hold's readings.")
    low_mm = serializers.FloatField()
    high_mm = serializers.FloatField()


class ConstructionSerializer(serializers.Serializer):
    """For drawing the plot behind Pc."""

    failure_index_mm = serializers.FloatField()
    straight_slope_mm_per_kn = number()
    points = ConstructionPointSerializer(many=True, required=False, help_text=SINCE_2)


class ResultSerializer(serializers.Serializer):
    verdict = serializers.ChoiceField(Verdict.values)
    proof_load_kn = serializers.FloatField(help_text="That the test was judged against.")
    datum_load_kn = serializers.FloatField()
    creep_index_mm = number("Of the deciding hold at the proof load.")
    creep_limit_mm = number("A limit on movement is converted to one log cycle.")
    load_loss_percent = number("In place of creep, for a test at fixed displacement.")
    load_loss_limit_percent = number()
    apparent_free_length_m = number()
    free_length_basis = serializers.CharField(
        allow_null=True, help_text="`unloading`, `loading` or the `total` movement."
    )
    free_length_min_m = number("A bound is null where the method has none.")
    free_length_max_m = number()
    critical_creep_load_kn = number("Pc: the supervisor's, if there is one.")
    constructed_critical_creep_load_kn = number()
    intersection_load_kn = number("P'c.")
    resistance_kn = number("Ra.")
    friction_kn = number()
    construction = ConstructionSerializer(allow_null=True)
    resistance_forecast = ForecastSerializer(allow_null=True, required=False, help_text=SINCE_2)
    trusted = serializers.DictField(
        child=TrustedSerializer(),
        required=False,
        help_text=f"By check id, of its deciding hold. Absent if a slip or a mistyped reading"
        f" spoils the fit. {SINCE_2}",
    )
    suspects = SuspectSerializer(many=True, required=False, help_text=SINCE_2)
    checks = CheckSerializer(many=True)
    warnings = RemarkSerializer(many=True, help_text="Each appears once, for its first cause.")
    notes = RemarkSerializer(many=True)
    steps = serializers.ListField(child=serializers.DictField())
    rules_version = serializers.IntegerField(help_text="Goes up when a rule can change a result.")


class EvaluationSerializer(ResultSerializer):
    id = serializers.UUIDField()
    current = serializers.BooleanField(help_text="False while readings await the job.")


class DecisionSerializer(serializers.Serializer):
    decision = serializers.ChoiceField(Choice.values)
    comment = serializers.CharField(allow_blank=True)
    evaluation_id = serializers.UUIDField()
    reduced_lock_off_load_kn = number()
    acknowledged = serializers.ListField(
        child=serializers.CharField(), help_text="The warnings that were answered one by one."
    )
    decided_by = serializers.CharField()
    decided_at = serializers.DateTimeField()
    seal = serializers.CharField()


class LoadTestSerializer(serializers.Serializer):
    id = serializers.UUIDField()
    project = serializers.CharField()
    anchor_id = serializers.UUIDField()
    anchor = serializers.CharField()
    number = serializers.IntegerField()
    method = serializers.CharField()
    kind = serializers.ChoiceField(Kind.values)
    state = serializers.ChoiceField(State.values)
    cancelled = serializers.BooleanField()
    protocol_version = serializers.IntegerField(allow_null=True)
    plan = serializers.DictField()
    equipment = serializers.DictField()
    evaluation = EvaluationSerializer(allow_null=True)
    record_warnings = RemarkSerializer(many=True)
    decision = DecisionSerializer(allow_null=True)


def load_test_json(test: LoadTest) -> dict[str, Any]:
    evaluation, decision, language = test.evaluation, test.decision, active_language()
    return {
        "id": test.pk,
        "project": test.project.code,
        "anchor_id": test.anchor_id,
        "anchor": test.anchor.name,
        "number": test.number,
        "method": test.method,
        "kind": test.kind,
        "state": test.state,
        "cancelled": test.cancelled,
        "protocol_version": test.protocol and test.protocol.version,
        "plan": test.plan,
        "equipment": test.equipment,
        "evaluation": evaluation
        and {"id": evaluation.pk, "current": test.judged, **evaluation.result},
        "record_warnings": [warning.to_json(language) for warning in record_warnings(test)],
        "decision": decision
        and {
            "decision": decision.decision,
            "comment": decision.comment,
            "evaluation_id": decision.evaluation_id,
            "reduced_lock_off_load_kn": decision.reduced_lock_off_load_kn,
            "acknowledged": decision.acknowledged,
            "decided_by": decision.decided_by.username,
            "decided_at": moment(decision.decided_at),
            "seal": str(seal_of(test)),
        },
    }
