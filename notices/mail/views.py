from django import forms
from django.conf import settings
from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.urls import path, reverse
from django.utils.translation import gettext as _

from anchorsite.web.forms import Request, form_page, posted
from notices.mail import actions
from notices.mail.forms import AddressForm, ChoicesForm
from notices.models import MailChoices


def dead_end(request: HttpRequest, title: str, advice: str) -> HttpResponse:
    return render(request, "mail/dead_end.html", {"title": title, "advice": advice})


def dead_link(request: HttpRequest, advice: str) -> HttpResponse:
    return dead_end(request, _("This link no longer works"), advice)


def mail(request: Request) -> HttpResponse:
    choices = MailChoices.of(request.user)
    form = ChoicesForm(posted(request), instance=choices)

    def save() -> None:
        actions.choose_mail(request.user, form.cleaned_data)
        messages.success(request, _("Your choices are saved."))

    return form_page(
        request,
        form,
        save,
        "mail/mail.html",
        title=_("Mail"),
        back=reverse("account"),
        sends_mail=settings.SENDS_MAIL,
        new_address=choices.new_address,
        stuck=request.user.letters.waiting().exclude(failure="").last(),
    )


def address(request: Request) -> HttpResponse:
    if not settings.SENDS_MAIL:
        return dead_end(request, _("Email address"), _("This installation sends no mail."))
    form = AddressForm(posted(request), request.user)

    def save() -> None:
        if (email := form.cleaned_data["email"]) in ("", request.user.email):
            actions.set_address(request.user, email)
        else:
            actions.ask_for_address(request.user, email)

    return form_page(request, form, save, title=_("Email address"), back=reverse("mail"))


def confirm_address(request: Request) -> HttpResponse:
    """By a button, as mail filters open every link."""
    if not (email := actions.address_in(request.GET.get("key", ""), request.user)):
        return dead_link(request, _("It was used, is over a day old, or is for another user."))
    return form_page(
        request,
        forms.Form(posted(request)),
        lambda: actions.set_address(request.user, email),
        title=_("Email address"),
        lead=email,
        button=_("Send my mail here"),
        back=reverse("mail"),
    )


urlpatterns = [
    path("account/mail/", mail, name="mail"),
    path("account/mail/address/", address, name="mail-address"),
    path("account/mail/confirm/", confirm_address, name="confirm-address"),
]
