"""Checks that the test was run as its standard asks: loads, steps and holds."""

from collections.abc import Callable, Mapping, Sequence
from itertools import pairwise
from math import inf

from anchorsite.plain.checks import Check, Clause, Remark, Status
from anchorsite.plain.compare import above
from anchorsite.plain.wording import Message, figure, trimmed
from testing.methods.holds import peak_not_held
from testing.methods.judgement import Judgement
from testing.methods.steps import LOAD_TOLERANCE, Step
from testing.methods.trust.doubt import Doubt

UNEQUAL_INCREMENT_SHARE = 0.1
LOCK_OFF_SHARE = 0.6

_HOLDS = Message("Holds")
_HOLD = Message("Hold each peak for as long as the plan says.")
_GROUND_FAILED_FIRST = Message("Fewer will do, as the ground failed first.")


def check_loads(test: Judgement, clause: Clause) -> None:
    """What every method asks: the proof load was carried, and the steel was not overloaded."""
    _check_proof_load(test, clause)
    _check_steel_limit(test, clause)
    _warn_of_high_lock_off(test)


def _add(test: Judgement, check: Check, remedy: Message) -> None:
    test.add(check, [Doubt("not_done", None, remedy)] * (check.status == "not_measured"))


def _check_proof_load(test: Judgement, clause: Clause) -> None:
    trace, proof_kn = test.trace, test.limits.proof_load_kn
    held_kn = max((step.load_kn for step in trace.steps if not step.pulled_out), default=None)
    status: Status
    if trace.pull_out:
        status = "pass" if test.found_failure else "fail"
        message = Message(
            "The anchor pulled out in step {step}, at {load:kN}.",
            step=trace.pull_out.number,
            load=figure(trace.pull_out.load_kn, 1),
        )
    elif held_kn is None:
        status, message = "not_measured", Message("There are no readings yet.")
    elif test.found_failure and not trace.proof_steps:
        status = "pass"
        message = Message(
            "Creep showed that the ground's resistance was reached, at {load:kN}.",
            load=figure(test.figures.resistance_kn or 0, 1),
        )
    else:
        status = "pass" if trace.proof_steps else "not_measured"
        message = Message(
            "Highest load held: {load:kN} {relation} 0.98 × {proof:[kN]} = {least:kN}.",
            load=figure(held_kn, 1, trace.lowest_proof_kn),
            relation="≥" if trace.proof_steps else "<",
            proof=proof_kn,
            least=figure(trace.lowest_proof_kn, 1, held_kn),
        )
    title = Message("Proof load")
    check = Check("proof_load", title, clause, status, message, held_kn, proof_kn, "kN")
    _add(
        test,
        check,
        Message("Go on by the plan's steps, up to {load:kN}.", load=trimmed(proof_kn, 1)),
    )


def _check_steel_limit(test: Judgement, clause: Clause) -> None:
    allowed_kn = (1 + LOAD_TOLERANCE) * test.limits.steel_limit_kn
    # A logger's brief overload harms the steel too, so this looks at the unthinned readings.
    highest_kn = max([reading.load_kn for reading in test.sheet.readings], default=0.0)
    over = above(highest_kn, allowed_kn)
    message = Message(
        "Highest reading: {load:kN} {relation} 1.02 × {limit:[kN]} = {allowed:kN}.",
        load=figure(highest_kn, 1, allowed_kn),
        relation=">" if over else "≤",
        limit=test.limits.steel_limit_kn,
        allowed=figure(allowed_kn, 1, highest_kn),
    )
    status: Status = "fail" if over else "pass"
    title = Message("Steel limit")
    test.checks.append(
        Check("steel_limit", title, clause, status, message, highest_kn, allowed_kn, "kN")
    )


def check_steps(test: Judgement, clause: Clause, needed: int, *, cycles: bool = False) -> None:
    trace = test.trace
    count = len(trace.cycles if cycles else trace.peaks)
    message = _counted(count, needed, cycles)
    status: Status = "pass" if count >= needed or test.found_failure else "not_measured"
    if count < needed and test.found_failure:
        message = message.then(_GROUND_FAILED_FIRST)
    _add_steps(test, Check("steps", Message("Steps"), clause, status, message, count, needed))


def check_listed_steps(
    test: Judgement, clause: Clause, loads_kn: Sequence[float], *, cycles: bool = False
) -> None:
    """Each of these loads was reached in its turn, and in cycles then unloaded to datum."""
    trace = test.trace
    missed_kn = [
        load_kn
        for load_kn, steps in zip(loads_kn, trace.steps_at(loads_kn), strict=True)
        if not (any(map(trace.returns_to_datum, steps)) if cycles else steps)
    ]
    needed = len(loads_kn)
    add_listed_steps(
        test, clause, _counted(needed - len(missed_kn), needed, cycles), needed, missed_kn
    )


def add_listed_steps(
    test: Judgement, clause: Clause, message: Message, needed: int, missed_kn: list[float]
) -> None:
    count = needed - len(missed_kn)
    status: Status = "pass"
    if missed_kn and test.found_failure:
        message = message.then(_GROUND_FAILED_FIRST)
    elif missed_kn:
        first = Message("The first one missing is at {load:kN}.", load=figure(missed_kn[0], 1))
        status, message = "not_measured", message.then(first)
    _add_steps(test, Check("steps", Message("Steps"), clause, status, message, count, needed))


def _counted(count: int, needed: int, cycles: bool) -> Message:
    if cycles:
        return Message(
            "Cycles back to datum: {count}, of {needed} needed.", count=count, needed=needed
        )
    return Message("Load increments: {count}, of {needed} needed.", count=count, needed=needed)


def _add_steps(test: Judgement, check: Check) -> None:
    trace = test.trace
    if not trace.steps or not trace.is_at_datum(trace.steps[0]):
        start = Message(
            "The test must start with a step at datum, of {load:kN} at most.",
            load=figure(trace.highest_datum_kn, 1),
        )
        check = check._replace(status="not_measured", message=check.message.then(start))
    _add(test, check, Message("Follow the plan's steps, from the datum load."))


def check_holds(test: Judgement, clause: Clause, needed_min: Callable[[Step], float]) -> None:
    add_holds(test, clause, [(peak, needed_min(peak)) for peak in test.trace.peaks])


def check_listed_holds(test: Judgement, clause: Clause, needed_min: Mapping[float, float]) -> None:
    """`needed_min` is by load, in rising order. A load that needs a hold cannot be left out."""
    holds, listed = [], needed_min.items()
    for (load_kn, asked_min), steps in zip(listed, test.trace.steps_at([*needed_min]), strict=True):
        if steps:
            holds.append((max(steps, key=lambda step: step.hold_min), asked_min))
        elif asked_min and not test.found_failure:
            message = peak_not_held(load_kn)
            _add(test, Check("holds", _HOLDS, clause, "not_measured", message, unit="min"), _HOLD)
            return
    add_holds(test, clause, holds)


def add_holds(test: Judgement, clause: Clause, holds: list[tuple[Step, float]]) -> None:
    if not holds:
        message = Message("No load above datum has been held yet.")
        _add(test, Check("holds", _HOLDS, clause, "not_measured", message, unit="min"), _HOLD)
        return
    shortest, asked_min = min(
        holds, key=lambda hold: hold[0].hold_min / hold[1] if hold[1] else inf
    )
    held_min = shortest.hold_min
    message = Message(
        "Step {step} was held {held} min, and needs {needed} min.",
        step=shortest.number,
        held=held_min,
        needed=asked_min,
    )
    status: Status = "not_measured"
    if shortest.was_held(asked_min):
        status, message = "pass", Message("Every peak was held long enough.").then(message)
    _add(test, Check("holds", _HOLDS, clause, status, message, held_min, asked_min, "min"), _HOLD)


def warn_of_unequal_increments(test: Judgement) -> None:
    rising = [*test.trace.steps[:1], *test.trace.peaks]
    increments_kn = [high.load_kn - low.load_kn for low, high in pairwise(rising)]
    allowed_kn = UNEQUAL_INCREMENT_SHARE * test.limits.proof_load_kn
    if increments_kn and above(max(increments_kn) - min(increments_kn), allowed_kn):
        message = Message(
            "The load increments should be equal, and run from {low:[kN]} to {high:kN}.",
            low=figure(min(increments_kn), 1),
            high=figure(max(increments_kn), 1),
        )
        test.warn("unequal_increments", message)


def warn_of_lowered_proof_load(test: Judgement, usual_kn: float) -> None:
    message = Message(
        "This test's own proof load is below the usual {load:kN}.",
        load=figure(usual_kn, 1, test.limits.proof_load_kn),
    )
    test.warn("proof_load_lowered", message)


def note_high_alignment_load(test: Judgement) -> None:
    trace, asked_kn = test.trace, test.limits.datum_load_kn
    for first in filter(trace.is_at_datum, trace.steps[:1]):
        if above(first.load_kn, asked_kn) and not trace.matches(first, asked_kn):
            note = Message(
                "The alignment load was {load:kN}, and should be at most {limit:kN}."
                " Movement below it was not measured.",
                load=figure(first.load_kn, 1, asked_kn),
                limit=figure(asked_kn, 1, first.load_kn),
            )
            test.notes.append(Remark("alignment_load_high", note))


def _warn_of_high_lock_off(test: Judgement) -> None:
    lock_off_kn = test.anchor.lock_off_load_kn
    allowed_kn = LOCK_OFF_SHARE * test.anchor.breaking_load_kn
    if lock_off_kn and above(lock_off_kn, allowed_kn):
        message = Message(
            "The lock-off load of {load:kN} is above 0.6 Ptk = {limit:kN} (EN 1537:1999 §9.8).",
            load=lock_off_kn,
            limit=figure(allowed_kn, 1, lock_off_kn),
        )
        test.warn("lock_off_above_0_6_ptk", message)
