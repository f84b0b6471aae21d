"""Units: their factors to ours, and how people spell them."""

import re
import unicodedata
from collections.abc import Iterable
from functools import lru_cache

KN = {"kN": 1.0, "t": 9.80665, "kg": 0.00980665, "N": 0.001, "daN": 0.01, "MN": 1000.0}
BAR = {"bar": 1.0, "MPa": 10.0, "psi": 0.0689475729, "kg/cm²": 0.980665, "kPa": 0.01}
MM = {"mm": 1.0, "cm": 10.0, "m": 1000.0, "mm/100": 0.01, "µm": 0.001, "in": 25.4}
M = {"m": 1.0, "cm": 0.01, "mm": 0.001}
MM2 = {"mm²": 1.0, "cm²": 100.0}
MPA = {"MPa": 1.0, "GPa": 1000.0, "kg/cm²": 0.0980665, "kg/mm²": 9.80665}
GPA = {"GPa": 1.0, "MPa": 0.001, "kg/cm²": 0.0000980665, "kg/mm²": 0.00980665}
LITRES = {"l": 1.0, "m³": 1000.0}
DEGREES = {"°": 1.0}
CLOCK = {"hh:mm": 1.0, "mm:ss": 1.0}
"""The two meanings of 10:30."""
MINUTES = {"min": 1.0, "s": 1 / 60, "h": 60.0, "ms": 1 / 60_000} | CLOCK

# Of two that start alike, the longer comes first. "ton" is left out: an American one is a tenth
# lighter than the tonne.
_SPELLINGS = {
    "hh:mm": r"h?h:mm?(?::ss?)?|h:min",
    "mm:ss": r"mm?:ss?|min:s(?:e[cg])?",
    "mm/100": r"mm ?/ ?100|1/100 ?mm|(?:x ?)?0[.,]01 ?mm|mm ?x ?0[.,]01|centesimas(?: de mm)?",
    "kg/cm²": r"k(?:gf?|p) ?/ ?cm\^?2",
    "kg/mm²": r"k(?:gf?|p) ?/ ?mm\^?2",
    "GPa": r"gpa|kn ?/ ?mm\^?2",
    "MPa": r"mpa|n ?/ ?mm\^?2",
    "kPa": r"kpa|kn ?/ ?m\^?2",
    "mm²": r"mm\^?2",
    "cm²": r"cm\^?2",
    "°C": r"° ?[cf]",
    "°": r"°|deg|degrees?|grados?",
    "%": r"%|pct|percent",
    "kN": r"kn|kilonewtons?",
    "daN": r"dan",
    "MN": r"mn",
    "N": r"n|newtons?",
    "t": r"t|tf|tn|tm|mp|tonnes?|toneladas?",
    "kg": r"kgf?|kp",
    "bar": r"bar|bars|bares",
    "psi": r"psi",
    "mm": r"mm|milimetros?|millimet(?:re|er)s?",
    "cm": r"cm|centimetros?|centimet(?:re|er)s?",
    "µm": r"[μu]m|micras|microns?",
    "m": r"m|ml|mts?|metros?|met(?:re|er)s?",
    "l": r"l|litros?|lit(?:re|er)s?",
    "m³": r"m\^?3",
    "in": r"in|inch|inches|pulgadas?",
    "min": r"mins?|minut[eo]s?|['’′]",
    "ms": r"ms",
    "s": r"s|se[cg]s?|seconds?|segundos?|''|[\"″]",
    "h": r"h|hrs?|hours|horas",
}
_NAMES = list(_SPELLINGS)
_ANY = "|".join(f"({spelling})" for spelling in _SPELLINGS.values())
_WHOLE = re.compile(rf"(?:en |in )?(?:{_ANY})\.?")
_LAST = re.compile(rf"(?:(?<![a-z])|(?=[%°]))(?:{_ANY})\.?$")
_BRACKETS = re.compile(r"[(\[{<]([^()\[\]{}<>]*)[)\]}>]")
_DEGREE_SIGNS = str.maketrans("º˚_", "°° ")


def folded(text: str) -> str:
    """Without case, accents or doubled spaces."""
    apart = unicodedata.normalize("NFKD", text[:200].translate(_DEGREE_SIGNS))
    bare = "".join(c for c in apart if unicodedata.category(c) not in ("Mn", "Cf"))
    return " ".join(bare.lower().split())


@lru_cache(maxsize=256)
def spelled(text: str) -> str:
    """The unit that is all of this text, with or without brackets."""
    found = _WHOLE.fullmatch(folded(text).strip("()[]{}<> "))
    return _NAMES[found.lastindex - 1] if found and found.lastindex else ""


def among(unit: str, offered: Iterable[str]) -> str:
    """The caller's name for a unit, if it is one of theirs."""
    return next((name for name in offered if unit and unit in (name, spelled(name))), "")


def split_header(header: str) -> tuple[str, str, str]:
    """Its folded words outside brackets, its unit, and its other words within brackets."""
    text = folded(header)
    inside = _BRACKETS.findall(text)
    outside = _BRACKETS.sub(" ", text).strip(" :*")
    unit = next(filter(None, map(spelled, reversed(inside))), "")
    if not unit and (last := _LAST.search(outside)) and last.lastindex:
        outside, unit = outside[: last.start()], _NAMES[last.lastindex - 1]
    return outside, unit, " ".join(part for part in inside if not spelled(part))
