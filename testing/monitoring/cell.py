"""What is known of a load cell, and how its gauges' values become a load. Plain Python.

Stored data use these keys for ever.
"""

from collections.abc import Sequence
from math import log

from anchorsite.plain.fields import Data, Field, Form, Section, number
from anchorsite.plain.inputs import InputError, Range
from anchorsite.plain.wording import Message
from anchorsite.tables.units import KN
from designs.calc.anchor import ANCHOR_LOAD
from testing.monitoring.series import Reading

MOST_GAUGES = 12
TEMPERATURE = Range(-60, 100, "°C")
# A wire that gives 0 Hz is dead, and would pass for a great load.
SIGNALS = {"hz": Range(100, 20_000, "Hz"), "digits": Range(10, 400_000, "")}
ANY = Range(-1e9, 1e9, "")
# Of the lock-off load: a slack cell's zero drifts, but not so far.
LOWEST_SHARE = -0.1
# Steinhart and Hart's coefficients for the usual 3 kΩ thermistor.
THERMISTOR = (1.4051e-3, 2.369e-4, 1.019e-7)

_CELL = (
    Field("serial", Message("Serial number")),
    Field(
        "installed_on",
        Message("Installed on"),
        "date",
        help=Message("Earlier readings in a file are not this cell's."),
    ),
    Field(
        "silent_after_days",
        Message("Silent after"),
        "count",
        Range(1, 1000, "d"),
        help=Message("If the logger is downloaded by hand, allow for the time between visits."),
    ),
)
_LOGGER = (
    Field(
        "columns",
        Message("Its columns"),
        help=Message("As the file heads them, with ; between the gauges: Hz(1); Hz(2); Hz(3)"),
    ),
    Field("temperature_column", Message("Temperature column")),
    Field(
        "station",
        Message("Logger's station"),
        help=Message("The name in a TOA5 file's first line, if loggers share column names."),
    ),
    Field("thermistor", Message("The temperature is a 3 kΩ thermistor's resistance"), "flag"),
)
_CALIBRATION = (
    Field(
        "signal",
        Message("The gauges give"),
        "choice",
        choices={
            "hz": Message("A vibrating wire's frequency, in Hz"),
            "digits": Message("A vibrating wire's digits, Hz² / 1000"),
            "other": Message("Another reading, such as mV/V"),
        },
        help=Message(
            "Leave this part empty if the logger gives loads. Otherwise load = G x + A x² + C"
            " + E t + D t² + F x t, where x is the gauges' mean less R₀, and t the temperature"
            " less T₀."
        ),
    ),
    Field(
        "sheet_unit",
        Message("The sheet's unit of load"),
        "choice",
        choices={unit: unit for unit in ("kN", "t", "kg", "kip", "lbf", "MN")},
    ),
    number(
        "zero",
        Message("Zero reading, R₀"),
        ANY,
        help=Message("The sheet's regression zero. For a vibrating wire, in digits."),
    ),
    number(
        "factor",
        Message("Gauge factor, G"),
        ANY,
        help=Message("With its sign: usually negative for a vibrating wire."),
    ),
    number("zero_c", Message("Temperature at zero, T₀"), TEMPERATURE),
    number("per_degree", Message("Temperature factor, E"), ANY),
    number("quadratic", Message("Coefficient A"), ANY),
    number("constant", Message("Coefficient C"), ANY),
    number("per_degree_squared", Message("Coefficient D"), ANY),
    number("per_degree_and_reading", Message("Coefficient F"), ANY),
)
CALIBRATION_KEYS = tuple(field.key for field in _CALIBRATION)
_OF_TEMPERATURE = ("per_degree", "per_degree_squared", "per_degree_and_reading")
CELL = Form(
    "load_cell",
    Message("Load cell"),
    Message("Guide §4.8"),
    (
        Section(Message("Load cell"), _CELL),
        Section(Message("In the logger's files"), _LOGGER),
        Section(Message("Calibration"), _CALIBRATION),
    ),
)


def read_cell(sent: object) -> Data:
    data = CELL.read(sent)
    if any(key in data for key in CALIBRATION_KEYS):
        needed = ["signal", "sheet_unit", "zero", "factor"]
        needed += ["zero_c"] * any(data.get(key) for key in _OF_TEMPERATURE)
        for key in needed:
            if key not in data:
                raise InputError(key, Message("The calibration needs this."))
        if not data["factor"]:
            raise InputError("factor", Message("Cannot be zero."))
    if len(columns_of(data)) > MOST_GAUGES:
        raise InputError(
            "columns", Message("Must be a list of at most {count}.", count=MOST_GAUGES)
        )
    return data


def columns_of(data: Data) -> list[str]:
    return [name.strip() for name in data.get("columns", "").split(";") if name.strip()]


def thermistor_c(resistance_ohm: float) -> float:
    a, b, c = THERMISTOR
    return 1 / (a + b * log(resistance_ohm) + c * log(resistance_ohm) ** 3) - 273.15


class Converter:
    """Makes one cell's readings. Raises InputError for a value that cannot be so."""

    def __init__(self, data: Data, lock_off_kn: float | None) -> None:
        self.data, self.signal = data, data.get("signal")
        # A passive anchor may well be in compression.
        lowest_kn = round(LOWEST_SHARE * lock_off_kn) if lock_off_kn else -ANCHOR_LOAD.high
        self.loads = Range(lowest_kn, ANCHOR_LOAD.high, "kN")
        self.gauge_count = len(columns_of(data))

    def of_load(self, at_s: float, load_kn: float, temperature_c: float | None) -> Reading:
        if problem := self.loads.problem(load_kn):
            raise InputError("load_kn", problem)
        return [at_s, load_kn, temperature_c]

    def of_gauges(
        self, at_s: float, gauges: Sequence[float], temperature_c: float | None
    ) -> Reading:
        if not self.signal:
            raise InputError("gauges", Message("This anchor's cell has no calibration."))
        # Each gauge has its own zero, so a mean without one of them would jump.
        if self.gauge_count and len(gauges) != self.gauge_count:
            reason = Message("The cell has {count} gauges.", count=self.gauge_count)
            raise InputError("gauges", reason)
        valid = SIGNALS.get(self.signal, ANY)
        for value in gauges:
            if problem := valid.problem(value):
                raise InputError("gauges", problem)
        load_kn = self.load_kn(gauges, temperature_c)
        if self.loads.problem(load_kn):
            reason = Message(
                "The calibration makes this {load:kN}. Check its signs and its unit.", load=load_kn
            )
            raise InputError("gauges", reason)
        return [at_s, load_kn, temperature_c, *gauges]

    def load_kn(self, gauges: Sequence[float], temperature_c: float | None) -> float:
        """With no temperature it is not corrected: a dead thermistor must not blind the cell."""
        term = self.data.get
        values = [hz * hz / 1000 for hz in gauges] if self.signal == "hz" else gauges
        x = sum(values) / len(values) - self.data["zero"]
        t = 0 if temperature_c is None else temperature_c - term("zero_c", 0)
        load = self.data["factor"] * x + term("quadratic", 0) * x * x + term("constant", 0)
        load += term("per_degree", 0) * t + term("per_degree_squared", 0) * t * t
        load += term("per_degree_and_reading", 0) * x * t
        return round(load * KN[self.data["sheet_unit"]], 3)
