"""A tendon's breaking, yield, admissible and proof loads (Textbook §2)."""

from anchorsite.plain.fields import Data, number
from anchorsite.plain.inputs import Range
from anchorsite.plain.wording import Message
from designs.calc.calculation import Calculation, Working
from designs.calc.guide import fields
from designs.calc.guide.missing import hold
from designs.calc.guide.steel import steel_load_kn, strength_of_any_steel
from designs.calc.textbook.source import SOURCE

CLAUSE = Message("Textbook §2")
ADMISSIBLE_SHARE = {"permanent": 0.60, "temporary": 0.75}
PROOF_FACTOR = {"permanent": 1.30, "temporary": 1.20}
PROOF_YIELD_SHARE = 0.90
LEAST_DUCTILITY_PERCENT = 4
DUCTILITY = number(
    "elongation_at_break_percent",
    Message("Elongation at break"),
    Range(0.1, 50, "%"),
    help=Message("From the steel's certificate. It is checked only if given."),
)
ASSUMPTIONS = (
    Message("The Textbook calls an anchor temporary up to 18 months; the Guide, up to two years."),
    Message("This proof load is the Textbook's. Load tests take theirs from their own method."),
)


def admissible_load_kn(yield_load_kn: float, service_life: str) -> float:
    return ADMISSIBLE_SHARE[service_life] * yield_load_kn


def proof_load_kn(admissible_kn: float, yield_load_kn: float, service_life: str) -> float:
    return min(PROOF_FACTOR[service_life] * admissible_kn, PROOF_YIELD_SHARE * yield_load_kn)


def show_working_loads(working: Working, yield_kn: float, service_life: str) -> float:
    """Returns the admissible load."""
    admissible_kn = working.step(
        "admissible_load_kn",
        Message("Admissible load"),
        admissible_load_kn(yield_kn, service_life),
        "kN",
        f"Ta = {ADMISSIBLE_SHARE[service_life]:.2f} × {{Tg}}",
        Tg=yield_kn,
    )
    working.step(
        "proof_load_kn",
        Message("Proof load"),
        proof_load_kn(admissible_kn, yield_kn, service_life),
        "kN",
        f"Tp = min({PROOF_FACTOR[service_life]:.2f} × {{Ta}}; 0.90 × {{Tg}})",
        Ta=admissible_kn,
        Tg=yield_kn,
    )
    return admissible_kn


def _loads(inputs: Data, working: Working) -> None:
    area_mm2, (yield_mpa, tensile_mpa) = inputs["tendon_area_mm2"], fields.strengths_mpa(inputs)
    working.step(
        "breaking_load_kn",
        Message("Breaking load"),
        steel_load_kn(tensile_mpa, area_mm2),
        "kN",
        "Fpu = {A} × {fpu} / 1000",
        A=area_mm2,
        fpu=tensile_mpa,
    )
    yield_kn = working.step(
        "yield_load_kn",
        Message("Yield load"),
        steel_load_kn(yield_mpa, area_mm2),
        "kN",
        "Tg = {A} × {fy} / 1000",
        A=area_mm2,
        fy=yield_mpa,
    )
    show_working_loads(working, yield_kn, inputs["service_life"])
    if DUCTILITY.key in inputs:
        hold(working, inputs, DUCTILITY, CLAUSE, LEAST_DUCTILITY_PERCENT, strict=True)


TENDON_LOADS = Calculation(
    "tendon-loads",
    Message("Admissible and proof loads of a tendon"),
    SOURCE,
    CLAUSE,
    (
        fields.SERVICE_LIFE,
        fields.TENDON_AREA,
        fields.YIELD_STRENGTH,
        fields.TENSILE_STRENGTH,
        DUCTILITY,
    ),
    {
        "service_life": "permanent",
        "tendon_area_mm2": 804,
        "yield_strength_mpa": 834,
        "tensile_strength_mpa": 1030,
    },
    ASSUMPTIONS,
    _loads,
    (strength_of_any_steel(fields.TENSILE_STRENGTH.key),),
)
