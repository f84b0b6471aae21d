"""What the contractor writes in a protocol, for the form, the REST body and the actions."""

from anchorsite.plain.inputs import Range
from testing.methods.sheet import TEST_LOAD_FACTOR

WATER_CEMENT = Range(0.2, 3, "")
RANGES = {
    "cement_class_mpa": Range(10, 100, "MPa"),
    "water_cement_ratio": WATER_CEMENT,
    "regrout_water_cement_ratio": WATER_CEMENT,
    "grout_density_kg_m3": Range(1000, 3000, "kg/m³"),
    "test_load_factor": TEST_LOAD_FACTOR,
    "lift_off_tolerance_percent": Range(0.1, 50, "%"),
    "alarm_low_percent": Range(1, 100, "%"),
    "alarm_high_percent": Range(100, 200, "%"),
    "service_loss_percent": Range(0.1, 50, "%"),
    "service_loss_minutes": Range(1, 100_000, "min"),
    "lift_off_percent": Range(0.1, 100, "%"),
}
COUNTS = ("insulation_tests_planned", "investigation_tests_planned", "suitability_tests_planned")
MOST_PLANNED = 100_000
MONTHS = ("lift_off_first_months", "lift_off_every_months", "inspection_every_months")
MOST_MONTHS = 1200
SCHEDULE = (*MONTHS[:2], "lift_off_percent", MONTHS[2])
SERVICE_LOSS = ("service_loss_percent", "service_loss_minutes")
# In the order of §4.8. The drawings' file and the project's own methods are apart.
WRITTEN = (
    *("drawing_reference", "drilling_system", "grouting_procedure", "protection_system"),
    *("insulation_tests_planned", "binder", "cement_class_mpa", "water_cement_ratio"),
    *("regrout_water_cement_ratio", "grout_density_kg_m3", "laboratory_tests", "control_tests"),
    *("test_method", "test_load_factor", "investigation_tests_planned"),
    *("suitability_tests_planned", "test_programme", "witnessed_kinds"),
    *("lift_off_tolerance_percent", "alarm_low_percent", "alarm_high_percent"),
    *SERVICE_LOSS,
    *SCHEDULE,
)
