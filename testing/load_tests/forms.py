from datetime import date, datetime, time, timedelta
from typing import Any
from uuid import uuid4

from django import forms
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from anchorsite.web.forms import Folding, NumberField, date_input, reason_field
from anchorsite.web.languages import say, show
from designs.calc.anchor import ANCHOR_LOAD, RANGES
from designs.models import Anchor
from testing.equipment.frozen import equipment_json, only_jack, usual_resolution_mm
from testing.load_tests.actions import Start
from testing.load_tests.inputs import OPTIONS, method_for_nails, usual_method
from testing.methods import METHODS, PROJECT
from testing.methods.method import Method
from testing.methods.own_lengths import LENGTHS
from testing.methods.sheet import GAUGE_BASES, LOAD_RESOLUTION, RESOLUTION
from testing.models import Kind, Protocol


def is_recent(day: date) -> bool:
    return timedelta() <= timezone.localdate() - day <= timedelta(days=3650)


def _require_recent(day: date) -> None:
    if not is_recent(day):
        raise forms.ValidationError(_("Give a day in the last ten years."))


def noon_of(day: date | None) -> datetime | None:
    """None for today."""
    if day and day < timezone.localdate():
        return timezone.make_aware(datetime.combine(day, time(12)))
    return None


class OptionsForm(Folding, forms.Form):
    seldom_title = _("Fixed reference")
    seldom_names: tuple[str, ...] = ("measured_from",)

    resolution_mm = NumberField(
        RESOLUTION,
        label=_("Gauge resolution"),
        initial=usual_resolution_mm,
        help_text=_("The smallest division of the displacement gauge."),
    )
    load_resolution_kn = NumberField(
        LOAD_RESOLUTION,
        label=_("Load resolution"),
        required=False,
        help_text=_("The smallest division of the load display. Empty: the listed jack's."),
    )
    measured_from = forms.TypedChoiceField(
        label=_("Displacement measured from"),
        choices=lambda: [("", "–"), *((key, say(text)) for key, text in GAUGE_BASES.items())],
        empty_value=None,
        required=False,
        help_text=_("Investigation and suitability tests need a fixed base (Guide §5.1)."),
    )
    proof_load_kn = NumberField(
        ANCHOR_LOAD,
        label=_("Proof load"),
        required=False,
        help_text=_("Only if the protocol sets its own. Empty: the standard's."),
    )

    jack = forms.TypedChoiceField(label=_("Jack"), coerce=int, required=False)
    gauges = forms.TypedMultipleChoiceField(
        label=_("Gauges"), coerce=int, required=False, widget=forms.CheckboxSelectMultiple
    )

    def __init__(self, data: Any, project_id: int, kept: Any = (), **options: Any) -> None:
        """`kept` are instruments that a test already has, even if since retired."""
        super().__init__(data, **options)
        known = {each["id"]: each for each in [*kept, *equipment_json(project_id)]}
        for name, kind in [("jack", "jack"), ("gauges", "gauge")]:
            choices = [(key, each["serial"]) for key, each in known.items() if each["kind"] == kind]
            unlisted = [("", _("Unlisted"))] if kind == "jack" else []
            if choices:
                self.fields[name].choices = unlisted + choices  # type: ignore[attr-defined]
            else:
                del self.fields[name]

    def equipment(self) -> list[dict[str, Any]]:
        chosen = [self.cleaned_data.get("jack"), *self.cleaned_data.get("gauges", [])]
        return [{"id": key} for key in chosen if key]

    def options(self) -> dict[str, float | None]:
        return {key: self.cleaned_data.get(key) for key in OPTIONS}


class StartForm(OptionsForm):
    id = forms.UUIDField(widget=forms.HiddenInput, required=False)
    kind = forms.ChoiceField(label=_("Kind"), choices=Kind)
    method = forms.ChoiceField(label=_("Method"))
    extended_creep = forms.BooleanField(
        label=_("Extended creep test"),
        required=False,
        help_text=_("Only for a suitability test to FHWA GEC 4: every peak is held."),
    )
    tested_on = forms.DateField(
        label=_("Tested on"),
        required=False,
        widget=date_input(),
        validators=[_require_recent],
        help_text=_("If you are copying an earlier day's sheet."),
    )
    field_order = ["kind", "method", "extended_creep", "jack", "gauges"]

    def __init__(self, data: Any, project_id: int, **options: Any) -> None:
        super().__init__(data, project_id, **options)
        choices = [(key, say(each.title)) for key, each in METHODS.items() if each is not PROJECT]
        if own := (Protocol.in_force(project_id) or Protocol()).own_methods:
            names = dict.fromkeys(own[kind]["name"] for kind in Kind.values if kind in own)
            choices.insert(0, (PROJECT.id, " / ".join(names)))
        self.fields["method"].choices = choices  # type: ignore[attr-defined]

    def clean_tested_on(self) -> datetime | None:
        return noon_of(self.cleaned_data["tested_on"])

    def start(self) -> Start:
        data = self.cleaned_data
        asked = Start(data["method"], data["kind"], self.options(), self.equipment(), data["id"])
        return asked._replace(started_at=data["tested_on"], loaded_at=data["tested_on"])


def usual_start(project_id: int) -> dict[str, Any]:
    """What `StartForm` first shows."""
    method, jack = usual_method(project_id), only_jack(project_id)
    return {"id": uuid4(), "kind": Kind.ACCEPTANCE, "method": method, "jack": jack}


class NailOptionsForm(OptionsForm):
    def ask_for_lengths(self, anchor: Anchor, after: str) -> None:
        labels = {
            "bond_length_m": _("Bonded length of the test nail"),
            "free_length_m": _("Unbonded length in the hole"),
            "external_length_m": _("Length outside, to the jack's nut"),
        }
        figures, names = anchor.sheet_data(), list(self.fields)
        for key, label in labels.items():
            usual = _("Empty: %(length)s.") % {"length": show(figures[key], "m")}
            self.fields[key] = NumberField(
                RANGES[key], label=label, required=False, help_text=usual
            )
        self.order_fields([*names[: names.index(after) + 1], *labels])

    def options(self) -> dict[str, float | None]:
        return super().options() | {k: self.cleaned_data[k] for k in LENGTHS if k in self.fields}


class AnchorStartForm(NailOptionsForm, StartForm):
    """For an anchor that the project has. It asks only what could apply to that one."""

    enhanced_creep = forms.BooleanField(
        label=_("Enhanced creep test"),
        required=False,
        help_text=_("For a proof test to FHWA GEC 4 after regrouting: it is held 60 min."),
    )
    field_order = ["kind", "method", "enhanced_creep", "extended_creep", "jack", "gauges"]

    def __init__(self, data: Any, anchor: Anchor) -> None:
        super().__init__(data, anchor.project_id, initial=usual_start(anchor.project_id))
        method = METHODS[self.initial["method"]]
        if not anchor.lock_off_load_kn:
            method = method_for_nails(anchor.project_id) or method
            self._for_a_nail(method)
        if method.own_lengths:
            self.ask_for_lengths(anchor, after="method")
        used = {self.initial["method"], *anchor.load_tests.values_list("method", flat=True)}
        if not any("enhanced_creep" in METHODS[method].options for method in used):
            del self.fields["enhanced_creep"]

    def _for_a_nail(self, method: Method) -> None:
        """The other standards would refuse it."""
        self.initial["method"] = method.id
        del self.fields["extended_creep"]
        methods: Any = self.fields["method"]
        methods.choices = [
            (key, title)
            for key, title in methods.choices
            if key == PROJECT.id or not METHODS[key].locks_off
        ]
        if len(methods.choices) == 1 and method.test_names:
            kinds: Any = self.fields["kind"]
            kinds.choices = [(kind, say(name)) for kind, name in method.test_names.items()]


class InputsForm(NailOptionsForm):
    reason = reason_field()


class CriticalLoadForm(forms.Form):
    critical_creep_load_kn = NumberField(
        ANCHOR_LOAD,
        label=_("Critical creep load"),
        required=False,
        help_text=_("Empty: the constructed one. Both are kept and shown."),
    )
    reason = reason_field()
