"""Tests and checks that are due, against those done. Each counts anchors, never repeats."""

from collections import Counter
from collections.abc import Iterator
from typing import NamedTuple
from uuid import UUID

from django.db import models
from django.db.models import Case, Exists, F, OuterRef, Q, When
from django.db.models.fields.json import KT
from django.db.models.functions import Cast
from django.db.models.lookups import GreaterThan
from django.utils.translation import gettext as _

from anchorsite.web.languages import say
from designs.models import Anchor, AnchorType, Status
from testing.acceptance.samples import (
    Lot,
    lots_of,
    method_for,
    methods_by_type,
    named_method,
    rule_of,
)
from testing.ground.type_checks import GUIDE_CHECKS
from testing.load_tests.holding import why_not_done
from testing.methods.method import Method
from testing.methods.sampling import Tally, share_of
from testing.models import Choice, Kind, LoadTest, Protocol, Verdict
from testing.models.records import Record

LEAST_SUITABILITY_TESTS = 3
RECOMMENDED_SUITABILITY_PERCENT = 3
SAMPLE_PERCENT = 10
LEAST_SAMPLE = 3
ONE_DUCT = ("corrugated_duct", "pregrouted_duct")
_MEASURES = ("offset_mm", "deviation_deg", "measured_diameter_mm", "measured_length_m")
_ACCEPTED = Q(decision__decision__in=[Choice.ACCEPT, Choice.RESERVATION])


class Count(NamedTuple):
    id: str
    label: str
    clause: str
    rule: str
    due: int
    """What the Guide or the protocol asks for, whichever is more."""
    done: int
    recommended: int | None = None

    @property
    def met(self) -> bool:
        return self.done >= self.due

    @property
    def left(self) -> int:
        return max(0, self.due - self.done)


class Zone(NamedTuple):
    """The anchors of a ground zone that have a lock-off load, or those that have none."""

    id: int
    cohesive: bool
    stressed: bool
    holes: int
    working: int
    accepted: int
    failed: int
    extended_holds: int
    in_one_duct: int
    """Permanent, and by design with no other barrier round the bond length."""


class Done(NamedTuple):
    kind: str
    anchor_id: UUID
    zone_id: int
    stressed: bool
    extended_creep: bool | None


def counts(project_id: int, protocol: Protocol | None) -> list[Count]:
    """With no protocol, only what the Guide itself asks for is due."""
    plan = protocol or Protocol()
    done, undone_ids = _tested(project_id)
    zones, measured = _zones(project_id, plan, undone_ids), _measured(project_id)
    load_tests = list(_load_tests(project_id, plan, zones, done))
    holes = sum(zone.holes for zone in zones)
    tenth = share_of(holes, SAMPLE_PERCENT)
    sample, sample_rule = min(holes, max(tenth, LEAST_SAMPLE)), _("10 % of holes, and at least 3")
    as_planned = _("As the protocol plans")
    investigation = Count(
        "investigation",
        _("Investigation tests"),
        "§5.2",
        as_planned,
        plan.investigation_tests_planned or 0,
        len({test.anchor_id for test in done if test.kind == Kind.INVESTIGATION}),
    )
    insulation = Count(
        "insulation",
        _("Insulation tests"),
        "§4.8 h",
        as_planned,
        plan.insulation_tests_planned or 0,
        measured["insulation"],
    )
    if any(zone.in_one_duct for zone in zones):
        matched = [investigation, *(each for each in load_tests if each.id == "suitability")]
        insulation = insulation._replace(
            clause="§2.3.3.1",
            rule=_(
                "As many as the investigation and suitability tests, where one duct is the only"
                " barrier"
            ),
            due=max(insulation.due, sum(max(each.due, each.done) for each in matched)),
        )
    return [
        investigation,
        *load_tests,
        insulation,
        Count(
            "position",
            _("Position measured"),
            "§4.3.2 a",
            _("Every hole"),
            holes,
            measured["offset_mm"],
        ),
        Count(
            "deviation",
            _("Deviation measured"),
            "§4.3.2 b",
            sample_rule,
            sample,
            measured["deviation_deg"],
        ),
        Count(
            "diameter",
            _("Diameter measured"),
            "§4.3.2 c",
            _("10 % of holes, and at each change of tool"),
            tenth,
            measured["measured_diameter_mm"],
        ),
        Count(
            "length",
            _("Length measured"),
            "§4.3.2 d",
            sample_rule,
            sample,
            measured["measured_length_m"],
        ),
    ]


def _load_tests(
    project_id: int, protocol: Protocol, zones: list[Zone], done: list[Done]
) -> Iterator[Count]:
    """Anchors with no lock-off load have lines of their own, if the project has both."""
    present = sorted({zone.stressed for zone in zones}, reverse=True)
    named = named_method(protocol)
    for place, stressed in enumerate(present or [not named or named.locks_off]):
        method = method_for(protocol, stressed=stressed)
        own_zones = [zone for zone in zones if zone.stressed == stressed]
        own_done = [test for test in done if test.stressed == stressed]
        planned = 0 if place else protocol.suitability_tests_planned or 0
        found = [*_suitability(method, own_zones, own_done, planned)]
        if method and method.sampling:
            types = methods_by_type(project_id, protocol).items()
            sampled = {pk: each for pk, each in types if each and each.locks_off == stressed}
            lots = lots_of(Anchor.objects.filter(project=project_id), dict(sampled))
            found.append(_sample(method, lots))
        else:
            found.append(_every_anchor(own_zones))
        for count in found:
            label = f"{count.label} ({_('no lock-off load')})"
            yield count._replace(id=f"{count.id}_unstressed", label=label) if place else count


def _suitability(
    method: Method | None, zones: list[Zone], done: list[Done], planned: int
) -> Iterator[Count]:
    done = [test for test in done if test.kind == Kind.SUITABILITY]
    if not (method and method.quotas):
        recommended = share_of(_tally(zones).anchors, RECOMMENDED_SUITABILITY_PERCENT)
        yield Count(
            "suitability",
            _("Suitability tests"),
            "§5.3",
            _("At least 3; 3 % of anchors is recommended"),
            max(LEAST_SUITABILITY_TESTS, planned),
            len({test.anchor_id for test in done}),
            max(LEAST_SUITABILITY_TESTS, recommended),
        )
        return
    for quota in method.quotas:
        counting = {
            test.anchor_id: test.zone_id
            for test in done
            if test.extended_creep or not quota.extended_creep
        }
        due = quota.due(_tally(zones))
        if quota.each_zone:
            # Tests to spare in one zone make up for none in another.
            tested = Counter(counting.values())
            due = sum(max(quota.due(_tally([zone])), tested[zone.id]) for zone in zones)
        due = max(due, planned) if quota.id == "suitability" else due
        yield Count(quota.id, say(quota.label), quota.clause, say(quota.rule), due, len(counting))


def _tally(zones: list[Zone]) -> Tally:
    return Tally(
        anchors=sum(zone.working for zone in zones),
        in_cohesive_ground=sum(zone.working for zone in zones if zone.cohesive),
        failed=sum(zone.failed for zone in zones),
        extended_holds=sum(zone.extended_holds for zone in zones),
    )


def _every_anchor(zones: list[Zone]) -> Count:
    return Count(
        "acceptance",
        _("Acceptance tests"),
        "§5.4",
        _("Every anchor but trial and replaced ones"),
        _tally(zones).anchors,
        sum(zone.accepted for zone in zones),
    )


def _sample(method: Method, lots: list[Lot]) -> Count:
    """Tests to spare in one lot make up for none in another."""
    assert method.sampling
    passed = sum(lot.passed for lot in lots)
    clause = method.sampling.clause or _("Protocol")
    due = passed + sum(lot.left for lot in lots)
    return Count("acceptance", _("Acceptance tests"), clause, rule_of(method.sampling), due, passed)


def _zones(project_id: int, protocol: Protocol, undone_ids: list[str]) -> list[Zone]:
    """A trial anchor is one whose only tests are investigation tests."""
    tests = LoadTest.objects.filter(anchor=OuterRef("pk"), cancelled=False)
    trial = Q(test_status="") & Q(Exists(tests.filter(kind=Kind.INVESTIGATION)))
    accepted = Q(status__in=[Status.ACCEPTED, Status.ACCEPTED_WITH_RESERVATION])
    if undone_ids:
        accepted &= ~Q(acceptance__load_test_id__in=undone_ids)
    failed = extended = Q(pk=None)
    if (method := method_for(protocol, stressed=True)) and method.quotas:
        decided = tests.filter(kind=Kind.ACCEPTANCE, decision__isnull=False)
        failed = Q(Exists(decided.filter(evaluation__verdict=Verdict.FAIL)))
        first_mm = Cast(KT("plan__creep_at_proof__limit_mm"), models.FloatField())
        limit_mm = Cast(KT("figures__creep_limit_mm"), models.FloatField())
        judged = decided.alias(figures=F("evaluation__figures"))
        extended = Q(Exists(judged.filter(GreaterThan(limit_mm, first_mm))))
    permanent = AnchorType.objects.filter(project=project_id, service_life="permanent")
    barrier = KT(f"design_inputs__{GUIDE_CHECKS}__bond_protection")
    one_duct = permanent.alias(barrier=Cast(barrier, models.TextField())).filter(
        barrier__in=ONE_DUCT
    )
    anchors = Anchor.objects.filter(project=project_id, removed=False).order_by()
    rows = anchors.values_list(
        "ground_zone", "ground_zone__cohesive_ground", _stressed("anchor_type")
    ).annotate(
        holes=models.Count("pk"),
        working=models.Count("pk", filter=Q(replaced_by=None) & ~trial),
        accepted=models.Count("pk", filter=accepted),
        failed=models.Count("pk", filter=failed),
        extended=models.Count("pk", filter=extended),
        in_one_duct=models.Count("pk", filter=Q(anchor_type__in=one_duct)),
    )
    return [Zone(*row) for row in rows]


def _stressed(path: str) -> Case:
    return Case(When(**{f"{path}__lock_off_load_kn": None}, then=False), default=True)


def _tested(project_id: int) -> tuple[list[Done], list[str]]:
    """Tests other than plainly accepted acceptance tests; and those that do not count."""
    reserved = Q(decision__decision=Choice.RESERVATION)
    tests = LoadTest.objects.filter(_ACCEPTED, project=project_id)
    # Only a reservation can have accepted less than a whole test.
    rows = tests.filter(reserved | ~Q(kind=Kind.ACCEPTANCE)).values_list(
        *("pk", Case(When(reserved, then="evaluation__figures"))),
        *("kind", "anchor", "anchor__ground_zone", _stressed("anchor__anchor_type")),
        "inputs__extended_creep",
    )
    done, undone_ids = [], []
    for pk, figures, *row in rows:
        test = Done(*row)
        if figures and why_not_done(test.kind, figures):
            undone_ids.append(str(pk))
        else:
            done.append(test)
    return done, undone_ids


def _measured(project_id: int) -> dict[str, int]:
    def has(key: str) -> Q:
        return Q(form="installation", data__has_key=key) & ~Q(**{f"data__{key}": None})

    records = Record.objects.current().filter(project=project_id, anchor__removed=False)
    return records.aggregate(
        insulation=_anchors_with(Q(form="insulation")),
        **{key: _anchors_with(has(key)) for key in _MEASURES},
    )


def _anchors_with(condition: Q) -> models.Count:
    return models.Count("anchor", distinct=True, filter=condition)
