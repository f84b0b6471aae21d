"""What takes every anchor to work out. Each process keeps a large project's for some minutes."""

from collections.abc import Callable
from functools import lru_cache
from time import time
from typing import Any, TypeVar

from django.utils.translation import get_language

from designs.models import Project

Found = TypeVar("Found")
KEPT_MIN = 5


def summary(project: Project, name: str, work_out: Callable[[], Found], *given: Any) -> Found:
    """It is worked out again at once if what is `given` differs. Change nothing in it.

    A page that shows one includes `designs/kept.html`. No decision, document or export uses one.
    """
    if not project.is_large:
        return work_out()
    kept, key = _kept(time() // (60 * KEPT_MIN)), (project.pk, name, get_language())
    given = (project.units, project.time_zone, *given)
    entry = kept.get(key)
    if entry is None or entry[0] != given:
        entry = kept[key] = given, work_out()
    found: Found = entry[1]
    return found


@lru_cache(maxsize=1)
def _kept(_spell: float) -> dict[Any, Any]:
    """Not Django's cache, which would unpickle an entry for every anchor at each look."""
    return {}
