"""The checks of a tensioning record, an insulation test and a residual load."""

from datetime import date
from typing import NamedTuple

from anchorsite.plain.checks import Check, Status
from anchorsite.plain.compare import below
from anchorsite.plain.fields import Data
from anchorsite.plain.wording import Message
from designs.calc.works import Works
from testing.methods.method import LiftOff
from testing.records import practice, stressing
from testing.records.bounds import Bound, around, judge_bounds
from testing.records.installation import check_order, day_of
from testing.records.lift_off import check_curve

# §4.7
TAIL_MM = 50
RESTRESSABLE_TAIL_MM = 600
# Appendix A
ERM_I_MOHM = 0.1
ERM_II_OHM = 100
# Choice, where the protocol sets none: twice the 10 % that a sound anchor may lose or gain.
ALARM_LOW_PERCENT = 80
ALARM_HIGH_PERCENT = 120

PROTOCOL = Message("Protocol")
FINISH = Message("Guide §4.7")
APPENDIX_A = Message("Guide appendix A")


class Loads(NamedTuple):
    """What the anchor is to hold, and how far from that the protocol lets it be."""

    lock_off_kn: float | None
    tolerance_percent: float
    alarm_low_percent: float | None = None
    alarm_high_percent: float | None = None
    lift_off: LiftOff | None = None
    """What the method of its load test asks."""
    rises_to_kn: float = 0
    """Choice: a passive anchor is meant to gain load (§2.1), so its upper alarm is on this."""
    loss: stressing.AllowedLoss = stressing.AllowedLoss()

    @property
    def margin_kn(self) -> float:
        return self.tolerance_percent * (self.lock_off_kn or 0) / 100

    @property
    def alarms_kn(self) -> tuple[float, float] | tuple[()]:
        if self.lock_off_kn is None:
            return ()
        low = self.alarm_low_percent or ALARM_LOW_PERCENT
        high = self.alarm_high_percent or ALARM_HIGH_PERCENT
        return low / 100 * self.lock_off_kn, high / 100 * max(self.lock_off_kn, self.rises_to_kn)


def tensioning_bounds(works: Works, loads: Loads) -> list[Bound]:
    per_cent_kn = (loads.lock_off_kn or 0) / 100
    near = around(loads.lock_off_kn, loads.margin_kn)
    tail_mm = RESTRESSABLE_TAIL_MM if works.restressable else TAIL_MM
    clause = Message("Guide §5.4, protocol")
    lift_off = Bound(
        "lift_off", Message("Lift-off check"), clause, "lift_off_load_kn", "kN", **near
    )
    if (asked := loads.lift_off) and asked.tolerance_percent <= loads.tolerance_percent:
        nearer = around(loads.lock_off_kn, asked.tolerance_percent * per_cent_kn)
        lift_off = lift_off._replace(clause=asked.clause, **nearer)
    return [
        Bound("lock_off", Message("Lock-off load"), clause, "lock_off_load_kn", "kN", **near),
        lift_off,
        Bound("tail", Message("Tail length"), FINISH, "tail_length_mm", "mm", low=tail_mm),
    ]


def check_tensioning(data: Data, works: Works, loads: Loads, today: date) -> list[Check]:
    cuts: dict[str | None, tuple[Status, Message]] = {
        "disc": ("pass", Message("Cut with a disc.")),
        "torch": ("fail", Message("A torch is forbidden.")),
        None: ("not_measured", Message("Not recorded.")),
    }
    events = [
        (Message("stressing"), "stressed_on"),
        (Message("protecting the head"), "protected_on"),
    ]
    dated = [(event, day_of(data, key)) for event, key in events]
    staged = [(Message("stressing"), day_of(each, "on")) for each in stressing.stages_of(data)]
    return [
        *judge_bounds(tensioning_bounds(works, loads), data),
        Check("cut", Message("Cutting the tail"), FINISH, *cuts[data.get("cut_with")]),
        *stressing.check(data, works, loads.loss, loads.lock_off_kn or 0, loads.margin_kn),
        *practice.check(practice.IN_STRESSING, data),
        check_order(today, dated, [*staged, dated[-1]]),
    ]


def insulation_bounds() -> list[Bound]:
    remark = Message("Measure ERM II, to show that the head does not touch the reinforcement.")
    first = Bound(
        "erm_1_before", Message("ERM I, before lock-off"), APPENDIX_A, "", "MΩ", ERM_I_MOHM
    )
    after = first._replace(id="erm_1_after", title=Message("ERM I, after lock-off"), remark=remark)
    title = Message("ERM II, head to structure")
    return [
        first._replace(key="before_lock_off_mohm"),
        after._replace(key="after_lock_off_mohm"),
        Bound("erm_2", title, APPENDIX_A, "head_ohm", "Ω", ERM_II_OHM, strict=True, optional=True),
    ]


def check_insulation(data: Data, today: date) -> list[Check]:
    *erm_1, erm_2 = insulation_bounds()
    due = below(data.get("after_lock_off_mohm", ERM_I_MOHM), ERM_I_MOHM)
    order = check_order(today, [(Message("the measurement"), day_of(data, "measured_on"))])
    return [*judge_bounds([*erm_1, erm_2._replace(optional=not due)], data), order]


def residual_bounds(loads: Loads) -> list[Bound]:
    title, alarms_kn = Message("Residual load"), loads.alarms_kn
    own = [loads.alarm_low_percent, loads.alarm_high_percent]
    clause = PROTOCOL if all(own) else Message("Protocol, or by default (Choice)")
    if loads.rises_to_kn:
        clause = Message(
            "{source}; passive: the upper alarm is on the nominal load (Choice)", source=clause
        )
    return [
        Bound("residual_load", title, clause, "load_kn", "kN", *alarms_kn),
        Bound(
            "retensioned",
            Message("Retensioned to"),
            clause,
            "retensioned_to_kn",
            "kN",
            *alarms_kn,
        )._replace(optional=True),
    ]


def check_residual_load(
    data: Data, loads: Loads, stressed_on: list[date], today: date
) -> list[Check]:
    events = [
        (Message("stressing"), min(stressed_on, default=None)),
        (Message("the measurement"), day_of(data, "measured_on")),
    ]
    bounds = residual_bounds(loads)
    return [*judge_bounds(bounds, data), *check_curve(data, bounds[0]), check_order(today, events)]
