from django.urls import URLPattern, URLResolver, include, path

from testing.views import (
    anchors,
    attachments,
    equipment,
    ground,
    load_tests,
    readings,
    review,
    seals,
)

of_test = [
    path("", review.load_test, name="load-test"),
    path("verdict/", review.verdict, name="verdict"),
    path("readings/", readings.enter, name="enter-readings"),
    path("readings/row/", readings.enter_row, name="enter-row"),
    path("readings/<uuid:uid>/correct/", readings.correct, name="correct-reading"),
    path("readings/<uuid:uid>/settle/", readings.settle, name="settle-reading"),
    path("cancel/", load_tests.cancel, name="cancel-test"),
    path("inputs/", load_tests.change_inputs, name="test-inputs"),
    path("critical-load/", load_tests.set_critical_load, name="critical-load"),
    path("reopen/", load_tests.reopen, name="reopen-test"),
    path("judge/", load_tests.judge_again, name="judge-again"),
]
of_equipment = [
    path("", equipment.equipment, name="equipment"),
    path("add-jack/", equipment.add_instrument, {"kind": "jack"}, name="add-jack"),
    path("add-gauge/", equipment.add_instrument, {"kind": "gauge"}, name="add-gauge"),
    path("<int:instrument_id>/", equipment.instrument_page, name="instrument"),
    path("<int:instrument_id>/edit/", equipment.edit_instrument, name="edit-instrument"),
    path("<int:instrument_id>/calibrate/", equipment.add_calibration, name="add-calibration"),
    path(
        "calibrations/<int:calibration_id>/withdraw/",
        equipment.withdraw_calibration,
        name="withdraw-calibration",
    ),
]
in_project: list[URLPattern | URLResolver] = [
    path("equipment/", include(of_equipment)),
    path("ground-zones/<int:part_id>/", ground.zone_page, name="ground-zone"),
    path("ground-zones/<int:part_id>/report/", ground.record_report, name="record-report"),
    path("reports/<int:report_id>/withdraw/", ground.withdraw_report, name="withdraw-report"),
]

urlpatterns = [
    path("seal/<slug:digest>/", seals.seal_page, name="seal"),
    path("review/", review.queue, name="queue"),
    path("attachments/<uuid:attachment_id>/", attachments.attachment, name="attachment"),
    path("anchors/<uuid:anchor_id>/", anchors.anchor_page, name="anchor"),
    path("anchors/<uuid:anchor_id>/test/", anchors.start, name="start-test"),
    path("tests/<uuid:test_id>/", include(of_test)),
    path("projects/<slug:code>/", include(in_project)),
]
