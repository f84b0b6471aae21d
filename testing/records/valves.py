"""The checks of IRS regrouting, valve by valve (Guide §4.5.4 b)."""

from itertools import pairwise

from anchorsite.plain.checks import Check
from anchorsite.plain.compare import above, below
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
    """As stated, and as the depths show it. A gap with room for another valve shows nothing.

    IRS is selective, so a valve that took no grout may not be listed.
    """
    gaps_m = _gaps_m(data)
    if (step_m := data.get(SPACING.key, min(gaps_m, default=None))) is None:
        return SPACING.judge(None)
    found = SPACING.judge(max([step_m, *(gap_m for gap_m in gaps_m if below(gap_m, 2 * step_m))]))
    return found if SPACING.key in data else _if_all_listed(found, data, works)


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


def _gaps_m(data: Data) -> list[float]:
    return [deeper - nearer for nearer, deeper in pairwise(_depths_m(data))]


def _if_all_listed(found: Check, data: Data, works: Works) -> Check:
    """Valves that are listed say nothing of those that are not."""
    if found.status != "pass":
        return found
    depths_m, spacing_m = _depths_m(data), max(SPACING_M, data.get(SPACING.key, 0))
    beyond_m = data.get("bond_length_m", works.bond_length_m) - (depths_m[-1] - depths_m[0])
    if above(max([*_gaps_m(data), beyond_m / 2]), spacing_m):
        return in_doubt(found, Message("But the valves listed do not cover the bond length."))
    return found
