from django.apps import AppConfig


class LoadTestsConfig(AppConfig):
    name = "testing"

    def ready(self) -> None:
        from testing.imports.tasks import resume_imports
        from testing.records.display import teach_history
        from testing.tasks import sweeping

        teach_history()
        sweeping.connect(lambda **_sent: resume_imports(), weak=False)
