import re

from django import forms
from django.utils.translation import gettext_lazy as _

_TYPING = {"autocomplete": "one-time-code", "inputmode": "numeric"}


class CodeForm(forms.Form):
    code = forms.CharField(
        label=_("Code"), max_length=30, widget=forms.TextInput(_TYPING | {"autofocus": True})
    )

    def clean_code(self) -> str:
        """One spelling, so that a used code is known again."""
        return re.sub(r"[^0-9]", "", self.cleaned_data["code"])


class SetUpForm(CodeForm):
    code = forms.CharField(
        label=_("The code that the app shows"), max_length=30, widget=forms.TextInput(_TYPING)
    )
    secret = forms.RegexField(r"^[A-Z2-7]{32}\Z", widget=forms.HiddenInput)


class RuleForm(forms.Form):
    required = forms.BooleanField(
        label=_("Supervisors need a second factor"),
        required=False,
        help_text=_(
            "Until a supervisor sets one up, they can record but not decide, nor do anything else"
            " that only a supervisor may. Nor can their API tokens from before then."
        ),
    )
