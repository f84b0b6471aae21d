"""The routes that the tablet app calls. Old copies of it live on in caches, so these only grow."""

from contextlib import suppress
from typing import Any
from uuid import UUID

from django.middleware.csrf import get_token
from django.shortcuts import get_object_or_404
from django.urls import path
from django.utils import timezone
from django.views.decorators.gzip import gzip_page
from drf_spectacular.utils import extend_schema
from rest_framework.response import Response

from anchorsite.models import User
from anchorsite.rest.routes import SignedInRequest, route
from designs.access import RECORDERS, require
from designs.models import WorkFront
from testing.acceptance.status import moment
from testing.field.pack import front_json, pack_of
from testing.field.queue import take_queue
from testing.models import LoadTest

MOST_WATCHED = 200


def _answer(request: SignedInRequest, **found: Any) -> Response:
    return Response({"user": request.user.username, "now": moment(timezone.now()), **found})


@extend_schema(exclude=True)
@route("GET")
def work_fronts(request: SignedInRequest) -> Response:
    get_token(request._request)  # The app's page comes from its cache, and sets no cookie.
    projects = request.user.memberships.filter(role__in=RECORDERS).values("project")
    fronts = WorkFront.objects.filter(project__in=projects, project__archived_at=None)
    fronts = fronts.select_related("project")
    return _answer(request, work_fronts=map(front_json, fronts.order_by("project__code", "name")))


@extend_schema(exclude=True)
@route("GET")
def pack(request: SignedInRequest, front_id: int) -> Response:
    front = get_object_or_404(WorkFront.objects.visible_to(request.user), pk=front_id)
    require(request.user, front.project_id, RECORDERS)
    return _answer(request, full_name=request.user.full_name, **pack_of(front))


@extend_schema(exclude=True)
@route("POST")
def sync(request: SignedInRequest) -> Response:
    queue: Any = request.data
    results = take_queue(request.user, queue)
    return _answer(request, results=results, tests=_news(request.user, queue.get("watch")))


def _news(user: User, watched: Any) -> dict[str, Any]:
    ids = []
    for text in watched[:MOST_WATCHED] if isinstance(watched, list) else []:
        with suppress(ValueError):
            ids.append(UUID(str(text)))
    tests = LoadTest.objects.visible_to(user).filter(pk__in=ids).select_related("evaluation")
    light = tests.only("state", "revision", *(f"evaluation__{name}" for name in _EVALUATION))
    return {
        str(test.pk): {
            "state": test.state,
            "verdict": test.evaluation.verdict if test.evaluation and test.judged else None,
        }
        for test in light.order_by("pk")
    }


_EVALUATION = ("verdict", "revision", "rules_version")

urlpatterns = [
    path("", work_fronts, name="api-field"),
    path("work-fronts/<int:front_id>/", gzip_page(pack), name="api-field-pack"),
    path("sync/", sync, name="api-field-sync"),
]
