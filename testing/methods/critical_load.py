"""Critical creep load and resistance (NLT-258 §5, figure 3)."""

from itertools import accumulate, pairwise
from math import log
from typing import NamedTuple

from anchorsite.plain.checks import Check, Clause, Remark, Status
from anchorsite.plain.compare import above, at_least
from anchorsite.plain.wording import Message, figure
from testing.methods.creep_index import Window
from testing.methods.judgement import Judgement
from testing.methods.steps import Step
from testing.methods.trust.doubt import TELL_SUPERVISOR, Doubt

LEAST_DEPARTURE_MM = 0.2
DEPARTURE_SHARE = 0.5
INTERSECTION_SHARE = 0.9


class Point(NamedTuple):
    load_kn: float
    index_mm: float
    """The standard's, unless the load moved: then that of all the readings."""
    fitted_mm: float = 0
    low_mm: float = 0
    high_mm: float = 0


def construct_critical_load(test: Judgement, failure_index_mm: float) -> None:
    """Find Pc, P'c and Ra from the creep index of each peak."""
    trace, figures = test.trace, test.figures
    measured = [(peak, window) for peak in trace.peaks if (window := test.windows[peak.number])]
    points = [_point(test, peak, window) for peak, window in measured]
    slopes = _slopes_from_origin(points)
    # Creep that is not quite linear in log time grows with the length of a hold, and is no knee.
    shortest = min(
        (window for _peak, window in measured), key=lambda w: w.end.minutes, default=None
    )
    straight_count = _straight_count(
        [
            point
            if shortest is None or window.end.minutes < 1.5 * shortest.end.minutes
            else _point(test, peak, window, shortest)
            for point, (peak, window) in zip(points, measured, strict=True)
        ]
    )
    critical_kn = None
    if straight_count:
        critical_kn = points[straight_count - 1].load_kn
        figures.intersection_load_kn = _intersection_kn(points, straight_count, slopes)
        if figures.intersection_load_kn is not None:
            critical_kn = min(critical_kn, INTERSECTION_SHARE * figures.intersection_load_kn)
    elif trace.pull_out and points:
        critical_kn = points[-1].load_kn
    figures.constructed_critical_creep_load_kn = critical_kn
    figures.critical_creep_load_kn = test.sheet.critical_creep_load_kn or critical_kn

    figures.resistance_kn = _load_at_index_kn(points, failure_index_mm)
    if figures.resistance_kn is None and trace.pull_out and trace.peaks:
        figures.resistance_kn = trace.peaks[-1].load_kn
    if figures.resistance_kn is None and points and test.sheet.kind == "investigation":
        _forecast(test, points, straight_count, failure_index_mm)

    straight = slopes[:straight_count]
    figures.construction = {
        "failure_index_mm": failure_index_mm,
        "straight_slope_mm_per_kn": straight[-1] if len(straight) > 1 else None,
        "points": [point._asdict() for point in points],
    }


def _point(test: Judgement, peak: Step, window: Window, over: Window | None = None) -> Point:
    fit, index_mm = test.fit(peak), window.index_mm
    if fit is None:
        return Point(peak.load_kn, index_mm, index_mm, index_mm, index_mm)
    start, end = over or window
    span = fit.index_mm(start.minutes, end.minutes)
    return Point(peak.load_kn, span.value if fit.moved else index_mm, *span)


def _forecast(
    test: Judgement, points: list[Point], straight_count: int | None, failure_mm: float
) -> None:
    """Past a knee, creep grows at least in a straight line, and at most geometrically."""
    last = points[-1]
    low_kn, likely_kn, high_kn = last.load_kn, None, None
    if straight_count and last.low_mm > (before := points[-2]).high_mm:
        step_kn, left_mm = last.load_kn - before.load_kn, max(failure_mm - last.low_mm, 0)
        high_kn = last.load_kn + step_kn * left_mm / (last.low_mm - before.high_mm)
        if len(points) - straight_count > 1 and before.low_mm > 0 and last.high_mm < failure_mm:
            low_kn += step_kn * log(failure_mm / last.high_mm) / log(last.high_mm / before.low_mm)
        likely_kn = (low_kn + high_kn) / 2
        message = Message(
            "Forecast, not measured: creep would reach failure at about {load:kN}, between"
            " {low:[kN]} and {high:kN}.",
            load=likely_kn,
            low=low_kn,
            high=high_kn,
        )
    else:
        message = Message(
            "Forecast, not measured: the resistance is above {low:kN}. Creep shows no trend that"
            " says how far.",
            low=figure(low_kn, 1),
        )
    test.figures.resistance_forecast = {"load_kn": likely_kn, "low_kn": low_kn, "high_kn": high_kn}
    test.notes.append(Remark("resistance_forecast", message))


def check_below_critical_load(test: Judgement, clause: Clause) -> None:
    """The proof load of a working anchor never exceeds Pc. Adds nothing if no Pc is known."""
    proof_kn = test.limits.proof_load_kn
    ground_kn = test.sheet.investigation.critical_creep_load_kn
    own_kn = test.figures.critical_creep_load_kn
    known_kn = [load_kn for load_kn in (ground_kn, own_kn) if load_kn is not None]
    if not known_kn:
        if test.sheet.investigation.done:
            message = Message(
                "The wider creep limits of investigated ground are used, but no critical creep"
                " load is known to hold the proof load against."
            )
            if _needs_wider_limit(test):
                test.warn("no_critical_load_known", message.then(TELL_SUPERVISOR))
            else:
                test.notes.append(Remark("no_critical_load_known", message))
        return
    status: Status
    doubts = []
    if ground_kn is not None and above(proof_kn, ground_kn):
        status, limit_kn = "fail", ground_kn
        message = Message("Pp = {proof:kN} > Pc = {critical:kN} of the investigation tests.")
    elif own_kn is not None and above(proof_kn, own_kn):
        status, limit_kn = "not_measured", own_kn
        message = Message("Pp = {proof:kN} > Pc = {critical:kN} of this test itself.")
        doubts.append(Doubt("above_critical_load", None, TELL_SUPERVISOR))
    else:
        status, limit_kn = "pass", min(known_kn)
        message = Message("Pp = {proof:kN} ≤ Pc = {critical:kN}.")
        if load_kn := test.load_over(limit_kn):
            reason = Message("But the load went up to {load:kN}.", load=figure(load_kn, 1))
            status, doubts = "not_measured", [Doubt("above_critical_load", reason, TELL_SUPERVISOR)]
    message = Message(
        message.template,
        proof=figure(proof_kn, 1, limit_kn),
        critical=figure(limit_kn, 1, proof_kn),
    )
    title = Message("Proof load within the critical creep load")
    check = Check("below_critical_load", title, clause, status, message, proof_kn, limit_kn, "kN")
    test.add(check, doubts)


def _needs_wider_limit(test: Judgement) -> bool:
    """Unless the anchor has shown that it would pass in ground that was never investigated."""
    trusted = test.figures.trusted.get("creep_at_proof")
    plain = test.uninvestigated_limits().creep_at_proof
    if not (trusted and plain):
        return True
    return plain.is_exceeded_by(trusted["high"])


def _slopes_from_origin(points: list[Point]) -> list[float]:
    """Least squares, for lines held to the origin: through one point, two points, and so on."""
    products = accumulate(point.load_kn * point.index_mm for point in points)
    squares = accumulate(point.load_kn**2 for point in points)
    return [product / square for product, square in zip(products, squares, strict=True)]


def _straight_count(points: list[Point]) -> int | None:
    """The fewest points whose line leaves each later one clearly above, whatever their errors."""
    # Of the points from each position on, only the nearest to a line need be tried against it.
    clear = [*accumulate(map(_steepest_line_left, reversed(points)), min)][::-1]
    sure = [*accumulate((point.low_mm / point.load_kn for point in reversed(points)), min)][::-1]
    products = squares = errors = 0.0
    for count, point in enumerate(points[:-1], 1):
        products += point.load_kn * point.fitted_mm
        squares += point.load_kn**2
        errors += (point.load_kn * (point.high_mm - point.low_mm) / 2) ** 2
        slope, error = max(products / squares, 0), errors**0.5 / squares
        if count > 1 and above(1e3 * clear[count], 1e3 * slope) and sure[count] > slope + error:
            return count
    return None


def _steepest_line_left(point: Point) -> float:
    """The slope from the origin below which this point is clearly above the line."""
    line_mm = min(point.fitted_mm - LEAST_DEPARTURE_MM, point.fitted_mm / (1 + DEPARTURE_SHARE))
    return line_mm / point.load_kn


def _intersection_kn(points: list[Point], straight_count: int, slopes: list[float]) -> float | None:
    """P'c: where the straight part meets the line through the last two points."""
    if len(points) - straight_count < 2:
        return None
    slope = slopes[straight_count - 1]
    before, last = points[-2:]
    steep = (last.index_mm - before.index_mm) / (last.load_kn - before.load_kn)
    if not above(steep, slope):
        return None
    load_kn = (steep * last.load_kn - last.index_mm) / (steep - slope)
    return load_kn if at_least(load_kn, points[straight_count - 2].load_kn) else None


def _load_at_index_kn(points: list[Point], index_mm: float) -> float | None:
    for low, high in pairwise([Point(0, 0), *points]):
        if at_least(high.index_mm, index_mm):
            share = (index_mm - low.index_mm) / (high.index_mm - low.index_mm)
            return low.load_kn + share * (high.load_kn - low.load_kn)
    return None
