"""Anchors that pass, but are unlike the others in their ground. docs/overview.md gives the rule.

It is a hint to look again, from no standard, and changes no verdict.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from statistics import median
from typing import NamedTuple

from anchorsite.plain.compare import above
from anchorsite.plain.wording import Message, figure
from designs.models import Anchor
from reports.overview.marks import length_scale_m, length_share
from testing.models import Verdict

LEAST_SAMPLE = 8
MOST_SPREADS = 3.5
# Makes the median absolute deviation of a normal sample its standard deviation.
MAD_TO_SIGMA = 1.4826
# Without a floor, a run of near-equal results would make the gauge's last digit stand out.
LEAST_CREEP_SPREAD_MM = 0.1
LEAST_LOSS_SPREAD_PERCENT = 0.2
LEAST_LENGTH_SPREAD_SHARE = 0.05


class Unlike(NamedTuple):
    anchor: Anchor
    key: str
    """The figure of its acceptance that stands out."""
    spreads: float
    message: Message


class Comparison(NamedTuple):
    compared_count: int
    passed_count: int
    unlike: list[Unlike]
    """The most unlike first."""


def compare(anchors: Sequence[Anchor]) -> Comparison:
    """Of one ground zone's anchors, after `add_details`."""
    groups = defaultdict(list)
    for anchor in anchors:
        found = anchor.acceptance
        if found.get("verdict") == Verdict.PASS:
            method = found["method"], found.get("variant")
            test = method, found["kind"], round(found["proof_load_kn"])
            groups[anchor.anchor_type_id, test].append(anchor)
    samples = [group for group in groups.values() if len(group) >= LEAST_SAMPLE]
    figures = (_in_creep, _in_load_loss, _in_length)
    unlike = [each for sample in samples for find in figures for each in find(sample)]
    return Comparison(
        sum(map(len, samples)),
        sum(map(len, groups.values())),
        sorted(unlike, key=lambda each: -each.spreads),
    )


def _far_out(values: list[float], least_spread: float) -> Iterator[tuple[int, float, float]]:
    """The position of each value that stands out, the median, and its distance in spreads."""
    if len(values) < LEAST_SAMPLE:
        return
    middle = median(values)
    spread = max(MAD_TO_SIGMA * median(abs(value - middle) for value in values), least_spread)
    for place, value in enumerate(values):
        if above(spreads := abs(value - middle) / spread, MOST_SPREADS):
            yield place, middle, spreads


def _in_creep(sample: list[Anchor]) -> Iterator[Unlike]:
    sample = [anchor for anchor in sample if anchor.acceptance["creep_index_mm"] is not None]
    indices_mm = [anchor.acceptance["creep_index_mm"] for anchor in sample]
    for place, middle_mm, spreads in _far_out(indices_mm, LEAST_CREEP_SPREAD_MM):
        message = Message(
            "Its creep index is {index:mm}, where the median of {count} comparable tests is"
            " {median:mm}.",
            index=figure(indices_mm[place], 2, sample[place].acceptance["creep_limit_mm"]),
            count=len(sample),
            median=figure(middle_mm, 2),
        )
        yield Unlike(sample[place], "creep_index_mm", spreads, message)


def _in_load_loss(sample: list[Anchor]) -> Iterator[Unlike]:
    """An extended hold loses more for being longer, so each window is a sample of its own."""
    by_window = defaultdict(list)
    for anchor in sample:
        if window_min := anchor.acceptance.get("load_loss_window_min"):
            by_window[window_min].append(anchor)
    for alike in by_window.values():
        losses = [anchor.acceptance["load_loss_percent"] for anchor in alike]
        for place, middle, spreads in _far_out(losses, LEAST_LOSS_SPREAD_PERCENT):
            message = Message(
                "Its load loss is {loss} %, where the median of {count} comparable tests is"
                " {median} %.",
                loss=figure(losses[place], 2, alike[place].acceptance["load_loss_limit_percent"]),
                count=len(alike),
                median=figure(middle, 2),
            )
            yield Unlike(alike[place], "load_loss_percent", spreads, message)


def _in_length(sample: list[Anchor]) -> Iterator[Unlike]:
    """Each against its own bounds, so that an anchor that was built longer does not stand out."""
    shares = [length_share(anchor.acceptance) for anchor in sample]
    for place, middle, spreads in _far_out(shares, LEAST_LENGTH_SPREAD_SHARE):
        found = sample[place].acceptance
        low_m, high_m = length_scale_m(found)
        message = Message(
            "Its apparent free length is {length:m}, where the median of {count} comparable tests"
            " would give it {median:m}.",
            length=figure(found["apparent_free_length_m"], 2, low_m, high_m),
            count=len(sample),
            median=figure(low_m + middle * (high_m - low_m), 2),
        )
        yield Unlike(sample[place], "apparent_free_length_m", spreads, message)
