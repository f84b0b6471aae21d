"""A mail server and a webhook's receiver, each on a loopback port that it keeps while down."""

import asyncio
import socket
from email import message_from_bytes, policy
from http.server import BaseHTTPRequestHandler, HTTPServer
from threading import Event, Thread
from typing import NamedTuple

from aiosmtpd.smtp import SMTP

PATIENCE_S = 20


def _bound():
    """Until it listens, it refuses every connection."""
    line = socket.socket()
    line.bind(("127.0.0.1", 0))
    return line


class Gate:
    """Once shut, it holds whoever comes, as a server that hangs does."""

    def __init__(self):
        self.reached, self.open = Event(), Event()
        self.open.set()

    def go_through(self):
        self.reached.set()
        assert self.open.wait(PATIENCE_S)


class MailServer:
    def __init__(self):
        self.line, self.gate, self.thread = _bound(), Gate(), None
        self.port = self.line.getsockname()[1]
        self.mails, self.unknown = [], set()

    def start(self):
        self.loop = asyncio.new_event_loop()
        opening = self.loop.create_server(
            lambda: SMTP(self, hostname="localhost", loop=self.loop), sock=self.line
        )
        self.server = self.loop.run_until_complete(opening)
        self.thread = Thread(target=self.loop.run_forever, daemon=True)
        self.thread.start()
        return self

    def stop(self):
        if self.thread:
            self.loop.call_soon_threadsafe(self.loop.stop)
            self.thread.join()
            self.server.close()
            self.loop.run_until_complete(asyncio.sleep(0))
            self.loop.close()
        self.line.close()

    async def handle_RCPT(self, _server, _session, envelope, address, _options):
        self.gate.go_through()
        if address in self.unknown:
            return "550 No such user"
        envelope.rcpt_tos.append(address)
        return "250 OK"

    async def handle_DATA(self, _server, _session, envelope):
        mail = message_from_bytes(envelope.content, policy=policy.default)
        assert envelope.rcpt_tos == [mail["To"]]
        self.mails.append(mail)
        return "250 OK"

    def take(self):
        taken, self.mails = self.mails, []
        return taken


class Posted(NamedTuple):
    path: str
    headers: dict
    body: bytes


class Receiver:
    def __init__(self, tls=None):
        self.posts, self.gate, self.thread = [], Gate(), None
        self.answer = lambda _posted: 204
        receiver = self

        class Handler(BaseHTTPRequestHandler):
            def do_POST(self):
                body = self.rfile.read(int(self.headers["Content-Length"]))
                receiver.posts.append(posted := Posted(self.path, dict(self.headers), body))
                receiver.gate.go_through()
                self.send_response_only(receiver.answer(posted))
                self.send_header("Location", f"{receiver.url}/moved")
                self.end_headers()

        self.server = HTTPServer(("127.0.0.1", 0), Handler, bind_and_activate=False)
        self.server.socket.close()
        self.server.socket = tls.wrap_socket(_bound(), server_side=True) if tls else _bound()
        self.port = self.server.socket.getsockname()[1]
        self.url = f"http://127.0.0.1:{self.port}/anchors"

    def start(self):
        self.server.server_activate()
        self.thread = Thread(target=self.server.serve_forever, args=[0.01], daemon=True)
        self.thread.start()
        return self

    def stop(self):
        if self.thread:
            self.server.shutdown()
        self.server.server_close()
