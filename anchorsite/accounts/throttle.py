"""Slows the guessing of passwords. django-axes counts the failures, in the database."""

from typing import Any

from axes.backends import AxesStandaloneBackend
from axes.utils import reset
from django.conf import settings
from django.contrib.auth.backends import ModelBackend
from django.contrib.auth.forms import AuthenticationForm
from django.core.exceptions import ValidationError
from django.http import HttpRequest, HttpResponse
from django.utils.translation import gettext as _

from anchorsite.models import User


class Backend(AxesStandaloneBackend, ModelBackend):
    def authenticate(self, request: HttpRequest | None, **credentials: Any) -> Any:  # type: ignore[override]
        if request is not None:
            AxesStandaloneBackend.authenticate(self, request, **credentials)
        return ModelBackend.authenticate(self, request, **credentials)


def forgive(user: User) -> None:
    reset(username=user.username)


def _wait_s() -> int:
    return int(settings.AXES_COOLOFF_TIME.total_seconds())


class SignInForm(AuthenticationForm):
    def get_invalid_login_error(self) -> ValidationError:
        if not getattr(self.request, "axes_locked_out", False):
            return super().get_invalid_login_error()
        message = _(
            "Too many wrong passwords for this username from this address."
            " Wait %(minutes)s minutes, then try again."
        )
        return ValidationError(message % {"minutes": _wait_s() // 60})


def locked_out(request: HttpRequest, page: HttpResponse, credentials: Any) -> HttpResponse:
    """The sign-in page itself, whose form says why."""
    page.status_code = 429
    page["Retry-After"] = _wait_s()
    return page
