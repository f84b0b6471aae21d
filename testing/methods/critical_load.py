"""Critical creep load and resistance (NLT-258 §5, figure 3)."""

from functools import partial
from itertools import accumulate, pairwise
from typing import NamedTuple

from anchorsite.checks import Check, Clause, Status
from anchorsite.compare import above, at_least
from anchorsite.wording import Message, figure
from testing.methods.judgement import Judgement

LEAST_DEPARTURE_MM = 0.2
DEPARTURE_SHARE = 0.5
INTERSECTION_SHARE = 0.9


class Point(NamedTuple):
    load_kn: float
    index_mm: float


def construct_critical_load(test: Judgement, failure_index_mm: float) -> None:
    """Find Pc, P'c and Ra from the creep index of each peak."""
    trace, figures = test.trace, test.figures
    points = [
        Point(peak.load_kn, window.index_mm)
        for peak in trace.peaks
        if (window := test.windows[peak.number])
    ]
    slopes = _slopes_from_origin(points)
    straight_count = _straight_count(points, slopes)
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

    straight = slopes[:straight_count]
    figures.construction = {
        "failure_index_mm": failure_index_mm,
        "straight_slope_mm_per_kn": straight[-1] if len(straight) > 1 else None,
    }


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
            test.warn("no_critical_load_known", message)
        return
    status: Status
    if ground_kn is not None and above(proof_kn, ground_kn):
        status, limit_kn = "fail", ground_kn
        message = Message("Pp = {proof:kN} > Pc = {critical:kN} of the investigation tests.")
    elif own_kn is not None and above(proof_kn, own_kn):
        status, limit_kn = "not_measured", own_kn
        message = Message(
            "Pp = {proof:kN} > Pc = {critical:kN} of this test itself: for a supervisor to weigh."
        )
    else:
        status, limit_kn = "pass", min(known_kn)
        message = Message("Pp = {proof:kN} ≤ Pc = {critical:kN}.")
    message = Message(
        message.template,
        proof=figure(proof_kn, 1, limit_kn),
        critical=figure(limit_kn, 1, proof_kn),
    )
    title = Message("Proof load within the critical creep load")
    test.checks.append(
        Check("below_critical_load", title, clause, status, message, proof_kn, limit_kn, "kN")
    )


def _slopes_from_origin(points: list[Point]) -> list[float]:
    """Least squares, for lines held to the origin: through one point, two points, and so on."""
    products = accumulate(point.load_kn * point.index_mm for point in points)
    squares = accumulate(point.load_kn**2 for point in points)
    return [product / square for product, square in zip(products, squares, strict=True)]


def _straight_count(points: list[Point], slopes: list[float]) -> int | None:
    """The fewest points whose line leaves every later point clearly above it."""
    # Of the points from each position on, only the nearest to a line need be tried against it.
    nearest = [*accumulate(reversed(points), partial(min, key=_steepest_line_left))][::-1]
    for count in range(2, len(points)):
        point = nearest[count]
        line_mm = slopes[count - 1] * point.load_kn
        if above(point.index_mm - line_mm, max(LEAST_DEPARTURE_MM, DEPARTURE_SHARE * line_mm)):
            return count
    return None


def _steepest_line_left(point: Point) -> float:
    """The slope from the origin below which this point is clearly above the line."""
    line_mm = min(point.index_mm - LEAST_DEPARTURE_MM, point.index_mm / (1 + DEPARTURE_SHARE))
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
