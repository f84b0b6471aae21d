"""Starting points for a project's own method, after standards that could not be read whole.

A figure with no source is left out, and the project types it from its contract.
"""

from typing import NamedTuple

from anchorsite.plain.fields import Data
from anchorsite.plain.wording import Message


class Template(NamedTuple):
    title: Message
    source: Message
    """Where its figures come from, and how far to trust them."""
    by_kind: dict[str, Data]


def _stops(*stops: tuple[float, float]) -> list[Data]:
    return [{"load_percent": percent, "hold_min": hold_min} for percent, hold_min in stops]


def _cycles(datum: float, peaks: dict[float, float], *, stops_down: bool) -> list[Data]:
    """Each earlier peak is a stop of one minute."""
    stops: list[tuple[float, float]] = []
    for place, peak in enumerate(peaks.items()):
        earlier = [(percent, 1.0) for percent in [*peaks][:place]]
        stops += [*earlier, peak, *earlier[::-1] * stops_down, (datum, 0)]
    return _stops(*stops)


def _limit(measure: str, beyond: str = "fail", **figures: float | str) -> Data:
    return {"at": "proof", "measure": measure, **figures, "beyond": beyond}


_ISO_PEAKS: dict[float, float] = {40: 15, 55: 15, 70: 30, 85: 60, 100: 60}
_ISO = {
    "copied_from": "NLT-257",
    "proof_basis": "design_load",
    "design_resistance": "ignored",
    "datum_percent": 10,
    "lock_off": "always",
    "reading_minutes": [1, 2, 3, 4, 5, 7, 10, 15, 20, 30, 45, 60, 90, 120, 150, 180],
    "limit_passes": True,
    "shortest_free_share": 0.8,
    "shortest_passes": True,
    "longest_bond_share": 0.5,
    "length_from": "unloading",
}
_ISO_SUITABILITY = _ISO | {
    "steps": [
        stop | {"cohesive_hold_min": 180} if stop["load_percent"] == 100 else stop
        for stop in _cycles(10, _ISO_PEAKS, stops_down=True)
    ],
    "criteria": [_limit("index", limit_mm=2)],
}
_ISO_ACCEPTANCE = _ISO | {
    "steps": _stops((100, 0)),
    "criteria": [
        _limit("movement", "hold_on", ground="other"),
        _limit("movement", "hold_on", ground="cohesive"),
        _limit("index"),
    ],
}

# Shares of the test load, which is 1.5 times the design load.
_BY_ONE_AND_A_HALF = {
    "copied_from": "FHWA-GEC4",
    "proof_basis": "design_load",
    "proof_factor": 1.5,
    "design_resistance": "ignored",
    "datum_percent": 6.67,
    "reading_minutes": [1, 2, 3, 4, 5, 6, 10, 15, 20, 25, 30, 45, 60],
    "limit_passes": True,
    "length_from": "unloading",
}
_CALTRANS_PEAKS: dict[float, float] = {16.67: 1, 33.33: 1, 50: 1, 66.67: 1, 83.33: 1, 100: 10}
_CALTRANS = _BY_ONE_AND_A_HALF | {
    "lock_off": "always",
    "criteria": [
        _limit("movement", "hold_on", start_min=1, end_min=10, limit_mm=1.016),
        _limit("movement", start_min=6, end_min=60),
    ],
}
_CECS = _BY_ONE_AND_A_HALF | {
    "steps": _stops((33.33, 5), (50, 5), (66.67, 5), (80, 5), (88.67, 5), (100, 10)),
    "criteria": [
        _limit("movement", "hold_on", start_min=1, end_min=10, limit_mm=1),
        _limit("movement", start_min=6, end_min=60, limit_mm=2),
    ],
    "shortest_free_share": 0.8,
    "longest_bond_share": 0.5,
}
_BS_CYCLE = (33.33, 1), (66.67, 1), (100, 15), (66.67, 1), (33.33, 1), (6.67, 1)
_BS = _BY_ONE_AND_A_HALF | {
    "steps": _stops(*_BS_CYCLE * 3),
    "reading_minutes": [1, 2, 3, 5, 10, 15],
    "criteria": [_limit("elastic_share", limit_percent=5)],
    "last_cycle_only": True,
    "shortest_free_share": 0.9,
    "shortest_passes": True,
    "longest_bond_share": 0.5,
}

TEMPLATES = {
    "iso-22477-5": Template(
        Message("After EN ISO 22477-5, method 1"),
        Message(
            "The standard itself was not read, and it leaves the proof load and the limits to"
            " national rules. The suitability test, its index of 2 mm and the bounds on the free"
            " length are from one Austrian contractor's software: check each. The datum load and"
            " the steel limit are NLT-257's. No source gave the acceptance test's loads, windows or"
            " limits. The factor is on the anchor type's nominal load, which"
            " is not the Eurocode's design load."
        ),
        {"suitability": _ISO_SUITABILITY, "acceptance": _ISO_ACCEPTANCE},
    ),
    "caltrans": Template(
        Message("After Caltrans 46-2"),
        Message(
            "The loads, the holds and the 0.04 in that extends a hold are from the text of the 2015"
            " special provision, for wall anchors not designed by LRFD. The part that was read has"
            " neither the limit on the extended hold nor the least elastic movement. The steel"
            " limit and the readings before minute 10 are FHWA GEC 4's."
        ),
        {
            "suitability": _CALTRANS | {"steps": _cycles(6.67, _CALTRANS_PEAKS, stops_down=False)},
            "acceptance": _CALTRANS | {"steps": _stops(*_CALTRANS_PEAKS.items())},
        },
    ),
    "cecs-22": Template(
        Message("After CECS 22"),
        Message(
            "Only the steel limit is from the text of CECS 22:2005. The rest is one laboratory's"
            " procedure, which is only thought to follow it: check each figure. The external length"
            " is added to both bounds on the free length, as it stretches too."
        ),
        {"acceptance": _CECS},
    ),
    "bs-8081": Template(
        Message("After BS 8081"),
        Message(
            "The standard itself was not read. The figures are from one engineer's workbook for"
            " permanent anchors, of an edition that is not known: check each. It gives no window"
            " for the creep and no reading times. The steel limit is FHWA GEC 4's."
        ),
        {"acceptance": _BS},
    ),
}


def from_template(key: str, kind: str) -> Data:
    """With no name: a certificate names only the project's own document."""
    return {"template": key, **TEMPLATES[key].by_kind[kind]}
