"""Clean passes, shown on one sheet and accepted from it. Each is still a decision of its own."""

from collections.abc import Sequence
from math import floor
from typing import Any, NamedTuple
from uuid import UUID

from django.core.exceptions import PermissionDenied, ValidationError
from django.utils.translation import gettext as _

from anchorsite.celery import jobs_gathered
from anchorsite.models import User
from anchorsite.plain.errors import ConflictError
from anchorsite.templatetags.ui import amount, beside
from anchorsite.web.languages import follow_project, in_units
from designs.access import SUPERVISORS, acting, require
from testing.load_tests import findings
from testing.load_tests.access import visible_test
from testing.load_tests.record_warnings import Surroundings
from testing.models import Choice, Evaluation, LoadTest, NoteKind, Standing, Verdict
from testing.review import actions
from testing.review.queue import Entry, reasons_apart

MOST_ON_A_SHEET = 48
_NOT_COUNTING = (Standing.SUPERSEDED, Standing.DISMISSED)


class Shown(NamedTuple):
    """What the sheet showed of a test."""

    test_id: UUID
    evaluation_id: UUID
    warnings_seen: str

    def __str__(self) -> str:
        return " ".join(map(str, self))


class Margin(NamedTuple):
    title: str
    figures: str
    percent: int
    """What is left before the nearest limit, as a share of that limit."""


def accept_together(user: User, shown: Sequence[Shown], site_url: str) -> dict[LoadTest, str]:
    """Those that were not accepted, and why. One refusal holds up no other."""
    tests = [visible_test(user, each.test_id) for each in shown]
    for project_id in {test.project_id for test in tests}:
        require(user, project_id, SUPERVISORS)
    with jobs_gathered():
        return {
            test: reason
            for test, each in zip(tests, shown, strict=True)
            if (reason := _refusal(user, test, each, site_url))
        }


def _refusal(user: User, test: LoadTest, shown: Shown, site_url: str) -> str:
    follow_project(test.project.units, test.zone)
    said = test.decision and (test.decision.decided_by_id, test.decision.decision)
    if said == (user.pk, Choice.ACCEPT) and test.evaluation_id == shown.evaluation_id:
        return ""  # The button was pressed twice.
    not_clean = _("It is not a clean pass. Decide on its own page.")
    # `decide` takes a complete investigation too, and that sets the limits of other tests.
    if Evaluation.objects.filter(pk=shown.evaluation_id).exclude(verdict=Verdict.PASS).exists():
        return not_clean
    # With no comment and nothing acknowledged, `decide` refuses a test that has any warning.
    review = actions.Review(
        str(shown.evaluation_id), Choice.ACCEPT, warnings_seen=shown.warnings_seen, acknowledged=()
    )
    try:
        with acting(user, test.project_id, SUPERVISORS):
            if reasons := reasons_apart(Surroundings(test)):
                return " ".join([*reasons, not_clean])
            actions.decide(user, test, review, site_url)
    except ValidationError:
        return not_clean
    except (ConflictError, PermissionDenied) as error:
        return str(error)
    return ""


def card(entry: Entry) -> dict[str, Any]:
    """With all that its own page says beside the verdict, though none of it is a warning."""
    test, around = entry.test, entry.around
    assert test.evaluation
    with in_units(test.project.units):
        result = test.evaluation.result
        tolerances, notes = findings.split_notes(result)
        noted = (
            n.get_note_kind_display() for n in around.notes if n.note_kind != NoteKind.SUBMITTED
        )
        return {
            "test": test,
            "shown": str(Shown(test.pk, test.evaluation.pk, entry.warnings_seen)),
            "proof_load": amount(result["proof_load_kn"], "kN"),
            "margins": margins(result, test.inputs),
            "tolerances": tolerances,
            "notes": [*(note["message"] for note in notes), *dict.fromkeys(noted), *entry.flags],
            "corrected_count": sum(
                each["count"] for each in around.tallies if each["standing"] in _NOT_COUNTING
            ),
        }


def margins(result: dict[str, Any], inputs: dict[str, Any]) -> list[Margin]:
    """Of a pass: each hold by the figure that decided it, and the free length."""
    found, holds = [], findings.holds(result, inputs)
    for check in result["checks"]:
        value, limit, unit = check["value"], check["limit"], check["unit"]
        if value is None or not limit:
            continue
        if check["id"] == "free_length":
            figures = f"{beside(value, limit, unit=unit)} {'≥' if value >= limit else '≤'}"
            share = abs(value - limit) / limit
        elif check["id"] in holds or check["id"].startswith(("creep", "load_loss", "total")):
            figures = f"{beside(value, limit, unit=unit)} /"
            if (hold := holds.get(check["id"])) and hold.decided_by == "all_readings":
                value, figures = result["trusted"][check["id"]]["high"], f"{hold.range} /"
            share = 1 - value / limit
        else:
            continue
        percent = min(max(floor(100 * share + 1e-9), 0), 100)
        found.append(Margin(check["title"], f"{figures} {amount(limit, unit)}", percent))
    return found
