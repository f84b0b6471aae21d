"""The tendon's steel: its stress (Guide §3.2.2.2.2), grade (table 2.1) and proof load."""

from math import pi, sqrt

from anchorsite.plain.compare import at_least
from anchorsite.plain.fields import Data
from anchorsite.plain.wording import Message
from designs.calc.anchor import PROOF_FACTOR
from designs.calc.bounds import CHOICE, Bound
from designs.calc.calculation import Working
from designs.calc.guide.fields import NOMINAL_LOAD, TENDON_KIND, strengths_mpa
from designs.calc.guide.missing import not_measured

TENSILE_FACTOR = {"permanent": 1.30, "temporary": 1.25}
YIELD_FACTOR = {"permanent": 1.15, "temporary": 1.10}
# Yield and tensile strength. A bar need only meet the lower of the table's two kinds of bar.
LEAST_GRADE_MPA = {"strand": (1710, 1910), "bar": (500, 550)}
# The least of ordinary strand, whose yield strength is given as 86 % to 90 % of 1860 MPa.
_Y1860_MPA = (1600, 1860)
# The acceptance test of NLT-257 §4.
PROOF_YIELD_SHARE = 0.90
# Well above any steel that is sold. Beyond them a figure has been mistyped.
STRONGEST_MPA = 2400
STRONGEST_BAR_MPA = 1600
# The 18 mm strand of Textbook table 1-1 has 223 mm².
LARGEST_SOLD_STRAND_MM2 = 225

_TOO_STRONG = Message("No such tendon is stronger than {limit} MPa. Check the steel's certificate.")
STRENGTH_OF_A_BAR = Bound(
    "tensile_strength_mpa",
    "≤",
    lambda kind: STRONGEST_BAR_MPA if kind == "bar" else None,
    _TOO_STRONG,
    of=("tendon_kind",),
    fails=CHOICE,
)
AREA_OF_ITS_STRANDS = Bound(
    "tendon_area_mm2",
    "≤",
    # An anchor type whose strands nobody counted has a count of 1.
    lambda kind, count: count * LARGEST_SOLD_STRAND_MM2 if kind == "strand" and count > 1 else None,
    Message("So many strands have at most {limit} mm². Check their number and the area."),
    of=("tendon_kind", "tendon_count"),
    fails=CHOICE,
)


def strength_of_any_steel(key: str) -> Bound:
    return Bound(key, "≤", STRONGEST_MPA, _TOO_STRONG, fails=CHOICE)


def wider_than_tendon(key: str) -> Bound:
    reason = Message("Must be over {limit} mm, or the tendon's steel alone would fill it.")
    return Bound(key, ">", lambda area_mm2: 2 * sqrt(area_mm2 / pi), reason, ("tendon_area_mm2",))


def steel_stress_mpa(load_kn: float, area_mm2: float) -> float:
    return 1000 * load_kn / area_mm2


def steel_load_kn(stress_mpa: float, area_mm2: float) -> float:
    return stress_mpa * area_mm2 / 1000


def check_stress(inputs: Data, working: Working, factored_kn: float | None) -> None:
    working.heading(Message("Steel stress"))
    life, area_mm2 = inputs["service_life"], inputs["tendon_area_mm2"]
    yield_mpa, tensile_mpa = strengths_mpa(inputs)
    by_tensile = working.step(
        "tensile_limit_mpa",
        Message("Admissible stress, by tensile strength"),
        tensile_mpa / TENSILE_FACTOR[life],
        "MPa",
        f"{{fpk}} / {TENSILE_FACTOR[life]:.2f}",
        fpk=tensile_mpa,
    )
    by_yield = working.step(
        "yield_limit_mpa",
        Message("Admissible stress, by yield strength"),
        yield_mpa / YIELD_FACTOR[life],
        "MPa",
        f"{{fyk}} / {YIELD_FACTOR[life]:.2f}",
        fyk=yield_mpa,
    )
    check = "steel_stress", Message("Steel stress"), Message("Guide §3.2.2.2.2")
    if factored_kn is None:
        not_measured(working, *check, [NOMINAL_LOAD.label])
        return
    stress_mpa = working.step(
        "steel_stress_mpa",
        Message("Steel stress"),
        steel_stress_mpa(factored_kn, area_mm2),
        "MPa",
        "σ = 1000 × {PNd} / {AT}",
        PNd=factored_kn,
        AT=area_mm2,
    )
    working.at_most(*check, stress_mpa, min(by_tensile, by_yield), "MPa")


def check_grade(inputs: Data, working: Working) -> None:
    clause = Message("Guide table 2.1")
    checks = (
        ("grade_yield", Message("Steel grade: yield strength"), clause),
        ("grade_tensile", Message("Steel grade: tensile strength"), clause),
    )
    for place, check in enumerate(checks):
        if kind := inputs.get("tendon_kind"):
            least_mpa = LEAST_GRADE_MPA[kind][place]
            working.at_least(*check, strengths_mpa(inputs)[place], least_mpa, "MPa")
        else:
            not_measured(working, *check, [TENDON_KIND.label])
    # Such strand fails by its tensile strength, which was checked last.
    found, is_y1860 = working.checks[-1], all(map(at_least, strengths_mpa(inputs), _Y1860_MPA))
    if found.status == "fail" and kind == "strand" and is_y1860:
        explained = Message(
            "{comparison}. Ordinary Y1860 strand (grade 270) is a little weaker than the strand in"
            " the Guide's table. Every other check uses its own strengths. To use it, the"
            " supervisor acknowledges this when approving the protocol.",
            comparison=found.message,
        )
        working.checks[-1] = found._replace(message=explained)


def check_proof_load(inputs: Data, working: Working) -> None:
    working.heading(Message("Proof load"))
    proof_kn = working.step(
        "proof_load_kn",
        Message("Proof load"),
        PROOF_FACTOR * inputs["lock_off_load_kn"],
        "kN",
        "Pp = 1.25 × {P0}",
        P0=inputs["lock_off_load_kn"],
    )
    limit_kn = working.step(
        "steel_limit_kn",
        Message("Steel limit"),
        PROOF_YIELD_SHARE * steel_load_kn(inputs["yield_strength_mpa"], inputs["tendon_area_mm2"]),
        "kN",
        "0.90 Pt0.1k = 0.90 × {AT} × {fyk} / 1000",
        AT=inputs["tendon_area_mm2"],
        fyk=inputs["yield_strength_mpa"],
    )
    title = Message("The tendon bears its proof load")
    working.at_most("proof_load", title, "NLT-257 §4", proof_kn, limit_kn, "kN")
