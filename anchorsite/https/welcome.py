"""The plain-HTTP page from which a tablet gets the authority, before it trusts the site.

It bypasses Django's routes and the file system, so that nothing else can be had without TLS.
"""

import os
import socket
import socketserver
import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from http import HTTPStatus
from http.server import BaseHTTPRequestHandler
from ipaddress import ip_address
from typing import Any

import segno
from django.conf import settings
from django.template.loader import render_to_string
from django.utils import translation
from django.utils.translation.trans_real import parse_accept_lang_header

from anchorsite.https import HttpsError
from anchorsite.https.addresses import origin
from anchorsite.https.authority import Authority

DOWNLOAD = "/anchorsite.crt"
POLICY = (
    "default-src 'none'; style-src 'unsafe-inline'; img-src data:;"
    " base-uri 'none'; form-action 'none'; frame-ancestors 'none'"
)


@dataclass(frozen=True)
class Welcome:
    authority: Authority
    certified: list[str]
    addresses: list[str]
    site_port: int

    @property
    def port(self) -> int:
        return self.site_port + 1

    def url(self, address: str) -> str:
        return f"{origin('http', address, self.port)}/"

    def field_url(self, address: str) -> str:
        return f"{origin('https', address, self.site_port)}/field/"

    @property
    def reaches_tablets(self) -> bool:
        return not all(ip_address(address).is_loopback for address in self.addresses)

    def page(self, language: str, reached_at: str) -> str:
        static, pairs = settings.ASSETS_DIR / "static", self.authority.fingerprint.split()
        context = {
            "language": language,
            "languages": settings.LANGUAGES,
            "style": (static / "site.css").read_text(encoding="utf-8"),
            "icon": (static / "icon.svg").read_text(encoding="utf-8"),
            "codes": [(url, _qr_code(url)) for url in map(self.url, self.addresses)],
            "reaches_tablets": self.reaches_tablets,
            "certified": reached_at in self.certified,
            "field_url": self.field_url(reached_at),
            "download": DOWNLOAD,
            "name": self.authority.name,
            "fingerprint": [" ".join(pairs[i : i + 8]) for i in range(0, len(pairs), 8)],
        }
        with translation.override(language):
            return render_to_string("https/welcome.html", context)

    @contextmanager
    def serving(self, address: str) -> Iterator[None]:
        try:
            server = _Server(self, address)
        except OSError as error:
            raise HttpsError(
                f"Cannot listen on {address}, port {self.port}: {error.strerror}."
                " --https also needs the port after --port. Try another --port."
            ) from None
        with server:
            threading.Thread(target=server.serve_forever, daemon=True).start()
            try:
                yield
            finally:
                server.shutdown()


def _qr_code(url: str) -> str:
    return segno.make_qr(url, error="m").svg_inline(omitsize=True, light="#fff", title=url)


def _preferred_language(header: str) -> str:
    asked = (tag.partition("-")[0] for tag, weight in parse_accept_lang_header(header) if weight)
    return next((c for c in asked if c in dict(settings.LANGUAGES)), settings.LANGUAGE_CODE)


# Not HTTPServer, which asks DNS for its own name and can hang on a network with no way out.
class _Server(socketserver.ThreadingTCPServer):
    daemon_threads = True
    # On Windows this would share a port that is in use.
    allow_reuse_address = os.name == "posix"

    def __init__(self, welcome: Welcome, address: str) -> None:
        self.welcome = welcome
        self.address_family = socket.AF_INET6 if ":" in address else socket.AF_INET
        super().__init__((address, welcome.port), _Handler)

    def handle_error(self, request: Any, client_address: Any) -> None:
        # A tablet that walks out of range is no fault.
        if not isinstance(sys.exception(), ConnectionError):
            super().handle_error(request, client_address)


class _Handler(BaseHTTPRequestHandler):
    server: _Server
    timeout = 10

    def do_GET(self) -> None:
        welcome, path = self.server.welcome, self.path.partition("?")[0]
        pages = {f"/{code}/": code for code, _name in settings.LANGUAGES}
        pages["/"] = _preferred_language(self.headers.get("Accept-Language", ""))
        if path == DOWNLOAD:
            # Not an attachment, or Safari would file it instead of offering it as a profile.
            self._answer("application/x-x509-ca-cert", welcome.authority.der)
        elif path in pages:
            # The address that this tablet did reach, which a Host header could misstate.
            reached_at = self.connection.getsockname()[0].removeprefix("::ffff:")
            self._answer("text/html; charset=utf-8", welcome.page(pages[path], reached_at).encode())
        else:
            self.send_error(HTTPStatus.NOT_FOUND)

    do_HEAD = do_GET

    def _answer(self, content_type: str, body: bytes) -> None:
        self.send_response(HTTPStatus.OK)
        self.send_header("Content-Type", content_type)
        self.send_header("Content-Length", str(len(body)))
        self.send_header("Cache-Control", "no-store")
        self.send_header("Content-Security-Policy", POLICY)
        self.send_header("X-Content-Type-Options", "nosniff")
        self.end_headers()
        if self.command == "GET":
            self.wfile.write(body)

    def version_string(self) -> str:
        return "Anchorsite"

    def log_message(self, format: str, *arguments: Any) -> None:
        """Requests would scroll the fingerprint off the console."""
