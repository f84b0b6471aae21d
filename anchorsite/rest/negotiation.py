from collections.abc import Iterable
from typing import Any

from django.http import Http404
from rest_framework.exceptions import NotAcceptable
from rest_framework.negotiation import DefaultContentNegotiation


class Lenient(DefaultContentNegotiation):
    """A client that asks for a PDF gets one from the route that has it, and errors in JSON."""

    def select_renderer(
        self, request: Any, renderers: Iterable[Any], format_suffix: Any = None
    ) -> Any:
        try:
            return super().select_renderer(request, renderers, format_suffix)
        except (NotAcceptable, Http404):  # The second is for a `format` that DRF lacks.
            first = next(iter(renderers))
            return first, first.media_type
