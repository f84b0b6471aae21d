from typing import Any
from uuid import uuid4, uuid5

from django import forms
from django.utils.text import slugify
from django.utils.translation import get_language
from django.utils.translation import gettext_lazy as _

from anchorsite.web.time_zones import follow_zone, zone_choices, zone_named
from designs.calc.anchor import RANGES
from designs.forms import AnchorTypeForm, NewProjectForm
from designs.models import Anchor, Part, Project, WorkFront
from testing.load_tests.actions import Start
from testing.load_tests.forms import StartForm, usual_start
from testing.starting.actions import NewAnchor

FIGURES = ["service_life", "tendon", "tendon_count", *RANGES, "nominal_load_kn"]
_STEEL = ("tendon_area_mm2", "elastic_modulus_gpa", "yield_strength_mpa", "tensile_strength_mpa")
_LENGTHS = ("free_length_m", "bond_length_m", "external_length_m")
# Every default that bears on the verdict is in one of these, in plain sight.
GROUPS = (
    (_("Project"), ("project_name", "code", "time_zone")),
    (_("Anchor"), ("name", "work_front", "ground_zone", "cohesive_ground")),
    ("", ("lock_off_load_kn", *_LENGTHS)),
    ("", ("tendon", "tendon_count", "service_life")),
    ("", _STEEL),
    (_("Load test"), ("kind", "method", "resolution_mm", "tested_on", "jack", "gauges")),
)
SELDOM = (
    *("nominal_load_kn", "design_resistance_kn"),
    *("proof_load_kn", "load_resolution_kn", "extended_creep", "measured_from"),
)
_NO_PROJECT = 0


def _name_field(label: Any, model: Any = WorkFront) -> forms.CharField:
    return forms.CharField(label=label, max_length=model._meta.get_field("name").max_length)


class AnchorTestForm(StartForm, AnchorTypeForm):
    """An anchor that the project does not have yet, and its test."""

    name = _name_field(_("Name"), Anchor)
    work_front = _name_field(_("Work front"))
    ground_zone = _name_field(_("Ground zone"))
    # With no default, as the wrong one would pass a hold that is too short.
    cohesive_ground = forms.TypedChoiceField(
        label=_("Cohesive ground"),
        choices=[("", ""), ("yes", _("Yes")), ("no", _("No"))],
        coerce=lambda answer: answer == "yes",
        help_text=_("Clay or silt around the bond length."),
    )

    seldom_title, seldom_names = _("Nominal load, a proof load of your own, and more"), SELDOM

    class Meta(AnchorTypeForm.Meta):
        fields = FIGURES

    def __init__(self, data: Any, project: Project | None) -> None:
        project_id = project.pk if project else _NO_PROJECT
        super().__init__(data, project_id, initial=usual_start(project_id) | {"tendon_count": None})
        self.known: dict[str, list[Part]] = {
            "work_front": list(project.workfronts.all()) if project else [],
            "ground_zone": list(project.groundzones.all()) if project else [],
        }
        for key, first in [("work_front", _("Front 1")), ("ground_zone", _("Zone 1"))]:
            self.fields[key].widget.attrs |= {"list": f"known-{key}", "autocomplete": "off"}
            if len(known := self.known[key]) < 2:
                self.initial[key] = str(known[0] if known else first)

    def groups(self) -> list[tuple[Any, list[forms.BoundField]]]:
        return [(title, found) for title, names in GROUPS if (found := self._bound(names))]

    def _bound(self, names: tuple[str, ...]) -> list[forms.BoundField]:
        return [self[name] for name in names if name in self.fields]

    def anchor(self) -> NewAnchor:
        data = self.cleaned_data
        figures = {key: data[key] for key in FIGURES}
        place = (data["work_front"], data["ground_zone"], data["cohesive_ground"])
        return NewAnchor(data["name"], *place, figures)

    def start(self) -> Start:
        """A second click gives the same id. Going back to change a figure gives another."""
        sent = repr(sorted(self.cleaned_data.items()))
        return super().start()._replace(id=uuid5(self.cleaned_data["id"] or uuid4(), sent))


class FirstTestForm(AnchorTestForm):
    """The same, in a project that does not exist yet."""

    project_name = _name_field(_("Name"), Project)
    code = forms.CharField(
        label=_("Code"),
        max_length=20,
        required=False,
        help_text=_("It cannot be changed. Empty: made from the name."),
    )
    time_zone = forms.ChoiceField(
        label=_("Time zone"),
        choices=zone_choices,
        required=False,
        help_text=NewProjectForm.base_fields["time_zone"].help_text,
    )
    field_order = ["time_zone"]

    def __init__(self, data: Any, units: str) -> None:
        super().__init__(data, None)
        self.units = units

    def clean_time_zone(self) -> str:
        """It comes first, as the day of the test is a day in this zone."""
        follow_zone(zone_named(self.cleaned_data["time_zone"]))
        return self.cleaned_data["time_zone"]

    def project_values(self) -> dict[str, Any]:
        data = self.cleaned_data
        values = {"name": data["project_name"], "time_zone": data["time_zone"]}
        values |= {"code": data["code"] or _free_code(values["name"]), "units": self.units}
        form = NewProjectForm(values | {"language": get_language(), "role": "supervisor"})
        if not form.is_valid():
            raise forms.ValidationError(form.errors.as_data())
        return {key: form.cleaned_data[key] for key in form.Meta.fields}


def _free_code(name: str) -> str:
    stem = slugify(name).upper()[:16].rstrip("-_") or "P"
    taken = {*Project.objects.filter(code__startswith=stem).values_list("code", flat=True)}
    codes = [stem, *(f"{stem}-{number}" for number in range(2, len(taken) + 2))]
    return next(code for code in codes if code not in taken)
