from ipaddress import ip_address
from typing import Any

from django.conf import settings
from django.contrib import messages
from django.contrib.auth import login, update_session_auth_hash
from django.contrib.auth.decorators import login_not_required
from django.contrib.auth.forms import AuthenticationForm, PasswordChangeForm, SetPasswordForm
from django.contrib.auth.views import LoginView
from django.core.exceptions import PermissionDenied
from django.http import HttpRequest, HttpResponse
from django.http.request import split_domain_port
from django.http.response import HttpResponseBase
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils.crypto import constant_time_compare
from django.utils.translation import gettext as _
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST

from anchorsite.accounts import actions, forms, tokens
from anchorsite.accounts.second_factor import actions as second_factor
from anchorsite.accounts.sessions import sign_in_as
from anchorsite.accounts.sign_on.actions import is_linked
from anchorsite.accounts.throttle import SignInForm
from anchorsite.audit.history import history_page
from anchorsite.models import ApiToken, AuditEvent, User
from anchorsite.web.forms import Request, form_page, posted


class _SignIn(LoginView):
    template_name = "accounts/sign_in.html"
    form_class = SignInForm

    def form_valid(self, form: AuthenticationForm) -> HttpResponse:
        return sign_in_as(self.request, form.get_user(), self.get_success_url())


@login_not_required
def sign_in(request: HttpRequest) -> HttpResponseBase:
    if not User.objects.exists():
        return redirect("setup")
    offered = {"sign_on": bool(settings.OIDC_URL), "provider_name": settings.OIDC_NAME}
    return _SignIn.as_view(extra_context=offered)(request)


@login_not_required
def setup(request: HttpRequest) -> HttpResponse:
    if User.objects.exists():
        return redirect("sign-in")
    has_key = constant_time_compare(request.GET.get("key", ""), actions.setup_key())
    if not has_key and not _is_local(request):
        raise PermissionDenied(
            _("To make the first administrator, open the link that the server printed on starting.")
        )
    form = forms.FirstUserForm(posted(request))

    def create() -> HttpResponse:
        user = actions.add_first_administrator(form.account(), form.cleaned_data["password1"])
        login(request, user)
        return redirect("home")

    return form_page(
        request,
        form,
        create,
        title=_("Welcome to Anchorsite"),
        lead=_("Make the first administrator, who then adds projects and people."),
        button=_("Make the administrator"),
    )


def _is_local(request: HttpRequest) -> bool:
    return (
        ip_address(request.META.get("REMOTE_ADDR") or "0.0.0.0").is_loopback
        and split_domain_port(request.get_host())[0] in settings.LOOPBACK_HOSTS
        and not {"X-Forwarded-For", "Forwarded"} & set(request.headers)
    )


@never_cache
def account(request: Request) -> HttpResponse:
    form = forms.TokenForm(posted(request))
    context: dict[str, Any] = {
        "tokens": request.user.tokens.all(),
        "second_factor": second_factor.has_second_factor(request.user),
        "code_count": second_factor.unused_code_count(request.user),
        "sign_on": bool(settings.OIDC_URL),
        "linked": is_linked(request.user),
    }

    def issue() -> HttpResponse:
        secret = tokens.issue_token(request.user, **form.cleaned_data)
        shown = {**context, "form": forms.TokenForm(), "secret": secret}
        return render(request, "accounts/account.html", shown)

    return form_page(request, form, issue, "accounts/account.html", **context)


@require_POST
def revoke_token(request: Request, token_id: int) -> HttpResponse:
    visible = ApiToken.objects.all() if request.user.is_superuser else request.user.tokens.all()
    token = get_object_or_404(visible, pk=token_id)
    tokens.revoke_token(request.user, token)
    messages.success(request, _("The token is revoked."))
    return redirect("account") if token.user == request.user else redirect("user", token.user_id)


def change_password(request: Request) -> HttpResponse:
    form = forms.with_password_help(PasswordChangeForm(request.user, posted(request)))

    def save() -> None:
        actions.set_password(request.user, request.user, form.cleaned_data["new_password1"])
        update_session_auth_hash(request, request.user)
        messages.success(request, _("The password is changed, and other browsers are signed out."))

    return form_page(request, form, save, title=_("Change your password"), back=reverse("account"))


def reset_password(request: Request, user_id: int) -> HttpResponse:
    actions.require_administrator(request.user)
    user = get_object_or_404(User, pk=user_id)
    form = forms.with_password_help(SetPasswordForm(user, posted(request)))

    def save() -> None:
        actions.reset_password(request.user, user, form.cleaned_data["new_password1"])
        update_session_auth_hash(request, user)
        messages.success(request, _("The password is changed."))

    return form_page(
        request,
        form,
        save,
        title=_("New password for %(user)s") % {"user": user},
        lead=_(
            "This signs them out everywhere, revokes their API tokens and lifts a lockout."
            " Readings that wait on their tablet are sent when they sign in again."
        ),
        back=reverse("users"),
    )


def users(request: Request) -> HttpResponse:
    actions.require_administrator(request.user)
    people = User.objects.annotate(second_factor=second_factor.held_by("pk"))
    context = {
        "users": people.order_by("-is_active", "username"),
        "events": history_page(request, AuditEvent.objects.filter(project_id=None)),
    }
    return render(request, "accounts/users.html", context)


def add_user(request: Request) -> HttpResponse:
    actions.require_administrator(request.user)
    form = forms.NewUserForm(posted(request))

    def save() -> None:
        user = actions.add_user(request.user, form.account(), form.cleaned_data["password1"])
        notice = _("%(user)s can now sign in. Next, add them to a project's members.")
        messages.success(request, notice % {"user": user})

    return form_page(request, form, save, title=_("New user"), back=reverse("users"))


def edit_user(request: Request, user_id: int) -> HttpResponse:
    actions.require_administrator(request.user)
    user = get_object_or_404(User, pk=user_id)
    form = forms.UserForm(posted(request), instance=user)

    def save() -> HttpResponse:
        actions.change_user(request.user, user, form.cleaned_data)
        return redirect("users" if user != request.user or user.is_superuser else "home")

    return form_page(
        request,
        form,
        save,
        "accounts/user.html",
        title=user.username,
        back=reverse("users"),
        person=user,
        second_factor=second_factor.has_second_factor(user),
        tokens=user.tokens.all(),
    )
