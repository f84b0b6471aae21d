"""Short ways to give an anchor a series."""

from datetime import timedelta

from django.utils import timezone

from tests.site import Api

# The test site's anchors are locked off at 480 kN, with alarms at 384 and 576.
VIBRATING_WIRE = {"signal": "hz", "sheet_unit": "kN", "zero": 7000, "factor": -0.4}


def noon(days_ago):
    return timezone.now().replace(hour=12, minute=0, second=0, microsecond=0) - timedelta(days_ago)


def daily(loads_kn, until_days_ago=0):
    first = len(loads_kn) - 1 + until_days_ago
    return [
        {"taken_at": noon(first - place).isoformat(), "load_kn": load_kn}
        for place, load_kn in enumerate(loads_kn)
    ]


def send(site, readings, anchor=None):
    answer = Api(site.engineer).post(f"anchors/{(anchor or site.anchor).pk}/loads/", readings)
    assert answer.status_code == 200, answer.text
    return [each.get("reason", each["outcome"]) for each in answer.json()["results"]]


def stored(site, anchor=None):
    path = f"anchors/{(anchor or site.anchor).pk}/loads/?page_size=1000"
    return Api(site.viewer).get(path).json()["results"]


def monitoring(site):
    return Api(site.viewer).get("projects/WALL/monitoring/").json()
