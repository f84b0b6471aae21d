"""What a handover dossier holds: a summary, the contents, the protocol and every anchor."""

from collections import Counter
from collections.abc import Callable
from functools import partial
from itertools import accumulate
from pathlib import Path

from django.utils import timezone
from django.utils.translation import gettext as _

from anchorsite.audit import history
from anchorsite.templatetags.ui import NOTHING, amount, beside, when
from anchorsite.web.languages import say
from designs.models import Anchor, Status
from reports.charts.residual import residual_load
from reports.documents import blocks
from reports.documents.binding import Part, bind, page_count
from reports.documents.blocks import Block, Cell, Document, section
from reports.documents.issuing import certificate_of
from reports.documents.printing import Pdf, print_pdf
from reports.documents.records import (
    nonconformity_table,
    place_of,
    protocol_document,
    record_blocks,
)
from reports.models.documents import Dossier
from reports.tested import add_details
from testing.methods import title_of
from testing.models import LoadTest, Protocol
from testing.models.doubts import Stage
from testing.records.checking import AnchorFile
from testing.records.forms import FORMS
from testing.seals.chain import currency_of, seal_of

LOSS_COLUMN = 4
PRINTING_SHARE = 0.8
"""Of the job's time. The rest is binding."""


class Compilation:
    """Prints one dossier into a folder. Use it `as_printed`."""

    def __init__(self, dossier: Dossier, folder: Path, signer: Block | None = None) -> None:
        self.dossier, self.project, self.folder = dossier, dossier.project, folder
        self.signer = signer
        self.parts: list[Part] = []
        # Gathered as each anchor is printed, so that the summary agrees with its pages.
        self.statuses: Counter[str] = Counter()
        self.open_count = 0
        self.entries: list[tuple[list[Cell], int]] = []

    def write(self, target: Path, report: Callable[[float], None]) -> int:
        """Returns the number of pages."""
        if protocol := Protocol.in_force(self.project.pk) or self.project.protocols.first():
            self._add(_("Protocol"), self._print(partial(protocol_document, protocol)))
        anchors = self.project.anchors.filter(removed=False)
        if self.dossier.front_name:
            anchors = anchors.filter(work_front=self.dossier.work_front_id or 0)
        ids = list(anchors.values_list("pk", flat=True))
        related = Anchor.objects.select_related("work_front", "ground_zone", "anchor_type")
        for place, anchor_id in enumerate(ids):
            self._add_anchor(related.get(pk=anchor_id))
            report(PRINTING_SHARE * (place + 1) / len(ids))
        parts = [self._front(protocol), *self.parts]
        bind(parts, target, lambda share: report(PRINTING_SHARE + (1 - PRINTING_SHARE) * share))
        return sum(part.page_count for part in parts)

    def _print(self, build: Callable[[], Document]) -> Pdf:
        return print_pdf(self.project, build, numbered=False)

    def _add(self, title: str, pdf: Pdf, *, nested: bool = False) -> None:
        path = self.folder / f"{len(self.parts)}.pdf"
        path.write_bytes(pdf.content)
        self.parts.append(Part(title, path, page_count(pdf.content), nested))

    def _add_anchor(self, anchor: Anchor) -> None:
        tests = anchor.load_tests.filter(cancelled=False).select_related("evaluation", "decision")
        in_order = list(tests.order_by("number"))
        open_count = anchor.nonconformities.open().count()
        self.statuses[anchor.status] += 1
        self.open_count += open_count
        self.entries.append((_entry(anchor, open_count), len(self.parts)))
        self._add(anchor.name, self._print(partial(_anchor_document, anchor, in_order)))
        for test in in_order:
            title = f"{test.get_kind_display()} #{test.number}"
            self._add(title, certificate_of(test, self.dossier.site_url), nested=True)

    def _front(self, protocol: Protocol | None) -> Part:
        """The contents' page numbers depend on its own length, so it is printed until they fit."""
        length, found = 0, 1
        while found != length:
            length = found
            content = self._print(partial(self._summary, protocol, length)).content
            found = page_count(content)
        path = self.folder / "front.pdf"
        path.write_bytes(content)
        return Part(_("Summary and contents"), path, length)

    def _summary(self, protocol: Protocol | None, length: int) -> Document:
        project = self.project
        starts = list(accumulate((part.page_count for part in self.parts), initial=length + 1))
        last_seal = project.seals.last()
        about: list[tuple[str, Cell]] = [
            *((history.label_of(k), getattr(project, k)) for k in ("name", "client", "location")),
            (_("Printed"), f"{self.dossier.asked_by}, {when(timezone.now())}"),
            (_("Anchors"), str(len(self.entries))),
            (_("Open nonconformities"), str(self.open_count)),
            (_("The project's last seal"), last_seal.digest if last_seal else ""),
        ]
        counts: list[list[Cell]] = [
            [blocks.badge(status, label), str(count)]
            for status, label in Status.choices
            if (count := self.statuses[status])
        ]
        body = [blocks.facts(about, 1)]
        if not (protocol and protocol.approved_at):
            body.append(blocks.warning(_("No protocol is approved (Guide §4.8).")))
        if counts:
            body += section(_("Summary"), [blocks.table([_("Status"), _("Anchors")], counts)])
        head = [_("Anchor"), _("Status"), blocks.headed(_("Lock-off load"), "kN")]
        head += [blocks.headed(_("Creep index"), "mm"), f"{_('Load loss')} (%)"]
        head += [
            blocks.headed(_("Apparent free length"), "m"),
            _("Open nonconformities"),
            _("Page"),
        ]
        rows = [[*cells, str(starts[place])] for cells, place in self.entries]
        if protocol:
            rows.insert(0, [f"{_('Protocol')} {protocol}", *[""] * 6, str(starts[0])])
        if all(row[LOSS_COLUMN] in ("", NOTHING) for row in rows):
            del head[LOSS_COLUMN]
            for row in rows:
                del row[LOSS_COLUMN]
        contents = blocks.table(head, rows)
        # Were it to follow its numbers, the length might never settle.
        contents["widths"][-1] = 8
        body += section(_("Contents"), [contents] if rows else [])
        subject = self.dossier.front_name or _("Whole project")
        return Document(_("Handover dossier"), subject, body, signer=self.signer)


def _entry(anchor: Anchor, open_count: int) -> list[Cell]:
    add_details([anchor.acceptance])
    known = anchor.acceptance.get
    bounds = known("free_length_min_m"), known("free_length_max_m")
    return [
        anchor.name,
        blocks.badge(anchor.status, anchor.get_status_display()),
        amount(known("lock_off_load_kn"), "kN", symbol=False),
        beside(known("creep_index_mm"), known("creep_limit_mm"), unit="mm"),
        beside(known("load_loss_percent"), known("load_loss_limit_percent")),
        beside(known("apparent_free_length_m"), *bounds, unit="m"),
        str(open_count or NOTHING),
    ]


def _anchor_document(anchor: Anchor, tests: list[LoadTest]) -> Document:
    file, status = AnchorFile(anchor), blocks.badge(anchor.status, anchor.get_status_display())
    successor = f"{_('Replaced by')} {anchor.replaced_by}" if anchor.replaced_by else ""
    nothing = blocks.paragraph(_("None is on record."))
    found = list(anchor.nonconformities.select_related("closed_by"))
    body = [
        blocks.outcome((_("Status"), status, successor)),
        blocks.facts(place_of(anchor)),
        *section(_("Load tests"), [_tests_table(tests) if tests else nothing]),
        *section(_("Doubts"), _doubts_table(anchor)),
        *section(_("Nonconformities"), nonconformity_table(found)),
    ]
    for form in FORMS.values():
        records = file.of(form.key)
        for record in records:
            title = f"{say(form.title)} · v{record.version}"
            body += section(title, record_blocks(file, record, 2))
        if not records and not form.repeats:
            body += section(say(form.title), [nothing])
    if chart := residual_load(anchor):
        body.append(blocks.charts([chart]))
    return Document(_("Anchor"), anchor.name, body)


def _doubts_table(anchor: Anchor) -> list[Block]:
    rows: list[list[Cell]] = [
        [
            doubt.message,
            blocks.badge("decided" if doubt.closed_at else "conflict", doubt.get_stage_display()),
            f"{doubt.closed_by}, {when(doubt.closed_at)}: {doubt.reason}"
            if doubt.closed_at
            else "",
        ]
        for doubt in anchor.doubts.exclude(stage=Stage.LAPSED).select_related("closed_by")
    ]
    return [blocks.table([_("Doubt"), _("State"), _("Reason")], rows)] if rows else []


def _tests_table(tests: list[LoadTest]) -> Block:
    rows: list[list[Cell]] = []
    for test in tests:
        judged, decision = test.evaluation if test.judged else None, test.decision
        if (seal := seal_of(test)) is None:
            standing = blocks.badge("", _("DRAFT: not decided"))
        elif (currency := currency_of(seal)) == "current":
            standing = blocks.badge("current", _("Current"))
        elif currency == "under review":
            standing = blocks.badge("conflict", _("Under review"))
        else:
            standing = blocks.badge("superseded", _("Superseded"))
        rows.append(
            [
                f"{test.get_kind_display()} #{test.number}",
                say(title_of(test.inputs)),
                blocks.badge(judged.verdict, judged.get_verdict_display()) if judged else NOTHING,
                blocks.badge(decision.decision, decision.get_decision_display())
                if decision
                else NOTHING,
                standing,
            ]
        )
    head = [_("Load test"), _("Method"), _("Verdict"), _("Decision"), _("Test certificate")]
    return blocks.table(head, rows)
