"""A check that lacks a figure says which, and never passes."""

from functools import reduce

from anchorsite.plain.checks import Check, Clause
from anchorsite.plain.fields import Data, Field
from anchorsite.plain.wording import Message
from designs.calc.calculation import Working

_LIST = "{first}; {second}"


def absent(inputs: Data, *fields: Field) -> list[Message]:
    return [field.label for field in fields if field.key not in inputs]


def listed(labels: list[Message]) -> Message:
    return reduce(lambda first, second: Message(_LIST, first=first, second=second), labels)


def not_measured(
    working: Working, check_id: str, title: Message, clause: Clause, lacking: list[Message]
) -> None:
    message = Message("Missing: {figures}.", figures=listed(lacking))
    working.checks.append(Check(check_id, title, clause, "not_measured", message))


def hold(
    working: Working,
    inputs: Data,
    field: Field,
    clause: Clause,
    limit: float,
    *,
    most: bool = False,
    strict: bool = False,
) -> None:
    """Check one input against its least value, or against its greatest."""
    if field.key not in inputs:
        not_measured(working, field.key, field.label, clause, [field.label])
        return
    compare = working.at_most if most else working.at_least
    unit = field.valid.unit if field.valid else ""
    compare(field.key, field.label, clause, inputs[field.key], limit, unit, strict=strict)
