"""A test being judged: what a method adds its checks to, and the result that comes of them."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import TYPE_CHECKING, Any

from anchorsite.plain.checks import Check, Remark
from anchorsite.plain.compare import above
from anchorsite.plain.wording import ENGLISH, Language, Message
from testing.methods.creep_index import Window, creep_window
from testing.methods.limits import Limits, LossLimit
from testing.methods.plan import PlannedStep
from testing.methods.sheet import Investigation, Sheet
from testing.methods.steps import LOAD_TOLERANCE, Cycle, Step, Trace
from testing.methods.stretch import measure_stretch
from testing.methods.trust.doubt import MISTYPED, TELL_SUPERVISOR, Doubt, Suspect
from testing.methods.trust.fit import Fit, timed
from testing.methods.trust.history import pasts_of
from testing.methods.trust.rig import Rig, rig_of

if TYPE_CHECKING:
    from testing.methods.method import Method

# Raise this whenever a rule changes a result. Undecided tests are then judged again.
RULES_VERSION = 2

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
    construction: dict[str, Any] | None = None
    """The points and lines behind the critical creep load, for drawing it."""
    resistance_forecast: dict[str, float | None] | None = None
    trusted: dict[str, dict[str, Any]] = field(default_factory=dict)
    """By check: what all the readings of its deciding hold give."""
    suspects: list[Suspect] = field(default_factory=list)


class Judgement:
    def __init__(
        self,
        sheet: Sheet,
        limits: Limits,
        method: "Method | None" = None,
    ) -> None:
        self.sheet = sheet
        self.anchor = sheet.anchor
        self.limits = limits
        self.trace = Trace(sheet.readings, limits)
        self.windows = {step.number: self._window(step) for step in self.trace.steps}
        self.figures = Figures(critical_creep_load_kn=sheet.critical_creep_load_kn)
        self.checks: list[Check] = []
        self.warnings: dict[str, Message] = {}
        self.notes: list[Remark] = []
        self.stretch = measure_stretch(self.anchor, self.trace)
        self.rig: Rig = rig_of(sheet, limits, self.trace, self.stretch)
        self.pasts = pasts_of(self.trace.steps, limits.proof_load_kn)
        self.doubts: dict[str, list[Doubt]] = {}
        """By check. The first is the one that its message gives."""
        self.judged_steps: set[int] = set()
        self.hardly_moved = False
        """Whether a judged hold crept so little that its gauge or load may have stood still."""
        self._method = method
        self._fits: dict[tuple[int, float], Fit | None] = {}

    @cached_property
    def plan(self) -> list[PlannedStep]:
        return self._method.programme(self.sheet, self.limits) if self._method else []

    @cached_property
    def judged_proof_steps(self) -> list[Step]:
        trace, skipped = self.trace, self.limits.unjudged_visits
        return [s for s in trace.proof_steps if not skipped or trace.visits_before(s) >= skipped]

    @cached_property
    def proof_holds_by_cycle(self) -> list[list[Step]]:
        """For each judged hold that the plan has. Any beyond those go with the last."""
        steps, planned = self.judged_proof_steps, 1
        if self.limits.criteria:
            planned = sum(step.role == "proof" for step in self.plan)
        if planned < 2:
            return [steps]
        found: list[list[Step]] = [[] for _cycle in range(planned)]
        for step in steps:
            cycle = self.trace.visits_before(step) - self.limits.unjudged_visits
            found[min(cycle, planned - 1)].append(step)
        return found

    @cached_property
    def hold_below_proof(self) -> PlannedStep | None:
        """The one that decides, where no limit is set at the proof load."""
        if not self.limits.criteria or self.limits.creep_at_proof:
            return None
        return next((step for step in reversed(self.plan) if step.creep), None)

    def is_at_judged_load(self, step: Step) -> bool:
        if lower := self.hold_below_proof:
            return self.trace.matches(step, lower.load_kn)
        return self.trace.is_proof(step)

    def held_still(self, steps: list[Step], load_kn: float, rule: LossLimit) -> "Judgement":
        """These steps as a test of their own, by load loss. What it finds is noted in this one."""
        numbers = {step.number for step in steps}
        part = Judgement(
            self.sheet._replace(readings=[r for r in self.sheet.readings if r.step in numbers]),
            self.limits._replace(
                proof_load_kn=load_kn, load_loss=rule, creep_at_proof=None, criteria=()
            ),
        )
        part.rig = self.rig._replace(proof_load_kn=load_kn, head_held_still=True, wander_share=0)
        part.warnings, part.figures.suspects = self.warnings, self.figures.suspects
        part.judged_steps = {*self.judged_steps}
        self.judged_steps |= numbers
        return part

    def uninvestigated_limits(self) -> Limits:
        sheet = self.sheet._replace(investigation=Investigation())
        return self._method.limits(sheet) if self._method else self.limits

    def fit(self, step: Step, age_min: float = 0) -> Fit | None:
        if (key := (step.number, age_min)) not in self._fits:
            target_kn = self.limits.proof_load_kn if self.trace.is_proof(step) else step.load_kn
            readings = timed(step.readings)
            self._fits[key] = (
                Fit(readings, self.rig, target_kn, age_min, self.trace.is_fresh(step))
                if readings
                else None
            )
        return self._fits[key]

    def check(self, check_id: str) -> Check | None:
        return next((check for check in self.checks if check.id == check_id), None)

    def add(
        self, check: Check, doubts: Sequence[Doubt] = (), trusted: dict[str, Any] | None = None
    ) -> None:
        self.checks.append(check)
        if trusted:
            self.figures.trusted[check.id] = trusted
        for doubt in doubts:
            self._attach(check, doubt)

    def undermine(self, check_ids: Sequence[str], doubt: Doubt) -> None:
        """The first of these checks can no longer pass. If no verdict rests on one, it warns."""
        check = next(filter(None, map(self.check, check_ids)), None)
        if check is None or (
            self.sheet.kind == "investigation" and check.id not in _COMPLETING_CHECKS
        ):
            self.warn(doubt.id, doubt.message)
        if check is not None:
            if check.status == "pass":
                self.checks[self.checks.index(check)] = check._replace(status="not_measured")
                if trusted := self.figures.trusted.get(check.id):
                    trusted["decided_by"] = "all_readings"
            self._attach(check, doubt)

    def _attach(self, check: Check, doubt: Doubt) -> None:
        """A mistyped reading comes first, as it may be the cause of all the rest."""
        mistyped = doubt.id == MISTYPED
        if mistyped or check.status != "fail":
            found = self.doubts.setdefault(check.id, [])
            found.insert(0 if mistyped else len(found), doubt)

    def load_over(self, critical_kn: float) -> float | None:
        """The proof load if it is above this one, or else any load held clearly above it."""
        proof_kn = self.limits.proof_load_kn
        if above(proof_kn, critical_kn):
            return proof_kn
        highest_kn = self.pasts[-1].highest_kn
        return highest_kn if above(highest_kn, critical_kn + LOAD_TOLERANCE * proof_kn) else None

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
            "checks": [self._check_to_json(check, language) for check in self.checks],
            "warnings": [Remark(*warning).to_json(language) for warning in self.warnings.items()],
            "notes": [note.to_json(language) for note in self.notes],
        }

    def figures_to_json(self) -> dict[str, Any]:
        """What reads the same in every language."""
        limits, bounds = self.limits, self.limits.free_length.to_json()
        cycles = {cycle.peak.number: cycle for cycle in self.trace.cycles}
        peaks = {peak.number for peak in self.trace.peaks}
        return {
            "verdict": self.verdict,
            "proof_load_kn": limits.proof_load_kn,
            "datum_load_kn": limits.datum_load_kn,
            "free_length_min_m": bounds["min_m"],
            "free_length_max_m": bounds["max_m"],
            **vars(self.figures),
            "suspects": [suspect._asdict() for suspect in self.figures.suspects],
            "steps": [
                self._step_to_json(step, step.number in peaks, cycles.get(step.number))
                for step in self.trace.steps
            ],
            "rules_version": RULES_VERSION,
        }

    def _check_to_json(self, check: Check, language: Language) -> dict[str, Any]:
        found, doubts = check.to_json(language), self.doubts.get(check.id, [])
        remedy = None
        if doubts:
            reason, advice = doubts[0].reason, doubts[0].remedy
            # Nobody is to be sent back to the jack of an anchor that pulled out.
            remedy = (TELL_SUPERVISOR if self.trace.pull_out else advice).render(language)
            found["message"] += f" {reason.render(language)} {remedy}" if reason else f" {remedy}"
        return found | {"doubts": [*dict.fromkeys(d.id for d in doubts)], "remedy": remedy}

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
