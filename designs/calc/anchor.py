"""What must be known of an anchor to test it."""

from typing import Any, NamedTuple

from anchorsite.plain.inputs import (
    InputError,
    Range,
    read_choice,
    read_flag,
    read_number,
    read_object,
    read_optional_number,
    read_required,
    read_text,
)
from anchorsite.plain.wording import Message

# The proof load over the lock-off load (NLT-257 and NLT-258, §3 and §4).
PROOF_FACTOR = 1.25

ANCHOR_LOAD = Range(1, 50_000, "kN")
STRENGTH = Range(100, 4000, "MPa")
# Of one that is stressed. A nail may be grouted to its head.
LEAST_FREE_LENGTH_M = 0.1
STRESSED_FREE_LENGTH = Range(LEAST_FREE_LENGTH_M, 200, "m")
RANGES = {
    "tendon_area_mm2": Range(15, 40_000, "mm²"),
    "elastic_modulus_gpa": Range(30, 400, "GPa"),
    "yield_strength_mpa": STRENGTH,
    "tensile_strength_mpa": STRENGTH,
    "free_length_m": Range(0, 200, "m"),
    "bond_length_m": Range(0.1, 100, "m"),
    "external_length_m": Range(0, 10, "m"),
    "lock_off_load_kn": ANCHOR_LOAD,
    "design_resistance_kn": ANCHOR_LOAD,
}
# An anchor type has the same figures, but this one under the Guide's name of nominal load.
SHEET_RANGES = RANGES | {"design_load_kn": ANCHOR_LOAD}


class AnchorData(NamedTuple):
    name: str
    service_life: str
    tendon_area_mm2: float
    elastic_modulus_gpa: float
    yield_strength_mpa: float
    tensile_strength_mpa: float
    free_length_m: float
    bond_length_m: float
    lock_off_load_kn: float | None = None
    """None for one that is not left stressed, such as a soil nail."""
    external_length_m: float = 0.0
    design_resistance_kn: float | None = None
    cohesive_ground: bool = False
    design_load_kn: float | None = None

    @property
    def needed_lock_off_kn(self) -> float:
        """For a rule that cannot do without it."""
        if self.lock_off_load_kn is None:
            reason = Message(
                "This method needs a lock-off load, and the anchor has none. Give its type one, or"
                " choose a method that does not lock off."
            )
            raise InputError("anchor.lock_off_load_kn", reason)
        return self.lock_off_load_kn

    @property
    def stiffness_kn(self) -> float:
        """A E."""
        return self.tendon_area_mm2 * self.elastic_modulus_gpa

    @property
    def breaking_load_kn(self) -> float:
        """Ptk."""
        return self.tendon_area_mm2 * self.tensile_strength_mpa / 1000

    @property
    def yield_load_kn(self) -> float:
        """Pt0.1k."""
        return self.tendon_area_mm2 * self.yield_strength_mpa / 1000

    @property
    def unbonded_length_m(self) -> float:
        """Lf + Le: what stretches if the bond holds from its very start."""
        return self.free_length_m + self.external_length_m

    @property
    def tendon_length_m(self) -> float:
        """Lf + Lb + Le: no more steel than this can stretch."""
        return self.unbonded_length_m + self.bond_length_m

    def stretch_mm(self, load_kn: float, length_m: float) -> float:
        """P L / (A E)."""
        return load_kn * length_m / self.stiffness_kn * 1000


_KEYS = frozenset(AnchorData._fields)
LOADS = ("lock_off_load_kn", "design_resistance_kn")
_REQUIRED = [(k, valid) for k, valid in RANGES.items() if k not in AnchorData._field_defaults]


def named_load_kn(anchor_type: dict[str, Any]) -> float:
    """The load that a type goes by. Zero if it has none that a proof load could come from."""
    return next(filter(None, map(anchor_type.get, (*LOADS, "nominal_load_kn"))), 0)


def read_anchor(value: Any) -> AnchorData:
    fields = read_object(value, _KEYS)
    read_required(fields, "name")
    external_m, lock_off_kn, resistance_kn = (
        read_optional_number(fields, key, RANGES[key]) for key in ("external_length_m", *LOADS)
    )
    anchor = AnchorData(
        name=read_text(fields, "name", 200),
        service_life=read_choice(fields, "service_life", ("permanent", "temporary")),
        lock_off_load_kn=lock_off_kn,
        external_length_m=external_m or 0.0,
        design_resistance_kn=resistance_kn,
        design_load_kn=read_optional_number(fields, "design_load_kn", ANCHOR_LOAD),
        cohesive_ground=read_flag(fields, "cohesive_ground"),
        **{key: read_number(fields, key, valid) for key, valid in _REQUIRED},
    )
    if lock_off_kn and (problem := STRESSED_FREE_LENGTH.problem(anchor.free_length_m)):
        raise InputError("free_length_m", problem)
    if anchor.yield_strength_mpa > anchor.tensile_strength_mpa:
        raise InputError("yield_strength_mpa", Message("Cannot be above the tensile strength."))
    return anchor
