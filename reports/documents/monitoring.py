"""The owner's periodic report: what the anchors held over a period, and what needs doing."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from datetime import date, datetime, time, timedelta
from statistics import median
from uuid import UUID

from django.db.models import Q
from django.utils.translation import gettext as _

from anchorsite.prepared import read_together
from anchorsite.templatetags.ui import NOTHING, amount, when
from anchorsite.web.languages import say
from designs.models import Project
from reports.charts.residual import History
from reports.documents import blocks
from reports.documents.blocks import Block, Cell, Document, headed, section
from reports.documents.records import nonconformity_table
from testing.models import CellDay, Nonconformity, Protocol, Record
from testing.monitoring.basis import files_of
from testing.monitoring.schedule import due_now
from testing.monitoring.standing import LOOKS, Condition, Standing, standings
from testing.records.display import in_words
from testing.records.forms import CONDITIONS, INSPECTION, RESIDUAL_LOAD

MOST_CHARTS = 24
DAYS_AT_EACH_END = 3
IN_SERVICE_CHECKS = (
    *("cell_low", "cell_high", "residual_load", "retensioned", "lift_off_curve"),
    *(field.key for field in CONDITIONS),
)


def monitoring_report(project: Project, first: date, last: date) -> Document:
    """The first part is as things stand today, so that an old period hides no later alarm."""
    found = standings(project)
    start, end = (
        datetime.combine(day, time(), project.zone) for day in (first, last + timedelta(days=1))
    )
    counts = Counter(each.condition for each in found)
    legend = [(str(c.label), blocks.badge(LOOKS[c], counts[c])) for c in Condition if counts[c]]
    today = [
        blocks.facts(legend) if found else blocks.paragraph(_("No load has been measured.")),
        *_standings_table(found),
    ]
    body = [
        *section(_("As of %(day)s") % {"day": when(project.today())}, today),
        *section(_("Nonconformities"), _alarms(project, start, end)),
        *section(_("Checks due"), _due_table(project)),
        *section(_("Load cells in the period"), _cells_table(project, start, end)),
        *section(_("Checks made in the period"), _checks_table(project, first, last)),
        *section(_("Residual load"), _charts(project, found)),
    ]
    return Document(_("Monitoring report"), f"{when(first)} – {when(last)}", body)


def _table(head: list[str], rows: list[list[Cell]]) -> list[Block]:
    return [blocks.table(head, rows)] if rows else []


def _kn(load_kn: float | None) -> str:
    return amount(load_kn, "kN", 1, symbol=False)


def _standings_table(found: list[Standing]) -> list[Block]:
    head = [_("Anchor"), _("State"), headed(_("Load"), "kN"), f"{_('Of lock-off')} (%)"]
    head += [_("Measured"), _("Trend reaches an alarm")]
    rows: list[list[Cell]] = [
        [
            each.anchor.name,
            blocks.badge(each.look, each.condition.label),
            _kn(each.load_kn),
            amount(each.percent, "%", 1, symbol=False),
            when(each.measured_on),
            when(each.crosses_on),
        ]
        for each in found
    ]
    return _table(head, rows)


def _alarms(project: Project, start: datetime, end: datetime) -> Iterator[Block]:
    """Those that were open in the period, or are now."""
    found = Nonconformity.objects.filter(
        Q(closed_at=None) | Q(opened_at__lt=end, closed_at__gte=start),
        project=project,
        check_id__in=IN_SERVICE_CHECKS,
    )
    by_anchor = defaultdict(list)
    for each in found.select_related("anchor", "closed_by").order_by("anchor__sort_key", "pk"):
        by_anchor[each.anchor.name].append(each)
    for name, own in by_anchor.items():
        yield from section(name, nonconformity_table(own), 2)


def _due_table(project: Project) -> list[Block]:
    today, overdue = project.today(), blocks.badge("conflict", _("Overdue"))
    rows: list[list[Cell]] = [
        [due.anchor, say(due.task.title), when(due.on), overdue if due.on < today else NOTHING]
        for due in due_now(project)
    ]
    return _table([_("Anchor"), _("Check"), _("Date"), _("State")], rows)


def _cells_table(project: Project, start: datetime, end: datetime) -> list[Block]:
    days = CellDay.objects.filter(
        cell__project=project, at_s__gte=start.timestamp(), at_s__lt=end.timestamp()
    )
    loads_kn: dict[tuple[UUID, str], list[float]] = defaultdict(list)
    ordered = days.order_by("cell__anchor__sort_key", "at_s")
    for key, name, load_kn in ordered.values_list("cell__anchor", "cell__anchor__name", "load_kn"):
        loads_kn[key, name].append(load_kn)  # type: ignore[arg-type]
    rows: list[list[Cell]] = []
    for (_key, name), own in loads_kn.items():
        first_kn, last_kn = median(own[:DAYS_AT_EACH_END]), median(own[-DAYS_AT_EACH_END:])
        figures = (first_kn, last_kn, last_kn - first_kn, min(own), max(own))
        rows.append([name, str(len(own)), *map(_kn, figures)])
    titles = (_("At its start"), _("At its end"), _("Change"), _("Lowest"), _("Highest"))
    head = [_("Anchor"), _("Days read"), *(headed(title, "kN") for title in titles)]
    note = blocks.paragraph(_("Each load is the median of a day's readings."), quiet=True)
    return [*_table(head, rows), note] if rows else []


def _checks_table(project: Project, first: date, last: date) -> list[Block]:
    forms = {form.key: form for form in (RESIDUAL_LOAD, INSPECTION)}
    records = Record.objects.current().filter(project=project, form__in=forms)
    rows: list[list[Cell]] = []
    for name, key, data in records.order_by("anchor__sort_key", "received_at").values_list(
        "anchor__name", "form", "data"
    ):
        if first <= (day := date.fromisoformat(data["measured_on"])) <= last:
            told = (f for f in forms[key].fields if f.key in data and not f.columns)
            lines = [
                f"{say(f.label)}: {in_words(f, data[f.key])}" for f in told if f.kind != "date"
            ]
            rows.append([name, when(day), say(forms[key].title), "\n".join(lines)])
    return _table([_("Anchor"), _("Date"), _("Check"), _("Finding")], rows)


def _charts(project: Project, found: list[Standing]) -> Iterator[Block]:
    anchors, protocol = [each.anchor for each in found[:MOST_CHARTS]], Protocol.in_force(project.pk)
    if len(found) > MOST_CHARTS:
        yield blocks.paragraph(
            _("The %(count)s most pressing.") % {"count": MOST_CHARTS}, quiet=True
        )
    with read_together(anchor=[anchor.pk for anchor in anchors]):
        drawn = [
            chart._replace(title=file.anchor.name)
            for file in files_of(anchors)
            for chart in History(file, protocol).charts()[:1]
        ]
    if drawn:
        yield blocks.charts(drawn)
