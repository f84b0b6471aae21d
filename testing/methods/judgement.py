"""A test being judged: what a method adds its checks to, and the result that comes of them."""

from dataclasses import dataclass
from typing import Any

from anchorsite.checks import Check, Remark
from anchorsite.wording import ENGLISH, Language, Message
from testing.methods.creep_index import Window, creep_window
from testing.methods.limits import Limits
from testing.methods.sheet import Sheet
from testing.methods.steps import Cycle, Step, Trace

# Raise this whenever a rule changes a result. Undecided tests are then judged again.
RULES_VERSION = 1

_COMPLETING_CHECKS = ("proof_load", "steps", "holds")


@dataclass
class Figures:
    """The measured figures of a result; None where the test gives none."""

    creep_index_mm: float | None = None
    creep_limit_mm: float | None = None
    """Like the index, for one log cycle of time. That of the extended hold, if it came to that."""
    load_loss_percent: float | None = None
    load_loss_limit_percent: float | None = None
    apparent_free_length_m: float | None = None
    free_length_basis: str | None = None
    critical_creep_load_kn: float | None = None
    constructed_critical_creep_load_kn: float | None = None
    intersection_load_kn: float | None = None
    resistance_kn: float | None = None
    friction_kn: float | None = None
    construction: dict[str, float | None] | None = None
    """The lines behind the critical creep load, for drawing it."""


class Judgement:
    def __init__(self, sheet: Sheet, limits: Limits) -> None:
        self.sheet = sheet
        self.anchor = sheet.anchor
        self.limits = limits
        self.trace = Trace(sheet.readings, limits)
        self.windows = {step.number: self._window(step) for step in self.trace.steps}
        self.figures = Figures(critical_creep_load_kn=sheet.critical_creep_load_kn)
        self.checks: list[Check] = []
        self.warnings: dict[str, Message] = {}
        self.notes: list[Remark] = []

    def warn(self, warning_id: str, message: Message) -> None:
        """Each kind of warning is given once, for the first place that earns it."""
        self.warnings.setdefault(warning_id, message)

    @property
    def found_failure(self) -> bool:
        """An investigation that took the ground to its limit need go no further."""
        return self.sheet.kind == "investigation" and (
            self.trace.pull_out is not None or self.figures.resistance_kn is not None
        )

    @property
    def verdict(self) -> str:
        statuses = {check.id: check.status for check in self.checks}
        if self.sheet.kind == "investigation":
            complete = all(statuses[check_id] == "pass" for check_id in _COMPLETING_CHECKS)
            return "complete" if complete else "incomplete"
        if "fail" in statuses.values():
            return "fail"
        return "pass" if set(statuses.values()) == {"pass"} else "incomplete"

    def to_json(self, language: Language = ENGLISH) -> dict[str, Any]:
        return self.figures_to_json() | self.words_to_json(language)

    def words_to_json(self, language: Language) -> dict[str, Any]:
        return {
            "checks": [check.to_json(language) for check in self.checks],
            "warnings": [Remark(*warning).to_json(language) for warning in self.warnings.items()],
            "notes": [note.to_json(language) for note in self.notes],
        }

    def figures_to_json(self) -> dict[str, Any]:
        """What reads the same in every language."""
        limits = self.limits
        cycles = {cycle.peak.number: cycle for cycle in self.trace.cycles}
        peaks = {peak.number for peak in self.trace.peaks}
        return {
            "verdict": self.verdict,
            "proof_load_kn": limits.proof_load_kn,
            "datum_load_kn": limits.datum_load_kn,
            "free_length_min_m": limits.free_length.min_m,
            "free_length_max_m": limits.free_length.max_m,
            **vars(self.figures),
            "steps": [
                self._step_to_json(step, step.number in peaks, cycles.get(step.number))
                for step in self.trace.steps
            ],
            "rules_version": RULES_VERSION,
        }

    def _window(self, step: Step) -> Window | None:
        if self.limits.load_loss:
            return None
        rule = self.limits.creep_at_proof
        fixed_min = step.stage_of(rule).window_min if rule and self.trace.is_proof(step) else None
        return creep_window(step, self.limits.reading_minutes, fixed_min)

    def _step_to_json(self, step: Step, peak: bool, cycle: Cycle | None) -> dict[str, Any]:
        window = self.windows[step.number]
        return {
            "step": step.number,
            "load_kn": step.load_kn,
            "hold_min": step.hold_min,
            "displacement_mm": step.last.displacement_mm,
            "peak": peak,
            "pulled_out": step.pulled_out,
            "thinned": step.thinned,
            "creep_index_mm": window.index_mm if window else None,
            "creep_readings": [reading.to_json() for reading in window] if window else None,
            "elastic_mm": cycle.elastic_mm if cycle else None,
            "permanent_mm": self.trace.permanent_mm(cycle) if cycle else None,
        }
