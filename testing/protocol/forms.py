from typing import Any

from django import forms
from django.db import models
from django.utils.translation import gettext_lazy as _

from anchorsite.web.forms import Folding, NumberField, reason_field
from testing.methods.built_in import BUILT_IN
from testing.models import Kind, Protocol
from testing.protocol.fields import (
    COUNTS,
    MONTHS,
    MOST_MONTHS,
    MOST_PLANNED,
    RANGES,
    SERVICE_LOSS,
    WRITTEN,
)
from testing.records.forms import CEMENT_AS_SOLD

_HEADINGS = {
    "drawing_reference": _("Drawings and procedures"),
    "binder": _("Grout"),
    "test_method": _("Tests planned"),
    "lift_off_tolerance_percent": _("Limits, as shares of the lock-off load"),
    "lift_off_first_months": _("Checks in service"),
}


def _field_for(field: models.Field, **options: Any) -> forms.Field | None:
    options |= {"label": field.verbose_name, "required": not field.blank}
    if field.name in RANGES:
        written = CEMENT_AS_SOLD if field.name == "cement_class_mpa" else None
        return NumberField(RANGES[field.name], written, **options)
    if field.name in (*COUNTS, *MONTHS):
        least, most = (1, MOST_MONTHS) if field.name in MONTHS else (0, MOST_PLANNED)
        box = forms.TextInput({"inputmode": "numeric", "class": "number"})
        return forms.IntegerField(min_value=least, max_value=most, widget=box, **options)
    if field.name == "test_method":
        return forms.ChoiceField(choices=[("", "–"), *((key, key) for key in BUILT_IN)], **options)
    if field.name == "witnessed_kinds":
        boxes = forms.CheckboxSelectMultiple
        return forms.MultipleChoiceField(choices=Kind.choices, widget=boxes, **options)
    if isinstance(field, models.TextField):
        options["widget"] = forms.Textarea({"rows": 3})
    return field.formfield(**options)


class DraftForm(Folding, forms.ModelForm):
    drawing_file = forms.FileField(label=_("Copy of the drawings"), required=False)
    remove_file = forms.BooleanField(required=False)
    field_order = ["drawing_reference", "drawing_file", "remove_file"]
    seldom_title, seldom_names = _("Load loss at the service load"), SERVICE_LOSS

    class Meta:
        model = Protocol
        fields = WRITTEN
        formfield_callback = _field_for
        help_texts = {
            "drawing_reference": _("Number and revision of those that number the anchors."),
            "grouting_procedure": _("Volumes, flow rates and pressures."),
            "cement_class_mpa": _("42.5 or higher (Guide §4.5.2)."),
            "water_cement_ratio": _("Usually 0.4 to 0.6 in one stage (Guide §4.5.2)."),
            "regrout_water_cement_ratio": _("0.9 to 1.2 for IR and IRS (Guide §4.5.2)."),
            "grout_density_kg_m3": _("Over 1500 kg/m³ (Guide §4.5.2)."),
            "laboratory_tests": _(
                "Viscosity, strength at 7 and 28 days, bleeding, change of volume and density."
            ),
            "control_tests": _("Viscosity and density."),
            "test_load_factor": _("Empty: 1.33 for permanent anchors, 1.20 for temporary ones."),
            "suitability_tests_planned": _("At least 3; 3 % of anchors is recommended"),
            "witnessed_kinds": _("On the tablet. Without that, accepting takes a reservation."),
            "lift_off_tolerance_percent": _("Either side of the lock-off load."),
            "alarm_low_percent": _("For the residual load, such as 90."),
            "alarm_high_percent": _("For the residual load, such as 110."),
            "service_loss_percent": _("The Guide sets no limit. Empty: the loss is only shown."),
            "lift_off_first_months": _("Counted from stressing."),
            "lift_off_percent": _("Of each work front. Empty: all."),
        }

    def __init__(self, data: Any, files: Any, draft: Protocol) -> None:
        super().__init__(data, files, instance=draft)
        for name, heading in _HEADINGS.items():
            self.fields[name].heading = heading  # type: ignore[attr-defined]
        for field in self.fields.values():
            # A draft may lack anything, but §4.8 calls little of it optional.
            field.filled_in = True  # type: ignore[attr-defined]
        if draft.drawing_file:
            self.fields["remove_file"].label = _("Remove %(name)s") % {"name": draft.drawing_file}
        else:
            del self.fields["remove_file"]

    def values(self) -> dict[str, Any]:
        typed = self.cleaned_data
        values = {key: typed[key] for key in WRITTEN}
        if typed["drawing_file"] or typed.get("remove_file"):
            values["drawing_file"] = typed["drawing_file"]
        return values


class AnswerForm(forms.Form):
    seen = forms.CharField(widget=forms.HiddenInput)
    acknowledged = forms.BooleanField(label=_("I acknowledge the failed checks"), required=False)
    comment = reason_field(label=_("Comment"), required=False)
