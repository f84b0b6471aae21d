"""Request bodies are read strictly: a mistyped key or a wrong type is named, never ignored."""

import sys
from typing import Any

from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema_field
from rest_framework import serializers
from rest_framework.fields import empty

from anchorsite.plain.inputs import (
    InputError,
    Range,
    read_flag,
    read_number,
    read_object,
    read_text,
)
from anchorsite.plain.wording import Message
from anchorsite.web.languages import say

_TEXT_FIELDS = (serializers.CharField, serializers.ChoiceField, serializers.UUIDField)


class Body(serializers.Serializer):
    def to_internal_value(self, data: Any) -> Any:
        sent = read_object(data, frozenset(self.fields))
        for key, field in self.fields.items():
            # DRF would take 7 for a UUID, and echo text that cannot be encoded.
            if isinstance(field, _TEXT_FIELDS):
                read_text(sent, key, sys.maxsize)
            # And "yes" for true, and "7" for 7.
            elif isinstance(field, serializers.BooleanField):
                read_flag(sent, key)
            elif isinstance(field, serializers.IntegerField) and isinstance(sent.get(key), str):
                raise InputError(key, Message("Must be a number."))
        return super().to_internal_value(sent)

    def run_validation(self, data: Any = empty) -> Any:
        try:
            return super().run_validation(data)
        except InputError as error:
            if self.field_name:
                raise error.within(self.field_name) from None
            raise


@extend_schema_field(OpenApiTypes.NUMBER)
class Quantity(serializers.Field):
    """An optional number within its range."""

    def __init__(self, valid: Range) -> None:
        self.valid = valid
        super().__init__(required=False, allow_null=True, help_text=valid.unit)

    def to_internal_value(self, data: Any) -> float:
        try:
            return read_number({"": data}, "", self.valid)
        except InputError as error:
            raise serializers.ValidationError(say(error.reason)) from None


def figure(valid: Range) -> serializers.FloatField:
    """For the schema: a required number within its range."""
    return serializers.FloatField(min_value=valid.low, max_value=valid.high, help_text=valid.unit)


def number(help_text: str | None = None) -> serializers.FloatField:
    """A figure in an answer, null where there is none."""
    return serializers.FloatField(allow_null=True, help_text=help_text)
