"""What a project needs before its anchors can be accepted with nothing missing."""

from typing import Any, NamedTuple

from django.db.models import Exists, OuterRef, QuerySet
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from anchorsite.prepared import RowsOf
from designs.access import RECORDERS
from designs.models import Anchor, AnchorType, GroundZone, Member, Project, Role, WorkFront
from testing.models import Calibration, InstrumentKind, Protocol


class Item(NamedTuple):
    title: Any
    help: Any
    route: str
    needs: tuple[str, ...] = ()


_PARTS = ("front", "zone", "type")
ITEMS = {
    "front": Item(
        _("Add a work front"), _("A wall, a slope or a stretch of one."), "add-work-front"
    ),
    "zone": Item(
        _("Add a ground zone"), _("Ground in which anchors behave alike."), "add-ground-zone"
    ),
    "type": Item(
        _("Add an anchor type"),
        _("The tendon, lengths and load that several anchors share."),
        "add-anchor-type",
    ),
    "anchors": Item(
        _("Add anchors"), _("One, or a whole run such as A-1 to A-40."), "add-anchors", _PARTS
    ),
    "jack": Item(
        _("Add the jack and its calibration"),
        _("Pressures can then be typed, and each test names its jack."),
        "equipment",
    ),
    "protocol": Item(
        _("Have the protocol approved"),
        _("It says how the anchors are built and tested (Guide §4.8)."),
        "protocol",
    ),
    "people": Item(
        _("Add a member"),
        _("It takes two people: nobody decides on a test that they recorded."),
        "members",
    ),
}


class Line(NamedTuple):
    number: int
    item: Item
    address: str
    can_be_done: bool


def checklist(project: Project) -> list[Line]:
    """What is still to do."""
    done = _done(project)
    return [
        Line(number, item, reverse(item.route, args=[project.code]), all(map(done.get, item.needs)))
        for number, (key, item) in enumerate(ITEMS.items(), 1)
        if not done[key]
    ]


def _done(project: Project) -> dict[str, bool]:
    return dict(zip(ITEMS, *_found(project.pk), strict=True))


def _whether_done() -> QuerySet[Any, Any]:
    """In one query, which counts nothing."""
    recorders = Member.objects.filter(role__in=RECORDERS, user__is_active=True)
    others = recorders.filter(project=OuterRef("project")).exclude(pk=OuterRef("pk"))
    rows: dict[str, QuerySet[Any]] = {
        "front": WorkFront.objects.all(),
        "zone": GroundZone.objects.all(),
        "type": AnchorType.objects.all(),
        "anchors": Anchor.objects.filter(removed=False),
        "jack": Calibration.objects.filter(withdrawn=False, instrument__kind=InstrumentKind.JACK),
        "protocol": Protocol.objects.filter(approved_at__isnull=False),
        "people": recorders.filter(Exists(others), role=Role.SUPERVISOR),
    }
    own = (Exists(rows[key].filter(project=OuterRef("pk"))) for key in ITEMS)
    return Project.objects.order_by().values_list(*own)


_found = RowsOf("project", "pk", _whether_done)
