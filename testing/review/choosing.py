"""How a supervisor narrows and sorts the queue."""

from typing import Any
from urllib.parse import urlencode

from django.http import QueryDict
from django.utils.translation import gettext_lazy as _

from anchorsite.prepared import RowsOf
from designs.models import WorkFront
from testing.models import Kind, Verdict

_ALL = ("", _("All"))
_SELECTS: dict[str, tuple[Any, dict[str, Any]]] = {
    "kind": (_("Kind"), dict([_ALL, *Kind.choices])),
    "verdict": (_("Verdict"), dict([_ALL, *Verdict.choices])),
    "warnings": (
        _("Warnings"),
        dict([_ALL, ("some", _("With warnings")), ("none", _("Without warnings"))]),
    ),
    "sort": (
        _("Order"),
        {
            "": _("Oldest first"),
            "newest": _("Newest first"),
            "anchor": _("By anchor"),
            "verdict": _("Fails first"),
        },
    ),
}
_fronts = RowsOf(
    "project", "project", lambda: WorkFront.objects.values_list("project__code", "name")
)


def chosen_in(query: QueryDict) -> dict[str, str]:
    """It follows the supervisor from test to test, in each page's address."""
    chosen = {key: query.get(key, "").strip() for key in ("q", "project", "work_front", *_SELECTS)}
    return {
        key: value
        for key, value in chosen.items()
        if value and (key not in _SELECTS or value in _SELECTS[key][1])
    }


def query_of(chosen: dict[str, str]) -> str:
    return f"?{urlencode(chosen)}" if chosen else ""


def queue_selects(chosen: dict[str, str], project_ids: list[int]) -> list[tuple[Any, ...]]:
    """Each one's name, label, choices and value. Quicker to show than a form's widgets."""
    fronts, selects = _fronts.of_all(project_ids), {}
    for place, (key, label) in enumerate(
        [("project", _("Project")), ("work_front", _("Work front"))]
    ):
        names = sorted({*(front[place] for front in fronts), chosen.get(key, "")} - {""})
        if len(names) > 1 or key in chosen:
            selects[key] = label, dict([_ALL, *zip(names, names, strict=True)])
    return [
        (key, label, choices.items(), chosen.get(key, ""))
        for key, (label, choices) in (selects | _SELECTS).items()
    ]
