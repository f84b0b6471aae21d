"""What a form is made of. Its web page, tablet screen, REST body and print all come from this."""

from contextlib import suppress
from datetime import date
from typing import Any, Literal, NamedTuple

from anchorsite.plain.checks import Clause
from anchorsite.plain.inputs import (
    InputError,
    Range,
    read_choice,
    read_flag,
    read_number,
    read_object,
    read_required,
    read_text,
)
from anchorsite.plain.numbers import figure_within
from anchorsite.plain.wording import Language, Message, render

Data = dict[str, Any]
MOST_ROWS = 100
LONGEST = {"text": 200, "paragraph": 4000}


class Field(NamedTuple):
    key: str
    label: Message
    kind: Literal["number", "count", "text", "paragraph", "date", "choice", "flag", "rows"] = "text"
    valid: Range | None = None
    choices: dict[str, Message | str] = {}
    columns: tuple["Field", ...] = ()
    required: bool = False
    carried: bool = False
    """Whether the previous anchor's value is offered. A measurement never is."""
    default: Any = None
    """Stands in for a value that is not given."""
    help: Message | None = None
    written: str | None = None
    """A pattern of the designations that stand for a number, as `figure_within` takes it."""
    derivable: bool = False
    """Though required, it may be left for the server to work out. A tablet still asks for it."""

    def read(self, fields: Data) -> Any:
        """None where there is no value."""
        key = self.key
        if fields.get(key) in (None, "", []) and (self.derivable or not self.required):
            return self.default
        read_required(fields, key)
        if self.valid:
            named = isinstance(fields[key], str) and figure_within(fields[key], self.written)
            value = read_number({key: named or fields[key]}, key, self.valid)
            if self.kind == "count" and value != int(value):
                raise InputError(key, Message("Must be a whole number."))
            return int(value) if self.kind == "count" else value
        if self.kind == "flag":
            return read_flag(fields, key) or None
        if self.kind == "choice":
            return read_choice(fields, key, self.choices)
        if self.kind == "date":
            return _read_date(fields, key)
        if self.kind == "rows":
            return self._read_rows(fields[key])
        text = read_text(fields, key, LONGEST[self.kind]) or None
        return read_required({key: text}, key) if self.required else text

    def _read_rows(self, rows: Any) -> list[Data] | None:
        if not isinstance(rows, list) or len(rows) > MOST_ROWS:
            reason = Message("Must be a list of at most {count}.", count=MOST_ROWS)
            raise InputError(self.key, reason)
        found = []
        for place, row in enumerate(rows):
            try:
                found.append(read_fields(self.columns, row))
            except InputError as error:
                raise error.within(f"{self.key}[{place}]") from None
        return list(filter(None, found)) or None

    def to_json(self, language: Language) -> Data:
        shape: Data = {"key": self.key, "label": self.label.render(language), "kind": self.kind}
        shape |= {"required": self.required, "carried": self.carried}
        if self.default is not None:
            shape["default"] = self.default
        if self.help:
            shape["help"] = self.help.render(language)
        if self.written:
            shape["written"] = self.written
        if self.valid:
            shape |= self.valid._asdict()
        if self.choices:
            shape["choices"] = [[key, render(text, language)] for key, text in self.choices.items()]
        if self.columns:
            shape["columns"] = [column.to_json(language) for column in self.columns]
        if self.kind in LONGEST:
            shape["longest"] = LONGEST[self.kind]
        return shape


class Section(NamedTuple):
    title: Message
    fields: tuple[Field, ...]

    @property
    def folded(self) -> bool:
        return isinstance(self, Folded)


class Folded(Section):
    """One that few need. It is closed on a form, and left out of print, while it is empty."""


class Form(NamedTuple):
    key: str
    title: Message
    clause: Clause
    sections: tuple[Section, ...]
    repeats: bool = False
    """Whether an anchor may have several, each with its own versions."""
    folded: bool = False
    """Whether few anchors have one, so that a tablet offers it only when asked."""

    @property
    def fields(self) -> tuple[Field, ...]:
        return tuple(field for section in self.sections for field in section.fields)

    def read(self, value: Any) -> Data:
        """Refuses only what cannot be so. A breach of the Guide is for the checks."""
        return read_fields(self.fields, value)

    def to_json(self, language: Language) -> Data:
        return {
            "form": self.key,
            "title": self.title.render(language),
            "repeats": self.repeats,
            "folded": self.folded,
            "sections": [
                {
                    "title": section.title.render(language),
                    "folded": section.folded,
                    "fields": [field.to_json(language) for field in section.fields],
                }
                for section in self.sections
            ],
        }


def read_fields(fields: tuple[Field, ...], value: Any) -> Data:
    sent = read_object(value, frozenset(field.key for field in fields))
    return {field.key: found for field in fields if (found := field.read(sent)) is not None}


def number(key: str, label: Message, valid: Range, **options: Any) -> Field:
    return Field(key, label, "number", valid, **options)


def _read_date(fields: Data, key: str) -> str:
    text = read_text(fields, key, 10)
    with suppress(ValueError):
        if 1950 < (day := date.fromisoformat(text)).year < 2200:
            return day.isoformat()
    raise InputError(key, Message("Must be a date, such as 2026-03-01."))
