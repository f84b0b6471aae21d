from collections.abc import Callable
from contextlib import suppress
from ipaddress import ip_address

from django.conf import settings
from django.core.exceptions import MiddlewareNotUsed
from django.http import HttpRequest, HttpResponse

from anchorsite.plain.units import STORED
from anchorsite.web.languages import in_units
from anchorsite.web.limits import Rate, too_large, too_often, unmeasured
from anchorsite.web.time_zones import until_a_zone
from anchorsite.web.views import bad_request

Handler = Callable[[HttpRequest], HttpResponse]

# Plotly sets inline styles, and saves pictures through blob: addresses.
CONTENT_SECURITY_POLICY = (
    "default-src 'self'; style-src 'self' 'unsafe-inline'; img-src 'self' data: blob:;"
    " object-src 'none'; base-uri 'none'; form-action 'self'; frame-ancestors 'none'"
)


def forwarded_address(get_response: Handler) -> Handler:
    """Behind the proxy, the client is the last address listed. A client can invent the others."""
    if not settings.BEHIND_PROXY:
        raise MiddlewareNotUsed

    def middleware(request: HttpRequest) -> HttpResponse:
        last = request.META.get("HTTP_X_FORWARDED_FOR", "").rpartition(",")[2].strip()
        with suppress(ValueError):
            request.META["REMOTE_ADDR"] = str(ip_address(last))
        return get_response(request)

    return middleware


def project_units(get_response: Handler) -> Handler:
    """A request takes the zone of the project that `designs.access` finds; a page, its units."""

    def middleware(request: HttpRequest) -> HttpResponse:
        is_page = not request.path_info.startswith("/api/")
        with in_units(STORED, until_a_project=is_page), until_a_zone():
            return get_response(request)

    return middleware


def _with_nul(request: HttpRequest) -> HttpResponse | None:
    """PostgreSQL cannot so much as look for a NUL."""
    found = "\0" in request.path or "%00" in request.META.get("QUERY_STRING", "")
    return bad_request(request) if found else None


def guard(get_response: Handler) -> Handler:
    """What holds for every request and every answer."""
    rate = Rate(settings.REQUESTS_PER_MINUTE)

    def middleware(request: HttpRequest) -> HttpResponse:
        refusal = too_often(request, rate) or unmeasured(request) or too_large(request)
        response = refusal or _with_nul(request) or get_response(request)
        if response.status_code == 301 and request.method not in ("GET", "HEAD"):
            # A missing final slash. After a 301, clients would drop the body and send a GET.
            response.status_code = 308
        response.setdefault("Content-Security-Policy", CONTENT_SECURITY_POLICY)
        response.setdefault("Cache-Control", "private, no-cache")
        return response

    return middleware
