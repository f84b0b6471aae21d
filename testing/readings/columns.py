"""Which columns a field sheet was filled in with, and how they become kN and mm.

A row of pressures or gauges is stored as a tablet's is, with what the instruments showed.
"""

from collections.abc import Iterator, Mapping
from functools import cached_property
from typing import Any, Self

from django.utils.http import urlencode
from django.utils.translation import gettext as _

from anchorsite.plain.inputs import InputError
from anchorsite.plain.numbers import parse_number
from anchorsite.plain.units import Unit
from anchorsite.plain.wording import Message
from anchorsite.tables.units import BAR
from anchorsite.templatetags.ui import num
from anchorsite.web.languages import active_unit
from testing.equipment import calibration
from testing.equipment.calibration import PRESSURE, PRESSURE_DECIMALS, Points
from testing.methods.sheet import MOST_GAUGES
from testing.models import LoadTest, Standing

_COUNTS = {str(count): count for count in range(1, MOST_GAUGES + 1)}
_ONCE_COUNTED = (Standing.CURRENT, Standing.SUPERSEDED)
Choice = tuple[str, str, bool]
"""Its label, its query, and whether it is the one in use."""


class Columns:
    def __init__(self, test: LoadTest, pressure_unit: str = "", gauge_count: int = 0) -> None:
        """With no unit it takes loads, and with no gauges the displacement itself."""
        self.test, self.pressure_unit, self.gauge_count = test, pressure_unit, gauge_count

    @classmethod
    def asked(cls, test: LoadTest, query: Mapping[str, Any]) -> Self:
        unit = query.get("pressure", "")
        count = _COUNTS.get(query.get("gauges", ""), 0)
        return cls(test, unit if unit in PRESSURE_DECIMALS else "", count)

    @classmethod
    def usual(cls, test: LoadTest) -> Self:
        """As its readings were taken so far, or else with the gauges that it names."""
        taken = test.readings.filter(replaces=None, load_carried=None).values_list("typed")
        if last := taken.last():
            typed = last[0] or {"load_unit": "", "signs": []}
            unit, signs = typed["load_unit"], typed["signs"]
        else:
            unit, signs = "", _listed_signs(test)
        count = 0 if signs == [1] else len(signs)
        return cls(test, unit if unit in PRESSURE_DECIMALS and _points(test) else "", count)

    @property
    def query(self) -> str:
        return "?" + urlencode({"pressure": self.pressure_unit, "gauges": str(self.gauge_count)})

    @property
    def is_plain(self) -> bool:
        return not (self.pressure_unit or self.gauge_count)

    @property
    def takes_pressures(self) -> bool:
        return bool(_points(self.test))

    def load_choices(self) -> Iterator[Choice]:
        if self.takes_pressures or self.pressure_unit:
            for unit in ("", *PRESSURE_DECIMALS):
                query = Columns(self.test, unit, self.gauge_count).query
                yield unit or active_unit("kN").symbol, query, unit == self.pressure_unit

    def gauge_choices(self) -> Iterator[Choice]:
        labels = {0: _("Displacement"), 1: _("1 gauge"), 2: _("2 gauges"), 3: _("3 gauges")}
        for count, label in labels.items():
            # One gauge that counts up is the displacement.
            if count != 1 or self.gauge_count == 1 or _listed_signs(self.test) == [-1]:
                query = Columns(self.test, self.pressure_unit, count).query
                yield label, query, count == self.gauge_count

    def load_kn(self, pressure: str) -> float:
        """Raises InputError."""
        if not (points := _points(self.test)):
            raise InputError("", Message("This test has no jack with a calibration."))
        unit = Unit(self.pressure_unit, BAR[self.pressure_unit])
        return round(calibration.load_kn(points, parse_number(pressure, PRESSURE, unit)), 3)

    def pressure_for(self, load_kn: float) -> str:
        """Empty outside the calibration."""
        points = _points(self.test)
        if not (points and points[0][1] <= load_kn <= points[-1][1]):
            return ""
        shown = calibration.pressure_bar(points, load_kn) / BAR[self.pressure_unit]
        return num(shown, PRESSURE_DECIMALS[self.pressure_unit])

    @cached_property
    def signs(self) -> list[int]:
        """-1 for each gauge that counts down: as it is listed, or else as a tablet was told."""
        listed = _listed_signs(self.test)
        if len(listed) != self.gauge_count and (last := self._as_read().last()):
            listed = last.typed["signs"] if len(last.typed["signs"]) == self.gauge_count else listed
        return (listed + [1] * MOST_GAUGES)[: self.gauge_count]

    def carry_on(self, step: int, minutes: float) -> tuple[float | None, int]:
        """The gauges' offset, unless this is the first reading, and the step of the plan."""
        rows = self._as_read()
        before = rows.filter(step__lte=step).exclude(step=step, minutes__gt=minutes).last()
        if not (near := before or rows.first()):
            return (0.0 if self.test.readings.exists() else None), step
        lead = near.step - near.typed["planned_step"] if before else 0
        return near.typed["offset_mm"], step - lead

    def _as_read(self) -> Any:
        rows = self.test.readings.filter(typed__isnull=False, standing__in=_ONCE_COUNTED)
        return rows.order_by("step", "minutes", "pk")


def _listed_signs(test: LoadTest) -> list[int]:
    return [-1 if gauge["counts_down"] else 1 for gauge in test.equipment["gauges"]]


def _points(test: LoadTest) -> Points | None:
    return ((test.equipment["jack"] or {}).get("calibration") or {}).get("points")
