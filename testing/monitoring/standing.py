"""How each monitored anchor stands today, by its load cell or its last typed residual load."""

from datetime import date, timedelta
from typing import NamedTuple

from django.db.models import QuerySet, TextChoices
from django.utils.translation import gettext_lazy as _

from designs.models import Anchor, Project
from testing.models import LoadCell, Protocol, Record
from testing.monitoring.basis import basis_of, files_of
from testing.monitoring.lasting import Basis
from testing.monitoring.series import date_of
from testing.records.checking import AnchorFile
from testing.records.forms import RESIDUAL_LOAD

NEAR = timedelta(days=365)


class Condition(TextChoices):
    """The most pressing first."""

    ALARM = "alarm", _("Alarm")
    UNCONFIRMED = "unconfirmed", _("Beyond an alarm, not yet lasting")
    SILENT = "silent", _("Cell silent")
    NEARING = "nearing", _("Heading for an alarm")
    UNJUDGED = "unjudged", _("Not judged")
    WITHIN = "within", _("Within the alarms")


# Each looks as this status does.
LOOKS: dict[str, str] = {
    Condition.ALARM: "fail",
    Condition.UNCONFIRMED: "conflict",
    Condition.SILENT: "not_measured",
    Condition.NEARING: "in_test",
    Condition.UNJUDGED: "planned",
    Condition.WITHIN: "pass",
}


class Standing(NamedTuple):
    anchor: Anchor
    cell: LoadCell | None
    basis: Basis | None
    condition: Condition
    load_kn: float | None = None
    measured_on: date | None = None
    crosses_on: date | None = None
    """When its cell's trend would reach an alarm."""

    @property
    def percent(self) -> float | None:
        """Of the lock-off load."""
        if self.load_kn is None or not self.basis:
            return None
        return 100 * self.load_kn / self.basis.lock_off_kn

    @property
    def look(self) -> str:
        return LOOKS[self.condition]


def standings(project: Project, anchors: QuerySet[Anchor] | None = None) -> list[Standing]:
    """Of those with a cell in use or a residual load, the most pressing first."""
    cells = LoadCell.objects.in_use().filter(project=project)
    typed = Record.objects.current().filter(project=project, form=RESIDUAL_LOAD.key)
    # Asked for either of two, the database would look at every anchor.
    ids = cells.order_by().values("anchor").union(typed.order_by().values("anchor"))
    among = project.anchors.all() if anchors is None else anchors
    watched = among.filter(pk__in=ids, removed=False)
    if not (found := list(watched.select_related("anchor_type", "work_front"))):
        return []
    for anchor in found:
        anchor.project = project
    cell_of = {cell.anchor_id: cell for cell in cells.filter(anchor__in=found).defer("outline")}
    protocol = Protocol.in_force(project.pk)
    each = [_standing(file, cell_of.get(file.anchor.pk), protocol) for file in files_of(found)]
    return sorted(each, key=lambda standing: Condition.values.index(standing.condition))


def _standing(file: AnchorFile, cell: LoadCell | None, protocol: Protocol | None) -> Standing:
    anchor, basis = file.anchor, basis_of(file, protocol)
    summary, zone = cell.summary if cell else {}, anchor.project.zone
    load_kn, day, crosses_on = summary.get("load_kn"), None, None
    met = {Condition.WITHIN if summary.get("serves_from_s") and basis else Condition.UNJUDGED}
    if load_kn is not None:
        day = date_of(summary["last_s"], zone)
        if Condition.WITHIN in met and basis and basis.side_of(load_kn):
            met.add(Condition.UNCONFIRMED)
    if summary.get("alarm"):
        met.add(Condition.ALARM)
    elif crosses_s := (summary.get("trend") or {}).get("crosses_s"):
        crosses_on = date_of(crosses_s, zone)
        if summary["trend"]["knows_season"] and crosses_on <= anchor.project.today() + NEAR:
            met.add(Condition.NEARING)
    if cell and cell.is_silent:
        met.add(Condition.SILENT)
    if typed := file.of(RESIDUAL_LOAD.key):
        data = typed[-1].data
        typed_kn = data.get("retensioned_to_kn", data["load_kn"])
        typed_on = date.fromisoformat(data["measured_on"])
        # A cell that reads well does not answer a lift-off that does not.
        if basis and basis.side_of(typed_kn):
            met.add(Condition.ALARM)
        if not day or typed_on > day or (Condition.ALARM in met and not summary.get("alarm")):
            load_kn, day = typed_kn, typed_on
            met = met - {Condition.UNJUDGED} | {Condition.WITHIN} if basis else met
    condition = min(met, key=Condition.values.index)
    return Standing(anchor, cell, basis, condition, load_kn, day, crosses_on)
