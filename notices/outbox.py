"""What mail and webhooks share: one sender at a time, which may run late, twice or be killed."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from datetime import timedelta
from pathlib import Path
from time import monotonic
from typing import Any

from django.conf import settings
from django.core.files import locks
from django.db.models import QuerySet
from django.utils import timezone

from notices.models import Delivery, Letter

LONGEST_RUN_S = 60
KEPT_FOR = timedelta(days=30)


def drain(name: str, due: Callable[[], QuerySet[Any]], send: Callable[[Any], None]) -> None:
    """So a server that hangs holds one thread, however many changes ask for a sender.

    What is left when the time is up falls to the sweep.
    """
    ends_s = monotonic() + LONGEST_RUN_S
    while monotonic() < ends_s:
        with _alone(name) as ours:
            if not ours:
                return
            if message := due().first():
                send(message)
                continue
        # Another sender may just have stood aside for this one.
        if not due().exists():
            return


@contextmanager
def _alone(name: str) -> Iterator[bool]:
    path = Path(settings.DATA_DIR) / "jobs" / f"{name}.lock"
    path.parent.mkdir(exist_ok=True)
    with path.open("ab") as file:
        yield bool(locks.lock(file, locks.LOCK_EX | locks.LOCK_NB))


def forget_old_messages() -> None:
    for model in (Delivery, Letter):
        if (old := model.objects.filter(created_at__lt=timezone.now() - KEPT_FOR)).exists():
            old.delete()
