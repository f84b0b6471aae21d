from django import template

from anchorsite.prepared import RowsOf
from testing.models import Attachment, Import, ImportedTest, LoadTest
from testing.models.imports import BULKY, Stage

register = template.Library()

_own = RowsOf(
    "test",
    "load_test",
    lambda: Import.objects.filter(stage=Stage.SAVED).select_related("original").defer(*BULKY),
)
_in_jobs = RowsOf(
    "test",
    "load_test",
    lambda: (
        ImportedTest.objects.filter(entry__stage=Stage.SAVED)
        .select_related("entry__original")
        .defer(*(f"entry__{name}" for name in BULKY))
    ),
)


@register.simple_tag
def originals_of(test: LoadTest) -> list[tuple[Attachment, str]]:
    """The files that its readings came from, each with where in a whole job's they are."""
    found = [(each, "") for each in _own(test.pk)]
    found += [(each.entry, each.source) for each in _in_jobs(test.pk)]
    found.sort(key=lambda pair: pair[0].asked_at)
    return [(entry.original, source) for entry, source in found]
