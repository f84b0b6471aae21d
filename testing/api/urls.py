from django.urls import include, path

from testing.api import acceptance, equipment, evaluate, load_tests, readings

of_test = [
    path("", load_tests.load_test, name="api-load-test"),
    path("sheet/", load_tests.sheet, name="api-sheet"),
    path("readings/", readings.readings, name="api-readings"),
    path("submit/", load_tests.submit, name="api-submit"),
    path("review/", load_tests.review, name="api-review"),
    path("reopen/", load_tests.reopen, name="api-reopen"),
]

urlpatterns = [
    path("evaluate/", evaluate.EvaluateView.as_view(), name="api-evaluate"),
    path("acceptance/", acceptance.acceptance, name="api-acceptance"),
    path("equipment/", equipment.equipment, name="api-equipment"),
    path("load-tests/", load_tests.start, name="api-start"),
    path("load-tests/<uuid:test_id>/", include(of_test)),
]
