"""Typing readings, correcting them, and dealing with those set aside."""

from typing import Any
from uuid import UUID, uuid4

from django.contrib import messages
from django.core.exceptions import ValidationError
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import path, reverse
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from anchorsite.plain.errors import ConflictError
from anchorsite.web.forms import Request, SettleForm, posted
from designs.access import RECORDERS
from testing.load_tests.actions import submit_test
from testing.load_tests.pages import action_page, open_page
from testing.methods.sheet import Reading
from testing.models import LoadTest, NoteKind, Standing, State, StoredReading
from testing.readings import actions, entry
from testing.readings.columns import Columns
from testing.readings.forms import CorrectionForm
from testing.readings.notes import add_scan
from testing.readings.sources import Source, load_source


def enter(request: Request, test_id: UUID) -> HttpResponse:
    test, context = open_page(request, test_id, RECORDERS)
    refused: dict[str, entry.RowForm] = {}
    # What is sent is read by the columns of the page that sent it, and never by a guess.
    is_asked = request.method == "POST" or "gauges" in request.GET
    columns = Columns.asked(test, request.GET) if is_asked else Columns.usual(test)
    if request.method == "POST":
        forms = entry.typed_rows(test, request.POST, columns)
        refused = {str(form.prefix): form for form in forms if form.errors}
        outcomes = _record(request, test, [form for form in forms if not form.errors])
        all_count = all([_tell(request, outcomes), _keep_scans(request, test)])
        if refused:
            messages.error(request, _("Some rows are not saved yet. Each says why."))
        elif "submit_test" in request.POST and all_count:
            return _submit(request, test)
        else:
            return redirect(request.get_full_path())
    elif test.state != State.OPEN:
        return redirect(test)
    with_reference = any(form["reference_mm"].value() for form in refused.values())
    blocks = entry.blocks(test, refused, columns)
    context |= {
        "blocks": blocks,
        "columns": columns,
        "scans": test.notes.filter(note_kind=NoteKind.SCAN).select_related("photo"),
        "with_reference": with_reference or entry.any_stored(blocks, "reference_mm"),
        "extras": [*refused.values(), *map(entry.extra_form, [columns] * entry.EXTRA_ROWS)],
        "last_decision": test.decisions.first(),
        "set_aside": test.readings.set_aside().select_related("author")[:50],
    }
    return render(request, "readings/entry.html", context)


@require_POST
def enter_row(request: Request, test_id: UUID) -> HttpResponse:
    """Store the one row that was sent, and answer with that row as it now stands."""
    test, context = open_page(request, test_id, RECORDERS)
    context["columns"] = columns = Columns.asked(test, request.GET)
    form = next(iter(entry.typed_rows(test, request.POST, columns)), None)
    if form is None:
        return HttpResponse(status=204)
    row: dict[str, Any] = {"form": form}
    if not form.errors:
        _record(request, test, [form])
        same = test.readings.filter(**form.reading().to_json())
        row = {"stored": same.current().first() or same.last()}
        context["another"] = entry.extra_form(columns) if form.is_extra else None
    return render(
        request, "readings/entry_row.html", {"row": row, "extra": form.is_extra, **context}
    )


def correct(request: Request, test_id: UUID, uid: UUID) -> HttpResponse:
    test, context = open_page(request, test_id, RECORDERS)
    old = get_object_or_404(test.readings, uid=uid)
    read = _with_tablet_gauges(test, old)
    columns = Columns.asked(test, {"pressure": (old.typed or {}).get("load_unit")})
    form = CorrectionForm(
        posted(request), columns=columns, initial={"id": uuid4(), **read._asdict()}
    )

    def save() -> None:
        data = form.cleaned_data
        values = old.values if data["withdrawn"] else form.reading()
        if values == read and not data["withdrawn"]:
            raise ValidationError(_("Nothing has been changed."))
        sent = actions.Sent(
            data["id"], values, old.taken_at, uid, data["withdrawn"], data["reason"]
        )
        if values.load_kn == old.load_kn:
            carried = load_source(old.typed, old.load_carried) == Source.CARRIED
            sent = sent._replace(load_carried=carried)
        if values[:2] == old.slot:
            sent = sent._replace(scheduled_minutes=old.scheduled_minutes)
        _tell(request, actions.record_readings(request.user, test, [sent]))

    return action_page(
        request,
        form,
        save,
        title=_("Correct a reading"),
        lead=_("The earlier version is kept, and the supervisor sees both."),
        back=reverse("enter-readings", args=[test.pk]),
        **context,
    )


def _with_tablet_gauges(test: LoadTest, row: StoredReading) -> Reading:
    """A correction has no `typed`, so it must hold them itself."""
    if not row.typed or row.standing != Standing.CURRENT:
        return row.values
    return next((each for each in test.current_readings() if each[:2] == row.slot), row.values)


def settle(request: Request, test_id: UUID, uid: UUID) -> HttpResponse:
    test, context = open_page(request, test_id, RECORDERS)
    reading = get_object_or_404(test.readings, uid=uid)
    form = SettleForm(posted(request))

    def save() -> None:
        action = actions.use_reading if form.cleaned_data["use"] else actions.dismiss_reading
        action(request.user, test, uid, form.cleaned_data["reason"])

    return action_page(
        request,
        form,
        save,
        title=_("A reading that was set aside"),
        reading=reading,
        rival=test.readings.rivals_of(reading).first(),
        **context,
    )


def _record(request: Request, test: LoadTest, forms: list[entry.RowForm]) -> list[actions.Outcome]:
    return actions.record_readings(request.user, test, [form.sent() for form in forms])


def _keep_scans(request: Request, test: LoadTest) -> bool:
    """Whether every one was kept."""
    kept = True
    for file in request.FILES.getlist("scan"):
        try:
            add_scan(request.user, test, file.name or "", file.read())
            messages.success(request, _("Scan saved: %(name)s.") % {"name": file.name})
        except ValidationError as error:
            kept = False
            messages.error(request, f"{file.name}: {' '.join(error.messages)}")
    return kept


def _tell(request: Request, outcomes: list[actions.Outcome]) -> bool:
    """Whether every reading counts."""
    if count := outcomes.count("stored"):
        messages.success(request, _("Readings saved: %(count)s.") % {"count": count})
    if count := outcomes.count("conflict"):
        notice = _("Kept but set aside, as they clash with other readings: %(count)s.")
        messages.warning(request, notice % {"count": count})
    if count := outcomes.count("held"):
        notice = _("Kept for the supervisor, as the test is no longer open: %(count)s.")
        messages.warning(request, notice % {"count": count})
    return {"stored", "duplicate"}.issuperset(outcomes)


def _submit(request: Request, test: LoadTest) -> HttpResponse:
    if not test.readings.current().exists():
        messages.error(request, _("There are no readings to submit."))
        return redirect("enter-readings", test.pk)
    try:
        submit_test(request.user, test)
        messages.success(request, _("The test is submitted, and awaits a supervisor."))
    except ConflictError as error:
        messages.error(request, str(error))
    return redirect(test)


of_test = [
    path("readings/", enter, name="enter-readings"),
    path("readings/row/", enter_row, name="enter-row"),
    path("readings/<uuid:uid>/correct/", correct, name="correct-reading"),
    path("readings/<uuid:uid>/settle/", settle, name="settle-reading"),
]
