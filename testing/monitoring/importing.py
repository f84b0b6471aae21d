"""Stores a logger's file, an anchor at a time. If it is cut off, importing it again is harmless."""

from collections import Counter
from typing import NamedTuple

from anchorsite.models import User
from anchorsite.plain.inputs import InputError
from anchorsite.plain.wording import Message
from anchorsite.tables import units
from designs.access import RECORDERS, require
from designs.models import Anchor, Project
from testing.models import LoadCell
from testing.monitoring.actions import Intake, record_loads
from testing.monitoring.feeds import Candidate, Feed, Matcher, load_factor, readings_of
from testing.monitoring.logger_file import Flaws, LoggerFile
from testing.monitoring.series import Outcome, Reading

MOST_COLUMNS_NAMED = 12


class Upload(NamedTuple):
    name: str
    content: bytes
    decimal_mark: str = ""
    date_order: str = ""


class Taken(NamedTuple):
    anchor: Anchor
    columns: str
    counts: Counter[Outcome]


class Imported(NamedTuple):
    taken: list[Taken]
    flaws: Flaws
    notes: list[Message]


def import_loads(
    user: User, project: Project, upload: Upload, only: Anchor | None = None
) -> Imported:
    """Raises InputError, with nothing stored, if the file as a whole is not understood."""
    require(user, project.pk, RECORDERS)
    file = LoggerFile(upload.content, project.zone, upload.decimal_mark, upload.date_order)
    cells = dict(LoadCell.objects.in_use().filter(project=project).values_list("anchor", "data"))
    anchors = project.anchors.filter(removed=False)
    known = {k: Candidate(k, n, cells.get(k, {})) for k, n in anchors.values_list("pk", "name")}
    matcher = Matcher(file, list(known.values()))
    if not (feeds := matcher.feeds(known[only.pk] if only else None)):
        reason = Message(
            "Nothing says whose loads these columns hold: {columns}. Head each with its anchor's"
            " name, add a column “Anchor”, or name the columns on each load cell's page.",
            columns=_listed([each.name for each in file.headings]),
        )
        raise InputError("", reason.then(matcher.notes[0]) if matcher.notes else reason)
    factors = [load_factor(feed, project.units) for feed in feeds]
    for heading in {each for feed in feeds for each in (*feed.values, feed.temperature) if each}:
        file.decimal_mark(heading)  # It may refuse, so it is asked before anything is stored.
    read = anchors.select_related("anchor_type").in_bulk([feed.anchor.key for feed in feeds])
    taken = [
        _store(user, read[feed.anchor.key], file, feed, factor, upload.name)
        for feed, factor in zip(feeds, factors, strict=True)
    ]
    return Imported(taken, file.flaws, [*matcher.notes, *_notes(file, feeds, project.units)])


def _store(
    user: User, anchor: Anchor, file: LoggerFile, feed: Feed, factor: float, name: str
) -> Taken:
    places, letter = list[int](), feed.values[0].letter

    def read(intake: Intake) -> list[Reading]:
        timely = []
        for at, reading in zip(*readings_of(file, feed, factor, intake.converter), strict=True):
            try:
                intake.check_time(reading[0])
            except InputError as error:
                file.flaws.add(error.reason, at, letter)
            else:
                places.append(at)
                timely.append(reading)
        return timely

    outcomes = record_loads(user, anchor, read, name)
    for at, outcome in zip(places, outcomes, strict=True):
        if outcome == "conflict":
            reason = Message("Another value is stored for this time. This one is set aside.")
            file.flaws.add(reason, at, letter)
    columns = ", ".join(str(each) for each in (*feed.values, feed.temperature) if each)
    return Taken(anchor, columns, Counter(outcomes))


def _notes(file: LoggerFile, feeds: list[Feed], usual_unit: str) -> list[Message]:
    notes, used = [], {h.position for feed in feeds for h in (*feed.values, feed.temperature) if h}
    bare = {f.values[0].name: 0 for f in feeds if not f.is_raw and f.values[0].unit not in units.KN}
    if bare:
        assumed = Message(
            "No unit is given for “{label}”: {unit} was assumed.",
            label=_listed(list(bare)),
            unit=usual_unit,
        )
        notes.append(assumed)
    if lacking := sorted(file.without_temperature):
        note = Message(
            "These rows' loads were taken without a temperature, which could not be read: {rows}.",
            rows=_listed([str(at + 1) for at in lacking]),
        )
        notes.append(note)
    if unused := [each.name for each in file.headings if each.position not in used]:
        notes.append(Message("No load was taken from: {columns}.", columns=_listed(unused)))
    return notes


def _listed(names: list[str]) -> str:
    more = ["…"] * (len(names) > MOST_COLUMNS_NAMED)
    return ", ".join([name[:40] for name in names[:MOST_COLUMNS_NAMED]] + more)
