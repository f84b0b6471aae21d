"""Units as data for the tablet, which holds no factor of its own."""

from typing import Any

from anchorsite.plain.units import UNITS, Unit, unit_in
from anchorsite.tables.units import BAR
from testing.equipment.calibration import PRESSURE_DECIMALS
from testing.records.forms import FORMS

# Of an unlisted gauge, in its own unit. The first is the usual one.
_DIVISIONS = {"mm": (0.01, 0.1, 0.5, 1), "in": (0.001, 0.0001, 0.0005, 0.01)}
_FIELDS = [each for form in FORMS.values() for f in form.fields for each in (f, *f.columns)]
_STORED = sorted({"kN", "mm", "m"} | {field.valid.unit for field in _FIELDS if field.valid})


def units_json(units: str) -> dict[str, Any]:
    """What stands in for each stored unit that these units replace."""
    found = {stored: unit_in(units, stored) for stored in _STORED}
    return {stored: unit._asdict() for stored, unit in found.items() if unit.symbol != stored}


def in_any_project(stored_symbol: str) -> dict[str, Unit]:
    return {unit.symbol: unit for unit in (unit_in(units, stored_symbol) for units in UNITS)}


def instruments_json() -> dict[str, Any]:
    """All that an instrument may be read in. A reading names its own, whatever its project's."""
    return {
        "force": {symbol: unit._asdict() for symbol, unit in in_any_project("kN").items()},
        "gauge": {
            symbol: unit._asdict() | {"divisions": _DIVISIONS[symbol]}
            for symbol, unit in in_any_project("mm").items()
        },
        "pressure": {
            symbol: {"bar": BAR[symbol], "decimals": decimals}
            for symbol, decimals in PRESSURE_DECIMALS.items()
        },
    }
