"""The forms of the records' pages."""

from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from anchorsite.plain.fields import Data, Field, Form
from anchorsite.web.declared_forms import DeclaredForm
from anchorsite.web.forms import reason_field
from anchorsite.web.languages import say


class RecordForm(DeclaredForm):
    id = forms.UUIDField(widget=forms.HiddenInput)
    replaces = forms.UUIDField(widget=forms.HiddenInput, required=False)
    reason = reason_field(label=_("Reason for the change"), required=False)

    def __init__(self, data: Any, form: Form, initial: Data) -> None:
        super().__init__(data, form.fields, initial)
        self.form = form

    def sections(self) -> list[tuple[str, list[dict[str, Any]]]]:
        return [(say(title), self.entries(fields)) for title, fields in self.form.sections]

    def cards(self) -> list[dict[str, Any]]:
        return [
            {"heading": heading, "entries": entries, "folded": section.folded}
            | {"open": any(map(self._is_filled, section.fields))}
            for section, (heading, entries) in zip(self.form.sections, self.sections(), strict=True)
        ]

    def _is_filled(self, field: Field) -> bool:
        if field.columns and self.is_bound:
            table = self.tables[field.key]
            return bool(table.non_form_errors()) or any(row.has_changed() for row in table)
        value = self.initial.get(field.key) if field.columns else self[field.key].value()
        return value is not False and value not in (None, "", [])


class FileForm(forms.Form):
    file = forms.FileField(label=_("Photo or document"), help_text=_("Up to 25 MB."))


class NonconformityForm(forms.Form):
    description = reason_field(label=_("Finding"))
    harmful = forms.BooleanField(
        label=_("It bears on the anchor's holding or lasting"),
        help_text=_("An accepted anchor is then put in doubt."),
        required=False,
        initial=True,
    )


class CloseForm(forms.Form):
    seen = forms.CharField(widget=forms.HiddenInput)
    reason = reason_field()
