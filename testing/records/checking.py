"""Puts an anchor's records to their checks, and keeps its nonconformities in step."""

from collections.abc import Sequence
from datetime import date
from functools import cached_property
from typing import Any
from uuid import UUID
from zoneinfo import ZoneInfo

from django.db.models import Exists, OuterRef
from django.utils.translation import gettext_lazy as _

from anchorsite.audit.trail import Action
from anchorsite.models import User
from anchorsite.plain.checks import Check
from anchorsite.web.languages import in_every_language
from designs.calc.works import Works
from designs.models import Anchor, Project
from designs.status import publish
from testing.acceptance.status import refresh_acceptance
from testing.methods import METHODS
from testing.models import LoadTest, Nonconformity, Protocol, Record, StoredReading
from testing.models.load_tests import day_tested
from testing.records import inspection, installation, stressing, tensioning
from testing.records.bounds import Bound
from testing.records.forms import (
    FORMS,
    GROUT_SAMPLE,
    INSPECTION,
    INSTALLATION,
    INSULATION,
    TENSIONING,
)
from testing.records.nails import for_a_nail

OPENED = Action("nonconformity.opened", _("Nonconformity opened"))
CHANGED = Action("nonconformity.changed", _("Nonconformity changed"))


def forms_of(anchor: Anchor) -> list[str]:
    """The keys of those that are offered. Most are about a stressed tendon."""
    unstressed = [INSTALLATION.key, GROUT_SAMPLE.key, INSPECTION.key]
    return list(FORMS) if anchor.anchor_type.lock_off_load_kn else unstressed


def days_tested(anchor_ids: Sequence[UUID], zone: ZoneInfo) -> dict[UUID, list[date]]:
    loaded = Exists(StoredReading.objects.filter(load_test=OuterRef("pk")))
    tests = LoadTest.objects.filter(loaded, anchor__in=anchor_ids)
    days: dict[UUID, list[date]] = {key: [] for key in anchor_ids}
    for key, started_at, loaded_at in tests.values_list("anchor", "started_at", "loaded_at"):
        days[key].append(day_tested(started_at, loaded_at, zone))
    return days


class AnchorFile:
    """All that is on record of one anchor, read once."""

    def __init__(self, anchor: Anchor) -> None:
        self.anchor = anchor

    @cached_property
    def records(self) -> list[Record]:
        return list(self.anchor.records.current().select_related("author", "protocol"))

    def of(self, form: str) -> list[Record]:
        found = [record for record in self.records if record.form == form]
        return sorted(found, key=lambda record: record.data.get("measured_on", ""))

    def only(self, form: str) -> Record | None:
        return next(iter(self.of(form)), None)

    @cached_property
    def tested_on(self) -> list[date]:
        return days_tested([self.anchor.pk], self.anchor.project.zone)[self.anchor.pk]

    @property
    def stressed_on(self) -> list[date]:
        record = self.only(TENSIONING.key)
        return self.tested_on + (stressing.days_stressed(record.data) if record else [])

    def loads(self, works: Works, protocol: Protocol | None) -> tensioning.Loads:
        """The lock-off load is that of its test, which a reservation may have reduced."""
        tested_kn = self.anchor.acceptance.get("lock_off_load_kn")
        rules, method = protocol or Protocol(), METHODS.get(self.anchor.acceptance.get("method"))
        return tensioning.Loads(
            self.anchor.at_most_reduced(tested_kn or works.lock_off_load_kn),
            rules.lift_off_tolerance_percent,
            rules.alarm_low_percent,
            rules.alarm_high_percent,
            method.lift_off if method else None,
            (works.nominal_load_kn or 0) if works.prestress == "passive" else 0,
            stressing.AllowedLoss(rules.service_loss_percent, rules.service_loss_minutes),
        )

    def bounds(self, form: str, works: Works, protocol: Protocol | None) -> list[Bound]:
        if form == INSTALLATION.key:
            return installation.bounds(works)
        if form == INSPECTION.key:
            return []
        if form == INSULATION.key:
            return tensioning.insulation_bounds()
        if form == GROUT_SAMPLE.key:
            return [installation.DENSITY]
        loads = self.loads(works, protocol)
        if form == TENSIONING.key:
            return [
                *tensioning.tensioning_bounds(works, loads),
                *stressing.bounds(works, loads.loss),
            ]
        return tensioning.residual_bounds(loads)

    def checks(self, record: Record) -> list[Check]:
        data, works, today = record.data, Works(**record.works), self.anchor.project.today()
        if record.form == INSTALLATION.key:
            found = installation.check(data, works, self.stressed_on, today)
            return found if works.lock_off_load_kn else for_a_nail(found, data, works)
        if record.form == INSPECTION.key:
            return inspection.check_inspection(data, today)
        if record.form == INSULATION.key:
            return tensioning.check_insulation(data, today)
        if record.form == GROUT_SAMPLE.key:
            return installation.check_sample(data, works, today)
        loads = self.loads(works, record.protocol)
        if record.form == TENSIONING.key:
            return tensioning.check_tensioning(data, works, loads, today)
        return tensioning.check_residual_load(data, loads, self.stressed_on, today)


def recheck(user: User, anchor: Anchor) -> None:
    """Call it under the project's lock, after a change to a record or to how it was stressed."""
    keep_nonconformities(user, anchor)
    refresh_acceptance(anchor.pk)


def redate(user: User, project: Project, had: ZoneInfo, **_sent: Any) -> None:
    """A new time zone moves some tests to another day, and with it "today"."""
    tests = project.loadtests.values_list("anchor", "started_at", "loaded_at")
    moved = {
        key
        for key, started_at, loaded_at in tests
        if day_tested(started_at, loaded_at, had) != day_tested(started_at, loaded_at, project.zone)
    }
    misdated = Nonconformity.objects.filter(project=project, check_id="dates", breached=True)
    for anchor_id in moved.union(misdated.values_list("anchor", flat=True)):
        anchor = project.anchors.get(pk=anchor_id)
        publish(anchor)  # Clients are told of its new date.
        recheck(user, anchor)


def keep_nonconformities(user: User | None, anchor: Anchor) -> None:
    file = AnchorFile(anchor)
    failed = {
        (record.series, check.id): check
        for record in file.records
        for check in file.checks(record)
        if check.status == "fail"
    }
    latest = {(n.series, n.check_id): n for n in anchor.nonconformities.all() if n.series}
    for key, known in latest.items():
        if known.breached and key not in failed:
            known.breached = False
            known.save(update_fields=["breached"])
            CHANGED.record(user, known, {"breached": True}, {"breached": False})
    for key, check in failed.items():
        _raise(user, anchor, key[0], check, latest.get(key))


def _raise(
    user: User | None, anchor: Anchor, series: UUID, check: Check, known: Nonconformity | None
) -> None:
    wording = in_every_language(check.to_json)
    if known and known.breached and known.gist == Nonconformity(wording=wording).gist:
        return
    # A supervisor closed it on other figures, so these need a word of their own.
    if known is None or known.closed_at:
        known = Nonconformity(project_id=anchor.project_id, anchor=anchor, series=series)
    action = CHANGED if known.pk else OPENED
    known.check_id, known.wording, known.breached = check.id, wording, True
    known.save()
    action.record(user, known, reason=known.finding["message"])
