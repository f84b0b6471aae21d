from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from anchorsite.plain.inputs import Range
from anchorsite.tables.units import BAR, KN
from anchorsite.web.forms import NumberField, date_input
from testing.attachments.files import MOST_MB
from testing.equipment.calibration import FORCE, INTERCEPT, PRESSURE, SLOPE
from testing.equipment.calibration_table import read_table
from testing.equipment.frozen import usual_resolution_mm
from testing.methods.sheet import RESOLUTION

LONGEST_TABLE = 20_000
_FROM_HEADER = ("", _("As the header line says"))


class InstrumentForm(forms.Form):
    serial = forms.CharField(label=_("Serial number"), max_length=60)
    description = forms.CharField(label=_("Description"), max_length=200, required=False)

    def __init__(self, data: Any, adding: bool, **options: Any) -> None:
        super().__init__(data, **options)
        if not adding:
            self.fields["retired"] = forms.BooleanField(
                label=_("Retired"),
                required=False,
                help_text=_("No longer offered for new tests. Those that used it keep it."),
            )


class JackForm(InstrumentForm):
    resolution_bar = NumberField(
        Range(0.001, 100, "bar"),
        label=_("Smallest division (pressure)"),
        required=False,
        help_text=_("If its display shows pressure."),
    )
    resolution_kn = NumberField(
        Range(0.001, 500, "kN"),
        label=_("Smallest division (load)"),
        required=False,
        help_text=_("If its display shows load."),
    )
    has_load_cell = forms.BooleanField(
        label=_("It has a load cell"),
        required=False,
        help_text=_("In line with the jack, beside its pressure gauge."),
    )


class GaugeForm(InstrumentForm):
    resolution_mm = NumberField(
        RESOLUTION,
        label=_("Gauge resolution"),
        initial=usual_resolution_mm,
        help_text=_("The smallest division of the displacement gauge."),
    )
    counts_down = forms.BooleanField(
        label=_("Counts down"),
        required=False,
        help_text=_("Its reading falls as the tendon stretches."),
    )


class CalibrationForm(forms.Form):
    """As it stands, for a gauge, or a jack that reads load directly."""

    calibrated_on = forms.DateField(
        label=_("Calibrated on"), widget=date_input(), help_text=_("Valid for one year.")
    )
    reference = forms.CharField(
        label=_("Certificate"), max_length=300, help_text=_("Its laboratory and number.")
    )
    file = forms.FileField(label=_("Copy of the certificate"), required=False)

    def __init__(self, data: Any, files: Any) -> None:
        super().__init__(data, files)
        self.fields["file"].help_text = _("Up to %(most)s MB.") % {"most": MOST_MB}

    def values(self) -> dict[str, Any]:
        return self.cleaned_data


class TableForm(CalibrationForm):
    points = forms.CharField(
        label=_("Table"),
        max_length=LONGEST_TABLE,
        # Stripping would shift the line numbers that a refusal names.
        strip=False,
        widget=forms.Textarea({"rows": 8, "spellcheck": "false"}),
        help_text=_("Paste two columns, load and pressure. A header line may give their units."),
    )
    first_column = forms.ChoiceField(
        label=_("First column"),
        required=False,
        choices=[_FROM_HEADER, ("load", _("Load")), ("pressure", _("Pressure"))],
    )
    load_unit = forms.ChoiceField(
        label=_("Unit of load"), required=False, choices=[_FROM_HEADER, *((u, u) for u in KN)]
    )
    pressure_unit = forms.ChoiceField(
        label=_("Unit of pressure"),
        required=False,
        choices=[_FROM_HEADER, *((u, u) for u in BAR)],
    )

    def values(self) -> dict[str, Any]:
        typed = self.cleaned_data
        layout = typed["first_column"], typed["load_unit"], typed["pressure_unit"]
        return typed | {"points": read_table(typed["points"], *layout)}


class LineForm(CalibrationForm):
    slope_kn_per_bar = NumberField(
        SLOPE, label=_("Slope"), help_text=_("Load = slope × pressure + intercept.")
    )
    intercept_kn = NumberField(INTERCEPT, label=_("Intercept"), initial=0)
    highest_bar = NumberField(
        PRESSURE, label=_("Highest pressure"), help_text=_("The highest that was calibrated.")
    )


class ConverterForm(forms.Form):
    load_kn = NumberField(FORCE, label=_("Load"), required=False)
    pressure_bar = NumberField(PRESSURE, label=_("Pressure"), required=False)

    def __init__(self, data: Any) -> None:
        super().__init__(data)
        for field in self.fields.values():
            field.filled_in = True  # type: ignore[attr-defined]
