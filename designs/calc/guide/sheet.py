"""All of the Guide's checks of one anchor."""

from anchorsite.plain.fields import Data
from anchorsite.plain.wording import Message
from designs.calc.anchor import RANGES
from designs.calc.calculation import Calculation, Working
from designs.calc.classification import guide_type
from designs.calc.guide import bond, fields, hole, load, plate, protection, slip, steel, stressing
from designs.calc.guide.source import SOURCE


def _describe(inputs: Data, working: Working) -> None:
    if found := guide_type(fields.as_works(inputs)):
        working.fact("anchor_class", Message("Type, by Guide §2.1"), found)
    else:
        working.notes.append(Message("The Guide's type needs the kind of tendon and the grouting."))
    if inputs.get("inclination_deg", 0) < 0 and inputs.get("grouting") == "IU":
        working.notes.append(Message("For an anchor that rises, Guide §2.1 advises IR or IRS."))
    working.step(
        "anchor_length_m",
        Message("Length of the anchor"),
        inputs["free_length_m"] + inputs["bond_length_m"],
        "m",
        "L = {Lf} + {Lb}",
        Lf=inputs["free_length_m"],
        Lb=inputs["bond_length_m"],
    )


def _check_anchor(inputs: Data, working: Working) -> None:
    _describe(inputs, working)
    factored_kn = load.show_factored_load(inputs, working)
    steel.check_stress(inputs, working, factored_kn)
    slip_m = slip.check_slip(inputs, working, factored_kn)
    pull_out_m = bond.check_pull_out(inputs, working, factored_kn)
    if slip_m is not None and pull_out_m is not None:
        working.step(
            "least_bond_length_m",
            Message("Least bond length"),
            max(slip_m, pull_out_m),
            "m",
            "max({L1}; {L2})",
            L1=slip_m,
            L2=pull_out_m,
        )
    if fields.LOCK_OFF_LOAD.key in inputs:
        steel.check_proof_load(inputs, working)
        bond.check_proof_on_bulb(inputs, working)
        stressing.check_lock_off(inputs, working)
        stressing.check_free_length(inputs, working)
    else:
        working.notes.append(Message("With no lock-off load, its stressing is not checked."))
    steel.check_grade(inputs, working)
    hole.check_borehole(inputs, working)
    plate.check_plate(inputs, working)
    protection.check_protection(inputs, working)


ANCHOR = Calculation(
    "guide-anchor",
    Message("Checks of an anchor"),
    SOURCE,
    Message("Guide §2, §3.2.2, §4.3.1"),
    (
        fields.SERVICE_LIFE,
        fields.TENDON_KIND,
        fields.TENDON_COUNT,
        fields.TENDON_AREA,
        fields.YIELD_STRENGTH,
        fields.TENSILE_STRENGTH,
        fields.FREE_LENGTH._replace(valid=RANGES["free_length_m"]),
        fields.BOND_LENGTH,
        fields.NOMINAL_LOAD,
        fields.LOCK_OFF_LOAD,
        fields.PRESTRESS,
        load.FACTOR,
        load.REASON,
        fields.GROUTING,
        fields.INCLINATION,
        fields.BULB_DIAMETER,
        fields.BORE_DIAMETER,
        fields.CASED,
        fields.GROUT_STRENGTH,
        *bond.FIELDS,
        *plate.FIELDS,
        *protection.FIELDS,
    ),
    {
        **hole.EXAMPLE,
        **bond.EXAMPLE,
        **plate.EXAMPLE,
        **protection.EXAMPLE,
        "yield_strength_mpa": 1710,
        "tensile_strength_mpa": 1910,
        "free_length_m": 12,
        "bond_length_m": 8,
        "nominal_load_kn": 450,
        "lock_off_load_kn": 450,
        "bulb_diameter_mm": 150,
        "grout_strength_mpa": 25,
    },
    (
        Message("The nominal load is unfactored, and comes from the design of the structure."),
        *bond.ASSUMPTIONS,
        plate.ASSUMPTION,
        protection.ASSUMPTION,
    ),
    _check_anchor,
    (
        steel.wider_than_tendon(fields.BORE_DIAMETER.key),
        steel.wider_than_tendon(fields.BULB_DIAMETER.key),
        steel.wider_than_tendon(plate.HOLE.key),
        steel.strength_of_any_steel(fields.TENSILE_STRENGTH.key),
        steel.STRENGTH_OF_A_BAR,
        steel.AREA_OF_ITS_STRANDS,
        bond.BULB_OF_ITS_HOLE,
    ),
)
