from uuid import UUID

from django.http import HttpResponse
from django.urls import path
from drf_spectacular.types import OpenApiTypes

from anchorsite.rest.routes import SignedInRequest, described, route
from reports.documents.issuing import certificate_of
from testing.load_tests.access import PAGE_RELATED, visible_test
from testing.seals.address import site_url


@described("certificate", {(200, "application/pdf"): OpenApiTypes.BINARY}, 404, 409)
@route("GET")
def certificate(request: SignedInRequest, test_id: UUID) -> HttpResponse:
    """The PDF: as issued, once the test is decided, and until then a draft."""
    test = visible_test(request.user, test_id, *PAGE_RELATED)
    return certificate_of(test, site_url(request)).download()


urlpatterns = [path("load-tests/<uuid:test_id>/certificate/", certificate, name="api-certificate")]
