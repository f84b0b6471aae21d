from functools import wraps
from importlib import import_module
from types import ModuleType

from allauth.account.utils import get_next_redirect_url
from django.conf import settings
from django.contrib import messages
from django.contrib.auth.decorators import login_not_required
from django.forms import Form
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import path, reverse
from django.utils.translation import gettext as _
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_GET, require_POST

from anchorsite.accounts.sessions import View, recently_signed_in
from anchorsite.accounts.sign_on import actions
from anchorsite.web.forms import Request, form_page, posted


def _with_provider(view: View) -> View:
    @wraps(view)
    def offered(request: HttpRequest, **_parameters: str) -> HttpResponse:
        if not settings.OIDC_URL:
            return redirect("sign-in")
        return view(request, import_module("anchorsite.accounts.sign_on.provider"))

    return offered


@never_cache
@login_not_required
@require_GET
@_with_provider
def start(request: HttpRequest, provider: ModuleType) -> HttpResponse:
    return provider.leave(request, get_next_redirect_url(request), None)


@never_cache
@login_not_required
@require_GET
@_with_provider
def come_back(request: HttpRequest, provider: ModuleType) -> HttpResponse:
    return provider.come_back(request)


@never_cache
@recently_signed_in
@_with_provider
def link(request: Request, provider: ModuleType) -> HttpResponse:
    def leave() -> HttpResponse:
        # Our content policy lets no form be redirected to another site.
        url = provider.leave(request, None, request.user.pk).url
        response = render(request, "accounts/leaving.html", {"url": url})
        response["Refresh"] = f"0; url={url}"
        return response

    return form_page(
        request,
        Form(posted(request)),
        leave,
        title=_("Link single sign-on"),
        lead=_("The account that you sign in with next will sign you in here as %(user)s.")
        % {"user": request.user.username},
        button=_("Continue"),
        back=reverse("account"),
    )


@require_POST
def unlink(request: Request) -> HttpResponse:
    actions.unlink(request.user, request.user)
    messages.success(request, _("The account is unlinked."))
    return redirect("account")


urlpatterns = [
    path("sign-in/oidc/", start, name="sign-on"),
    # allauth finds it by this name and parameter.
    path(
        "sign-in/oidc/callback/",
        come_back,
        {"provider_id": actions.PROVIDER_ID},
        name="openid_connect_callback",
    ),
    path("account/sign-on/link/", link, name="link-sign-on"),
    path("account/sign-on/unlink/", unlink, name="unlink-sign-on"),
]
