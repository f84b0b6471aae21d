"""Simulated tests by FHWA and by a project's own method."""

from math import log10

from designs.models import AnchorType
from testing.methods import plan_for
from testing.methods.project.copies import copy_of
from testing.protocol.actions import approve, save_draft
from testing.protocol.design import design_of, fingerprint
from tests.sheets import case
from tests.site import PASSING

FHWA = "FHWA-GEC4"
NAME = "Contract <b>7</b> §4"
BY_CREEP = copy_of("NLT-258", "acceptance") | {"name": NAME}
BY_LOSS = {key: value for key, value in BY_CREEP.items() if "creep" not in key} | {
    "criterion": "load_loss",
    "wider_when": None,
    "reading_minutes": [1, 2, 3, 5, 10, 15, 25, 50],
    "window_start_min": 5,
    "window_end_min": 15,
    "loss_limit_percent": 1,
    "extended_start_min": 5,
    "extended_end_min": 50,
    "extended_loss_limit_percent": 3,
}
DESIGN_KN = 400


def readings_for(inputs, per_cycle=0.4, until_min=0):
    """To the plan. In a log cycle a hold creeps `per_cycle` mm, or loses that % of its load."""
    plan, rows = plan_for(inputs), []
    for step in plan["steps"]:
        times = step["reading_minutes"]
        if step["role"] == "proof":
            times = sorted({*times, *(t for t in plan["reading_minutes"] if t <= until_min)})
        for minutes in times:
            load_kn, moved_mm = step["load_kn"], 1.05 * step["expected_displacement_mm"]
            change = per_cycle * log10(max(minutes, 1)) * load_kn / plan["proof_load_kn"]
            if plan["load_loss"]:
                load_kn *= 1 - change / 100
            else:
                moved_mm += change
            values = {"load_kn": round(load_kn, 1), "displacement_mm": round(moved_mm, 2)}
            rows.append({"step": step["step"], "minutes": minutes, **values})
    return rows


def sheet_for(per_cycle=0.4, until_min=0, **inputs):
    anchor = case(PASSING)["anchor"] | {"design_load_kn": DESIGN_KN, "design_resistance_kn": 800}
    method = "PROJECT" if "specification" in inputs else FHWA
    inputs = {"method": method, "kind": "acceptance", "anchor": anchor, **inputs}
    return inputs | {"readings": readings_for(inputs, per_cycle, until_min)}


def prepare(site, units="kN", language="en", own=None, **protocol):
    site.project.units, site.project.language = units, language
    site.project.save()
    AnchorType.objects.filter(pk=site.type.pk).update(nominal_load_kn=DESIGN_KN)
    site.type.refresh_from_db()
    site.anchor.refresh_from_db()
    if own:
        protocol["own_methods"] = {"acceptance": own}
    if protocol:
        draft = save_draft(site.engineer, site.project, protocol)
        seen = fingerprint(draft, design_of(draft))
        approve(site.supervisor, draft, seen, "Seen.", acknowledged=True)


def run(site, method, per_cycle=0.4, until_min=0, anchor=None, **start):
    test = site.start(anchor, method, **start)
    site.record(test, readings_for(test.inputs, per_cycle, until_min))
    return test
