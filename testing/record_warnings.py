"""What a supervisor must know about a test that its sheet cannot show."""

from collections.abc import Iterator

from django.db.models import Q

from anchorsite.checks import Remark
from anchorsite.wording import Message
from testing.inputs import drift
from testing.models import Choice, LoadTest, Verdict


def record_warnings(test: LoadTest) -> list[Remark]:
    return list(_warnings(test))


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
