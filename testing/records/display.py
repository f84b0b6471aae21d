"""A record's data in words, for pages, the history and print."""

from datetime import date
from functools import partial
from typing import Any, NamedTuple

from django.utils import formats
from django.utils.translation import gettext as _

from anchorsite.audit import history
from anchorsite.audit.trail import Values
from anchorsite.plain.fields import Data, Field, Form
from anchorsite.web.languages import active_unit, lazy_say, say, show
from testing.records.forms import FORMS, GROUT_SAMPLE, LABORATORY_RESULTS


class Table(NamedTuple):
    title: str
    headings: list[str]
    rows: list[list[str]]


class Part(NamedTuple):
    title: str
    facts: list[tuple[str, str]]
    tables: list[Table]


def parts_of(form: Form, data: Data) -> list[Part]:
    """What was left empty is shown, so that its absence can be seen, unless it folds."""
    shown = [
        (each.title, [field for field in each.fields if field.key in data or not each.folded])
        for each in form.sections
    ]
    return [
        Part(
            say(title),
            [(say(f.label), in_words(f, data.get(f.key))) for f in fields if not f.columns],
            [_table(f, data.get(f.key, [])) for f in fields if f.columns],
        )
        for title, fields in shown
        if fields
    ]


def in_words(field: Field, value: Any, *, with_unit: bool = True) -> str:
    if field.kind == "flag":
        return _("Yes") if value else _("No")
    if value is None:
        return ""
    if field.columns:
        lines = ([in_words(c, row.get(c.key)) for c in field.columns] for row in value)
        return "\n".join(" · ".join(filter(None, cells)) for cells in lines)
    if field.valid:
        return show(value, field.valid.unit, symbol=with_unit)
    if field.kind == "date":
        return formats.date_format(date.fromisoformat(value), "j M Y")
    return say(field.choices[value]) if field.choices else value


def heading_of(field: Field) -> str:
    unit = field.valid and active_unit(field.valid.unit).symbol
    return f"{say(field.label)} ({unit})" if unit else say(field.label)


def _table(field: Field, rows: list[Data]) -> Table:
    cells = [[in_words(c, row.get(c.key), with_unit=False) for c in field.columns] for row in rows]
    return Table(say(field.label), [heading_of(column) for column in field.columns], cells)


def samples_table(samples: list[Data]) -> Table:
    """Of one batch, a row each, without the results that none of them has."""
    about = [field for field in GROUT_SAMPLE.fields if field.key in ("measured_on", "laboratory")]
    columns = [f for f in (*about, *LABORATORY_RESULTS) if any(f.key in each for each in samples)]
    return _table(Field("", GROUT_SAMPLE.title, "rows", columns=tuple(columns)), samples)


def differences(form: Form, before: Data, after: Data) -> tuple[Values, Values]:
    """For the audit trail, under keys that the history can put into words."""
    keys = [field.key for field in form.fields if before.get(field.key) != after.get(field.key)]
    old, new = ({f"{form.key}.{k}": data[k] for k in keys if k in data} for data in (before, after))
    return old, new


def teach_history(*others: Form) -> None:
    for form in (*FORMS.values(), *others):
        for field in form.fields:
            history.LABELS[f"{form.key}.{field.key}"] = lazy_say(field.label)
            history.WORDINGS[f"{form.key}.{field.key}"] = partial(in_words, field)
