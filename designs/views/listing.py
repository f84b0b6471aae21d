"""The list of a project's anchors."""

from collections.abc import Iterable, Iterator
from functools import cache
from typing import Any

from django.http import HttpResponse
from django.shortcuts import render
from django.utils.html import escape, format_html
from django.utils.safestring import SafeString, mark_safe
from django.utils.translation import gettext_lazy as _

from anchorsite.templatetags.ui import badge, beside
from anchorsite.web.cursors import MOST_COUNTED, page_from
from anchorsite.web.forms import Request
from designs.access import project_context, visible_project
from designs.actions.anchors import MOST_AT_ONCE, PARTS
from designs.listing import BY_NAME, FIGURES, VERDICTS, AnchorFilterForm, anchor_address
from designs.models import Sample, Status

PAGE_SIZE = 50
_COLUMNS = ("id", "status", "sample", "acceptance", *BY_NAME, *PARTS)
_HEADS = {
    "name": _("Anchor"),
    "status": _("Status"),
    "verdict": _("Verdict"),
    "work_front": _("Work front"),
    "ground_zone": _("Ground zone"),
    "anchor_type": _("Anchor type"),
    "creep": _("Creep index"),
    "length": _("Apparent free length"),
}
_TICK = '<td class="tick"><label><input type="checkbox" name="anchor" value="{}" aria-label="{}"></label></td>'  # noqa: E501


def anchor_list(request: Request, code: str) -> HttpResponse:
    project = visible_project(request.user, code)
    form = AnchorFilterForm(request.GET, project)
    anchors = form.narrow(project.anchors.filter(removed=False))
    count, is_exact = form.count(anchors)
    figure = FIGURES.get(form.sort.removeprefix("-"))
    rows = anchors.values(*_COLUMNS, **{"figure": figure} if figure else {})
    runs = form.runs(anchors if count < MOST_COUNTED else None)
    page = page_from(rows if count else rows.none(), runs, request.GET, PAGE_SIZE)
    context = project_context(request.user, project)
    context |= {
        "tab": "anchors",
        "form": form,
        "counts": project.counts,
        "count": count,
        "is_exact": is_exact,
        "fits_at_once": is_exact and count <= MOST_AT_ONCE,
        "anchors": page,
        "heads": _heads(form),
        "rows": mark_safe("\n".join(_rows(page, form, ticks=context["may_record"]))),
    }
    return render(request, "designs/anchors.html", context)


def _heads(form: AnchorFilterForm) -> dict[str, SafeString]:
    """Each sorts by its column, and if it does already, the other way."""
    heads = {}
    for key, label in _HEADS.items():
        arrow = {key: " ▲", f"-{key}": " ▼"}.get(form.sort, "")
        query = form.query(sort=f"-{key}" if form.sort == key else key)
        link = '<a href="?{}" aria-current="{}">{}{}</a>'
        heads[key] = format_html(link, query, "true" if arrow else "false", label, arrow)
    return heads


def _rows(anchors: Iterable[dict[str, Any]], form: AnchorFilterForm, ticks: bool) -> Iterator[str]:
    """As HTML, over which a template takes longer than all the rest of the page."""
    statuses = {key: badge(key, label) for key, label in Status.choices}
    verdicts = {key: badge(key, label) for key, label in VERDICTS.items()}
    samples = {key: badge(f"sample_{key}", label) for key, label in Sample.choices}
    before_id, after_id = anchor_address()
    part_name = cache(lambda key, pk: escape(form.names[key].get(pk, "")))
    for anchor in anchors:
        key, name, found = str(anchor["id"]), escape(anchor["name"]), anchor["acceptance"].get
        front, zone, kind = (part_name(part, anchor[part]) for part in PARTS)
        creep = beside(found("creep_index_mm"), found("creep_limit_mm"), unit="mm")
        lengths_m = map(found, ("apparent_free_length_m", "free_length_min_m", "free_length_max_m"))
        yield (
            f"<tr>{_TICK.format(key, name) if ticks else ''}"
            f'<th><a href="{before_id}{key}{after_id}">{name}</a></th>'
            f"<td>{statuses[anchor['status']]}<br>{verdicts.get(found('verdict'), '')}"
            f"{samples.get(anchor['sample'], '')}</td>"
            f"<td>{front}<br><small>{zone}</small></td><td>{kind}</td>"
            f'<td class="num">{creep}</td><td class="num">{beside(*lengths_m, unit="m")}</td></tr>'
        )
