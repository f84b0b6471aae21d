"""An anchor's acceptance as clients are given it."""

from datetime import datetime
from typing import Any

from django.db.models import QuerySet

from anchorsite.web.time_zones import zone_named
from designs.models import Anchor
from testing.acceptance.status import DATED, UNTESTED, moment
from testing.models.load_tests import day_tested

_COLUMNS = {
    "anchor_id": "id",
    "project": "project__code",
    "anchor": "name",
    "work_front": "work_front__name",
    "ground_zone": "ground_zone__name",
    "anchor_type": "anchor_type__name",
    "status": "status",
    "sample": "sample",
    "removed": "removed",
    "changed_at": "changed_at",
}
_NOTHING_YET = {"tested_on": None, **UNTESTED, "doubts": ()}
KEYS = (*_COLUMNS, *_NOTHING_YET)


def rows_of(anchors: QuerySet[Anchor]) -> list[dict[str, Any]]:
    """Names are read, never stored here: whatever changes one calls `designs.status.republish`."""
    rows = []
    found = anchors.values_list("acceptance", "project__time_zone", *_COLUMNS.values())
    for acceptance, zone, *values in found:
        row = {**dict(zip(_COLUMNS, values, strict=True)), **_NOTHING_YET, **acceptance}
        row["anchor_id"], row["changed_at"] = str(row["anchor_id"]), moment(row["changed_at"])
        row["sample"] = row["sample"] or None
        if dated := row.pop(DATED, None):
            started_at, loaded_at = (at and datetime.fromisoformat(at) for at in dated)
            row["tested_on"] = day_tested(started_at, loaded_at, zone_named(zone)).isoformat()
        rows.append(row)
    return rows
