"""A calculation, declared once. Its form, REST route and printed sheet all come from this."""

import re
from collections.abc import Callable, Iterator, Sequence
from math import floor, isfinite, log10
from typing import Any, Literal, NamedTuple

from anchorsite.plain.checks import Check, Clause, Status
from anchorsite.plain.compare import EPSILON
from anchorsite.plain.fields import Data, Field, read_fields
from anchorsite.plain.inputs import InputError
from anchorsite.plain.units import TONNE_KN as TONNE_KN
from anchorsite.plain.wording import ENGLISH, Figure, Language, Message, figure, plain, render
from designs.calc.bounds import HOLDS, Bound

SIGNIFICANT_DIGITS = 4
_RELATION = "{value} {relation} {limit} {unit}"
_OPPOSITE = {"≤": ">", "<": "≥", "≥": "<", ">": "≤"}


class Source(NamedTuple):
    name: Message
    edition: Clause
    caution: Message | None = None
    """What every sheet from it must say."""


class Step(NamedTuple):
    key: str
    label: Message
    value: Any
    unit: str = ""
    formula: str = ""
    """Such as "PNd = {F1} × {PN}": each name in braces is a symbol, and has a number."""
    numbers: dict[str, float] = {}
    words: Clause | None = None
    """For a value that is no number."""


class Column(NamedTuple):
    key: str
    label: Clause
    unit: str = ""


class Table(NamedTuple):
    key: str
    title: Message
    columns: Sequence[Column]
    rows: list[Data]


class Line(NamedTuple):
    name: Clause
    points: Sequence[tuple[float, float]]
    style: Literal["solid", "heavy", "dashed", "point"] = "solid"
    """Lines with one name share a colour and an entry in the legend."""


class Drawing(NamedTuple):
    title: Message
    x_label: Message
    y_label: Message
    lines: Sequence[Line]
    to_scale: bool = False
    """A section: both axes have one scale, and y is depth."""
    log_x: bool = False
    log_y: bool = False


def shown(value: float) -> Figure:
    """Four significant digits, but every digit before the point."""
    digits = floor(log10(abs(value))) + 1 if value else 1
    return plain(value, min(max(SIGNIFICANT_DIGITS - digits, 1), 9))


class Working:
    """What a calculation writes as it goes, in order."""

    def __init__(self) -> None:
        self.items: list[Message | Step | Table] = []
        self.checks: list[Check] = []
        self.utilisations: dict[str, float] = {}
        self.notes: list[Message] = []
        self.drawings: list[Drawing] = []

    def heading(self, title: Message) -> None:
        self.items.append(title)

    def step(
        self,
        key: str,
        label: Message,
        value: float,
        unit: str,
        formula: str = "",
        /,
        **numbers: float,
    ) -> float:
        if not isfinite(value):
            raise ArithmeticError(key)
        self.items.append(Step(key, label, value, unit, formula, numbers))
        return value

    def fact(self, key: str, label: Message, value: Any, words: Clause | None = None) -> None:
        """A class, a choice, or a row looked up. `value` is what REST gives."""
        self.items.append(Step(key, label, value, words=words or str(value)))

    def table(self, key: str, title: Message, columns: Sequence[Column], rows: list[Data]) -> None:
        self.items.append(Table(key, title, columns, rows))

    def at_most(
        self,
        check_id: str,
        title: Message,
        clause: Clause,
        value: float,
        limit: float,
        unit: str = "",
        *,
        strict: bool = False,
    ) -> None:
        check = Check(check_id, title, clause, "pass", title, value, limit, unit)
        self._compare(check, "<" if strict else "≤")

    def at_least(
        self,
        check_id: str,
        title: Message,
        clause: Clause,
        value: float,
        limit: float,
        unit: str = "",
        *,
        strict: bool = False,
    ) -> None:
        check = Check(check_id, title, clause, "pass", title, value, limit, unit)
        self._compare(check, ">" if strict else "≥")

    def _compare(self, check: Check, within: str) -> None:
        value, limit = check.value or 0, check.limit or 0
        demand, capacity = (value, limit) if within in "≤<" else (limit, value)
        holds = HOLDS[within](value, limit)
        decimals = len(shown(limit).partition(".")[2])
        message = Message(
            _RELATION,
            value=figure(value, max(decimals, len(shown(value).partition(".")[2])), limit),
            relation=within if holds else _OPPOSITE[within],
            limit=figure(limit, decimals, value),
            unit=check.unit or "",
        )
        status: Status = "pass" if holds else "fail"
        self.checks.append(check._replace(status=status, message=message))
        if capacity > EPSILON:
            self.utilisations[check.id] = demand / capacity

    @property
    def values(self) -> Data:
        return {
            item.key: item.value if isinstance(item, Step) else _rows(item, ENGLISH)
            for item in self.items
            if not isinstance(item, Message)
        }

    def to_json(self, language: Language = ENGLISH) -> Data:
        return {
            "values": self.values,
            "checks": [
                check.to_json(language) | {"utilisation": self.utilisations.get(check.id)}
                for check in self.checks
            ],
            "working": [_item_json(item, language) for item in self.items],
            "notes": [note.render(language) for note in self.notes],
        }


class Calculation(NamedTuple):
    id: str
    title: Message
    source: Source
    clause: Clause
    inputs: tuple[Field, ...]
    example: Data
    """The inputs of its worked example."""
    assumptions: tuple[Message, ...]
    function: Callable[[Data, Working], None]
    """Raises InputError, naming the range, outside a table or a curve."""
    bounds: tuple[Bound, ...] = ()

    def run(self, value: Any) -> Working:
        inputs, working = read_fields(self.inputs, value), Working()
        working.checks += {check.id: check for check in self._breaches(inputs)}.values()
        try:
            self.function(inputs, working)
        except ArithmeticError:
            raise InputError("", Message("These figures have no solution together.")) from None
        return working

    def _breaches(self, inputs: Data) -> Iterator[Check]:
        """A failed check for each unsafe input. An impossible one is refused.

        Of several bounds on one input, `run` keeps the last that is broken.
        """
        fields = {field.key: field for field in self.inputs}
        for bound in self.bounds:
            if bound.fails is None:
                bound.require(inputs)
            elif (limit := bound.broken_limit(inputs)) is not None:
                field, value = fields[bound.key], inputs[bound.key]
                check = f"{bound.key}_range", field.label, bound.fails
                unit = field.valid and field.valid.unit
                yield Check(*check, "fail", bound.explain(value, limit), value, limit, unit)


def _number(value: float, language: Language) -> str:
    return shown(value).replace(".", language.decimal_mark).replace("-", "−")


def _rows(table: Table, language: Language) -> list[Data]:
    return [
        {key: v.render(language) if isinstance(v, Message) else v for key, v in row.items()}
        for row in table.rows
    ]


def _cell(value: Any, language: Language) -> str:
    return _number(value, language) if isinstance(value, int | float) else value or ""


def _item_json(item: Message | Step | Table, language: Language) -> Data:
    if isinstance(item, Message):
        return {"heading": item.render(language)}
    if isinstance(item, Table):
        head = [
            render(label, language) + (f" ({unit})" if unit else "")
            for _key, label, unit in item.columns
        ]
        rows = [
            [_cell(row.get(c.key), language) for c in item.columns] for row in _rows(item, language)
        ]
        return {"key": item.key, "label": item.title.render(language), "head": head, "rows": rows}
    # A comma that parts arguments must not be taken for a decimal mark, so formulas use ";".
    formula = re.sub(r"(?<=\d)\.(?=\d)", language.decimal_mark, item.formula)
    numbers = {name: _number(value, language) for name, value in item.numbers.items()}
    numbers = {name: f"({text})" if text[0] == "−" else text for name, text in numbers.items()}
    result = (
        f"{_number(item.value, language)} {item.unit}"
        if item.words is None
        else render(item.words, language)
    )
    return {
        "key": item.key,
        "label": item.label.render(language),
        "formula": formula.format_map({name: name for name in numbers}),
        "numbers": formula.rpartition(" = ")[2].format_map(numbers) if numbers else "",
        "result": result.strip(),
    }
