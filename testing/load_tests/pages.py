"""What the pages of one load test share."""

from collections.abc import Callable
from typing import Any
from uuid import UUID

from django.forms import BaseForm
from django.http import Http404, HttpResponse

from anchorsite.web.forms import Request, form_page
from designs.access import Roles, project_context, roles_shown
from testing.load_tests.access import with_related
from testing.models import LoadTest


def open_page(
    request: Request, test_id: UUID, roles: Roles | None = None
) -> tuple[LoadTest, dict[str, Any]]:
    test = next(iter(with_related([test_id])), None)
    if test is None or test.project_id not in roles_shown(request.user):
        raise Http404
    context = project_context(request.user, test.project, roles)
    return test, {"test": test, "tab": "anchors", **context}


def action_page(
    request: Request, form: BaseForm, action: Callable[[], None], **context: Any
) -> HttpResponse:
    """A form that leads back to its test, or to `back`."""
    context.setdefault("back", context["test"].get_absolute_url())
    return form_page(request, form, action, "load_tests/action.html", **context)
