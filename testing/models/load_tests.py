"""A load test, what the judge made of it, and what a supervisor decided."""

import uuid
from datetime import date, datetime
from typing import Any, Self
from zoneinfo import ZoneInfo

from django.db import models
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from anchorsite.models import User
from anchorsite.web.languages import in_active_language, say
from anchorsite.web.time_zones import typed_day
from designs.models import Anchor, GroundZone, InProject, InProjectQuerySet
from testing.methods import PROJECT, own_name_of
from testing.methods.judgement import RULES_VERSION
from testing.methods.sheet import Reading
from testing.models.drafts import DRAFT, Shown
from testing.models.tablet_gauges import Rezero, Taken, shown_mm, with_gauges


class Kind(models.TextChoices):
    ACCEPTANCE = "acceptance", _("Acceptance test")
    SUITABILITY = "suitability", _("Suitability test")
    INVESTIGATION = "investigation", _("Investigation test")


class State(models.TextChoices):
    OPEN = "open", _("Open")
    SUBMITTED = "submitted", _("Submitted")
    DECIDED = "decided", _("Decided")


UNDECIDED = (State.OPEN, State.SUBMITTED)


class Verdict(models.TextChoices):
    PASS = "pass", _("Pass")
    FAIL = "fail", _("Fail")
    INCOMPLETE = "incomplete", _("Incomplete")
    COMPLETE = "complete", _("Complete")


class Choice(models.TextChoices):
    ACCEPT = "accept", _("Accepted")
    RESERVATION = "accept_with_reservation", _("Accepted with reservation")
    REJECT = "reject", _("Rejected")
    RETURN = "return", _("Returned")


def no_equipment() -> dict[str, Any]:
    return {"jack": None, "gauges": []}


def day_tested(started_at: datetime, loaded_at: datetime | None, zone: ZoneInfo) -> date:
    typed = typed_day(started_at, zone) if loaded_at == started_at else None
    return typed or timezone.localdate(loaded_at or started_at, zone)


class LoadTestQuerySet(InProjectQuerySet):
    def awaiting_judgement(self) -> Self:
        """The opposite of `LoadTest.judged`."""
        judged = models.Q(
            evaluation__revision=models.F("revision"), evaluation__rules_version=RULES_VERSION
        )
        return self.filter(state__in=UNDECIDED).exclude(judged)


class LoadTest(InProject):
    id = models.UUIDField(primary_key=True, default=uuid.uuid4)
    anchor = models.ForeignKey(Anchor, models.PROTECT, related_name="load_tests")
    number = models.PositiveIntegerField()
    method = models.CharField(_("Method"), max_length=40)
    kind = models.CharField(_("Kind"), max_length=20, choices=Kind)
    state = models.CharField(
        _("State"), max_length=20, choices=State, default=State.OPEN, db_index=True
    )
    # Started by mistake. It counts for nothing, unless readings arrive after all.
    cancelled = models.BooleanField(_("Cancelled"), default=False)
    started_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    started_at = models.DateTimeField(default=timezone.now)
    # When the anchor was first loaded, as far as is known. None until there is a reading.
    loaded_at = models.DateTimeField(null=True)
    # Whose submission awaits a decision. They join `submitters` for good unless they take it back.
    submitted_by = models.ForeignKey(User, models.PROTECT, null=True, related_name="+")
    submitters = models.ManyToManyField(User, related_name="+")
    submitted_at = models.DateTimeField(null=True)

    # Frozen at the start, by `testing.load_tests.inputs.freeze`.
    ground_zone = models.ForeignKey(GroundZone, models.PROTECT, related_name="load_tests")
    protocol = models.ForeignKey("Protocol", models.PROTECT, null=True, related_name="+")
    inputs = models.JSONField()
    # A test nail's, which `inputs` has in place of its anchor's.
    own_lengths = models.JSONField(default=dict)
    investigation_sources = models.JSONField(default=list)
    plan = models.JSONField()
    # The jack and gauges with their calibrations, by `testing.equipment.frozen.freeze_equipment`.
    equipment = models.JSONField(default=no_equipment)

    # Changes to the inputs once readings had begun, in words, by language.
    amendments = models.JSONField(default=list)

    critical_creep_load_kn = models.FloatField(_("Critical creep load"), null=True, blank=True)
    critical_load_reason = models.TextField(blank=True)

    # Counts the changes to the sheet. An evaluation is of one revision.
    revision = models.PositiveIntegerField(default=0)
    evaluation = models.ForeignKey("Evaluation", models.PROTECT, null=True, related_name="+")
    judge_error = models.TextField(blank=True)
    decision = models.ForeignKey("Decision", models.PROTECT, null=True, related_name="+")

    SHOWN = ~models.Q(state=DRAFT)
    objects = Shown.from_queryset(LoadTestQuerySet)()
    # Set while readings are stored, to save reading the anchor for their audit event.
    anchor_name = ""

    class Meta:
        ordering = ["-number"]
        constraints = [models.UniqueConstraint(fields=["anchor", "number"], name="test_number")]
        indexes = [
            models.Index(fields=["ground_zone", "kind"]),
            models.Index(fields=["project", "state"]),
            models.Index(fields=["project", "started_at"]),
        ]

    def __str__(self) -> str:
        return f"{self.anchor_name or self.anchor} #{self.number}"

    def get_absolute_url(self) -> str:
        return reverse("load-test", args=[self.pk])

    @property
    def audit_scope(self) -> dict[str, Any]:
        return {"project_id": self.project_id, "anchor_id": self.anchor_id}

    @property
    def method_name(self) -> str:
        """For lists: its id, or the name of the project's specification."""
        return self.inputs["specification"]["name"] if self.method == PROJECT.id else self.method

    @property
    def kind_name(self) -> str:
        own = own_name_of(self.inputs)
        return say(own) if own else str(Kind(self.kind).label)

    @property
    def zone(self) -> ZoneInfo:
        return self.project.zone if self.project_id else timezone.get_default_timezone()

    @property
    def tested_on(self) -> date:
        return day_tested(self.started_at, self.loaded_at, self.zone)

    @property
    def started(self) -> date | datetime:
        """For printing. Only a day, if only a day was typed."""
        if self.loaded_at and self.loaded_at <= self.started_at:
            return typed_day(self.started_at, self.zone) or self.started_at
        return self.started_at

    @property
    def judged(self) -> bool:
        """Whether `evaluation` is of the sheet as it stands. New rules spare a decided test."""
        if self.evaluation is None or self.evaluation.revision != self.revision:
            return False
        return self.state == State.DECIDED or self.evaluation.rules_version == RULES_VERSION

    def sheet(self) -> dict[str, Any]:
        sheet = {**self.inputs, "readings": [each.to_json() for each in self.current_readings()]}
        if self.critical_creep_load_kn is not None:
            sheet["critical_creep_load_kn"] = self.critical_creep_load_kn
        return sheet

    def current_readings(self) -> list[Reading]:
        """As they were read, in order, with each of a tablet's gauges."""
        current = self.readings.current()
        rows = current.values_list(*Reading._fields, "typed")
        taken = [Taken(Reading.from_row(row[:-1]), row[-1]) for row in rows]
        if not any(shown_mm(each.typed) for each in taken) or self._decided_without_gauges():
            return [each.reading for each in taken]
        notes = self.notes.exclude(offset_mm=None).order_by("pk")
        if rezeroes := [Rezero(*row) for row in notes.values_list(*Rezero._fields)]:
            times = {
                row[:2]: row[2] for row in current.values_list("step", "minutes", "received_at")
            }
            taken = [each._replace(received_at=times.get(each.reading[:2])) for each in taken]
        return list(with_gauges(taken, rezeroes))

    def _decided_without_gauges(self) -> bool:
        """As release 0.1.0 did. A decided test's sheet stays the one that was sealed."""
        if self.state != State.DECIDED or self.evaluation is None:
            return False
        return not any("gauges_mm" in each for each in self.evaluation.sheet["readings"])


class Evaluation(models.Model):
    """Never changed. One that a newer one replaces is dropped, unless a decision rests on it."""

    id = models.UUIDField(primary_key=True, default=uuid.uuid4)
    load_test = models.ForeignKey(LoadTest, models.PROTECT, related_name="evaluations")
    revision = models.PositiveIntegerField()
    rules_version = models.PositiveIntegerField()
    created_at = models.DateTimeField(default=timezone.now)
    verdict = models.CharField(_("Verdict"), max_length=20, choices=Verdict)
    sheet = models.JSONField()
    # The result is in two parts: what reads the same everywhere, and the rest by language.
    figures = models.JSONField()
    wording = models.JSONField()

    def __str__(self) -> str:
        return self.verdict

    def get_verdict_display(self) -> str:  # type: ignore[no-redef]
        """Django's own translates every choice to find one, which a list pays for in each row."""
        return str(Verdict(self.verdict).label)

    @property
    def result(self) -> dict[str, Any]:
        return {**self.figures, **in_active_language(self.wording)}


class Decision(models.Model):
    """Never changed. The one in force is its test's `decision`; the others are history."""

    load_test = models.ForeignKey(LoadTest, models.PROTECT, related_name="decisions")
    evaluation = models.ForeignKey(Evaluation, models.PROTECT, related_name="decisions")
    decision = models.CharField(_("Decision"), max_length=30, choices=Choice)
    comment = models.TextField(_("Comment"), blank=True)
    reduced_lock_off_load_kn = models.FloatField(_("Reduced lock-off load"), null=True, blank=True)
    higher_creep_admissible = models.BooleanField(_("Higher creep is admissible"), default=False)
    # What `testing.load_tests.record_warnings` said at that moment, by language.
    record_warnings = models.JSONField()
    # The keys, as `testing.review.acknowledging` gives them, of the warnings ticked one by one.
    acknowledged = models.JSONField(default=list)
    decided_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    decided_at = models.DateTimeField(default=timezone.now)

    class Meta:
        ordering = ["-id"]

    def __str__(self) -> str:
        return self.decision
