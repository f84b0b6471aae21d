"""One POST, to an address that was checked, within a time that the other side cannot stretch.

`http.client` takes a socket that is already connected, follows no redirect, and uses no proxy.
"""

import socket
import ssl
from contextlib import closing, suppress
from functools import cache
from http.client import HTTPConnection, HTTPException, HTTPSConnection
from threading import Timer
from urllib.parse import urlsplit, urlunsplit

from django.conf import settings
from django.utils.encoding import iri_to_uri

from notices.models import Failure
from notices.webhooks.addresses import may_connect

CONNECT_S = 5
ANSWER_S = 15
MOST_ADDRESSES = 4


class UnreachableError(Exception):
    def __init__(self, failure: Failure) -> None:
        self.failure = failure


def post(url: str, body: bytes, headers: dict[str, str]) -> int:
    """The answer's status. Its body is never read, so nothing can be fetched through a webhook."""
    parts = urlsplit(url)
    host, secure = parts.hostname or "", parts.scheme == "https"
    port = parts.port or (443 if secure else 80)
    target = iri_to_uri(urlunsplit(("", "", parts.path or "/", parts.query, "")))
    http = HTTPSConnection(host, port, context=_tls()) if secure else HTTPConnection(host, port)
    with _connect(host, port) as line, line.dup() as same_line, closing(http):
        # A socket's own timeout starts again with every byte.
        deadline = Timer(ANSWER_S, _hang_up, [same_line])
        deadline.daemon = True
        deadline.start()
        try:
            line.settimeout(ANSWER_S)
            http.sock = _tls().wrap_socket(line, server_hostname=host) if secure else line
            http.request("POST", target, body, headers)
            with http.getresponse() as answer:
                return answer.status
        except ssl.SSLError:
            raise UnreachableError(Failure.TLS) from None
        except (OSError, HTTPException):
            raise UnreachableError(Failure.NO_ANSWER) from None
        finally:
            deadline.cancel()


def _connect(host: str, port: int) -> socket.socket:
    """The name is looked up once, so it cannot stand for one address here and another later."""
    try:
        found = socket.getaddrinfo(host, port, type=socket.SOCK_STREAM)
    except OSError:
        raise UnreachableError(Failure.UNKNOWN_HOST) from None
    addresses = [str(place[0]) for *_kind, place in found]
    allowed = [a for a in addresses if may_connect(a, private_allowed=settings.PRIVATE_WEBHOOKS)]
    for address in allowed[:MOST_ADDRESSES]:
        with suppress(OSError):
            return socket.create_connection((address, port), CONNECT_S)
    raise UnreachableError(Failure.NO_ANSWER if allowed else Failure.PRIVATE)


def _hang_up(line: socket.socket) -> None:
    with suppress(OSError):
        line.shutdown(socket.SHUT_RDWR)


@cache
def _tls() -> ssl.SSLContext:
    return ssl.create_default_context()
