"""One row of an excavation's anchors: its band of the diagram, load, lengths and strands."""

from math import cos, radians, sin
from typing import NamedTuple

from anchorsite.plain.checks import Check
from anchorsite.plain.compare import above, at_most, below
from anchorsite.plain.fields import Data, Field, number
from anchorsite.plain.inputs import InputError, Range
from anchorsite.plain.wording import Message, figure
from designs.calc.anchor import ANCHOR_LOAD, PROOF_FACTOR, STRESSED_FREE_LENGTH
from designs.calc.bounds import CHOICE
from designs.calc.calculation import Working
from designs.calc.cpic import bond, steel
from designs.calc.cpic.efficiency import LONGEST_BULB_M, show_efficiency
from designs.calc.cpic.elongation import show_elongation
from designs.calc.cpic.pressure import Diagram, thrust_kn_m
from designs.calc.cpic.source import adopted_length_m, to_the_cm
from designs.calc.cpic.wedge import CLAUSE as WEDGE_CLAUSE
from designs.calc.cpic.wedge import Wedge, show_free_length
from designs.calc.lengths import BULB_TITLE, SHORTEST_FREE_M, UNIFORM_BULB, doubt_odd_bulb

# NLT-258 §4. For these strands, 0.8 SMTS is just inside that standard's 0.90 of the yield load.
ACCEPTANCE_FACTOR = PROOF_FACTOR
CLOSEST_SPACING_M = 1.2
# Under less ground, regrouting lifts the surface and the skin friction is not reached.
SHALLOWEST_BULB_M = 3
AXIAL_LOAD = Message("Axial load")
FREE_LENGTH = number(
    "free_length_m", Message("Adopted free length"), STRESSED_FREE_LENGTH, help=bond.ROUNDED_UP
)

ROWS = Field(
    "rows",
    Message("Rows of anchors, from the top down"),
    "rows",
    columns=(
        number("depth_m", Message("Depth of the head, z"), Range(0.1, 50, "m"), required=True),
        number("inclination_deg", Message("Inclination, i"), Range(5, 60, "°"), required=True),
        number("spacing_m", Message("Horizontal spacing, s"), Range(0.5, 10, "m"), required=True),
        number(
            "band_m",
            Message("Height of its band, h"),
            Range(0.2, 50, "m"),
            help=Message("If empty, down to halfway to the next row, or to the bottom."),
        ),
        *bond.GROUND,
        FREE_LENGTH,
        bond.ADOPTED,
        Field(
            "strand_count",
            steel.STRAND_COUNT,
            "count",
            Range(1, max(strand.most for strand in steel.STRANDS.values()), ""),
            help=Message("If empty, the fewest that serve."),
        ),
    ),
    required=True,
)


class Row(NamedTuple):
    row: int
    depth_m: float
    inclination_deg: float
    axial_load_kn: float
    free_length_m: float
    bond_length_m: float
    total_length_m: float
    strand_count: int
    elongation_mm: float


def axial_load_kn(horizontal_kn: float, inclination_deg: float) -> float:
    return horizontal_kn / cos(radians(inclination_deg))


def bands_m(rows: list[Data], height_m: float) -> list[tuple[float, float]]:
    """The top and bottom of each row's band. Together they cover the wall, once."""
    depths_m = [row["depth_m"] for row in rows]
    for place, (above_m, depth_m) in enumerate(zip([0, *depths_m], depths_m, strict=False)):
        if not above_m < depth_m < height_m:
            reason = Message(
                "Must lie between {low} and {high} m: below the row above, and above the bottom.",
                low=above_m,
                high=height_m,
            )
            raise InputError(f"rows[{place}].depth_m", reason)
    bands, top_m = [], 0.0
    for place, row in enumerate(rows):
        last = place == len(rows) - 1
        low_m, high_m = (height_m, height_m) if last else depths_m[place : place + 2]
        bottom_m = top_m + row["band_m"] if "band_m" in row else (low_m + high_m) / 2
        if below(bottom_m, low_m) or above(bottom_m, high_m):
            reason = (
                Message("Must be {band} m, to reach the bottom.", band=height_m - top_m)
                if last
                else Message(
                    "Must be from {low} to {high} m, to end between this row and the next.",
                    low=low_m - top_m,
                    high=high_m - top_m,
                )
            )
            raise InputError(f"rows[{place}].band_m", reason)
        bands.append((top_m, bottom_m))
        top_m = bottom_m
    return bands


class RowDesign:
    """Writes one row's working. Its refusals name keys within the row."""

    def __init__(self, inputs: Data, place: int, working: Working) -> None:
        self.inputs, self.row, self.working = inputs, inputs["rows"][place], working
        self.number = place + 1
        self.prefix = f"row_{self.number}_"

    def show(self, diagram: Diagram, band_m: tuple[float, float], wedge: Wedge) -> Row:
        inputs, row, working = self.inputs, self.row, self.working
        working.heading(Message("Anchor row {number}", number=self.number))
        bond.BULBS_APART.require(inputs | row)
        load_kn = self._load_kn(diagram, *band_m)
        needed_m = show_free_length(wedge, row, working, self.prefix)
        shortest_m = SHORTEST_FREE_M["strand"]
        floor_m = 0 if inputs["sheathing"] == "whole" else shortest_m
        free_m = self._adopt(FREE_LENGTH, needed_m, floor_m, Message("Free length"), WEDGE_CLAUSE)
        bond_m = self._bond_length_m(load_kn)
        strands = self._strands(load_kn)
        sheathed_m = free_m + bond_m if inputs["sheathing"] == "whole" else free_m
        title = self._titled(Message("Sheathed length enough for stressing"))
        working.at_least(f"{self.prefix}sheathed", title, CHOICE, sheathed_m, shortest_m, "m")
        self._doubt_shallow_bulb(free_m + bond_m / 2)
        tendon = sheathed_m, strands.area_mm2, inputs["elastic_modulus_gpa"]
        elongation_mm = show_elongation(working, f"{self.prefix}elongation_mm", load_kn, *tendon)
        if at_most(row["spacing_m"], CLOSEST_SPACING_M):
            self._note(Message("anchors should stand more than 1.20 m apart."))
        return Row(
            self.number,
            row["depth_m"],
            row["inclination_deg"],
            load_kn,
            free_m,
            bond_m,
            free_m + bond_m,
            strands.size,
            elongation_mm,
        )

    def _load_kn(self, diagram: Diagram, top_m: float, bottom_m: float) -> float:
        step, prefix = self.working.step, self.prefix
        s, i = self.row["spacing_m"], self.row["inclination_deg"]
        label = Message("Area of the diagram from {top} to {bottom} m", top=top_m, bottom=bottom_m)
        e = step(f"{prefix}thrust_kn_m", label, thrust_kn_m(diagram, top_m, bottom_m), "kN/m")
        label = Message("Horizontal load")
        t = step(f"{prefix}horizontal_load_kn", label, e * s, "kN", "T = {E} × {s}", E=e, s=s)
        load_kn, formula = axial_load_kn(t, i), "Q = {T} / cos({i})"
        if load_kn < ANCHOR_LOAD.low:
            reason = Message("This row carries under 1 kN. Remove it, or widen its band.")
            raise InputError("band_m", reason)
        return step(f"{prefix}axial_load_kn", AXIAL_LOAD, load_kn, "kN", formula, T=t, i=i)

    def _bond_length_m(self, load_kn: float) -> float:
        inputs, working, prefix = self.inputs, self.working, self.prefix
        qs_kpa, fs = (
            bond.show_skin_friction(self.row, working, prefix),
            inputs["bond_safety_factor"],
        )
        needed_m = bond.show_bond_length(inputs, working, load_kn, qs_kpa, fs, prefix)
        title = Message("Bond length")
        bond_m = self._adopt(bond.ADOPTED, needed_m, UNIFORM_BULB.low, title, bond.CLAUSE)
        doubt_odd_bulb(working, bond_m, prefix, self._titled(BULB_TITLE))
        if inputs["sheathing"] == "whole":
            return bond_m
        if above(bond_m, LONGEST_BULB_M):
            reason = Message(
                "With bare strands a bulb is at most 10 m long, and this is {length} m.",
                length=bond_m,
            )
            raise InputError("bond_length_m", reason)
        efficiency = show_efficiency(working, f"{prefix}efficiency", bond_m)
        label = Message("Safety factor left with bare strands")
        left = working.step(
            f"{prefix}safety_factor",
            label,
            fs * efficiency * bond_m / needed_m,
            "",
            "F = {Fs} × {feff} × {Lb} / {La}",
            Fs=fs,
            feff=efficiency,
            Lb=bond_m,
            La=needed_m,
        )
        working.at_least(f"{prefix}efficiency", self._titled(label), bond.CLAUSE, left, fs)
        if below(left, fs):
            self._note(Message("bare strands need a longer or wider bulb, or multiple bulbs."))
        return bond_m

    def _doubt_shallow_bulb(self, centre_m: float) -> None:
        depth_m = self.row["depth_m"] + centre_m * sin(radians(self.row["inclination_deg"]))
        if below(depth_m, SHALLOWEST_BULB_M):
            title = self._titled(Message("Ground above the bulb"))
            message = Message(
                "The bulb's centre is {depth} m deep, and skin friction is trusted from {least} m."
                " Steepen the row, or prove it by load tests.",
                depth=figure(depth_m, 1, SHALLOWEST_BULB_M),
                least=SHALLOWEST_BULB_M,
            )
            check = f"{self.prefix}bulb_depth", title, CHOICE
            self.working.checks.append(Check(*check, "not_measured", message, depth_m))

    def _adopt(
        self, field: Field, needed_m: float, floor_m: float, title: Message, clause: Message
    ) -> float:
        """A length left empty is also at least `floor_m`."""
        adopted_m = adopted_length_m(self.row, field.key, max(needed_m, floor_m))
        check_id, title = self.prefix + field.key.removesuffix("_m"), self._titled(title)
        self.working.at_least(check_id, title, clause, adopted_m, to_the_cm(needed_m), "m")
        return self.working.step(self.prefix + field.key, field.label, adopted_m, "m")

    def _strands(self, load_kn: float) -> steel.Size:
        inputs, working, prefix = self.inputs, self.working, self.prefix
        needed_kn = steel.show_needed_smts(inputs, working, load_kn, ACCEPTANCE_FACTOR, prefix)
        table, count = steel.sizes(inputs["tendon"]), self.row.get("strand_count")
        if count and count > len(table):
            reason = Message("This strand's table goes from 1 to {high}.", high=len(table))
            raise InputError("strand_count", reason)
        if count:
            strands = table[count - 1]
        else:
            strands = steel.least_size(inputs["tendon"], needed_kn, "spacing_m")
        working.step(f"{prefix}strand_count", steel.STRAND_COUNT, strands.size, "")
        for name, title, factor, share in (
            ("working_load", steel.WORKING_CHECK, 1, steel.WORKING_SHARE[inputs["service_life"]]),
            ("proof_load", steel.PROOF_CHECK, ACCEPTANCE_FACTOR, steel.PROOF_SHARE),
        ):
            loads_kn = factor * load_kn, share * strands.smts_kn
            working.at_most(prefix + name, self._titled(title), steel.CLAUSE, *loads_kn, "kN")
        return strands

    def _titled(self, text: Message) -> Message:
        return Message("Anchor row {number}: {text}", number=self.number, text=text)

    def _note(self, text: Message) -> None:
        self.working.notes.append(self._titled(text))
