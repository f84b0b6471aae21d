from uuid import UUID

from django.shortcuts import get_object_or_404
from django.urls import path
from rest_framework import serializers
from rest_framework.response import Response

from anchorsite.rest.fields import Body
from anchorsite.rest.pages import PageQuery, page_of, paged, valid
from anchorsite.rest.routes import SignedInRequest, described, route
from anchorsite.web.forms import LONGEST_REASON
from designs.access import SUPERVISORS, require, visible_anchor, visible_project
from testing.doubts import actions
from testing.models import Doubt


class DoubtSerializer(serializers.Serializer):
    id = serializers.UUIDField()
    anchor_id = serializers.UUIDField()
    anchor = serializers.CharField(source="anchor.name")
    cause = serializers.CharField()
    group = serializers.CharField(source="key", help_text="The same on every anchor it touches.")
    message = serializers.CharField()
    stage = serializers.CharField()
    raised_at = serializers.DateTimeField()
    closed_at = serializers.DateTimeField(allow_null=True)
    closed_by = serializers.CharField(source="closed_by.username", allow_null=True)
    reason = serializers.CharField(allow_blank=True)


class DoubtQuery(PageQuery):
    project = serializers.CharField(help_text="Its code.")
    after = serializers.UUIDField(required=False, help_text="Set by `next`.")


class RaiseDoubtSerializer(Body):
    reason = serializers.CharField(max_length=LONGEST_REASON)
    reach = serializers.ChoiceField(actions.Reach.values, default=actions.Reach.ANCHOR.value)


class AnswerDoubtSerializer(Body):
    answer = serializers.ChoiceField(actions.Answer.values)
    reason = serializers.CharField(max_length=LONGEST_REASON)
    everywhere = serializers.BooleanField(default=False, help_text="On every anchor of its group.")


class AnsweredSerializer(serializers.Serializer):
    anchors = serializers.IntegerField()
    left = serializers.IntegerField(help_text="You recorded or submitted their tests.")


@described("doubts", page_of(DoubtSerializer), 400, 404, query=DoubtQuery)
@route("GET")
def doubts(request: SignedInRequest) -> Response:
    """The doubts that wait on a supervisor, and those listed at an upgrade."""
    query = valid(DoubtQuery, request.query_params)
    rows = Doubt.objects.waiting().filter(project=visible_project(request.user, query["project"]))
    if "after" in query:
        rows = rows.filter(pk__gt=query["after"])
    rows = rows.select_related("anchor").order_by("pk")
    page, following = paged(request, rows, query["page_size"], lambda row: ("after", row.pk))
    return Response({"next": following, "results": DoubtSerializer(page, many=True).data})


@described("raise_doubt", {201: DoubtSerializer}, 400, 403, 404, 409, body=RaiseDoubtSerializer)
@route("POST")
def raise_doubt(request: SignedInRequest, anchor_id: UUID) -> Response:
    """Put an accepted anchor under review, alone or with those like it."""
    anchor = visible_anchor(request.user, anchor_id)
    require(request.user, anchor.project_id, SUPERVISORS)
    made = actions.raise_doubt(request.user, anchor, **valid(RaiseDoubtSerializer, request.data))
    own = next(each for each in made if each.anchor_id == anchor.pk)
    return Response(DoubtSerializer(own).data, 201)


@described("answer_doubt", AnsweredSerializer, 400, 403, 404, 409, body=AnswerDoubtSerializer)
@route("POST")
def answer(request: SignedInRequest, doubt_id: UUID) -> Response:
    """Settle a doubt, withdraw the acceptance, or take up one that was listed at an upgrade."""
    doubt = get_object_or_404(Doubt.objects.visible_to(request.user), pk=doubt_id)
    require(request.user, doubt.project_id, SUPERVISORS)
    done = actions.answer_doubt(request.user, doubt, **valid(AnswerDoubtSerializer, request.data))
    return Response(done._asdict())


urlpatterns = [
    path("doubts/", doubts, name="api-doubts"),
    path("doubts/<uuid:doubt_id>/answer/", answer, name="api-answer-doubt"),
    path("anchors/<uuid:anchor_id>/doubts/", raise_doubt, name="api-raise-doubt"),
]
