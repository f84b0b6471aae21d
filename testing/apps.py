from datetime import timedelta

from django.apps import AppConfig


class LoadTestsConfig(AppConfig):
    name = "testing"

    def ready(self) -> None:
        from anchorsite.jobs.periodic import SWEEP, every
        from designs.status import evidence_changed, lots_changed, zone_changed
        from testing.acceptance.samples import refresh_samples
        from testing.acceptance.status import reconsider
        from testing.doubts.actions import settle_with_nonconformity
        from testing.doubts.survey import survey_projects
        from testing.imports.tasks import resume_imports
        from testing.monitoring.cell import CELL
        from testing.monitoring.watching import follow_new_limits, report_silences
        from testing.records.actions import nonconformity_closed
        from testing.records.checking import redate
        from testing.records.display import teach_history

        teach_history(CELL)
        every(SWEEP, report_silences)
        every(timedelta(hours=1), follow_new_limits)
        every(SWEEP, resume_imports)
        every(SWEEP, survey_projects)
        evidence_changed.connect(lambda anchors, **_sent: reconsider(anchors), weak=False)
        lots_changed.connect(refresh_samples)
        zone_changed.connect(redate)
        nonconformity_closed.connect(settle_with_nonconformity)
