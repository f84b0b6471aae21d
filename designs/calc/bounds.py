"""What a calculation's inputs must keep to, beyond the range of each one by itself."""

from collections.abc import Callable
from typing import Literal, NamedTuple

from anchorsite.plain.checks import Clause
from anchorsite.plain.compare import above, at_least, at_most, below
from anchorsite.plain.fields import Data
from anchorsite.plain.inputs import InputError
from anchorsite.plain.wording import Message, trimmed

CHOICE = Message("Anchorsite's choice")
"""The clause of a limit that no source gives."""

HOLDS = {"≤": at_most, "<": below, "≥": at_least, ">": above}


class Bound(NamedTuple):
    """`key` `relation` `limit`. It applies only when `key` and all of `of` are given."""

    key: str
    relation: Literal["≤", "<", "≥", ">"]
    limit: float | Callable[..., float | None]
    """A function takes the inputs named in `of`, and gives None where there is no limit."""
    reason: Message
    """Says what is wrong, and may show `{limit}`."""
    of: tuple[str, ...] = ()
    fails: Clause | None = None
    """Given, a breach is possible but unsafe, and fails under this clause. Else it is refused."""

    def broken_limit(self, inputs: Data) -> float | None:
        if not inputs.keys() >= {self.key, *self.of}:
            return None
        given = (inputs[key] for key in self.of)
        limit = self.limit(*given) if callable(self.limit) else self.limit
        return None if limit is None or HOLDS[self.relation](inputs[self.key], limit) else limit

    def explain(self, value: float, limit: float) -> Message:
        shown = trimmed(limit, 2 if limit < 10 else 1, value)
        return Message(self.reason.template, limit=shown, **self.reason.values)

    def require(self, inputs: Data) -> None:
        if (limit := self.broken_limit(inputs)) is not None:
            raise InputError(self.key, self.explain(inputs[self.key], limit))


def itself(value: float) -> float:
    """For a limit that is simply another input."""
    return value
