"""The loads and limits of a test: everything that is known before its first reading."""

from math import floor, inf, isinf, log10
from typing import Literal, NamedTuple

from anchorsite.plain.compare import EPSILON, above, at_least, at_most, below
from anchorsite.plain.inputs import InputError
from anchorsite.plain.wording import Message, figure
from designs.calc.anchor import PROOF_FACTOR, AnchorData
from testing.methods.sheet import Sheet

DATUM_SHARE = 0.1
# Guide §5.1
FINE_GAUGE_MM = 0.01
ACCEPTANCE_GAUGE_MM = 0.5


class CreepLimit(NamedTuple):
    limit_mm: float
    inclusive: bool
    """Whether an index exactly on the limit passes."""
    hold_min: float
    window_min: tuple[float, float] | None = None
    """A fixed window, in place of the end of the hold."""
    measure: Literal["index", "movement", "speeding_up", "total"] = "index"
    """What is limited: the movement in each log cycle of time; that in the whole window; by how
    much the index grows within the window; or all the movement since the datum load."""
    extended: "CreepLimit | None" = None
    """Over the limit, the hold goes on, and this decides."""
    elastic_percent: float | None = None
    """The limit is this share of the elastic stretch, and `limit_mm` only what is expected."""

    def is_exceeded_by(self, value_mm: float) -> bool:
        return (above if self.inclusive else at_least)(value_mm, self.limit_mm)

    @property
    def log_cycles(self) -> float:
        """Of time, that the limit is for."""
        window = self.window_min if self.measure == "movement" else None
        return log10(window[1] / (window[0] or 1)) if window else 1

    @property
    def from_zero(self) -> bool:
        return self.window_min is not None and not self.window_min[0]

    def scale(self, read_log_cycles: float) -> float:
        """From the movement between two readings to what is limited. A movement never shrinks."""
        scale = 1 if self.from_zero else self.log_cycles / read_log_cycles
        return max(scale, 1) if self.measure == "movement" else scale


class LossLimit(NamedTuple):
    """On the load lost in a window, with the head held still."""

    limit_percent: float
    inclusive: bool
    hold_min: float
    window_min: tuple[float, float]
    extended: "LossLimit | None" = None

    def is_exceeded_by(self, loss_percent: float) -> bool:
        return (above if self.inclusive else at_least)(loss_percent, self.limit_percent)


class Criterion(NamedTuple):
    """A limit on the holds at one load."""

    place: Literal["lower", "proof", "lock_off"]
    load_kn: float
    rule: CreepLimit | LossLimit
    only_warns: bool = False


class LengthBounds(NamedTuple):
    min_m: float = -inf
    max_m: float = inf
    min_inclusive: bool = False
    long_fails: bool = True
    """Otherwise a length beyond the upper bound is a warning."""

    def is_short(self, length_m: float) -> bool:
        return (below if self.min_inclusive else at_most)(length_m, self.min_m)

    def is_long(self, length_m: float) -> bool:
        return above(length_m, self.max_m)

    def to_json(self) -> dict[str, float | bool | None]:
        return {key: None if isinf(value) else value for key, value in self._asdict().items()}


class Limits(NamedTuple):
    proof_load_kn: float
    datum_load_kn: float
    steel_limit_kn: float
    reading_minutes: tuple[float, ...]
    free_length: LengthBounds
    creep_at_proof: CreepLimit | None = None
    creep_at_lock_off: CreepLimit | None = None
    load_loss: LossLimit | None = None
    """At the proof load, in place of creep."""
    coarsest_gauge_mm: float | None = None
    """In place of that of Guide §5.1."""
    unloading_optional: bool = False
    """Whether the free length from loading always decides, and no cycle is counted."""
    criteria: tuple[Criterion, ...] = ()
    """Of a method that lists its limits. `criteria.with_criteria` fills in the rest from them."""
    loss_at_lock_off: LossLimit | None = None
    unjudged_visits: int = 0
    """How often the proof load is reached, and left again, before a hold of it is judged."""

    def coarsest_mm(self, kind: str) -> float:
        return self.coarsest_gauge_mm or (
            ACCEPTANCE_GAUGE_MM if kind == "acceptance" else FINE_GAUGE_MM
        )


def share_of_stretch_mm(percent: float, elastic_mm: float) -> float:
    """As a limit that a gauge can show: rounded down to 0.01 mm, and at least that."""
    return max(floor(percent * elastic_mm + EPSILON), 1) / 100


def nlt_length_bounds(anchor: AnchorData) -> LengthBounds:
    """0.8 Lf + Le < Lap ≤ Lf + 0.5 Lb + Le (§5 of NLT-257 and of NLT-258)."""
    return LengthBounds(
        min_m=0.8 * anchor.free_length_m + anchor.external_length_m,
        max_m=anchor.free_length_m + 0.5 * anchor.bond_length_m + anchor.external_length_m,
    )


def suitability_load_kn(anchor: AnchorData) -> float:
    """The larger of 1.25 P0 and Rd (§3 of NLT-257 and of NLT-258)."""
    return max(PROOF_FACTOR * anchor.needed_lock_off_kn, anchor.design_resistance_kn or 0)


def proof_load_kn(
    sheet: Sheet, standard_kn: float, steel_limit_kn: float, *, may_be_lowered: bool
) -> float:
    """The standard's proof load within the steel limit, or the sheet's own if that is allowed."""
    standard_kn = min(standard_kn, steel_limit_kn)
    own_kn = sheet.proof_load_kn
    if own_kn is not None and above(own_kn, steel_limit_kn):
        reason = Message(
            "The proof load is above the steel limit of {limit:kN}.",
            limit=figure(steel_limit_kn, 1, own_kn),
        )
        raise InputError("proof_load_kn", reason)
    if own_kn is not None and not may_be_lowered and below(own_kn, standard_kn):
        reason = Message(
            "The proof load is below the {load:kN} that {method} asks for.",
            load=figure(standard_kn, 1, own_kn),
            method=sheet.method_name,
        )
        raise InputError("proof_load_kn", reason)
    proof_kn = own_kn or standard_kn
    lock_off_kn = sheet.anchor.lock_off_load_kn
    if sheet.kind != "investigation" and lock_off_kn and below(proof_kn, lock_off_kn):
        reason = Message(
            "A proof load of {proof:kN} is below the lock-off load of {lock_off:kN}, and would"
            " prove nothing. Check the lock-off load, the design resistance and the tendon.",
            proof=figure(proof_kn, 1, lock_off_kn),
            lock_off=lock_off_kn,
        )
        raise InputError("proof_load_kn" if own_kn else "anchor.lock_off_load_kn", reason)
    return proof_kn
