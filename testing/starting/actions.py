"""An anchor's test, with all that it needs made on the way."""

from itertools import chain, count
from math import isclose
from typing import Any, NamedTuple

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from anchorsite.models import User
from anchorsite.plain.inputs import InputError
from anchorsite.plain.names import spellings, tidy
from anchorsite.web.languages import show
from designs.access import RECORDERS, acting
from designs.actions.anchors import add_anchors
from designs.actions.projects import save_part
from designs.calc.anchor import named_load_kn
from designs.listing import named_like
from designs.models import AnchorType, GroundZone, Part, Project, WorkFront
from testing.ground.investigations import findings
from testing.load_tests.actions import Start, start_test
from testing.models import LoadTest

_LABELS = ("tendon", "tendon_count")
_RAISING = ("design_resistance_kn", "nominal_load_kn")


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
        _refuse_namesake(project, new.name)
        front = _part(user, WorkFront(project=project), new.work_front, {})
        zone = _zone(user, project, new.ground_zone, cohesive=new.cohesive_ground)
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
        if _is_named(known, name):
            return known
    save_part(user, blank, {"name": name, **values})
    return blank


def _is_named(part: Part, name: str) -> bool:
    return tidy(part.name).casefold() == tidy(name).casefold()


def _refuse_namesake(project: Project, name: str) -> None:
    """As "a4", A-4 would be tested on figures typed here, and with none of its history."""
    near = project.anchors.filter(named_like(name), removed=False).values_list("name", flat=True)
    for known in near:
        if spellings(known)[0] == spellings(name)[0] != "":
            message = _("The project already has %(name)s. Start its test from its own page.")
            raise ValidationError({"name": message % {"name": known}})


def _zone(user: User, project: Project, name: str, *, cohesive: bool) -> GroundZone:
    zones = list(project.groundzones.all())
    # A slip in the name must not free the anchor from the Pc and Ra of its real zone.
    if not any(_is_named(zone, name) for zone in zones) and any(map(findings, zones)):
        message = _("The project has no such zone. Choose one of its own, or add it under Design.")
        raise ValidationError({"ground_zone": message})
    zone = _part(user, GroundZone(project=project), name, {"cohesive_ground": cohesive})
    if zone.cohesive_ground != cohesive:
        message = _("The project has this zone, with the other kind of ground.")
        raise ValidationError({"ground_zone": message})
    return zone


def _type(user: User, project: Project, figures: dict[str, Any]) -> AnchorType:
    """The project's that has these figures, or else a new one that is named by them."""
    types = list(project.anchortypes.all())
    # Left empty, these are the design's: without them, the proof load could be too low.
    told = {k: v for k, v in figures.items() if k not in _LABELS and (v or k not in _RAISING)}
    if same := [t for t in types if all(_agree(getattr(t, k), v) for k, v in told.items())]:
        return max(same, key=lambda each: [getattr(each, key) or 0 for key in _RAISING])
    load = show(named_load_kn(figures), "kN")
    free, bond = show(figures["free_length_m"], "m"), show(figures["bond_length_m"], "m")
    plain = f"{load}, {free} + {bond}"
    names = chain([plain], (f"{plain} ({number})" for number in count(2)))
    name = next(name for name in names if not any(_is_named(each, name) for each in types))
    return _part(user, AnchorType(project=project), name, figures)


def _agree(stored: Any, typed: Any) -> bool:
    """A figure in kips or feet comes back rounded."""
    if isinstance(stored, float) and typed is not None:
        return isclose(stored, typed, rel_tol=1e-3)
    return bool(stored == typed)
