from django.urls import path
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.response import Response

from anchorsite.rest.errors import errors
from anchorsite.rest.fields import Body
from anchorsite.rest.pages import page_of, valid
from anchorsite.rest.routes import SignedInRequest, route
from designs.access import SUPERVISORS, require, visible_project
from notices.webhooks.actions import add_webhook
from notices.webhooks.addresses import LONGEST_URL
from notices.webhooks.listing import webhooks_of


class WebhookSerializer(serializers.Serializer):
    id = serializers.IntegerField(read_only=True)
    url = serializers.CharField(max_length=LONGEST_URL)
    owner = serializers.CharField(source="owner.username", read_only=True)
    created_at = serializers.DateTimeField(read_only=True)
    active = serializers.BooleanField(read_only=True, help_text="While its owner supervises.")
    waiting = serializers.IntegerField(read_only=True, help_text="Messages still to send.")


class WebhookAddressSerializer(Body):
    url = serializers.CharField(max_length=LONGEST_URL)


class NewWebhookSerializer(WebhookSerializer):
    secret = serializers.CharField(read_only=True, help_text="Shown this once.")


@extend_schema(
    methods=["GET"],
    operation_id="webhooks",
    description="Where each change of an anchor's status is sent. For supervisors.",
    responses={200: page_of(WebhookSerializer), **errors(403, 404)},
)
@extend_schema(
    methods=["POST"],
    operation_id="add_webhook",
    description="Send each change of status to this address, signed as Standard Webhooks says.",
    request=WebhookAddressSerializer,
    responses={201: NewWebhookSerializer, **errors(400, 403, 404, 409)},
)
@route("GET", "POST")
def webhooks(request: SignedInRequest, code: str) -> Response:
    project = visible_project(request.user, code)
    require(request.user, project.pk, SUPERVISORS)
    rows = webhooks_of(project)
    if request.method != "POST":
        return Response({"next": None, "results": WebhookSerializer(rows, many=True).data})
    made = add_webhook(request.user, project, **valid(WebhookAddressSerializer, request.data))
    answer = NewWebhookSerializer(rows.get(pk=made.pk)).data
    return Response(answer, 201, headers={"Cache-Control": "no-store"})


urlpatterns = [path("projects/<slug:code>/webhooks/", webhooks, name="api-webhooks")]
