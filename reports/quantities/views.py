"""The quantities of a period, the anchors behind each line, and the prices."""

from datetime import timedelta
from typing import Any

from django.core.paginator import Paginator
from django.http import HttpResponse, HttpResponseBase
from django.shortcuts import redirect, render
from django.urls import path, reverse
from django.utils import timezone
from django.utils.translation import gettext as _
from django.views.decorators.http import require_safe

from anchorsite.audit import history
from anchorsite.management.database import snapshot
from anchorsite.models import AuditEvent
from anchorsite.web.forms import Request, form_page, posted
from anchorsite.web.languages import say
from designs.access import SUPERVISORS, open_project, project_context, visible_project
from designs.summaries import summary
from reports.exports.writing import workbook_download
from reports.models.quantities import UnitPrice
from reports.quantities import prices, workbook
from reports.quantities.forms import PeriodForm, PricesForm, decimal_text
from reports.quantities.measure import Line, Period, Quantities

PAGE_SIZE = 100
MOST_NAMED = 10


@require_safe
def quantities(request: Request, code: str) -> HttpResponseBase:
    """`?line=` lists the anchors behind one line, and `?download` gives the workbook."""
    project = visible_project(request.user, code)
    form = PeriodForm(request.GET)
    context = {"form": form, "months": _months(), "tab": "reports"}
    context |= project_context(request.user, project)
    if not form.is_valid():
        return render(request, "quantities/period.html", context)

    def measured() -> Quantities:
        with snapshot():
            return Quantities(project, form.period())

    if "download" in request.GET:
        found = measured()
        days = (str(day) for day in found.period if day)
        return workbook_download(workbook.sheets(found), code, _("Quantities"), *days)
    priced = {*UnitPrice.objects.filter(project=project).values_list("pk", "price")}
    context["found"] = found = summary(project, "quantities", measured, form.period(), priced)
    if listed := _listed(found, request.GET.get("line", "")):
        page = Paginator(listed.pop("entries"), PAGE_SIZE).get_page(request.GET.get("page"))
        rows = [(entry, decimal_text(entry.quantity), say(entry.basis)) for entry in page]
        context |= {"page": page, "rows": rows, **listed}
        return render(request, "quantities/line.html", context)
    context |= {
        "lines": [_shown(line) for line in found.lines],
        "total": decimal_text(found.total),
        "untyped": any(line.key == "heads" for line in found.lines),
        "lacking": found.lacking[:MOST_NAMED],
        "withdrawn": found.withdrawn[:MOST_NAMED],
    }
    return render(request, "quantities/period.html", context)


def _shown(line: Line) -> tuple[Any, ...]:
    return line, *map(decimal_text, (line.quantity, line.price, line.amount))


def _listed(found: Quantities, key: str) -> dict[str, Any] | None:
    if key == "lacking":
        return {"title": _("Anchors whose cement is not known"), "entries": found.lacking}
    if key == "withdrawn":
        return {"title": _("Anchors counted, and no longer accepted"), "entries": found.withdrawn}
    if key == "unpaid":
        return {"title": _("Tests that are not paid for"), "entries": found.unpaid}
    line = next((line for line in found.lines if line.key == key), None)
    return {"title": line.title, "entries": line.entries, "line": line} if line else None


def _months() -> list[tuple[str, Period]]:
    this = timezone.localdate().replace(day=1)
    following, last = (this + timedelta(days=31)).replace(day=1), this - timedelta(days=1)
    return [
        (_("This month"), Period(this, following - timedelta(days=1))),
        (_("Last month"), Period(last.replace(day=1), last)),
    ]


def unit_prices(request: Request, code: str) -> HttpResponse:
    project, context = open_project(request, code, SUPERVISORS)
    with snapshot():
        form = PricesForm(posted(request), prices.price_list(project))
    back = reverse("quantities", args=[code])
    changes = AuditEvent.objects.filter(
        project_id=project.pk, subject_model=UnitPrice._meta.label_lower
    )

    def save() -> HttpResponse:
        prices.set_prices(request.user, project, form.prices())
        return redirect(back)

    return form_page(
        request,
        form,
        save,
        "quantities/prices.html",
        title=_("Unit prices"),
        lead=_("In the contract's currency. They apply to every period, past ones too."),
        events=history.history_page(request, changes),
        back=back,
        tab="reports",
        **context,
    )


urlpatterns = [
    path("projects/<slug:code>/quantities/", quantities, name="quantities"),
    path("projects/<slug:code>/quantities/prices/", unit_prices, name="unit-prices"),
]
