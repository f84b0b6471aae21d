"""A reason not to trust a figure, and what would settle it."""

from typing import NamedTuple

from anchorsite.plain.wording import Message

# A doubt bears on the first of these that the test has.
ON_THE_HOLD = ("creep_at_proof", "load_loss", "creep_below_proof")
ON_THE_LENGTH = ("free_length", "total_movement")
ON_THE_STEPS = ("steps",)

MISTYPED = "mistyped_reading"
CREEPING = "creep_outside_window"

FIX_INSTRUMENT = Message("Put the gauge or the jack right before going on.")
TELL_SUPERVISOR = Message("Do not lock the anchor off until a supervisor has seen this.")


class Doubt(NamedTuple):
    id: str
    reason: Message | None
    """None where the check's own sentence already gives it."""
    remedy: Message
    """One sentence for whoever is at the jack."""
    lasting: bool = True
    """Otherwise another hold of the same load that passes settles it."""

    @property
    def message(self) -> Message:
        return self.reason.then(self.remedy) if self.reason else self.remedy


class Suspect(NamedTuple):
    """A reading that looks mistyped. `key` is `displacement_mm` or `load_kn`."""

    step: int
    minutes: float
    key: str
    value: float
    likely: float
