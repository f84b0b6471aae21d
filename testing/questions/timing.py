"""Times that cannot all be right. A clock that is merely off by some hours raises none of these."""

from collections.abc import Iterator
from datetime import datetime, timedelta
from typing import Any

from django.db.models import QuerySet

from anchorsite.plain.checks import Remark
from anchorsite.plain.wording import Message, figure, trimmed
from testing.models import Footprint, LoadTest, Note, NoteKind
from testing.models.clock import LEAST_HOLD_MIN, Clock, TimedStep

LEAST_SHARE_OF_HOLD = 0.25
# More than any time zone and a wrong day together.
MOST_AHEAD = timedelta(days=2)
# After a longer pause, the jack may have been taken to another anchor.
LONGEST_PAUSE = timedelta(minutes=10)
LEAST_OVERLAP = timedelta(minutes=3)
LONGEST_RUN = timedelta(days=1)
MOST_COMPARED = 10


def short_hold(clock: Clock, notes: list[Note]) -> Iterator[Remark]:
    if clock.typed_from_paper:
        return
    changed = (NoteKind.CLOCK_MENDED, NoteKind.CLOCK_CHANGED)
    explained = {note.step for note in notes if note.note_kind in changed}
    short = [
        step
        for step in clock.steps
        if step.held_min >= LEAST_HOLD_MIN
        and step.span < LEAST_SHARE_OF_HOLD * timedelta(minutes=step.held_min)
        and step.step not in explained
    ]
    if step := max(short, key=lambda each: each.held_min, default=None):
        message = Message(
            "The readings of step {step} cover {minutes} min, and their clock times {seconds} s."
            " Was the hold timed on another clock?",
            step=step.step,
            minutes=trimmed(step.held_min, 1),
            seconds=figure(step.span.total_seconds(), 0),
        )
        yield Remark("hold_clock_short", message)


def dated_ahead(clock: Clock) -> Iterator[Remark]:
    ahead = (step for step in clock.steps if step.last_at - step.last_received_at > MOST_AHEAD)
    if step := next(ahead, None):
        message = Message(
            "A reading of step {step} is dated {taken}, and arrived on {received}. Was the"
            " device's date right?",
            step=step.step,
            taken=clock.day_of(step.last_at).isoformat(),
            received=clock.day_of(step.last_received_at).isoformat(),
        )
        yield Remark("dated_ahead", message)


def under_load(clock: Clock) -> tuple[datetime, datetime] | None:
    """The unbroken run of steps around the longest hold."""
    hold = clock.longest_hold
    if hold is None or clock.typed_from_paper or not _is_unbroken(hold):
        return None
    began_at, ended_at, place = hold.first_at, hold.last_at, clock.steps.index(hold)
    for step in reversed(clock.steps[:place]):
        if not (_is_unbroken(step) and timedelta() <= began_at - step.last_at <= LONGEST_PAUSE):
            break
        began_at = step.first_at
    for step in clock.steps[place + 1 :]:
        if not (_is_unbroken(step) and timedelta() <= step.first_at - ended_at <= LONGEST_PAUSE):
            break
        ended_at = step.last_at
    return began_at, ended_at


def overlapping(own: Any) -> QuerySet[Footprint]:
    """The other footprints of this one's jack, at its time."""
    return Footprint.objects.filter(
        jack=own.jack_id,
        began_at__range=(own.began_at - LONGEST_RUN, own.ended_at - LEAST_OVERLAP),
        ended_at__gte=own.began_at + LEAST_OVERLAP,
    ).exclude(pk=own.load_test_id)


def shared_jack(test: LoadTest, own: Footprint) -> Iterator[Remark]:
    if not (test.equipment["jack"] and own.jack_id and own.began_at and own.ended_at):
        return
    others = overlapping(own).exclude(load_test__anchor=test.anchor_id)
    columns = ("load_test__anchor__name", "load_test__number", "began_at", "ended_at", "lag_s")
    found = others.order_by("began_at").values_list(*columns)[:MOST_COMPARED]
    for name, number, began_at, ended_at, lag_s in found:
        # Two tablets' clocks may differ. The server's settles that, where it saw the holds go on.
        shift = timedelta(seconds=(lag_s or 0) - (own.lag_s or 0))
        overlap = min(own.ended_at, ended_at + shift) - max(own.began_at, began_at + shift)
        if overlap >= LEAST_OVERLAP:
            message = Message(
                "By the readings' times, jack {serial} was also on {other} for {minutes} min of"
                " this test. Was another jack used, or is a clock wrong?",
                serial=test.equipment["jack"]["serial"],
                other=f"{name} #{number}",
                minutes=figure(overlap.total_seconds() / 60, 0),
            )
            yield Remark("jack_in_two_places", message)
            return


def _is_unbroken(step: TimedStep) -> bool:
    return step.span <= timedelta(minutes=step.held_min) + LONGEST_PAUSE
