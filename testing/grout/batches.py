"""A project's batches, gathered from its grout samples and installation records. Stores nothing."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from typing import NamedTuple
from uuid import UUID

from django.db.models import Max

from anchorsite.plain.checks import SEVERITY, Check
from anchorsite.plain.fields import Data
from anchorsite.plain.names import sort_key, spellings
from anchorsite.plain.wording import Message
from anchorsite.prepared import RowsOf
from designs.models import Anchor, AnchorType
from testing.grout.strength import check_strength
from testing.models import Record

FORM = "grout_sample"
WARNING = "weak_grout_batch"


class Sample(NamedTuple):
    id: UUID
    anchor_id: UUID
    data: Data


class Batch(NamedTuple):
    name: str
    samples: list[Sample]

    def check(self, design_mpa: float | None) -> Check:
        return check_strength([sample.data for sample in self.samples], design_mpa)


class Weakness(NamedTuple):
    batch: str
    found: Check

    @property
    def message(self) -> Message:
        return Message(
            "Grout batch {batch} is weak (Guide §4.8 j). {finding}",
            batch=self.batch,
            finding=self.found.message,
        )


_samples = RowsOf(
    "project",
    "project",
    lambda: Record.objects.current().filter(form=FORM).values_list("pk", "anchor", "data"),
)
_groutings = RowsOf(
    "anchor",
    "anchor",
    lambda: Record.objects.current().filter(form="installation").values_list("anchor", "data"),
)


def key_of(name: str) -> str:
    """So that "L-07" and "l7" are one batch: a slip of the pen must not hide a weak one."""
    return spellings(name)[0] or name


def in_order(name: str) -> tuple[str, str]:
    return sort_key(name), name


def samples_of(project_id: int) -> list[Sample]:
    return list(map(Sample._make, _samples(project_id)))


class Batches:
    def __init__(self, samples: list[Sample]) -> None:
        self.sampled: dict[str, Batch] = {}
        self._at_anchor: dict[UUID, set[str]] = defaultdict(set)
        self._of_day: dict[str, set[str]] = defaultdict(set)
        for sample in samples:
            key = key_of(sample.data["batch"])
            self.sampled.setdefault(key, Batch(sample.data["batch"], [])).samples.append(sample)
            self._at_anchor[sample.anchor_id].add(key)
            if sample.data.get("whole_day"):
                self._of_day[sample.data["measured_on"]].add(key)

    def of(self, anchor_id: UUID, installation: Data) -> list[Batch]:
        """Those sampled at it or named in its record. With none named, those of its days."""
        names = {key_of(row["batch"]): row["batch"] for row in installation.get("batches", [])}
        keys = {*names, *self._at_anchor.get(anchor_id, ())}
        if not names:
            for stage in installation.get("stages", []):
                keys.update(self._of_day.get(stage.get("on"), ()))
        return [self.sampled.get(key) or Batch(names[key], []) for key in sorted(keys)]


def _any_weak(samples: list[Sample], design_mpa: float | None) -> bool:
    return Batch("", samples).check(design_mpa).status == "fail"


def weaknesses(project_id: int, anchors: Iterable[Anchor]) -> dict[UUID, list[Weakness]]:
    """By anchor, each against its own type. While no batch is weak, no other record is read."""
    found: dict[UUID, list[Weakness]] = defaultdict(list)
    if not (samples := samples_of(project_id)):
        return found
    designs_mpa = {anchor.pk: anchor.anchor_type.grout_strength_mpa for anchor in anchors}
    if not _any_weak(samples, max(filter(None, designs_mpa.values()), default=None)):
        return found
    batches, lone = Batches(samples), len(designs_mpa) == 1
    installed = dict(_groutings(*designs_mpa) if lone else _groutings.of_all(designs_mpa))
    for anchor_id, design_mpa in designs_mpa.items():
        for batch in batches.of(anchor_id, installed.get(anchor_id, {})):
            if (check := batch.check(design_mpa)).status == "fail":
                found[anchor_id].append(Weakness(batch.name, check))
    return found


class Listed(NamedTuple):
    batch: Batch
    anchors: list[Anchor]

    @property
    def check(self) -> Check:
        """Against the most that any of its anchors asks."""
        designs_mpa = {anchor.anchor_type.grout_strength_mpa for anchor in self.anchors}
        checks = map(self.batch.check, sorted(designs_mpa, key=lambda mpa: -(mpa or 0)))
        return max(checks, key=lambda check: SEVERITY[check.status])


def listing(project_id: int) -> list[Listed]:
    """Every batch that is sampled or named, with its anchors, in the order of their names."""
    batches, found = Batches(samples_of(project_id)), dict[str, Listed]()
    installed = dict(_installations(project_id, all_of_them=bool(batches.sampled)))
    if not installed and not batches.sampled:
        return []
    anchors = Anchor.objects.filter(project=project_id, removed=False)
    for anchor in anchors.only("name", "status", "work_front", "anchor_type").prefetch_related(
        "anchor_type"
    ):
        for batch in batches.of(anchor.pk, installed.get(anchor.pk, {})):
            found.setdefault(key_of(batch.name), Listed(batch, [])).anchors.append(anchor)
    return sorted(found.values(), key=lambda listed: in_order(listed.batch.name))


def weakened(project_id: int) -> Iterator[list[UUID]]:
    """The anchors of each weak batch."""
    types = AnchorType.objects.filter(project=project_id)
    if _any_weak(samples_of(project_id), types.aggregate(most=Max("grout_strength_mpa"))["most"]):
        for listed in listing(project_id):
            if listed.check.status == "fail":
                yield [anchor.pk for anchor in listed.anchors]


def _installations(project_id: int, *, all_of_them: bool) -> Iterator[tuple[UUID, Data]]:
    records = Record.objects.current().filter(project=project_id, form="installation")
    if not all_of_them:
        records = records.filter(data__has_key="batches")
    for anchor_id, batches, stages in records.values_list(
        "anchor", "data__batches", "data__stages"
    ):
        yield anchor_id, {"batches": batches or [], "stages": stages or []}
