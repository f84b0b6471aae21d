"""What opens a dossier: its cover, the wall and the register."""

from collections import Counter, defaultdict
from typing import NamedTuple

from django.utils import timezone
from django.utils.translation import gettext as _

from anchorsite.audit import history
from anchorsite.plain.inputs import Json
from anchorsite.templatetags.ui import NOTHING, amount, beside, when
from designs.models import Sample, Status
from reports.documents import blocks, wall
from reports.documents.anchor_pages import Filed
from reports.documents.blocks import Block, Cell, Document, section
from reports.models.documents import Dossier
from reports.overview.layout import Place
from reports.overview.marks import marked_as
from testing.models import Protocol, Verdict

LOSS_COLUMN, LOCK_OFF_COLUMN, SAMPLE_COLUMN = 7, 5, 2
# Each is left out where it is empty.
SELDOM_COLUMNS = (LOSS_COLUMN, LOCK_OFF_COLUMN, SAMPLE_COLUMN)


class Entry(NamedTuple):
    """What is kept of an anchor as it is printed, so that these pages agree with its own."""

    name: str
    front: str
    status: str
    sample: str
    place: Place | None
    missing: list[str]
    open_count: int
    figures: list[Cell]
    part: int | None
    """The number of the part at which its pages begin."""


def entry_of(file: Filed, part: int | None) -> Entry:
    anchor, known = file.anchor, (file.anchor.acceptance or _investigated(file)).get
    at, verdict = (anchor.chainage_m, anchor.level_m), known("verdict")
    bounds = known("free_length_min_m"), known("free_length_max_m")
    figures: list[Cell] = [
        blocks.badge(verdict, Verdict(verdict).label) if verdict else NOTHING,
        amount(known("proof_load_kn"), "kN", 1, symbol=False),
        amount(known("lock_off_load_kn"), "kN", 1, symbol=False),
        beside(known("creep_index_mm"), known("creep_limit_mm"), unit="mm"),
        beside(known("load_loss_percent"), known("load_loss_limit_percent")),
        beside(known("apparent_free_length_m"), *bounds, unit="m"),
    ]
    place = None if at[0] is None or at[1] is None else Place(at[0], at[1])
    open_count = sum(not each.closed_at for each in anchor.nonconformities.all())
    front = anchor.work_front.name
    return Entry(
        anchor.name,
        front,
        anchor.status,
        anchor.sample,
        place,
        file.missing,
        open_count,
        figures,
        part,
    )


def _investigated(file: Filed) -> Json:
    """An investigation test governs no acceptance, but has a verdict and a load."""
    test = file.tests[-1] if file.tests and not file.governing else None
    if not (test and test.evaluation and test.judged):
        return {}
    judged = test.evaluation
    return {"verdict": judged.verdict, "proof_load_kn": judged.figures["proof_load_kn"]}


def cover(
    dossier: Dossier,
    entries: list[Entry],
    protocol: Protocol | None,
    contents: list[tuple[str, int]],
    signer: Block | None,
) -> Document:
    project, title = dossier.project, _("Handover dossier")
    last_seal = project.seals.last()
    parties = ("client", "contractor", "location")
    about: list[tuple[str, Cell]] = [
        *((history.label_of(key), getattr(project, key)) for key in parties),
        (_("Printed"), f"{dossier.asked_by}, {when(timezone.now())}"),
        (_("Anchors"), str(len(entries))),
        (_("Open nonconformities"), str(sum(each.open_count for each in entries))),
        (_("The project's last seal"), last_seal.digest if last_seal else ""),
    ]
    body = [{"type": "cover", "title": title, "name": project.name, "subject": dossier.scope}]
    body.append(blocks.facts(about, 1))
    if not (protocol and protocol.approved_at):
        body.append(blocks.warning(_("No protocol is approved (Guide §4.8).")))
    statuses = Counter(each.status for each in entries)
    whole = Counter(project.anchors.filter(removed=False).values_list("status", flat=True))
    if whole.total() > len(entries) and (others := whole - statuses):
        listed = ", ".join(f"{label}: {others[k]}" for k, label in Status.choices if others[k])
        body.append(blocks.notice(listed, _("The project's anchors that are left out"), "caution"))
    if missing := Counter(what for each in entries for what in each.missing):
        listed = ", ".join(f"{what} ({count})" for what, count in missing.items())
        body.append(blocks.notice(listed, _("Not on record"), "caution"))
    counts: list[list[Cell]] = [
        [blocks.badge(status, label), str(count)]
        for status, label in Status.choices
        if (count := statuses[status])
    ]
    samples = Counter(each.sample for each in entries)
    if listed := "\n".join(f"{label}: {samples[k]}" for k, label in Sample.choices if samples[k]):
        body.append(blocks.notice(listed, _("Tested by sample")))
    pages: list[list[Cell]] = [[name, str(page)] for name, page in contents]
    tables = [([_("Status"), _("Anchors")], counts), ([_("Contents"), _("Page")], pages)]
    body += section(_("Summary"), [blocks.beside(*(blocks.table(*each) for each in tables))])
    if signer:
        body.append(blocks.paragraph(f"{signer['label']}\n{signer['digest']}", quiet=True))
    return Document(title, dossier.scope, body)


def the_wall(dossier: Dossier, entries: list[Entry]) -> Document | None:
    if not any(each.place for each in entries):
        return None
    body = []
    for front, own in _by_front(entries):
        placed = [
            wall.Placed(each.place, each.name, marked_as(each.status, each.sample))
            for each in own
            if each.place
        ]
        body += section(front, wall.elevation(placed) if placed else [])
    if unplaced := [each.name for each in entries if not each.place]:
        body.append(blocks.notice(", ".join(unplaced), _("With no position on record")))
    return Document(_("The wall"), dossier.scope, body)


def register(dossier: Dossier, entries: list[Entry], starts: list[int]) -> Document:
    """`starts` has the page at which each part begins."""
    body = []
    for front, own in _by_front(entries):
        body += section(front, [_table(own, starts)])
    missing = defaultdict(list)
    for each in entries:
        for what in each.missing:
            missing[what].append(each.name)
    rows = [(what, ", ".join(names)) for what, names in missing.items()]
    body += section(_("Not on record"), [blocks.rules(rows)] if rows else [])
    return Document(_("Register of anchors"), dossier.scope, body)


def _by_front(entries: list[Entry]) -> list[tuple[str, list[Entry]]]:
    fronts = defaultdict(list)
    for each in entries:
        fronts[each.front].append(each)
    return sorted(fronts.items())


def _table(entries: list[Entry], starts: list[int]) -> Block:
    head = [_("Anchor"), _("Status"), _("Sample"), _("Verdict")]
    head += [blocks.headed(each, "kN") for each in (_("Proof load"), _("Lock-off load"))]
    head += [blocks.headed(_("Creep index"), "mm"), f"{_('Load loss')} (%)"]
    head += [blocks.headed(_("Apparent free length"), "m"), _("Open nonconformities"), _("Page")]
    rows: list[list[Cell]] = [
        [
            each.name,
            blocks.badge(each.status, Status(each.status).label),
            str(Sample(each.sample).label) if each.sample else NOTHING,
            *each.figures,
            str(each.open_count or NOTHING),
            NOTHING if each.part is None else str(starts[each.part]),
        ]
        for each in entries
    ]
    for column in SELDOM_COLUMNS:
        if all(row[column] == NOTHING for row in rows):
            del head[column]
            for row in rows:
                del row[column]
    table = blocks.table(head, rows)
    # Were it to follow its numbers, the length might never settle.
    table["widths"][-1] = 8
    return table
