"""Rules of the Guide that a yes or a no settles. Each is checked once it is answered."""

from collections.abc import Iterator
from typing import NamedTuple

from anchorsite.plain.checks import Check
from anchorsite.plain.fields import Data, Field, Folded
from anchorsite.plain.wording import Message
from testing.records.bounds import answered
from testing.records.folded import YES_OR_NO


class Rule(NamedTuple):
    key: str
    """Of its field, and the id of its check."""
    clause: Message
    statement: Message


IN_INSTALLING = (
    Rule(
        "bonding_steel",
        Message("Guide §2.2.2"),
        Message("The bond length has strand or ribbed bar, or smooth steel was authorised"),
    ),
    Rule("sand_tried", Message("Guide §2.2.3"), Message("Any mix with sand was tried first")),
    Rule("tool_measured", Message("Guide §4.3.2"), Message("Any new or worn tool was measured")),
    Rule(
        "clean_return",
        Message("Guide §4.5.2"),
        Message("The first fill went on until clean grout came back"),
    ),
    Rule(
        "grout_clear",
        Message("Guide §4.5.2"),
        Message("The grout does not bear on the structure"),
    ),
)
IN_STRESSING = (
    Rule(
        "strands_together",
        Message("Guide §4.6"),
        Message("In its test, all strands were pulled together"),
    ),
)


def section(rules: tuple[Rule, ...]) -> Folded:
    fields = (Field(rule.key, rule.statement, "choice", choices=YES_OR_NO) for rule in rules)
    return Folded(Message("Other rules of the Guide"), tuple(fields))


def check(rules: tuple[Rule, ...], data: Data) -> Iterator[Check]:
    for key, clause, statement in rules:
        if key in data:
            kept, broken = Message("That was so."), Message("That was not so.")
            yield answered((key, statement, clause), data[key], yes=kept, no=broken)
