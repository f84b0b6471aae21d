import json
from datetime import date
from typing import Any

from django import forms
from django.db import models
from django.utils import timezone
from django.utils.translation import get_language
from django.utils.translation import gettext_lazy as _

from anchorsite.models import User
from anchorsite.plain.inputs import InputError, Range
from anchorsite.plain.names import run_between, tidy
from anchorsite.web.forms import Folding, NumberField, date_input, reason_field
from anchorsite.web.languages import active_unit, say
from anchorsite.web.time_zones import zone_choices
from designs.calc.anchor import LOADS, RANGES, named_load_kn
from designs.calc.tendons import CATALOGUE, tendon_figures
from designs.calc.works import PLACE_RANGES, WORKS_RANGES
from designs.models import Anchor, AnchorType, GroundZone, Project, Role, WorkFront

WORKS_FIELDS = [
    *("nominal_load_kn", "inclination_deg", "tendon_kind", "restressable", "drilling_length_m"),
    *("bore_diameter_mm", "cased", "grouting", "bulb_diameter_mm", "least_regroutings"),
    *("limit_pressure_mpa", "grout_strength_mpa", "normal_grout_l", "corrosion_protection"),
    *("prestress", "aggressive_ground"),
]
PARTS: dict[str, Any] = {
    "work_front": WorkFront,
    "ground_zone": GroundZone,
    "anchor_type": AnchorType,
}
_DESCRIPTION = {"description": forms.Textarea({"rows": 2})}
_ROLE_HELP = _("Engineers record. Supervisors decide, and may record too. Viewers read.")


class ProjectForm(forms.ModelForm):
    time_zone = forms.ChoiceField(
        label=_("Time zone"),
        required=False,
        help_text=_("That of the site. It gives each test its date."),
    )

    class Meta:
        model = Project
        fields = ["name", "client", "contractor", "location", "time_zone", "language", "units"]
        help_texts = {"units": _("For typing and showing. Changing them alters no stored figure.")}

    def __init__(self, *arguments: Any, **options: Any) -> None:
        super().__init__(*arguments, **options)
        self.fields["language"].required = self.fields["units"].required = False
        zone = self.instance.time_zone
        self.fields["time_zone"].choices = zone_choices(zone)  # type: ignore[attr-defined]
        if not self.instance.pk:
            self.initial["language"] = get_language()

    def clean_language(self) -> str:
        return self.cleaned_data["language"] or self.initial["language"]

    def clean_time_zone(self) -> str:
        is_sent = "time_zone" in self.data
        return self.cleaned_data["time_zone"] if is_sent else self.instance.time_zone

    def clean_units(self) -> str:
        return self.cleaned_data["units"] or self.instance.units


class NewProjectForm(ProjectForm):
    role = forms.ChoiceField(
        label=_("Your role"), choices=Role, initial=Role.SUPERVISOR, help_text=_ROLE_HELP
    )

    class Meta(ProjectForm.Meta):
        fields = ["code", *ProjectForm.Meta.fields]
        help_texts = ProjectForm.Meta.help_texts | {
            "code": _("Short, such as M30-N. Clients use it, so it cannot be changed.")
        }
        error_messages = {"code": {"unique": _("Another project has this code.")}}


class PersonField(forms.ModelChoiceField):
    def label_from_instance(self, obj: Any) -> str:
        return f"{obj} ({obj.username})" if obj.full_name else obj.username


class MemberForm(forms.Form):
    user = PersonField(User.objects.order_by("username"), label=_("User"))
    role = forms.ChoiceField(label=_("Role"), choices=Role, help_text=_ROLE_HELP)

    def __init__(self, data: Any, project: Project) -> None:
        super().__init__(data)
        others = User.objects.filter(is_active=True).exclude(memberships__project=project)
        self.fields["user"].queryset = others.order_by("username")  # type: ignore[attr-defined]


class RoleForm(forms.Form):
    role = forms.ChoiceField(
        label=_("Role"),
        choices=[*Role.choices, ("", _("None: remove from the project"))],
        required=False,
        help_text=_ROLE_HELP,
    )


class WorkFrontForm(forms.ModelForm):
    class Meta:
        model = WorkFront
        fields = ["name", "description"]
        widgets = _DESCRIPTION
        help_texts = {"name": _("A wall, a slope or a stretch of one.")}


class GroundZoneForm(forms.ModelForm):
    class Meta:
        model = GroundZone
        fields = ["name", "description", "cohesive_ground"]
        widgets = _DESCRIPTION
        help_texts = {
            "name": _("Ground in which anchors behave alike. Investigation tests count per zone."),
            "cohesive_ground": _("NLT-257 then holds the proof load for 180 min, not 60."),
        }


def _field_for(field: models.Field, **options: Any) -> forms.Field | None:
    if valid := (RANGES | WORKS_RANGES | PLACE_RANGES).get(field.name):
        return NumberField(valid, label=field.verbose_name, required=not field.blank, **options)
    return field.formfield(**options)


class AnchorTypeForm(Folding, forms.ModelForm):
    seldom_title = _("Active or passive; aggressive ground")
    seldom_names: tuple[str, ...] = ("prestress", "aggressive_ground")

    tendon = forms.ChoiceField(
        label=_("Tendon"),
        required=False,
        choices=lambda: [
            ("", _("Not from the catalogue")),
            *((key, say(tendon.name)) for key, tendon in CATALOGUE.items()),
        ],
        help_text=_(
            "Fills in the four figures below. Change them to match the steel's certificate."
        ),
    )

    class Meta:
        model = AnchorType
        fields = [
            "name",
            "service_life",
            "tendon",
            "tendon_count",
            *RANGES,
            *WORKS_FIELDS,
            "description",
        ]
        widgets = {
            **_DESCRIPTION,
            "tendon_count": forms.TextInput({"inputmode": "numeric", "class": "number"}),
        }
        formfield_callback = _field_for
        help_texts = {
            "external_length_m": _("From the anchor head to where the jack grips the tendon."),
            "lock_off_load_kn": _("Empty only if it is not left stressed, as a soil nail is not."),
            "nominal_load_kn": _("FHWA GEC 4 calls it the design load, DL, and needs it."),
            "drilling_length_m": _("Empty: the free length plus the bond length."),
            "bore_diameter_mm": _("Of the casing's outside, if it is cased."),
            "design_resistance_kn": _("Rd. If it is given, it bears on the proof load."),
        }

    def __init__(self, *arguments: Any, **options: Any) -> None:
        super().__init__(*arguments, **options)
        # The model checks its limits only after `clean` has multiplied by the count.
        self.fields["tendon_count"].validators = [
            *AnchorType._meta.get_field("tendon_count").validators
        ]
        self.tendon_keys = list(tendon_figures(next(iter(CATALOGUE)), 1))
        units = {key: active_unit(RANGES[key].unit) for key in self.tendon_keys}
        catalogue = {
            name: {key: units[key].shown(value) for key, value in tendon_figures(name, 1).items()}
            for name in CATALOGUE
        }
        self.fields["tendon"].widget.attrs |= {
            "data-catalogue": json.dumps(catalogue),
            "data-decimals": json.dumps({key: unit.decimals(1) for key, unit in units.items()}),
        }
        self.fields["nominal_load_kn"].heading = _("For the protocol and the site's checks")  # type: ignore[attr-defined]
        self.fields["lock_off_load_kn"].filled_in = True  # type: ignore[attr-defined]
        for key in self.tendon_keys:
            self.fields[key].required = False
            self.fields[key].filled_in = True  # type: ignore[attr-defined]

    def clean(self) -> dict[str, Any]:
        data = self.cleaned_data
        if not named_load_kn(data) and not self.errors.keys() & {*LOADS, "nominal_load_kn"}:
            self.add_error("lock_off_load_kn", _("Give this, or for a nail its design resistance."))
        if data.get("prestress") and data.get("nominal_load_kn", 0) is None:
            self.add_error("nominal_load_kn", _("An active or passive anchor is judged on this."))
        if "tendon_count" not in data:
            return data
        figures = tendon_figures(data["tendon"], data["tendon_count"]) if data.get("tendon") else {}
        for key in self.tendon_keys:
            if key in data and data[key] is None:
                data[key] = figures.get(key)
                if data[key] is None:
                    self.add_error(key, _("Type this figure, or choose a tendon."))
            elif key in data and key in self.changed_data and _as_filled_in(key, data, figures):
                data[key] = figures[key]
        return data


def _as_filled_in(key: str, typed: dict[str, Any], listed: dict[str, float]) -> bool:
    """Whether it is the catalogue's figure, as the page rounds that in the project's units."""
    unit = active_unit(RANGES[key].unit)
    rounding = 0.51 / 10 ** unit.decimals(1)
    return key in listed and abs(unit.shown(typed[key] - listed[key])) < rounding


class AnchorForm(forms.ModelForm):
    class Meta:
        model = Anchor
        fields = ["name", "work_front", "ground_zone", "anchor_type", "installed_on", *PLACE_RANGES]
        formfield_callback = _field_for
        widgets = {"installed_on": date_input()}
        help_texts = {"installed_on": _("Empty while it is only planned.")}

    def __init__(self, data: Any, project: Project, **options: Any) -> None:
        super().__init__(data, **options)
        for name in PARTS:
            field: Any = self.fields[name]
            field.queryset = field.queryset.filter(project=project)
            if field.queryset.count() == 1:
                field.empty_label = None

    def clean_installed_on(self) -> date | None:
        day = self.cleaned_data["installed_on"]
        if day and day > timezone.localdate():
            raise forms.ValidationError(_("This day has not come yet."))
        return day


class AnchorRunForm(AnchorForm):
    last_name = forms.CharField(
        label=_("Up to"),
        max_length=50,
        required=False,
        help_text=_("For a run, its last name: A-1 up to A-40 makes forty anchors."),
    )
    spacing_m = NumberField(
        Range(-100, 100, "m"),
        label=_("Spacing"),
        required=False,
        help_text=_("In a run, from each anchor to the next along the wall."),
    )
    field_order = ["name", "last_name"]

    def clean(self) -> dict[str, Any]:
        data = self.cleaned_data
        if first := data.get("name"):
            try:
                self.names = run_of_names(first, data.get("last_name") or first)
            except forms.ValidationError as error:
                self.add_error("last_name", error)
        return data


def run_of_names(first: str, last: str) -> list[str]:
    try:
        return run_between(tidy(first), tidy(last))
    except InputError as error:
        raise forms.ValidationError(say(error.reason)) from None


class ReplacementForm(forms.Form):
    replaced_by = forms.CharField(
        label=_("Replaced by"),
        max_length=50,
        required=False,
        help_text=_("The name of the new anchor. Empty: it is not replaced."),
    )
    add = forms.BooleanField(
        label=_("Add it as a new anchor"),
        required=False,
        help_text=_("It is planned, with this one's work front, ground zone, type and position."),
    )
    reason = reason_field(
        required=False, help_text=_("Needed for an anchor that is far off, weaker or in use.")
    )

    def __init__(self, data: Any, anchor: Anchor) -> None:
        super().__init__(data, initial={"replaced_by": anchor.replaced_by})
        self.anchors = anchor.project.anchors.filter(removed=False)

    def clean_replaced_by(self) -> Anchor | None:
        self.name = tidy(self.cleaned_data["replaced_by"])
        replacement = self.anchors.filter(name=self.name).first()
        if not self["add"].data:
            if self.name and not replacement:
                message = _("The project has no anchor of this name. Tick the box to add it.")
                raise forms.ValidationError(message)
        elif replacement or not self.name:
            raise forms.ValidationError(_("A new anchor needs a name of its own."))
        return replacement
