"""The checks of a tensioning record that few anchors need (Guide §2.1, §4.6, §5.1)."""

from collections.abc import Iterator
from datetime import date
from typing import NamedTuple

from anchorsite.plain.checks import Check
from anchorsite.plain.compare import above, below
from anchorsite.plain.fields import Data
from anchorsite.plain.wording import Message, trimmed
from designs.calc.works import LEAST_INITIAL_SHARE, Works
from testing.records.bounds import Bound, in_doubt, prefixed

# §4.6
MOST_DISTORTION = 1 / 750

DISTORTION = Bound(
    "distortion",
    Message("Angular distortion of at most 1/750"),
    Message("Guide §4.6"),
    "distortion_mm",
    "mm",
    high=1000 * MOST_DISTORTION,
    per="distortion_span_m",
    remark=Message("Stress the row in stages."),
    decimals=2,
)
_LOSS_KEYS = ("loss_start_kn", "loss_end_kn", "loss_minutes")


class AllowedLoss(NamedTuple):
    """As the protocol states it. §5.1 asks for the loss, and sets neither figure."""

    most_percent: float | None = None
    least_minutes: float | None = None

    @property
    def bound(self) -> Bound:
        title, clause = Message("Load loss at the service load"), Message("Guide §5.1, protocol")
        left = Bound("service_load_loss", title, clause, "loss_end_kn", "kN", per="loss_start_kn")
        if self.most_percent is None:
            return left
        remark = Message("The protocol allows a loss of {limit} %.", limit=self.most_percent)
        return left._replace(low=1 - self.most_percent / 100, remark=remark)


def bounds(works: Works, allowed: AllowedLoss) -> list[Bound]:
    return [*_initial_load(works), DISTORTION, allowed.bound]


def check(
    data: Data, works: Works, allowed: AllowedLoss, lock_off_kn: float, margin_kn: float
) -> Iterator[Check]:
    """A load within `margin_kn` of the lock-off load counts as that load."""
    for bound in _initial_load(works):
        yield from bound.checks(data)
    if DISTORTION.key in data or DISTORTION.per in data:
        yield _distortion(data, lock_off_kn - margin_kn)
    if any(key in data for key in _LOSS_KEYS):
        yield _load_loss(data, allowed, lock_off_kn - margin_kn, margin_kn)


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


def _distortion(data: Data, full_kn: float) -> Check:
    staged = any(below(stage["reached_kn"], full_kn) for stage in stages_of(data))
    (found,) = (DISTORTION._replace(remark=None) if staged else DISTORTION).checks(data)
    if staged and found.status == "fail":
        return in_doubt(found, Message("It is stressed in stages, as the Guide then allows."))
    return found


def _load_loss(data: Data, allowed: AllowedLoss, full_kn: float, margin_kn: float) -> Check:
    if not {"loss_start_kn", "loss_end_kn"} <= data.keys():
        return allowed.bound.judge(None)
    start_kn, end_kn, minutes = data["loss_start_kn"], data["loss_end_kn"], data.get("loss_minutes")
    lost_percent = 100 * (start_kn - end_kn) / start_kn
    shown = trimmed(lost_percent, 1, allowed.most_percent or 0)
    lost = Message("It lost {lost} %.", lost=shown)
    if minutes:
        lost = Message("It lost {lost} % in {minutes} min.", lost=shown, minutes=minutes)
    found = prefixed(lost, *allowed.bound.checks(data))
    found = found._replace(value=lost_percent, limit=allowed.most_percent, unit="%")
    if found.status != "pass":
        return found
    if allowed.least_minutes and below(minutes or 0, allowed.least_minutes):
        short = Message("But the protocol asks for {least} min.", least=allowed.least_minutes)
        return in_doubt(found, short)
    if below(start_kn, full_kn):
        return in_doubt(found, Message("But it was measured well below the lock-off load."))
    if above(end_kn, start_kn + margin_kn):
        return in_doubt(found, Message("But the load rose. Check the two figures."))
    return found
