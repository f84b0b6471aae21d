from django.apps import AppConfig


class ReportsConfig(AppConfig):
    name = "reports"

    def ready(self) -> None:
        from reports.tasks import on_sealed, resume_dossiers
        from testing.seals.chain import sealed
        from testing.tasks import sweeping

        sealed.connect(on_sealed)
        sweeping.connect(lambda **_sent: resume_dossiers(), weak=False)
