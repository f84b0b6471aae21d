"""Two years of simulated monitoring, for the demo."""

import random
from datetime import date, datetime, time
from typing import Any
from uuid import uuid4

from django.utils import timezone

from anchorsite.models import User
from designs.models import Anchor
from testing.demo.simulation.service import DAY_S, Life, watch
from testing.monitoring.actions import record_loads, save_cell
from testing.monitoring.schedule import months_after
from testing.records.actions import Draft, save_record

SERVICE_DAYS = 735
LIVES = (
    Life(onset_days=420, drift=-0.115),
    Life(),
    Life(locked_at=0.985, relaxation=0.013),
    Life(locked_at=1, relaxation=0.008, per_degree=0.002),
)
SCHEDULE = {"lift_off_every_months": 12, "lift_off_percent": 50, "inspection_every_months": 12}


def monitor(engineer: User, anchor: Anchor, place: int, stressed_on: date, load_kn: float) -> None:
    """The first anchor is losing load. Each has had its checks of the first year."""
    life, checked_on = LIVES[place]._replace(wild=0.0005), months_after(stressed_on, 12)

    def write(form: str, **data: Any) -> None:
        made = {"measured_on": checked_on.isoformat(), "measured_by": "Simulated crew"}
        save_record(engineer, anchor, Draft(uuid4(), form, made | data))

    write("inspection", head="sound", protection="sound", structure="sound")
    if place % 2 == 0:
        write(
            "residual_load", measured_with="lift_off", load_kn=round(life.true_share(365) * load_kn)
        )
    save_cell(engineer, anchor, {"serial": f"LC-{place + 1}", "silent_after_days": 100})
    start_s = int(datetime.combine(stressed_on, time(16), anchor.project.zone).timestamp())
    days = (timezone.now().timestamp() - start_s) / DAY_S
    series = watch(life, load_kn, start_s, days, DAY_S // 4, random.Random(place))
    record_loads(engineer, anchor, lambda _intake: [[*each] for each in series], "Simulated")
