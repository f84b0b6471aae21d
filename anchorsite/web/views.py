"""The health check and the error pages."""

import sys

from django.conf import settings
from django.contrib.auth.decorators import login_not_required
from django.core.exceptions import RequestDataTooBig
from django.db import DatabaseError, connection
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import render
from django.template.loader import render_to_string
from django.utils.translation import gettext as _

from anchorsite.jobs.outages import is_disk_full, is_outage
from anchorsite.rest.errors import error_body
from anchorsite.web.bodies import CutOffError, NoRoomError
from anchorsite.web.limits import MB

RETRY_AFTER_S = 5


@login_not_required
def health(request: HttpRequest) -> HttpResponse:
    try:
        with connection.cursor() as cursor:
            cursor.execute("SELECT 1")
    except DatabaseError:
        return HttpResponse("The database does not answer.\n", "text/plain", status=503)
    return HttpResponse("ok\n", "text/plain")


def bad_request(request: HttpRequest, exception: Exception | None = None) -> HttpResponse:
    if isinstance(exception, CutOffError):
        message = _("The request was cut off on its way, so nothing was saved. Send it again.")
        return _error(request, 400, message, code="cut_off")
    if isinstance(exception, NoRoomError):
        if is_disk_full(exception.__cause__):
            return _disk_full(request)
        message = _("Too many uploads are under way, so nothing was saved. Send it again shortly.")
        return _unavailable(request, message)
    if isinstance(exception, RequestDataTooBig):
        message = _(
            "What was typed or pasted is over %(size)s MB, so nothing was saved. Upload a table"
            " this large as a file."
        )
        return _error(request, 413, message % {"size": settings.DATA_UPLOAD_MAX_MEMORY_SIZE // MB})
    message = _("The request is malformed, too large, or for a host that is not served here.")
    return _error(request, 400, message)


def forbidden(request: HttpRequest, exception: Exception) -> HttpResponse:
    return _error(request, 403, str(exception) or _("You may not do this."))


def not_found(request: HttpRequest, exception: Exception) -> HttpResponse:
    return _error(
        request, 404, _("There is nothing here, or it is in a project that is not yours.")
    )


def server_error(request: HttpRequest) -> HttpResponse:
    error = sys.exception()  # Django calls this while it handles the error.
    if is_disk_full(error):
        return _disk_full(request)
    if is_outage(error):
        message = _(
            "The database does not answer. Wait a moment, check what was saved, and try again."
        )
        return _unavailable(request, message)
    return _error(request, 500, _("The server failed. Check what was saved, then try again."))


def _disk_full(request: HttpRequest) -> HttpResponse:
    message = _("The server's disk is full. Tell an administrator, then send this again.")
    return _error(request, 507, message)


def _unavailable(request: HttpRequest, message: str) -> HttpResponse:
    response = _error(request, 503, message)
    response["Retry-After"] = RETRY_AFTER_S
    return response


def _error(request: HttpRequest, status: int, message: str, **more: str) -> HttpResponse:
    if request.path.startswith("/api/"):
        return JsonResponse(error_body(status, message) | more, status=status)
    context = {"status": status, "message": message}
    if status in (403, 404):
        return render(request, "error.html", context, status=status)
    # With no request the page asks nothing of the database, which may be what failed.
    return HttpResponse(render_to_string("error.html", context), status=status)
