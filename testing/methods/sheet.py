"""The sheet: one test, with all that is needed to judge it."""

from collections.abc import Callable, Iterable, Mapping
from typing import Any, NamedTuple, Self, TypeVar

from anchorsite.plain.inputs import (
    InputError,
    Range,
    read_choice,
    read_flag,
    read_number,
    read_object,
    read_optional_number,
    read_required,
)
from anchorsite.plain.wording import Message
from designs.calc.anchor import ANCHOR_LOAD, AnchorData, read_anchor
from testing.methods.project.specification import Specification, read_specification

KINDS = ("investigation", "suitability", "acceptance")
# The flags that turn a test into another, each with the kind of test that takes it.
VARIANTS = {"extended_creep": "suitability", "enhanced_creep": "acceptance"}
LAST_STEP = 9999
LOAD = Range(0, ANCHOR_LOAD.high, "kN")
MINUTES = Range(0, 1_000_000, "min")
DISPLACEMENT = Range(-1_000_000, 1_000_000, "mm")
RESOLUTION = Range(0.0001, 10, "mm")
DEFAULT_RESOLUTION_MM = 0.01
LOAD_RESOLUTION = Range(0.0001, 1000, "kN")
MOST_GAUGES = 3
TEST_LOAD_FACTOR = Range(1.20, 1.50, "× DL")  # FHWA §7.4.2.2
_DECIMALS = 9  # Enough to lose nothing that was read, and to drop what binary arithmetic adds.


class Reading(NamedTuple):
    step: int
    minutes: float
    load_kn: float
    displacement_mm: float
    pulled_out: bool = False
    gauges_mm: tuple[float, ...] | None = None
    """Each gauge's own reading, from its own zero. Readings may differ in how many they have."""
    reference_mm: float | None = None
    """A gauge on the wall, from any zero."""

    @classmethod
    def from_row(cls, row: Iterable[Any]) -> Self:
        """From values that were checked and stored, where the gauges became a list."""
        reading = cls(*row)
        gauges_mm = reading.gauges_mm
        return reading._replace(gauges_mm=tuple(gauges_mm)) if gauges_mm else reading

    @classmethod
    def from_json(cls, fields: dict[str, Any]) -> Self:
        """The reverse of `to_json`. It checks nothing: `read_reading` does."""
        return cls.from_row(cls(**fields))

    def to_json(self) -> dict[str, Any]:
        fields: dict[str, Any] = {
            "step": self.step,
            "minutes": self.minutes,
            "load_kn": self.load_kn,
            "displacement_mm": self.displacement_mm,
        }
        if self.pulled_out:
            fields["pulled_out"] = True
        if self.gauges_mm:
            fields["gauges_mm"] = list(self.gauges_mm)
        if self.reference_mm is not None:
            fields["reference_mm"] = self.reference_mm
        return fields


def net_of_wall(readings: Iterable[Reading]) -> list[Reading]:
    """A whole test's readings in order, less the wall's movement since it was first read.

    Where the wall was not read, it has not moved. `reference_mm` stays as it was read.
    """
    net = sorted(readings)
    zero_mm, wall_mm = None, 0.0
    for place, reading in enumerate(net):
        if reading.reference_mm is not None:
            zero_mm = reading.reference_mm if zero_mm is None else zero_mm
            wall_mm = reading.reference_mm - zero_mm
        if wall_mm:
            head_mm, *gauges_mm = (
                round(mm - wall_mm, _DECIMALS)
                for mm in (reading.displacement_mm, *(reading.gauges_mm or ()))
            )
            net[place] = reading._replace(
                displacement_mm=head_mm, gauges_mm=tuple(gauges_mm) or None
            )
    return net


def mean_mm(gauges_mm: tuple[float, ...]) -> float:
    return round(sum(gauges_mm) / len(gauges_mm), _DECIMALS)


class Investigation(NamedTuple):
    """What earlier investigation tests showed about this ground."""

    done: bool = False
    failure_reached: bool = False
    higher_creep_admissible: bool = False
    critical_creep_load_kn: float | None = None
    resistance_kn: float | None = None
    highest_load_kn: float | None = None
    """That they held. Without it, they are taken to have gone high enough."""
    admissible_up_to_kn: float | None = None
    """Where those that showed higher creep to be admissible held less than that."""


class Sheet(NamedTuple):
    method: str
    kind: str
    anchor: AnchorData
    investigation: Investigation
    proof_load_kn: float | None
    resolution_mm: float
    critical_creep_load_kn: float | None
    readings: list[Reading]
    """In order of step and time, and net of the wall's movement."""
    # Only for a method that lists them among its `options`.
    extended_creep: bool = False
    test_load_factor: float | None = None
    specification: Specification | None = None
    enhanced_creep: bool = False
    # For any method.
    load_resolution_kn: float | None = None
    """One division of the load display."""
    measured_from: str | None = None
    """What the gauges stood on, if that is stated: one of `GAUGE_BASES`."""

    @property
    def method_name(self) -> str:
        return self.specification.name if self.specification else self.method

    def design_load_kn(self) -> float:
        """For a method that cannot do without it."""
        if self.anchor.design_load_kn is None:
            reason = Message(
                "{method} needs the design load, which is an anchor type's nominal load.",
                method=self.method_name,
            )
            raise InputError("anchor.design_load_kn", reason)
        return self.anchor.design_load_kn

    def design_resistance_kn(self) -> float:
        """Likewise."""
        if self.anchor.design_resistance_kn is None:
            reason = Message(
                "{method} needs the design resistance: the bonded length times the pull-out"
                " resistance of a unit length.",
                method=self.method_name,
            )
            raise InputError("anchor.design_resistance_kn", reason)
        return self.anchor.design_resistance_kn


GAUGE_BASES = {"fixed_base": Message("A fixed base"), "ram": Message("The jack's ram")}
READING_KEYS = frozenset(Reading._fields)
_INVESTIGATION_KEYS = frozenset(Investigation._fields)
_SHEET_KEYS = frozenset(Sheet._fields)
_Part = TypeVar("_Part")


def read_sheet(value: Any, kinds_by_method: Mapping[str, tuple[str, ...]]) -> Sheet:
    fields = read_object(value, _SHEET_KEYS)
    method = read_choice(fields, "method", kinds_by_method)
    kind = read_choice(fields, "kind", KINDS)
    if kind not in kinds_by_method[method]:
        raise InputError("kind", Message("{method} has no test of this kind.", method=method))
    read_required(fields, "anchor")
    resolution_mm = read_optional_number(fields, "resolution_mm", RESOLUTION)
    base = fields.get("measured_from")
    return Sheet(
        method=method,
        kind=kind,
        anchor=_read_part(fields, "anchor", read_anchor),
        investigation=_read_part(fields, "investigation", _read_investigation),
        proof_load_kn=read_optional_number(fields, "proof_load_kn", ANCHOR_LOAD),
        resolution_mm=resolution_mm or DEFAULT_RESOLUTION_MM,
        critical_creep_load_kn=read_optional_number(fields, "critical_creep_load_kn", ANCHOR_LOAD),
        readings=_read_readings(fields.get("readings")),
        extended_creep=read_flag(fields, "extended_creep"),
        enhanced_creep=read_flag(fields, "enhanced_creep"),
        test_load_factor=read_optional_number(fields, "test_load_factor", TEST_LOAD_FACTOR),
        specification=_read_part(fields, "specification", _read_specification),
        load_resolution_kn=read_optional_number(fields, "load_resolution_kn", LOAD_RESOLUTION),
        measured_from=(None if base is None else read_choice(fields, "measured_from", GAUGE_BASES)),
    )


def variant_of(inputs: Mapping[str, Any]) -> str:
    """Empty for a plain test of its kind."""
    return next(filter(inputs.get, VARIANTS), "")


def read_step(fields: dict[str, Any], key: str = "step") -> int:
    step = read_required(fields, key)
    if type(step) not in (int, float) or not 0 <= step <= LAST_STEP or step != int(step):
        reason = Message("Must be a whole number from 0 to {last}.", last=LAST_STEP)
        raise InputError(key, reason)
    return int(step)


def read_reading(fields: dict[str, Any]) -> Reading:
    gauges_mm = _read_gauges(fields["gauges_mm"]) if "gauges_mm" in fields else None
    if gauges_mm and fields.get("displacement_mm") is None:
        fields = fields | {"displacement_mm": mean_mm(gauges_mm)}
    return Reading(
        read_step(fields),
        read_number(fields, "minutes", MINUTES),
        read_number(fields, "load_kn", LOAD),
        read_number(fields, "displacement_mm", DISPLACEMENT),
        read_flag(fields, "pulled_out"),
        gauges_mm,
        read_optional_number(fields, "reference_mm", DISPLACEMENT),
    )


def _read_gauges(value: Any) -> tuple[float, ...] | None:
    if value is None:
        return None
    if not isinstance(value, list) or not 0 < len(value) <= MOST_GAUGES:
        reason = Message("Must be a list of 1 to {most} numbers, one a gauge.", most=MOST_GAUGES)
        raise InputError("gauges_mm", reason)
    named = {f"gauges_mm[{place}]": each for place, each in enumerate(value)}
    return tuple(read_number(named, key, DISPLACEMENT) for key in named)


def _read_part(fields: dict[str, Any], key: str, read: Callable[[Any], _Part]) -> _Part:
    try:
        return read(fields.get(key))
    except InputError as error:
        raise error.within(key) from None


def _read_specification(value: Any) -> Specification | None:
    return None if value is None else read_specification(value)


def _read_investigation(value: Any) -> Investigation:
    if value is None:
        return Investigation()
    fields = read_object(value, _INVESTIGATION_KEYS)
    done = read_flag(fields, "done")
    return Investigation(
        done,
        read_flag(fields, "failure_reached") and done,
        read_flag(fields, "higher_creep_admissible") and done,
        **{
            key: read_optional_number(fields, key, ANCHOR_LOAD)
            for key in Investigation._fields
            if key.endswith("_kn")
        },
    )


def _read_readings(value: Any) -> list[Reading]:
    if value is None:
        return []
    if not isinstance(value, list):
        raise InputError("readings", Message("Must be a list."))
    readings: dict[tuple[int, float], Reading] = {}
    for position, item in enumerate(value):
        try:
            reading = read_reading(read_object(item, READING_KEYS))
        except InputError as error:
            raise error.within(f"readings[{position}]") from None
        if readings.setdefault((reading.step, reading.minutes), reading) is not reading:
            reason = Message(
                "Step {step} has two readings at minute {minutes}.",
                step=reading.step,
                minutes=reading.minutes,
            )
            raise InputError(f"readings[{position}]", reason)
    return net_of_wall(readings.values())
