"""Numbers as people type them."""

import re

from anchorsite.plain.inputs import InputError, Range
from anchorsite.plain.units import Unit
from anchorsite.plain.wording import Message

NEVER_THOUSANDS = ("mm", "in", "m", "min")
_PLAIN = re.compile(r"[+-]?(\d+[.,]?\d*|[.,]\d+)", re.ASCII)
_GROUPED = re.compile(
    r"(?P<whole>[+-]?[1-9]\d{0,2}(?P<mark>[., ])\d{3}(?:(?P=mark)\d{3})*)"
    r"(?:(?!(?P=mark))[.,](?P<fraction>\d+))?",
    re.ASCII,
)
_LOOK_ALIKES = str.maketrans({"−": "-", "\u00a0": " ", "\u202f": " "})


def parse_number(text: str, valid: Range, typed_in: Unit | None = None) -> float:
    """Take a comma or a point as the decimal mark. The answer is in the unit of `valid`.

    `1.250` is refused where both 1.25 and 1250 would do. Millimetres, inches, metres and minutes
    are read to three decimals and never reach thousands, so there it is 1.25.
    """
    unit = typed_in or Unit(valid.unit)
    text = text.translate(_LOOK_ALIKES).strip()
    meanings = []
    if _PLAIN.fullmatch(text):
        meanings.append(float(text.replace(",", ".")))
    if (grouped := _GROUPED.fullmatch(text)) and not (meanings and unit.symbol in NEVER_THOUSANDS):
        whole = grouped["whole"].replace(grouped["mark"], "")
        meanings.append(float(f"{whole}.{grouped['fraction'] or 0}"))
    if not meanings:
        raise InputError("", Message("Type a number, such as 12.5 or 12,5."))
    possible = [value for value in meanings if not valid.problem(unit.stored(value))]
    if len(possible) > 1:
        reason = Message(
            "This could mean {small} or {large}. Leave out the thousands mark, or add a zero.",
            small=possible[0],
            large=possible[1],
        )
        raise InputError("", reason)
    if not possible and (problem := valid.problem(unit.stored(meanings[0]))):
        raise InputError("", problem)
    return unit.stored(possible[0])


def figure_within(text: str, written: str | None) -> float | None:
    """That of a designation such as 42.5R. `written` is a pattern, and its first group."""
    found = re.fullmatch(written, text.strip(), re.IGNORECASE | re.ASCII) if written else None
    return float(found[1].replace(",", ".")) if found else None
