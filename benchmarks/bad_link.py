"""A proxy on loopback that treats requests as a site's network does on a bad day."""

import re
import socket
import time
from collections import Counter
from contextlib import suppress
from random import Random
from socketserver import StreamRequestHandler, ThreadingTCPServer
from threading import Thread

from tests.servers import HOST

LONGEST_STALL_S = 6
# Of every 100 requests. Each is a method of `_Carrier`.
FATES = {
    "carried": 65,
    "request_cut": 10,
    "answer_cut": 8,
    "stalled": 4,
    "doubled": 8,
    "repeated_late": 5,
}


class BadLink(ThreadingTCPServer):
    """One request a connection, to the port that it is given."""

    request_queue_size = 128

    def __init__(self, web_port: int, seed: int) -> None:
        super().__init__((HOST, 0), _Carrier)
        self.web_port, self.port, self.chance = web_port, self.server_address[1], Random(seed)
        self.dealt: Counter[str] = Counter()
        Thread(target=self.serve_forever, daemon=True).start()

    def server_close(self) -> None:
        """It waits for the requests that are still stalled, or still to be repeated."""
        self.shutdown()
        super().server_close()


class _Carrier(StreamRequestHandler):
    server: BadLink
    timeout = 60

    def handle(self) -> None:
        self.chance = self.server.chance
        (fate,) = self.chance.choices(list(FATES), list(FATES.values()))
        self.server.dealt[fate] += 1
        # Either end may be gone.
        with suppress(OSError):
            head = b"".join(iter(self._head_line, b"")) + b"\r\n"
            length = re.search(rb"(?im)^content-length: (\d+)", head)
            getattr(self, fate)(head + self.rfile.read(int(length[1]) if length else 0))

    def carried(self, request: bytes) -> None:
        self.wfile.write(self._answer_to(request))

    def request_cut(self, request: bytes) -> None:
        with self._begun(request[: self._place_in(request)]) as web:
            web.shutdown(socket.SHUT_WR)
            self.wfile.write(_all_from(web))

    def answer_cut(self, request: bytes) -> None:
        answer = self._answer_to(request)
        self.wfile.write(answer[: self._place_in(answer)])

    def stalled(self, request: bytes) -> None:
        """The rest may come after its sender has given up, and sent it again."""
        place = self._place_in(request)
        with self._begun(request[:place]) as web:
            time.sleep(self.chance.uniform(0, LONGEST_STALL_S))
            web.sendall(request[place:])
            self.wfile.write(_all_from(web))

    def doubled(self, request: bytes) -> None:
        with self._begun(request) as twin:
            self.carried(request)
            _all_from(twin)

    def repeated_late(self, request: bytes) -> None:
        self.carried(request)
        time.sleep(self.chance.uniform(0, LONGEST_STALL_S))
        self._answer_to(request)

    def _head_line(self) -> bytes:
        return self.rfile.readline().removeprefix(b"\r\n")

    def _place_in(self, content: bytes) -> int:
        return int(self.chance.random() * len(content))

    def _begun(self, sent: bytes) -> socket.socket:
        web = socket.create_connection((HOST, self.server.web_port), self.timeout)
        web.sendall(sent)
        return web

    def _answer_to(self, request: bytes) -> bytes:
        with self._begun(request) as web:
            return _all_from(web)


def _all_from(web: socket.socket) -> bytes:
    return b"".join(iter(lambda: web.recv(2**16), b""))
