"""What all forms share: number fields, their look, and how they run an action."""

from collections.abc import Callable
from typing import Any

from django import forms
from django.core.exceptions import ValidationError
from django.forms.renderers import TemplatesSetting
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils.translation import gettext_lazy as _

from anchorsite.errors import ConflictError
from anchorsite.inputs import InputError, Range
from anchorsite.languages import active_language, say
from anchorsite.models import User
from anchorsite.numbers import parse_number
from anchorsite.wording import plain

LONGEST_REASON = 2000


class Request(HttpRequest):
    """A request that has passed the sign-in middleware."""

    user: User


class Renderer(TemplatesSetting):
    form_template_name = "forms/form.html"
    field_template_name = "forms/field.html"


class NumberField(forms.Field):
    """A text box, because Chromium's number box turns 12,5 into 125."""

    def __init__(self, valid: Range, **options: Any) -> None:
        self.valid = valid
        self.unit = valid.unit
        widget = forms.TextInput({"inputmode": "decimal", "autocomplete": "off", "class": "number"})
        super().__init__(widget=widget, **options)

    def to_python(self, value: Any) -> float | None:
        if value is None or not value.strip():
            return None
        try:
            return parse_number(value, self.valid)
        except InputError as error:
            raise ValidationError(say(error.reason)) from None

    def prepare_value(self, value: Any) -> Any:
        if not isinstance(value, int | float):
            return value
        text: str = plain(value, 9)
        if len(text.partition(".")[2]) == 3:
            text += "0"  # or it might be refused as thousands when it comes back
        return text.replace(".", active_language().decimal_mark)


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


def run_action(form: forms.BaseForm, action: Callable[[], HttpResponse]) -> HttpResponse | None:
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
    action: Callable[[], HttpResponse],
    template: str = "form_page.html",
    **context: Any,
) -> HttpResponse:
    """The template takes `title`, and optionally `lead`, `button`, `back` and `project`."""
    return run_action(form, action) or render(request, template, {"form": form, **context})
