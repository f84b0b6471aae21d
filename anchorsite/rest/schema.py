"""What the OpenAPI schema says of every route, so that no route has to."""

from typing import Any

from drf_spectacular import openapi

from anchorsite.rest.errors import ErrorSerializer
from anchorsite.rest.fields import Body, Quantity

MEANINGS = {
    "200": "Done.",
    "201": "Made.",
    "304": "Nothing has changed since that ETag.",
    "400": "Bad input, or an unknown key.",
    "401": "No token, or one that is revoked or expired.",
    "403": "Your role may not, or the token is read-only.",
    "404": "Not there, or in a project that is not yours.",
    "409": "It is not in the state needed.",
    "413": "The body is too large, or holds too many items.",
    "415": "The body is not of this media type.",
    "429": "Too many requests from this address.",
    "503": "The database does not answer.",
    "507": "The server's disk is full.",
}
_OF_ANY = ("400", "429", "503")
_OF_WRITES = ("403", "413", "415", "507")
_RETRY_AFTER = {"description": "Seconds to wait.", "schema": {"type": "integer"}}


class AutoSchema(openapi.AutoSchema):
    def _get_response_bodies(self, direction: Any = "response") -> Any:
        responses = super()._get_response_bodies(direction)
        shared = _OF_ANY if self.method == "GET" else _OF_ANY + _OF_WRITES
        for status in shared:
            responses[status] = self._get_response_for_code(ErrorSerializer, status)
        for status in ("429", "503"):
            responses[status]["headers"] = {"Retry-After": _RETRY_AFTER}
        for status, response in responses.items():
            response["description"] = response["description"] or MEANINGS.get(status, "")
        return dict(sorted(responses.items()))

    def _get_parameters(self) -> Any:
        parameters = super()._get_parameters()
        for parameter in parameters:
            if parameter["in"] == "query" and not parameter.get("required"):
                # An empty filter is the same as none.
                parameter["allowEmptyValue"] = True
                parameter["schema"].pop("minLength", None)
        return parameters

    def _map_basic_serializer(self, serializer: Any, direction: Any) -> Any:
        schema = super()._map_basic_serializer(serializer, direction)
        if isinstance(serializer, Body) and direction == "request":
            schema["additionalProperties"] = False
        return schema

    def _map_serializer_field(
        self, field: Any, direction: Any, bypass_extensions: bool = False
    ) -> Any:
        schema = super()._map_serializer_field(field, direction, bypass_extensions)
        if isinstance(field, Quantity):
            schema |= {"minimum": field.valid.low, "maximum": field.valid.high}
        return schema
