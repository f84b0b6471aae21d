"""Takes a request's body in as it comes, on the event loop."""

import asyncio
from collections.abc import Awaitable, Callable
from contextlib import suppress
from tempfile import SpooledTemporaryFile
from typing import Any, ClassVar

from django.conf import settings

from anchorsite.web.bodies import CutOffError, NoRoomError
from anchorsite.web.limits import MB

Receive = Callable[[], Awaitable[dict[str, Any]]]

IN_MEMORY_BYTES = 2**16
ALL_ON_DISK_BYTES = 2048 * MB
# An administrator's archive may be larger than all the rest together, and must not shut them out.
MOST_COUNTED_BYTES = 256 * MB
DISCARDING_S = 2


class Upload:
    _on_disk_bytes: ClassVar[dict["Upload", int]] = {}

    def __init__(self, receive: Receive, *, expected: bool) -> None:
        self._receive = receive
        self.file = SpooledTemporaryFile(IN_MEMORY_BYTES)  # noqa: SIM115
        self.size_bytes = 0
        self.ended = not expected
        self.fault: Exception | None = None
        """Why it will never be whole."""

    async def take(self, most_bytes: int) -> None:
        """Until it ends, fails, or is over that size."""
        try:
            while not self.ended and self.size_bytes <= most_bytes:
                self._keep(await self._next_part())
        except (CutOffError, NoRoomError) as error:
            self.fault, self.ended = error, True

    async def discard_rest(self) -> None:
        """A client that is still sending would see a broken connection, and not the refusal."""
        with suppress(CutOffError, TimeoutError):
            async with asyncio.timeout(DISCARDING_S):
                while not self.ended:
                    await self._next_part()

    def close(self) -> None:
        self._on_disk_bytes.pop(self, None)
        with suppress(OSError):  # On a full disk it fails to flush, and still closes.
            self.file.close()

    async def _next_part(self) -> bytes:
        try:
            async with asyncio.timeout(settings.UPLOAD_SILENCE_S):
                message = await self._receive()
        except TimeoutError:
            raise CutOffError("The request's body stopped coming.") from None
        if message["type"] != "http.request":
            raise CutOffError("The connection ended before the request's body did.")
        self.ended = not message.get("more_body")
        return message["body"]

    def _keep(self, part: bytes) -> None:
        self.size_bytes += len(part)
        if self.size_bytes > IN_MEMORY_BYTES:
            self._on_disk_bytes[self] = min(self.size_bytes, MOST_COUNTED_BYTES)
            if sum(self._on_disk_bytes.values()) > ALL_ON_DISK_BYTES:
                raise NoRoomError("Too many uploads are under way.")
        try:
            self.file.write(part)
            self.file.flush()
        except OSError as error:
            raise NoRoomError("An upload cannot be written to disk.") from error
