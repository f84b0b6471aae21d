"""The ASGI application that `serve` runs: Django in a few threads, and the waiting outside them.

A large body is not taken in until Django asks for it, so that a stranger's never is. Django is
stopped at that point, and starts afresh once it has all come. That is safe because nothing is acted
on before its body is read (`anchorsite.web.bodies`).
"""

import asyncio
import sys
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from io import BytesIO
from typing import Any
from urllib.parse import unquote_to_bytes

from django.core.handlers.wsgi import WSGIRequest

from anchorsite import wsgi
from anchorsite.serving import THREADS
from anchorsite.serving.answers import Answer, Send, answer_of
from anchorsite.serving.uploads import IN_MEMORY_BYTES, Receive, Upload
from anchorsite.web.limits import most_bytes

Environ = dict[str, Any]

_threads = ThreadPoolExecutor(THREADS, "request")
# The thread that holds SQLite's lock gives way at each query, and would wait 5 ms to go on.
sys.setswitchinterval(0.0005)


class _BodyWanted(BaseException):
    """Not an Exception, which Django would answer."""


class _Absent(BytesIO):
    """In the place of a body that is still to come, or never will."""

    def __init__(self, fault: Exception | None = None) -> None:
        self.fault = fault

    def read(self, _size: int | None = -1, /) -> bytes:
        raise self.fault or _BodyWanted

    readline = read


async def application(scope: dict[str, Any], receive: Receive, send: Send) -> None:
    environ = _environ(scope)
    declared_bytes = int(environ.get("CONTENT_LENGTH", 0))
    unknown = "CONTENT_LENGTH" not in environ and (
        "HTTP_TRANSFER_ENCODING" in environ or scope["http_version"] == "2"
    )
    with closing(Upload(receive, expected=unknown or declared_bytes > 0)) as upload:
        if declared_bytes <= IN_MEMORY_BYTES:
            await upload.take(IN_MEMORY_BYTES)
        try:
            answer = await _ask(environ, upload)
        except _BodyWanted:
            await upload.take(most_bytes(WSGIRequest(environ | {"wsgi.input": _Absent()})))
            answer = await _ask(environ, upload)
        if unknown:
            await upload.discard_rest()
    await answer.send(send)


async def _ask(environ: Environ, upload: Upload) -> Answer:
    """With as much as is known of the body. One that is over its limit is refused by its size."""
    environ = environ | {"wsgi.input": _Absent(upload.fault)}
    if upload.ended and not upload.fault:
        upload.file.seek(0)
        environ["wsgi.input"] = upload.file
    if "CONTENT_LENGTH" not in environ:
        if upload.size_bytes and environ["SERVER_PROTOCOL"] == "HTTP/2":
            # Cancelled, it would look whole. So it is left without a length, and refused.
            environ["HTTP_TRANSFER_ENCODING"] = "chunked"
        else:
            # Django must try to read one that was cut off before its first byte.
            environ["CONTENT_LENGTH"] = str(upload.size_bytes or int(bool(upload.fault)))
    loop = asyncio.get_running_loop()
    return await loop.run_in_executor(_threads, answer_of, wsgi.application, environ)


def _environ(scope: dict[str, Any]) -> Environ:
    environ = {
        "REQUEST_METHOD": scope["method"],
        "SCRIPT_NAME": "",
        "PATH_INFO": unquote_to_bytes(scope["raw_path"]).decode("latin-1"),
        "QUERY_STRING": scope["query_string"].decode("latin-1"),
        "SERVER_NAME": scope["server"][0],
        "SERVER_PORT": str(scope["server"][1]),
        "SERVER_PROTOCOL": f"HTTP/{scope['http_version']}",
        "REMOTE_ADDR": scope["client"][0],
        "wsgi.url_scheme": scope["scheme"],
        "wsgi.errors": sys.stderr,
    }
    for name, value in scope["headers"]:
        # Or X_Forwarded_For would pass for the proxy's own header.
        if b"_" in name:
            continue
        key, text = name.decode("latin-1").upper().replace("-", "_"), value.decode("latin-1")
        if key in ("CONTENT_LENGTH", "CONTENT_TYPE"):
            environ[key] = text
        elif (key := f"HTTP_{key}") in environ:
            environ[key] += ("; " if key == "HTTP_COOKIE" else ",") + text
        else:
            environ[key] = text
    if "HTTP_TRANSFER_ENCODING" in environ:
        environ.pop("CONTENT_LENGTH", None)
    return environ
