"""How a type of anchor is to be built (Guide §4.8). Any figure may be unknown."""

from typing import NamedTuple

from anchorsite.plain.inputs import Range
from designs.calc.anchor import ANCHOR_LOAD

# How far a length as built may be from the design (Guide §4.3.2).
LENGTH_TOLERANCE_M = 0.20
# The least initial load, as a share of the nominal one (Guide §2.1).
LEAST_INITIAL_SHARE = {"active": 0.50, "passive": 0.10}
DIAMETER = Range(20, 1000, "mm")
DRILLING_LENGTH = Range(0.2, 300, "m")
INCLINATION = Range(-90, 90, "°")
WORKS_RANGES = {
    "nominal_load_kn": ANCHOR_LOAD,
    "inclination_deg": INCLINATION,
    "drilling_length_m": DRILLING_LENGTH,
    "bore_diameter_mm": DIAMETER,
    "bulb_diameter_mm": DIAMETER,
    "least_regroutings": Range(0, 20, ""),
    "limit_pressure_mpa": Range(0.01, 30, "MPa"),
    "grout_strength_mpa": Range(5, 150, "MPa"),
    "normal_grout_l": Range(1, 100_000, "l"),
}
PLACE_RANGES = {"chainage_m": Range(-1e6, 1e6, "m"), "level_m": Range(-1000, 9000, "m")}


class Works(NamedTuple):
    service_life: str
    tendon_count: int
    tendon_area_mm2: float
    free_length_m: float
    bond_length_m: float
    lock_off_load_kn: float | None
    nominal_load_kn: float | None = None
    tendon_kind: str = ""
    restressable: bool = False
    inclination_deg: float | None = None
    drilling_length_m: float | None = None
    bore_diameter_mm: float | None = None
    cased: bool = False
    bulb_diameter_mm: float | None = None
    grouting: str = ""
    least_regroutings: float | None = None
    limit_pressure_mpa: float | None = None
    grout_strength_mpa: float | None = None
    normal_grout_l: float | None = None
    prestress: str = ""
    aggressive_ground: bool = False

    @property
    def hole_length_m(self) -> float:
        return self.drilling_length_m or self.free_length_m + self.bond_length_m
