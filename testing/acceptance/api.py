"""Every anchor's acceptance, in the order in which they last changed."""

import hashlib
import re
from datetime import UTC, datetime
from typing import Any

from django.conf import settings
from django.db.models import QuerySet
from django.db.models.lookups import Exact
from django.http import Http404
from django.utils.http import parse_etags
from rest_framework import serializers
from rest_framework.response import Response

from anchorsite.plain.names import tidy
from anchorsite.rest.fields import number
from anchorsite.rest.pages import PageQuery, ignored, page_of, paged, valid
from anchorsite.rest.routes import SignedInRequest, described, route
from designs.api import named
from designs.indexed import NO_VERDICT, VERDICT
from designs.models import Anchor, Project, Sample, Status, WorkFront
from testing.acceptance.rows import KEYS, rows_of
from testing.models import Verdict


class MomentField(serializers.DateTimeField):
    def __init__(self, **options: Any) -> None:
        super().__init__(required=False, default_timezone=UTC, **options)

    def to_internal_value(self, value: Any) -> datetime:
        # The + of a zone arrives as a space from a client that did not escape it.
        return super().to_internal_value(re.sub(r"(T[\d:.]+) ", r"\1+", value))


class AcceptanceQuery(PageQuery):
    project = serializers.CharField(required=False, help_text="Its code. Absent: all of yours.")
    anchor = serializers.CharField(required=False, help_text="Its name or id.")
    status = serializers.ChoiceField(Status.values, required=False)
    verdict = serializers.ChoiceField([*Verdict.values, NO_VERDICT], required=False)
    work_front = serializers.CharField(required=False, help_text="Its name.")
    changed_since = MomentField(help_text="The last `changed_at` that you have seen.")
    after = MomentField(help_text="Set by `next`.")


class RowDoubtSerializer(serializers.Serializer):
    id = serializers.UUIDField()
    message = serializers.CharField(help_text="In English.")


class AcceptanceSerializer(serializers.Serializer):
    anchor_id = serializers.UUIDField()
    project = serializers.CharField()
    anchor = serializers.CharField()
    work_front = serializers.CharField()
    ground_zone = serializers.CharField()
    anchor_type = serializers.CharField()
    status = serializers.ChoiceField(Status.values)
    sample = serializers.ChoiceField(
        Sample.values,
        allow_null=True,
        help_text="Where tests are by sample: what that shows of an anchor that was not tested.",
    )
    removed = serializers.BooleanField(help_text="True only in answer to `changed_since`.")
    changed_at = serializers.DateTimeField()
    tested_on = serializers.DateField(allow_null=True, help_text="In the project's time zone.")
    load_test_id = serializers.UUIDField(allow_null=True)
    method = serializers.CharField(allow_null=True)
    kind = serializers.CharField(allow_null=True)
    verdict = serializers.ChoiceField(Verdict.values, allow_null=True)
    decided_by = serializers.CharField(allow_null=True)
    decided_at = serializers.DateTimeField(allow_null=True)
    lock_off_load_kn = number()
    proof_load_kn = number()
    creep_index_mm = number()
    creep_limit_mm = number()
    creep_judged = serializers.BooleanField(allow_null=True)
    apparent_free_length_m = number()
    free_length_min_m = number()
    free_length_max_m = number()
    doubts = RowDoubtSerializer(many=True, help_text="Why an accepted anchor awaits review again.")


@described(
    "acceptance",
    {200: page_of(AcceptanceSerializer, with_ignored=True), 304: None},
    400,
    404,
    query=AcceptanceQuery,
)
@route("GET")
def acceptance(request: SignedInRequest) -> Response:
    """Each anchor's status, oldest change first. Send the ETag back to get 304 if none changed."""
    query, unknown = valid(AcceptanceQuery, request.query_params), ignored(request, AcceptanceQuery)
    projects = Project.objects.visible_to(request.user)
    if "project" in query:
        projects = projects.filter(code=query["project"])
    # Read before the rows, so that a tag is never newer than what it stands for.
    found = dict(projects.values_list("pk", "changed_at"))
    if "project" in query and not found:
        raise Http404
    tagged = repr((found, query, unknown, KEYS, settings.TIME_ZONE))
    headers = {"ETag": f'"{hashlib.sha256(tagged.encode()).hexdigest()[:32]}"'}
    sent_tags = parse_etags(request.META.get("HTTP_IF_NONE_MATCH", ""))
    if headers["ETag"] in (tag.removeprefix("W/") for tag in sent_tags):
        return Response(status=304, headers=headers)

    size = query["page_size"]
    rows = rows_of(_narrowed(list(found), query).order_by("changed_at")[: size + 1])
    page, following = paged(request, rows, size, lambda row: ("after", row["changed_at"]))
    return Response({"next": following, "results": page, "ignored": unknown}, headers=headers)


def _narrowed(projects: list[int], query: dict[str, Any]) -> QuerySet[Anchor]:
    anchors = Anchor.objects.filter(project__in=projects)
    if name := query.get("work_front"):
        # By their ids alone, or the database may walk the whole project to reach them.
        fronts = WorkFront.objects.filter(project__in=projects, name__in=[name, tidy(name)])
        anchors = Anchor.objects.filter(work_front__in=list(fronts.values_list("pk", flat=True)))
    if moments := [query[key] for key in ("changed_since", "after") if key in query]:
        anchors = anchors.filter(changed_at__gt=max(moments))
    if "changed_since" not in query:
        anchors = anchors.filter(removed=False)
    if query.get("status"):
        anchors = anchors.filter(status=query["status"])
    if query.get("verdict"):
        anchors = anchors.filter(Exact(VERDICT, query["verdict"]))
    if name := query.get("anchor"):
        anchors = anchors.filter(named(name))
    return anchors
