"""What a supervisor must know about a test that its sheet cannot show."""

from collections import Counter
from collections.abc import Iterator

from django.db.models import Q

from anchorsite.checks import Remark
from anchorsite.compare import above
from anchorsite.wording import Message
from testing.equipment import equipment_warnings
from testing.inputs import drift
from testing.models import Choice, LoadTest, NoteKind, Verdict
from testing.records.summary import site_warnings

# These say that something was not recorded, not that something is amiss. A project that keeps
# that record elsewhere would need a comment on every anchor, and comments would go unread.
FLAGS = frozenset({"no_jack", "no_installation_record", "no_protocol"})


def record_warnings(test: LoadTest) -> list[Remark]:
    return [
        *_warnings(test),
        *equipment_warnings(test),
        *_field_warnings(test),
        *site_warnings(test),
    ]


def _field_warnings(test: LoadTest) -> Iterator[Remark]:
    resolution_mm = test.inputs.get("resolution_mm", 0)
    if not test.equipment["gauges"] and above(resolution_mm, test.plan["coarsest"]["gauge_mm"]):
        message = Message(
            "A gauge of {resolution} mm is coarser than Guide §5.1 allows for this test.",
            resolution=resolution_mm,
        )
        yield Remark("instrument_too_coarse", message)
    counts = Counter(test.notes.values_list("note_kind", flat=True))
    if count := counts[NoteKind.INCIDENT]:
        yield Remark("incident", Message("Incidents noted: {count}.", count=count))
    if counts[NoteKind.REFUSED]:
        refused = test.notes.filter(note_kind=NoteKind.REFUSED)
        if count := refused.exclude(uid__in=test.readings.values("sent_id")).count():
            message = Message(
                "Readings from a tablet that could not be stored: {count}.", count=count
            )
            yield Remark("readings_refused", message)
    if counts[NoteKind.CLOCK_CHANGED]:
        message = Message(
            "The tablet's clock was changed during a hold, so its times are in doubt."
        )
        yield Remark("clock_changed", message)


def _warnings(test: LoadTest) -> Iterator[Remark]:
    if count := test.readings.set_aside().count():
        message = Message("Readings set aside, and not judged: {count}.", count=count)
        yield Remark("readings_set_aside", message)
    if any(drift(test)):
        message = Message("The anchor or its ground zone has changed since the test began.")
        yield Remark("inputs_changed", message)
    failed = Q(evaluation__verdict=Verdict.FAIL) | Q(decision__decision=Choice.REJECT)
    others = test.anchor.load_tests.exclude(pk=test.pk).filter(failed).order_by("number")
    if numbers := [f"#{number}" for number in others.values_list("number", flat=True)]:
        message = Message(
            "Another test of this anchor failed or was rejected: {tests}.", tests=", ".join(numbers)
        )
        yield Remark("other_test_failed", message)
    undecided = test.anchor.load_tests.filter(decision=None, cancelled=False, kind=test.kind)
    if undecided.exclude(pk=test.pk).exclude(failed).exists():
        message = Message(
            "Another test of this anchor is undecided. It may hold readings of this one."
        )
        yield Remark("other_test_undecided", message)
