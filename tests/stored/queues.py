"""Simulated field work, as a tablet saves it."""

import base64
from uuid import uuid4

from django.utils import timezone

from testing.methods.sheet import Reading
from testing.witnessing.lines import line_of
from tests.nails import GEC7, TEST_NAIL
from tests.reports.documents.pdfs import picture
from tests.sheets import case
from tests.site import PASSING

ACCEPTANCE = {"method": "NLT-258", "kind": "acceptance"}


def queue_of(*works):
    """Each work is a list of (type, body), with one test at most."""
    stamp = {"author": "engineer", "at": timezone.now().isoformat()}
    test_ids = [str(uuid4()) for _work in works]
    return {
        "format": 1,
        "entries": [
            {"id": str(uuid4()), **stamp, "type": kind, "body": body}
            | {"test_id": None if kind.startswith("record") else test_id}
            for work, test_id in zip(works, test_ids, strict=True)
            for kind, body in work
        ],
    }


def plain_test(anchor):
    """A whole test with its record."""
    photo, of_anchor = base64.b64encode(picture()).decode(), {"anchor_id": str(anchor.pk)}
    return [
        ("record", of_anchor | {"form": "installation", "data": {"offset_mm": 20}}),
        ("record_photo", of_anchor | {"form": "installation", "photo": photo}),
        ("start", of_anchor | ACCEPTANCE),
        *(("reading", reading) for reading in case(PASSING)["readings"]),
        ("note", {"kind": "photo", "photo": photo}),
        ("submit", {}),
    ]


def witnessed_test(anchor):
    """Read by two gauges on a wall that gives 1 mm for each 100 kN, and signed."""
    readings, lines = [], []
    for each in case(PASSING)["readings"]:
        wall_mm = round((each["load_kn"] - 60) / 100, 2)
        head_mm = round(each["displacement_mm"] + wall_mm, 2)
        gauges_mm = [round(head_mm + zero_mm, 2) for zero_mm in (1, 3)]
        values = each | {"displacement_mm": head_mm, "reference_mm": wall_mm}
        typed = {"load": str(each["load_kn"]), "load_unit": "kN", "load_source": "typed"}
        typed |= {"gauges": [*map(str, gauges_mm)], "signs": [1, 1], "offset_mm": -2}
        typed |= {"planned_step": each["step"]}
        readings.append(("reading", values | {"typed": typed}))
        lines.append(line_of(Reading(**values), typed))
    signed = {"signer": "witness", "name": "Simulated witness", "drawing": "M10 150L590 20"}
    return [
        ("start", {"anchor_id": str(anchor.pk), **ACCEPTANCE}),
        *readings,
        ("signature", signed | {"lines": lines}),
        ("submit", {}),
    ]


def nail_test(nail, readings):
    start = {"anchor_id": str(nail.pk), "method": GEC7, "kind": "acceptance", **TEST_NAIL}
    return [("start", start), *(("reading", each) for each in readings), ("submit", {})]


def unlisted_test(site, name):
    parts = {"work_front": site.front, "ground_zone": site.zone, "anchor_type": site.type}
    named = {key: part.name for key, part in parts.items()}
    unlisted = {"name": name, "project": site.project.code, **named}
    start = {"anchor_id": str(uuid4()), "unlisted": unlisted, **ACCEPTANCE}
    return [("start", start), ("reading", case(PASSING)["readings"][0])]


def later_records(anchor):
    """One of each form that follows the installation record."""
    day = {"measured_on": timezone.localdate().isoformat()}
    curve = [(100, 0), (250, 0.1), (400, 0.2), (480, 1.2), (500, 3.4), (520, 5.6)]
    forms = {
        "tensioning": {"lock_off_load_kn": 480},
        "insulation": day | {"after_lock_off_mohm": 20},
        "residual_load": day
        | {
            "measured_with": "lift_off",
            "curve": [{"load_kn": kn, "displacement_mm": mm} for kn, mm in curve],
        },
        "grout_sample": day | {"batch": "L-7", "strength_28_mpa": 31},
        "inspection": day | {"head": "sound", "protection": "blemished"},
    }
    return [
        ("record", {"anchor_id": str(anchor.pk), "form": form, "data": data})
        for form, data in forms.items()
    ]
