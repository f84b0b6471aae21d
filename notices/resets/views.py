from django import forms
from django.conf import settings
from django.contrib import messages
from django.contrib.auth.decorators import login_not_required
from django.contrib.auth.forms import SetPasswordForm
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.urls import path, reverse
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy
from django.views.decorators.cache import never_cache

from anchorsite.accounts.forms import with_password_help
from anchorsite.web.forms import form_page, posted
from notices.mail.views import dead_end
from notices.resets import actions


class ForgottenForm(forms.Form):
    who = forms.CharField(
        label=gettext_lazy("Username or email address"),
        max_length=254,
        widget=forms.TextInput({"autocapitalize": "none", "autocomplete": "username"}),
    )


@login_not_required
def forgotten(request: HttpRequest) -> HttpResponse:
    title = _("Forgotten your password?")
    if not settings.SENDS_MAIL:
        return dead_end(request, title, _("An administrator can set a new one."))
    form = ForgottenForm(posted(request))

    def ask() -> None:
        actions.ask_for_reset(form.cleaned_data["who"])
        # The same for everyone, so that it tells nobody who has an account.
        answer = _(
            "If that account has an address, a link is on its way."
            " If none comes, an administrator can set a new password."
        )
        messages.success(request, answer)

    back = reverse("sign-in")
    return form_page(request, form, ask, title=title, button=_("Mail me a link"), back=back)


@login_not_required
@never_cache
def new_password(request: HttpRequest) -> HttpResponse:
    """It signs nobody in: the sign-in page asks for their second factor."""
    key = request.GET.get("key", "")
    if (user := actions.user_of(key)) is None:
        messages.warning(request, _("That link was used, or is over an hour old. Ask for another."))
        return redirect("forgotten-password")
    form = with_password_help(SetPasswordForm(user, posted(request)))

    def save() -> HttpResponse:
        actions.reset_by_link(key, form.cleaned_data["new_password1"])
        messages.success(request, _("The password is changed. Sign in with it."))
        return redirect("sign-in")

    return form_page(
        request,
        form,
        save,
        title=_("New password for %(user)s") % {"user": user.username},
        lead=_("Every browser is signed out, and your API tokens are revoked."),
    )


urlpatterns = [
    path("password/forgotten/", forgotten, name="forgotten-password"),
    path("password/new/", new_password, name="new-password"),
]
