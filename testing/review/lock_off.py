"""The reduced lock-off load that an anchor's decisions leave in force."""

from datetime import datetime
from typing import NamedTuple
from uuid import UUID

from designs.models import Anchor
from testing.models import Choice, Decision, Kind, LoadTest


class Accepted(NamedTuple):
    number: int
    loaded_at: datetime
    load_kn: float

    def lifts(self, other: "Accepted") -> bool:
        """A tablet's test may arrive late, so it must be the later one on both counts."""
        later = self.number > other.number and self.loaded_at >= other.loaded_at
        return later and self.load_kn > other.load_kn


def refresh_lock_off(anchor: Anchor) -> bool:
    """Whether it changed. Call it under the project's lock, after a decision or its withdrawal."""
    reduced = {"reduced_lock_off_load_kn": _reduced_kn(anchor.pk)}
    return bool(Anchor.objects.filter(pk=anchor.pk).exclude(**reduced).update(**reduced))


def _reduced_kn(anchor_id: UUID) -> float | None:
    decisions = Decision.objects.filter(load_test__anchor=anchor_id)
    # Withdrawn ones too: a retest that was accepted at such a load has shown no more than that.
    ever_kn = set(decisions.values_list("reduced_lock_off_load_kn", flat=True)) - {None}
    if not ever_kn:
        return None
    tests = LoadTest.objects.filter(
        anchor=anchor_id, decision__decision__in=[Choice.ACCEPT, Choice.RESERVATION]
    )
    rows = tests.exclude(kind=Kind.INVESTIGATION).values_list(
        *("number", "loaded_at", "started_at"),
        *("decision__reduced_lock_off_load_kn", "inputs__anchor__lock_off_load_kn"),
    )
    accepted = [
        Accepted(number, loaded_at or started_at, reduced_kn or tested_kn)
        for number, loaded_at, started_at, reduced_kn, tested_kn in rows
        if tested_kn
    ]
    standing = [each for each in accepted if not any(other.lifts(each) for other in accepted)]
    return min((each.load_kn for each in standing if each.load_kn in ever_kn), default=None)
