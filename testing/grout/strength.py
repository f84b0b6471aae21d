"""Whether a batch of grout is as strong as an anchor's design asks (Guide §4.5.2, §4.8 j)."""

from collections.abc import Sequence

from anchorsite.plain.checks import Check, Status
from anchorsite.plain.compare import below
from anchorsite.plain.fields import Data
from anchorsite.plain.wording import Message, trimmed

# Choice: grout has some two thirds of its strength at 7 days. Under half, it will fall short.
HOPELESS_SHARE = 0.5
CHECK_ID = "batch_strength"


def _deciding(samples: Sequence[Data], design_mpa: float) -> tuple[float, int] | None:
    """The lowest strength and its age in days. Another's 28 days clear no hopeless sample."""
    mature = [(each["strength_28_mpa"], 28) for each in samples if "strength_28_mpa" in each]
    young = [
        (each["strength_7_mpa"], 7)
        for each in samples
        if "strength_7_mpa" in each and "strength_28_mpa" not in each
    ]
    hopeless = [each for each in young if below(each[0], HOPELESS_SHARE * design_mpa)]
    return min(mature + hopeless or young, default=None)


def check_strength(samples: Sequence[Data], design_mpa: float | None) -> Check:
    about = CHECK_ID, Message("Strength of the batch"), Message("Guide §4.8 j")
    if (result := _deciding(samples, design_mpa or 0)) is None:
        return Check(*about, "not_measured", Message("No strength is on record."))
    strength_mpa, days = result
    if not design_mpa:
        message = Message("The design or the protocol gives no limit for this.")
        return Check(*about, "not_measured", message, strength_mpa, None, "MPa")
    status: Status = "pass"
    text = Message("{strength:MPa} at {days} days reaches the design's {limit:MPa}.")
    if below(strength_mpa, design_mpa):
        status = "fail"
        text = Message("{strength:MPa} at {days} days is below the design's {limit:MPa}.")
    message = Message(
        text.template,
        strength=trimmed(strength_mpa, 2, design_mpa),
        days=days,
        limit=trimmed(design_mpa, 2, strength_mpa),
    )
    if status == "fail" and days == 7:
        if below(strength_mpa, HOPELESS_SHARE * design_mpa):
            message = message.then(Message("Under half of it, it cannot be expected to catch up."))
        else:
            status, message = (
                "not_measured",
                message.then(Message("The 28-day result will decide.")),
            )
    return Check(*about, status, message, strength_mpa, design_mpa, "MPa")
