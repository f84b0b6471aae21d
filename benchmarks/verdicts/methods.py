"""The methods that are tried, each as the opening keys of a sheet."""

from itertools import zip_longest
from typing import Any

from testing.methods.project.copies import copy_of
from testing.methods.project.templates import from_template

Json = dict[str, Any]


def _built_in(method: str, kind: str) -> Json:
    return {"method": method, "kind": kind}


def _own(original: str, kind: str, **changes: Any) -> Json:
    """A project's own: a copy with these changes, where None takes a figure out."""
    figures = copy_of(original, kind) | {"name": "Simulated contract"} | changes
    specification = {key: value for key, value in figures.items() if value is not None}
    return {"method": "PROJECT", "kind": kind, "specification": specification}


def _template(key: str, kind: str, *limits: Json, **figures: Any) -> Json:
    """With its blanks filled from a simulated contract. `limits` go with its own, row by row."""
    found = from_template(key, kind) | {"name": "Simulated contract"} | figures
    rows = zip_longest(found["criteria"], limits, fillvalue={})
    specification = found | {"criteria": [row | typed for row, typed in rows]}
    return {"method": "PROJECT", "kind": kind, "specification": specification}


def _window(start_min: float, end_min: float, **more: float) -> Json:
    return {"start_min": start_min, "end_min": end_min, **more}


_CALTRANS = {"shortest_free_share": 0.8, "share_of_external": True}
NAILS = {
    "GEC 7 proof": _built_in("FHWA-GEC7", "acceptance"),
    "GEC 7 verification": _built_in("FHWA-GEC7", "suitability"),
}
TEMPLATES = {
    "ISO suitability": _template("iso-22477-5", "suitability", proof_factor=1.25),
    "ISO acceptance": _template(
        "iso-22477-5",
        "acceptance",
        _window(2, 10, limit_mm=0.6),
        _window(5, 15, limit_mm=0.4),
        {"end_min": 30, "limit_mm": 2},
        steps=[{"load_percent": percent, "hold_min": 0} for percent in (40, 55, 70, 85, 100)],
        proof_factor=1.25,
    ),
    "Caltrans proof": _template("caltrans", "acceptance", {}, {"limit_mm": 2}, **_CALTRANS),
    "Caltrans performance": _template("caltrans", "suitability", {}, {"limit_mm": 2}, **_CALTRANS),
    "CECS 22": _template("cecs-22", "acceptance"),
    "BS 8081": _template("bs-8081", "acceptance", _window(1, 15)),
}
CONTRACTS = {**NAILS, **TEMPLATES}

_CONTRACT = {
    "steps": [
        *({"load_percent": percent, "hold_min": 0} for percent in (30, 55, 80)),
        {"load_percent": 100, "hold_min": 20},
    ],
    "reading_minutes": [1, 2, 4, 7, 10, 15, 20, 30, 45, 60],
    "window_start_min": 2,
    "window_end_min": 20,
    "length_from": "unloading",
    "wider_when": None,
    "wider_creep_limit_mm": None,
    "temporary_wider_creep_limit_mm": None,
}
NO_CREEP_CHECK = "Guide §5.7"
FHWA_PROOF = "FHWA proof"
FHWA_EXTENDED = "FHWA proof, extended"
OWN_LOAD_LOSS = "own, by load loss"

STANDARD = {
    "NLT-257 acceptance": _built_in("NLT-257", "acceptance"),
    "NLT-257 suitability": _built_in("NLT-257", "suitability"),
    "NLT-258 acceptance": _built_in("NLT-258", "acceptance"),
    "NLT-258 suitability": _built_in("NLT-258", "suitability"),
    FHWA_PROOF: _built_in("FHWA-GEC4", "acceptance"),
}
OWN = {
    "own, by creep": _own(
        "NLT-258", "acceptance", **_CONTRACT, criterion="movement", creep_limit_mm=1
    ),
    OWN_LOAD_LOSS: _own(
        "NLT-258",
        "acceptance",
        **_CONTRACT,
        criterion="load_loss",
        creep_limit_mm=None,
        loss_limit_percent=2,
    ),
}
PASS_OR_FAIL = {
    **STANDARD,
    "FHWA performance": _built_in("FHWA-GEC4", "suitability"),
    **OWN,
    NO_CREEP_CHECK: _built_in("GUIDE-5.7", "acceptance"),
}
INVESTIGATIONS = {
    "NLT-257 investigation": _built_in("NLT-257", "investigation"),
    "NLT-258 investigation": _built_in("NLT-258", "investigation"),
}
OWN_INVESTIGATION = {"own investigation": _own("NLT-258", "investigation")}
ALL = {
    **PASS_OR_FAIL,
    FHWA_EXTENDED: STANDARD[FHWA_PROOF],
    **CONTRACTS,
    **INVESTIGATIONS,
    **OWN_INVESTIGATION,
}
