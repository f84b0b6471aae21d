"""What counts in a period. Each thing has one day, which comes from a row that never changes."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field
from datetime import date
from decimal import ROUND_HALF_UP, Decimal
from functools import cached_property
from typing import Any, NamedTuple
from uuid import UUID

from django.db.models import Min, Q, QuerySet
from django.utils import timezone

from anchorsite.plain.wording import Message
from designs.calc.classification import guide_type
from designs.calc.works import Works
from designs.models import Project, Status
from reports.models.quantities import Item, UnitPrice, line_title
from reports.quantities.cement import excess_cement
from testing.load_tests.holding import not_done
from testing.models import Choice, Decision, Kind, Record, Standing
from testing.records.actions import AS_BUILT
from testing.records.forms import INSTALLATION, RESIDUAL_LOAD, TENSIONING

CENT, KILOGRAM_T, ONE = Decimal("0.01"), Decimal("0.001"), Decimal(1)
UNITS: dict[str, str] = {Item.METRES: "m", Item.CEMENT: "t"}
ACCEPTED = (Status.ACCEPTED, Status.ACCEPTED_WITH_RESERVATION)


class Period(NamedTuple):
    """Both days are in it. With None, that end is open."""

    first: date | None = None
    last: date | None = None

    def holds(self, day: date) -> bool:
        return (self.first or date.min) <= day <= (self.last or date.max)


class Entry(NamedTuple):
    anchor_id: UUID
    anchor: str
    day: date
    quantity: Decimal = ONE
    basis: Message | str = ""


@dataclass
class Line:
    item: str
    guide_type: str
    price: Decimal | None
    entries: list[Entry] = field(default_factory=list)

    @property
    def key(self) -> str:
        return f"{self.item}-{self.guide_type}".rstrip("-")

    @property
    def title(self) -> str:
        return line_title(self.item, self.guide_type)

    @property
    def unit(self) -> str:
        return UNITS.get(self.item, "")

    @cached_property
    def quantity(self) -> Decimal:
        return sum((entry.quantity for entry in self.entries), Decimal())

    @property
    def amount(self) -> Decimal | None:
        return None if self.price is None else _rounded(self.quantity * self.price, CENT)


class Quantities:
    """Make it inside a `snapshot`."""

    def __init__(self, project: Project, period: Period) -> None:
        self.project, self.period = project, period
        # Anchors of the period whose cement cannot be worked out.
        self.lacking: list[Entry] = []
        # Anchors of this period or an earlier one that do not stand accepted today.
        self.withdrawn: list[Entry] = []
        # Tests of the period that would count, had they not pulled out or been empty.
        self.unpaid: list[Entry] = []
        self._not_done = not_done(self._payable())
        self._prices = {
            (p.item, p.guide_type): p.price for p in UnitPrice.objects.filter(project=project)
        }
        self._lines: dict[tuple[str, str], Line] = {}
        with timezone.override(project.zone):
            self._add_anchors()
            self._add_tests()
            self._add_unpaid()
            self._add_recorded()
        order = sorted(self._lines, key=lambda key: (Item.values.index(key[0]), key[1] or "9"))
        self.lines = [self._lines[key] for key in order]

    @property
    def total(self) -> Decimal | None:
        """Of the lines that have a price."""
        amounts = [line.amount for line in self.lines if line.amount is not None]
        return sum(amounts, Decimal()) if amounts else None

    @property
    def unpriced_count(self) -> int:
        return sum(line.price is None for line in self.lines)

    def _add(self, item: str, entry: Entry, kind: str = "") -> None:
        if self.period.holds(entry.day):
            if (item, kind) not in self._lines:
                self._lines[item, kind] = Line(item, kind, self._prices.get((item, kind)))
            self._lines[item, kind].entries.append(entry)

    def _payable(self) -> QuerySet[Decision]:
        decisions = Decision.objects.filter(load_test__project=self.project)
        rejected = Q(decision=Choice.REJECT, load_test__kind=Kind.ACCEPTANCE)
        return decisions.exclude(rejected | Q(decision=Choice.RETURN))

    def _decisions(self) -> QuerySet[Decision]:
        return self._payable().exclude(pk__in=list(self._not_done))

    def _add_anchors(self) -> None:
        accepting = self._decisions().filter(decision__in=[Choice.ACCEPT, Choice.RESERVATION])
        accepting = accepting.exclude(load_test__kind=Kind.INVESTIGATION)
        of_anchor = (f"load_test__anchor__{key}" for key in ("status", "anchor_type", "as_built"))
        rows = _first(accepting, "load_test__anchor", *of_anchor, "evaluation__sheet__anchor")
        types = {each.pk: each.works() for each in self.project.anchortypes.all()}
        records = Record.objects.current().filter(project=self.project, form=INSTALLATION.key)
        installed = {
            anchor_id: (works, {key: data[key] for key in _GROUT_KEYS if key in data})
            for anchor_id, works, data in records.values_list("anchor", "works", "data").iterator()
        }
        for entry, (status, type_id, as_built, tested) in rows:
            if status not in ACCEPTED and Period(last=self.period.last).holds(entry.day):
                self.withdrawn.append(entry._replace(basis=str(Status(status).label)))
            if self.period.holds(entry.day):
                built_to, installation = installed.get(entry.anchor_id, ({}, None))
                known = {key: value for key, value in built_to.items() if value}
                works = types[type_id]._replace(**known)
                self._add_anchor(entry, works, _metres(entry, tested, as_built), installation)

    def _add_anchor(self, entry: Entry, works: Works, metres: Entry, installation: Any) -> None:
        kind = guide_type(works)
        self._add(Item.METRES, metres, kind)
        self._add(Item.HEADS, entry, kind)
        cement_kg, basis = excess_cement(works, installation)
        if cement_kg is None:
            self.lacking.append(entry._replace(basis=basis))
        elif tonnes := _rounded(Decimal(str(cement_kg)) / 1000, KILOGRAM_T):
            self._add(Item.CEMENT, entry._replace(quantity=tonnes, basis=basis), kind)

    def _add_tests(self) -> None:
        decided = self._decisions().exclude(load_test__kind=Kind.ACCEPTANCE)
        columns = ("load_test__kind", "load_test__number", "decision")
        for entry, (kind, number, decision) in _first(decided, "load_test", *columns):
            self._add(kind, entry._replace(basis=f"#{number}: {Choice(decision).label}"))

    def _add_unpaid(self) -> None:
        if not self._not_done:
            return
        unpaid = Decision.objects.filter(pk__in=list(self._not_done))
        unpaid = unpaid.exclude(load_test__in=self._decisions().values("load_test"))
        for entry, (pk, number) in _first(unpaid, "load_test", "pk", "load_test__number"):
            if self.period.holds(entry.day):
                basis = Message("Test {number}.", number=f"#{number}").then(self._not_done[pk])
                self.unpaid.append(entry._replace(basis=basis))

    def _add_recorded(self) -> None:
        """A typed date may be amended, so these count from when they first reached the record."""
        versions = Record.objects.filter(
            project=self.project,
            form__in=[TENSIONING.key, RESIDUAL_LOAD.key],
            standing__in=[Standing.CURRENT, Standing.SUPERSEDED],
        ).order_by("anchor__sort_key", "version", "received_at")
        columns = ("anchor", "anchor__name", "series", "standing", "received_at", "data")
        days: dict[UUID, list[date]] = defaultdict(list)
        for anchor_id, name, series, standing, at, data in versions.values_list(
            *columns
        ).iterator():
            things = list(_things_in(data))
            days[series] += [timezone.localdate(at)] * (len(things) - len(days[series]))
            if standing == Standing.CURRENT:
                for (item, basis), day in zip(things, days[series], strict=False):
                    self._add(item, Entry(anchor_id, name, day, basis=basis))


_GROUT_KEYS = ("stages", "bore_diameter_mm", "drilled_length_m")


def _first(decisions: QuerySet[Decision], per: str, *more: str) -> Iterator[tuple[Entry, list]]:
    """First by id and not by time, so that a clock set back cannot move what was counted."""
    ids = decisions.order_by().values(per).annotate(first=Min("pk")).values("first")
    firsts = Decision.objects.filter(pk__in=ids).order_by("load_test__anchor__sort_key", "pk")
    rows = firsts.values_list("load_test__anchor", "load_test__anchor__name", "decided_at", *more)
    for anchor_id, name, decided_at, *rest in rows.iterator():
        yield Entry(anchor_id, name, timezone.localdate(decided_at)), rest


def _metres(entry: Entry, tested: dict[str, Any], as_built: dict[str, float]) -> Entry:
    """Failing a record, the lengths of the accepted test, which no later design changes."""
    free_m, bond_m = (as_built.get(key, tested[key]) for key in AS_BUILT)
    if len(as_built) == len(AS_BUILT):
        basis = Message("{free} m free and {bond} m bond, as built.", free=free_m, bond=bond_m)
    else:
        basis = Message("{free} m free and {bond} m bond.", free=free_m, bond=bond_m)
        basis = basis.then(Message("Its record does not give both as built."))
    metres = _rounded(Decimal(str(free_m)) + Decimal(str(bond_m)), CENT)
    return entry._replace(quantity=metres, basis=basis)


def _things_in(data: dict[str, Any]) -> Iterator[tuple[str, Message | str]]:
    for each in data.get("instruments", []):
        yield Item.INSTRUMENTS, f"{each['instrument']} {each.get('serial', '')}".strip()
    if load_kn := data.get("retensioned_to_kn"):
        yield (
            Item.RETENSIONING,
            Message("To {load:kN} on {date}.", load=load_kn, date=data["measured_on"]),
        )


def _rounded(value: Decimal, step: Decimal) -> Decimal:
    return value.quantize(step, ROUND_HALF_UP)
