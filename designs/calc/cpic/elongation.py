"""How far the strands stretch at stressing, and again when the working load arrives."""

from anchorsite.plain.fields import Data, number
from anchorsite.plain.inputs import Range
from anchorsite.plain.wording import Message
from designs.calc.anchor import STRESSED_FREE_LENGTH
from designs.calc.bounds import Bound, itself
from designs.calc.calculation import Calculation, Working
from designs.calc.cpic import steel
from designs.calc.cpic.source import SOURCE, WORKING_LOAD
from designs.calc.guide.fields import ELASTIC_MODULUS, TENDON_AREA

CLAUSE = Message("CPIC, checks of elongation")
LOSS_FACTOR = 1.08
SEATING_MM = 6
LOSSES = Message("Stressing allows 8 % for long-term losses and 6 mm for seating of the wedges.")
ELONGATION = Message("Elongation at stressing")
MODULUS = ELASTIC_MODULUS._replace(valid=Range(150, 220, "GPa"))


def stretch_mm(load_kn: float, length_m: float, area_mm2: float, modulus_gpa: float) -> float:
    return 1000 * load_kn * length_m / (area_mm2 * modulus_gpa)


def stressing_elongation_mm(
    load_kn: float, length_m: float, area_mm2: float, modulus_gpa: float
) -> float:
    return stretch_mm(LOSS_FACTOR * load_kn, length_m, area_mm2, modulus_gpa) + SEATING_MM


def least_stressing_load_kn(
    working_kn: float, residual_mm: float, length_m: float, area_mm2: float, modulus_gpa: float
) -> float:
    return max(0, working_kn - residual_mm * area_mm2 * modulus_gpa / (1000 * length_m))


def show_elongation(
    working: Working, key: str, load_kn: float, length_m: float, area_mm2: float, modulus_gpa: float
) -> float:
    value_mm = stressing_elongation_mm(load_kn, length_m, area_mm2, modulus_gpa)
    formula = "ΔLp = 1.08 × {Qp} × {L} × 1000 / ({A} × {E}) + 6"
    numbers = {"Qp": load_kn, "L": length_m, "A": area_mm2, "E": modulus_gpa}
    return working.step(key, ELONGATION, value_mm, "mm", formula, **numbers)


def _calculate(inputs: Data, working: Working) -> None:
    working_kn, allowed_mm = inputs["working_load_kn"], inputs["allowed_residual_mm"]
    tendon = inputs["sheathed_length_m"], inputs["tendon_area_mm2"], inputs["elastic_modulus_gpa"]
    numbers = dict(zip(("L", "A", "E"), tendon, strict=True)) | {"Ct": working_kn}
    least_kn = working.step(
        "least_stressing_load_kn",
        Message("Least stressing load"),
        least_stressing_load_kn(working_kn, allowed_mm, *tendon),
        "kN",
        "Qp = max(0; {Ct} − {ΔLr} × {A} × {E} / (1000 × {L}))",
        ΔLr=allowed_mm,
        **numbers,
    )
    stressing_kn = inputs.get("stressing_load_kn", least_kn)
    show_elongation(working, "elongation_mm", stressing_kn, *tendon)
    title = Message("Residual elongation")
    residual_mm = working.step(
        "residual_elongation_mm",
        title,
        stretch_mm(working_kn - stressing_kn, *tendon),
        "mm",
        "ΔLr = ({Ct} − {Qp}) × {L} × 1000 / ({A} × {E})",
        Qp=stressing_kn,
        **numbers,
    )
    working.at_most("residual_elongation", title, CLAUSE, residual_mm, allowed_mm, "mm")


CALCULATION = Calculation(
    "elongation",
    Message("Elongation at stressing and in service"),
    SOURCE,
    CLAUSE,
    (
        WORKING_LOAD,
        number(
            "sheathed_length_m",
            Message("Sheathed length, L"),
            STRESSED_FREE_LENGTH,
            required=True,
        ),
        TENDON_AREA,
        MODULUS,
        number(
            "allowed_residual_mm",
            Message("Residual elongation allowed, ΔLr"),
            Range(0, 100, "mm"),
            default=20,
            help=Message("Usually under 20 or 30 mm, by the kind of structure."),
        ),
        number(
            "stressing_load_kn",
            Message("Stressing load, Qp"),
            Range(1, 5000, "kN"),
            help=Message("If empty, the least that keeps to the residual elongation."),
        ),
    ),
    {
        "working_load_kn": 1000,
        "sheathed_length_m": 21,
        "tendon_area_mm2": 980,
        "elastic_modulus_gpa": 193.7,
        "allowed_residual_mm": 30,
    },
    (LOSSES, Message("The tendon stays elastic. Its strength is not checked here.")),
    _calculate,
    (
        Bound(
            "stressing_load_kn",
            "≤",
            itself,
            Message("Must be from 1 to {limit} kN, the working load."),
            of=(WORKING_LOAD.key,),
        ),
        Bound(
            WORKING_LOAD.key,
            "≤",
            lambda area_mm2: steel.PROOF_SHARE * steel.STRAND_MPA * area_mm2 / 1000,
            Message("Strands of this area may never carry more than {limit} kN, 0.8 SMTS."),
            of=(TENDON_AREA.key,),
            fails=steel.CLAUSE,
        ),
    ),
)
