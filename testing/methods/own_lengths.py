"""A test nail is grouted over only part of its bar, so its lengths are not its type's."""

from collections.abc import Mapping
from typing import Any

from anchorsite.plain.inputs import read_optional_number
from designs.calc.anchor import RANGES

LENGTHS = ("bond_length_m", "free_length_m", "external_length_m")


def read_lengths(fields: Mapping[str, Any]) -> dict[str, float]:
    found = {key: read_optional_number(dict(fields), key, RANGES[key]) for key in LENGTHS}
    return {key: length_m for key, length_m in found.items() if length_m is not None}


def as_tested(
    figures: Mapping[str, Any], lengths: Mapping[str, float], design_bond_m: float
) -> dict[str, Any]:
    """A sheet's anchor. The type's design resistance is spread evenly over its bond length."""
    found = {**figures, **lengths}
    resistance_kn, bond_m = found.get("design_resistance_kn"), found.get("bond_length_m")
    if isinstance(resistance_kn, int | float) and isinstance(bond_m, int | float):
        found["design_resistance_kn"] = round(resistance_kn * bond_m / design_bond_m, 6)
    return found
