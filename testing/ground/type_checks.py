"""An anchor type's design checks, and what the project's own tests say of its bond."""

from typing import NamedTuple

from anchorsite.plain.checks import Check
from anchorsite.plain.compare import above, below
from anchorsite.plain.fields import Data, Field
from anchorsite.plain.inputs import InputError
from anchorsite.plain.wording import Message, figure
from designs.calc import guide
from designs.calc.calculation import Calculation, Working
from designs.calc.catalogue import CALCULATIONS
from designs.calc.works import LENGTH_TOLERANCE_M
from designs.models import AnchorType
from testing.models import Choice, Kind, LoadTest

GUIDE_CHECKS, LOCK_OFF = OF_A_TYPE = ("guide-anchor", "lock-off")
TESTED_BOND = "tested_limit_bond_kpa"
CLAUSE = Message("Guide §3.2.2.2.4")
_FIGURES = frozenset(field.name for field in AnchorType._meta.fields)
_LABELLED = "{label}: {reason}"


class ShownBond(NamedTuple):
    limit_kpa: float
    test: str
    reached: bool
    """False where the ground held to the end, so that its limit is at least this."""
    diameter_mm: float = 0
    length_m: float = 0


def asked_inputs(calculation: Calculation) -> tuple[Field, ...]:
    """Those that neither the type nor the project's tests give."""
    return tuple(f for f in calculation.inputs if f.key not in _FIGURES and f.key != TESTED_BOND)


def work_out(anchor_type: AnchorType, calculation_id: str, own: Data | None = None) -> Working:
    calculation = CALCULATIONS[calculation_id]
    own = anchor_type.design_inputs.get(calculation_id, {}) if own is None else own
    figures = {key: getattr(anchor_type, key) for key in _FIGURES - {"project"}}
    figures["tendon_kind"] = str(anchor_type.works().tendon_kind)
    inputs = {
        f.key: figures[f.key] if f.key in figures else own.get(f.key) for f in calculation.inputs
    }
    if calculation_id != GUIDE_CHECKS:
        return calculation.run(inputs)
    bonds = tested_bonds(anchor_type)
    lowest = min(bonds, default=None)
    by_tests = inputs.get("bond_route") == "tests"
    working = calculation.run(
        inputs | {TESTED_BOND: lowest.limit_kpa if lowest and by_tests else None}
    )
    if lowest and by_tests:
        working.notes.append(
            Message("The bond is that of test {test}, the lowest.", test=lowest.test)
        )
        _doubt_unlike_bulbs(working, anchor_type, bonds)
    failed = min((bond for bond in bonds if bond.reached), default=None)
    if failed and (assumed_kpa := working.values.get("admissible_bond_kpa")) and not by_tests:
        _hold_against_tests(working, assumed_kpa, failed, anchor_type.service_life)
    return working


def _doubt_unlike_bulbs(working: Working, anchor_type: AnchorType, bonds: list[ShownBond]) -> None:
    """The lowest bond governs, so one test of a bulb like the type's is enough."""
    diameter_mm = anchor_type.bulb_diameter_mm or anchor_type.bore_diameter_mm
    alike = [bond for bond in bonds if not (diameter_mm and above(bond.diameter_mm, diameter_mm))]
    if not alike:
        message = Message(
            "Every tested bulb was wider than this type's {diameter} mm, so the results do not"
            " carry over. Test one of this size.",
            diameter=diameter_mm or 0,
        )
        check = "tested_bulb", Message("The tests had a bulb like this one"), Message("Guide §5.2")
        working.checks.append(Check(*check, "not_measured", message))
    elif all(below(b.length_m, anchor_type.bond_length_m - LENGTH_TOLERANCE_M) for b in alike):
        working.notes.append(
            Message("The tested bulbs were shorter. Capacity grows less than length (Guide §5.2).")
        )


def _hold_against_tests(working: Working, assumed_kpa: float, found: ShownBond, life: str) -> None:
    shown_kpa = guide.admissible_from_tests_kpa(found.limit_kpa, life)
    title = Message("Bond assumed, against the project's tests")
    working.at_most("bond_against_tests", title, CLAUSE, assumed_kpa, shown_kpa, "kPa")
    source = Message(
        "Test {test} gave a limit bond of {bond} kPa.",
        test=found.test,
        bond=figure(found.limit_kpa, 0),
    )
    working.checks[-1] = working.checks[-1]._replace(
        message=source.then(working.checks[-1].message)
    )


def tested_bonds(anchor_type: AnchorType) -> list[ShownBond]:
    """From the accepted investigation tests of the zones in which the type has anchors.

    One accepted with reservation counts only if it found the limit, as it can then only lower it.
    """
    zones = anchor_type.anchor_set.filter(removed=False).order_by().values("ground_zone")
    tests = LoadTest.objects.filter(
        ground_zone__in=zones,
        kind=Kind.INVESTIGATION,
        decision__decision__in=[Choice.ACCEPT, Choice.RESERVATION],
    ).select_related("anchor__anchor_type", "evaluation", "decision")
    bonds = []
    for test in tests.defer("evaluation__sheet", "evaluation__wording", "plan"):
        assert test.evaluation and test.decision
        figures, tried = test.evaluation.figures, test.anchor.anchor_type
        held_kn = max((s["load_kn"] for s in figures["steps"] if not s["pulled_out"]), default=0)
        limit_kn, diameter_mm = (
            figures["resistance_kn"],
            tried.bulb_diameter_mm or tried.bore_diameter_mm,
        )
        if diameter_mm and (limit_kn or (held_kn and test.decision.decision == Choice.ACCEPT)):
            length_m = test.inputs["anchor"]["bond_length_m"]
            limit_kpa = guide.limit_bond_from_test_kpa(limit_kn or held_kn, diameter_mm, length_m)
            bonds.append(
                ShownBond(limit_kpa, str(test), limit_kn is not None, diameter_mm, length_m)
            )
    return bonds


def design_checks(anchor_type: AnchorType) -> list[Check]:
    """A design that cannot even be worked out has failed."""
    try:
        return work_out(anchor_type, GUIDE_CHECKS).checks
    except InputError as error:
        message = in_words(CALCULATIONS[GUIDE_CHECKS], error)
        return [Check("inputs", Message("Design figures"), Message("Guide §3.2"), "fail", message)]


def lock_off_targets(anchor_type: AnchorType, reduced_kn: float | None = None) -> Data:
    """Empty until someone has given the type its losses, and where that sheet fails a check."""
    if LOCK_OFF not in anchor_type.design_inputs or anchor_type.lock_off_load_kn is None:
        return {}
    try:
        working = work_out(anchor_type, LOCK_OFF)
    except InputError:
        return {}
    if any(check.status == "fail" for check in working.checks):
        return {}
    values = working.values
    target_kn, share = values["target_load_kn"], 1.0
    if reduced_kn:
        # Seating takes the same load off, and must leave no more than the reduced one.
        share = min(1, (reduced_kn + target_kn - values["seated_load_kn"]) / target_kn)
    keys = ("target_load_kn", "target_elongation_mm")
    return {key: round(share * values[key], 1) for key in keys}


def in_words(calculation: Calculation, error: InputError) -> Message:
    label = next((field.label for field in calculation.inputs if field.key == error.key), None)
    return Message(_LABELLED, label=label, reason=error.reason) if label else error.reason
