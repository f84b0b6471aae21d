from django.apps import AppConfig


class ReportsConfig(AppConfig):
    name = "reports"

    def ready(self) -> None:
        from reports.tasks import on_sealed
        from testing.seals.chain import sealed

        sealed.connect(on_sealed)
