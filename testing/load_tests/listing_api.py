"""A project's load tests, without their plans and results."""

from typing import Any

from django.db.models import Q, QuerySet
from django.utils.translation import gettext as _
from rest_framework import serializers
from rest_framework.response import Response

from anchorsite.rest.pages import PageQuery, ignored, paged, valid
from anchorsite.rest.routes import SignedInRequest
from designs.access import visible_project
from designs.api import named
from designs.models import Project
from testing.models import Choice, Kind, LoadTest, State, Verdict

_COLUMNS = (
    *("project", "anchor__name", "number", "method", "kind", "state", "cancelled", "revision"),
    *("started_at", "loaded_at", "submitted_at"),
    *("evaluation__verdict", "evaluation__revision", "evaluation__rules_version"),
    *("decision__decision", "decision__decided_at", "decision__decided_by__username"),
)


class LoadTestQuery(PageQuery):
    project = serializers.CharField(help_text="Its code.")
    state = serializers.ChoiceField(State.values, required=False)
    anchor = serializers.CharField(required=False, help_text="Its name or id.")
    after = serializers.UUIDField(required=False, help_text="Set by `next`.")


class LoadTestRowSerializer(serializers.Serializer):
    id = serializers.UUIDField()
    project = serializers.CharField()
    anchor_id = serializers.UUIDField()
    anchor = serializers.CharField()
    number = serializers.IntegerField()
    method = serializers.CharField()
    kind = serializers.ChoiceField(Kind.values)
    state = serializers.ChoiceField(State.values)
    cancelled = serializers.BooleanField()
    tested_on = serializers.DateField(help_text="In the project's time zone.")
    submitted_at = serializers.DateTimeField(allow_null=True)
    verdict = serializers.ChoiceField(
        Verdict.values, allow_null=True, help_text="Null while readings await the job."
    )
    decision = serializers.ChoiceField(Choice.values, source="decision.decision", allow_null=True)
    decided_by = serializers.CharField(source="decision.decided_by.username", allow_null=True)
    decided_at = serializers.DateTimeField(source="decision.decided_at", allow_null=True)


def list_tests(request: SignedInRequest) -> Response:
    query = valid(LoadTestQuery, request.query_params)
    tests = _narrowed(visible_project(request.user, query["project"]), query)
    rows = tests.select_related("anchor", "evaluation", "decision__decided_by").only(*_COLUMNS)
    page, following = paged(request, rows, query["page_size"], lambda row: ("after", row.pk))
    for test in page:
        test.verdict = test.evaluation.verdict if test.judged else None
    results, unknown = LoadTestRowSerializer(page, many=True).data, ignored(request, LoadTestQuery)
    return Response({"next": following, "results": results, "ignored": unknown})


def _narrowed(project: Project, query: dict[str, Any]) -> QuerySet[LoadTest]:
    tests = project.loadtests.order_by("started_at", "pk")
    if key := query.get("after"):
        at = tests.filter(pk=key).values_list("started_at", flat=True).first()
        if at is None:
            raise serializers.ValidationError({"after": [_("The project has no such test.")]})
        tests = tests.filter(Q(started_at__gt=at) | Q(pk__gt=key), started_at__gte=at)
    if query.get("state"):
        tests = tests.filter(state=query["state"])
    if name := query.get("anchor"):
        ids = project.anchors.filter(named(name)).order_by().values_list("pk", flat=True)
        tests = tests.filter(anchor__in=list(ids))
    return tests
