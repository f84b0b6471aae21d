"""An anchor's test, with all that it needs made on the way."""

from itertools import count
from typing import Any, NamedTuple

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from anchorsite.models import User
from anchorsite.plain.inputs import InputError
from anchorsite.plain.names import tidy
from anchorsite.web.languages import show
from designs.access import RECORDERS, acting
from designs.actions.anchors import add_anchors
from designs.actions.projects import save_part
from designs.calc.anchor import named_load_kn
from designs.models import AnchorType, GroundZone, Part, Project, WorkFront
from testing.load_tests.actions import Start, start_test
from testing.models import LoadTest


class NewAnchor(NamedTuple):
    name: str
    work_front: str
    ground_zone: str
    cohesive_ground: bool
    figures: dict[str, Any]
    """Of its type."""


def start_with_anchor(user: User, project: Project, new: NewAnchor, start: Start) -> LoadTest:
    """All of it, or nothing."""
    with acting(user, project.pk, RECORDERS):
        front = _part(user, WorkFront(project=project), new.work_front, {})
        ground = {"cohesive_ground": new.cohesive_ground}
        zone = _part(user, GroundZone(project=project), new.ground_zone, ground)
        if zone.cohesive_ground != new.cohesive_ground:
            message = _("The project has this zone, with the other kind of ground.")
            raise ValidationError({"ground_zone": message})
        kind = _type(user, project, new.figures)
        parts = {"work_front": front, "ground_zone": zone, "anchor_type": kind}
        (anchor,) = add_anchors(user, project, [new.name], parts)
        try:
            return start_test(user, anchor, start)[0]
        except InputError as error:
            # A sheet has the type's nominal load under this name.
            key = error.key.replace("design_load_kn", "nominal_load_kn")
            raise InputError(key, error.reason) from None


def _part(user: User, blank: Part, name: str, values: dict[str, Any]) -> Any:
    """The project's of this name, or else a new one with these values."""
    for known in type(blank)._default_manager.filter(project=blank.project):
        if tidy(known.name).casefold() == tidy(name).casefold():
            return known
    save_part(user, blank, {"name": name, **values})
    return blank


def _type(user: User, project: Project, figures: dict[str, Any]) -> AnchorType:
    """Named by its figures. A namesake is shared only if every one of them agrees."""
    load = show(named_load_kn(figures), "kN")
    free, bond = show(figures["free_length_m"], "m"), show(figures["bond_length_m"], "m")
    numbers = count(2)
    name = plain = f"{load}, {free} + {bond}"
    while True:
        found = _part(user, AnchorType(project=project), name, figures)
        if all(getattr(found, key) == value for key, value in figures.items()):
            return found
        name = f"{plain} ({next(numbers)})"
