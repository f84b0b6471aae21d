from django.urls import path
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.response import Response

from anchorsite.rest.errors import errors
from anchorsite.rest.routes import SignedInRequest, route
from designs.models import Role


class MembershipSerializer(serializers.Serializer):
    code = serializers.CharField(source="project.code")
    name = serializers.CharField(source="project.name")
    role = serializers.ChoiceField(Role.values)


class MeSerializer(serializers.Serializer):
    username = serializers.CharField()
    full_name = serializers.CharField(allow_blank=True)
    projects = MembershipSerializer(many=True)


@extend_schema(operation_id="me", responses={200: MeSerializer, **errors()})
@route("GET")
def me(request: SignedInRequest) -> Response:
    """The user and their projects."""
    user = request.user
    projects = user.memberships.select_related("project").order_by("project__code")
    account = {"username": user.username, "full_name": user.full_name, "projects": projects}
    return Response(MeSerializer(account).data)


urlpatterns = [path("me/", me, name="api-me")]
