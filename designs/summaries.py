"""What takes every anchor to work out. A large project's is kept for some minutes."""

from collections.abc import Callable
from typing import TypeVar

from django.core.cache import cache
from django.utils.translation import get_language

from designs.models import Project

Found = TypeVar("Found")
KEPT_MIN = 5


def summary(project: Project, name: str, work_out: Callable[[], Found]) -> Found:
    """A page that shows one includes `designs/kept.html`."""
    if not project.is_large:
        return work_out()
    key = f"{name}:{project.code}:{get_language()}"
    found: Found = cache.get_or_set(key, work_out, 60 * KEPT_MIN)  # type: ignore[assignment]
    return found
