"""The sheet: one test, with all that is needed to judge it."""

from collections.abc import Callable, Mapping
from typing import Any, NamedTuple, TypeVar

from anchorsite.inputs import (
    InputError,
    Range,
    read_choice,
    read_flag,
    read_number,
    read_object,
    read_optional_number,
    read_required,
)
from anchorsite.wording import Message
from designs.calc.anchor import ANCHOR_LOAD, AnchorData, read_anchor
from testing.methods.project.specification import Specification, read_specification

KINDS = ("investigation", "suitability", "acceptance")
LAST_STEP = 9999
LOAD = Range(0, ANCHOR_LOAD.high, "kN")
MINUTES = Range(0, 1_000_000, "min")
DISPLACEMENT = Range(-1_000_000, 1_000_000, "mm")
RESOLUTION = Range(0.0001, 10, "mm")
DEFAULT_RESOLUTION_MM = 0.01
TEST_LOAD_FACTOR = Range(1.20, 1.50, "× DL")  # FHWA §7.4.2.2


class Reading(NamedTuple):
    step: int
    minutes: float
    load_kn: float
    displacement_mm: float
    pulled_out: bool = False

    def to_json(self) -> dict[str, Any]:
        fields = self._asdict()
        if not self.pulled_out:
            del fields["pulled_out"]
        return fields


class Investigation(NamedTuple):
    """What earlier investigation tests showed about this ground."""

    done: bool = False
    failure_reached: bool = False
    higher_creep_admissible: bool = False
    critical_creep_load_kn: float | None = None


class Sheet(NamedTuple):
    method: str
    kind: str
    anchor: AnchorData
    investigation: Investigation
    proof_load_kn: float | None
    resolution_mm: float
    critical_creep_load_kn: float | None
    readings: list[Reading]
    """In order of step and time."""
    # Only for a method that lists them among its `options`.
    extended_creep: bool = False
    test_load_factor: float | None = None
    specification: Specification | None = None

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
        test_load_factor=read_optional_number(fields, "test_load_factor", TEST_LOAD_FACTOR),
        specification=_read_part(fields, "specification", _read_specification),
    )


def read_step(fields: dict[str, Any], key: str = "step") -> int:
    step = read_required(fields, key)
    if type(step) not in (int, float) or not 0 <= step <= LAST_STEP or step != int(step):
        reason = Message("Must be a whole number from 0 to {last}.", last=LAST_STEP)
        raise InputError(key, reason)
    return int(step)


def read_reading(fields: dict[str, Any]) -> Reading:
    return Reading(
        read_step(fields),
        read_number(fields, "minutes", MINUTES),
        read_number(fields, "load_kn", LOAD),
        read_number(fields, "displacement_mm", DISPLACEMENT),
        read_flag(fields, "pulled_out"),
    )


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
        read_optional_number(fields, "critical_creep_load_kn", ANCHOR_LOAD),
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
    return sorted(readings.values())
