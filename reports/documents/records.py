"""The protocol and an anchor's written records, in the order of Guide §4.8."""

from collections.abc import Iterator

from django.utils.translation import gettext as _

from anchorsite.audit import history
from anchorsite.templatetags.ui import NOTHING, when
from anchorsite.web.languages import active_language, say
from designs.models import Anchor
from reports.documents import blocks
from reports.documents.blocks import Block, Cell, Document, section
from reports.documents.certificate import steps_table
from testing.acceptance.status import governing_test
from testing.models import LoadTest, Nonconformity, Protocol, Record, Standing
from testing.protocol.content import content
from testing.protocol.design import changed_since, design_of
from testing.records.checking import AnchorFile
from testing.records.display import parts_of
from testing.records.forms import FORMS, TENSIONING
from testing.seals.chain import seal_of_row


def protocol_document(protocol: Protocol) -> Document:
    in_force = protocol == Protocol.in_force(protocol.project_id)
    if in_force:
        state = blocks.badge("current", _("In force"))
    elif protocol.approved_at:
        state = blocks.badge("superseded", _("Superseded"))
    elif protocol.state == "sent_back":
        state = blocks.badge("return", _("Sent back"))
    else:
        state = blocks.badge("submitted", _("Draft, not approved"))
    about: list[tuple[str, Cell]] = [
        (_("State"), state),
        (_("Drafted by"), f"{protocol.drafted_by or NOTHING}, {when(protocol.drafted_at)}"),
    ]
    if protocol.reviewed_by:
        approval = f", {when(protocol.approved_at)}" if protocol.approved_at else ""
        about.append((_("Supervisor"), f"{protocol.reviewed_by}{approval}"))
        about.append((_("Comment"), protocol.review_comment))
    body = [blocks.facts(about, 1)]
    if in_force and changed_since(protocol):
        body.append(blocks.warning(_("The design has changed since this version was approved.")))
    lacking = blocks.badge("incomplete", _("Not given"))
    for item in content(protocol, design_of(protocol)):
        body.append(blocks.heading(f"{item.letter}) {item.title}" if item.letter else item.title))
        if item.rows:
            body.append(blocks.facts([(label, value or lacking) for label, value in item.rows], 1))
        for table in item.tables:
            rows = [[cell or lacking for cell in row] for row in table.rows]
            body.append(blocks.table(table.head, rows) if rows else blocks.paragraph(_("None")))
    return Document(
        _("Protocol"),
        f"{_('Version')} {protocol.version}",
        body,
        mark="" if in_force else state["label"],
        watermark="" if protocol.approved_at else _("DRAFT"),
    )


def record_document(record: Record) -> Document:
    anchor = record.anchor
    found = anchor.nonconformities.filter(series=record.series).select_related("closed_by")
    return Document(
        say(FORMS[record.form].title),
        f"{anchor} · v{record.version}",
        [
            blocks.facts(place_of(anchor)),
            *record_blocks(AnchorFile(anchor), record, 1),
            *section(_("Nonconformities"), nonconformity_table(list(found))),
        ],
        mark="" if record.standing == Standing.CURRENT else str(Standing(record.standing).label),
    )


def place_of(anchor: Anchor) -> list[tuple[str, Cell]]:
    parts = ("work_front", "ground_zone", "anchor_type")
    figures = {key: getattr(anchor, key) for key in ("chainage_m", "level_m")}
    return [
        *((history.label_of(key), getattr(anchor, key).name) for key in parts),
        *blocks.labelled(figures),
    ]


def record_blocks(file: AnchorFile, record: Record, level: int) -> Iterator[Block]:
    test = governing_test(record.anchor_id) if record.form == TENSIONING.key else None
    seal = seal_of_row("record", record)
    return filed_record(file, record, level, seal.digest if seal else "", test)


def filed_record(
    file: AnchorFile, record: Record, level: int, digest: str, test: LoadTest | None = None
) -> Iterator[Block]:
    """With the steps of `test`, which a dossier leaves to the certificate that follows."""
    about: list[tuple[str, Cell]] = [
        (_("Recorded by"), f"{record.author}, {when(record.received_at)}"),
        (_("Protocol"), str(record.protocol or "")),
    ]
    more = [(_("Reason"), record.reason), (_("Seal"), digest)]
    yield blocks.facts([*about, *(row for row in more if row[1])], 1, tight=True)
    if not record.protocol:
        yield blocks.notice(_("Made with no approved protocol (Guide §4.8)."))
    for part in parts_of(FORMS[record.form], record.data):
        yield from section(part.title, [blocks.facts(part.facts, tight=True)], level)
        for table in part.tables:
            if rows := [[cell or NOTHING for cell in row] for row in table.rows]:
                yield blocks.paragraph(table.title, leads=True)
                yield blocks.table(table.headings, rows)
    judged = test.evaluation if test and test.judged else None
    if judged and judged.figures["steps"]:
        yield from section(f"{_('Steps')} · {test}", [steps_table(judged.figures)], level)
    if checks := [check.to_json(active_language()) for check in file.checks(record)]:
        yield from section(_("Checks"), [blocks.checks(checks, tight=True)], level)
    attached = file.anchor.recordfiles.all()
    if names := [each.attachment.name for each in attached if each.form == record.form]:
        yield from section(_("Photos and documents"), [blocks.bullets(names)], level)


def nonconformity_table(found: list[Nonconformity]) -> list[Block]:
    rows: list[list[Cell]] = []
    for each in found:
        finding = "{title} ({clause})\n{message}".format_map(each.finding)
        if not each.breached:
            finding += f" {_('The record no longer shows this.')}"
        if each.closed_at:
            closing = f"{each.closed_by}, {when(each.closed_at)}\n{each.reason}"
            rows.append([finding, blocks.badge("complete", _("Closed")), closing])
        else:
            rows.append([finding, blocks.badge("conflict", _("Not closed")), ""])
    return [blocks.table([_("Finding"), _("State"), _("Who and why")], rows)] if rows else []
