"""Signed-in browsers: how a session starts, and whether it is recent."""

import time
from collections.abc import Callable
from functools import wraps
from typing import Any

from allauth.account.adapter import DefaultAccountAdapter
from allauth.account.utils import perform_login
from django.contrib import messages
from django.contrib.auth import login
from django.contrib.auth.signals import user_logged_in
from django.contrib.auth.views import redirect_to_login
from django.dispatch import receiver
from django.http import HttpRequest, HttpResponse, HttpResponseRedirect
from django.utils.translation import gettext as _

from anchorsite.accounts.second_factor.actions import has_second_factor
from anchorsite.models import User

RECENT_S = 15 * 60
View = Callable[..., HttpResponse]


def sign_in_as(request: HttpRequest, user: User, next_url: str) -> HttpResponse:
    """Every way of signing in ends here, so that none skips the user's second factor."""
    if has_second_factor(user):
        return perform_login(request, user, redirect_url=next_url)
    login(request, user)
    return HttpResponseRedirect(next_url)


class Adapter(DefaultAccountAdapter):
    def get_login_stages(self) -> list[str]:
        return ["allauth.mfa.stages.AuthenticateStage"]


@receiver(user_logged_in)
def _note_time(request: HttpRequest, **_others: Any) -> None:
    request.session["signed_in_s"] = time.time()


def recently_signed_in(view: View) -> View:
    """For changing how a user signs in, which a browser left open must not be enough for."""

    @wraps(view)
    def checked(request: HttpRequest, **parameters: Any) -> HttpResponse:
        if time.time() - request.session.get("signed_in_s", 0) < RECENT_S:
            return view(request, **parameters)
        messages.info(request, _("Sign in again first, to show that it is you."))
        return redirect_to_login(request.get_full_path())

    return checked
