from django.contrib.auth.decorators import login_not_required
from django.urls import URLPattern, URLResolver, include, path
from django.views.i18n import set_language
from drf_spectacular.views import SpectacularAPIView, SpectacularSwaggerSplitView

from anchorsite.web import views

api: list[URLPattern | URLResolver] = [
    path("", include("designs.api")),
    path("", include("testing.api_urls")),
    path("field/", include("testing.field.api")),
    path("", include("testing.protocol.api")),
    path("", include("testing.records.api")),
    path("", include("testing.monitoring.api")),
    path("", include("reports.documents.api")),
    path("", include("reports.exports.api")),
    path("", include("reports.quantities.api")),
    path("", include("reports.calculations.api")),
    path("", include("notices.webhooks.api")),
    path("schema/", SpectacularAPIView.as_view(), name="api-schema"),
    path("docs/", SpectacularSwaggerSplitView.as_view(url_name="api-schema"), name="api-docs"),
]

urlpatterns = [
    path("healthz", views.health, name="health"),
    path("language/", login_not_required(set_language), name="language"),
    path("api/v1/", include(api)),
    path("", include("anchorsite.accounts.urls")),
    path("", include("anchorsite.help.views")),
    path("", include("designs.urls")),
    path("", include("testing.urls")),
    path("", include("testing.field.views")),
    path("", include("testing.field.placing_views")),
    path("", include("testing.protocol.views")),
    path("", include("testing.records.views")),
    path("", include("testing.monitoring.views")),
    path("", include("testing.imports.views")),
    path("", include("testing.starting.views")),
    path("", include("reports.urls")),
    path("", include("notices.urls")),
]

handler400 = views.bad_request
handler403 = views.forbidden
handler404 = views.not_found
handler500 = views.server_error
