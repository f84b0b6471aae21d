"""Adding and changing a load cell, and storing and withdrawing its readings."""

from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from datetime import date, datetime, time, timedelta
from operator import itemgetter
from statistics import median
from typing import NamedTuple

from django.core.exceptions import ValidationError
from django.utils import timezone
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from anchorsite.audit import history, trail
from anchorsite.audit.trail import Action
from anchorsite.jobs.rows import Rows
from anchorsite.models import AuditEvent, User
from anchorsite.plain.errors import ConflictError
from anchorsite.plain.inputs import InputError
from anchorsite.plain.wording import Message
from designs.access import RECORDERS, acting
from designs.models import Anchor
from testing.models import CellDay, LoadCell
from testing.monitoring.cell import CALIBRATION_KEYS, CELL, Converter, read_cell
from testing.monitoring.series import (
    DAY_S,
    Day,
    Outcome,
    Reading,
    are_alike,
    day_number,
    places_by_day,
    summarise,
)
from testing.monitoring.watching import assess
from testing.records.display import differences

ADDED = Action("load_cell.added", gettext_lazy("Load cell added"))
CHANGED = Action("load_cell.changed", gettext_lazy("Load cell changed"))
RETIRED = Action("load_cell.retired", gettext_lazy("Load cell retired"))
STORED = Action("load_cell.stored", gettext_lazy("Load cell's readings stored"))
WITHDRAWN = Action("load_cell.withdrawn", gettext_lazy("Load cell's readings withdrawn"))
PUT_BACK = Action("load_cell.put_back", gettext_lazy("Load cell's readings put back"))
history.LABELS["cell_readings"] = gettext_lazy("Readings")
history.LABELS["cell_conflicts"] = gettext_lazy("In conflict")
history.LABELS["cell_period"] = gettext_lazy("Period")

# A logger that sends every hour would bury the anchor's history.
LOGGED_EVERY = timedelta(days=30)
# A logger whose clock was never set starts about then.
EARLIEST = date(2001, 1, 1)
DAYS_AT_ONCE = 500


class Intake(NamedTuple):
    """An anchor's cell as it stands under the lock, for making readings of what was sent."""

    converter: Converter
    earliest_s: float
    latest_s: float

    def check_time(self, at_s: float) -> None:
        if at_s > self.latest_s:
            raise InputError("taken_at", Message("This time is in the future."))
        if at_s < self.earliest_s:
            raise InputError("taken_at", Message("This is before the cell was installed."))


def cell_in_use(anchor: Anchor) -> LoadCell | None:
    return anchor.load_cells.filter(retired_at=None).first()


def _read_afresh(anchor: Anchor) -> LoadCell:
    """The cell in use, or one that is not yet saved."""
    anchor.refresh_from_db(fields=["removed", "acceptance", "reduced_lock_off_load_kn"])
    if anchor.removed:
        raise ConflictError(_("This anchor has been removed."))
    return cell_in_use(anchor) or LoadCell(project_id=anchor.project_id, anchor=anchor)


def save_cell(user: User, anchor: Anchor, sent: object, reason: str = "") -> LoadCell:
    """Adds one, or changes the one in use. A changed calibration works out its loads again."""
    with acting(user, anchor.project_id, RECORDERS, anchor.pk):
        cell, data = _read_afresh(anchor), read_cell(sent)
        adding, before = cell._state.adding, cell.data
        if data == before and not adding:
            return cell
        cell.data = data
        cell.save()
        recalibrated = any(before.get(key) != data.get(key) for key in CALIBRATION_KEYS)
        written = _convert_again(cell) if recalibrated else []
        if written and not reason.strip():
            raise ValidationError({"reason": _("This changes stored loads, so it needs a reason.")})
        (ADDED if adding else CHANGED).record(user, cell, *differences(CELL, before, data), reason)
        assess(cell, set(written))
    return cell


def _convert_again(cell: LoadCell) -> list[int]:
    converter = Converter(cell.data, cell.anchor.lock_off_load_kn)

    def convert(day: CellDay) -> bool:
        raw = [each for each in (*day.readings, *day.conflicting, *day.withdrawn) if each[3:]]
        if raw and not converter.signal:
            raise InputError("signal", Message("Stored readings need a calibration."))
        for reading in raw:
            reading[1] = converter.load_kn(reading[3:], reading[2])
        return bool(raw)

    written = _change_days(cell, cell.days.values_list("number", flat=True), convert)
    loads_kn = [kn for kn in cell.days.values_list("load_kn", flat=True) if kn is not None]
    if written and loads_kn and converter.loads.problem(usual_kn := median(loads_kn)):
        reason = Message(
            "The calibration makes this {load:kN}. Check its signs and its unit.", load=usual_kn
        )
        raise InputError("factor", reason)
    return written


def retire_cell(user: User, anchor: Anchor, reason: str) -> None:
    """Its readings and its nonconformities stay. Later readings are another cell's."""
    with acting(user, anchor.project_id, RECORDERS, anchor.pk):
        if not (cell := cell_in_use(anchor)):
            raise ConflictError(_("This anchor has no load cell in use."))
        cell.retired_at = timezone.now()
        cell.save(update_fields=["retired_at"])
        RETIRED.record(user, cell, reason=reason)


def record_loads(
    user: User, anchor: Anchor, read: Callable[[Intake], Sequence[Reading]], source: str = ""
) -> list[Outcome]:
    """An outcome for each reading that `read` gives. `source` names the file that they are from.

    An anchor with no cell gets one. Sending the same again changes nothing.
    """
    with acting(user, anchor.project_id, RECORDERS, anchor.pk):
        cell = _read_afresh(anchor)
        if not (readings := read(_intake(cell))):
            return []
        if cell._state.adding:
            cell.save()
            ADDED.record(user, cell)
        places = places_by_day(readings)
        outcomes: list[Outcome] = ["duplicate"] * len(readings)

        def merge(day: CellDay) -> bool:
            before = len(day.readings), len(day.conflicting)
            counting = {reading[0]: reading for reading in day.readings}
            for place in places[day.number]:
                outcomes[place] = _merge(day, counting, readings[place])
            day.readings = sorted(counting.values(), key=itemgetter(0))
            return before != (len(day.readings), len(day.conflicting))

        if written := _change_days(cell, places, merge):
            _log(user, cell, Counter(outcomes), source)
            assess(cell, set(written))
    return outcomes


def _intake(cell: LoadCell) -> Intake:
    anchor = cell.anchor
    day = date.fromisoformat(cell.data.get("installed_on", EARLIEST.isoformat()))
    earlier = anchor.load_cells.exclude(retired_at=None).values_list("summary", flat=True)
    # A download still holds the last cell's rows, which this calibration would misread.
    ends_s = [summary["last_s"] + 0.001 for summary in earlier if summary.get("last_s")]
    earliest_s = max([_start_s(anchor, day), *ends_s])
    converter = Converter(cell.data, anchor.lock_off_load_kn)
    return Intake(converter, earliest_s, timezone.now().timestamp() + DAY_S)


def _start_s(anchor: Anchor, day: date) -> float:
    return datetime.combine(day, time(), anchor.project.zone).timestamp()


def _merge(day: CellDay, counting: dict[float, Reading], reading: Reading) -> Outcome:
    # The next download must not bring back what was withdrawn.
    if day.withdrawn and any(are_alike(reading, each) for each in day.withdrawn):
        return "duplicate"
    known = counting.setdefault(reading[0], reading)
    if known is reading:
        return "stored"
    if are_alike(known, reading):
        return "duplicate"
    if reading not in day.conflicting:
        day.conflicting.append(reading)
    return "conflict"


def _change_days(
    cell: LoadCell, numbers: Iterable[int], change: Callable[[CellDay], bool]
) -> list[int]:
    """Gives the numbers of those that `change` says it changed."""
    ordered, written = sorted(numbers), []
    for start in range(0, len(ordered), DAYS_AT_ONCE):
        some = ordered[start : start + DAYS_AT_ONCE]
        known = {day.number: day for day in cell.days.filter(number__in=some)}
        days = (known.get(number) or CellDay(cell_id=cell.pk, number=number) for number in some)
        if changed := [day for day in days if change(day)]:
            for day in changed:
                summary = summarise(day.readings) if day.readings else [None] * len(Day._fields)
                vars(day).update(zip(Day._fields, summary, strict=True), count=len(day.readings))
            CellDay.objects.filter(pk__in=[day.pk for day in changed if day.pk]).delete()
            Rows.of(changed).write()
            written += [day.number for day in changed]
    return written


def _log(user: User, cell: LoadCell, counts: Counter[Outcome], source: str) -> None:
    lately = AuditEvent.objects.filter(
        trail.about(cell), action=STORED.key, actor=user, at__gt=timezone.now() - LOGGED_EVERY
    )
    if source or counts["conflict"] or not lately.filter(anchor_id=cell.anchor_id).exists():
        after = {"cell_readings": counts["stored"], "cell_conflicts": counts["conflict"] or None}
        STORED.record(user, cell, after=after, reason=source)


def withdraw_loads(
    user: User, anchor: Anchor, first: date, last: date, reason: str, *, put_back: bool = False
) -> int:
    """Those of these days, of the cell in use. Gives how many. An alarm that they raised stays."""
    with acting(user, anchor.project_id, RECORDERS, anchor.pk):
        cell, moved = _read_afresh(anchor), list[float]()
        from_s, until_s = _start_s(anchor, first), _start_s(anchor, last) + DAY_S

        def move(day: CellDay) -> bool:
            source, target = day.readings, day.withdrawn
            if put_back:
                source, target = target, source
            taken = {each[0] for each in day.readings} if put_back else set()
            staying, before = [], len(moved)
            for reading in source:
                if from_s <= reading[0] < until_s and reading[0] not in taken:
                    taken.add(reading[0])
                    target.append(reading)
                    moved.append(reading[0])
                else:
                    staying.append(reading)
            source[:] = staying
            day.readings.sort(key=itemgetter(0))
            return len(moved) > before

        days = CellDay.objects.filter(cell=cell.pk)
        within = days.filter(number__range=(day_number(from_s), day_number(until_s)))
        if not (written := _change_days(cell, within.values_list("number", flat=True), move)):
            raise ValidationError({"first": _("There are no such readings on these days.")})
        after = {"cell_readings": len(moved), "cell_period": f"{first} – {last}"}
        (PUT_BACK if put_back else WITHDRAWN).record(user, cell, after=after, reason=reason)
        assess(cell, set(written))
    return len(moved)
