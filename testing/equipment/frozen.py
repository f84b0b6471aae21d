"""The instruments as a tablet gets them and a test keeps them, and what is amiss with those."""

from collections.abc import Iterator, Sequence
from datetime import date
from typing import Any

from django.db.models import QuerySet
from django.utils import timezone

from anchorsite.plain.checks import Remark
from anchorsite.plain.compare import above
from anchorsite.plain.inputs import InputError, Json
from anchorsite.plain.wording import Message, figure, quantity, trimmed
from anchorsite.prepared import RowsOf
from anchorsite.web.languages import active_unit
from testing.equipment.calibration import mean_slope_kn_per_bar
from testing.methods.sheet import DEFAULT_RESOLUTION_MM, MOST_GAUGES
from testing.models import Calibration, Instrument, InstrumentKind, LoadTest
from testing.models.clock import Clock

NOTICE_DAYS = 30
INCH_GAUGE_IN = 0.001

_withdrawals = RowsOf(
    "calibration",
    "pk",
    lambda: Calibration.objects.filter(withdrawn=True).values_list("pk", "withdrawal_reason"),
)


def instruments(project_id: int) -> QuerySet[Instrument]:
    return Instrument.objects.filter(project_id=project_id).prefetch_related("calibrations")


def only_jack(project_id: int) -> int | None:
    """The one to offer. Of several, none is."""
    in_use = Instrument.objects.filter(project_id=project_id, retired=False)
    jacks = list(in_use.filter(kind=InstrumentKind.JACK).values_list("pk", flat=True)[:2])
    return jacks[0] if len(jacks) == 1 else None


def calibration_state(calibration: Calibration | None, today: date) -> str:
    if calibration is None:
        return "none"
    days_left = (calibration.valid_until - today).days
    return "expired" if days_left < 0 else "expiring" if days_left <= NOTICE_DAYS else "valid"


def usual_resolution_mm() -> float:
    """Of the gauge that goes with the active units."""
    unit = active_unit("mm")
    return unit.stored(INCH_GAUGE_IN) if unit.symbol == "in" else DEFAULT_RESOLUTION_MM


def equipment_json(project_id: int) -> list[Json]:
    """The instruments in use, each with its latest calibration."""
    in_use = instruments(project_id).filter(retired=False)
    return [instrument_json(each, each.calibration) for each in in_use]


def instrument_json(instrument: Instrument, calibration: Calibration | None) -> Json:
    shape: Json = {"id": instrument.pk, "kind": str(instrument.kind), "serial": instrument.serial}
    if instrument.is_jack:
        shape["resolution_kn"] = _resolution_kn(instrument, calibration)
        shape |= {"has_load_cell": True} if instrument.has_load_cell else {}
    else:
        shape |= {"resolution_mm": instrument.resolution_mm, "counts_down": instrument.counts_down}
    shape["calibration"] = calibration and {
        "id": calibration.pk,
        "calibrated_on": calibration.calibrated_on.isoformat(),
        "valid_until": calibration.valid_until.isoformat(),
        "recorded_on": timezone.localdate(calibration.recorded_at).isoformat(),
        "reference": calibration.reference,
        "points": calibration.points,
    }
    return shape


def _resolution_kn(jack: Instrument, calibration: Calibration | None) -> float | None:
    if jack.resolution_bar is not None and calibration and calibration.points:
        return round(jack.resolution_bar * mean_slope_kn_per_bar(calibration.points), 6)
    return jack.resolution_kn


def freeze_equipment(project_id: int, used: Sequence[Json]) -> Json:
    """What a test keeps of these instruments. The gauges stay in the order given.

    A `calibration_id` is honoured even if since withdrawn: an offline tablet converted with it.
    """
    known = {each.pk: each for each in instruments(project_id)} if used else {}
    frozen: dict[int, Json] = {}
    for entry in used:
        key = entry.get("id")
        if type(key) is not int or key not in known:
            raise _refusal(Message("This project has no instrument {id}.", id=str(key)[:40]))
        instrument = known[key]
        if key in frozen:
            raise _refusal(Message("{serial} is named twice.", serial=instrument.serial))
        frozen[key] = instrument_json(instrument, _calibration_used(instrument, entry))
    jacks = [each for each in frozen.values() if each["kind"] == InstrumentKind.JACK]
    gauges = [each for each in frozen.values() if each["kind"] == InstrumentKind.GAUGE]
    if len(jacks) > 1 or len(gauges) > MOST_GAUGES:
        raise _refusal(Message("A test has at most one jack and {most} gauges.", most=MOST_GAUGES))
    return {"jack": jacks[0] if jacks else None, "gauges": gauges}


def _calibration_used(instrument: Instrument, entry: Json) -> Calibration | None:
    if "calibration_id" not in entry:
        return instrument.calibration
    key = entry["calibration_id"]
    if key is None:
        return None
    for calibration in instrument.calibrations.all():
        if type(key) is int and calibration.pk == key:
            return calibration
    raise _refusal(
        Message("{serial} has no calibration {id}.", serial=instrument.serial, id=str(key)[:40])
    )


def _refusal(reason: Message) -> InputError:
    return InputError("equipment", reason)


def calibration_ids(test: LoadTest) -> list[int]:
    used = filter(None, [test.equipment["jack"], *test.equipment["gauges"]])
    return [each["calibration"]["id"] for each in used if each["calibration"]]


def equipment_warnings(test: LoadTest, clock: Clock | None = None) -> list[Remark]:
    jack, gauges = test.equipment["jack"], test.equipment["gauges"]
    used = [jack, *gauges] if jack else gauges
    remarks = []
    if not jack:
        message = Message("No jack is named, so its calibration is not known (Guide §4.6).")
        remarks.append(Remark("no_jack", message))
    ids = calibration_ids(test)
    reasons = dict(row for key in ids for row in _withdrawals(key))
    day = (clock or Clock(test)).last_day if ids and test.loaded_at else test.tested_on
    for each in used:
        remarks += _calibration_warnings(each, day, reasons)
    # A plan frozen before it held this limit has none. A coarse gauge is the judge's affair.
    if jack and (coarsest := test.plan.get("coarsest")):
        remarks += _resolution_warnings(jack, coarsest["load_kn"])
    if asked := test.plan.get("equipment"):
        remarks += _method_warnings(jack, asked, day)
    return remarks


def working_days(since: date, until: date) -> int:
    """Mondays to Fridays after the first day, up to and with the second."""
    weeks, days = divmod(max(0, (until - since).days), 7)
    return 5 * weeks + sum((since.weekday() + n) % 7 < 5 for n in range(1, days + 1))


def _method_warnings(jack: Json | None, asked: Json, day: date) -> Iterator[Remark]:
    """A calibration is submitted when it is recorded here, or used, if that was earlier."""
    if asked["load_cell"] and not (jack and jack.get("has_load_cell")):
        yield Remark("no_load_cell", Message("A creep test needs a jack with a load cell."))
    if jack and (calibration := jack["calibration"]):
        recorded_on = date.fromisoformat(calibration.get("recorded_on") or day.isoformat())
        age = working_days(date.fromisoformat(calibration["calibrated_on"]), min(recorded_on, day))
        if age > (most := asked["calibrated_within_working_days"]):
            message = Message(
                "The calibration of {serial} was {count} working days old when it was submitted."
                " This method allows {most}.",
                serial=jack["serial"],
                count=age,
                most=most,
            )
            yield Remark("calibration_old", message)


def _named(instrument: Json) -> Message:
    if instrument["kind"] == InstrumentKind.JACK:
        return Message("Jack {serial}", serial=instrument["serial"])
    return Message("Gauge {serial}", serial=instrument["serial"])


def _calibration_warnings(instrument: Json, day: date, reasons: dict[int, str]) -> Iterator[Remark]:
    name, calibration = _named(instrument), instrument["calibration"]
    if not calibration:
        message = Message("{instrument} has no calibration (Guide §4.6).", instrument=name)
        yield Remark("no_calibration", message)
        return
    if day > date.fromisoformat(calibration["valid_until"]):
        message = Message(
            "{instrument}: its calibration was valid only until {date} (Guide §4.6).",
            instrument=name,
            date=calibration["valid_until"],
        )
        yield Remark("calibration_expired", message)
    elif day < date.fromisoformat(calibration["calibrated_on"]):
        message = Message(
            "{instrument}: its calibration is dated {date}, after the test (Guide §4.6).",
            instrument=name,
            date=calibration["calibrated_on"],
        )
        yield Remark("calibration_expired", message)
    if calibration["id"] in reasons:
        message = Message(
            "{instrument}: the calibration used has been withdrawn (Guide §4.6). Reason: {reason}",
            instrument=name,
            reason=reasons[calibration["id"]],
        )
        yield Remark("calibration_withdrawn", message)


def _resolution_warnings(instrument: Json, limit: float) -> Iterator[Remark]:
    value, unit = instrument["resolution_kn"], "kN"
    if value is not None and above(value, limit):
        message = Message(
            "{instrument} reads to {value}; this test needs {limit} or finer.",
            instrument=_named(instrument),
            value=quantity(figure(value, 2, limit), unit),
            limit=quantity(trimmed(limit, 4, value), unit),
        )
        yield Remark("instrument_too_coarse", message)


def read_equipment(fields: dict[str, Any]) -> list[dict[str, Any]]:
    used = fields.get("equipment") or []
    if not isinstance(used, list) or not all(isinstance(each, dict) for each in used):
        raise InputError("equipment", Message("Must be a list of instruments, each with its id."))
    return used
