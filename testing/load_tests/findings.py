"""A stored result, arranged for its pages and its certificate. Nothing is judged here.

A result of rules version 1 has no ranges, remedies, suspects or forecast, and gives none.
"""

from typing import NamedTuple

from django.utils.translation import gettext as _

from anchorsite.plain.inputs import Json
from anchorsite.plain.wording import Message
from anchorsite.templatetags.ui import NOTHING, amount
from anchorsite.web.languages import say, show
from testing.methods.plan import stages_in
from testing.methods.times import meets_time

TOLERANCE_NOTES = ("proof_load_by_tolerance", "steel_limit_by_tolerance")
# These doubts only say that a part of the test is still to come. A hold is to be finished first.
STILL_TO_COME = ("not_held", "not_done", "not_unloaded")


class Hold(NamedTuple):
    """A hold's check, in the reader's words and units."""

    title: str
    standard: str
    range: str
    limit: str
    decided_by: str
    """Empty while the check is in doubt."""
    standard_name: str

    @property
    def decider(self) -> str:
        names = {"standard": self.standard_name, "all_readings": _("All the readings")}
        return names.get(self.decided_by, _("Neither: in doubt"))

    @property
    def summary(self) -> str:
        """To stand under the standard's figure, which alone could seem to belie the verdict."""
        if self.decided_by == "all_readings":
            return _("decided by all the readings: %(range)s") % {"range": self.range}
        return _("all the readings: %(range)s") % {"range": self.range}


def holds(result: Json, inputs: Json) -> dict[str, Hold]:
    """By check. A project's own method claims no standard."""
    trusted, own = result.get("trusted", {}), "specification" in inputs
    name = _("The specification's figure") if own else _("The standard's figure")
    return {
        c["id"]: _hold(c, trusted[c["id"]], name) for c in result["checks"] if c["id"] in trusted
    }


def _hold(check: Json, trusted: Json, standard_name: str) -> Hold:
    unit, limit = check["unit"], check["limit"]

    def beside_limit(value: float | None, *, symbol: bool = True) -> str:
        return NOTHING if value is None else show(value, unit, 2, limit, symbol=symbol)

    ends = {
        "low": beside_limit(trusted["low"], symbol=False),
        "high": beside_limit(trusted["high"]),
    }
    return Hold(
        check["title"],
        beside_limit(check["value"]),
        _("%(low)s to %(high)s") % ends,
        amount(limit, unit, beside=check["value"]),
        "" if check["status"] == "not_measured" else trusted["decided_by"],
        standard_name,
    )


def leading_creep(result: Json, plan: Json) -> tuple[Json, Json] | None:
    """The check of creep that stands for the test, and the stage of its limit that decided."""
    checks = {check["id"]: check for check in result["checks"]}
    check, rule = checks.get("creep_at_proof"), plan["creep_at_proof"]
    if not check:
        check = checks.get("creep_below_proof")
        rule = next((step["creep"] for step in reversed(plan["steps"]) if step["creep"]), None)
    if not (check and rule):
        return None
    stages = stages_in(rule)
    stages = [stage for stage in stages if stage["limit_mm"] == check["limit"]] or stages
    held_min = max((step["hold_min"] for step in result["steps"]), default=0)
    reached = [stage for stage in stages if meets_time(held_min, stage["hold_min"])]
    return check, (reached or stages[:1])[-1]


def most_pressing(result: Json) -> Json | None:
    """The check whose remedy comes first. A mistyped reading may be the cause of all the rest."""
    doubted = [check for check in result["checks"] if check.get("remedy")]
    # On the way up, the plan's next step comes first, and not a leap to the proof load.
    if any(check["id"] == "proof_load" for check in doubted):
        doubted = [check for check in doubted if check["doubts"][0] not in STILL_TO_COME]

    def rank(check: Json) -> int:
        doubt = check["doubts"][0]
        if doubt in STILL_TO_COME:
            return 2 + STILL_TO_COME.index(doubt)
        return 0 if doubt == "mistyped_reading" else 1

    return min(doubted, key=rank, default=None)


def checks_beside(result: Json, pressing: Json | None) -> list[Json]:
    """Each `message` without its remedy, which is in `remedy` unless it is the `pressing` one."""
    return [
        check
        | {
            "message": check["message"].removesuffix(remedy).rstrip(),
            "remedy": None if pressing and remedy == pressing["remedy"] else remedy,
        }
        if (remedy := check.get("remedy"))
        else check
        for check in result["checks"]
    ]


def split_notes(result: Json) -> tuple[list[Json], list[Json]]:
    """Those that qualify the verdict, and the rest."""
    notes = result.get("notes", [])
    leaning = [note for note in notes if note["id"] in TOLERANCE_NOTES]
    return leaning, [note for note in notes if note not in leaning]


def forecast_range(forecast: Json) -> Message:
    low = forecast["low_kn"]
    if forecast["high_kn"] is None:
        return Message("above {low:kN}", low=low)
    return Message("{low:[kN]} to {high:kN}", low=low, high=forecast["high_kn"])


def unreached_resistance(result: Json) -> list[str]:
    """The lines that stand in for an Ra that was not measured."""
    lines = [_("not reached")]
    if forecast := result.get("resistance_forecast"):
        lines.append(say(Message("forecast: {range}", range=forecast_range(forecast))))
    return lines
