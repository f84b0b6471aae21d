"""What investigation tests have shown about a ground zone. Only a supervisor can add to it."""

from collections.abc import Iterable
from typing import Any, NamedTuple

from django.db.models import QuerySet

from anchorsite.plain.compare import above, at_least
from anchorsite.prepared import RowsOf
from designs.calc.anchor import ANCHOR_LOAD
from designs.models import Anchor, GroundZone
from testing.methods.sheet import Investigation
from testing.methods.trust.programme import least_investigation_kn
from testing.models import Choice, Kind, LoadTest, OutsideReport

# The keys that say how high the tests went. Release 0.1.0 froze none of them.
REACH = ("resistance_kn", "highest_load_kn", "admissible_up_to_kn")
_NOTHING_SHOWN: dict[str, Any] = dict.fromkeys(
    ("done", "failure_reached", "higher_creep_admissible"), False
)
_COLUMNS = (
    *("anchor__name", "number", "decision__decision", "decision__higher_creep_admissible"),
    *("evaluation__figures", "inputs__anchor__lock_off_load_kn", "plan__steel_limit_kn"),
    *("anchor__anchor_type__bulb_diameter_mm", "anchor__anchor_type__bore_diameter_mm"),
)


class Finding(NamedTuple):
    source: str
    shown: Investigation
    diameter_mm: float | None = None
    """Of the bulb that was tested, if that is known."""


def _accepted() -> QuerySet[Any, Any]:
    tests = LoadTest.objects.filter(
        kind=Kind.INVESTIGATION, decision__decision__in=[Choice.ACCEPT, Choice.RESERVATION]
    )
    return tests.order_by("started_at").values_list(*_COLUMNS)


_tests_of = RowsOf("zone", "ground_zone", _accepted)
_reports_of = RowsOf("zone", "ground_zone", lambda: OutsideReport.objects.filter(withdrawn=False))


def findings(zone: GroundZone) -> list[Finding]:
    found = [_of_test(*row) for row in _tests_of(zone.pk)]
    return found + [_of_report(each) for each in _reports_of(zone.pk)]


def for_anchor(found: list[Finding], anchor: Anchor) -> list[Finding]:
    """A wider bulb's results do not carry over (Guide §5.2). Its Pc and Ra still bind."""
    own_mm = anchor.anchor_type.bulb_diameter_mm or anchor.anchor_type.bore_diameter_mm
    return [
        each._replace(shown=each.shown._replace(**_NOTHING_SHOWN))
        if own_mm and above(each.diameter_mm or 0, own_mm)
        else each
        for each in found
    ]


def investigation(found: list[Finding]) -> dict[str, Any]:
    """The `investigation` of a sheet. The lowest Pc and Ra govern."""
    shown = [finding.shown for finding in found]
    done = [each for each in shown if each.done]
    admitting = [each for each in shown if each.higher_creep_admissible]
    highest_kn, admissible_kn = _highest_kn(done), _highest_kn(admitting)
    whole = Investigation(
        done=bool(done),
        failure_reached=any(each.failure_reached for each in shown),
        higher_creep_admissible=bool(admitting),
        critical_creep_load_kn=_lowest_kn(each.critical_creep_load_kn for each in shown),
        resistance_kn=_lowest_kn(each.resistance_kn for each in shown),
        highest_load_kn=highest_kn,
        admissible_up_to_kn=None if admissible_kn == highest_kn else admissible_kn,
    )
    return {key: value for key, value in whole._asdict().items() if value or key not in REACH}


def _lowest_kn(loads_kn: Iterable[float | None]) -> float | None:
    return min(filter(None, loads_kn), default=None)


def _highest_kn(shown: list[Investigation]) -> float | None:
    """A report recorded with no load at all is taken at its word, unless another gives one."""
    return max(filter(None, (each.highest_load_kn for each in shown)), default=None)


def _of_report(report: OutsideReport) -> Finding:
    """It went at least as high as any load that it gives."""
    failure_kn = report.highest_load_kn if report.failure_reached else None
    shown = Investigation(
        done=True,
        failure_reached=report.failure_reached,
        higher_creep_admissible=report.higher_creep_admissible,
        critical_creep_load_kn=report.critical_creep_load_kn,
        resistance_kn=report.resistance_kn or failure_kn,
        highest_load_kn=(
            report.highest_load_kn or report.resistance_kn or report.critical_creep_load_kn
        ),
    )
    return Finding(report.reference, shown)


def _of_test(
    anchor: str,
    number: int,
    decision: str,
    admissible: bool,
    figures: Any,
    lock_off_kn: float | None,
    steel_limit_kn: float,
    bulb_mm: float | None,
    bore_mm: float | None,
) -> Finding:
    """One that stopped short, or has a reservation, widens no limit. Its Pc and Ra bind."""
    steps = figures["steps"]
    # A sheet takes no lower load, and an anchor may pull out before it has held any.
    held_kn = max([ANCHOR_LOAD.low, *(s["load_kn"] for s in steps if not s["pulled_out"])])
    pulled_out = any(step["pulled_out"] for step in steps)
    resistance_kn = figures["resistance_kn"] or (held_kn if pulled_out else None)
    failed = resistance_kn is not None
    far_enough = failed or at_least(held_kn, least_investigation_kn(lock_off_kn, steel_limit_kn))
    accepted = decision == Choice.ACCEPT and far_enough
    shown = Investigation(
        done=accepted,
        failure_reached=accepted and failed,
        higher_creep_admissible=accepted and admissible,
        critical_creep_load_kn=figures["critical_creep_load_kn"],
        resistance_kn=resistance_kn and max(resistance_kn, ANCHOR_LOAD.low),
        highest_load_kn=held_kn,
    )
    return Finding(f"{anchor} #{number}", shown, bulb_mm or bore_mm)
