"""What all forms share: number fields, their look, and how they run an action."""

import re
from collections.abc import Callable
from contextlib import suppress
from typing import Any

from django import forms
from django.core.exceptions import ValidationError
from django.forms.renderers import TemplatesSetting
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.html import format_html
from django.utils.safestring import SafeString
from django.utils.translation import gettext_lazy as _

from anchorsite.models import User
from anchorsite.plain.errors import ConflictError
from anchorsite.plain.inputs import InputError, Range
from anchorsite.plain.numbers import NEVER_THOUSANDS, figure_within, parse_number
from anchorsite.plain.units import UNITS, Unit, unit_in
from anchorsite.plain.wording import plain, symbol_for
from anchorsite.web.languages import active_language, active_unit, lazy_say, say

LONGEST_REASON = 2000


class Request(HttpRequest):
    """A request that has passed the sign-in middleware."""

    user: User


class Renderer(TemplatesSetting):
    form_template_name = "forms/form.html"
    field_template_name = "forms/field.html"


class Folding(forms.BaseForm):
    """Keeps the fields that few need at its end, closed until one holds a value or an error."""

    seldom_title: Any = ""
    seldom_names: tuple[str, ...] = ()

    def seldom(self) -> list[forms.BoundField]:
        return [self[name] for name in self.seldom_names if name in self.fields]

    def seldom_is_used(self) -> bool:
        return any(field.errors or field.value() for field in self.seldom())


class Typed(str):
    """What a number box holds, and what its page knew: its units, and the value it first showed."""

    units: str | None = None
    stored: float | None = None

    @classmethod
    def of(cls, text: str, units: str | None, stored: float | None = None) -> "Typed":
        made = cls(text)
        made.units, made.stored = units, stored
        return made


class NumberBox(forms.TextInput):
    """Where a project may choose the unit, a hidden input brings back the rest of `Typed`."""

    has_choice_of_unit = False

    def render(self, name: str, value: Any, attrs: Any = None, renderer: Any = None) -> SafeString:
        box = super().render(name, value, attrs, renderer)
        if not self.has_choice_of_unit:
            return box
        stored = getattr(value, "stored", None)
        shown = active_language().units + ("" if stored is None else f" {stored!r}")
        return format_html('{}<input type="hidden" name="{}-shown" value="{}">', box, name, shown)

    def value_from_datadict(self, data: Any, files: Any, name: str) -> Any:
        text = data.get(name)
        units, _space, stored = data.get(f"{name}-shown", "").partition(" ")
        if text is None or units not in UNITS:
            return text
        with suppress(ValueError):
            return Typed.of(text, units, float(stored))
        return Typed.of(text, units)


class NumberField(forms.Field):
    """A text box, because Chromium's number box turns 12,5 into 125.

    It is shown and typed in the active units. Its initial and cleaned values are in stored ones.
    """

    def __init__(self, valid: Range, written: str | None = None, **options: Any) -> None:
        self.valid, self.written = valid, written
        self.unit: Any = lazy_say(symbol_for(valid.unit))
        keys = "text" if written else "decimal"
        widget = NumberBox({"inputmode": keys, "autocomplete": "off", "class": "number"})
        widget.has_choice_of_unit = len({unit_in(units, valid.unit) for units in UNITS}) > 1
        super().__init__(widget=widget, **options)

    def to_python(self, value: Any) -> float | None:
        if value is None or not value.strip():
            return None
        typed_in, unit = self._unit_of(value), active_unit(self.valid.unit)
        if typed_in != unit:
            raise ValidationError(self._units_changed(value, typed_in, unit), "units")
        try:
            return self._stored(value)
        except InputError as error:
            raise ValidationError(say(error.reason)) from None

    def prepare_value(self, value: Any) -> Any:
        unit = active_unit(self.valid.unit)
        if isinstance(value, str) and self._unit_of(value) != unit:
            with suppress(InputError):
                value = self._stored(value)
        if not isinstance(value, int | float):
            return value
        text = self._text(value, unit).replace(".", active_language().decimal_mark)
        return Typed.of(text, active_language().units, value)

    def _unit_of(self, text: str) -> Unit:
        return unit_in(getattr(text, "units", None) or active_language().units, self.valid.unit)

    def _stored(self, text: str) -> float:
        """A box that is left as it was shown keeps its value, however that was rounded."""
        unit, first = self._unit_of(text), getattr(text, "stored", None)
        possible = first is not None and not self.valid.problem(first)
        if first is not None and possible and text.replace(",", ".") == self._text(first, unit):
            return first
        if (named := figure_within(text, self.written)) and not self.valid.problem(named):
            return named
        return parse_number(text, self.valid, unit)

    def _text(self, stored: float, unit: Unit) -> str:
        value = unit.shown(stored)
        text: str = plain(value, 9)
        if self.widget.has_choice_of_unit and len(text.partition(".")[2]) > 6:
            text = plain(value, unit.decimals(3))
        if unit.symbol not in NEVER_THOUSANDS and re.fullmatch(r"-?[1-9]\d{0,2}\.\d{3}", text):
            text += "0"  # or it might be refused as thousands when it comes back
        return text

    def _units_changed(self, text: str, typed_in: Unit, unit: Unit) -> str:
        notice = _(
            "The project's units changed while this page was open. You gave %(text)s %(old)s."
            " Check it in %(new)s, and save again."
        )
        return notice % {"text": text.strip(), "old": typed_in.symbol, "new": unit.symbol}


def date_input() -> forms.DateInput:
    return forms.DateInput({"type": "date"}, format="%Y-%m-%d")


def reason_field(**options: Any) -> forms.CharField:
    options.setdefault("label", _("Reason"))
    return forms.CharField(max_length=LONGEST_REASON, widget=forms.Textarea({"rows": 3}), **options)


class ReasonForm(forms.Form):
    reason = reason_field()


def posted(request: HttpRequest) -> Any:
    """The data to bind a form to: none until it is sent."""
    return request.POST if request.method == "POST" else None


def run_action(
    form: forms.BaseForm, action: Callable[[], HttpResponse | None]
) -> HttpResponse | None:
    """Run the action if the form is valid. A refusal lands beside its field, and gives None."""
    if not form.is_valid():
        return None
    try:
        return action()
    except ValidationError as error:
        for field, errors in error.update_error_dict({}).items():
            form.add_error(field if field in form.fields else None, ValidationError(errors))
    except InputError as error:
        field = error.key.rpartition(".")[2]
        form.add_error(field if field in form.fields else None, say(error.reason))
    except ConflictError as error:
        form.add_error(None, str(error))
    return None


def form_page(
    request: HttpRequest,
    form: forms.BaseForm,
    action: Callable[[], HttpResponse | None],
    template: str = "form_page.html",
    **context: Any,
) -> HttpResponse:
    """The template takes `title`, and optionally `lead`, `button`, `back` and `project`.

    An action that gives no response leads to `back`.
    """
    done = run_action(form, lambda: action() or redirect(context["back"]))
    return done or render(request, template, {"form": form, **context})


def reason_page(request: HttpRequest, act: Callable[[str], Any], **context: Any) -> HttpResponse:
    """Asks only why, and then leads to `back`."""
    form = ReasonForm(posted(request))
    return form_page(request, form, lambda: act(form.cleaned_data["reason"]), **context)


class SettleForm(forms.Form):
    use = forms.TypedChoiceField(
        label=_("This reading"),
        coerce=lambda choice: choice == "use",
        choices=[("use", _("Counts, in place of any it clashes with")), ("no", _("Is not used"))],
        widget=forms.RadioSelect,
    )
    reason = reason_field()
