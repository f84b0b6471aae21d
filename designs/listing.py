"""Which anchors the list shows, and in what order. No choice reads a large project whole."""

from functools import cached_property
from typing import Any
from urllib.parse import urlencode
from uuid import UUID

from django import forms
from django.db.models import Q, QuerySet, Value
from django.db.models.lookups import Exact, GreaterThan, Range
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from anchorsite.plain.names import sort_key, spellings
from anchorsite.web.cursors import MOST_COUNTED, Run, capped_count
from designs import indexed
from designs.forms import PARTS
from designs.models import Anchor, Project, Status

BY_NAME = ("sort_key", "name")
# Those that an anchor's acceptance can hold, worst first.
VERDICTS = {"fail": _("Fail"), "incomplete": _("Incomplete"), "pass": _("Pass")}
FIGURES = {"creep": indexed.CREEP_INDEX, "length": indexed.FREE_LENGTH}
SORTS = ("name", "status", "verdict", *PARTS, *FIGURES)
_ALL = ("", _("All"))
_LAST_LETTER = "\U0010ffff"


class AnchorFilterForm(forms.Form):
    PARTS, VERDICTS = PARTS, VERDICTS

    q = forms.CharField(label=_("Name"), required=False, widget=forms.SearchInput)
    status = forms.ChoiceField(label=_("Status"), choices=[_ALL, *Status.choices], required=False)
    work_front = forms.ChoiceField(label=_("Work front"), required=False)
    ground_zone = forms.ChoiceField(label=_("Ground zone"), required=False)
    anchor_type = forms.ChoiceField(label=_("Anchor type"), required=False)
    verdict = forms.ChoiceField(
        label=_("Verdict"),
        choices=[_ALL, *VERDICTS.items(), (indexed.NO_VERDICT, _("No verdict"))],
        required=False,
    )

    def __init__(self, data: Any, project: Project) -> None:
        super().__init__(data)
        self.project, self.by_start = project, False
        sort = data.get("sort", "")
        self.sort = sort if sort.removeprefix("-") in SORTS else "name"
        self.names = _names_of_parts(project)
        for key, names in self.names.items():
            self.fields[key].choices = [_ALL, *names.items()]  # type: ignore[attr-defined]

    @cached_property
    def chosen(self) -> dict[str, Any]:
        self.is_valid()
        return {key: value for key, value in self.cleaned_data.items() if value}

    def narrow(self, anchors: QuerySet[Anchor]) -> QuerySet[Anchor]:
        if not self.is_valid():
            return anchors.none()
        anchors = anchors.filter(*(_having(k, v) for k, v in self.chosen.items() if k != "q"))
        return self._named_like(anchors, self.chosen["q"]) if "q" in self.chosen else anchors

    def _named_like(self, anchors: QuerySet[Anchor], typed: str) -> QuerySet[Anchor]:
        """Only the start of a name can be found by an index."""
        plainest, _bare = spellings(typed)
        if plainest and self.project.is_large and not self.data.get("anywhere"):
            self.by_start = True
            return anchors.filter(Range(indexed.SEARCH_KEY, (plainest, plainest + _LAST_LETTER)))
        return anchors.filter(named_like(typed))

    def count(self, narrowed: QuerySet[Anchor]) -> tuple[int, bool]:
        """And whether that is all of them."""
        if self.errors or self.chosen.keys() - {"status"}:
            count = capped_count(narrowed)
            return min(count, MOST_COUNTED), count <= MOST_COUNTED
        if status := self.chosen.get("status"):
            return self.project.status_counts.get(status, 0), True
        return self.project.anchor_count, True

    @cached_property
    def kept(self) -> dict[str, str]:
        """The filters, for another address."""
        return {key: self.data[key] for key in (*self.chosen, "anywhere") if key in self.data}

    def query(self, **more: str) -> str:
        return urlencode(self.kept | more)

    def runs(self, few: QuerySet[Anchor] | None) -> list[Run]:
        """A figure is sorted as `figure`. Anchors that lack it come last either way."""
        key, falling = self.sort.removeprefix("-"), self.sort.startswith("-")
        if key == "name":
            return [Run(key, Q(), BY_NAME, falling)]
        if figure := FIGURES.get(key):
            having = Q(GreaterThan(figure, indexed.NO_FIGURE))
            lacking = Q(Exact(figure, indexed.NO_FIGURE))
            return [Run(key, having, ("figure", *BY_NAME), falling), Run("", lacking, BY_NAME)]
        groups: Any = {
            "status": [status.value for status, _count in self.project.counts],
            "verdict": [*VERDICTS, indexed.NO_VERDICT],
            **self.names,
        }
        values = [self.chosen[key]] if key in self.chosen else list(groups[key])
        if few is not None and key in PARTS and key not in self.chosen:
            # Or each of hundreds of fronts would be asked for its share.
            present = {*few.order_by().values_list(key, flat=True)}
            values = [value for value in values if value in present]
        runs = [Run(f"{key} {value}", _having(key, value), BY_NAME) for value in values]
        return runs[::-1] if falling else runs


def named_like(typed: str, through: str = "") -> Q:
    """So that a50 finds A-50 and A 050. `through` leads to the anchor, as `anchor__` does."""
    plainest, bare = spellings(typed)
    if not bare:
        return Q((f"{through}name__contains", typed))
    lookup = f"{through}search_key__contains"
    return Q((lookup, plainest)) | Q((lookup, bare))


def anchor_address() -> list[str]:
    """What comes before and after an anchor's id. `reverse` is slow for each row of many."""
    any_id = str(UUID(int=0))
    return reverse("anchor", args=[any_id]).split(any_id)


def _having(key: str, value: Any) -> Q:
    return Q(Exact(indexed.VERDICT, value) if key == "verdict" else (key, value))


def _names_of_parts(project: Project) -> dict[str, dict[int, str]]:
    first, *others = (
        model.objects.filter(project=project).order_by().values_list("name", "pk", Value(key))
        for key, model in PARTS.items()
    )
    names: dict[str, dict[int, str]] = {key: {} for key in PARTS}
    for name, pk, key in sorted(first.union(*others, all=True), key=lambda row: sort_key(row[0])):
        names[key][pk] = name
    return names
