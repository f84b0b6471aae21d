"""Anchors that are tested by sample: each lot's count, and what it shows of the untested ones."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple
from uuid import UUID

from django.db.models import QuerySet
from django.utils.translation import gettext as _

from anchorsite.plain.names import sort_key
from anchorsite.plain.wording import Message
from anchorsite.web.languages import say
from designs.models import Anchor, AnchorType, Project, Sample, Status
from designs.status import republish
from testing.methods import METHODS, PROJECT, method_of
from testing.methods.built_in import BUILT_IN
from testing.methods.method import Method
from testing.methods.sampling import Sampling
from testing.models import Choice, Kind, LoadTest, Protocol, Verdict
from testing.models.doubts import ACCEPTED

BATCH = 500
# Anchors that share all of these are a lot.
_PARTS = ("work_front_id", "ground_zone_id", "anchor_type_id")
LotKey = tuple[int, int, int]


def named_method(protocol: Protocol | None) -> Method | None:
    """For acceptance tests."""
    rules = protocol or Protocol()
    if own := rules.own_methods.get(Kind.ACCEPTANCE):
        return method_of({"method": PROJECT.id, "specification": own})
    return METHODS.get(rules.test_method)


def method_for(protocol: Protocol | None, *, stressed: bool) -> Method | None:
    """What accepts anchors with a lock-off load, or those with none. None: the Guide's rules.

    A wall may have both, and a protocol names one method.
    """
    named = named_method(protocol)
    if named and named.locks_off == stressed:
        return named
    return None if stressed else next((m for m in BUILT_IN.values() if not m.locks_off), None)


def methods_by_type(project_id: int, protocol: Protocol | None) -> dict[int, Method | None]:
    either = {stressed: method_for(protocol, stressed=stressed) for stressed in (True, False)}
    types = AnchorType.objects.filter(project=project_id).order_by()
    return {pk: either[bool(kn)] for pk, kn in types.values_list("pk", "lock_off_load_kn")}


def rule_of(sampling: Sampling) -> str:
    rule = Message(
        "{percent} % of each lot, and at least {least}; more after a failure",
        percent=sampling.percent,
        least=sampling.least,
    )
    return say(rule)


class Lot(NamedTuple):
    key: LotKey
    method: Method
    size: int
    passed: int
    failed: int
    undecided: int
    untested: list[UUID]
    sacrificed: list[UUID]

    @property
    def due(self) -> int:
        """Passes, so a failed test is never one of them."""
        assert self.method.sampling
        return self.method.sampling.due(self.size, self.failed) - self.failed

    @property
    def left(self) -> int:
        return max(0, self.due - self.passed)

    @property
    def shows(self) -> Sample:
        """An undecided test may yet be a failure."""
        if self.left or self.undecided:
            return Sample.FAILED if self.failed else Sample.INCOMPLETE
        return Sample.PASSED_AFTER_FAILURE if self.failed else Sample.PASSED

    @property
    def in_words(self) -> str:
        words = _(
            "Anchors in its lot: %(size)s. Passed: %(passed)s, of %(due)s due. Failed: %(failed)s."
            " Undecided: %(undecided)s."
        )
        return words % (self._asdict() | {"due": self.due})


def lots_of(anchors: QuerySet[Anchor], methods: dict[int, Method | None]) -> list[Lot]:
    """`anchors` are whole lots. Those of a type that is not sampled are left out."""
    sampled = {pk: method for pk, method in methods.items() if method and method.sampling}
    if not sampled:
        return []
    anchors = anchors.filter(removed=False, anchor_type__in=sampled).order_by()
    tests = defaultdict(list)
    for test in LoadTest.objects.filter(anchor__in=anchors, cancelled=False).values(
        "anchor", "method", "kind", "evaluation__verdict", "decision__decision"
    ):
        tests[test["anchor"]].append(dict(test))
    members = defaultdict(list)
    for pk, status, front, zone, kind in anchors.values_list("pk", "status", *_PARTS):
        members[front, zone, kind].append((pk, status, tests.get(pk, [])))
    return [_lot(key, sampled[key[2]], found) for key, found in members.items()]


def _lot(key: LotKey, method: Method, members: list[tuple[UUID, str, list[Any]]]) -> Lot:
    size = passed = failed = undecided = 0
    untested, sacrificed = [], []
    for pk, status, every in members:
        tests = [test for test in every if test["kind"] != Kind.INVESTIGATION]
        own = [test for test in tests if test["method"] == method.id]
        spent = len(tests) < len(every) and not tests
        if any(test["kind"] in method.sacrificial for test in own):
            spent = True
            sacrificed.append(pk)
        # A retest or a replacement does not undo what a failure says of the rest.
        has_failed = any(map(_failed, tests))
        size += has_failed or not spent
        failed += has_failed
        waits = status == Status.AWAITING_REVIEW or not all(t["decision__decision"] for t in tests)
        undecided += waits
        if not every:
            untested.append(pk)
        elif status in ACCEPTED and not (spent or has_failed):
            passed += any(map(_passed, own))
    return Lot(key, method, size, passed, failed, undecided, untested, sacrificed)


def _failed(test: dict[str, Any]) -> bool:
    decision, verdict = test["decision__decision"], test["evaluation__verdict"]
    return decision == Choice.REJECT or (decision is not None and verdict == Verdict.FAIL)


def _passed(test: dict[str, Any]) -> bool:
    whole = (test["kind"], test["evaluation__verdict"]) == (Kind.ACCEPTANCE, Verdict.PASS)
    return whole and test["decision__decision"] is not None


def _in_lots_of(project_id: int, members: Iterable[Anchor]) -> QuerySet[Anchor]:
    """Perhaps with some other whole lots."""
    keys = zip(*([getattr(each, part) for part in _PARTS] for each in members), strict=True)
    among = {f"{part}__in": set(values) for part, values in zip(_PARTS, keys, strict=True)}
    return Anchor.objects.filter(project=project_id, **among)


def named_lots(project: Project, protocol: Protocol | None) -> list[tuple[str, Lot]]:
    lots = lots_of(project.anchors.all(), methods_by_type(project.pk, protocol))
    if not lots:
        return []
    parts = (project.workfronts, project.groundzones, project.anchortypes)
    names = [dict(each.values_list("pk", "name")) for each in parts]
    named = [(" · ".join(names[n][pk] for n, pk in enumerate(lot.key)), lot) for lot in lots]
    return sorted(named, key=lambda pair: sort_key(pair[0]))


def lot_of(anchor: Anchor) -> Lot | None:
    methods = methods_by_type(anchor.project_id, Protocol.in_force(anchor.project_id))
    return next(iter(lots_of(_in_lots_of(anchor.project_id, [anchor]), methods)), None)


def refresh_samples(project_id: int, anchors: Sequence[Anchor] = (), **_sent: Any) -> None:
    """Of these anchors' lots, or of all. Call it under the project's lock or the clock's."""
    methods = methods_by_type(project_id, Protocol.in_force(project_id))
    among = (
        _in_lots_of(project_id, anchors) if anchors else Anchor.objects.filter(project=project_id)
    )
    now: dict[UUID, str] = {}
    lots = lots_of(among, methods)
    if anchors and not lots:
        return
    for lot in lots:
        now |= dict.fromkeys(lot.untested, lot.shows)
        now |= dict.fromkeys(lot.sacrificed, Sample.SACRIFICIAL)
    before = dict(among.exclude(sample="").order_by().values_list("pk", "sample"))
    changed = defaultdict(list)
    for pk in before.keys() | now.keys():
        if (sample := now.get(pk, "")) != before.get(pk, ""):
            changed[sample].append(pk)
    for sample, ids in changed.items():
        for start in range(0, len(ids), BATCH):
            batch = Anchor.objects.filter(pk__in=ids[start : start + BATCH])
            republish(project_id, batch)
            batch.update(sample=sample)
