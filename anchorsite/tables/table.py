"""A grid understood as the columns that a caller wants."""

import re
import unicodedata
from collections.abc import Iterator, Sequence
from datetime import date
from typing import Any

from anchorsite.tables.choices import Choices, Option, Question
from anchorsite.tables.columns import Column, FileColumn, Quantity
from anchorsite.tables.grid import Grid, TableError, as_text, letter_of, shown
from anchorsite.wording import Message


def _folded(text: str) -> str:
    return re.sub("[^a-z0-9]", "", unicodedata.normalize("NFKD", text).lower())


class Table:
    """`header_row`, `decimal_mark` and `date_order` say what was understood, as in Choices."""

    def __init__(self, grid: Grid, columns: Sequence[Column], choices: Choices) -> None:
        self.grid, self.wanted = grid, {column.key: column for column in columns}
        names = {_folded(name): c.key for c in columns for name in (c.key, *c.names)}
        keys = [
            [names.get(_folded(as_text(c).split("(")[0]), "") for c in r] for r in grid.rows[:50]
        ]
        self.header_row = choices.header_row or 1 + keys.index(max(keys, key=lambda r: len(set(r))))
        self.decimal_mark, self.date_order = choices.decimal_mark, choices.date_order
        self.columns: list[FileColumn] = []
        for at, cell in enumerate(grid.rows[self.header_row - 1]):
            samples = [shown(row[at]) for row in grid.rows[self.header_row :][:3]]
            found = FileColumn(at, letter_of(at), as_text(cell), samples)
            found.key = choices.keys.get(found.letter, keys[self.header_row - 1][at])
            if found.key and (units := self.wanted[found.key].units):
                said = choices.units.get(found.letter) or next(
                    (u for u in units if f"({u})" in found.header), ""
                )
                found.unit, found.unit_assumed = said or next(iter(units)), not said
            self.columns.append(found)
        letters = tuple(Option(c.letter, c.header) for c in self.columns)
        self.questions = [
            Question(
                Message("No column was found for “{label}”.", label=c.label),
                "keys",
                letters,
                key=c.key,
            )
            for c in columns
            if c.required and all(found.key != c.key for found in self.columns)
        ]

    def rows(self) -> Iterator[tuple[int, dict[str, Any]]]:
        """Each row's number in the file, and its values by key. An empty cell's key is absent."""
        if self.questions:
            raise TableError(self.questions[0].message)
        for number, row in enumerate(self.grid.rows[self.header_row :], self.header_row + 1):
            values: dict[str, Any] = {}
            for found in self.columns:
                if not found.key or not (text := as_text(row[found.position])):
                    continue
                column = self.wanted[found.key]
                try:
                    if column.kind == "text":
                        values[found.key] = text
                    elif column.kind == "date":
                        values[found.key] = date.fromisoformat(text)
                    elif column.kind == "flag":
                        values[found.key] = text.lower()[0] in "sytx1"
                    else:
                        value, factor = (
                            float(text.replace(",", ".")),
                            column.units.get(found.unit, 1),
                        )
                        values[found.key] = (
                            Quantity(value, found.unit) if factor is None else value * factor
                        )
                except ValueError:
                    raise TableError(Message("Must be a number."), number, found.letter) from None
            if values:
                yield number, values

    def error(self, reason: Message, row: int, key: str = "") -> TableError:
        """A caller's own refusal, placed at the row and the key's column."""
        return TableError(
            reason, row, next((c.letter for c in self.columns if c.key == key != ""), "")
        )


def understand(grid: Grid, columns: Sequence[Column], choices: Choices) -> Table:
    return Table(grid, columns, choices)
