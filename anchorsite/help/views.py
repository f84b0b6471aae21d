"""Help needs no sign-in: it holds nothing of any project, and covers signing in."""

from django.contrib.auth.decorators import login_not_required
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import render
from django.urls import path
from django.utils.translation import get_language
from django.views.decorators.http import require_safe

from anchorsite.help.pages import WALK_THROUGHS, page, paths


@login_not_required
@require_safe
def index(request: HttpRequest) -> HttpResponse:
    language = get_language()
    # A page in a folder is reached from the page of that folder's name.
    pages = [page(name, language) for name in paths(language) if "/" not in name]
    context = {
        "walk_throughs": [each for each in pages if each.name in WALK_THROUGHS],
        "reference": sorted(
            (each for each in pages if each.name not in WALK_THROUGHS), key=lambda each: each.title
        ),
    }
    return render(request, "help/index.html", context)


@login_not_required
@require_safe
def show(request: HttpRequest, topic: str) -> HttpResponse:
    if topic not in paths(get_language()):
        raise Http404
    return render(request, "help/page.html", {"page": page(topic, get_language())})


urlpatterns = [
    path("help/", index, name="help"),
    path("help/<path:topic>/", show, name="help-page"),
]
