"""The checks of a tensioning record that few anchors need (Guide §2.1, §4.6, §5.1)."""

from collections.abc import Iterator
from datetime import date
from itertools import pairwise

from anchorsite.plain.checks import Check
from anchorsite.plain.compare import at_least, at_most, below
from anchorsite.plain.fields import Data
from anchorsite.plain.wording import Message
from designs.calc.works import LEAST_INITIAL_SHARE, Works
from testing.records.bounds import Bound, in_doubt, worst

# §4.6
MOST_DISTORTION = 1 / 750
# Choice: §5.1 asks for the loss and sets no limit. After so many minutes, so many per cent.
LOSS_LADDER = ((50, 3), (150, 4), (500, 5), (1440, 6))
# Choice: a loss measured from under this share of the lock-off load is not at the service load.
SERVICE_SHARE = 0.9

STRESSING = Message("Guide §4.6")
DISTORTION = Bound(
    "distortion",
    Message("Angular distortion of at most 1/750"),
    STRESSING,
    "distortion_mm",
    "mm",
    high=1000 * MOST_DISTORTION,
    per="distortion_span_m",
    remark=Message("Stress the row in stages."),
    decimals=2,
)


def bounds(works: Works) -> list[Bound]:
    return [*_initial_load(works), DISTORTION]


def check(data: Data, works: Works, lock_off_kn: float) -> Iterator[Check]:
    for bound in _initial_load(works):
        yield from bound.checks(data)
    if DISTORTION.key in data or DISTORTION.per in data:
        yield from DISTORTION.checks(data)
    if "load_stages" in data:
        yield _stages(data)
    if any(key in data for key in ("loss_start_kn", "loss_end_kn", "loss_minutes")):
        yield _load_loss(data, lock_off_kn)


def stages_of(data: Data) -> list[Data]:
    return sorted(data.get("load_stages", []), key=lambda stage: stage["on"])


def days_stressed(data: Data) -> list[date]:
    days = [data.get("stressed_on"), *(stage["on"] for stage in stages_of(data))]
    return [date.fromisoformat(day) for day in days if day]


def _initial_load(works: Works) -> Iterator[Bound]:
    if not works.prestress:
        return
    title = Message("Initial load of an active anchor")
    if works.prestress == "passive":
        title = Message("Initial load of a passive anchor")
    least_kn = (
        works.nominal_load_kn and LEAST_INITIAL_SHARE[works.prestress] * works.nominal_load_kn
    )
    yield Bound("initial_load", title, Message("Guide §2.1"), "lock_off_load_kn", "kN", least_kn)


def _stages(data: Data) -> Check:
    about = "load_stages", Message("Stages of stressing"), STRESSING
    found = [Check(*about, "pass", Message("Each stage is above the one before."))]
    for earlier, later in pairwise(stages_of(data)):
        if at_most(later["reached_kn"], earlier["reached_kn"]):
            message = Message(
                "The stage of {day}, {load:kN}, is not above the one before.",
                day=later["on"],
                load=later["reached_kn"],
            )
            found.append(Check(*about, "fail", message))
    return worst(found)


def _load_loss(data: Data, lock_off_kn: float) -> Check:
    title, clause = Message("Load loss at the service load"), Message("Guide §5.1; limit by Choice")
    loss = Bound("service_load_loss", title, clause, "", "%", decimals=1)
    start_kn, end_kn = data.get("loss_start_kn"), data.get("loss_end_kn")
    minutes = data.get("loss_minutes")
    if start_kn is None or end_kn is None or minutes is None:
        return loss.judge(None)
    (least_min, first_percent), (last_min, last_percent) = LOSS_LADDER[0], LOSS_LADDER[-1]
    reached = [percent for after_min, percent in LOSS_LADDER if at_least(minutes, after_min)]
    limit_percent = max(reached, default=first_percent)
    lost_percent = 100 * (start_kn - end_kn) / start_kn
    if below(minutes, last_min) and at_most(lost_percent, last_percent):
        go_on = Message("Go on: after 24 hours, {limit} % is allowed.", limit=last_percent)
        loss = loss._replace(remark=go_on)
    found = loss._replace(high=limit_percent).judge(lost_percent)
    if found.status != "pass":
        return found
    if not reached:
        return in_doubt(found, Message("But it takes {least} min to show.", least=least_min))
    if below(start_kn, SERVICE_SHARE * lock_off_kn):
        return in_doubt(found, Message("But it was measured well below the lock-off load."))
    if below(lost_percent, -limit_percent):
        return in_doubt(found, Message("But the load rose. Check the two figures."))
    return found
