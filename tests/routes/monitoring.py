"""Load cells and their series."""

from django.core.files.uploadedfile import SimpleUploadedFile

from testing.monitoring.actions import record_loads, save_cell
from tests.routes import MEMBERS, RECORDERS, Route, form

IN_MARCH_2025_S = 1_741_000_000
REASON = {"reason": "Because."}


def populate(world):
    site = world.site
    world.monitored = site.add_anchor("SECRET-monitored")
    save_cell(site.engineer, world.monitored, {"serial": "SECRET"})
    record_loads(site.engineer, world.monitored, lambda _intake: [[IN_MARCH_2025_S, 470, None]])
    return {}


def _file(_world):
    return {"file": SimpleUploadedFile("a.csv", b"Time,SECRET-monitored\n2025-04-01 10:00,470\n")}


def _of_anchor(get, post=None, body=None):
    return Route(get, post, body, on="monitored")


MARCH = {"first": "2025-03-01", "last": "2025-03-31", **REASON}
ROUTES = {
    "monitoring": Route(MEMBERS),
    "monitoring-report": Route(MEMBERS),
    "import-loads": form(RECORDERS, _file),
    "anchor-loads": _of_anchor(MEMBERS),
    "export-loads": _of_anchor(MEMBERS),
    "import-anchor-loads": _of_anchor(RECORDERS, RECORDERS, _file),
    "withdraw-loads": _of_anchor(RECORDERS, RECORDERS, MARCH),
    "edit-cell": _of_anchor(RECORDERS, RECORDERS, {"serial": "C-2"}),
    "retire-cell": _of_anchor(RECORDERS, RECORDERS, REASON),
    "api-loads": _of_anchor(
        MEMBERS, RECORDERS, [{"taken_at": "2025-04-01T10:00Z", "load_kn": 470}]
    ),
    "api-load-cell": _of_anchor(MEMBERS, RECORDERS, {"data": {"serial": "C-2"}}),
    "api-monitoring": Route(MEMBERS),
}
