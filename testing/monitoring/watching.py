"""Works out what a cell's days show, and tells of a lasting loss or gain, or of its silence."""

from collections.abc import Collection, Sequence
from datetime import timedelta
from functools import cache
from itertools import pairwise
from statistics import median
from typing import Any

from django.dispatch import Signal
from django.utils.translation import gettext_lazy as _

from anchorsite.audit.trail import Action
from anchorsite.plain.checks import Check
from anchorsite.plain.wording import LOAD_DECIMALS, Message, trimmed
from anchorsite.web.languages import in_every_language
from designs.access import locked
from testing.acceptance.status import refresh_acceptance
from testing.models import CellAlarm, LoadCell, Nonconformity, Protocol
from testing.monitoring import lasting
from testing.monitoring.basis import basis_of, basis_today, files_of
from testing.monitoring.lasting import Basis, Spell
from testing.monitoring.series import Day, date_of, day_number, moment_of, thinned
from testing.monitoring.trend import trend_of
from testing.records.checking import CHANGED, OPENED

SILENT = Action("load_cell.silent", _("Load cell fell silent"))
# Sent with the `cell`, under its project's lock, once for each silence.
fell_silent = Signal()

# Choice: a cell is silent after this many days, or this many of its usual gaps if that is longer.
SILENT_AFTER = 3
# A shorter series is drawn from its readings, and a longer one from its days.
MOST_DAYS_IN_DETAIL = 31


def assess(cell: LoadCell, written: Collection[int] = ()) -> None:
    """Call it under the anchor's lock. `written` are the numbers of the days that have changed."""
    basis, counting = basis_today(cell.anchor), cell.days.filter(count__gt=0).order_by("number")
    rows = list(counting.values_list(*Day._fields, "count"))
    days = [Day(*row[:-1]) for row in rows]
    served = lasting.in_service(days, basis) if basis else []
    spells, trend = (
        (lasting.spells(served, basis), trend_of(served, basis)) if basis else ([], None)
    )
    first = 0 if len(days) <= MOST_DAYS_IN_DETAIL else days[-1].number
    latest = counting.filter(number__gte=first).values_list("readings", flat=True)
    readings = [reading for of_day in latest for reading in of_day]
    drawn = days if first else [Day(at_s, kn, kn, kn) for at_s, kn, *_more in readings]

    last_s = readings[-1][0] if readings else None
    if last_s != cell.summary.get("last_s"):
        cell.silence_told = False
    cell.summary = {
        "basis": list(basis or ()),
        "count": sum(row[-1] for row in rows),
        "last_s": last_s,
        "load_kn": days[-1].load_kn if days else None,
        "serves_from_s": served[0].at_s if served else None,
        "alarm": next((spell.side for spell in spells if not spell.ended), None),
        "trend": trend and {key: value for key, value in trend._asdict().items() if key != "line"},
    }
    cell.outline = {
        "points": [[round(value, 3) for value in day[:4]] for day in thinned(drawn)],
        "trend": trend.line if trend else [],
    }
    heard_at = moment_of(last_s) if last_s else cell.added_at
    cell.silent_at = heard_at + timedelta(days=_silent_after_days(cell, days))
    cell.save(update_fields=["summary", "outline", "silent_at", "silence_told"])
    if basis:
        _follow(cell, spells, basis, written)


def _silent_after_days(cell: LoadCell, days: Sequence[Day]) -> float:
    gaps = [later.number - earlier.number for earlier, later in pairwise(days[-10:])]
    return cell.data.get("silent_after_days") or SILENT_AFTER * median(gaps or [1])


def _follow(cell: LoadCell, spells: list[Spell], basis: Basis, written: Collection[int]) -> None:
    """Keeps the nonconformities in step. As with a record's, only a supervisor closes one."""
    known = list(cell.alarms.select_related("nonconformity").order_by("pk"))
    breached, told = set[int](), False
    for spell in spells:
        alarm = next((each for each in reversed(known) if _is_of(each, spell)), None)
        span = range(day_number(spell.first_s), day_number(spell.last_s) + 1)
        # An alarm that is tightened today says nothing of a spell that is over.
        if spell.ended and not any(number in written for number in span):
            continue
        is_back = alarm and not (spell.ended or alarm.nonconformity.breached)
        if not alarm or is_back or lasting.is_news(spell, alarm.told_kn, basis):
            _tell(cell, spell, basis, alarm)
            told = True
        elif (alarm.first_s, alarm.last_s) != (spell.first_s, spell.last_s):
            alarm.first_s, alarm.last_s = spell.first_s, spell.last_s
            alarm.save(update_fields=["first_s", "last_s"])
        if not spell.ended:
            breached.update(each.nonconformity_id for each in known if _is_of(each, spell))
    for found in (each.nonconformity for each in known):
        if found.breached != (found.pk in breached):
            found.breached = not found.breached
            found.save(update_fields=["breached"])
            before, after = {"breached": not found.breached}, {"breached": found.breached}
            CHANGED.record(None, found, before, after)
    if told:
        refresh_acceptance(cell.anchor_id)


def _is_of(alarm: CellAlarm, spell: Spell) -> bool:
    overlap = alarm.first_s <= spell.last_s and spell.first_s <= alarm.last_s
    return overlap and alarm.side == spell.side


def _tell(cell: LoadCell, spell: Spell, basis: Basis, alarm: CellAlarm | None) -> None:
    # A supervisor closed it on other figures, so these need a word of their own.
    if not alarm or alarm.nonconformity.closed_at:
        alarm = CellAlarm(cell=cell, side=spell.side)
    restated = bool(alarm.pk)
    found = alarm.nonconformity if restated else Nonconformity(anchor=cell.anchor)
    check = _check(cell, spell, basis)
    found.project_id, found.check_id = cell.project_id, check.id
    found.wording, found.breached = in_every_language(check.to_json), not spell.ended
    found.save()
    (CHANGED if restated else OPENED).record(None, found, reason=found.finding["message"])
    alarm.nonconformity, alarm.told_kn = found, spell.worst_kn
    alarm.first_s, alarm.last_s = spell.first_s, spell.last_s
    alarm.save()


def _check(cell: LoadCell, spell: Spell, basis: Basis) -> Check:
    zone, alarm_kn = cell.anchor.project.zone, basis.alarm_kn(spell.side)
    figures: dict[str, Any] = {
        "first": date_of(spell.first_s, zone).isoformat(),
        "last": date_of(spell.last_s, zone).isoformat(),
        "alarm": alarm_kn,
        "load": trimmed(spell.worst_kn, LOAD_DECIMALS, alarm_kn),
    }
    if spell.side == "low":
        title = Message("Lasting loss of load")
        message = Message(
            "From {first} to {last} the load was below the alarm of {alarm:kN}, down to {load:kN}.",
            **figures,
        )
    else:
        title = Message("Lasting gain of load")
        message = Message(
            "From {first} to {last} the load was above the alarm of {alarm:kN}, up to {load:kN}.",
            **figures,
        )
    clause = Message("Load cell")
    return Check(
        f"cell_{spell.side}", title, clause, "fail", message, spell.worst_kn, alarm_kn, "kN"
    )


def report_silences() -> None:
    silent = LoadCell.objects.silent().filter(silence_told=False, project__archived_at=None)
    for project_id in set(silent.values_list("project", flat=True)):
        # All at once, so that a logger's cells are told of in one mail.
        with locked(project_id):
            for cell in silent.filter(project=project_id).select_related("anchor"):
                cell.silence_told = True
                cell.save(update_fields=["silence_told"])
                SILENT.record(None, cell)
                fell_silent.send(LoadCell, cell=cell)


def follow_new_limits() -> None:
    """A protocol, a lock-off load or a record may change while a cell sends nothing."""
    in_use = LoadCell.objects.in_use().filter(project__archived_at=None).defer("outline")
    cells = list(in_use.select_related("anchor__project", "anchor__anchor_type"))
    in_force = cache(Protocol.in_force)
    for cell, file in zip(cells, files_of(each.anchor for each in cells), strict=True):
        if list(basis_of(file, in_force(cell.project_id)) or ()) != cell.summary.get("basis"):
            with locked(cell.project_id, cell.anchor_id):
                assess(LoadCell.objects.get(pk=cell.pk))
