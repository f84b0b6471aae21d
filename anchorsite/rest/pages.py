"""Lists in pages. Each page starts after the last row of the one before, so none is skipped."""

from collections.abc import Callable, Iterator
from typing import Any

from django.db.models import QuerySet
from drf_spectacular.utils import inline_serializer
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.utils.urls import replace_query_param

DEFAULT_PAGE_SIZE = 100
LARGEST_PAGE_SIZE = 1000


class PageQuery(serializers.Serializer):
    page_size = serializers.IntegerField(
        min_value=1, max_value=LARGEST_PAGE_SIZE, default=DEFAULT_PAGE_SIZE
    )


def page_of(row: type[serializers.Serializer], *, with_ignored: bool = False) -> Any:
    """The schema of a page of these rows."""
    fields = {"next": serializers.URLField(allow_null=True), "results": row(many=True)}
    if with_ignored:
        fields["ignored"] = serializers.ListField(
            child=serializers.CharField(allow_blank=True),
            help_text="The parameters that are no filter here, and so narrowed nothing.",
        )
    return inline_serializer(row.__name__.removesuffix("Serializer") + "Page", fields)


def paged(
    request: Request,
    rows: QuerySet[Any, Any] | list[Any],
    size: int,
    after: Callable[[Any], tuple[str, str]],
) -> tuple[list[Any], str | None]:
    """One page, and the next one's address. `after` gives the parameter that passes a row."""
    found = list(rows[: size + 1])
    if len(found) <= size:
        return found, None
    return found[:size], replace_query_param(request.build_absolute_uri(), *after(found[size - 1]))


def ignored(request: Request, query: type[serializers.Serializer]) -> list[str]:
    return sorted(request.query_params.keys() - query._declared_fields.keys())


def valid(serializer: type[serializers.Serializer], data: Any) -> dict[str, Any]:
    reader = serializer(data=data)
    if not reader.is_valid():
        raise serializers.ValidationError(dict(_by_path(reader.errors)))
    return reader.validated_data


def _by_path(errors: dict[Any, Any], parent: str = "") -> Iterator[tuple[str, Any]]:
    """DRF nests the errors of a nested body. The error shape has `file.name` and `kinds[0]`."""
    for key, found in errors.items():
        path = f"{parent}[{key}]" if isinstance(key, int) else f"{parent}.{key}".removeprefix(".")
        if isinstance(found, dict):
            yield from _by_path(found, path)
        else:
            yield path, found
