from textwrap import wrap

import segno
from allauth.account.stages import LoginStageController
from allauth.mfa.adapter import get_adapter
from allauth.mfa.totp.internal.auth import generate_totp_secret
from django.contrib import messages
from django.contrib.auth.decorators import login_not_required
from django.forms import Form
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import path, reverse
from django.utils.translation import gettext as _
from django.views.decorators.cache import never_cache

from anchorsite.accounts.actions import require_administrator
from anchorsite.accounts.second_factor import actions
from anchorsite.accounts.second_factor.forms import CodeForm, SetUpForm
from anchorsite.accounts.sessions import recently_signed_in
from anchorsite.models import User
from anchorsite.web.forms import Request, form_page, posted, reason_page

# allauth's name, both for this step of signing in and for its route.
STAGE = "mfa_authenticate"


@never_cache
@login_not_required
def ask_code(request: HttpRequest) -> HttpResponse:
    stage = LoginStageController.enter(request, STAGE)
    if stage is None:
        return redirect("home" if request.user.is_authenticated else "sign-in")
    form, user = CodeForm(posted(request)), stage.login.user

    def check() -> HttpResponse:
        if actions.check_code(user, form.cleaned_data["code"]):
            notice = _(
                "That recovery code is now used. Codes left: %(count)s. If your phone is lost, set"
                " up another on your account page."
            )
            messages.warning(request, notice % {"count": actions.unused_code_count(user)})
        return stage.exit()

    return form_page(request, form, check, "accounts/code.html", person=user)


@never_cache
@recently_signed_in
def set_up(request: Request) -> HttpResponse:
    form = SetUpForm(posted(request), initial={"secret": generate_totp_secret()})
    if "secret" in form.errors:
        return redirect("second-factor")
    secret = form["secret"].value()

    def save() -> HttpResponse:
        code, session_key = form.cleaned_data["code"], request.session.session_key
        return _codes_page(request, actions.set_up(request.user, secret, code, session_key))

    link = get_adapter().build_totp_url(request.user, secret)
    return form_page(
        request,
        form,
        save,
        "accounts/second_factor.html",
        title=_("Set up a second factor"),
        button=_("Turn it on"),
        back=reverse("account"),
        replaces=actions.has_second_factor(request.user),
        link=link,
        picture=segno.make_qr(link, error="m").svg_data_uri(light="#fff", scale=5),
        key=" ".join(wrap(secret, 4)),
    )


@never_cache
@recently_signed_in
def renew_codes(request: Request) -> HttpResponse:
    return form_page(
        request,
        Form(posted(request)),
        lambda: _codes_page(request, actions.renew_recovery_codes(request.user)),
        title=_("New recovery codes"),
        lead=_("The ones that you have now will stop working."),
        button=_("Make new codes"),
        back=reverse("account"),
    )


def _codes_page(request: Request, codes: list[str]) -> HttpResponse:
    shown = [" ".join(wrap(code, 4)) for code in codes]
    return render(request, "accounts/recovery_codes.html", {"codes": shown})


@recently_signed_in
def remove(request: Request, user_id: int) -> HttpResponse:
    own = user_id == request.user.pk
    if not own:
        require_administrator(request.user)
    user = get_object_or_404(User, pk=user_id)

    def save(reason: str) -> None:
        actions.remove(request.user, user, reason, request.session.session_key)
        messages.success(request, _("The second factor is removed."))

    return reason_page(
        request,
        save,
        title=_("Remove the second factor of %(user)s") % {"user": user},
        lead=_(
            "Their password alone will then sign them in, and their other browsers are signed out."
            " They cannot decide in a project that requires a second factor until they set up"
            " another."
        ),
        button=_("Remove"),
        back=reverse("account") if own else reverse("user", args=[user_id]),
    )


urlpatterns = [
    path("sign-in/code/", ask_code, name=STAGE),
    path("account/second-factor/", set_up, name="second-factor"),
    path("account/recovery-codes/", renew_codes, name="recovery-codes"),
    path("users/<int:user_id>/second-factor/remove/", remove, name="remove-second-factor"),
]
