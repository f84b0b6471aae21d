"""What a test method must provide."""

from collections.abc import Callable
from typing import NamedTuple

from anchorsite.wording import Message
from testing.methods.judgement import Judgement
from testing.methods.limits import Limits
from testing.methods.plan import PlannedStep
from testing.methods.sheet import Sheet


class Method(NamedTuple):
    id: str
    title: Message
    kinds: tuple[str, ...]
    limits: Callable[[Sheet], Limits]
    """The loads and limits, known before any reading. May refuse the sheet."""
    programme: Callable[[Sheet, Limits], list[PlannedStep]]
    """The steps to run."""
    judge: Callable[[Judgement], None]
    """Adds the method's checks, figures and warnings."""
