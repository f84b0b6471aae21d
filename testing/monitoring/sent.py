"""A reading as a REST client sends it. Plain Python."""

from contextlib import suppress
from datetime import datetime
from typing import Any

from anchorsite.plain.inputs import (
    InputError,
    read_number,
    read_object,
    read_optional_number,
    read_required,
    read_text,
)
from anchorsite.plain.wording import Message
from testing.monitoring.cell import ANY, MOST_GAUGES, TEMPERATURE, Converter
from testing.monitoring.series import Clock, Reading

KEYS = frozenset({"taken_at", "load_kn", "gauges", "temperature_c"})


def read_sent(item: Any, clock: Clock, converter: Converter) -> Reading:
    fields = read_object(item, KEYS)
    at_s = clock.seconds(_taken_at(fields))
    temperature_c = read_optional_number(fields, "temperature_c", TEMPERATURE)
    if (gauges := fields.get("gauges")) is None:
        return [at_s, read_number(fields, "load_kn", converter.loads), temperature_c]
    if fields.get("load_kn") is not None:
        raise InputError("gauges", Message("Give the load or the gauges, not both."))
    if not isinstance(gauges, list) or not 0 < len(gauges) <= MOST_GAUGES:
        raise InputError("gauges", Message("Must be a list of at most {count}.", count=MOST_GAUGES))
    values = [read_number({"gauges": value}, "gauges", ANY) for value in gauges]
    return converter.of_gauges(at_s, values, temperature_c)


def _taken_at(fields: dict[str, Any]) -> datetime:
    read_required(fields, "taken_at")
    text = read_text(fields, "taken_at", 40)
    with suppress(ValueError):
        if 1900 < (moment := datetime.fromisoformat(text)).year < 3000:
            return moment
    raise InputError("taken_at", Message("Must be a time, such as 2026-03-01T09:30:00Z."))
