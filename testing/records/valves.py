"""The checks of IRS regrouting, valve by valve (Guide §4.5.4 b)."""

from itertools import pairwise

from anchorsite.plain.checks import Check
from anchorsite.plain.compare import above
from anchorsite.plain.fields import Data
from anchorsite.plain.wording import Message
from designs.calc.works import Works
from testing.records.bounds import Bound, in_doubt, prefixed, worst

SPACING_M = 1
REGROUTING = Message("Guide §4.5.4")
SPACING = Bound(
    "valve_spacing",
    Message("Spacing of valves"),
    REGROUTING,
    "valve_spacing_m",
    "m",
    high=SPACING_M,
)


def check_spacing(data: Data, works: Works) -> Check:
    """As stated, or else as the depths of the valves show it."""
    if SPACING.key in data:
        return SPACING.judge(data[SPACING.key])
    return _if_all_listed(SPACING.judge(_widest_gap_m(data)), data, works)


def check_pressures(final: Bound, data: Data, works: Works) -> Check:
    """Only a valve's last regrouting has to reach the pressure."""
    passes = data["valves"]
    if all("regrouting" in each for each in passes):
        passes = sorted(passes, key=lambda each: each["regrouting"])
    last_mpa = {each["depth_m"]: each.get("pressure_mpa") for each in passes}
    lowest_first = sorted(last_mpa.items(), key=lambda valve: valve[1] or 0)
    found = [
        prefixed(Message("Valve at {depth:m}:", depth=depth_m), final.judge(pressure_mpa))
        for depth_m, pressure_mpa in lowest_first
    ]
    return _if_all_listed(worst(found), data, works)


def _depths_m(data: Data) -> list[float]:
    return sorted({valve["depth_m"] for valve in data.get("valves", [])})


def _widest_gap_m(data: Data) -> float | None:
    return max((deeper - nearer for nearer, deeper in pairwise(_depths_m(data))), default=None)


def _if_all_listed(found: Check, data: Data, works: Works) -> Check:
    """Valves that are listed say nothing of those that are not."""
    if found.status != "pass":
        return found
    depths_m, spacing_m = _depths_m(data), max(SPACING_M, data.get(SPACING.key, 0))
    beyond_m = data.get("bond_length_m", works.bond_length_m) - (depths_m[-1] - depths_m[0])
    if above(max(_widest_gap_m(data) or 0, beyond_m / 2), spacing_m):
        return in_doubt(found, Message("But the valves listed do not cover the bond length."))
    return found
