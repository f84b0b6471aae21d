"""All the questions about one test, in a few queries whatever the size of its site."""

from collections.abc import Iterator
from types import SimpleNamespace

from django.db.models import Exists, OuterRef, QuerySet

from anchorsite.plain.checks import Remark
from anchorsite.prepared import RowsOf
from testing.models import Footprint, LoadTest, Note
from testing.models.clock import Clock
from testing.questions import copies, corrections, timing
from testing.questions.departures import departures
from testing.questions.footprints import footprint_of


def _footprints() -> QuerySet[Footprint]:
    """Each says whether there is anything to compare it with. There seldom is."""
    row = SimpleNamespace(**{f.attname: OuterRef(f.name) for f in Footprint._meta.fields})
    return Footprint.objects.annotate(
        any_alike=Exists(copies.alike(row)), any_overlapping=Exists(timing.overlapping(row))
    )


_footprint = RowsOf("test", "load_test", _footprints)


def questions(test: LoadTest, clock: Clock, notes: list[Note]) -> Iterator[Remark]:
    yield from departures(test)
    yield from corrections.pull_out_withdrawn(test)
    yield from timing.short_hold(clock, notes)
    yield from timing.dated_ahead(clock)
    own = next(iter(_footprint(test.pk)), None)
    if own is None and test.evaluation:  # The sweep has yet to make it.
        own = footprint_of(test, test.evaluation)
    if own:
        yield from corrections.corrected_to_pass(own)
        if getattr(own, "any_alike", True):
            yield from copies.copied(test, own)
        yield from copies.from_the_plan(test, own)
        if getattr(own, "any_overlapping", True):
            yield from timing.shared_jack(test, own)
