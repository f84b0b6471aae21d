"""Rules of the Guide that a yes or a no settles."""

from typing import NamedTuple

from anchorsite.plain.checks import Check
from anchorsite.plain.fields import Data, Field, Folded
from anchorsite.plain.wording import Message

YES_OR_NO: dict[str, Message | str] = {"yes": Message("Yes"), "no": Message("No")}
STEEL = Message("Guide §2.2.2")
GROUT = Message("Guide §2.2.3")


class Rule(NamedTuple):
    key: str
    """Of its field, and the id of its check."""
    clause: Message
    statement: Message

    def field(self, *, carried: bool = False) -> Field:
        return Field(self.key, self.statement, "choice", choices=YES_OR_NO, carried=carried)

    def judge(self, data: Data) -> Check:
        about = self.key, self.statement, self.clause
        if self.key not in data:
            return Check(*about, "not_measured", Message("Not recorded."))
        if data[self.key] == "yes":
            return Check(*about, "pass", Message("That was so."))
        return Check(*about, "fail", Message("That was not so."))


SPLICES_CLEAR = Rule(
    "splices_clear", STEEL, Message("Splices hinder neither the stretching nor the protection")
)
RESISTANT_CEMENT = Rule(
    "resistant_cement", GROUT, Message("The cement resists any sulphates or aggressive ground")
)
AUTHORISED = Rule("additives_authorised", GROUT, Message("Additive authorised by the supervisor"))
IN_INSTALLING = (
    Rule(
        "bonding_steel",
        STEEL,
        Message("The bond length has strand or ribbed bar, or smooth steel was authorised"),
    ),
    Rule("sand_tried", GROUT, Message("Any mix with sand was tried first")),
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
    return Folded(Message("Other rules of the Guide"), tuple(rule.field() for rule in rules))


def check(rules: tuple[Rule, ...], data: Data) -> list[Check]:
    return [rule.judge(data) for rule in rules if rule.key in data]
