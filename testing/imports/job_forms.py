"""The forms of a whole job: how its tests were done, and what to do with each of its tables."""

from copy import deepcopy
from datetime import date
from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from anchorsite.tables import MOST_ROWS, Choices, Question
from testing.equipment.frozen import only_jack, usual_resolution_mm
from testing.imports.forms import MOST_MB, RemapForm, UploadForm, WithDetails
from testing.imports.remembered import overlaid
from testing.imports.schedule_plan import LONGEST_NAME
from testing.load_tests.forms import StartForm
from testing.load_tests.inputs import usual_method
from testing.models import Import, Kind

AT_UPLOAD = ("kind", "method", "jack", "tested_on")


def _add_test_fields(form: WithDetails, project_id: int, only: tuple[str, ...] = ()) -> None:
    """Those with which one test is started."""
    fields = StartForm(None, project_id).fields
    fields["kind"].initial, fields["method"].initial = Kind.ACCEPTANCE, usual_method(project_id)
    fields["tested_on"].help_text = _("Empty: today.")
    fields["overrule"] = forms.BooleanField(
        label=_("Use this kind, method and day even where a table states its own")
    )
    form.detail_keys = [name for name in fields if name != "id" and (name in only or not only)]
    for name in form.detail_keys:
        form.fields[name] = fields[name]
        fields[name].required = False


class JobUploadForm(UploadForm):
    def __init__(self, data: Any, files: Any, entry: Import) -> None:
        super().__init__(data, files, entry.subject)
        self.fields["file"].help_text = _(
            "CSV, XLSX, XLS, ODS or a ZIP of them, up to %(size)s MB and %(rows)s readings."
        ) % {"size": MOST_MB, "rows": MOST_ROWS}
        _add_test_fields(self, entry.project_id, AT_UPLOAD)
        self.initial["jack"] = only_jack(entry.project_id)

    def details(self) -> dict[str, Any]:
        given = {key: value for key, value in super().details().items() if value}
        usual = {key: self.fields[key].initial for key in ("kind", "method")}
        return usual | {"resolution_mm": usual_resolution_mm()} | given


class JobForm(RemapForm):
    """The columns and questions are those of the one table that is shown."""

    def __init__(self, data: Any, entry: Import, preview: dict[str, Any]) -> None:
        self.tests, self.shown = preview.get("tests", []), preview.get("shown", "")
        super().__init__(data, entry, preview)
        _add_test_fields(self, entry.project_id)
        if day := self.initial.get("tested_on"):
            self.initial["tested_on"] = date.fromisoformat(day)
        for test in self.tests:
            self._add_row(test, f"{test['anchor']} {test['source']}".strip())
        readable = [t for t in self.tests if t["anchor"] and not t["left_out"]]
        self.shown_name = next((_called(t) for t in readable if t["key"] == self.shown), "")
        if self.shown and len(readable) > 1:
            listed = [(test["key"], _called(test)) for test in readable]
            self._choice("shown", _("The table that is shown here"), listed, self.shown)

    def _add_row(self, test: dict[str, Any], called: str) -> None:
        key, question = test["key"], test["question"]
        self.fields[f"out-{key}"] = forms.BooleanField(label=_("Leave out"), required=False)
        self.initial[f"out-{key}"] = test["left_out"]
        if test["needs_anchor"]:
            box = forms.CharField(label=_("Anchor"), max_length=LONGEST_NAME, required=False)
            box.widget.attrs |= {"aria-label": f"{box.label}, {called}", "autocomplete": "off"}
            self.fields[f"anchor-{key}"], self.initial[f"anchor-{key}"] = box, test["anchor"]
        # Those of a layout are asked once, of the table that is shown.
        is_its_own = question and question["options"] and not Question(**question).of_layout
        if is_its_own and key != self.shown:
            self._choice(f"own-{key}", question["message"], [("", "–"), *question["options"]])

    def test_rows(self) -> list[tuple[dict[str, Any], Any, Any]]:
        return [
            (test, self._bound(f"anchor-{test['key']}"), self._bound(f"own-{test['key']}"))
            for test in self.tests
        ]

    def layout_fields(self) -> list[forms.BoundField]:
        return [*filter(None, [self._bound("shown")]), *super().layout_fields()]

    def table_choices(self) -> Choices:
        of_layout = self.entry.choices.get("layouts", {}).get(self.preview.get("layout"), {})
        own = self.entry.choices.get("tables", {}).get(self.shown, {}).get("choices", {})
        return overlaid(Choices.from_json(of_layout), Choices.from_json(own))

    def _kept(self, table: Choices) -> dict[str, Any]:
        altered, is_altered = self.altered(), table != self.table_choices()
        layouts, tables = (deepcopy(self.entry.choices.get(k, {})) for k in ("layouts", "tables"))
        if is_altered:
            shared = table.for_layout()
            layouts[self.preview["layout"]] = shared.to_json()
            answers = {k: each for k, each in table.answers.items() if k not in shared.answers}
            own = Choices(table.header_row, answers=answers)
            tables.setdefault(self.shown, {})["choices"] = own.to_json()
        for test in self.tests:
            key, said = test["key"], tables.get(test["key"], {})
            if f"out-{key}" in altered:
                said["left_out"] = altered[f"out-{key}"]
            if f"anchor-{key}" in altered:
                said["anchor"] = altered[f"anchor-{key}"]
            if answer := altered.get(f"own-{key}"):
                own = Choices.from_json(said.get("choices", {}))
                said["choices"] = own.answered(Question(**test["question"]), answer).to_json()
            if said:
                tables[key] = said
        # Once its questions are answered, the next table that has one is shown.
        shown = altered.get("shown", self.shown if is_altered and not self.questions else "")
        return {"layouts": layouts, "tables": tables, "shown": shown}


def _called(test: dict[str, Any]) -> str:
    source = test["source"]
    return test["anchor"] if source in ("", test["anchor"]) else f"{test['anchor']} ({source})"
