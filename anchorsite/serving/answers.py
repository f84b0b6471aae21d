"""Has Django make an answer whole, then sends it as fast as the client takes it."""

import asyncio
from collections.abc import Awaitable, Callable
from contextlib import ExitStack, closing, suppress
from io import BytesIO
from tempfile import TemporaryFile
from typing import IO, Any, NamedTuple
from wsgiref.util import FileWrapper

from django.conf import settings
from django.db import close_old_connections

Send = Callable[[dict[str, Any]], Awaitable[None]]

PART_BYTES = 2**16
IN_MEMORY_BYTES = 2**18


class Answer(NamedTuple):
    status: int
    headers: list[tuple[bytes, bytes]]
    content: IO[bytes]

    async def send(self, send: Send) -> None:
        """Given up if the client takes nothing for long. Content-Length tells it so."""
        with closing(self.content), suppress(TimeoutError):
            start = {"status": self.status, "headers": self.headers}
            await send({"type": "http.response.start", **start})
            part, more = self.content.read(PART_BYTES), b"."
            while more:
                more = self.content.read(PART_BYTES)
                async with asyncio.timeout(settings.DOWNLOAD_SILENCE_S):
                    await send(
                        {"type": "http.response.body", "body": part, "more_body": bool(more)}
                    )
                part = more


def answer_of(wsgi: Callable[..., Any], environ: dict[str, Any]) -> Answer:
    """In a thread, which is then free for the next request."""
    head: list[Any] = []

    def start_response(status: str, headers: list[tuple[str, str]]) -> None:
        pairs = [(name.encode("latin-1"), text.strip().encode("latin-1")) for name, text in headers]
        head.extend([int(status[:3]), pairs])

    try:
        response = wsgi(environ | {"wsgi.file_wrapper": FileWrapper}, start_response)
        if isinstance(response, FileWrapper):
            return Answer(head[0], head[1], response.filelike)
        with closing(response):
            return Answer(head[0], head[1], _set_aside(b"".join(response)))
    finally:
        # Django does this when the response is closed, which a file's is later and elsewhere.
        close_old_connections()


def _set_aside(content: bytes) -> IO[bytes]:
    """A large one waits on disk. With no room there, it is still sent."""
    if len(content) > IN_MEMORY_BYTES:
        with suppress(OSError), ExitStack() as unless_written:
            file = unless_written.enter_context(TemporaryFile())
            file.write(content)
            file.seek(0)
            unless_written.pop_all()
            return file
    return BytesIO(content)
