import re
from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from anchorsite.plain.names import tidy
from anchorsite.web.languages import say
from designs.models import Project, WorkFront
from testing.equipment.frozen import instruments
from testing.methods import METHODS
from testing.models import InstrumentKind, Kind

MOST_NAMED = 10
_SEPARATOR = re.compile(r"[,;\t\r\n]+")
_UP_TO = re.compile(r"\s+(?:to|al?|hasta|[-–])\s+|\s*(?:\.{2,}|…)\s*")


class DossierForm(forms.Form):
    work_front = forms.ModelChoiceField(
        WorkFront.objects.none(),
        label=_("Work front"),
        required=False,
        empty_label=_("Whole project"),
    )
    anchors = forms.CharField(
        label=_("Anchors"),
        help_text=_("Empty for all of them, or names and runs: A-1 to A-20, B-4."),
        required=False,
        widget=forms.Textarea({"rows": 2}),
    )
    only_accepted = forms.BooleanField(
        label=_("Only accepted anchors, with or without reservation"), required=False
    )

    def __init__(self, data: Any, project: Project, initial: Any = None) -> None:
        super().__init__(data, initial=initial)
        self.project = project
        self.fields["work_front"].queryset = project.workfronts.all()  # type: ignore[attr-defined]

    def clean_anchors(self) -> list[str]:
        """Their ids. A run follows the order of the anchor list."""
        typed = tidy(self.cleaned_data["anchors"])
        anchors = self.project.anchors.filter(removed=False)
        if front := self.cleaned_data.get("work_front"):
            anchors = anchors.filter(work_front=front)
        rows = list(anchors.values_list("name", "pk")) if typed else []
        places = {name.casefold(): place for place, (name, _pk) in enumerate(rows)}
        places |= {name: place for place, (name, _pk) in enumerate(rows)}

        def place_of(name: str) -> int | None:
            return places.get(name, places.get(name.casefold()))

        def items(text: str, mark: re.Pattern[str], most: int = 0) -> list[str]:
            """A name may itself hold a comma or a dash."""
            return [text] if place_of(text) is not None else mark.split(text, maxsplit=most)

        chosen, unknown = set[int](), []
        listed = (item for line in typed.splitlines() for item in items(line.strip(), _SEPARATOR))
        for item in filter(None, map(str.strip, listed)):
            ends = {name: place_of(name) for name in items(item, _UP_TO, 1)}
            unknown += [name or item for name, place in ends.items() if place is None]
            if found := [place for place in ends.values() if place is not None]:
                chosen.update(range(min(found), max(found) + 1))
        if unknown or (typed and not chosen):
            said = _("%(where)s has no anchor named %(names)s.")
            names = ", ".join(unknown[:MOST_NAMED] or [typed])
            raise forms.ValidationError(said % {"where": front or self.project, "names": names})
        return sorted(str(rows[place][1]) for place in chosen)


class LogoForm(forms.Form):
    logo = forms.FileField(
        label=_("Logo"),
        help_text=_("PNG or JPEG. Certificates that are already issued stay as they are."),
        widget=forms.FileInput({"accept": "image/png,image/jpeg"}),
    )


class FieldSheetForm(forms.Form):
    kind = forms.ChoiceField(label=_("Kind"), choices=[("", "–"), *Kind.choices], required=False)
    method = forms.ChoiceField(
        label=_("Method"),
        choices=lambda: [("", "–"), *((key, say(each.title)) for key, each in METHODS.items())],
        required=False,
    )
    extended_creep = forms.BooleanField(label=_("Extended creep test"), required=False)

    def __init__(self, data: Any, project_id: int) -> None:
        super().__init__(data)
        jacks = instruments(project_id).filter(kind=InstrumentKind.JACK)
        self.fields["jack"] = forms.TypedChoiceField(
            label=_("Jack"),
            choices=[("", "–"), *jacks.values_list("pk", "serial")],
            coerce=int,
            empty_value=None,
            required=False,
        )
