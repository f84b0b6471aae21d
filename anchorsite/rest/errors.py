"""The one shape of a REST error."""

from typing import Any

from django.core.exceptions import ValidationError
from django.http import Http404
from django.utils.translation import gettext as _
from rest_framework import exceptions, serializers
from rest_framework.renderers import JSONRenderer
from rest_framework.response import Response

from anchorsite.plain.errors import ConflictError
from anchorsite.plain.inputs import InputError
from anchorsite.web.languages import say

CODES = {
    400: "invalid",
    401: "not_authenticated",
    403: "forbidden",
    404: "not_found",
    405: "method_not_allowed",
    406: "not_acceptable",
    409: "conflict",
    411: "length_required",
    413: "too_large",
    415: "unsupported_media_type",
    429: "too_many_requests",
    503: "unavailable",
    507: "disk_full",
}
_WHOLE_BODY = ("", "__all__", "non_field_errors")


class ErrorSerializer(serializers.Serializer):
    error = serializers.CharField()
    code = serializers.CharField()
    fields = serializers.DictField(child=serializers.ListField(child=serializers.CharField()))  # type: ignore[assignment]


def errors(*statuses: int) -> dict[int, type[ErrorSerializer]]:
    """A route's refusals, for the schema."""
    return dict.fromkeys((401, *statuses), ErrorSerializer)


def error_body(status: int, message: str, fields: dict[str, Any] | None = None) -> dict[str, Any]:
    return {"error": message, "code": CODES.get(status, "error"), "fields": fields or {}}


def handle(error: Exception, context: dict[str, Any]) -> Response | None:
    # DRF's views read their settings on import, and those lead back here.
    from rest_framework.views import exception_handler

    # Also where the route itself answers in YAML or HTML.
    request = context["request"]
    request.accepted_renderer, request.accepted_media_type = JSONRenderer(), "application/json"
    if isinstance(error, InputError):
        return _invalid({error.key: [say(error.reason)]})
    if isinstance(error, ValidationError | exceptions.ValidationError):
        return _invalid(serializers.as_serializer_error(error))
    if isinstance(error, ConflictError):
        return Response(error_body(409, str(error)), 409)
    if isinstance(error, Http404):
        error = exceptions.NotFound(_("Not found, or in a project that is not yours."))
    response = exception_handler(error, context)
    if response is not None:
        response.data = error_body(response.status_code, response.data["detail"])
    return response


def _invalid(reasons: dict[str, Any]) -> Response:
    message = " ".join(
        str(reason) if key in _WHOLE_BODY else f"{key}: {reason}"
        for key, found in reasons.items()
        for reason in found
    )
    fields = {key: found for key, found in reasons.items() if key not in _WHOLE_BODY}
    return Response(error_body(400, message, fields), 400)
