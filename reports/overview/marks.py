"""How an anchor is marked on an elevation: by status, creep, free length or residual load."""

from collections.abc import Callable
from typing import Any, NamedTuple

from django.db.models import Q
from django.utils.translation import gettext_lazy as _

from anchorsite.plain.compare import above, at_least, at_most, below
from anchorsite.plain.wording import Message, figure
from anchorsite.templatetags.ui import NOTHING, amount, look_of, when
from anchorsite.web.languages import say
from designs.models import Anchor, Sample, Status, WorkFront
from testing.models import Verdict
from testing.models.doubts import IN_DOUBT
from testing.monitoring.standing import Condition, standings

NEAR_BOUND_SHARE = 0.15


class Look(NamedTuple):
    tone: str
    sign: str
    label: Any


# The same as their badges.
STATUS_LOOKS = {status.value: Look(*look_of(status), status.label) for status in Status}
SAMPLE_LOOKS = {
    f"sample_{key}": Look(*look_of(f"sample_{key}"), words) for key, words in Sample.choices
}
# No green and no tick here: one figure within its limit is not a pass.
NO_FIGURE = Look("quiet", "–", _("No figure"))
LOW_CREEP = Look("light", "○", _("Under half the limit"))
MIDDLE_CREEP = Look("middle", "◐", _("From half to 0.8 of the limit"))
HIGH_CREEP = Look("caution", "●", _("From 0.8 of the limit"))
OVER_CREEP = Look("bad", "▲", _("At or over the limit"))
SHORT = Look("bad", "▼", _("At or under the lower bound"))
NEARLY_SHORT = Look("caution", "▽", _("Near the lower bound"))
BETWEEN = Look("light", "○", _("Well within the bounds"))
NEARLY_LONG = Look("caution", "△", _("Near the upper bound"))
LONG = Look("bad", "▲", _("Over the upper bound"))
LONG_WARNED = Look("caution", "◭", _("Over an upper bound that only warns"))

RESIDUAL_LOOKS: dict[str, Look] = {
    condition: Look(tone, sign, condition.label)
    for condition, tone, sign in (
        (Condition.ALARM, "bad", "✕"),
        (Condition.UNCONFIRMED, "caution", "●"),
        (Condition.SILENT, "caution", "?"),
        (Condition.NEARING, "middle", "◐"),
        (Condition.WITHIN, "light", "○"),
    )
}


def length_scale_m(found: dict[str, Any]) -> tuple[float, float]:
    """The bounds. With no upper one, twice the lower stands in."""
    return found["free_length_min_m"], found["free_length_max_m"] or 2 * found["free_length_min_m"]


def length_share(found: dict[str, Any]) -> float:
    """Where the apparent free length lies: 0 at its lower bound, and 1 at its upper."""
    low_m, high_m = length_scale_m(found)
    return (found["apparent_free_length_m"] - low_m) / (high_m - low_m)


def marked_as(status: str, sample: str) -> str:
    """The key of its look. What is still to be drilled, tested or decided shows as that."""
    return (
        f"sample_{sample}" if sample and status in (Status.INSTALLED, Status.ACCEPTED) else status
    )


def _by_status(anchor: Anchor) -> tuple[Look, str]:
    look = STATUS_LOOKS[anchor.status]
    if by_sample := SAMPLE_LOOKS.get(marked_as(anchor.status, anchor.sample)):
        return by_sample, look.label
    return look, anchor.get_sample_display()


def _by_creep(anchor: Anchor) -> tuple[Look, str]:
    """As a share of its own limit, which creep and load loss can both be."""
    known = anchor.acceptance.get
    value, limit = known("creep_index_mm"), known("creep_limit_mm")
    words = Message("{value:mm}, limit {limit:mm}")
    if known("load_loss_percent") is not None:
        value, limit = known("load_loss_percent"), known("load_loss_limit_percent")
        words = Message("Load loss {value} %, limit {limit} %")
    if value is None or limit is None:
        return NO_FIGURE, ""
    bands = ((1, OVER_CREEP), (0.8, HIGH_CREEP), (0.5, MIDDLE_CREEP))
    look = next((look for share, look in bands if at_least(value, share * limit)), LOW_CREEP)
    return look, say(Message(words.template, value=figure(value, 2, limit), limit=limit))


def _by_free_length(anchor: Anchor) -> tuple[Look, str]:
    found = anchor.acceptance
    if (length_m := found.get("apparent_free_length_m")) is None:
        return NO_FIGURE, ""
    low_m, high_m = found["free_length_min_m"], found["free_length_max_m"]
    if at_most(length_m, low_m):
        look = SHORT
    elif high_m and above(length_m, high_m):
        look = LONG if found.get("long_fails", True) else LONG_WARNED
    elif below(length_share(found), NEAR_BOUND_SHARE):
        look = NEARLY_SHORT
    elif high_m and above(length_share(found), 1 - NEAR_BOUND_SHARE):
        look = NEARLY_LONG
    else:
        look = BETWEEN
    if high_m is None:
        length, low = figure(length_m, 2, low_m), figure(low_m, 2, length_m)
        return look, say(Message("{length:m}, lower bound {low:m}", length=length, low=low))
    message = Message(
        "{length:m}, bounds {low:[m]} and {high:m}",
        length=figure(length_m, 2, low_m, high_m),
        low=figure(low_m, 2, length_m),
        high=figure(high_m, 2, length_m),
    )
    return look, say(message)


def _by_residual_load(front: WorkFront) -> Callable[[Anchor], tuple[Look, str]]:
    found = {}
    for each in standings(front.project, front.anchor_set.all()):
        figures = [amount(each.load_kn, "kN"), amount(each.percent, "%", 0), when(each.measured_on)]
        words = ", ".join(figure for figure in figures if figure != NOTHING)
        found[each.anchor.pk] = RESIDUAL_LOOKS.get(each.condition, NO_FIGURE), words
    return lambda anchor: found.get(anchor.pk, (NO_FIGURE, ""))


class Shading(NamedTuple):
    label: Any
    legend: tuple[Look, ...]
    read: Callable[[Anchor], tuple[Look, str]]
    """An anchor's look, and the figures behind it."""
    reader: Callable[[WorkFront], Callable[[Anchor], tuple[Look, str]]] | None = None
    """Makes `read` for a whole front, where an anchor's own row does not say."""

    def on(self, front: WorkFront) -> "Shading":
        return self._replace(read=self.reader(front)) if self.reader else self


SHADINGS = {
    "status": Shading(_("Status"), tuple(STATUS_LOOKS.values()), _by_status),
    "creep": Shading(
        _("Creep or load loss"),
        (LOW_CREEP, MIDDLE_CREEP, HIGH_CREEP, OVER_CREEP, NO_FIGURE),
        _by_creep,
    ),
    "free_length": Shading(
        _("Apparent free length"),
        (SHORT, NEARLY_SHORT, BETWEEN, NEARLY_LONG, LONG_WARNED, LONG, NO_FIGURE),
        _by_free_length,
    ),
    "residual_load": Shading(
        _("Residual load"),
        (*RESIDUAL_LOOKS.values(), NO_FIGURE),
        lambda _anchor: (NO_FIGURE, ""),
        _by_residual_load,
    ),
}


# Those for which `problem_of` finds one.
WITH_PROBLEM = (
    Q(status=Status.REJECTED)
    | IN_DOUBT
    | Q(status=Status.IN_TEST, acceptance__verdict=Verdict.FAIL)
    | Q(status=Status.AWAITING_REVIEW, acceptance__verdict__in=[Verdict.FAIL, Verdict.INCOMPLETE])
)


def problem_of(anchor: Anchor) -> tuple[str, Any] | tuple[()]:
    """The badge of what is wrong with it, until it is replaced or a supervisor accepts that."""
    verdict, waits = anchor.acceptance.get("verdict"), anchor.status == Status.AWAITING_REVIEW
    if anchor.status == Status.REJECTED:
        return Status.REJECTED, Status.REJECTED.label
    if waits and "doubts" in anchor.acceptance:
        return "conflict", _("In doubt")
    if verdict == Verdict.FAIL and (waits or anchor.status == Status.IN_TEST):
        return verdict, Verdict.FAIL.label
    if verdict == Verdict.INCOMPLETE and waits:
        return verdict, Verdict.INCOMPLETE.label
    return ()


class Mark(NamedTuple):
    anchor: Anchor
    look: Look
    words: str
    flagged: bool
    """Its test did not pass, or it is in doubt, rejected or replaced, whatever the figure shown."""


def mark_of(anchor: Anchor, shading: Shading) -> Mark:
    look, figures = shading.read(anchor)
    words = [anchor.name, look.label, figures]
    flagged = False
    if shading is not SHADINGS["status"]:
        verdict = anchor.acceptance.get("verdict")
        out_of_use = anchor.status in (Status.REJECTED, Status.REPLACED)
        flagged = out_of_use or verdict not in (None, Verdict.PASS) or "doubts" in anchor.acceptance
        words += [verdict and Verdict(verdict).label, STATUS_LOOKS[anchor.status].label]
    elif anchor.status != Status.REJECTED and (problem := problem_of(anchor)):
        flagged = True
        words.append(problem[1])
    return Mark(anchor, look, " · ".join(str(each) for each in words if each), flagged)
