"""Refusals that need only a request's head: no database, no sign-in, and no byte of its body."""

import math
from collections import Counter
from threading import Lock
from time import monotonic

from django.conf import settings
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.template.loader import render_to_string
from django.urls import Resolver404, resolve
from django.utils.translation import gettext as _

from anchorsite.rest.errors import error_body

MB = 2**20
WINDOW_S = 60
# Checking a password is slow on purpose, and one address could try a password on every name.
SIGN_IN_WEIGHT = 100


class Rate:
    """Each address's requests to this process in the present minute."""

    def __init__(self, most: int) -> None:
        self.most = most
        self._counts: Counter[str] = Counter()
        self._ends_s = 0.0
        self._lock = Lock()

    def wait_s(self, address: str, weight: int) -> int:
        """Counts a request. Zero lets it in."""
        now_s = monotonic()
        with self._lock:
            if now_s >= self._ends_s:
                self._counts.clear()
                self._ends_s = now_s + WINDOW_S
            if self._counts[address] >= self.most:
                return math.ceil(self._ends_s - now_s)
            self._counts[address] += weight
        return 0


def too_often(request: HttpRequest, rate: Rate) -> HttpResponse | None:
    if not rate.most:
        return None
    signs_in = request.method == "POST" and request.path.endswith("/sign-in/")
    wait_s = rate.wait_s(request.META.get("REMOTE_ADDR", ""), SIGN_IN_WEIGHT if signs_in else 1)
    if not wait_s:
        return None
    message = _("Too many requests from this address. Try again in %(seconds)s s.")
    response = _refusal(request, 429, message % {"seconds": wait_s})
    response["Retry-After"] = wait_s
    return response


def too_large(request: HttpRequest) -> HttpResponse | None:
    """Django reads no more than the length declared, so a false one gains nothing."""
    try:
        size = int(request.META.get("CONTENT_LENGTH") or 0)
    except ValueError:
        return None
    if not size or size <= (most := most_bytes(request)):
        return None
    message = _("What was sent is over %(size)s MB, so nothing was saved.")
    return _refusal(request, 413, message % {"size": most // MB})


def unmeasured(request: HttpRequest) -> HttpResponse | None:
    """Django would take it as empty. `serve` measures a chunked body; another server may not."""
    if request.META.get("CONTENT_LENGTH") or "HTTP_TRANSFER_ENCODING" not in request.META:
        return None
    return _refusal(request, 411, _("The request has no Content-Length, so nothing was saved."))


def most_bytes(request: HttpRequest) -> int:
    if request.content_type != "multipart/form-data":
        return settings.DATA_UPLOAD_MAX_MEMORY_SIZE
    try:
        name = resolve(request.path_info).url_name
    except Resolver404:
        name = None
    return settings.LARGER_UPLOADS_MB.get(name or "", settings.LARGEST_UPLOAD_MB) * MB


def _refusal(request: HttpRequest, status: int, message: str) -> HttpResponse:
    if request.path.startswith("/api/"):
        return JsonResponse(error_body(status, message), status=status)
    context = {"status": status, "message": message, "unsaved": request.method == "POST"}
    return HttpResponse(render_to_string("error.html", context), status=status)
