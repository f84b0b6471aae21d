from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from anchorsite.plain.inputs import InputError
from anchorsite.plain.wording import Message
from anchorsite.web.forms import NumberBox, NumberField, reason_field
from anchorsite.web.languages import active_unit, say, show
from testing.methods.sheet import (
    DISPLACEMENT,
    LAST_STEP,
    LOAD,
    MINUTES,
    MOST_GAUGES,
    Reading,
    mean_mm,
)
from testing.readings.actions import Sent
from testing.readings.columns import Columns
from testing.readings.sources import Source

GAUGE_NAMES = [f"gauge_{number}_mm" for number in range(1, MOST_GAUGES + 1)]


class ReadingForm(forms.Form):
    id = forms.UUIDField(widget=forms.HiddenInput)
    step = forms.IntegerField(
        label=_("Step"),
        min_value=0,
        max_value=LAST_STEP,
        widget=forms.TextInput({"inputmode": "numeric", "autocomplete": "off", "class": "number"}),
    )
    minutes = NumberField(MINUTES, label=_("Minute"))
    load_kn = NumberField(LOAD, label=_("Load"))
    displacement_mm = NumberField(DISPLACEMENT, label=_("Displacement"))
    reference_mm = NumberField(DISPLACEMENT, label=_("Reference gauge"), required=False)
    pulled_out = forms.BooleanField(label=_("Pulled out"), required=False)

    def reading(self) -> Reading:
        data = self.cleaned_data
        return Reading(**{name: data[name] for name in Reading._fields if name in data})


class PressureField(forms.CharField):
    """Its cleaned value is the load in kN."""

    def __init__(self, columns: Columns, **options: Any) -> None:
        box = NumberBox({"inputmode": "decimal", "autocomplete": "off", "class": "number"})
        super().__init__(label=_("Pressure"), widget=box, required=False, **options)
        self.columns, self.unit = columns, columns.pressure_unit

    def clean(self, value: Any) -> float | None:
        try:
            return self.columns.load_kn(text) if (text := super().clean(value)) else None
        except InputError as error:
            raise forms.ValidationError(say(error.reason)) from None


class RowForm(ReadingForm):
    """One row. Its prefix names its place in the plan, or is `x…` for an extra reading."""

    use_required_attribute = False
    # The page's script says so when it has filled the load in, from the row above or the plan.
    load_carried = forms.BooleanField(required=False)
    load_confirmed = forms.BooleanField(required=False)

    def __init__(self, data: Any = None, columns: Columns | None = None, **options: Any) -> None:
        super().__init__(data, **options)
        self.fields["load_kn"].required = False
        self.pressure_unit = columns.pressure_unit if columns else ""
        self.signs = columns.signs if columns and columns.gauge_count else []
        self.typed: dict[str, Any] | None = None
        if columns and self.pressure_unit:
            self.fields["load_kn"] = PressureField(columns)
        if self.signs:
            del self.fields["displacement_mm"]
        for number, name in enumerate(GAUGE_NAMES[: len(self.signs)], 1):
            self.fields[name] = NumberField(DISPLACEMENT, label=_gauge_label(number))
        for field in self.fields.values():
            field.widget.attrs["aria-label"] = field.label or ""

    @property
    def is_extra(self) -> bool:
        return str(self.prefix).startswith("x")

    @property
    def slot(self) -> tuple[int, float]:
        return self.cleaned_data["step"], self.cleaned_data["minutes"]

    def gauges(self) -> list[forms.BoundField]:
        return [self[name] for name in GAUGE_NAMES[: len(self.signs)] or ["displacement_mm"]]

    def gauges_mean_mm(self) -> float:
        signed = zip(self.signs or [1], self.gauges(), strict=True)
        return mean_mm(tuple(sign * self.cleaned_data[box.name] for sign, box in signed))

    def take_as_read(self, offset_mm: float, planned_step: int) -> None:
        """Works out the displacement of a valid row, and keeps what the instruments showed."""
        data, offset_mm = self.cleaned_data, offset_mm if self.signs else 0.0
        data["displacement_mm"] = round(self.gauges_mean_mm() + offset_mm, 6)
        if problem := DISPLACEMENT.problem(data["displacement_mm"]):
            self.add_error(self.gauges()[0].name, say(problem))
            return
        load, source = (self["load_kn"].data or "").strip(), Source.TYPED
        if data["load_carried"] or data["load_confirmed"]:
            source = Source.CARRIED if data["load_carried"] else Source.CONFIRMED
        self.typed = {
            "load": load or show(data["load_kn"], "kN", symbol=False),
            "load_unit": (load and self.pressure_unit) or active_unit("kN").symbol,
            "load_source": source.value,
            "gauges": [box.data.strip() for box in self.gauges()],
            "gauge_unit": active_unit("mm").symbol,
            "signs": self.signs or [1],
            "offset_mm": offset_mm,
            "planned_step": planned_step,
        }

    def sent(self) -> Sent:
        data = self.cleaned_data
        sent = Sent(data["id"], self.reading(), load_carried=data["load_carried"])
        if self.typed:
            return sent._replace(typed=self.typed, scheduled_minutes=data["minutes"])
        return sent


def _gauge_label(number: int) -> str:
    return say(Message("Gauge {number}", number=number))


class CorrectionForm(ReadingForm):
    withdrawn = forms.BooleanField(
        label=_("Withdraw this reading"),
        required=False,
        help_text=_("It stays in the record, and no longer counts."),
    )
    reason = reason_field()

    def __init__(self, *arguments: Any, columns: Columns | None = None, **options: Any) -> None:
        super().__init__(*arguments, **options)
        if columns and columns.pressure_unit:
            self.fields["pressure"] = PressureField(
                columns, help_text=_("If you give it, the load is worked out from it.")
            )
        self.fields["reference_mm"].help_text = _("A gauge on the wall, if one was read.")
        self.old_gauges_mm = tuple(self.initial.get("gauges_mm") or ())
        self.gauge_names = GAUGE_NAMES[: len(self.old_gauges_mm)]
        for place, name in enumerate(self.gauge_names):
            self.fields[name] = NumberField(
                DISPLACEMENT,
                label=_gauge_label(place + 1),
                initial=self.old_gauges_mm[place],
                required=False,
            )
            self.fields["displacement_mm"].help_text = _(
                "It follows a corrected gauge. If only this is changed, the gauges no longer count."
            )
        self.order_fields(["id", "step", "minutes", "load_kn", "pressure", *self.gauge_names])

    def reading(self) -> Reading:
        reading, old_mm = super().reading(), self.old_gauges_mm
        if (load_kn := self.cleaned_data.get("pressure")) is not None:
            reading = reading._replace(load_kn=load_kn)
        if not old_mm:
            return reading
        typed_mm = zip((self.cleaned_data[name] for name in self.gauge_names), old_mm, strict=True)
        new_mm = tuple(old if new is None else new for new, old in typed_mm)
        if reading.displacement_mm != self.initial["displacement_mm"]:
            return reading if new_mm == old_mm else reading._replace(gauges_mm=new_mm)
        if new_mm != old_mm:
            head_mm = round(reading.displacement_mm + mean_mm(new_mm) - mean_mm(old_mm), 9)
            if problem := DISPLACEMENT.problem(head_mm):
                raise forms.ValidationError({"displacement_mm": say(problem)})
            reading = reading._replace(displacement_mm=head_mm)
        return reading._replace(gauges_mm=new_mm)
