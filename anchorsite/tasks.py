"""The installation's own daily work."""

import os
import subprocess
import sys

from django.conf import settings
from django.core.management import call_command

from anchorsite.backup import daily
from anchorsite.celery import app, queue_long_job
from anchorsite.models import User


def clear_old_sessions() -> None:
    call_command("clearsessions")


def back_up_if_due() -> None:
    if settings.BACKUPS_KEPT and User.objects.exists():
        queue_long_job(back_up)


@app.task
def back_up() -> None:
    """In a process of its own, which takes no turns at a web process's interpreter."""
    # `Path.exists` would raise for a forbidden folder, and the command says so on the home page.
    if not os.path.exists(daily.todays()):  # noqa: PTH110
        subprocess.run(
            [sys.executable, "-m", "django", "backup", "--daily"],
            stdin=subprocess.DEVNULL,
            stdout=subprocess.DEVNULL,
            timeout=settings.LONG_JOB_S,
            creationflags=getattr(subprocess, "IDLE_PRIORITY_CLASS", 0),
        )
