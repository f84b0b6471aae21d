"""A wall of soil nails, with simulated readings.

A nail is grouted over all its 8 m, at 40 kN/m. A test nail is bonded over 3 m, so it is
verified at 120 kN and proved at 90 kN.
"""

from math import log10
from random import Random

from designs.actions.anchors import add_anchors
from designs.models import Anchor, AnchorType
from testing.load_tests.actions import submit_test

GEC7 = "FHWA-GEC7"
NAIL = {
    "name": "Nail",
    "service_life": "permanent",
    "tendon_kind": "bar",
    "tendon_area_mm2": 510,
    "elastic_modulus_gpa": 200,
    "yield_strength_mpa": 517,
    "tensile_strength_mpa": 690,
    "free_length_m": 0,
    "bond_length_m": 8,
    "external_length_m": 0.6,
    "design_resistance_kn": 320,
    "bore_diameter_mm": 150,
}
TEST_NAIL = {"bond_length_m": 3, "free_length_m": 5}


def add_nails(site, count, prefix="N", **parts):
    kind = site.project.anchortypes.filter(name="Nail").first() or site.part(AnchorType, **NAIL)
    usual = {"work_front": site.front, "ground_zone": site.zone, "anchor_type": kind}
    names = [f"{prefix}-{number + 1}" for number in range(count)]
    return add_anchors(site.engineer, site.project, names, usual | parts)


def readings_for(plan, index_mm=0.25):
    """The bar stretches over 6.4 m. It creeps by `index_mm` at the test load."""
    chance, found, crept_mm = Random(7), [], 0
    for step in plan["steps"]:
        share = step["load_kn"] / plan["proof_load_kn"] * (step["role"] != "datum")
        stretch_mm = (step["load_kn"] - plan["datum_load_kn"]) * 6.4 / 102
        extended = step["role"] == "proof" and index_mm > 1
        for minutes in plan["reading_minutes"] if extended else step["reading_minutes"]:
            creep_mm = index_mm * share**3 * log10(10 * minutes) if minutes else 0
            read_mm = round(stretch_mm + crept_mm + creep_mm + chance.gauss(0, 0.004), 2)
            row = {"step": step["step"], "minutes": minutes, "load_kn": step["load_kn"]}
            found.append(row | {"displacement_mm": read_mm})
        crept_mm += creep_mm
    return found


def submitted(site, nail, kind="acceptance", index_mm=0.25):
    test = site.start(nail, GEC7, kind, **TEST_NAIL)
    site.record(test, readings_for(test.plan, index_mm))
    submit_test(site.engineer, test)
    return test


def passed(site, nail, kind="acceptance"):
    return site.decide(submitted(site, nail, kind))


def failed(site, nail, decision="reject"):
    return site.decide(submitted(site, nail, index_mm=2.6), decision)


def sample_of(nail):
    return Anchor.objects.get(pk=nail.pk).sample
