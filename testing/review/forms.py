from typing import Any
from uuid import UUID

from django import forms
from django.utils.translation import gettext_lazy as _

from anchorsite.web.forms import NumberField, reason_field
from designs.calc.anchor import ANCHOR_LOAD
from testing.ground.forms import HIGHER_CREEP_HELP
from testing.models import Choice, Kind, LoadTest
from testing.review.together import MOST_ON_A_SHEET, Shown


class WarningsField(forms.MultipleChoiceField):
    widget = forms.CheckboxSelectMultiple({"class": "warnings"})

    def valid_value(self, value: str) -> bool:
        """The action tells a page whose warnings have changed so, in better words."""
        return True


class ReviewForm(forms.Form):
    evaluation_id = forms.CharField(widget=forms.HiddenInput)
    warnings_seen = forms.CharField(widget=forms.HiddenInput)
    acknowledged = WarningsField(
        label=_("Warnings"),
        required=False,
        help_text=_("To accept, tick each one that you have looked into."),
    )
    decision = forms.ChoiceField(
        label=_("Decision"),
        choices=[
            (Choice.ACCEPT, _("Accept")),
            (Choice.RESERVATION, _("Accept with reservation")),
            (Choice.REJECT, _("Reject")),
            (Choice.RETURN, _("Return to the engineer")),
        ],
        widget=forms.RadioSelect,
    )
    comment = reason_field(
        label=_("Comment"),
        required=False,
        help_text=_("Needed, except to accept a test that has no warnings."),
    )
    reduced_lock_off_load_kn = NumberField(
        ANCHOR_LOAD,
        label=_("Reduced lock-off load"),
        required=False,
        help_text=_("Only with a reservation."),
    )
    higher_creep_admissible = forms.BooleanField(
        label=_("Higher creep is admissible"), required=False, help_text=HIGHER_CREEP_HELP
    )

    def __init__(self, data: Any, test: LoadTest, **options: Any) -> None:
        super().__init__(data, **options)
        self.fields["comment"].filled_in = True  # type: ignore[attr-defined]
        investigation = test.kind == Kind.INVESTIGATION
        del self.fields["reduced_lock_off_load_kn" if investigation else "higher_creep_admissible"]
        if not test.inputs["anchor"].get("lock_off_load_kn"):
            self.fields.pop("reduced_lock_off_load_kn", None)

    def show(self, shown: dict[str, Any], warnings: dict[str, str]) -> None:
        """Speak of what the page now shows, even if what was sent spoke of something older."""
        self.initial = shown
        if self.is_bound:
            sent = self.data = self.data.copy()  # type: ignore[attr-defined]
            if any(sent.get(name) != str(value) for name, value in shown.items()):
                sent.pop("acknowledged", None)
            for name, value in shown.items():
                sent[name] = value
        if warnings:
            self.fields["acknowledged"].choices = list(warnings.items())  # type: ignore[attr-defined]
        else:
            del self.fields["acknowledged"]


class SheetForm(forms.Form):
    shown = forms.Field(
        widget=forms.MultipleHiddenInput, error_messages={"required": _("No test was ticked.")}
    )

    def clean_shown(self) -> list[Shown]:
        try:
            parts = map(str.split, self.cleaned_data["shown"])
            shown = [Shown(UUID(test), UUID(evaluation), seen) for test, evaluation, seen in parts]
        except ValueError:
            shown = []
        if not 0 < len(shown) <= MOST_ON_A_SHEET:
            raise forms.ValidationError(_("That is not a sheet that was shown. Read this one."))
        return list({each.test_id: each for each in shown}.values())
