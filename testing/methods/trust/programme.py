"""Whether the test was run so that it could have shown a fault."""

from bisect import bisect_left
from collections.abc import Iterator
from itertools import accumulate, pairwise

from anchorsite.plain.checks import Remark
from anchorsite.plain.compare import above, below
from anchorsite.plain.wording import Message, figure, trimmed
from designs.calc.anchor import PROOF_FACTOR
from testing.methods.judgement import Judgement
from testing.methods.limits import CreepLimit, LossLimit
from testing.methods.steps import LOAD_TOLERANCE, Step
from testing.methods.trust.doubt import ON_THE_STEPS, TELL_SUPERVISOR, Doubt
from testing.methods.trust.fit import Fit
from testing.methods.trust.travel import Found
from testing.methods.wider_limits import stopped_at_kn

# Of the widest increment that the plan has, or that the fewest steps allowed would have.
GAP_FACTOR = 1.75
LEAST_MARGIN = 1.15
# A load or a time within this share of its mark leans on no tolerance worth a word.
ON_THE_MARK_SHARE = 0.002
# Of the reading times of a hold, this share must have a reading, within this factor.
READ_SHARE, READ_FACTOR = 2 / 3, 1.25
FEWEST_READINGS = 3


def doubts_of_programme(test: Judgement) -> Found:
    yield from _bunched(test)
    _warn_of_little_proof(test)
    _warn_of_critical_load(test)
    _warn_of_coarse_gauge(test)
    _warn_of_moving_base(test)
    _note_tolerances(test)


def least_investigation_kn(lock_off_kn: float | None, steel_limit_kn: float) -> float:
    """Short of a working anchor's proof load, and of failure, an investigation widens no limit."""
    proof_kn = PROOF_FACTOR * lock_off_kn if lock_off_kn else steel_limit_kn
    return (1 - LOAD_TOLERANCE) * min(proof_kn, steel_limit_kn)


def readings_left_out(
    test: Judgement, step: Step, rule: CreepLimit | LossLimit, fit: Fit | None
) -> Iterator[Doubt]:
    """Readings after the usual hold can stand in for those that it lacks."""
    times = test.limits.reading_minutes
    asked = bisect_left(times, rule.hold_min) + 1
    taken = [reading.minutes for reading in fit.readings] if fit else []
    read = set()
    for minutes in taken:
        place = bisect_left(times, minutes)
        if place == len(times) or (place and minutes**2 < times[place - 1] * times[place]):
            place -= 1
        if minutes > READ_FACTOR * times[-1]:
            read.add(minutes // times[-1] + len(times))
        elif 1 / READ_FACTOR <= minutes / times[place] <= READ_FACTOR + 0.2 / times[place]:
            read.add(place)
    if fit is None or len(read) < max(READ_SHARE * asked, min(FEWEST_READINGS, asked)):
        reason = Message(
            "Step {step} has readings at only {count} of its {asked} reading times.",
            step=step.number,
            count=len(read),
            asked=asked,
        )
        remedy = Message("Enter the readings that were left out, or hold on and read at each time.")
        yield Doubt("readings_left_out", reason, remedy, lasting=False)


def _bunched(test: Judgement) -> Found:
    trace, limits, counted = test.trace, test.limits, test.check("steps")
    if not (counted and counted.limit and trace.peaks):
        return
    rising = [trace.steps[0], *trace.peaks]
    low, high = max(pairwise(rising), key=lambda pair: pair[1].load_kn - pair[0].load_kn)
    gap_kn = high.load_kn - low.load_kn
    if gap_kn > GAP_FACTOR * (limits.proof_load_kn - limits.datum_load_kn) / counted.limit:
        planned_kn = accumulate((s.load_kn for s in test.plan if s.role != "lock_off"), max)
        if gap_kn > 1.25 * max((b - a for a, b in pairwise(planned_kn)), default=0):
            reason = Message(
                "There is no step between {low:[kN]} and {high:kN}.",
                low=low.load_kn,
                high=high.load_kn,
            )
            remedy = Message("Ask a supervisor whether to test another anchor by the plan's steps.")
            yield () if test.found_failure else ON_THE_STEPS, Doubt("steps_bunched", reason, remedy)
    # Cycles are planned if the plan goes back to datum between its first peak and its last.
    if trace.proof_steps and 0 < len(trace.cycles) < len(trace.peaks):
        cycled = {cycle.peak.number for cycle in trace.cycles}
        left = [
            peak
            for peak in trace.peaks[:-1]
            if peak.number not in cycled and peak.hold_min >= 5 and not _is_on_the_way(test, peak)
        ]
        if left and sum(step.role == "datum" for step in test.plan) > 2:
            reason = Message("There was no return to datum after step {step}.", step=left[0].number)
            remedy = Message("Go back to the datum load after each peak.")
            yield (), Doubt("return_left_out", reason, remedy)


def _is_on_the_way(test: Judgement, peak: Step) -> bool:
    """Whether the plan goes on up from this load, when it first comes to it."""
    first = (pair for pair in pairwise(test.plan) if test.trace.matches(peak, pair[0].load_kn))
    return next((after.load_kn > step.load_kn for step, after in first), False)


def _warn_of_little_proof(test: Judgement) -> None:
    proof_kn, lock_off_kn = test.limits.proof_load_kn, test.anchor.lock_off_load_kn
    if test.sheet.kind != "investigation":
        if lock_off_kn and below(proof_kn, LEAST_MARGIN * lock_off_kn):
            message = Message(
                "The proof load is only {ratio} times the lock-off load, so it proves little"
                " margin. Check the lock-off load, the design resistance and the tendon.",
                ratio=figure(proof_kn / lock_off_kn, 2, LEAST_MARGIN),
            )
            test.warn("little_margin", message)
        return
    highest_kn = max((step.load_kn for step in test.trace.proof_steps), default=0)
    least_kn = least_investigation_kn(lock_off_kn, test.limits.steel_limit_kn)
    if highest_kn and below(highest_kn, least_kn) and not test.found_failure:
        message = Message(
            "The investigation stopped at {load:kN} with no failure, so it widens no creep limit."
            " Go on to {least:kN} at least.",
            load=highest_kn,
            least=least_kn / (1 - LOAD_TOLERANCE),
        )
        test.warn("investigation_stopped_short", message)


def _warn_of_critical_load(test: Judgement) -> None:
    """The ground's Ra and Pc count under every method, whether or not it has a check of them."""
    if test.sheet.kind == "investigation":
        return
    ground, proof_kn = test.sheet.investigation, test.limits.proof_load_kn
    critical_kn, resistance_kn = ground.critical_creep_load_kn, ground.resistance_kn
    if resistance_kn and (load_kn := test.load_over(resistance_kn)):
        reason = Message(
            "The load of {load:kN} is above Ra = {resistance:kN}, at which the ground failed in the"
            " investigation tests.",
            load=figure(load_kn, 1, resistance_kn),
            resistance=figure(resistance_kn, 1, load_kn),
        )
        test.warn("above_critical_load", reason.then(TELL_SUPERVISOR))
    unchecked = not test.check("below_critical_load")
    if critical_kn and unchecked and (load_kn := test.load_over(critical_kn)):
        reason = Message(
            "The load of {load:kN} is above Pc = {critical:kN} of the investigation tests.",
            load=figure(load_kn, 1, critical_kn),
            critical=figure(critical_kn, 1, load_kn),
        )
        test.warn("above_critical_load", reason.then(TELL_SUPERVISOR))
        # The method may allow its proof load there, but it never asked for this one.
        if load_kn > proof_kn:
            test.undermine(("proof_load",), Doubt("above_critical_load", reason, TELL_SUPERVISOR))
    if test.limits.creep_at_proof and (held_kn := stopped_at_kn(ground, proof_kn)):
        message = Message(
            "An investigation that held only {held:kN} widens no creep limit at {proof:kN}.",
            held=held_kn,
            proof=proof_kn,
        )
        test.notes.append(Remark("investigation_too_low", message))


def _warn_of_coarse_gauge(test: Judgement) -> None:
    coarsest_mm = test.limits.coarsest_mm(test.sheet.kind)
    if above(test.sheet.resolution_mm, coarsest_mm):
        message = Message(
            "The gauge reads to {resolution:mm}. Use one of {coarsest:mm} or finer for this test.",
            resolution=test.sheet.resolution_mm,
            coarsest=coarsest_mm,
        )
        test.warn("gauge_too_coarse", message)


def _warn_of_moving_base(test: Judgement) -> None:
    """The ram's travel includes the wall's, unless a reference gauge takes that off."""
    sheet = test.sheet
    if sheet.measured_from != "ram" or sheet.kind == "acceptance":
        return
    netted = {reading.step for reading in sheet.readings if reading.reference_mm is not None}
    if not netted or netted != {reading.step for reading in sheet.readings}:
        message = Message(
            "The jack's ram serves only for an acceptance test. Measure this one from a fixed"
            " base, well away from the anchor (Guide §5.1)."
        )
        test.warn("no_fixed_reference", message)


def _note_tolerances(test: Judgement) -> None:
    """A check that passes only by its tolerance says so."""
    proof_kn, steel_kn = test.limits.proof_load_kn, test.limits.steel_limit_kn
    held, steel = test.check("proof_load"), test.check("steel_limit")
    if held and held.value and test.trace.proof_steps:
        reached_kn = max(step.highest_kn for step in test.trace.proof_steps)
        if reached_kn < (1 - ON_THE_MARK_SHARE) * proof_kn or held.value < 0.99 * proof_kn:
            message = Message(
                "The load held was {share} % of the proof load, and passes only by the tolerance"
                " of 2 %.",
                share=figure(100 * held.value / proof_kn, 1),
            )
            test.notes.append(Remark("proof_load_by_tolerance", message))
    if steel and steel.value and steel.status == "pass" and steel.value > steel_kn + 0.05:
        message = Message(
            "The highest load, {share} Ptk, was over the steel limit of {limit:kN}, and passes only"
            " by the tolerance of 2 %.",
            share=figure(steel.value / test.anchor.breaking_load_kn, 3),
            limit=trimmed(steel_kn, 1, steel.value),
        )
        test.notes.append(Remark("steel_limit_by_tolerance", message))
