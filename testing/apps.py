from django.apps import AppConfig


class LoadTestsConfig(AppConfig):
    name = "testing"

    def ready(self) -> None:
        from testing.records.display import teach_history

        teach_history()
