from django.urls import URLPattern, URLResolver, include, path

from testing.acceptance.views import anchor_page
from testing.attachments.views import attachment
from testing.doubts import views as doubts
from testing.equipment.views import of_equipment
from testing.ground import views as ground
from testing.load_tests import views as load_tests
from testing.readings import views as readings
from testing.review import queue_views
from testing.review import views as review
from testing.seals.views import seal_page

of_test = [*review.of_test, *readings.of_test, *load_tests.of_test]
in_project: list[URLPattern | URLResolver] = [
    path("equipment/", include(of_equipment)),
    *ground.in_project,
]

urlpatterns = [
    path("seal/<slug:digest>/", seal_page, name="seal"),
    *doubts.urlpatterns,
    *queue_views.urlpatterns,
    path("attachments/<uuid:attachment_id>/", attachment, name="attachment"),
    path("anchors/<uuid:anchor_id>/", anchor_page, name="anchor"),
    path("anchors/<uuid:anchor_id>/test/", load_tests.start, name="start-test"),
    path("tests/<uuid:test_id>/", include(of_test)),
    path("projects/<slug:code>/", include(in_project)),
]
