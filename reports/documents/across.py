"""A dossier's pages on what concerns several anchors: grout batches, and the order of stressing."""

from collections.abc import Collection, Iterator
from uuid import UUID

from django.utils.translation import gettext as _

from anchorsite.templatetags.ui import NOTHING
from anchorsite.web.languages import active_language
from designs.models import WorkFront
from reports.documents import blocks
from reports.documents.blocks import Block, Document, section
from reports.models.documents import Dossier
from testing.grout.batches import listing
from testing.protocol.design import in_runs
from testing.records.display import samples_table
from testing.records.rows import Row, rows_of


def across_anchors(dossier: Dossier, anchor_ids: Collection[UUID]) -> Iterator[Document]:
    """A batch or a row is given whole, if one of the dossier's anchors is in it."""
    wanted = set(anchor_ids)
    for title, body in [
        (_("Grout batches"), list(_batches(dossier, wanted))),
        (_("Order of stressing"), list(_rows(dossier, wanted))),
    ]:
        if body:
            yield Document(title, dossier.scope, body)


def _batches(dossier: Dossier, wanted: set[UUID]) -> Iterator[Block]:
    for listed in listing(dossier.project_id):
        if wanted.isdisjoint(anchor.pk for anchor in listed.anchors):
            continue
        names = in_runs(anchor.name for anchor in listed.anchors)
        body = [
            blocks.facts([(_("Anchors"), names)], 1, tight=True),
            blocks.checks([listed.check.to_json(active_language())], tight=True),
        ]
        if listed.batch.samples:
            table = samples_table([sample.data for sample in listed.batch.samples])
            rows = [[cell or NOTHING for cell in row] for row in table.rows]
            body.append(blocks.table(table.headings, rows))
        yield from section(listed.batch.name, body)


def _rows(dossier: Dossier, wanted: set[UUID]) -> Iterator[Block]:
    for front in WorkFront.objects.filter(pk__in=dossier.anchors().values("work_front")):
        for row in rows_of(front):
            in_it = any(turn.anchor.pk in wanted for turn in row.turns)
            has_order = len({turn.taken for turn in row.turns} - {None}) > 1
            if in_it and has_order:
                yield from section(f"{front} · {row.name}", _row(row))


def _row(row: Row) -> list[Block]:
    head = [_("Anchor"), _("Proposed"), _("As done")]
    cells = [[t.anchor.name, str(t.proposed), str(t.taken or NOTHING)] for t in row.turns]
    checks = [check.to_json(active_language()) for check in row.checks]
    return [blocks.checks(checks, tight=True), blocks.folded_table(head, cells)]
