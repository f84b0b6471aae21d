from datetime import timedelta
from importlib import import_module

from django.apps import AppConfig
from django.core.management import call_command

from anchorsite.jobs.periodic import every


def clear_old_sessions() -> None:
    call_command("clearsessions")


class AnchorsiteConfig(AppConfig):
    name = "anchorsite"

    def ready(self) -> None:
        import_module("anchorsite.accounts.sessions")  # It listens for sign-ins.
        every(timedelta(days=1), clear_old_sessions)
