"""The sheet on which readings are typed: the plan's rows, with what is stored in their places."""

import secrets
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any
from uuid import uuid4

from django.db.models import Count, F, Window
from django.db.models.functions import RowNumber
from django.http import QueryDict
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from anchorsite.templatetags.ui import num
from anchorsite.web.languages import active_unit
from testing.methods.plan import extension_minutes
from testing.methods.steps import MOST_TYPED_READINGS
from testing.models import LoadTest, StoredReading
from testing.readings.columns import Columns
from testing.readings.forms import GAUGE_NAMES, RowForm

EXTRA_ROWS = 2
ROLES = {
    "datum": gettext_lazy("Datum"),
    "loading": gettext_lazy("Loading"),
    "peak": gettext_lazy("Peak"),
    "proof": gettext_lazy("Proof load"),
    "unloading": gettext_lazy("Unloading"),
    "lock_off": gettext_lazy("Lock-off"),
}


@dataclass
class Row:
    minutes: float
    stored: StoredReading | None = None
    form: RowForm | None = None
    in_reserve: bool = False
    """Of an extended hold that is not called for, so far."""


@dataclass
class Block:
    """One step."""

    number: int
    planned: dict[str, Any] | None
    rows: list[Row]
    hidden_count: int
    columns: Columns | None = None

    @property
    def role(self) -> Any:
        return ROLES[self.planned["role"]] if self.planned else _("Not in the plan")

    @property
    def planned_load(self) -> str:
        """The roundest figure within 0.05 kN of the plan's: 100 kip, and not 99.9995."""
        assert self.planned
        unit, load_kn = active_unit("kN"), self.planned["load_kn"]
        rounded = (round(unit.shown(load_kn), decimals) for decimals in range(5))
        return num(next(load for load in rounded if abs(unit.stored(load) - load_kn) <= 0.05))

    @property
    def planned_as_read(self) -> str:
        """What the column of loads or pressures is to show. Empty outside the calibration."""
        assert self.planned
        if self.columns and self.columns.pressure_unit:
            return self.columns.pressure_for(self.planned["load_kn"])
        return self.planned_load


def hold_check(test: LoadTest) -> dict[str, Any] | None:
    """Of the checks of creep and load loss, the first that is in trouble, or else the first."""
    checks = test.evaluation.result["checks"] if test.evaluation else []
    holds = [each for each in checks if each["id"].startswith(("creep", "load_loss"))]
    troubled = (each for each in holds if each["status"] != "pass" and each["value"] is not None)
    return next(troubled, holds[0] if holds else None)


def must_keep_holding(test: LoadTest) -> bool:
    """Whether the first part of the hold was judged, and did not pass."""
    extendable = any(extension_minutes(test.plan, step) for step in test.plan["steps"])
    check = hold_check(test) if extendable else None
    return bool(check and check["status"] != "pass" and check["value"] is not None)


def shown_readings(test: LoadTest) -> dict[int, list[StoredReading]]:
    """By step, and of a logger's step only the first. Those know their step's `count`."""
    by_step: dict[int, list[StoredReading]] = defaultdict(list)
    # Most tests are typed, and need no counting by the database.
    if len(few := list(test.readings.current()[: MOST_TYPED_READINGS + 1])) <= MOST_TYPED_READINGS:
        for reading in few:
            by_step[reading.step].append(reading)
        return by_step
    rows = test.readings.current().annotate(
        place=Window(RowNumber(), partition_by=F("step"), order_by="minutes"),
        count=Window(Count("id"), partition_by=F("step")),
    )
    for row in rows.filter(place__lte=MOST_TYPED_READINGS):
        by_step[row.step].append(row)
    return by_step


def blocks(
    test: LoadTest, refused: dict[str, RowForm] | None = None, columns: Columns | None = None
) -> list[Block]:
    """With `refused`, also a row for each reading still to come; it takes those that it shows."""
    stored, columns = shown_readings(test), columns or Columns(test)
    planned = _planned_by_number(test.plan["steps"], stored)
    found = []
    for number in sorted({*stored, *planned}):
        readings, step = stored[number], planned.get(number)
        hidden_count = (
            getattr(readings[0], "count", len(readings)) - len(readings) if readings else 0
        )
        rows = [Row(reading.minutes, reading) for reading in readings]
        if refused is not None and step and not hidden_count:
            rows += _rows_to_come(columns, step, readings, refused)
        if rows:
            rows.sort(key=lambda row: row.minutes)
            found.append(Block(number, step, rows, hidden_count, columns))
    return found


def any_stored(found: list[Block], name: str) -> bool:
    """Whether any reading on show has this value."""
    rows = (row.stored for block in found for row in block.rows if row.stored)
    return any(getattr(row, name) is not None for row in rows)


def _planned_by_number(
    steps: list[dict[str, Any]], stored: dict[int, list[StoredReading]]
) -> dict[int, dict[str, Any]]:
    """Once a tablet has repeated a step, the record's numbers run ahead of the plan's."""
    places = {
        number: reading.typed["planned_step"]
        for number, readings in stored.items()
        for reading in readings
        if reading.typed
    }
    planned, lead = {}, 0
    for number in range(1, max([0, *places]) + len(steps) + 1):
        lead = number - places.get(number, number - lead)
        if 0 < number - lead <= len(steps):
            planned[number] = steps[number - lead - 1] | {"step": number}
    return planned


def extra_form(columns: Columns | None = None) -> RowForm:
    return RowForm(None, columns, prefix=f"x{secrets.token_hex(4)}", initial={"id": uuid4()})


def typed_rows(test: LoadTest, data: QueryDict, columns: Columns | None = None) -> list[RowForm]:
    """The rows that were filled in, validated. An empty load is the step's last one."""
    forms = [
        RowForm(data, columns, prefix=prefix)
        for key in data
        if (prefix := key.removesuffix("-id")) != key and _is_filled(data, prefix)
    ]
    for form in forms:
        form.full_clean()
    # By step, each load's minute. None stands for a load that could not be read.
    loads_kn: dict[int, dict[float, float | None]] = defaultdict(dict)
    for typed in (form.cleaned_data for form in forms):
        if "step" in typed and ("load_kn" not in typed or typed["load_kn"] is not None):
            loads_kn[typed["step"]][typed.get("minutes", 0)] = typed.get("load_kn")
    for form in forms:
        typed = form.cleaned_data
        if {"step", "minutes", "load_kn"} <= typed.keys() and typed["load_kn"] is None:
            if test.plan.get("load_loss"):
                # A load carried down would show no loss at all.
                form.add_error("load_kn", _("This test measures load loss: type every load."))
                continue
            typed["load_carried"] = True
            typed["load_kn"] = _load_above_kn(test, typed, loads_kn[typed["step"]])
            if typed["load_kn"] is None:
                form.add_error("load_kn", _("Type the load of this step."))
    if columns and not columns.is_plain:
        _take_as_read(columns, [form for form in forms if not form.errors])
    return forms


def _take_as_read(columns: Columns, forms: list[RowForm]) -> None:
    first_offset_mm = None
    for form in sorted(forms, key=lambda each: each.slot):
        offset_mm, planned_step = columns.carry_on(*form.slot)
        if offset_mm is None:
            if first_offset_mm is None:
                # As on a tablet: counting down, every displacement would be negative.
                first_offset_mm = (
                    round(0 - form.gauges_mean_mm(), 6) if -1 in columns.signs else 0.0
                )
            offset_mm = first_offset_mm
        form.take_as_read(offset_mm, planned_step)


def _is_filled(data: QueryDict, prefix: str) -> bool:
    names = ("load_kn", "displacement_mm", *GAUGE_NAMES, "reference_mm", "pulled_out")
    return any(data.get(f"{prefix}-{name}", "").strip() for name in names)


def _load_above_kn(
    test: LoadTest, typed: dict[str, Any], others_kn: dict[float, float | None]
) -> float | None:
    """That of the nearest earlier minute, whether stored or typed with it."""
    earlier = {minutes: kn for minutes, kn in others_kn.items() if minutes <= typed["minutes"]}
    stored = test.readings.current().filter(step=typed["step"], minutes__lte=typed["minutes"])
    if last := stored.last():
        earlier.setdefault(last.minutes, last.load_kn)
    return earlier[max(earlier)] if earlier else None


def _rows_to_come(
    columns: Columns,
    step: dict[str, Any],
    readings: list[StoredReading],
    refused: dict[str, RowForm],
) -> Iterator[Row]:
    test = columns.test
    extension = extension_minutes(test.plan, step)
    times = step["reading_minutes"] + extension
    taken = {
        _planned_time(times, reading.nominal_minutes or reading.minutes) for reading in readings
    }
    extended = bool(extension) and (not taken.isdisjoint(extension) or must_keep_holding(test))
    for place, minutes in enumerate(times):
        if minutes not in taken:
            prefix = f"s{step['step']}t{place}"
            initial = {"id": uuid4(), "step": step["step"], "minutes": minutes}
            form = refused.pop(prefix, RowForm(None, columns, prefix=prefix, initial=initial))
            in_reserve = minutes in extension and not extended and not form.is_bound
            yield Row(minutes, form=form, in_reserve=in_reserve)


def _planned_time(times: list[float], minutes: float) -> float | None:
    """The reading time that a reading stands for, even if it was taken a little off."""
    nearest = min(times, key=lambda time: abs(time - minutes))
    return nearest if len(times) == 1 or abs(nearest - minutes) <= max(nearest / 4, 0.5) else None
