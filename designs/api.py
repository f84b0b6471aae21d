"""The user, their projects, and the anchors as designed."""

from typing import Any
from uuid import UUID

from django.db.models import F, Q
from django.urls import path
from django.utils.translation import gettext as _
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.response import Response

from anchorsite.plain.names import sort_key, tidy
from anchorsite.rest.errors import errors
from anchorsite.rest.fields import Body, Quantity, number
from anchorsite.rest.pages import PageQuery, ignored, page_of, paged, valid
from anchorsite.rest.routes import SignedInRequest, described, route
from designs.access import RECORDERS, require, visible_project
from designs.actions.anchors import PARTS, add_rows
from designs.calc.works import PLACE_RANGES
from designs.models import Anchor, Part, Project, Role, Status


class MembershipSerializer(serializers.Serializer):
    code = serializers.CharField(source="project.code")
    name = serializers.CharField(source="project.name")
    role = serializers.ChoiceField(Role.values)


class MeSerializer(serializers.Serializer):
    username = serializers.CharField()
    full_name = serializers.CharField(allow_blank=True)
    projects = MembershipSerializer(many=True)


class ProjectQuery(PageQuery):
    after = serializers.CharField(default="", help_text="Set by `next`.")


def _names(source: str) -> Any:
    return serializers.ListSerializer(child=serializers.CharField(), source=source)


class ProjectSerializer(serializers.Serializer):
    code = serializers.CharField()
    name = serializers.CharField()
    client = serializers.CharField(allow_blank=True)
    location = serializers.CharField(allow_blank=True)
    time_zone = serializers.CharField(source="zone")
    role = serializers.ChoiceField(Role.values, help_text="Yours.")
    simulated = serializers.BooleanField()
    archived_at = serializers.DateTimeField(allow_null=True)
    status_counts = serializers.DictField(
        child=serializers.IntegerField(), help_text="Its anchors by status. Absent: none."
    )
    work_fronts = _names("workfronts")
    ground_zones = _names("groundzones")
    anchor_types = _names("anchortypes")


class AnchorQuery(PageQuery):
    project = serializers.CharField(help_text="Its code.")
    after = serializers.CharField(required=False, help_text="Set by `next`.")


class NewAnchorSerializer(Body):
    project = serializers.CharField(help_text="Its code.")
    name = serializers.CharField(max_length=50)
    work_front = serializers.CharField(help_text="The name of one that the project has.")
    ground_zone = serializers.CharField(help_text="Likewise.")
    anchor_type = serializers.CharField(help_text="Likewise.")
    chainage_m = Quantity(PLACE_RANGES["chainage_m"])
    level_m = Quantity(PLACE_RANGES["level_m"])

    def validate_name(self, name: str) -> str:
        return self.fields["name"].run_validation(tidy(name))


class AnchorRowSerializer(serializers.Serializer):
    anchor_id = serializers.UUIDField(source="pk")
    project = serializers.CharField()
    name = serializers.CharField()
    work_front = serializers.CharField()
    ground_zone = serializers.CharField()
    anchor_type = serializers.CharField()
    status = serializers.ChoiceField(Status.values)
    installed_on = serializers.DateField(allow_null=True)
    chainage_m = number()
    level_m = number()
    replaced_by = serializers.UUIDField(source="replaced_by_id", allow_null=True)


def named(name: str) -> Q:
    """The anchor that a filter names, by its name or its id."""
    by_name = Q(sort_key=sort_key(name), name=name)  # Only the first has an index of them all.
    try:
        return by_name | Q(pk=UUID(name))
    except ValueError:
        return by_name


@described("me", MeSerializer)
@route("GET")
def me(request: SignedInRequest) -> Response:
    """The user and their projects."""
    user = request.user
    projects = user.memberships.select_related("project").order_by("project__code")
    account = {"username": user.username, "full_name": user.full_name, "projects": projects}
    return Response(MeSerializer(account).data)


@described("projects", page_of(ProjectSerializer, with_ignored=True), 400, query=ProjectQuery)
@route("GET")
def projects(request: SignedInRequest) -> Response:
    """The user's projects, archived ones too, by code."""
    query = valid(ProjectQuery, request.query_params)
    own = Project.objects.visible_to(request.user).annotate(role=F("members__role"))
    rows = own.filter(code__gt=query["after"])
    rows = rows.prefetch_related("workfronts", "groundzones", "anchortypes")
    page, following = paged(request, rows, query["page_size"], lambda row: ("after", row.code))
    results, unknown = ProjectSerializer(page, many=True).data, ignored(request, ProjectQuery)
    return Response({"next": following, "results": results, "ignored": unknown})


@extend_schema(
    methods=["GET"],
    operation_id="anchors",
    description="A project's anchors, in the order of their names.",
    parameters=[AnchorQuery],
    responses={200: page_of(AnchorRowSerializer, with_ignored=True), **errors(400, 404)},
)
@extend_schema(
    methods=["POST"],
    operation_id="add_anchor",
    description="Add a planned anchor. A name that the project already has is refused.",
    request=NewAnchorSerializer,
    responses={201: AnchorRowSerializer, **errors(400, 403, 404)},
)
@route("GET", "POST")
def anchors(request: SignedInRequest) -> Response:
    return _add(request) if request.method == "POST" else _list(request)


def _list(request: SignedInRequest) -> Response:
    query = valid(AnchorQuery, request.query_params)
    rows = visible_project(request.user, query["project"]).anchors.filter(removed=False)
    if name := query.get("after"):
        key = sort_key(name)
        rows = rows.filter(sort_key__gte=key).exclude(sort_key=key, name__lte=name)
    rows = rows.defer("acceptance", "as_built").order_by("sort_key", "name")
    page, following = paged(
        request, rows.prefetch_related(*PARTS), query["page_size"], lambda row: ("after", row.name)
    )
    results, unknown = AnchorRowSerializer(page, many=True).data, ignored(request, AnchorQuery)
    return Response({"next": following, "results": results, "ignored": unknown})


def _add(request: SignedInRequest) -> Response:
    body = valid(NewAnchorSerializer, request.data)
    project = visible_project(request.user, body.pop("project"))
    require(request.user, project.pk, RECORDERS)
    parts = {key: _part(project, key, body[key]) for key in PARTS}
    if unknown := [key for key, part in parts.items() if part is None]:
        reason = _("The project has none of this name. GET projects/ lists them.")
        raise serializers.ValidationError({key: [reason] for key in unknown})
    (anchor,) = add_rows(request.user, project, [body | parts])
    return Response(AnchorRowSerializer(anchor).data, 201)


def _part(project: Project, key: str, name: str) -> Part | None:
    model: Any = Anchor._meta.get_field(key).related_model
    own = model.objects.filter(project=project)
    # Release 0.1.0 stored names as they were typed.
    return own.filter(name=name).first() or next(
        (p for p in own if tidy(p.name) == tidy(name)), None
    )


urlpatterns = [
    path("me/", me, name="api-me"),
    path("projects/", projects, name="api-projects"),
    path("anchors/", anchors, name="api-anchors"),
]
