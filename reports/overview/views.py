from functools import partial
from operator import attrgetter

from django.core.paginator import Paginator
from django.db.models.lookups import In
from django.http import Http404, HttpResponse
from django.shortcuts import get_object_or_404, render
from django.urls import path
from django.utils import timezone
from django.views.decorators.http import require_safe

from anchorsite.web.forms import Request
from anchorsite.web.languages import say
from designs.access import tab_page, visible_project
from designs.indexed import VERDICT
from designs.listing import BY_NAME, VERDICTS
from designs.summaries import summary
from reports.overview import unlike, waiting
from reports.overview.elevation import ElevationForm, StretchForm, wall_of
from reports.overview.progress import progress_chart, progress_of
from reports.overview.zone_charts import zone_charts
from reports.tested import add_details
from testing.models import Nonconformity

PAGE_SIZE = 200
MOST_UNLIKE_SHOWN = 50
MOST_COMPARED = 2000


@require_safe
def overview(request: Request, code: str) -> HttpResponse:
    project, today = visible_project(request.user, code), timezone.localdate()
    form = ElevationForm(request.GET, project)
    front, shading = form.chosen()
    progress = summary(project, "progress", partial(progress_of, project))
    breaches = Nonconformity.objects.open().filter(project=project).select_related("anchor")
    context = {
        "form": form,
        "progress": progress,
        "chart": progress_chart(progress, today),
        "waiting": waiting.waiting_on(project),
        "nonconformities": Paginator(breaches, waiting.FIRST_SHOWN).page(1),
        "calibrations": waiting.calibrations_due(project, today),
        "zones": project.groundzones.all(),
    }
    if front:
        context["stretch_form"] = along = StretchForm(request.GET)
        context |= wall_of(front, shading, along.chosen(), request.GET)
    return tab_page(request, project, "overview", "overview/overview.html", context)


@require_safe
def pile_page(request: Request, code: str) -> HttpResponse:
    project = visible_project(request.user, code)
    key = request.GET.get("list", "submitted")
    pile = waiting.piles(project).get(key)
    if pile is None:
        raise Http404
    pages = Paginator(pile.things, PAGE_SIZE)
    pages.count = waiting.top_of(project, key, pile)["count"]
    context = {"title": pile.title, "things": pages.get_page(request.GET.get("page"))}
    return tab_page(request, project, "overview", "overview/pile.html", context)


@require_safe
def zone_comparison(request: Request, code: str, part_id: int) -> HttpResponse:
    """A part of the zone's page, which belongs to an app that cannot import this one."""
    zone = get_object_or_404(visible_project(request.user, code).groundzones, pk=part_id)
    judged = zone.anchor_set.filter(In(VERDICT, [*VERDICTS]), project=zone.project_id)
    latest = judged.only("acceptance", "anchor_type", "ground_zone", *BY_NAME).order_by(
        "-changed_at"
    )
    anchors = sorted(latest[:MOST_COMPARED], key=attrgetter(*BY_NAME))
    add_details(anchor.acceptance for anchor in anchors)
    comparison = unlike.compare(anchors)
    context = {
        "any_judged": bool(anchors),
        "only_latest": len(anchors) == MOST_COMPARED and MOST_COMPARED,
        "comparison": comparison,
        "unlike": [(e.anchor, say(e.message)) for e in comparison.unlike[:MOST_UNLIKE_SHOWN]],
        "least_sample": unlike.LEAST_SAMPLE,
        "most_spreads": unlike.MOST_SPREADS,
        "charts": zone_charts(zone, anchors, comparison.unlike),
    }
    return render(request, "overview/zone_comparison.html", context)


urlpatterns = [
    path("projects/<slug:code>/overview/", overview, name="overview"),
    path("projects/<slug:code>/overview/waiting/", pile_page, name="waiting"),
    path(
        "projects/<slug:code>/ground-zones/<int:part_id>/comparison/",
        zone_comparison,
        name="zone-comparison",
    ),
]
