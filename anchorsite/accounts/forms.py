from datetime import date
from typing import Any

from django import forms
from django.contrib.auth.forms import SetPasswordForm, UserCreationForm
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from anchorsite.models import ApiToken, User
from anchorsite.web.forms import date_input

PASSWORD_HELP = _("At least 8 characters, not all digits, and not a common password.")
_LABELS = {"is_superuser": _("Administrator"), "is_active": _("May sign in"), "email": _("Email")}
_HELP = {
    "username": _("Letters, digits and @ . + - _. It cannot be changed later."),
    "email": _("Check it: whoever reads its mail can get into this account."),
    "is_superuser": _("Makes projects and manages users."),
    "is_active": _("Untick when someone leaves: their tokens stop, and their records stay."),
}


def with_password_help(form: SetPasswordForm) -> SetPasswordForm:
    form.fields["new_password1"].help_text = PASSWORD_HELP
    form.fields["new_password2"].help_text = ""
    return form


class FirstUserForm(UserCreationForm):
    class Meta:
        model = User
        fields = ["username", "full_name"]
        labels = _LABELS
        help_texts = _HELP

    def __init__(self, *arguments: Any, **options: Any) -> None:
        super().__init__(*arguments, **options)
        self.fields["password1"].help_text = PASSWORD_HELP
        self.fields["password2"].help_text = ""

    def account(self) -> dict[str, Any]:
        return {name: self.cleaned_data[name] for name in self.Meta.fields}


class NewUserForm(FirstUserForm):
    field_order = ["username", "full_name", "email", "password1", "password2"]

    class Meta(FirstUserForm.Meta):
        fields = ["username", "full_name", "email", "is_superuser"]


class UserForm(forms.ModelForm):
    class Meta:
        model = User
        fields = ["full_name", "email", "is_superuser", "is_active"]
        labels = _LABELS
        help_texts = _HELP


class TokenForm(forms.ModelForm):
    class Meta:
        model = ApiToken
        fields = ["name", "expires_on", "read_only"]
        widgets = {"expires_on": date_input()}
        help_texts = {"name": _("What will use it."), "expires_on": _("Empty: it never expires.")}

    def clean_expires_on(self) -> date | None:
        day = self.cleaned_data["expires_on"]
        if day and day < timezone.localdate():
            raise forms.ValidationError(_("This day is already past."))
        return day
