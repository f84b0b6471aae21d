"""The hole takes 141.4 l, and 137.3 l with its bar in."""

from datetime import date

import pytest

from designs.calc.works import Works
from testing.records import installation
from testing.records.nails import for_a_nail

WORKS = Works("permanent", 1, 510, 0, 8, None, tendon_kind="bar", bore_diameter_mm=150)


def checked(*stages):
    data = {"stages": [{"stage": "primary", "on": "2026-03-02", **each} for each in stages]}
    by_guide = installation.check(data, WORKS, [date(2026, 3, 5)], date(2026, 4, 1))
    return {check.id: check for check in for_a_nail(by_guide, data, WORKS)}


@pytest.mark.parametrize(
    ("volumes_l", "fill", "take"),
    [
        ([137.2], "fail", "pass"),
        ([137.3], "pass", "pass"),
        ([100, 83.7], "pass", "pass"),
        ([100, 83.8], "pass", "fail"),
        ([100, None], "not_measured", "not_measured"),
        ([190, None], "pass", "fail"),
    ],
)
def test_the_take_is_from_100_to_130_percent_of_the_hole(volumes_l, fill, take):
    found = checked(*({"volume_l": each} if each else {} for each in volumes_l))
    assert (found["grout_fill"].status, found["grout_take"].status) == (fill, take)


@pytest.mark.parametrize(
    ("density", "remarked"), [(1799, True), (1800, False), (1900, False), (1901, True)]
)
def test_an_unusual_density_is_only_remarked_on_and_a_nail_may_be_tested_young(density, remarked):
    found = checked({"density_kg_m3": density})
    assert found["density"].status == "pass" and "curing" not in found
    assert ("1.8 to 1.9" in found["density"].message.render()) == remarked
