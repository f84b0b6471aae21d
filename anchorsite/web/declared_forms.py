"""A Django form made from declared fields, with a formset for each table."""

from typing import Any

from django import forms

from anchorsite.plain.fields import LONGEST, MOST_ROWS, Data, Field
from anchorsite.plain.inputs import InputError
from anchorsite.web.forms import NumberField, date_input
from anchorsite.web.languages import say


class FieldsForm(forms.Form):
    def __init__(self, *arguments: Any, declared: tuple[Field, ...], **options: Any) -> None:
        super().__init__(*arguments, **options)
        self.declared = [field for field in declared if not field.columns]
        for field in self.declared:
            self.fields[field.key] = _form_field(field)

    def clean(self) -> Data:
        self.values: Data = {}
        for field in self.declared:
            value = self.cleaned_data.get(field.key)
            try:
                sent = {field.key: value.isoformat() if value and field.kind == "date" else value}
                if field.key not in self.errors and (found := field.read(sent)) is not None:
                    self.values[field.key] = found
            except InputError as error:
                self.add_error(field.key, say(error.reason))
        return self.cleaned_data


class RowForm(FieldsForm):
    def has_changed(self) -> bool:
        """A row that has been emptied is gone."""
        return any(str(self[name].data or "").strip() for name in self.fields)


class RowsFormSet(forms.BaseFormSet):
    def initial_form_count(self) -> int:
        return 0 if self.is_bound else super().initial_form_count()


class DeclaredForm(FieldsForm):
    def __init__(self, data: Any, declared: tuple[Field, ...], initial: Data) -> None:
        super().__init__(data, declared=declared, initial=initial)
        rows = forms.formset_factory(
            RowForm, RowsFormSet, max_num=MOST_ROWS, absolute_max=MOST_ROWS + 1
        )
        self.tables = {
            field.key: rows(
                _rows_sent(data, field.key),
                prefix=field.key,
                initial=None if data is not None else initial.get(field.key),
                form_kwargs={"declared": field.columns},
            )
            for field in declared
            if field.columns
        }

    def is_valid(self) -> bool:
        return all([super().is_valid(), *(table.is_valid() for table in self.tables.values())])

    def read(self) -> Data:
        """All that could be read, whether or not the rest could."""
        self.is_valid()
        tables = {
            key: [row.values for row in table if row.has_changed() and not row.errors]
            for key, table in self.tables.items()
        }
        return self.values | {key: rows for key, rows in tables.items() if rows}

    def entries(self, fields: tuple[Field, ...]) -> list[dict[str, Any]]:
        """For forms/declared.html."""
        return [
            {
                "title": say(field.label),
                "rows": self.tables[field.key],
                "help": field.help and say(field.help),
            }
            if field.columns
            else {"field": self[field.key]}
            for field in fields
        ]


def _rows_sent(data: Any, table: str) -> Any:
    """A page from before a table was declared sends nothing of it, and so no rows."""
    if data is None or any(name.startswith(f"{table}-") for name in data):
        return data
    return {f"{table}-TOTAL_FORMS": "0", f"{table}-INITIAL_FORMS": "0"}


def _form_field(field: Field) -> forms.Field:
    required = field.required and not field.derivable
    options: dict[str, Any] = {"label": say(field.label), "required": required}
    if field.help:
        options["help_text"] = say(field.help)
    made: forms.Field
    if field.valid:
        made = NumberField(field.valid, field.written, **options)
    elif field.kind == "date":
        made = forms.DateField(widget=date_input(), input_formats=["%Y-%m-%d"], **options)
    elif field.kind == "flag":
        made = forms.BooleanField(**options)
    elif field.kind == "choice":
        choices = [("", ""), *((key, say(text)) for key, text in field.choices.items())]
        made = forms.ChoiceField(choices=choices, **options)
    else:
        widget = forms.Textarea({"rows": 3}) if field.kind == "paragraph" else None
        made = forms.CharField(max_length=LONGEST[field.kind], widget=widget, **options)
    # So many are optional that marking each would be noise.
    vars(made)["filled_in"] = True
    return made
