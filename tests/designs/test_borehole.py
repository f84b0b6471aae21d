"""Every row of the Guide's tables 4.1 and 4.2, at both its ends."""

from math import pi

import pytest

from designs.calc.borehole import least_borehole
from designs.calc.works import Works

TEMPORARY, PERMANENT, EITHER = "temporary", "permanent", "temporary permanent"


def hole(kind, count, area_mm2, life=PERMANENT, grouting="IU"):
    return least_borehole(
        Works(life, count, area_mm2, 12, 8, 480, tendon_kind=kind, grouting=grouting)
    )


@pytest.mark.parametrize(
    ("life", "groutings", "fewest", "most", "answer"),
    [
        (TEMPORARY, "IU", 2, 5, (114, 85)),
        (TEMPORARY, "IU", 6, 7, (133, 105)),
        (TEMPORARY, "IU", 8, 12, (152, 125)),
        (TEMPORARY, "IR IRS", 2, 3, (114, 85)),
        (TEMPORARY, "IR IRS", 4, 5, (133, 105)),
        (TEMPORARY, "IR IRS", 6, 10, (152, 125)),
        (TEMPORARY, "IR IRS", 11, 12, None),
        (PERMANENT, "IU IR", 2, 4, (133, 105)),
        (PERMANENT, "IU IR", 5, 6, (152, 125)),
        (PERMANENT, "IU IR", 7, 12, (178, 140)),
        (PERMANENT, "IRS", 2, 4, (152, 125)),
        (PERMANENT, "IRS", 5, 6, (178, 140)),
        (PERMANENT, "IRS", 7, 12, (200, 165)),
    ],
)
def test_table_4_1(life, groutings, fewest, most, answer):
    for grouting in groutings.split():
        for count in range(fewest, most + 1):
            assert hole("strand", count, 140 * count, life, grouting) == answer


@pytest.mark.parametrize(
    ("lives", "groutings", "diameters_mm", "answer"),
    [
        (TEMPORARY, "IU", (16, 25), (90, 68)),
        (TEMPORARY, "IU", (25.4, 40), (101, 85)),
        (PERMANENT, "IU", (16, 25), (114, 85)),
        (PERMANENT, "IU", (25.4, 40), (133, 105)),
        (EITHER, "IR IRS", (16, 20), (133, 105)),
        (EITHER, "IR IRS", (20.4, 25), (152, 114)),
        (EITHER, "IR IRS", (25.4, 40), (178, 133)),
        (EITHER, "IU IR IRS", (40.4, 50), None),
    ],
)
def test_table_4_2(lives, groutings, diameters_mm, answer):
    areas_mm2 = [round(pi / 4 * diameter**2) for diameter in diameters_mm]
    for life in lives.split():
        for grouting in groutings.split():
            assert [hole("bar", 1, area, life, grouting) for area in areas_mm2] == [answer] * 2


@pytest.mark.parametrize(
    "tendon",
    [
        ("strand", 1, 140),
        ("strand", 13, 13 * 140),
        ("strand", 4, 4 * 150),
        ("bar", 2, 982),
        ("", 4, 560),
        ("strand", 4, 560, PERMANENT, ""),
    ],
)
def test_there_is_no_answer_outside_the_tables(tendon):
    assert hole(*tendon) is None
