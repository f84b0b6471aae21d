from django.apps import AppConfig


class ReportsConfig(AppConfig):
    name = "reports"

    def ready(self) -> None:
        from anchorsite.jobs.periodic import SWEEP, every
        from reports.tasks import on_sealed, resume_dossiers
        from testing.seals.chain import sealed

        sealed.connect(on_sealed)
        every(SWEEP, resume_dossiers)
