"""allauth's exchange with the provider. Imported on first use, with the HTTP client it needs."""

import hashlib
import json
import logging
from typing import Any

from allauth.core.exceptions import ImmediateHttpResponse
from allauth.socialaccount.adapter import DefaultSocialAccountAdapter
from allauth.socialaccount.models import SocialApp, SocialLogin
from allauth.socialaccount.providers.oauth2.client import OAuth2Error
from allauth.socialaccount.providers.openid_connect.provider import OpenIDConnectProvider
from allauth.socialaccount.providers.openid_connect.views import callback
from django.conf import settings
from django.contrib import messages
from django.core.exceptions import PermissionDenied
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.urls import reverse
from django.utils.translation import gettext as _
from requests import RequestException

from anchorsite.accounts.sessions import sign_in_as
from anchorsite.accounts.sign_on import actions

logger = logging.getLogger(__name__)


class Provider(OpenIDConnectProvider):
    pkce_enabled_default = True

    def extract_uid(self, data: dict[str, Any]) -> str:
        """With the issuer, as another provider may give the same subject to someone else."""
        token = data.get("id_token", {})
        if not token.get("sub") or token["sub"] != data["userinfo"].get("sub"):
            raise OAuth2Error("There is no ID token for the subject of the user information.")
        return hashlib.sha256(json.dumps([token["iss"], token["sub"]]).encode()).hexdigest()


class Adapter(DefaultSocialAccountAdapter):
    def get_provider(self, request: HttpRequest, *_which: Any, **_others: Any) -> Provider:
        app = SocialApp(
            provider=Provider.id,
            provider_id=actions.PROVIDER_ID,
            client_id=settings.OIDC_CLIENT_ID,
            secret=settings.OIDC_SECRET,
            settings={"server_url": settings.OIDC_URL},
        )
        return Provider(request, app)

    def pre_social_login(self, request: HttpRequest, sociallogin: SocialLogin) -> None:
        """It always answers, so allauth's signing up is never reached."""
        try:
            response = _arrive(request, sociallogin)
        except PermissionDenied as error:
            response = _back(request, str(error))
        raise ImmediateHttpResponse(response)

    def on_authentication_error(
        self, request: HttpRequest, provider: Provider, exception: Any = None, **_others: Any
    ) -> None:
        cause = exception or request.GET.get("error") or "an unknown or expired state"
        raise ImmediateHttpResponse(_failed(request, cause))


def _arrive(request: HttpRequest, login: SocialLogin) -> HttpResponse:
    email = next((each.email for each in login.email_addresses if each.verified), "")
    if (linking_id := login.state["data"]) is None:
        user = actions.user_for(login.account.uid, email)
        return sign_in_as(request, user, login.state.get("next") or reverse("home"))
    if not request.user.is_authenticated or request.user.pk != linking_id:
        return _failed(request, "the user who asked for the link is no longer signed in")
    actions.link(request.user, login.account.uid, email)
    messages.success(request, _("The account is linked. You can now sign in with it."))
    return redirect("account")


def leave(request: HttpRequest, next_url: str | None, linking_id: int | None) -> HttpResponse:
    try:
        return Adapter().get_provider(request).redirect(request, "login", next_url, linking_id)
    except (RequestException, KeyError) as error:
        return _failed(request, error)


def come_back(request: HttpRequest) -> HttpResponse:
    try:
        return callback(request, actions.PROVIDER_ID)
    except (RequestException, KeyError) as error:
        return _failed(request, error)


def _failed(request: HttpRequest, cause: object) -> HttpResponse:
    logger.warning("Single sign-on failed: %r", cause)
    return _back(
        request,
        _(
            "Single sign-on was cancelled or failed. Try again, or use your password. The server's"
            " log has the cause."
        ),
    )


def _back(request: HttpRequest, message: str) -> HttpResponse:
    messages.error(request, message)
    return redirect("account" if request.user.is_authenticated else "sign-in")
