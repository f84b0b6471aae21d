"""The columns of an anchor schedule."""

import re
from collections.abc import Mapping
from typing import Any

from anchorsite.plain.inputs import Range
from anchorsite.plain.wording import Message
from anchorsite.tables import Column, Quantity, units
from designs.calc.anchor import RANGES
from designs.calc.works import PLACE_RANGES, WORKS_RANGES
from testing.imports import shares

_RANGES = {
    **RANGES,
    **WORKS_RANGES,
    **PLACE_RANGES,
    "tendon_count": Range(1, 99, ""),
    # Strand is named in inches, as 0.6.
    "tendon_diameter_mm": Range(0.4, 80, "mm"),
}
STATION = re.compile(
    r"(?:p\.? ?k|sta|km?|prog)?\.? ?(?P<sign>-?)(?P<head>\d{1,4}) ?\+ ?(?P<whole>\d{2,3})"
    r"(?:[.,](?P<fraction>\d{1,6}))?",
    re.IGNORECASE | re.ASCII,
)


def _station(text: str) -> Quantity | None:
    found = STATION.fullmatch(text)
    digits = found and "".join(found.group("sign", "head", "whole")) + f".{found['fraction'] or 0}"
    return Quantity(float(digits), "") if digits else None


def _number(
    key: str, label: Message, names: str, in_units: Mapping[str, float | None], **more: Any
) -> Column:
    return Column(key, label, names.split("|"), units=in_units, valid=_RANGES[key], **more)


def _other(key: str, label: Message, names: str, kind: Any = "text") -> Column:
    return Column(key, label, names.split("|"), kind, required=key == "name")


ANCHOR_COLUMNS = (
    _other(
        "name",
        Message("Anchor"),
        "anchor|anclaje|anchor name|anchor no|anchor number|anchor id|nº anclaje|número anclaje"
        "|nombre anclaje|nombre|id|código|code|ref|reference|referencia|denominación|number"
        "|número|nº|no|tieback|tieback no|tieback id|nail|nail no|nail id|clavo",
    ),
    _other("work_front", Message("Work front"), "work front|tajo|front|frente|wall|muro|pantalla"),
    _other(
        "ground_zone",
        Message("Ground zone"),
        "ground zone|zona de terreno|zona del terreno|zone|zona|ground|terreno",
    ),
    _other("anchor_type", Message("Anchor type"), "anchor type|tipo de anclaje|type|tipo"),
    _number(
        "chainage_m",
        Message("Distance along the wall"),
        "distance along the wall|distancia a lo largo del muro|chainage|station|distance|distancia"
        "|pk|progresiva|sta|abscisa",
        units.M,
        in_words=_station,
    ),
    _number("level_m", Message("Level"), "level|cota|elevation|z", units.M),
    _other(
        "installed_on",
        Message("Installed on"),
        "installed on|instalado el|installed|installation date|date installed"
        "|fecha de instalación|fecha de ejecución|date|fecha",
        "date",
    ),
)
TYPE_COLUMNS = (
    _other("service_life", Message("Service life"), "service life|vida útil|carácter|duración"),
    _number(
        "tendon_count",
        Message("Strands or bars"),
        "strands or bars|cables o barras|strands|cables|nº cables|número de cables|no strands"
        "|number of strands|strand count|cordones|nº cordones|torones|bars|barras",
        {},
    ),
    _number(
        "tendon_diameter_mm",
        Message("Strand or bar diameter"),
        "strand or bar diameter|diámetro del cable o de la barra|strand diameter|bar diameter"
        "|diámetro del cable|diámetro de la barra|diámetro del cordón",
        units.MM,
    ),
    _number(
        "tendon_area_mm2",
        Message("Tendon area"),
        "tendon area|sección del tirante|área del tirante|steel area|area|sección",
        units.MM2,
    ),
    _number(
        "free_length_m",
        Message("Free length"),
        "free length|longitud libre|l libre|unbonded length|free stressing length",
        units.M,
    ),
    _number(
        "bond_length_m",
        Message("Bond length"),
        "bond length|longitud de bulbo|fixed length|bonded length|l bulbo|bulbo|lb"
        "|nail length|longitud del clavo",
        units.M,
    ),
    _number(
        "external_length_m",
        Message("External length"),
        "external length|longitud exterior|longitud externa|jack length|jacking length",
        units.M,
    ),
    _number(
        "lock_off_load_kn",
        Message("Lock-off load"),
        "lock-off load|carga de bloqueo|lock-off|bloqueo|carga de tesado",
        units.KN | {"%": None},
        in_words=shares.in_words,
    ),
    _number(
        "nominal_load_kn",
        Message("Nominal load"),
        "nominal load|carga nominal|working load|carga de trabajo|carga de servicio"
        "|design load|carga de diseño|dl",
        units.KN,
    ),
    _number("inclination_deg", Message("Inclination"), "inclination|inclinación", units.DEGREES),
    _number(
        "bore_diameter_mm",
        Message("Borehole diameter"),
        "borehole diameter|diámetro de perforación|hole diameter|drilling diameter"
        "|drill hole diameter",
        units.MM,
    ),
    _other("grouting", Message("Grouting"), "grouting|inyección|tipo de inyección|grouting type"),
    _number(
        "elastic_modulus_gpa",
        Message("Elastic modulus"),
        "elastic modulus|módulo de elasticidad|módulo elástico|modulus|módulo",
        units.GPA,
    ),
    _number(
        "yield_strength_mpa", Message("Yield strength"), "yield strength|límite elástico", units.MPA
    ),
    _number(
        "tensile_strength_mpa",
        Message("Tensile strength"),
        "tensile strength|resistencia a tracción|tensión de rotura|límite de rotura"
        "|ultimate strength",
        units.MPA,
    ),
)
# Accepted, but left out of the template.
RARER_TYPE_COLUMNS = (
    _number(
        "design_resistance_kn",
        Message("Design resistance"),
        "design resistance|resistencia de cálculo|rd|pullout resistance|pull-out resistance",
        units.KN,
    ),
    _number(
        "drilling_length_m",
        Message("Drilling length"),
        "drilling length|longitud de perforación",
        units.M,
    ),
    _number(
        "bulb_diameter_mm", Message("Bulb diameter"), "bulb diameter|diámetro del bulbo", units.MM
    ),
    _number(
        "limit_pressure_mpa",
        Message("Limit pressure of the ground"),
        "limit pressure|limit pressure of the ground|presión límite|presión límite del terreno",
        {unit: factor / 10 for unit, factor in ({"MPa": 10.0} | units.BAR).items()},
    ),
    _other("tendon_kind", Message("Tendon of"), "tendon of|tirante de|tendon kind|tipo de tirante"),
    _other("restressable", Message("Restressable"), "restressable|retesable", "flag"),
    _other("prestress", Message("Active or passive"), "active or passive|activo o pasivo"),
    _other(
        "aggressive_ground",
        Message("For sulphates or aggressive ground"),
        "for sulphates or aggressive ground|para sulfatos o terreno agresivo|aggressive ground",
        "flag",
    ),
    _other("cased", Message("Cased"), "cased|con entubación|entubado", "flag"),
    _number(
        "least_regroutings",
        Message("Least number of regroutings"),
        "least number of regroutings|número mínimo de reinyecciones|regroutings|reinyecciones",
        {},
    ),
    _number(
        "grout_strength_mpa",
        Message("Design strength of the grout"),
        "design strength of the grout|resistencia de proyecto de la lechada|grout strength",
        units.MPA,
    ),
    _number(
        "normal_grout_l",
        Message("Normal grout volume"),
        "normal grout volume|volumen normal de lechada|volumen normal",
        units.LITRES,
    ),
)
COHESIVE = _other(
    "cohesive_ground", Message("Cohesive ground"), "cohesive|terreno cohesivo|cohesivo", "flag"
)
COLUMNS = (*ANCHOR_COLUMNS, COHESIVE, *TYPE_COLUMNS, *RARER_TYPE_COLUMNS)
LABELS = {column.key: column.label for column in COLUMNS}
TYPE_KEYS = tuple(column.key for column in (*TYPE_COLUMNS, *RARER_TYPE_COLUMNS))
