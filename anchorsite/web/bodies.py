"""A request is acted on only if all of its body arrived.

A WSGI server may report a broken connection as the end of the body, and Django never compares what
it read with Content-Length. So 14.25 would be stored as 1.
"""

import shutil
from collections.abc import Callable
from io import IOBase
from tempfile import SpooledTemporaryFile
from typing import IO, Any

from django.conf import settings
from django.core.exceptions import BadRequest
from django.http import HttpRequest, HttpResponse
from rest_framework.permissions import SAFE_METHODS


class NoRoomError(BadRequest):
    """Other uploads have taken all the room that they may, or its cause says what went wrong."""


class CutOffError(BadRequest):
    """Not an OSError, which the CSRF check would swallow."""


class _Body(IOBase):
    """It raises where it would end too soon. It reads nothing until it is asked to."""

    def __init__(self, source: IO[bytes], length_bytes: int) -> None:
        self._source, self._left_bytes = source, length_bytes

    def read(self, size: int | None = -1, /) -> bytes:
        wanted = self._left_bytes if size is None or size < 0 else min(size, self._left_bytes)
        parts = []
        while wanted:
            if not (part := self._source.read(wanted)):
                raise CutOffError("The request's body is shorter than its Content-Length.")
            parts.append(part)
            wanted -= len(part)
            self._left_bytes -= len(part)
        return b"".join(parts)

    def await_rest(self) -> None:
        """Sets aside what is unread, on disk if it is large, for whoever reads next."""
        if left_bytes := self._left_bytes:
            rest = SpooledTemporaryFile(settings.FILE_UPLOAD_MAX_MEMORY_SIZE)  # noqa: SIM115
            source, self._source = _Body(self._source, left_bytes), rest
            shutil.copyfileobj(source, rest)
            rest.seek(0)

    def close(self) -> None:
        self._source.close()
        super().close()


def require_whole(request: HttpRequest) -> None:
    """For a view that may not read its body. Call it once the sender is known."""
    if (body := getattr(request, "checked_body", None)) and request.method not in SAFE_METHODS:
        body.await_rest()


class WholeBodies:
    def __init__(self, get_response: Callable[[HttpRequest], HttpResponse]) -> None:
        self.get_response = get_response

    def __call__(self, request: Any) -> HttpResponse:
        # Django's own stream, which knows the length declared.
        if not (length_bytes := max(request._stream.limit, 0)):
            return self.get_response(request)
        with _Body(request._stream, length_bytes) as body:
            request._stream = request.checked_body = body
            return self.get_response(request)

    def process_view(self, request: HttpRequest, view: Any, *_arguments: Any) -> None:
        # An exempt view must first see who is asking, as REST does in `SignedIn`.
        if not getattr(view, "csrf_exempt", False):
            require_whole(request)
