"""The checks of splices and of what goes into the grout (Guide §2.2), where an anchor has them."""

from collections.abc import Iterator

from anchorsite.plain.checks import Check
from anchorsite.plain.fields import Data
from anchorsite.plain.wording import Message
from designs.calc.works import Works
from testing.records.bounds import Bound, prefixed, worst
from testing.records.folded import SALTS
from testing.records.practice import AUTHORISED, GROUT, RESISTANT_CEMENT, SPLICES_CLEAR, STEEL

# §2.2.2
COVER_MM = 10
# §2.2.3
PROTECTIVE_MIX = 0.4
SALTS_PERCENT = 0.1

BOND_SPLICES = Bound(
    "bond_splices", Message("Splices in the bond length"), STEEL, "bond_splices", "", high=0
)._replace(remark=Message("Only a bar may have one, if it is specially justified."))
PROTECTIVE_GROUT = Bound(
    "protective_grout",
    Message("Water/cement of the protective grout"),
    GROUT,
    "protective_water_cement",
    "",
    high=PROTECTIVE_MIX,
)
_SALTS = [
    Bound("additives", Message("Salts in the additives"), GROUT, salt.key, "%")._replace(
        high=SALTS_PERCENT, rows="additives"
    )
    for salt in SALTS
]
BOUNDS = [BOND_SPLICES, PROTECTIVE_GROUT, *_SALTS]


def is_spliced(data: Data) -> bool:
    return bool(data.get("free_splices") or data.get("bond_splices"))


def check(data: Data, works: Works) -> Iterator[Check]:
    yield from _splices(data, works)
    if PROTECTIVE_GROUT.key in data:
        yield from PROTECTIVE_GROUT.checks(data)
    if works.aggressive_ground or RESISTANT_CEMENT.key in data:
        yield RESISTANT_CEMENT.judge(data)
    if "additives" in data or data.get("accelerator"):
        yield from _additives(data.get("additives", [{}]))


def _splices(data: Data, works: Works) -> Iterator[Check]:
    spliced = is_spliced(data) or "coupler_diameter_mm" in data or SPLICES_CLEAR.key in data
    if spliced or BOND_SPLICES.key in data:
        yield from BOND_SPLICES.checks(data)
    if not spliced:
        return
    yield SPLICES_CLEAR.judge(data)
    hole_mm = data.get("bore_diameter_mm") or works.bore_diameter_mm
    coupler_mm = data.get("coupler_diameter_mm")
    cover = Bound("splice_cover", Message("Cover at a splice"), STEEL, "", "mm", low=COVER_MM)
    yield cover.judge((hole_mm - coupler_mm) / 2 if hole_mm and coupler_mm else None)


def _additives(additives: list[Data]) -> Iterator[Check]:
    contents, authorised = [], []
    for each in additives:
        name = each.get("additive") or Message("Accelerator")
        for bound, salt in zip(_SALTS, SALTS, strict=True):
            which = Message("{additive}, {salt}:", additive=name, salt=salt.label)
            contents.append(prefixed(which, bound.judge(each.get(salt.key))))
        authorised.append(prefixed(Message("{name}:", name=name), AUTHORISED.judge(each)))
    yield worst(sorted(contents, key=lambda found: -(found.value or 0)))
    yield worst(authorised)
