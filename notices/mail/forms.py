from typing import Any

from django import forms
from django.conf import settings
from django.utils.translation import gettext_lazy as _

from anchorsite.models import User
from notices.models import MailChoices


class ChoicesForm(forms.ModelForm):
    mail_language = forms.ChoiceField(
        label=_("Language of the mail"),
        choices=[("", _("Each project's own")), *settings.LANGUAGES],
        required=False,
    )

    class Meta:
        model = MailChoices
        fields = [
            "fails_and_doubts",
            "returned_tests",
            "daily_digest",
            "monthly_report",
            "mail_language",
        ]
        help_texts = {
            "fails_and_doubts": _("In all your projects. Several at a time come in one mail."),
            "daily_digest": _("At 7:00 on site: what waits on you, and the last day's decisions."),
        }


class AddressForm(forms.Form):
    email = forms.EmailField(
        label=_("Email address"),
        max_length=254,
        required=False,
        help_text=_("A link is sent to it, to confirm it. Empty: you are sent no mail."),
    )
    password = forms.CharField(
        label=_("Your password"),
        strip=False,
        widget=forms.PasswordInput({"autocomplete": "current-password"}),
    )

    def __init__(self, data: Any, user: User) -> None:
        super().__init__(data, initial={"email": user.email})
        self.user = user
        # With single sign-on there is none to give, and none to reset.
        if not user.has_usable_password():
            del self.fields["password"]

    def clean_password(self) -> None:
        if not self.user.check_password(self.cleaned_data["password"]):
            raise forms.ValidationError(_("This is not your password."))
