import re
import uuid
from datetime import date
from typing import Any, Self
from zoneinfo import ZoneInfo

from django.conf import settings
from django.core.validators import MaxValueValidator, MinValueValidator, RegexValidator
from django.db import models
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from anchorsite.models import User
from anchorsite.web.time_zones import require_zone, zone_named
from designs import indexed
from designs.calc.anchor import RANGES
from designs.calc.works import Works

LARGE_PROJECT = 5000


class ProjectQuerySet(models.QuerySet):
    def visible_to(self, user: User) -> Self:
        return self.filter(members__user=user)


class Units(models.TextChoices):
    KILONEWTONS = "kN", _("kN, mm and m")
    TONNES = "t", _("Tonnes-force, mm and m")
    KIPS = "kip", _("Kips, inches, feet and psi")


class Project(models.Model):
    code = models.CharField(
        _("Code"),
        max_length=20,
        unique=True,
        validators=[
            RegexValidator(
                r"^[A-Za-z0-9][\w-]*\Z", _("Use letters, digits, - and _."), flags=re.ASCII
            )
        ],
    )
    name = models.CharField(_("Name"), max_length=200)
    client = models.CharField(_("Client"), max_length=200, blank=True)
    contractor = models.CharField(_("Contractor"), max_length=200, blank=True)
    location = models.CharField(_("Location"), max_length=200, blank=True)
    language = models.CharField(
        _("Language of its documents"), max_length=5, choices=settings.LANGUAGES, default="en"
    )
    units = models.CharField(_("Units"), max_length=5, choices=Units, default=Units.KILONEWTONS)
    # Empty: the installation's. Read `zone`.
    time_zone = models.CharField(
        _("Time zone"), max_length=64, blank=True, validators=[require_zone]
    )
    requires_second_factor = models.BooleanField(
        _("Supervisors need a second factor"), default=False
    )
    simulated = models.BooleanField(default=False)
    # The latest `changed_at` of its anchors.
    changed_at = models.DateTimeField(default=timezone.now)
    # How many of its anchors are in each status. Only `designs.status` writes it.
    status_counts = models.JSONField(default=dict)
    archived_at = models.DateTimeField(null=True, blank=True)

    objects = ProjectQuerySet.as_manager()

    class Meta:
        ordering = ["code"]

    def __str__(self) -> str:
        return self.code

    def get_absolute_url(self) -> str:
        return reverse("project", args=[self.code])

    @property
    def audit_scope(self) -> dict[str, Any]:
        return {"project_id": self.pk}

    @property
    def anchor_count(self) -> int:
        return sum(self.status_counts.values())

    @property
    def is_large(self) -> bool:
        """Whether a page that read all its anchors would be felt to wait."""
        return self.anchor_count > LARGE_PROJECT

    @property
    def counts(self) -> "list[tuple[Status, int]]":
        """In the order of an anchor's life."""
        return [(each, count) for each in Status if (count := self.status_counts.get(each))]

    @property
    def zone(self) -> ZoneInfo:
        return zone_named(self.time_zone)

    def today(self) -> date:
        return timezone.localdate(timezone=self.zone)


class InProjectQuerySet(models.QuerySet):
    def visible_to(self, user: User) -> Self:
        return self.filter(project__members__user=user)


class InProject(models.Model):
    project = models.ForeignKey(Project, models.PROTECT, related_name="%(class)ss")

    class Meta:
        abstract = True

    @property
    def audit_scope(self) -> dict[str, Any]:
        return {"project_id": self.project_id}


class Role(models.TextChoices):
    ENGINEER = "engineer", _("Engineer")
    SUPERVISOR = "supervisor", _("Supervisor")
    VIEWER = "viewer", _("Viewer")


class Member(InProject):
    user = models.ForeignKey(User, models.PROTECT, related_name="memberships")
    role = models.CharField(_("Role"), max_length=20, choices=Role)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["user", "project"], name="one_role")]

    def __str__(self) -> str:
        return self.user.username


class Part(InProject):
    """Something named that anchors belong to."""

    name = models.CharField(_("Name"), max_length=100)
    description = models.TextField(_("Description"), max_length=2000, blank=True)

    objects = InProjectQuerySet.as_manager()

    class Meta:
        abstract = True
        ordering = ["name"]
        constraints = [models.UniqueConstraint(fields=["project", "name"], name="%(class)s_name")]

    def __str__(self) -> str:
        return self.name


class WorkFront(Part):
    pass


class GroundZone(Part):
    cohesive_ground = models.BooleanField(_("Cohesive ground"), default=False)


class ServiceLife(models.TextChoices):
    PERMANENT = "permanent", _("Permanent")
    TEMPORARY = "temporary", _("Temporary")


class Grouting(models.TextChoices):
    SINGLE = "IU", _("IU, in one stage")
    REPEATED = "IR", _("IR, regrouted")
    SELECTIVE = "IRS", _("IRS, regrouted valve by valve")


class TendonKind(models.TextChoices):
    STRAND = "strand", _("Strands")
    BAR = "bar", _("Bars")


class Prestress(models.TextChoices):
    ACTIVE = "active", _("Active")
    PASSIVE = "passive", _("Passive")


def _optional(label: Any) -> "models.FloatField[float | None, float | None]":
    return models.FloatField(label, null=True, blank=True)


class AnchorType(Part):
    service_life = models.CharField(
        _("Service life"), max_length=20, choices=ServiceLife, default=ServiceLife.PERMANENT
    )
    tendon = models.CharField(_("Tendon"), max_length=40, blank=True)
    tendon_count = models.PositiveSmallIntegerField(
        _("Strands or bars"), default=1, validators=[MinValueValidator(1), MaxValueValidator(99)]
    )
    tendon_area_mm2 = models.FloatField(_("Tendon area"))
    elastic_modulus_gpa = models.FloatField(_("Elastic modulus"))
    yield_strength_mpa = models.FloatField(_("Yield strength"))
    tensile_strength_mpa = models.FloatField(_("Tensile strength"))
    free_length_m = models.FloatField(_("Free length"))
    bond_length_m = models.FloatField(_("Bond length"))
    external_length_m = models.FloatField(_("External length"))
    lock_off_load_kn = _optional(_("Lock-off load"))
    design_resistance_kn = models.FloatField(_("Design resistance"), null=True, blank=True)

    # For the protocol and the site's checks. A check that lacks its figure says so.
    nominal_load_kn = _optional(_("Nominal load"))
    tendon_kind = models.CharField(_("Tendon of"), max_length=10, choices=TendonKind, blank=True)
    restressable = models.BooleanField(_("Restressable"), default=False)
    inclination_deg = _optional(_("Inclination below the horizontal"))
    drilling_length_m = _optional(_("Drilling length"))
    bore_diameter_mm = _optional(_("Borehole diameter"))
    cased = models.BooleanField(_("Cased"), default=False)
    bulb_diameter_mm = _optional(_("Bulb diameter"))
    grouting = models.CharField(_("Grouting"), max_length=3, choices=Grouting, blank=True)
    least_regroutings = _optional(_("Least number of regroutings"))
    limit_pressure_mpa = _optional(_("Limit pressure of the ground"))
    grout_strength_mpa = _optional(_("Design strength of the grout"))
    normal_grout_l = _optional(_("Normal grout volume"))
    corrosion_protection = models.CharField(_("Corrosion protection"), max_length=300, blank=True)
    prestress = models.CharField(
        _("Active or passive"), max_length=10, choices=Prestress, blank=True
    )
    aggressive_ground = models.BooleanField(_("For sulphates or aggressive ground"), default=False)
    # By calculation, the inputs of its design checks that are not among the figures above.
    design_inputs = models.JSONField(default=dict)

    def works(self) -> Works:
        figures = {name: getattr(self, name) for name in Works._fields}
        if not self.tendon_kind and self.tendon:
            figures["tendon_kind"] = TendonKind.BAR if "bar" in self.tendon else TendonKind.STRAND
        return Works(**figures)


class Status(models.TextChoices):
    PLANNED = "planned", _("Planned")
    INSTALLED = "installed", _("Installed")
    IN_TEST = "in_test", _("In test")
    AWAITING_REVIEW = "awaiting_review", _("Awaiting review")
    ACCEPTED = "accepted", _("Accepted")
    ACCEPTED_WITH_RESERVATION = "accepted_with_reservation", _("Accepted with reservation")
    REJECTED = "rejected", _("Rejected")
    REPLACED = "replaced", _("Replaced")


class Sample(models.TextChoices):
    """Beside the status, where anchors are tested by sample."""

    INCOMPLETE = "incomplete", _("Not tested; its sample is incomplete")
    FAILED = "failed", _("Not tested; its sample has a failure")
    PASSED = "passed", _("Not tested; its sample passed")
    PASSED_AFTER_FAILURE = (
        "passed_after_failure",
        _("Not tested; after a failure, more tests passed"),
    )
    SACRIFICIAL = "sacrificial", _("Sacrificial; not part of the works")


PLACED = models.Q(chainage_m__isnull=False, level_m__isnull=False)
UNPLACED = models.Q(chainage_m__isnull=True) | models.Q(level_m__isnull=True)


class AnchorQuerySet(InProjectQuerySet):
    def visible_to(self, user: User) -> Self:
        return super().visible_to(user).filter(removed=False)


class Anchor(InProject):
    id = models.UUIDField(primary_key=True, default=uuid.uuid4)
    # Each link starts an index below. A second one would only slow the import of a schedule.
    project = models.ForeignKey(Project, models.PROTECT, related_name="anchors", db_index=False)
    name = models.CharField(_("Name"), max_length=50)
    sort_key = models.TextField()
    search_key = models.TextField(default="")
    work_front = models.ForeignKey(
        WorkFront, models.PROTECT, verbose_name=_("Work front"), db_index=False
    )
    ground_zone = models.ForeignKey(
        GroundZone, models.PROTECT, verbose_name=_("Ground zone"), db_index=False
    )
    anchor_type = models.ForeignKey(
        AnchorType, models.PROTECT, verbose_name=_("Anchor type"), db_index=False
    )
    installed_on = models.DateField(_("Installed on"), null=True, blank=True)
    chainage_m = _optional(_("Distance along the wall"))
    level_m = _optional(_("Level"))
    # The lengths in its installation record, which take the place of its type's.
    as_built = models.JSONField(default=dict)
    # From its decisions: only `testing.review.lock_off` writes it. Read `lock_off_load_kn`.
    reduced_lock_off_load_kn = _optional(_("Reduced lock-off load"))
    replaced_by = models.ForeignKey(
        "self",
        models.PROTECT,
        null=True,
        blank=True,
        related_name="replaces",
        verbose_name=_("Replaced by"),
        db_index=False,
    )
    # The row stays, so that a client following `changed_since` learns of the removal.
    removed = models.BooleanField(default=False)

    # Written only together, after `designs.status.stamp`.
    test_status = models.CharField(max_length=30, choices=Status, blank=True)
    acceptance = models.JSONField(default=dict)
    status = models.CharField(_("Status"), max_length=30, choices=Status)
    changed_at = models.DateTimeField()
    # Only `testing.acceptance.samples` writes it.
    sample = models.CharField(_("Sample"), max_length=30, choices=Sample, blank=True, default="")

    objects = AnchorQuerySet.as_manager()

    class Meta:
        ordering = ["sort_key"]
        constraints = [
            models.UniqueConstraint(
                fields=["project", "name"], condition=models.Q(removed=False), name="anchor_name"
            )
        ]
        indexes = [
            models.Index(fields=["project", "changed_at"]),
            models.Index(fields=["project", "status", "changed_at"]),
            models.Index(fields=["work_front", "changed_at"]),
            models.Index(fields=["project", "sort_key"]),
            models.Index(fields=["project", "status", "sort_key"]),
            models.Index(fields=["work_front", "sort_key"]),
            models.Index(fields=["ground_zone", "sort_key"]),
            models.Index(fields=["anchor_type", "sort_key"]),
            models.Index("project", indexed.SEARCH_KEY, name="anchor_search"),
            models.Index("project", indexed.VERDICT, "sort_key", name="anchor_verdict"),
            models.Index("project", indexed.CREEP_INDEX, "sort_key", name="anchor_creep"),
            models.Index("project", indexed.FREE_LENGTH, "sort_key", name="anchor_length"),
            models.Index("work_front", "chainage_m", condition=PLACED, name="anchor_placed"),
            models.Index("work_front", "sort_key", condition=UNPLACED, name="anchor_unplaced"),
            models.Index(
                "replaced_by", condition=models.Q(replaced_by__isnull=False), name="anchor_replaced"
            ),
        ]

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return reverse("anchor", args=[self.pk])

    @property
    def audit_scope(self) -> dict[str, Any]:
        return {"project_id": self.project_id, "anchor_id": self.pk}

    @property
    def lock_off_load_kn(self) -> float | None:
        """What it is to be tested for and locked off at. None if it is not left stressed."""
        return self.at_most_reduced(self.anchor_type.lock_off_load_kn)

    @property
    def lock_off_is_reduced(self) -> bool:
        return self.is_reduced_from(self.anchor_type.lock_off_load_kn)

    def is_reduced_from(self, load_kn: float | None) -> bool:
        return self.at_most_reduced(load_kn) != load_kn

    def at_most_reduced(self, load_kn: float | None) -> float | None:
        """A lock-off load that was frozen earlier, or the reduced one if that is lower."""
        return load_kn and min(load_kn, self.reduced_lock_off_load_kn or load_kn)

    def sheet_data(self) -> dict[str, Any]:
        """The `anchor` of a sheet, as things stand now."""
        figures = {key: getattr(self.anchor_type, key) for key in RANGES}
        figures["lock_off_load_kn"] = self.lock_off_load_kn
        figures["design_load_kn"] = self.anchor_type.nominal_load_kn
        return {
            "name": self.name,
            "service_life": self.anchor_type.service_life,
            "cohesive_ground": self.ground_zone.cohesive_ground,
            **{key: value for key, value in figures.items() if value is not None},
            **self.as_built,
        }


class ChangeClock(models.Model):
    """One row, whose lock makes anchors' changes commit in the order of their `changed_at`."""

    last = models.DateTimeField()

    def __str__(self) -> str:
        return self.last.isoformat()
