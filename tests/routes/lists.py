"""Lists, changes to many anchors, and archiving."""

from tests.routes import MEMBERS, RECORDERS, SUPERVISORS, USERS, Route, form


def _new_anchor(world):
    site = world.site
    parts = {"work_front": site.front, "ground_zone": site.zone, "anchor_type": site.type}
    return {"project": "WALL", "name": "N-1"} | {key: part.name for key, part in parts.items()}


ROUTES = {
    "change-anchors": form(RECORDERS, lambda w: {"anchor": w.planned.pk, "level_m": "7"}),
    "api-projects": Route(USERS),
    "api-anchors": Route(MEMBERS, RECORDERS, _new_anchor, by_query=True),
    # A test awaits its decision, and the project is not archived.
    "archive-project": form(SUPERVISORS, stores=False),
    "bring-back": Route(post=SUPERVISORS, stores=False),
}
