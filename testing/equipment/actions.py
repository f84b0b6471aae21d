"""Jacks, gauges and their calibrations."""

from typing import Any

from django.core.exceptions import ValidationError
from django.utils.translation import gettext_lazy as _

from anchorsite.audit.trail import Action, save_audited, snapshot
from anchorsite.models import User
from anchorsite.plain.inputs import read_number
from designs.access import RECORDERS, acting
from designs.status import evidence_changed
from testing.attachments.files import store_attachment
from testing.equipment.calibration import INTERCEPT, PRESSURE, SLOPE, checked_points, line_points
from testing.models import Calibration, Instrument

JACK_ADDED = Action("jack.added", _("Jack added"))
GAUGE_ADDED = Action("gauge.added", _("Gauge added"))
CHANGED = Action("instrument.changed", _("Instrument changed"))
CALIBRATED = Action("calibration.added", _("Calibration added"))
WITHDRAWN = Action("calibration.withdrawn", _("Calibration withdrawn"))

LINE = {"slope_kn_per_bar": SLOPE, "intercept_kn": INTERCEPT, "highest_bar": PRESSURE}
# An earlier date is a slip of the keyboard, such as 0026 for 2026.
EARLIEST_YEAR = 1990


def save_instrument(user: User, instrument: Instrument, values: dict[str, Any]) -> Instrument:
    """Add, change or retire. A new one's kind is on it or among the values, and never changes."""
    values = dict(values)
    with acting(user, instrument.project_id, RECORDERS):
        kind = values.pop("kind", instrument.kind)
        if instrument.pk:
            instrument.refresh_from_db()
        else:
            instrument.kind = kind
        _check(instrument, values)
        added = JACK_ADDED if instrument.is_jack else GAUGE_ADDED
        save_audited(user, instrument, values, added, CHANGED)
    return instrument


def _check(instrument: Instrument, values: dict[str, Any]) -> None:
    after = snapshot(instrument, ["serial", "resolution_mm", "resolution_bar", "resolution_kn"])
    after |= values
    others = Instrument.objects.filter(project_id=instrument.project_id, kind=instrument.kind)
    serials = others.exclude(pk=instrument.pk).values_list("serial", flat=True)
    if after["serial"].casefold() in {serial.casefold() for serial in serials}:
        raise ValidationError({"serial": _("This serial number is already in the project.")})
    if not instrument.is_jack and after["resolution_mm"] is None:
        raise ValidationError({"resolution_mm": _("A gauge needs its resolution.")})
    if after["resolution_bar"] is not None and after["resolution_kn"] is not None:
        raise ValidationError({"resolution_kn": _("Give it as a pressure or as a load, not both.")})


def add_calibration(user: User, instrument: Instrument, values: dict[str, Any]) -> Calibration:
    """Takes `calibrated_on`, `reference`, maybe a `file`, and for a jack `points` or a `LINE`."""
    with acting(user, instrument.project_id, RECORDERS):
        day = values["calibrated_on"]
        if day > instrument.project.today():
            raise ValidationError({"calibrated_on": _("This date is in the future.")})
        if day.year < EARLIEST_YEAR:
            raise ValidationError({"calibrated_on": _("Check the year.")})
        calibration = Calibration(
            project_id=instrument.project_id,
            instrument=instrument,
            calibrated_on=day,
            reference=values["reference"],
            recorded_by=user,
            **_conversion(instrument, values),
        )
        if (file := values.get("file")) is not None:
            calibration.certificate = store_attachment(
                user, instrument.project_id, file.name, file, field="file"
            )
        calibration.save()
        shown = ["calibrated_on", "certificate", "slope_kn_per_bar", "intercept_kn"]
        CALIBRATED.record(user, calibration, after=snapshot(calibration, shown))
    return calibration


def _conversion(instrument: Instrument, values: dict[str, Any]) -> dict[str, Any]:
    table = values.get("points") is not None
    line = any(values.get(key) is not None for key in LINE)
    if not table and not line:
        return {}
    if not instrument.is_jack:
        raise ValidationError(_("Only a jack has a table or a line."))
    if table and line:
        raise ValidationError(_("Give a table or a line, not both."))
    if table:
        return {"points": checked_points(values["points"])}
    slope, intercept, highest = (read_number(values, key, valid) for key, valid in LINE.items())
    points = checked_points(line_points(slope, intercept, highest))
    return {"points": points, "slope_kn_per_bar": slope, "intercept_kn": intercept}


def withdraw_calibration(user: User, calibration: Calibration, reason: str) -> None:
    with acting(user, calibration.project_id, RECORDERS):
        if not reason.strip():
            raise ValidationError({"reason": _("Say why it is withdrawn.")})
        standing = Calibration.objects.filter(pk=calibration.pk, withdrawn=False)
        if standing.update(withdrawn=True, withdrawal_reason=reason):
            WITHDRAWN.record(user, calibration, {"withdrawn": False}, {"withdrawn": True}, reason)
            evidence_changed.send(Calibration, anchors=calibration.project.anchors.all())
