"""The forms of the monitoring pages."""

from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from anchorsite.plain.fields import Data
from anchorsite.web.declared_forms import DeclaredForm
from anchorsite.web.forms import date_input, reason_field
from anchorsite.web.languages import say
from testing.monitoring.cell import CELL

BY_THE_FILE = ("", _("As the file shows"))


class CellForm(DeclaredForm):
    reason = reason_field(label=_("Reason for the change"), required=False)

    def __init__(self, data: Any, initial: Data | None) -> None:
        """`initial` is None for a new cell."""
        super().__init__(data, CELL.fields, initial or {})
        self.order_fields([field.key for field in CELL.fields])
        for title, fields in CELL.sections[1:]:
            vars(self.fields[fields[0].key])["heading"] = say(title)
        if initial is None:
            del self.fields["reason"]


class LoadsFileForm(forms.Form):
    file = forms.FileField(
        label=_("The logger's file"),
        help_text=_("TOA5, CSV or a workbook, up to 20 MB. It may overlap what is stored."),
    )
    date_order = forms.ChoiceField(
        label=_("Dates"),
        choices=[BY_THE_FILE, ("dmy", _("Day first")), ("mdy", _("Month first"))],
        required=False,
    )
    decimal_mark = forms.ChoiceField(
        label=_("Decimal mark"),
        choices=[BY_THE_FILE, (".", _("Decimal point")), (",", _("Decimal comma"))],
        required=False,
    )


class WithdrawForm(forms.Form):
    first = forms.DateField(label=_("First day"), widget=date_input(), input_formats=["%Y-%m-%d"])
    last = forms.DateField(label=_("Last day"), widget=date_input(), input_formats=["%Y-%m-%d"])
    put_back = forms.BooleanField(label=_("Put back those that were withdrawn"), required=False)
    reason = reason_field()
