"""The project at a glance."""

from tests.routes import MEMBERS, Route

ROUTES = {
    "overview": Route(MEMBERS),
    "waiting": Route(MEMBERS),
    "zone-comparison": Route(MEMBERS, on="zone"),
}
