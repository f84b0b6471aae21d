"""A built-in method as a specification. Its figures are read off the method, so they live once."""

from collections.abc import Iterator
from math import isinf
from typing import Any

from anchorsite.plain.compare import below
from anchorsite.plain.fields import Data
from anchorsite.plain.inputs import InputError
from designs.calc.anchor import AnchorData
from testing.methods.built_in import BUILT_IN
from testing.methods.judgement import Judgement
from testing.methods.limits import CreepLimit, Limits
from testing.methods.method import Method
from testing.methods.sheet import DEFAULT_RESOLUTION_MM, Investigation, Sheet
from testing.methods.steps import stages_of

# With steel to spare, so that no proof load is cut to its limit. The preview draws it too.
SPECIMEN = AnchorData(
    name="",
    service_life="permanent",
    tendon_area_mm2=3000,
    elastic_modulus_gpa=195,
    yield_strength_mpa=1640,
    tensile_strength_mpa=1860,
    free_length_m=10,
    bond_length_m=10,
    lock_off_load_kn=1000,
    design_load_kn=1000,
)
# For a method whose proof load comes from the design resistance.
BY_RESISTANCE = SPECIMEN._replace(design_resistance_kn=1000, lock_off_load_kn=500)
_EVIDENCE = {
    "done": Investigation(done=True),
    "failure_reached": Investigation(done=True, failure_reached=True),
    "higher_creep_admissible": Investigation(done=True, higher_creep_admissible=True),
}


def copy_of(method_id: str, kind: str) -> Data:
    """All but the name, which only the project can give."""
    method = BUILT_IN[method_id]
    original = _Original(method, kind)
    copy = {
        "copied_from": method_id,
        **_proof_load(original),
        **_steps(original),
        **_creep(original),
        **_free_length(original),
        **_sample(original),
    }
    return {key: value for key, value in copy.items() if value is not None and value is not False}


class _Original:
    def __init__(self, method: Method, kind: str) -> None:
        self.method, self.kind = method, kind
        self.specimen = SPECIMEN
        try:
            self.usual = self.limits()
        except InputError:
            self.specimen = BY_RESISTANCE
            self.usual = self.limits()
        # With a critical creep load known, so that a method that checks against one does so.
        sheet = self.sheet(Investigation(critical_creep_load_kn=1))
        self.test = Judgement(sheet, self.usual, method)
        method.judge(self.test)
        self.checks = {check.id: check for check in self.test.checks}

    def sheet(self, ground: Investigation | None = None, **anchor: Any) -> Sheet:
        return Sheet(
            *(
                self.method.id,
                self.kind,
                self.specimen._replace(**anchor),
                ground or Investigation(),
            ),
            proof_load_kn=None,
            resolution_mm=DEFAULT_RESOLUTION_MM,
            critical_creep_load_kn=None,
            readings=[],
        )

    def limits(self, ground: Investigation | None = None, **anchor: Any) -> Limits:
        return self.method.limits(self.sheet(ground, **anchor))

    def rising(self, **anchor: Any) -> list[Data]:
        """Each load of the programme that is higher than any before it."""
        limits = self.limits(**anchor)
        rows: list[Data] = []
        highest_kn = limits.datum_load_kn
        for step in self.method.programme(self.sheet(**anchor), limits):
            if step.load_kn > highest_kn:
                highest_kn = step.load_kn
                percent = round(100 * step.load_kn / limits.proof_load_kn, 2)
                least = {"least_hold_min": step.least_hold_min} if step.least_hold_min else {}
                rows.append({"load_percent": percent, "hold_min": step.hold_min, **least})
        return rows


def _unless(value: float, usual: float) -> float | None:
    return None if value == usual else value


def _proof_load(original: _Original) -> Data:
    proof_kn, by_design_load = original.usual.proof_load_kn, original.method.by_design_load
    found: Data = {
        "design_resistance": "ignored",
        "cut_to_steel_limit": not by_design_load,
        "below_critical_load": "below_critical_load" in original.checks,
    }
    if proof_kn == original.usual.steel_limit_kn:
        return found | {"proof_basis": "steel_limit"}
    if basis_kn := original.specimen.design_resistance_kn:
        by_resistance = {"proof_basis": "design_resistance", "proof_factor": proof_kn / basis_kn}
        return found | by_resistance | {"cut_to_steel_limit": False}
    for rule, resistance_kn in (("at_most", proof_kn - 1), ("at_least", proof_kn + 1)):
        if original.limits(design_resistance_kn=resistance_kn).proof_load_kn == resistance_kn:
            found["design_resistance"] = rule
    factor, temporary = (
        round(load_kn / SPECIMEN.needed_lock_off_kn, 4)
        for load_kn in (proof_kn, original.limits(service_life="temporary").proof_load_kn)
    )
    return found | {
        "proof_basis": "design_load" if by_design_load else "lock_off",
        "proof_factor": factor,
        "temporary_proof_factor": _unless(temporary, factor),
    }


def _steps(original: _Original) -> Data:
    usual, rows, counted = original.usual, original.rising(), original.checks.get("steps")
    roles = [step.role for step in original.method.programme(original.sheet(), usual)]
    cohesive_min = original.rising(cohesive_ground=True)[-1]["hold_min"]
    if usual.criteria:
        for row, cohesive in zip(rows, original.rising(cohesive_ground=True), strict=True):
            if cohesive["hold_min"] != row["hold_min"]:
                row["cohesive_hold_min"] = cohesive["hold_min"]
    return {
        "lock_off": None if original.method.locks_off else "never",
        "datum_percent": round(100 * usual.datum_load_kn / usual.proof_load_kn, 2),
        "steps": rows,
        "in_cycles": roles.count("datum") > 2,
        "least_steps": None if original.method.listed_steps else counted.limit if counted else 1,
        "cohesive_hold_min": _unless(cohesive_min, rows[-1]["hold_min"]),
        "reading_minutes": list(usual.reading_minutes),
    }


def _criteria(limits: Limits) -> Iterator[Data]:
    for place, load_kn, rule, only_warns in limits.criteria:
        assert isinstance(rule, CreepLimit)
        lower = {"load_percent": round(100 * load_kn / limits.proof_load_kn, 2)}
        for stage in stages_of(rule):
            yield {
                "at": place,
                **(lower if place == "lower" else {}),
                "measure": stage.measure,
                **dict(zip(("start_min", "end_min"), stage.window_min or (), strict=False)),
                "limit_mm": stage.limit_mm,
                "beyond": "hold_on" if stage.extended else "warn" if only_warns else "fail",
            }


def _sample(original: _Original) -> Data:
    sampling = original.method.sampling
    if not sampling or original.kind != "acceptance":
        return {}
    keys = "percent_after_failure", "percent_after_second_failure"
    grown = zip(keys, sampling.percent_after_failure, strict=False)
    least = _unless(sampling.least, 1)
    return {"sample_percent": sampling.percent, "least_sampled": least, **dict(grown)}


def _creep(original: _Original) -> Data:
    if listed := original.usual.criteria:
        return {"criteria": [*_criteria(original.usual)], "limit_passes": listed[0].rule.inclusive}
    rule, at_lock_off = original.usual.creep_at_proof, original.usual.creep_at_lock_off
    construction = original.test.figures.construction or {}
    found: Data = {"criterion": "none", "failure_index_mm": construction.get("failure_index_mm")}
    if rule is None:
        return found
    found |= {
        "criterion": rule.measure,
        "creep_limit_mm": rule.limit_mm,
        "limit_passes": rule.inclusive,
        "lock_off_creep_limit_mm": at_lock_off and at_lock_off.limit_mm,
    }
    if rule.window_min:
        found["window_start_min"], found["window_end_min"] = rule.window_min
    if rule.extended and rule.extended.window_min:
        found["extended_start_min"], found["extended_end_min"] = rule.extended.window_min
        found["extended_creep_limit_mm"] = rule.extended.limit_mm
    for when, ground in _EVIDENCE.items():
        wider, temporary = (
            original.limits(ground, service_life=life).creep_at_proof or rule
            for life in ("permanent", "temporary")
        )
        if wider != rule:
            return found | {
                "wider_when": when,
                "wider_creep_limit_mm": wider.limit_mm,
                "temporary_wider_creep_limit_mm": _unless(temporary.limit_mm, wider.limit_mm),
            }
    return found


def _free_length(original: _Original) -> Data:
    bounds, free_m = original.usual.free_length, SPECIMEN.free_length_m
    usual = "each_cycle" if "free_length_cycles" in original.checks else "unloading"
    outside_m = original.limits(external_length_m=1).free_length.min_m - bounds.min_m
    found = {
        "shortest_free_share": round(bounds.min_m / free_m, 4),
        "share_of_external": below(outside_m, 1),
        "shortest_passes": bounds.min_inclusive,
        "length_from": original.method.length_from.get(original.kind, usual),
    }
    if isinf(bounds.max_m):
        return found
    with_no_bond = original.limits(bond_length_m=0).free_length
    return found | {
        "longest_bond_share": round((bounds.max_m - free_m) / SPECIMEN.bond_length_m, 4),
        "longest_free_share": _unless(round(with_no_bond.max_m / free_m, 4), 1),
        "long_only_warns": not bounds.long_fails,
    }
