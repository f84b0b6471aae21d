"""What an evaluation's charts and certificate are drawn from.

Nothing stored is judged afresh, so an upgrade cannot change a decided test's verdict or figures.
"""

from operator import itemgetter
from typing import NamedTuple, Self

from anchorsite.plain.compare import at_least, at_most
from anchorsite.plain.inputs import Json
from designs.calc.anchor import AnchorData
from testing.methods import evaluate, plan_for
from testing.methods.limits import CreepLimit, LossLimit
from testing.methods.sheet import Reading, net_of_wall
from testing.methods.steps import LOAD_TOLERANCE, Rule, Step, group_steps, stage_at
from testing.models import Evaluation


class Evidence(NamedTuple):
    anchor: AnchorData
    steps: list[Step]
    """As the judge saw them, with a logger's thinned."""
    result: Json
    plan: Json

    @classmethod
    def of(cls, evaluation: Evaluation) -> Self:
        sheet, result, plan = evaluation.sheet, evaluation.figures, _plan_of(evaluation)
        judged = {step["step"] for step in result["steps"]}
        readings = net_of_wall(map(Reading.from_json, sheet["readings"]))
        steps = group_steps(
            [each for each in readings if each.step in judged], plan["reading_minutes"]
        )
        return cls(AnchorData(**sheet["anchor"]), steps, result, plan)

    @classmethod
    def of_unsaved(cls, sheet: Json) -> Self:
        """For an import's preview, which has no evaluation to draw from."""
        judged = evaluate(sheet)
        return cls(judged.anchor, judged.trace.steps, judged.figures_to_json(), plan_for(sheet))

    @property
    def creep_rule(self) -> CreepLimit | None:
        return rule_from(CreepLimit, self.plan["creep_at_proof"])

    @property
    def loss_rule(self) -> LossLimit | None:
        return rule_from(LossLimit, self.plan["load_loss"])

    @property
    def trusted(self) -> dict[str, Json]:
        """By check. A result of rules version 1 has none."""
        return self.result.get("trusted", {})

    @property
    def proof_steps(self) -> list[Step]:
        reached = {step["step"] for step in _at_proof(self.result)}
        return [step for step in self.steps if step.number in reached]

    def creep_rules(self) -> dict[int, CreepLimit]:
        """By step: the limit on its hold, at the proof load, at lock-off or at a peak."""
        rules, steps = {}, {step.number: step for step in self.steps}
        tolerance_kn = LOAD_TOLERANCE * self.result["proof_load_kn"]
        # Each step is left with the limit of the highest planned load that it reached.
        for planned in sorted(self.plan["steps"], key=itemgetter("load_kn")):
            own = rule_from(CreepLimit, planned["creep"])
            for step in self.result["steps"] if own or planned["role"] in ("peak", "proof") else ():
                if step["peak"] and at_most(planned["load_kn"] - step["load_kn"], tolerance_kn):
                    rules[step["step"]] = own and steps[step["step"]].stage_of(own)
        if rule := self.creep_rule:
            rules |= {step.number: step.stage_of(rule) for step in self.proof_steps}
        found = {number: self._as_judged(rule) for number, rule in rules.items() if rule}
        held = self.trusted.get("creep_at_lock_off")
        if held and (rule := rule_from(CreepLimit, self.plan["creep_at_lock_off"])):
            found.setdefault(held["step"], steps[held["step"]].stage_of(rule))
        return found

    def _as_judged(self, rule: CreepLimit) -> CreepLimit:
        """A share of the elastic stretch is known only from the result."""
        if rule.elastic_percent and (index_mm := self.result["creep_limit_mm"]):
            return rule._replace(limit_mm=round(index_mm * rule.log_cycles, 2))
        return rule


def stage_window_min(result: Json, rule: Rule, limit: float) -> tuple[float, float] | None:
    """That of the stage that decided, with this limit, unless several holds leave it in doubt."""
    stages = [stage_at(rule, step["hold_min"]) for step in _at_proof(result)]
    # Either kind of rule starts with its limit.
    windows = {stage.window_min for stage in stages or [rule] if stage[0] == limit}
    return windows.pop() if len(windows) == 1 else None


def _at_proof(result: Json) -> list[Json]:
    least_kn = (1 - LOAD_TOLERANCE) * result["proof_load_kn"]
    return [s for s in result["steps"] if at_least(s["load_kn"], least_kn) and not s["pulled_out"]]


def rule_from(kind: type[Rule], stored: Json | None) -> Rule | None:
    """From a plan's JSON."""
    if not stored:
        return None
    window_min = stored["window_min"] and tuple(stored["window_min"])
    extended = rule_from(kind, stored["extended"])
    fields: Json = stored | {"window_min": window_min, "extended": extended}
    return kind(**fields)


def _plan_of(evaluation: Evaluation) -> Json:
    """Its test's, unless the test has been given other inputs since."""
    test, later = evaluation.load_test, ("readings", "critical_creep_load_kn")
    inputs = {key: value for key, value in evaluation.sheet.items() if key not in later}
    return test.plan if inputs == test.inputs else plan_for(inputs)
