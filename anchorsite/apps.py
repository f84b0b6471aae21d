from datetime import timedelta
from importlib import import_module

from django.apps import AppConfig
from django.db.backends.signals import connection_created


class AnchorsiteConfig(AppConfig):
    name = "anchorsite"

    def ready(self) -> None:
        from anchorsite import checkpoints, tasks
        from anchorsite.jobs.periodic import every

        import_module("anchorsite.accounts.sessions")  # It listens for sign-ins.
        connection_created.connect(checkpoints.take_over)
        every(timedelta(days=1), tasks.clear_old_sessions)
        every(timedelta(minutes=15), tasks.back_up_if_due)
