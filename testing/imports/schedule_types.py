"""An anchor type from the figures in a schedule's row. A refusal's key is the column's."""

from math import isclose, pi
from typing import Any

from anchorsite.plain.inputs import InputError
from anchorsite.plain.units import INCH_MM, unit_in
from anchorsite.plain.wording import Message, plain
from designs.calc.anchor import LOADS, RANGES, named_load_kn, read_anchor
from designs.calc.tendons import CATALOGUE, tendon_figures
from designs.models import AnchorType
from testing.imports.schedule_columns import LABELS, TYPE_KEYS

Figures = dict[str, Any]
# 0.6 in is sold as 15.2, 15.24 and 15.3 mm.
DIAMETER_SLACK_MM = 0.15
AREA_SLACK = 0.03
# Seven-wire strand fills 77 % of its circle, and a bar all of it.
LEAST_FILL, MOST_FILL = 0.72, 1.06
THINNEST_STRAND_MM2 = 50
_SIZE_KEYS = ("tendon_count", "tendon_area_mm2", "tendon_diameter_mm")
_KEPT = ("tendon", "corrosion_protection", *(k for k in TYPE_KEYS if k != "tendon_diameter_mm"))
_WORDS = {
    "service_life": {
        **dict.fromkeys(("permanent", "permanente", "definitivo"), "permanent"),
        **dict.fromkeys(("temporary", "provisional", "temporal"), "temporary"),
    },
    "tendon_kind": {
        **dict.fromkeys(("strand", "strands", "cable", "cables"), "strand"),
        **dict.fromkeys(("bar", "bars", "barra", "barras"), "bar"),
    },
    "prestress": {
        **dict.fromkeys(("active", "activo"), "active"),
        **dict.fromkeys(("passive", "pasivo"), "passive"),
    },
    "grouting": {"iu": "IU", "ir": "IR", "irs": "IRS"},
}
_DIAMETERS_MM = {key: float(str(each.name.values["diameter"])) for key, each in CATALOGUE.items()}


def figures_in(row: dict[str, Any]) -> Figures:
    figures = {key: row[key] for key in TYPE_KEYS if key in row}
    for key, words in _WORDS.items():
        if key in figures:
            if (word := figures[key].casefold()) not in words:
                raise InputError(
                    key, Message("Must be one of: {choices}.", choices=", ".join(words))
                )
            figures[key] = words[word]
    if "tendon_count" in figures:
        if figures["tendon_count"] % 1:
            raise InputError("tendon_count", Message("Must be a whole number."))
        figures["tendon_count"] = int(figures["tendon_count"])
    if diameter := figures.get("tendon_diameter_mm"):
        diameter_mm = diameter * INCH_MM if diameter < 1 else diameter
        listed = _listed(diameter_mm)
        figures["tendon_diameter_mm"] = _DIAMETERS_MM[listed[0]] if listed else diameter_mm
    return figures


def same(one: Any, other: Any) -> bool:
    """A figure converted from tonnes is seldom exact."""
    if isinstance(one, float | int) and isinstance(other, float | int):
        return isclose(one, other, rel_tol=1e-4, abs_tol=1e-3)
    return bool(one == other)


def contradiction(figures: Figures, known: AnchorType) -> str | None:
    """The key of a figure that the type does not share. One that it lacks contradicts nothing."""
    for key, value in figures.items():
        if key == "tendon_diameter_mm":
            count = figures.get("tendon_count", known.tendon_count)
            if not _fits(known.tendon_area_mm2 / count, value):
                return key
        elif getattr(known, key) not in (None, "") and not same(getattr(known, key), value):
            return key
    return None


def lacks(figures: Figures, known: AnchorType) -> list[str]:
    """The keys of the figures that the type does not have at all."""
    implied = {"tendon_kind"} if known.works().tendon_kind else set()
    return [key for key in figures if getattr(known, key, 0) in (None, "") and key not in implied]


def revised(known: AnchorType, figures: Figures, defaults: dict[str, Any]) -> dict[str, Any]:
    """The type's values with these figures in place of its own."""
    values = {key: getattr(known, key) for key in _KEPT}
    size = {key: figures[key] for key in _SIZE_KEYS if key in figures}
    given = figures
    if contradiction(size, known):
        given = _resized(known, figures, defaults.get("tendon") or "") | figures
    # One that only differs in its rounding stays as it is.
    values |= {k: v for k, v in given.items() if k in values and not same(values[k], v)}
    read_anchor({"name": known.name} | {key: values[key] for key in ["service_life", *RANGES]})
    return values


def _resized(known: AnchorType, figures: Figures, chosen: str) -> dict[str, Any]:
    diameter_mm = figures.get("tendon_diameter_mm")
    if "tendon_area_mm2" not in figures:
        figures = {"tendon_count": known.tendon_count} | figures
    if known.tendon and (not diameter_mm or known.tendon in _listed(diameter_mm)):
        tendon = _tendon(figures, known.tendon)
        # The same steel, whose strengths may be the project's own.
        return {key: tendon[key] for key in ("tendon_count", "tendon_area_mm2")}
    if diameter_mm or chosen:
        return {"tendon": ""} | _tendon(figures, chosen)
    if "tendon_area_mm2" not in figures:
        reason = Message("The steel is not known. Choose a tendon below, or give its four figures.")
        raise InputError("tendon_count", reason)
    _require_whole_area({"tendon_count": known.tendon_count} | figures)
    return {}


def _fits(area_mm2: float, diameter_mm: float) -> bool:
    if listed := _listed(diameter_mm):
        return any(isclose(CATALOGUE[k].area_mm2, area_mm2, rel_tol=AREA_SLACK) for k in listed)
    return LEAST_FILL <= area_mm2 / (pi * diameter_mm**2 / 4) <= MOST_FILL


def _listed(diameter_mm: float) -> list[str]:
    return [k for k, mm in _DIAMETERS_MM.items() if abs(mm - diameter_mm) <= DIAMETER_SLACK_MM]


def new_type(name: str, figures: Figures, defaults: dict[str, Any]) -> dict[str, Any]:
    """The values for `save_part`. `defaults` are the preview's, for what the file leaves out."""
    values = {
        "name": name,
        "service_life": defaults.get("service_life") or "permanent",
        "external_length_m": defaults.get("external_length_m") or 0.0,
        **_tendon(figures, defaults.get("tendon") or ""),
        **figures,
    }
    values.pop("tendon_diameter_mm", None)
    if "design_resistance_kn" in values and "lock_off_load_kn" not in values:
        values.setdefault("free_length_m", 0.0)  # A nail is grouted to its head.
    for key in RANGES:
        if key not in values and not (key in LOADS and named_load_kn(values)):
            raise InputError(
                key,
                Message(
                    "The new type {name} needs “{label}”. Give it here, or add the type first.",
                    name=name,
                    label=LABELS[key],
                ),
            )
    read_anchor({key: values.get(key) for key in ["name", "service_life", *RANGES]})
    return values


def _require_whole_area(figures: Figures) -> None:
    count, area_mm2 = figures.get("tendon_count"), figures.get("tendon_area_mm2")
    diameter_mm = figures.get("tendon_diameter_mm")
    if count and area_mm2:
        each_mm2 = area_mm2 / count
        if each_mm2 < THINNEST_STRAND_MM2 or (diameter_mm and not _fits(each_mm2, diameter_mm)):
            reason = Message("This must be the area of all {count} together.", count=count)
            raise InputError("tendon_area_mm2", reason)


def _tendon(figures: Figures, chosen: str) -> dict[str, Any]:
    _require_whole_area(figures)
    count, area_mm2 = figures.get("tendon_count"), figures.get("tendon_area_mm2")
    diameter_mm = figures.get("tendon_diameter_mm")
    key = _catalogued(diameter_mm, chosen) if diameter_mm else chosen
    if not key:
        if all(name in figures for name in tendon_figures(next(iter(CATALOGUE)), 1)):
            return {}
        raise InputError(
            "tendon_diameter_mm",
            Message("The steel is not known. Choose a tendon below, or give its four figures."),
        )
    if not count and not area_mm2 and key.startswith("strand"):
        raise InputError("tendon_count", Message("Give the number of strands, or their area."))
    count = count or max(1, round((area_mm2 or 0) / CATALOGUE[key].area_mm2))
    steel = tendon_figures(key, count)
    if area_mm2 and not isclose(area_mm2, steel["tendon_area_mm2"], rel_tol=AREA_SLACK):
        reason = Message("This area does not fit {tendon}.", tendon=CATALOGUE[key].name)
        raise InputError("tendon_area_mm2", reason)
    return {"tendon": key, "tendon_count": count, **steel}


def _catalogued(diameter_mm: float, chosen: str) -> str:
    """Strands of one size differ little; bars of one size may differ twofold in strength."""
    listed = _listed(diameter_mm)
    if chosen in listed:
        return chosen
    return listed[0] if listed and listed[0].startswith("strand") else ""


def name_from(figures: Figures, units: str) -> str:
    """For a schedule that gives each anchor's figures and names no types."""

    load, length = unit_in(units, "kN"), unit_in(units, "m")
    free, bond = (
        plain(length.shown(figures.get(k, 0)), 2) for k in ("free_length_m", "bond_length_m")
    )
    named = plain(load.shown(named_load_kn(figures)), 2)
    return f"{named} {load.symbol}, {free}+{bond} {length.symbol}"
