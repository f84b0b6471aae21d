"""Small sheets whose answers can be worked in the head.

A E is 100 000 kN, so a tendon of L m stretches P L / 100 mm. Ptk is 1000 kN and Pt0.1k is 800 kN.
P0 is 400 kN and Pp 500 kN: datum is 50 kN, at datum is up to 75 kN, a proof step is from 490 kN.
Lap must be over 9 m and at most 14 m, and the whole tendon is 17 m.
"""

from math import log10

from testing.methods import evaluate, plan_for

ANCHOR = {
    "name": "A-1",
    "service_life": "permanent",
    "tendon_area_mm2": 500,
    "elastic_modulus_gpa": 200,
    "yield_strength_mpa": 1600,
    "tensile_strength_mpa": 2000,
    "free_length_m": 10,
    "bond_length_m": 6,
    "external_length_m": 1,
    "lock_off_load_kn": 400,
}
_ANCHOR_KEYS = {*ANCHOR, "design_resistance_kn", "cohesive_ground", "design_load_kn"}
METHOD_IDS = {
    "257": "NLT-257",
    "258": "NLT-258",
    "guide": "GUIDE-5.7",
    "fhwa": "FHWA-GEC4",
    "own": "PROJECT",
}
TESTS = [
    "257 investigation",
    "257 suitability",
    "257 acceptance",
    "258 investigation",
    "258 suitability",
    "258 acceptance",
    "guide acceptance",
]
MINUTES = (1, 2, 3, 4, 5, 10, 15, 20, 30, 45, 60, 90, 150, 180)


def step(load_kn, hold=0, index=0, *, at=None, length=12, moved=None, loads=None, out=False):
    """A step's readings, which end on the elastic line of a tendon of this `length`.

    `at` gives the minutes, in place of the usual ones up to `hold`. By minute, `moved` adds to a
    displacement, and `loads` changes a load and the stretch with it.
    """
    times = at or [*(t for t in MINUTES if t < hold), hold]
    readings = []
    for minutes in times:
        now_kn = (loads or {}).get(minutes, load_kn)
        creep_mm = index * log10(minutes / times[-1]) if minutes else 0
        displacement_mm = now_kn * length / 100 + creep_mm + (moved or {}).get(minutes, 0)
        readings.append({"load_kn": now_kn, "minutes": minutes, "displacement_mm": displacement_mm})
    if out:
        readings[-1]["pulled_out"] = True
    return readings


def sheet(test, *steps, **changes):
    """`test` is such as "258 acceptance". A step given as a load is one reading at minute 0."""
    method, kind = test.split()
    return {
        "method": METHOD_IDS[method],
        "kind": kind,
        "anchor": ANCHOR | {key: changes.pop(key) for key in _ANCHOR_KEYS & changes.keys()},
        "readings": [
            {"step": number, **reading}
            for number, readings in enumerate(steps, 1)
            for reading in (readings if isinstance(readings, list) else step(readings))
        ],
        **changes,
    }


def judged(test, *steps, **changes):
    return result_of(sheet(test, *steps, **changes))


def result_of(data):
    return evaluate(data).to_json()


def follow_plan(data, hold="hold_min", index=0.3):
    """The sheet with the readings of a sound anchor, taken as its plan says."""
    readings = [
        {"step": planned["step"], **reading}
        for planned in plan_for(data)["steps"]
        for reading in step(
            planned["load_kn"],
            index=index * planned["load_kn"] / 500,
            at=[t for t in planned["reading_minutes"] if t <= planned[hold]],
        )
    ]
    return data | {"readings": readings}


def check(result, check_id):
    return next((found for found in result["checks"] if found["id"] == check_id), None)


def status(result, check_id):
    """None if the check does not apply."""
    return (check(result, check_id) or {}).get("status")


def warnings(result):
    return {warning["id"] for warning in result["warnings"]}
