"""Simulated installation and tensioning records, for the demo."""

import random
from datetime import date, timedelta
from typing import Any
from uuid import uuid4

from django.utils import timezone

from anchorsite.models import User
from designs.models import Anchor, Project
from testing.demo.monitoring import SCHEDULE
from testing.grout.batches import samples_of
from testing.protocol import actions as protocol
from testing.protocol.design import design_of, fingerprint
from testing.records.actions import Draft, save_record
from testing.records.prefill import from_design

WORKS = {
    "nominal_load_kn": 450,
    "inclination_deg": 20,
    "bore_diameter_mm": 133,
    "cased": True,
    "bulb_diameter_mm": 133,
    "grouting": "IR",
    "least_regroutings": 1,
    "limit_pressure_mpa": 2.4,
    "grout_strength_mpa": 25,
    "normal_grout_l": 400,
    "corrosion_protection": "Corrugated sheath, greased and sleeved strands, sealed cap",
}


DESIGN = {
    "guide-anchor": {
        "ground": "sand_gravel",
        "structure_hole_mm": 150,
        "plate_width_mm": 300,
        "plate_thickness_mm": 30,
        "bond_protection": "corrugated_duct",
        "free_protection": "greased_sheaths_in_duct",
        "transition_protection": "sealed_sleeve",
        "head_protection": "metal_cap",
    }
}
PROTOCOL = {
    "drawing_reference": "Simulated",
    "drilling_system": "Rotary percussion, cased through the fill, with air flush.",
    "grouting_procedure": "First fill from the bottom up; one regrouting a day later, to 1.5 MPa.",
    "protection_system": "Double protection throughout.",
    "binder": "CEM I",
    "cement_class_mpa": 42.5,
    "water_cement_ratio": 0.45,
    "regrout_water_cement_ratio": 0.9,
    "grout_density_kg_m3": 1880,
    "laboratory_tests": "Viscosity, bleeding, and strength at 7 and 28 days.",
    "control_tests": "Density of every batch.",
    "test_method": "NLT-258",
    "investigation_tests_planned": 1,
    "suitability_tests_planned": 3,
    "alarm_low_percent": 90,
    "alarm_high_percent": 110,
    **SCHEDULE,
}


def approve_protocol(engineer: User, supervisor: User, project: Project) -> None:
    draft = protocol.save_draft(engineer, project, PROTOCOL)
    protocol.approve(supervisor, draft, fingerprint(draft, design_of(draft)), "Simulated.")


class Writer:
    def __init__(self, engineer: User, anchor: Anchor, chance: random.Random) -> None:
        self.engineer, self.anchor, self.chance = engineer, anchor, chance

    def installation(self, *, off_position: bool) -> None:
        day = self.anchor.installed_on or timezone.localdate()
        drilled, regrouted, tested = ((day + timedelta(days=n)).isoformat() for n in (0, 1, 8))
        fill_l, regrout_l = self.chance.randint(290, 430), self.chance.randint(70, 130)
        stages = [
            {"stage": "primary", "on": drilled, "volume_l": fill_l, "water_cement": 0.45}
            | {"cement_kg": round(1.3 * fill_l), "density_kg_m3": 1880},
            {"stage": "regrouting", "on": regrouted, "volume_l": regrout_l, "water_cement": 0.9}
            | {"cement_kg": round(0.82 * regrout_l), "density_kg_m3": 1560, "pressure_mpa": 1.6},
        ]
        batch = f"L-{day:%V}"
        data = from_design(self.anchor.anchor_type.works()) | {
            **dict.fromkeys(("drilling_started_on", "drilling_finished_on"), drilled),
            **dict.fromkeys(("drilled_by", "placed_by", "grouted_by"), "Simulated crew"),
            "drilling_method": "rotary_percussion",
            "ground_log": [
                {"from_m": 0, "to_m": 4.5, "ground": "Fill", "hardness": "Loose"},
                {"from_m": 4.5, "to_m": 20, "ground": self.anchor.ground_zone.name},
            ],
            "offset_mm": 85 if off_position else self.chance.randint(5, 40),
            "deviation_deg": round(self.chance.uniform(0.2, 1.4), 1),
            "measured_diameter_mm": 132,
            "measured_length_m": 20.05,
            "tendon_placed_on": drilled,
            "centraliser_spacing_m": 2,
            "bond_centralisers": 4,
            "steel_certificate": "Simulated",
            "cement_class": 42.5,
            "stages": stages,
            "batches": [{"batch": batch}],
            "grout_strength_mpa": self.chance.randint(29, 38),
            "strength_tested_on": tested,
            "conformity": "sound",
        }
        self._write("installation", data)
        if all(each.data["batch"] != batch for each in samples_of(self.anchor.project_id)):
            results = {"strength_7_mpa": data["grout_strength_mpa"], "density_kg_m3": 1880}
            sample = {"batch": batch, "measured_on": drilled, "laboratory": "Simulated"}
            self._write("grout_sample", sample | results)

    def tensioning(self, lock_off_kn: float, day: date | None = None) -> None:
        day = day or timezone.localdate()
        data = {
            "stressed_on": day.isoformat(),
            "nominal_load_kn": WORKS["nominal_load_kn"],
            "highest_load_kn": 600,
            "lock_off_load_kn": lock_off_kn,
            "lift_off_load_kn": lock_off_kn - self.chance.randint(2, 12),
            "tail_length_mm": 80,
            "protected_on": day.isoformat(),
            "cut_with": "disc",
            "head_protection": "Sealed cap, filled with grease",
        }
        self._write("tensioning", data)

    def _write(self, form: str, data: dict[str, Any]) -> None:
        save_record(self.engineer, self.anchor, Draft(uuid4(), form, data))
