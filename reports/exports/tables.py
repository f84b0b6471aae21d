"""The register and the readings, under the headers that their imports know."""

from collections.abc import Iterator
from datetime import datetime
from itertools import chain, islice, repeat
from typing import Any, NamedTuple
from uuid import UUID

from django.db.models import Q, QuerySet
from django.utils.translation import gettext as _

from anchorsite.plain.units import Unit
from anchorsite.plain.wording import Message
from anchorsite.tables import Column
from anchorsite.web.languages import active_unit, say
from designs.models import Prestress, Project, Sample, ServiceLife, Status, TendonKind
from reports.exports.writing import Row, Sheet, Value
from reports.tested import add_details
from testing.imports import reading_columns, schedule_columns
from testing.methods.sheet import MOST_GAUGES, net_of_wall
from testing.models import Kind, LoadTest, State, StoredReading, Verdict
from testing.readings import sources

TIME_WIDTH = 20
BATCH = 500


class Field(NamedTuple):
    key: str
    label: str
    unit: str = ""
    choices: Any = None


def _imported(column: Column) -> Field:
    worded = {"service_life": ServiceLife, "tendon_kind": TendonKind, "prestress": Prestress}
    choices = worded.get(column.key)
    return Field(column.key, say(column.label), next(iter(column.units), ""), choices)


def _sheet(title: str, fields: list[Field], rows: Iterator[Row], plain: bool) -> Sheet:
    """A plain table is for programs: keys, codes and stored units, the same in every project."""
    if plain:
        return Sheet(title, [field.key for field in fields], rows)
    words = [{k: str(v) for k, v in f.choices.choices} if f.choices else {} for f in fields]
    units = [active_unit(field.unit) for field in fields]

    def shown(value: Any, said: dict[Any, str], unit: Unit) -> Value:
        if value is None or unit.size == 1:
            return said.get(value, value) if said else value
        # To twelve figures, so that what was typed as 120 kip is not 119.99999999999999.
        return float(f"{unit.shown(value):.12g}")

    return Sheet(
        title,
        [
            f"{f.label} ({u.symbol})" if f.unit else f.label
            for f, u in zip(fields, units, strict=True)
        ],
        (list(map(shown, row, words, units)) for row in rows),
        {place: TIME_WIDTH for place, field in enumerate(fields) if field.key.endswith("_at")},
    )


def register(project: Project, *, plain: bool) -> Sheet:
    # The area says what the diameter would.
    columns = [c for c in schedule_columns.COLUMNS if c.key != "tendon_diameter_mm"]
    fields = [
        *map(_imported, columns),
        Field("as_built_free_m", _("Free, as built"), "m"),
        Field("as_built_bond_m", _("Bond, as built"), "m"),
        Field("status", _("Status"), choices=Status),
        Field("sample", _("Sample"), choices=Sample),
        Field("replaced_by", _("Replaced by")),
        Field("method", _("Method")),
        Field("kind", _("Kind"), choices=Kind),
        Field("verdict", _("Verdict"), choices=Verdict),
        Field("proof_load_kn", _("Proof load"), "kN"),
        Field("creep_index_mm", _("Creep index"), "mm"),
        Field("creep_limit_mm", _("Creep limit"), "mm"),
        Field("load_loss_percent", _("Load loss"), "%"),
        Field("load_loss_limit_percent", _("Load loss limit"), "%"),
        Field("apparent_free_length_m", _("Apparent free length"), "m"),
        Field("free_length_min_m", _("Least apparent free length"), "m"),
        Field("free_length_max_m", _("Greatest apparent free length"), "m"),
        Field("lock_off_after_test_kn", _("Lock-off after the test"), "kN"),
        Field("decided_by", _("Decided by")),
        Field("decided_at", _("Decided at")),
        Field("doubts", _("Doubts")),
    ]
    rows = ([anchor.get(field.key) for field in fields] for anchor in _anchors(project))
    return _sheet(_("Anchors"), fields, rows, plain)


def _anchors(project: Project) -> Iterator[dict[str, Any]]:
    types = {
        each.pk: vars(each) | {"tendon_kind": str(each.works().tendon_kind)}
        for each in project.anchortypes.all()
    }
    anchors = project.anchors.filter(removed=False).values(
        *("name", "chainage_m", "level_m", "installed_on", "status", "as_built", "acceptance"),
        *("anchor_type", "work_front__name", "ground_zone__name", "ground_zone__cohesive_ground"),
        *("replaced_by__name", "sample"),
    )
    for anchor in _with_details(anchors.iterator()):
        design: dict[str, Any] = dict(types[anchor["anchor_type"]])
        tested = anchor["acceptance"]
        decided_at = tested.get("decided_at")
        yield {
            **tested,
            **design,
            **anchor,
            "sample": anchor["sample"] or None,
            "method": tested.get("method_name"),
            "doubts": " ".join(each["message"] for each in tested.get("doubts", ())) or None,
            "anchor_type": design["name"],
            "work_front": anchor["work_front__name"],
            "ground_zone": anchor["ground_zone__name"],
            "cohesive_ground": anchor["ground_zone__cohesive_ground"],
            "replaced_by": anchor["replaced_by__name"],
            "as_built_free_m": anchor["as_built"].get("free_length_m"),
            "as_built_bond_m": anchor["as_built"].get("bond_length_m"),
            "lock_off_after_test_kn": tested.get("lock_off_load_kn"),
            "decided_at": decided_at and datetime.fromisoformat(decided_at),
        }


def _with_details(anchors: Iterator[Any]) -> Iterator[dict[str, Any]]:
    while batch := list(islice(anchors, BATCH)):
        add_details(anchor["acceptance"] for anchor in batch)
        yield from batch


def readings(tests: QuerySet[LoadTest], *, plain: bool) -> Sheet:
    """Those that count. Their earlier versions are in the project's archive."""
    known = {column.key: _imported(column) for column in reading_columns.COLUMNS}
    values = ("step", "load_kn", "minutes", "displacement_mm", "pulled_out")
    fields = [
        known["anchor"],
        Field("test", _("Test")),
        Field("kind", _("Kind"), choices=Kind),
        Field("state", _("State"), choices=State),
        *(known[key] for key in values),
        Field("recorded_by", _("Recorded by")),
        Field("taken_at", _("Taken at")),
    ]

    # With one method, whoever imports them names it.
    is_mixed = len(tests.order_by().values_list("method").distinct()) > 1
    gauged = _with_gauges_or_reference(tests)
    more_fields = _gauge_fields(known["reference_mm"]) if gauged else []
    blank = (None,) * len(more_fields)
    sourced = _has_sources(tests)
    if sourced:
        more_fields.append(Field("load_source", _("Source of load"), choices=sources.Source))
        more_fields.append(Field("gauge_source", _("Source of gauges"), choices=sources.Source))
    stored = (*values, "author__username", "taken_at", "typed", "load_carried")

    def rows() -> Iterator[Row]:
        ordered = tests.order_by("anchor__sort_key", "anchor", "number")
        columns = ("pk", "anchor__name", "number", "kind", "state", "method")
        for *test, method in ordered.values_list(*columns):
            more = _gauge_values(LoadTest.objects.get(pk=test[0])) if test[0] in gauged else {}
            found = StoredReading.objects.filter(load_test=test[0]).current()
            for *row, typed, carried in found.values_list(*stored).iterator():
                step, _load_kn, minutes, displacement_mm, *_rest = row
                # With no reference gauge, the judge takes the displacement as it is.
                usual = blank and (*blank[1:], displacement_mm)
                how = _source_values(typed, carried) if sourced else ()
                extra = (*more.get((step, minutes), usual), *how, *[method] * is_mixed)
                yield (*test[1:], *row, *extra)

    fields += more_fields + [Field("method", _("Method"))] * is_mixed
    return _sheet(_("Readings"), fields, rows(), plain)


def _has_sources(tests: QuerySet[LoadTest]) -> bool:
    has = Q(typed__isnull=False) | Q(load_carried=True)
    return StoredReading.objects.filter(has, load_test__in=tests).current().exists()


def _source_values(typed: sources.Typed | None, load_carried: bool | None) -> Row:
    gauges = sources.distinct(sources.gauge_sources(typed))
    return sources.load_source(typed, load_carried), " / ".join(gauges) or None


def _with_gauges_or_reference(tests: QuerySet[LoadTest]) -> set[UUID]:
    has = Q(gauges_mm__isnull=False) | Q(reference_mm__isnull=False)
    has |= Q(typed__gauges__1__isnull=False)
    found = StoredReading.objects.filter(has, load_test__in=tests).current().order_by()
    return set(found.values_list("load_test", flat=True).distinct())


def _gauge_fields(reference: Field) -> list[Field]:
    gauges = [
        Field(f"gauge_{number}_mm", say(Message("Gauge {number}", number=number)), "mm")
        for number in range(1, MOST_GAUGES + 1)
    ]
    return [*gauges, reference, Field("net_displacement_mm", _("Net displacement"), "mm")]


def _gauge_values(test: LoadTest) -> dict[tuple[int, float], Row]:
    """By step and minute. All but the last are as read, so that they can be imported again."""
    as_read = test.current_readings()
    return {
        read[:2]: (
            *islice(chain(read.gauges_mm or (), repeat(None)), MOST_GAUGES),
            read.reference_mm,
            net.displacement_mm,
        )
        for read, net in zip(as_read, net_of_wall(as_read), strict=True)
    }
