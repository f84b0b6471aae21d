"""What GEC 4 allows for an anchor that does not pass (pages 150 to 152)."""

from collections.abc import Iterator
from itertools import groupby

from anchorsite.plain.checks import Remark
from anchorsite.plain.compare import above, at_most, below
from anchorsite.plain.wording import Message, figure
from testing.methods.judgement import Judgement
from testing.methods.method import ReducedLoad
from testing.methods.steps import Step
from testing.methods.stretch import stretch_between
from testing.methods.trust.doubt import TELL_SUPERVISOR, Doubt

CLAUSE = "FHWA §7.4.5"
FURTHER_CYCLES = 2
SHARE_AFTER_FAILURE = 0.5
# Choice: how long a load must be held to show that it does not move the anchor.
STILL_HOLD_MIN = 10


def add_remedies(test: Judgement) -> None:
    """Call it once the checks are made."""
    _follow_further_cycles(test)
    regroutable = not (test.sheet.enhanced_creep or test.sheet.extended_creep)
    if regroutable and _failed(test, "creep_at_proof") and not _failed(test, "free_length"):
        remedy = Message("If it can be regrouted, do that, then run the enhanced creep test.")
        _advise(test, "creep_at_proof", remedy)
    if reduced := load_after_failure(test):
        test.notes.append(Remark("load_after_failure", reduced.reason))


def _failed(test: Judgement, check_id: str) -> bool:
    check = test.check(check_id)
    return check is not None and check.status == "fail"


def _advise(test: Judgement, check_id: str, remedy: Message) -> None:
    """In the check's own message, which is what a tablet shows first."""
    test.checks = [
        check._replace(message=check.message.then(remedy)) if check.id == check_id else check
        for check in test.checks
    ]


def _lengths_m(test: Judgement) -> Iterator[float]:
    """One for each return from the test load."""
    for at_top, steps in groupby(test.trace.steps, test.trace.is_proof):
        top = [*steps][-1]
        end = at_top and test.trace.unloading_end(top)
        if end and (stretch := stretch_between(test.anchor, "unloading", top.last, end.last)):
            yield stretch.length_m


def _follow_further_cycles(test: Judgement) -> None:
    """The last return decides. It may be that of the second further cycle, or the next one."""
    lengths_m, bounds = [*_lengths_m(test)], test.limits.free_length
    if _failed(test, "free_length"):
        left = FURTHER_CYCLES - max(0, len(lengths_m) - 1)
        if left > 0 and test.trace.proof_steps and not test.trace.pull_out:
            remedy = Message(
                "You may cycle from the alignment load to the test load and back, and the length"
                " is measured again. Cycles left: {count}.",
                count=left,
            )
            _advise(test, "free_length", remedy)
    elif short := sum(map(bounds.is_short, lengths_m[:-1])):
        found = Message(
            "The free length was short, {length:m}, before further cycles freed the tendon.",
            length=figure(min(lengths_m), 2, bounds.min_m),
        )
        test.warn("free_length_after_cycling", found)
        if short > FURTHER_CYCLES + 1:
            reason = Message("It took more further cycles than the two that FHWA allows.")
            test.undermine(["free_length"], Doubt("cycled_too_often", reason, TELL_SUPERVISOR))


def load_after_failure(test: Judgement) -> ReducedLoad | None:
    """The lowest of those that its failures allow."""
    held = [step for step in test.trace.steps if not step.pulled_out]
    highest_kn = max((step.load_kn for step in held), default=0)
    bases: list[tuple[float, Message]] = []
    if test.trace.pull_out or _failed(test, "free_length"):
        bases.append((highest_kn, Message("the highest load reached")))
    if _failed(test, "creep_at_proof") or _failed(test, "creep_at_peaks"):
        if test.sheet.extended_creep:
            bases.append((_creep_passed_kn(test), Message("the load up to which creep passed")))
        elif still_kn := [step.load_kn for step in held if _stood_still(test, step)]:
            bases.append((max(still_kn), Message("the load held with no detectable movement")))
        else:
            unseen = Message(
                "the highest load reached. FHWA asks for half the load held with no detectable"
                " movement, which this test did not find, and which is less"
            )
            bases.append((highest_kn, unseen))
    if not bases:
        return None
    base_kn, base = min(bases, key=lambda each: each[0])
    load_kn = SHARE_AFTER_FAILURE * base_kn
    reason = Message(
        "Replace the anchor, or lock it off at no more than {load:kN} ({clause}): half {base}.",
        load=figure(load_kn, 1),
        clause=CLAUSE,
        base=base,
    )
    return ReducedLoad(load_kn, reason)


def _stood_still(test: Judgement, step: Step) -> bool:
    """To within a division of the gauge, from minute 1."""
    timed_mm = [each.displacement_mm for each in step.readings if not below(each.minutes, 1)]
    return (
        step.was_held(STILL_HOLD_MIN)
        and not (test.trace.is_at_datum(step) or test.trace.is_proof(step))
        and len(timed_mm) > 1
        and at_most(max(timed_mm) - min(timed_mm), test.sheet.resolution_mm)
    )


def _creep_passed_kn(test: Judgement) -> float:
    """The last peak before the first that was not seen to pass."""
    peaks, passed_kn = [step for step in test.plan if step.creep], 0.0
    loads_kn = [*(peak.load_kn for peak in peaks), test.limits.proof_load_kn]
    for peak, steps in zip(peaks, test.trace.steps_at(loads_kn), strict=False):
        assert peak.creep
        windows = [test.windows[s.number] for s in steps if s.was_held(peak.hold_min)]
        moved_mm = [peak.creep.scale(w.log_cycles) * w.moved_mm for w in windows if w]
        if not moved_mm or above(max(moved_mm), peak.creep.limit_mm):
            break
        passed_kn = peak.load_kn
    return passed_kn
