"""Whether loads and displacements, in the units taken, are of the plan's size. Plain Python."""

from anchorsite.plain.wording import Message
from anchorsite.tables import FileColumn, Table, units
from anchorsite.tables.figures import in_feet_and_inches, number_in
from testing.imports import shares
from testing.imports.known import Known
from testing.imports.survey import Survey, present

# As shares of the proof load, and of the free length's stretch.
USUAL_TOP = (0.6, 1.5)
POSSIBLE_TOP = (0.3, 2)
USUAL_STRETCH = (0.4, 2.3)
POSSIBLE_STRETCH = (0.14, 7)


def _within(value: float, limits: tuple[float, float]) -> bool:
    return limits[0] <= value <= limits[1]


def _is_said_in_cells(table: Table, found: FileColumn) -> bool:
    first = table.cells(found)[:3]
    return any(n.unit if (n := number_in(c)) else in_feet_and_inches(str(c)) for c in first)


def check_load_unit(table: Table, survey: Survey, known: Known) -> None:
    for found in [*table.holding("load_kn"), *table.holding("pressure_bar")][:1]:
        if not known.proof_load_kn or found.letter in table.choices.units:
            return
        mark = table.reader(found).decimal_mark
        numbers = list({n.meant(mark) for cell in survey.cells(found) if (n := number_in(cell))})
        is_percent = "%" in found.header and found.unit_assumed and found.key == "load_kn"
        if is_percent or (not numbers and survey.has_shares(found)):
            table.take_unit(found, "%")
        if len(numbers) < 3 or len({*present(survey.level)}) < 3 or _is_said_in_cells(table, found):
            return
        ways = {unit: [n * factor for n in numbers] for unit, factor in units.KN.items()}
        if known.calibration_points:
            ways |= {u: [known.about_kn(n * f) for n in numbers] for u, f in units.BAR.items()}
        ways = {unit: kn for unit, kn in ways.items() if unit in table.wanted[found.key].units}
        if found.unit in ways and not known.reaches_proof(ways[found.unit]):
            _doubt_load_unit(table, found, numbers, ways, known)


def _doubt_load_unit(
    table: Table,
    found: FileColumn,
    numbers: list[float],
    ways: dict[str, list[float]],
    known: Known,
) -> None:
    top_kn = max(ways[found.unit])
    share = top_kn / known.proof_load_kn
    fitting = [unit for unit, loads_kn in ways.items() if known.reaches_proof(loads_kn)]
    if found.key == "load_kn" and shares.fitting_bases(shares.factors(numbers), known):
        fitting.append("%")
    if found.unit_assumed and fitting == ["%"] and not _within(share, USUAL_TOP):
        table.take_unit(found, "%")
        return
    if found.unit_assumed:
        doubted = bool(fitting) or not _within(share, POSSIBLE_TOP)
    else:
        is_programme = any(unit == "%" or known.follows_plan(ways[unit]) for unit in fitting)
        doubted = is_programme and not _within(share, USUAL_TOP)
    if doubted:
        why = Message(
            "In {unit}, the highest load would be {load:kN}, and the proof load is {proof:kN}.",
            unit=found.unit,
            load=top_kn,
            proof=known.proof_load_kn,
        )
        table.ask_unit(found, list(dict.fromkeys([*fitting, *table.wanted[found.key].units])), why)


def check_displacement_unit(table: Table, mm_per_kn: float, known: Known) -> None:
    """`mm_per_kn` is how the head moved from step to step."""
    columns = table.holding("displacement_mm")
    found = next((each for each in columns if each.unit_assumed), columns[0])
    is_chosen = any(each.letter in table.choices.units for each in columns)
    if not (mm_per_kn > 0 and known.plan.get("mm_per_kn")) or (
        is_chosen and not found.unit_assumed
    ):
        return
    ratio = mm_per_kn / known.plan["mm_per_kn"]
    fitting = [
        unit
        for unit, factor in units.MM.items()
        if _within(ratio * factor / units.MM[found.unit], USUAL_STRETCH)
    ]
    if found.unit_assumed:
        doubted = not _within(ratio, USUAL_STRETCH)
    else:
        doubted = bool(fitting) and not _within(ratio, POSSIBLE_STRETCH)
    if doubted and not _is_said_in_cells(table, found):
        why = Message(
            "In {unit}, the head would move {percent} % of what the free length stretches.",
            unit=found.unit,
            percent=round(100 * ratio),
        )
        table.ask_unit(found, list(dict.fromkeys([*fitting, *units.MM])), why)
