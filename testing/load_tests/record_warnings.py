"""What a supervisor must know about a test that its sheet cannot show."""

from collections import Counter
from collections.abc import Iterator, Sequence
from contextlib import AbstractContextManager

from django.db.models import Count

from anchorsite.plain.checks import Remark
from anchorsite.plain.wording import Message
from anchorsite.prepared import RowsOf, read_together
from anchorsite.web.languages import Worded
from testing.equipment.frozen import calibration_ids, equipment_warnings
from testing.load_tests.inputs import drift
from testing.methods import METHODS
from testing.models import SET_ASIDE, Choice, LoadTest, Note, NoteKind, StoredReading, Verdict
from testing.models.clock import Clock
from testing.questions.asking import questions
from testing.records.summary import site_warnings
from testing.witnessing.signed import signed_now, signing_warnings

# These say that something was not recorded, not that something is amiss. A project that keeps
# that record elsewhere would need a comment on every anchor, and comments would go unread.
FLAGS = frozenset({"no_jack", "no_installation_record", "no_protocol"})

_OF_A_TEST = ("id", "number", "kind", "evaluation__verdict", "decision__decision")
_TALLIED_BY = ("author", "author__full_name", "author__username", "standing")
_notes = RowsOf("test", "load_test", Note.objects.all)
_tests = RowsOf(
    "anchor",
    "anchor",
    lambda: LoadTest.objects.filter(cancelled=False).order_by("number").values(*_OF_A_TEST),
)
# A logger's readings are too many to read, so they are counted.
tallies_of = RowsOf(
    "test",
    "load_test",
    lambda: StoredReading.objects.order_by().values(*_TALLIED_BY).annotate(count=Count("pk")),
)


def around_all(tests: Sequence[LoadTest]) -> AbstractContextManager[None]:
    """Inside, the warnings of all these tests take as many queries as those of one."""
    return read_together(
        test=(test.pk for test in tests),
        anchor=(test.anchor_id for test in tests),
        zone=(test.anchor.ground_zone_id for test in tests),
        calibration=(key for test in tests for key in calibration_ids(test)),
        project=(test.project_id for test in tests),
    )


class Surroundings:
    """What lies around a test, read once for its warnings and its page."""

    def __init__(self, test: LoadTest) -> None:
        self.test = test
        self.drift = drift(test)
        self.notes: list[Note] = _notes(test.pk)
        self.signed = signed_now(test)
        self.other_tests = [each for each in _tests(test.anchor_id) if each["id"] != test.pk]
        self.tallies = tallies_of(test.pk)
        self.set_aside_count = sum(t["count"] for t in self.tallies if t["standing"] in SET_ASIDE)

    def warnings(self) -> list[Remark]:
        test, clock = self.test, Clock(self.test)
        return [
            *_warnings(self),
            *questions(test, clock, self.notes),
            *equipment_warnings(test, clock),
            *_field_warnings(self),
            *signing_warnings(test, self.signed),
            *site_warnings(test),
        ]


def record_warnings(test: LoadTest) -> list[Remark]:
    return Surroundings(test).warnings()


def _field_warnings(around: Surroundings) -> Iterator[Remark]:
    test = around.test
    counts = Counter(note.note_kind for note in around.notes)
    if count := counts[NoteKind.INCIDENT]:
        yield Remark("incident", Message("Incidents noted: {count}.", count=count))
    for note in around.notes:
        if note.note_kind == NoteKind.PLACED:
            message = Message("It was recorded under another anchor's name: {how}", how=note.text)
            yield Remark("placed", message)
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


def _may_need_enhanced_creep(test: LoadTest) -> bool:
    offered = "enhanced_creep" in METHODS[test.method].options
    return offered and test.number > 1 and not test.inputs.get("enhanced_creep")


def _warnings(around: Surroundings) -> Iterator[Remark]:
    if count := around.set_aside_count:
        message = Message("Readings set aside, and not judged: {count}.", count=count)
        yield Remark("readings_set_aside", message)
    if any(around.drift):
        message = Message(
            "The anchor, its ground zone or the protocol has changed since the test began."
        )
        yield Remark("inputs_changed", message)
    for amendment in around.test.amendments:
        message = Message(
            "The inputs were changed after the readings began. {what}",
            what=Worded(amendment, "text"),
        )
        yield Remark("inputs_amended", message)
    failed, undecided = [], False
    for other in around.other_tests:
        decision = other["decision__decision"]
        if other["evaluation__verdict"] == Verdict.FAIL or decision == Choice.REJECT:
            failed.append(f"#{other['number']}")
        elif decision is None and other["kind"] == around.test.kind:
            undecided = True
    if failed:
        message = Message(
            "Another test of this anchor failed or was rejected: {tests}.", tests=", ".join(failed)
        )
        if _may_need_enhanced_creep(around.test):
            due = Message(
                "If it was regrouted for its creep, FHWA asks for the enhanced creep test."
            )
            message = message.then(due)
        yield Remark("other_test_failed", message)
    if undecided:
        message = Message(
            "Another test of this anchor is undecided. It may hold readings of this one."
        )
        yield Remark("other_test_undecided", message)
