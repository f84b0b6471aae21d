"""What waits on the engineers, what on the supervisors, and which calibrations need renewing."""

from datetime import date
from typing import Any, NamedTuple

from django.db.models import Exists, OuterRef, QuerySet
from django.utils.translation import gettext as _

from designs.models import Project, Role, Status
from designs.summaries import summary
from reports.overview.progress import ACCEPTED
from testing.equipment.frozen import calibration_state, instruments
from testing.models import (
    Choice,
    Decision,
    Instrument,
    LoadCell,
    LoadTest,
    Nonconformity,
    Protocol,
    Record,
    State,
    StoredReading,
)
from testing.models.doubts import IN_DOUBT
from testing.records.forms import TENSIONING

FIRST_SHOWN = 6


class Pile(NamedTuple):
    """Things of one kind that wait on one role. Each has a name and an address."""

    role: Role
    title: str
    things: QuerySet[Any]


def piles(project: Project) -> dict[str, Pile]:
    """Nothing is read until a pile is looked at."""
    tests = (
        LoadTest.objects.filter(project=project, cancelled=False)
        .select_related("anchor")
        .only("number", "anchor__name")
        .order_by("started_at", "pk")
    )
    later = Decision.objects.filter(load_test=OuterRef("load_test"), pk__gt=OuterRef("pk"))
    returns = Decision.objects.filter(~Exists(later), decision=Choice.RETURN)
    returned = Exists(returns.filter(load_test=OuterRef("pk")))
    open_tests = tests.filter(state=State.OPEN)
    anchors = project.anchors.filter(removed=False).only("name", "project")
    tensioned = Record.objects.current().filter(anchor=OuterRef("pk"), form=TENSIONING.key)
    stressed = project.anchortypes.exclude(lock_off_load_kn=None)
    records = Record.objects.filter(project=project).select_related("anchor")
    breached = Nonconformity.objects.open().filter(project=project).values("anchor")
    drafts = Protocol.objects.filter(project=project, approved_at=None).select_related("project")
    engineers = {
        "returned": (_("Tests returned"), open_tests.filter(returned)),
        "open": (_("Tests still open"), open_tests.filter(~returned)),
        "untensioned": (
            _("Accepted, with no tensioning record"),
            anchors.filter(~Exists(tensioned), status__in=ACCEPTED, anchor_type__in=stressed),
        ),
        "rejected": (_("Rejected, and not replaced"), anchors.filter(status=Status.REJECTED)),
        "silent": (
            _("Load cells that are silent"),
            LoadCell.objects.silent().filter(project=project).select_related("anchor"),
        ),
        "sent_back": (_("Protocol sent back"), drafts.exclude(reviewed_by=None)),
    }
    supervisors = {
        "submitted": (
            _("Tests to decide"),
            tests.filter(state=State.SUBMITTED).order_by("submitted_at", "pk"),
        ),
        "doubts": (_("Acceptances in doubt"), anchors.filter(IN_DOUBT)),
        "readings": (
            _("Tests with readings set aside"),
            tests.filter(pk__in=StoredReading.objects.set_aside().values("load_test")),
        ),
        "records": (_("Records set aside"), records.set_aside()),
        "unplaced": (_("Field work to place"), project.unplacedworks.filter(settled_by=None)),
        "nonconformities": (
            _("Anchors with open nonconformities"),
            anchors.filter(pk__in=breached),
        ),
        "draft": (_("Protocol to approve"), drafts.filter(reviewed_by=None)),
    }
    by_role: dict[Role, dict[str, Any]] = {Role.ENGINEER: engineers, Role.SUPERVISOR: supervisors}
    return {key: Pile(role, *pile) for role, own in by_role.items() for key, pile in own.items()}


def waiting_on(project: Project) -> dict[str, list[dict[str, Any]]]:
    """For each role, the top of each pile that is not empty."""
    found: dict[str, list[dict[str, Any]]] = {Role.ENGINEER.value: [], Role.SUPERVISOR.value: []}
    for key, pile in piles(project).items():
        if (top := top_of(project, key, pile))["count"]:
            found[pile.role].append({"key": key, "title": pile.title, **top})
    return found


def top_of(project: Project, key: str, pile: Pile) -> dict[str, Any]:
    def read() -> dict[str, Any]:
        count = pile.things.count()
        return {"count": count, "first": list(pile.things[: min(count, FIRST_SHOWN)])}

    # The others are found without looking at the work that is done.
    return summary(project, key, read) if key == "untensioned" else read()


def calibrations_due(project: Project, today: date) -> list[tuple[Instrument, str]]:
    """The instruments in use whose calibration is missing, expired or about to, soonest first."""
    in_use = instruments(project.pk).filter(retired=False).select_related("project")
    ordered = sorted(
        in_use, key=lambda each: each.calibration.valid_until if each.calibration else date.min
    )
    states = ((each, calibration_state(each.calibration, today)) for each in ordered)
    return [(each, state) for each, state in states if state != "valid"]
