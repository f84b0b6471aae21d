"""An imported schedule, as a project's anchors and the parts that they belong to."""

from collections.abc import Callable, Iterator, Sequence
from typing import Any

from anchorsite.plain.wording import Message, quantity, symbol_for
from anchorsite.tables import Choices, Grid, Table, TableError
from designs.access import supervises
from designs.calc.anchor import RANGES
from designs.calc.guide.fields import PRESTRESS
from designs.calc.tendons import CATALOGUE
from testing.imports.outline import MOST_PROBLEMS, SAMPLE_ROWS, Outline, Progress, make_ready
from testing.imports.schedule_columns import ANCHOR_COLUMNS, LABELS
from testing.imports.schedule_plan import NewPart, Plan, Row, shown
from testing.imports.schedule_rows import read_schedule
from testing.imports.schedule_storing import BATCH as BATCH
from testing.imports.schedule_storing import Storing, accepted_and_redesigned, too_much
from testing.models import Import

MOST_PARTS_NAMED = 30
_LIVES = {"permanent": Message("Permanent"), "temporary": Message("Temporary")}
_KINDS = {"strand": Message("Strands"), "bar": Message("Bars")}
_NO_LOCK_OFF = Message("no lock-off load, so it is not left stressed")
_JUDGED = ("service_life", *RANGES, "nominal_load_kn")


class ScheduleImporter:
    def __init__(self, entry: Import) -> None:
        self.user, self.project = entry.asked_by, entry.project
        self.defaults = entry.choices.get("details", {})
        self.rows: list[tuple[int, Row]] = []
        self.letters: dict[str, str] = {}
        self._unread: list[Callable[[], list[tuple[int, Row]]]] = []
        self.plan: Plan | None = None
        self._storing: Storing | None = None

    def understand(self, grid: Grid, choices: Choices, others: Sequence[Grid] = ()) -> Table:
        table, rows = read_schedule([grid, *others], choices, self.project.units)
        self._unread = [rows]
        return table

    def read(self, table: Table) -> None:
        self.letters = {column.key: column.letter for column in table.columns if column.key}
        self.rows = self._unread.pop()()

    def outline(self) -> Outline:
        as_supervisor = supervises(self.user, self.project.pk)
        plan = self.plan = Plan(self.project, set(self.letters), self.defaults, as_supervisor)
        plan.take(self.rows)
        if plan.problems:
            return Outline(problems=self._problems(plan))
        accepted_count = len(accepted_and_redesigned(self.project, plan))
        if problem := too_much(plan, accepted_count):
            return Outline(problems=[problem])
        changes = list(_changes(plan))
        return Outline(
            new_count=len(plan.anchors) + len(changes),
            facts=list(_facts(plan, accepted_count)),
            head=[_with_unit(column.key) for column in ANCHOR_COLUMNS],
            sample=[
                [_cell(column.key, anchor.get(column.key, "")) for column in ANCHOR_COLUMNS]
                for anchor in plan.anchors[:SAMPLE_ROWS]
            ],
            changes=changes,
        )

    def prepare(self, progress: Progress) -> None:
        assert self.plan
        self._storing = Storing(self.user, self.project, self.plan, progress)

    def save(self, progress: Progress) -> None:
        make_ready(self, progress, bool(self._storing))
        assert self._storing
        self._storing.store()

    def _problems(self, plan: Plan) -> list[Message]:
        """One that is no cell's fault is the same on every row, and is said once."""
        said: dict[Any, Message] = {}
        for row, error in plan.problems[:MOST_PROBLEMS]:
            letter = self.letters.get(error.key, "")
            placed = TableError(error.reason, row, letter).reason
            said.setdefault((row, letter) if letter else error.render(), placed)
        return list(said.values())


def _with_unit(key: str) -> Message:
    return (
        Message(_WITH_UNIT, label=LABELS[key], unit=symbol_for("m"))
        if key.endswith("_m")
        else LABELS[key]
    )


_WITH_UNIT = "{label} ({unit})"


def _cell(key: str, value: Any) -> Any:
    return quantity(value, "m", False) if key.endswith("_m") and value != "" else value


def _changes(plan: Plan) -> Iterator[list[Any]]:
    for key, parts in plan.revised_parts.items():
        for name, values in parts.items():
            whose = Message("{label} {name}", label=LABELS[key], name=name)
            yield from _changes_of(whose, vars(plan.known[key][name]), values)
    types = {name: vars(each) for name, each in plan.known["anchor_type"].items()}
    now = {
        name: own | plan.revised_parts["anchor_type"].get(name, {}) for name, own in types.items()
    }
    now |= {name: part.values for name, part in plan.new_parts["anchor_type"].items()}
    for name, values in plan.revised.items():
        yield from _changes_of(name, plan.stored[name], values)
        # A type's name alone does not show what the anchor becomes.
        if new := now.get(values.get("anchor_type", "")):
            old = types[plan.stored[name]["anchor_type"]]
            differing = {key: new.get(key) for key in _JUDGED if new.get(key) != old[key]}
            yield from _changes_of(name, old, differing)


def _changes_of(whose: Message | str, before: Row, after: Row) -> Iterator[list[Any]]:
    for key, value in after.items():
        label = LABELS.get(key) or Message("Tendon")
        yield [whose, label, _in_words(key, before[key]), _in_words(key, value)]


def _in_words(key: str, value: Any) -> Any:
    if value in (None, ""):
        return "–"
    if key == "tendon":
        return CATALOGUE[value].name
    if key == PRESTRESS.key:
        return PRESTRESS.choices[value]
    words = {"service_life": _LIVES, "tendon_kind": _KINDS}.get(key)
    return words[value] if words else shown(key, value)


def _facts(plan: Plan, accepted_count: int) -> Iterator[Message]:
    yield Message("New anchors: {count}.", count=len(plan.anchors))
    if plan.revised:
        yield Message("Anchors that change: {count}.", count=len(plan.revised))
    for key, parts in plan.revised_parts.items():
        for name in list(parts)[:MOST_PARTS_NAMED]:
            yield Message(
                "{label} {name} changes, for all of its anchors.", label=LABELS[key], name=name
            )
    if accepted_count:
        yield Message(
            "Accepted anchors whose design changes: {count}. Those that their test no longer"
            " covers go back to review.",
            count=accepted_count,
        )
    if (plan.revised or any(plan.revised_parts.values())) and (count := len(plan.unlisted)):
        yield Message("Anchors that the file does not list stay as they are: {count}.", count=count)
    if plan.unchanged_count:
        yield Message("Already in the project: {count}.", count=plan.unchanged_count)
    for key, name in plan.fallback.items():
        if name and plan.anchors:
            yield Message(
                "No column gives “{label}”: all take {name}.", label=LABELS[key], name=name
            )
    for key, new in plan.new_parts.items():
        for part in list(new.values())[:MOST_PARTS_NAMED]:
            yield _new_part(key, part)
        if len(new) > MOST_PARTS_NAMED:
            yield Message("And {count} more.", count=len(new) - MOST_PARTS_NAMED)
    for key, count in plan.left_out.items():
        yield Message(
            "“{label}” is added to a type only if the file lists all of its anchors with one value."
            " Types left without it: {count}.",
            label=LABELS[key],
            count=count,
        )


def _new_part(key: str, part: NewPart) -> Message:
    if key == "work_front":
        return Message("New work front: {name}.", name=part.name)
    if key == "ground_zone":
        if part.values.get("cohesive_ground"):
            return Message("New ground zone: {name}, cohesive.", name=part.name)
        return Message("New ground zone: {name}, not cohesive.", name=part.name)
    values, load_kn = part.values, part.values.get("lock_off_load_kn")
    tendon = CATALOGUE.get(values.get("tendon", ""))
    said = Message(
        "New anchor type: {name}. {life}; {area:mm²} of {low:[MPa]}/{high:MPa} steel;"
        " {free:m} free, {bond:m} bond and {external:m} external; {lock_off}.",
        name=part.name,
        life=_LIVES[values["service_life"]],
        area=values["tendon_area_mm2"],
        low=values["yield_strength_mpa"],
        high=values["tensile_strength_mpa"],
        free=values["free_length_m"],
        bond=values["bond_length_m"],
        external=values["external_length_m"],
        lock_off=Message("lock-off at {load:kN}", load=load_kn) if load_kn else _NO_LOCK_OFF,
    )
    if resistance_kn := values.get("design_resistance_kn"):
        said = said.then(Message("Its design resistance is {load:kN}.", load=resistance_kn))
    if nominal_kn := values.get("nominal_load_kn"):
        said = said.then(Message("Its nominal load is {load:kN}.", load=nominal_kn))
    if tendon is None:
        return said
    return said.then(Message("Steel that the file does not give is the catalogue's."))
