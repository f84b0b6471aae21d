"""Names of anchors, fronts, zones and types."""

import re
import unicodedata

from anchorsite.plain.inputs import InputError
from anchorsite.plain.wording import Message

LONGEST_RUN = 1000
_UNSEEN = dict.fromkeys(map(ord, "\u00ad\u200b\u2060\ufeff"))
_LOOK_ALIKES = str.maketrans("\u00a0\u2007\u2009\u202f\u2010\u2011", "    --") | _UNSEEN


def tidy(name: str) -> str:
    """With composed accents, and with plain spaces and hyphens for those that do not break."""
    if name.isascii():
        return name.strip()
    return unicodedata.normalize("NFC", name.translate(_LOOK_ALIKES)).strip()


def sort_key(name: str) -> str:
    """So that A-2 comes before A-10."""
    return re.sub(r"\d+", lambda digits: digits[0].zfill(8), name.casefold())


def spellings(name: str) -> tuple[str, str]:
    """Without case, accents, spaces or marks: first also without the zeros that pad its numbers.

    The tablet's `likeness` is the same rule.
    """
    return _bare(re.sub(r"(?<![0-9])0+(?=[0-9])", "", name)), _bare(name)


def _bare(name: str) -> str:
    return "".join(filter(str.isalnum, unicodedata.normalize("NFKD", name).lower()))


def search_key(name: str) -> str:
    return " ".join(dict.fromkeys(spellings(name)))


def run_between(first: str, last: str) -> list[str]:
    """Counts up the one number in which two names differ, keeping its leading zeros."""
    if first == last:
        return [first]
    start, end = (re.split(r"(\d+)", name, flags=re.ASCII) for name in (first, last))
    differing = [n for n, (a, b) in enumerate(zip(start, end, strict=False)) if a != b]
    if len(start) != len(end) or len(differing) != 1 or differing[0] % 2 == 0:
        reason = Message("The two names must differ in one number, like A-1 and A-40.")
        raise InputError("", reason)
    at = differing[0]
    low, high = int(start[at][:99]), int(end[at][:99])
    if not low < high < low + LONGEST_RUN:
        reason = Message(
            "A run counts upwards, and makes at most {count} anchors.", count=LONGEST_RUN
        )
        raise InputError("", reason)
    before, after = "".join(start[:at]), "".join(start[at + 1 :])
    return [f"{before}{str(n).zfill(len(start[at]))}{after}" for n in range(low, high + 1)]
