"""What to ask before one anchor is taken for the replacement of another."""

from collections.abc import Iterator
from math import hypot

from django.utils.translation import gettext as _

from anchorsite.web.languages import show
from designs.models import Anchor, Status

# A few spacings. From further off, a wall hardly passes an anchor's load to another.
NEAR_M = 6


def questions(anchor: Anchor, replacement: Anchor) -> Iterator[str]:
    """None for a new anchor of the same load beside the rejected one."""
    names = {"old": anchor, "new": replacement}
    if replacement.work_front_id != anchor.work_front_id:
        yield _("%(new)s is on another work front.") % names
    elif (apart_m := _apart_m(anchor, replacement)) > NEAR_M:
        distance = {"distance": show(apart_m, "m", 2)}
        yield _("%(new)s is %(distance)s from %(old)s.") % (names | distance)
    if replacement.test_status == Status.REJECTED:
        yield _("%(new)s is rejected too.") % names
    elif _decided_first(replacement, anchor):
        yield _("%(new)s was accepted before %(old)s was rejected, for a load of its own.") % names
    if other := replacement.replaces.exclude(pk=anchor.pk).first():
        yield _("%(new)s already replaces %(old)s.") % (names | {"old": other})
    if (new_kn := replacement.lock_off_load_kn or 0) < (anchor.anchor_type.lock_off_load_kn or 0):
        load = {"load": show(new_kn, "kN")}
        yield _("%(new)s has a lower lock-off load, %(load)s.") % (names | load)


def _apart_m(one: Anchor, other: Anchor) -> float:
    """At least: a position that either lacks adds nothing."""
    pairs = (one.chainage_m, other.chainage_m), (one.level_m, other.level_m)
    return hypot(*(a - b for a, b in pairs if a is not None and b is not None))


def _decided_first(one: Anchor, other: Anchor) -> bool:
    # These moments are all in UTC and of one length, so they sort as text.
    first, second = (each.acceptance.get("decided_at") for each in (one, other))
    return bool(first and second and first < second)
