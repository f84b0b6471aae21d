"""The order in which a row of anchors is stressed (Guide §4.6). It knows no database."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from datetime import date, datetime
from itertools import groupby, pairwise
from typing import NamedTuple, Protocol, TypeVar

from anchorsite.plain.checks import Check
from anchorsite.plain.compare import at_most
from anchorsite.plain.wording import Message
from testing.records.bounds import worst

# Choice: a row may slope by this much from one anchor to the next. Rows lie farther apart.
ROW_STEP_M = 0.75
# The Guide asks for both, and does not say how to tell.
_CLAUSE = Message("Guide §4.6 (Choice)")
_ALTERNATION = "alternation", Message("Alternating order"), _CLAUSE
_TOGETHER = "stages_together", Message("Stages across the row"), _CLAUSE


class Placed(Protocol):
    @property
    def name(self) -> str: ...
    @property
    def chainage_m(self) -> float | None: ...
    @property
    def level_m(self) -> float | None: ...


Member = TypeVar("Member", bound=Placed)
Item = TypeVar("Item")


class Stressed(NamedTuple):
    """What is known of when an anchor took its load."""

    name: str
    day: date | None = None
    turn: int | None = None
    """On that day, as its record says."""
    at: datetime | None = None
    """By a clock at the wall."""
    stages: tuple[date, ...] = ()
    """The day of each. One, if it was stressed with none listed."""


def rows_of(anchors: Sequence[Member]) -> list[list[Member]]:
    """From the top down. Anchors with no place go by name, and must come in that order."""
    named: dict[str, list[Member]] = defaultdict(list)
    placed = []
    for anchor in anchors:
        if anchor.chainage_m is None or anchor.level_m is None:
            named[re.sub(r"[0-9]+[^0-9]*$", "", anchor.name)].append(anchor)
        else:
            placed.append((anchor.chainage_m, anchor.level_m, anchor))
    rows: list[list[Member]] = []
    ends: list[tuple[float, float]] = []
    for chainage_m, level_m, anchor in sorted(placed, key=lambda each: each[:2]):
        steps = [(abs(level_m - end[1]), n) for n, end in enumerate(ends) if end[0] < chainage_m]
        step_m, n = min(steps, default=(None, 0))
        if step_m is not None and at_most(step_m, ROW_STEP_M):
            rows[n].append(anchor)
            ends[n] = chainage_m, level_m
        else:
            rows.append([anchor])
            ends.append((chainage_m, level_m))
    return [*sorted(rows, key=lambda row: -(row[0].level_m or 0)), *named.values()]


def proposed(row: Sequence[Item]) -> list[Item]:
    """Every other anchor, and then those between them."""
    return [*row[::2], *row[1::2]]


def turns_taken(row: Sequence[Stressed]) -> list[int | None]:
    """Each anchor's place in the order. Those that cannot be told apart share one."""
    turns: list[int | None] = [None] * len(row)
    dated = sorted((each.day, place) for place, each in enumerate(row) if each.day)
    taken = 0
    for _day, of_day in groupby(dated, key=lambda each: each[0]):
        places = [place for _same, place in of_day]
        moments = _moments([row[place] for place in places])
        for place, moment in zip(places, moments, strict=True):
            turns[place] = taken + 1 + sum(other < moment for other in moments)
        taken += len(places)
    return turns


def _moments(one_day: list[Stressed]) -> list[float]:
    if all(each.turn for each in one_day):
        return [each.turn or 0 for each in one_day]
    times = [each.at.timestamp() for each in one_day if each.at]
    return times if len(times) == len(one_day) else [0] * len(one_day)


def check_row(row: Sequence[Stressed]) -> list[Check]:
    staged = any(len(each.stages) > 1 for each in row)
    return [worst(list(_alternation(row))), *([worst(list(_stages(row)))] if staged else [])]


def _alternation(row: Sequence[Stressed]) -> Iterator[Check]:
    """Choice: an anchor may follow its neighbour at once only where that fills a gap."""
    turns = turns_taken(row)
    taken = sorted(filter(None, turns))
    if not taken:
        yield Check(*_ALTERNATION, "not_measured", Message("None is stressed yet."))
        return
    yield Check(*_ALTERNATION, "pass", Message("Those stressed so far went alternately."))
    previous = {later: earlier for earlier, later in pairwise(dict.fromkeys(taken))}
    shared = {one for one, other in pairwise(taken) if one == other}
    early = []
    for place in range(1, len(row) - 1):
        if (turn := turns[place]) is None:
            continue
        for near, far in ((place - 1, place + 1), (place + 1, place - 1)):
            beside, beyond = turns[near], turns[far]
            if beside is None or beside not in (turn, previous.get(turn)):
                continue
            if beyond is not None and beyond < turn:
                continue
            if shared & {turn, beside}:
                unknown = Message("Neighbours were stressed on one day, in an unknown order.")
                yield Check(*_ALTERNATION, "not_measured", unknown)
            else:
                early.append(row[place].name)
    if early:
        message = Message("Stressed straight after a neighbour: {names}.", names=", ".join(early))
        yield Check(*_ALTERNATION, "fail", message)


def _stages(row: Sequence[Stressed]) -> Iterator[Check]:
    """Choice: only neighbours are compared, as a long row is stressed a bay at a time."""
    yield Check(*_TOGETHER, "pass", Message("No anchor ran a stage ahead of its neighbours."))
    ahead: dict[str, None] = {}
    for pair in pairwise(row):
        for one, other in (pair, pair[::-1]):
            if len(one.stages) < 2:
                continue
            if len(other.stages) < max(2, len(one.stages) - 1):
                lacking = Message("The stages of {name} are not all recorded.", name=other.name)
                yield Check(*_TOGETHER, "not_measured", lacking)
            if any(day < due for day, due in zip(one.stages[1:], other.stages, strict=False)):
                ahead[one.name] = None
    if ahead:
        message = Message(
            "Taken to a stage before a neighbour had the one below: {names}.",
            names=", ".join(ahead),
        )
        yield Check(*_TOGETHER, "fail", message)
