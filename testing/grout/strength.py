"""Whether a batch of grout is as strong as an anchor's design asks (Guide §4.5.2, §4.8 j)."""

from collections.abc import Sequence

from anchorsite.plain.checks import SEVERITY, Check
from anchorsite.plain.compare import at_least
from anchorsite.plain.fields import Data
from anchorsite.plain.wording import Message, trimmed

CHECK_ID = "batch_strength"
_ABOUT = CHECK_ID, Message("Strength of the batch"), Message("Guide §4.8 j")


def check_strength(samples: Sequence[Data], design_mpa: float | None) -> Check:
    """That of its weakest sample. Each counts by its latest result."""
    found = [
        _judge(each[f"strength_{ages[0]}_mpa"], ages[0], design_mpa)
        for each in samples
        if (ages := [days for days in (28, 7) if f"strength_{days}_mpa" in each])
    ]
    untested = Check(*_ABOUT, "not_measured", Message("No strength is on record."))
    return max(found, key=lambda c: (SEVERITY[c.status], -(c.value or 0)), default=untested)


def _judge(strength_mpa: float, days: int, design_mpa: float | None) -> Check:
    figures = strength_mpa, design_mpa, "MPa"
    if not design_mpa:
        message = Message("The design or the protocol gives no limit for this.")
        return Check(*_ABOUT, "not_measured", message, *figures)
    shown: Data = {
        "strength": trimmed(strength_mpa, 2, design_mpa),
        "days": days,
        "limit": trimmed(design_mpa, 2, strength_mpa),
    }
    if at_least(strength_mpa, design_mpa):
        text = Message("{strength:MPa} at {days} days reaches the design's {limit:MPa}.", **shown)
        return Check(*_ABOUT, "pass", text, *figures)
    text = Message("{strength:MPa} at {days} days is below the design's {limit:MPa}.", **shown)
    if days == 28:
        return Check(*_ABOUT, "fail", text, *figures)
    # Cements harden at very different rates, and the Guide sets no share for 7 days.
    wait = Message("Do not stress on this result: the one at 28 days will decide.")
    return Check(*_ABOUT, "not_measured", text.then(wait), *figures)
