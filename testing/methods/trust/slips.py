"""A mistyped reading: the one whose removal lets all the others agree."""

from bisect import bisect_right
from math import floor, log10
from statistics import median

from anchorsite.plain.wording import Message, quantity, trimmed
from testing.methods.judgement import Judgement
from testing.methods.sheet import Reading
from testing.methods.steps import LOAD_TOLERANCE, Step
from testing.methods.trust.accounts import MOST_FRICTION
from testing.methods.trust.doubt import MISTYPED, Doubt, Suspect
from testing.methods.trust.fit import Fit

FEWEST_READINGS = 4
# Without the suspect, no more than this share of the scatter may be left.
CURE_SHARE = 0.1
# A slip of the fingers is taken for the cause if undoing it comes this close to the curve.
NEAR_MM = 0.06
# Through friction, the unloading cannot tell a smaller error from a true reading.
BORNE_OUT_MM = 2


def name(test: Judgement, reading: Reading, key: str, likely: float) -> Doubt:
    value, unit = getattr(reading, key), "kN" if key == "load_kn" else "mm"
    suspect = Suspect(reading.step, reading.minutes, key, value, likely)
    if suspect not in test.figures.suspects:
        test.figures.suspects.append(suspect)
    reason = Message(
        "The reading of {value} at minute {minutes} of step {step} does not fit the others,"
        " which point to {likely}.",
        value=quantity(value, unit),
        minutes=reading.minutes,
        step=reading.step,
        likely=quantity(trimmed(likely, 2), unit),
    )
    remedy = Message("Correct that reading if it was mistyped, and otherwise tell a supervisor.")
    return Doubt(MISTYPED, reason, remedy)


def mistyped_load(test: Judgement, step: Step) -> Doubt | None:
    """One load far from all the others of its step, with a head that took no notice."""
    readings, proof_kn = step.readings, test.limits.proof_load_kn
    if len(readings) < 3 or test.rig.head_held_still:
        return None
    loads_kn = [reading.load_kn for reading in readings]
    if max(loads_kn) - min(loads_kn) <= 1.5 * LOAD_TOLERANCE * proof_kn:
        return None
    usual_kn = median(loads_kn)
    place = max(range(len(readings)), key=lambda place: abs(loads_kn[place] - usual_kn))
    odd, neighbour = readings[place], readings[place - 1 if place else 1]
    off_kn, others_kn = loads_kn.pop(place) - usual_kn, loads_kn
    # Friction can hold the head still while the load falls, but not while it rises.
    least_kn = 1.5 * LOAD_TOLERANCE * proof_kn if off_kn > 0 else 2 * MOST_FRICTION * usual_kn
    followed = (odd.displacement_mm - neighbour.displacement_mm) / test.rig.mm_per_kn
    if (
        abs(off_kn) < max(least_kn, 2 * (max(others_kn) - min(others_kn)))
        or followed / off_kn > 0.2
    ):
        return None
    return name(test, odd, "load_kn", neighbour.load_kn)


def mistyped_in_hold(test: Judgement, fit: Fit) -> Doubt | None:
    """For a hold that its curve does not fit. Each reading is left out of a line in turn."""
    count, logs, creep_mm = fit.count, fit.logs, fit.creep_mm
    if count < FEWEST_READINGS:
        return None
    mean_mm, slope_mm = sum(creep_mm) / count, fit.slope_mm(creep_mm)
    spread = sum([each * each for each in logs])
    misses_mm = [mm - mean_mm - slope_mm * x for mm, x in zip(creep_mm, logs, strict=True)]
    # How far each lies from the line through the others, and the scatter that it accounts for.
    errors_mm = [
        miss / max(1 - 1 / count - x * x / spread, 1e-9)
        for miss, x in zip(misses_mm, logs, strict=True)
    ]
    place = max(range(count), key=lambda place: errors_mm[place] * misses_mm[place])
    scatter, error_mm = sum([miss * miss for miss in misses_mm]), errors_mm[place]
    if scatter - error_mm * misses_mm[place] > CURE_SHARE * scatter:
        return None
    odd = fit.readings[place]
    if place == count - 1 and abs(error_mm) > BORNE_OUT_MM and _borne_out(test, odd, error_mm):
        return None
    if test.rig.head_held_still:
        neighbour_mm = fit.readings[place - 1 if place else 1].displacement_mm
        if abs(odd.displacement_mm - neighbour_mm) < abs(error_mm) / 2:
            return name(test, odd, "load_kn", round(odd.load_kn + error_mm / test.rig.mm_per_kn, 1))
    return name(test, odd, "displacement_mm", undo_slip(odd.displacement_mm, -error_mm, NEAR_MM))


def _borne_out(test: Judgement, last: Reading, error_mm: float) -> bool:
    """Whether the two steps after a hold show that the head really was where it last read."""
    place = bisect_right(test.trace.steps, last.step, key=lambda step: step.number)
    following = test.trace.steps[place : place + 2]
    if len(following) < 2 or test.rig.head_held_still:
        return False
    near, far = following[0].last, following[1].readings[0]
    if abs(far.load_kn - near.load_kn) < 0.1 * test.limits.proof_load_kn:
        return False
    mm_per_kn = (far.displacement_mm - near.displacement_mm) / (far.load_kn - near.load_kn)
    expected_mm = following[0].readings[0].displacement_mm + mm_per_kn * (
        last.load_kn - near.load_kn
    )
    return abs(last.displacement_mm - expected_mm) < abs(
        last.displacement_mm - error_mm - expected_mm
    )


def undo_slip(typed: float, change: float, near: float) -> float:
    """The typed value with one wrong digit, two swapped or a point moved put right, if any fits."""
    fitted = typed + change
    undone = [typed + _first_digit(change), typed + 9 * _first_digit(change / 9)]
    best = min([*undone, typed * 10, typed / 10], key=lambda value: abs(value - fitted))
    return round(best, 4) if abs(best - fitted) <= near else round(fitted, 2)


def _first_digit(value: float) -> float:
    return value and round(value, -floor(log10(abs(value))))
