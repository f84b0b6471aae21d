"""Any list of limits on a test's holds: what they ask of the plan, and their checks.

Of the limits at one load, one leads. Its hold is the planned one, a tablet's clock follows it, and
only it can be extended.
"""

from collections import Counter
from collections.abc import Iterable

from anchorsite.plain.checks import Clause
from anchorsite.plain.wording import Message
from testing.methods import creep, load_loss, other_measures
from testing.methods.free_length import how_to_unload
from testing.methods.holds import only_warning
from testing.methods.judgement import Judgement
from testing.methods.limits import CreepLimit, Criterion, Limits, LossLimit, share_of_stretch_mm
from testing.methods.plan import PlannedStep
from testing.methods.steps import Step
from testing.methods.trust.doubt import Doubt

_LOSS_IDS = {"proof": "load_loss", "lock_off": "load_loss_at_lock_off"}
_CREEP_IDS = {
    "lower": "creep_below_proof",
    "proof": "creep_at_proof",
    "lock_off": "creep_at_lock_off",
}


def with_criteria(limits: Limits, criteria: Iterable[Criterion]) -> Limits:
    """They are kept by load, from the proof load down and then at lock-off, each leader first."""
    ordered = tuple(sorted(criteria, key=_order))
    leaders = {each.place: each.rule for each in reversed(ordered) if can_lead(each)}
    creeps = {place: rule for place, rule in leaders.items() if isinstance(rule, CreepLimit)}
    losses = {place: rule for place, rule in leaders.items() if isinstance(rule, LossLimit)}
    return limits._replace(
        criteria=ordered,
        creep_at_proof=creeps.get("proof"),
        creep_at_lock_off=creeps.get("lock_off"),
        load_loss=losses.get("proof"),
        loss_at_lock_off=losses.get("lock_off"),
    )


def _order(each: Criterion) -> tuple[float, ...]:
    rule = each.rule
    end_min = rule.window_min[1] if rule.window_min else rule.hold_min
    where = each.place == "lock_off", -each.load_kn
    return (*where, not can_lead(each), not rule.extended, each.only_warns, -end_min)


def can_lead(each: Criterion) -> bool:
    return isinstance(each.rule, LossLimit) or each.rule.measure in ("index", "movement")


def with_lower_limit(step: PlannedStep, limits: Limits) -> PlannedStep:
    """A step below the proof load, with the limit that leads there, if any."""
    here = (each for each in limits.criteria if each[:2] == ("lower", step.load_kn))
    rule = next((each.rule for each in here if can_lead(each)), None)
    return step._replace(creep=rule) if isinstance(rule, CreepLimit) else step


def check_criteria(test: Judgement, clause: Clause) -> None:
    counts: Counter[str] = Counter()
    for each in test.limits.criteria:
        check_id, title = _named(each)
        counts[check_id] += 1
        if (count := counts[check_id]) > 1:
            check_id = f"{check_id}_{count}"
        alike = sum(_named(other)[0] == _named(each)[0] for other in test.limits.criteria)
        if alike > 1 and each.rule.window_min and not each.rule.extended:
            start, end = each.rule.window_min
            title = Message("{measure}, {start} to {end} min", measure=title, start=start, end=end)
        _check(test, each, check_id, title, clause)


def _named(each: Criterion) -> tuple[str, Message]:
    if isinstance(each.rule, LossLimit):
        return _LOSS_IDS[each.place], load_loss.TITLES[each.place]
    if not can_lead(each):
        return other_measures.NAMES[each.rule.measure]
    at_load = Message("Creep at {load:kN}", load=each.load_kn)
    return _CREEP_IDS[each.place], creep.TITLES.get(each.place, at_load)


def _check(test: Judgement, each: Criterion, check_id: str, title: Message, clause: Clause) -> None:
    if isinstance(each.rule, LossLimit):
        judge = load_loss.loss_at_proof if each.place == "proof" else load_loss.loss_at_lock_off
        lost = judge(test, each.rule)
        if check_id == "load_loss":
            load_loss.note_figures(test, lost)
        lost = only_warning(test, check_id, lost) if each.only_warns else lost
        load_loss.add_check(test, check_id, title, clause, lost)
        return
    rule = _by_measured_stretch(test, each.rule, each.load_kn)
    if not can_lead(each):
        found = other_measures.judge(test, _steps_of(test, each), rule, each.load_kn)
    elif each.place == "lower":
        found = creep.creep_at_peak(test, _steps_of(test, each), rule, each.load_kn)
    else:
        found = (creep.creep_at_proof if each.place == "proof" else creep.creep_at_lock_off)(
            test, rule
        )
    if can_lead(each) and each.place != "lock_off" and test.figures.creep_limit_mm is None:
        creep.note_figures(test, found)
    found = only_warning(test, check_id, found) if each.only_warns else found
    creep.add_check(test, check_id, title, clause, found)
    if found.rule.elastic_percent and found.status == "pass":
        _ask_for_unloading(test, check_id)


def _ask_for_unloading(test: Judgement, check_id: str) -> None:
    """A share of a stretch that was never measured cannot pass."""
    length = test.check("free_length")
    already_asked = length and length.status == "not_measured"
    if not (already_asked or (test.stretch and test.stretch.basis == "unloading")):
        reason = Message("This test needs the length from unloading.")
        test.undermine((check_id,), Doubt("not_unloaded", reason, how_to_unload(test)))


def _steps_of(test: Judgement, each: Criterion) -> list[Step]:
    if each.place == "proof":
        return test.judged_proof_steps
    loads_kn = sorted({step.load_kn for step in test.plan if step.role != "lock_off"})
    return test.trace.steps_at(loads_kn)[loads_kn.index(each.load_kn)]


def _by_measured_stretch(test: Judgement, rule: CreepLimit, load_kn: float) -> CreepLimit:
    """Until the anchor is unloaded, the stretch of its free and external lengths stands in."""
    anchor, stretch = test.anchor, test.stretch
    if rule.extended:
        rule = rule._replace(extended=_by_measured_stretch(test, rule.extended, load_kn))
    if not (rule.elastic_percent and stretch and stretch.basis == "unloading"):
        return rule
    # A length that cannot be, or that is out of bounds, earns no wider limit.
    longest_m = min(anchor.tendon_length_m, test.limits.free_length.max_m)
    length_m = min(stretch.length_m, longest_m)
    elastic_mm = anchor.stretch_mm(load_kn - test.limits.datum_load_kn, length_m)
    return rule._replace(limit_mm=share_of_stretch_mm(rule.elastic_percent, elastic_mm))
