from collections.abc import Callable
from typing import Any, cast

from rest_framework.decorators import api_view
from rest_framework.request import Request

from anchorsite.models import User


class SignedInRequest(Request):
    user: User


def route(*methods: str) -> Callable[[Callable[..., Any]], Callable[..., Any]]:
    """DRF's `api_view`, for a view that may count on a signed-in user."""
    return cast(Any, api_view(methods))
