"""Puts a handover dossier together: its front matter, the protocol and each chosen anchor."""

from collections.abc import Callable
from itertools import accumulate
from pathlib import Path

from django.utils.translation import gettext as _

from reports.documents import front_matter
from reports.documents.across import across_anchors
from reports.documents.anchor_pages import Filed, anchor_document
from reports.documents.binding import Part, bind, page_count, page_counts
from reports.documents.blocks import Block, Document
from reports.documents.issuing import certificate_of, issued
from reports.documents.printing import print_together
from reports.documents.records import protocol_document
from reports.documents.typeset import forget_layouts
from reports.models.documents import Dossier
from reports.tested import add_details
from testing.models import Protocol

PRINTING_SHARE = 0.8
"""Of the job's time. The rest is binding."""
# Anchors printed together share their fonts and much of their layout, but are held in memory.
READ_AT_ONCE, PRINTED_AT_ONCE = 40, 8
MOST_PAGES_REMEMBERED = 4


class Compilation:
    """Prints one dossier into a folder. Use it `as_printed`."""

    def __init__(self, dossier: Dossier, folder: Path, signer: Block | None = None) -> None:
        self.dossier, self.project, self.folder = dossier, dossier.project, folder
        self.signer = signer
        self.parts: list[Part] = []
        self.entries: list[front_matter.Entry] = []
        self.appendices: list[Part] = []
        self.file_count = 0

    def write(self, target: Path, report: Callable[[float], None]) -> int:
        """Returns the number of pages."""
        if protocol := Protocol.in_force(self.project.pk) or self.project.protocols.first():
            self.parts.append(self._printed(protocol_document(protocol)))
        ids = list(self.dossier.anchors().values_list("pk", flat=True))
        for start in range(0, len(ids), READ_AT_ONCE):
            files = Filed.read(ids[start : start + READ_AT_ONCE])
            add_details(file.anchor.acceptance for file in files)
            for first in range(0, len(files), PRINTED_AT_ONCE):
                self._add_anchors(
                    files[first : first + PRINTED_AT_ONCE],
                    lambda: report(PRINTING_SHARE * len(self.entries) / len(ids)),
                )
        self.appendices = list(map(self._printed, across_anchors(self.dossier, ids)))
        parts = [*self._front(protocol), *self.parts, *self.appendices]
        bind(parts, target, lambda share: report(PRINTING_SHARE + (1 - PRINTING_SHARE) * share))
        return sum(part.page_count for part in parts)

    def _kept(self, content: bytes) -> Path:
        self.file_count += 1
        path = self.folder / f"{self.file_count}.pdf"
        path.write_bytes(content)
        return path

    def _print(self, documents: list[Document]) -> bytes:
        content = print_together(self.project, documents, numbered=False).content
        if page_count(content) > MOST_PAGES_REMEMBERED:
            forget_layouts()
        return content

    def _printed(self, document: Document) -> Part:
        content = self._print([document])
        return Part(document.title, self._kept(content), page_count(content))

    def _own_pages(self, files: list[Filed]) -> dict[str, Part]:
        """By name, for the anchors that have any."""
        documents = list(filter(None, map(anchor_document, files)))
        if not documents:
            return {}
        content = self._print(documents)
        path = self._kept(content)
        counts = page_counts(content) if documents[1:] else [page_count(content)]
        names = [each.subject for each in documents]
        return {name: Part(name, path, count) for name, count in zip(names, counts, strict=True)}

    def _add_anchors(self, files: list[Filed], tell: Callable[[], None]) -> None:
        pages = self._own_pages(files)
        cautions = {
            "superseded": _("Superseded: this certificate no longer stands."),
            "under review": _("Under review: this acceptance has since been put in doubt."),
        }
        url = self.dossier.site_url
        for file in files:
            own = pages.get(file.anchor.name, Part(file.anchor.name, self.folder, 0))
            is_printed = bool(own.page_count or file.tests)
            self.entries.append(
                front_matter.entry_of(file, len(self.parts) if is_printed else None)
            )
            self.parts += [own] if is_printed else []
            for test in file.tests:
                seal = file.seals.get(test.pk)
                content = (issued(seal, url) if seal else certificate_of(test, url)).content
                title = f"{test.get_kind_display()} #{test.number}"
                caution = cautions.get(file.currencies.get(test.pk, ""), "")
                self.parts.append(
                    Part(title, self._kept(content), page_count(content), True, caution)
                )
            tell()

    def _front(self, protocol: Protocol | None) -> list[Part]:
        """Their page numbers depend on their own lengths, so they are printed until those fit."""
        drawn = front_matter.the_wall(self.dossier, self.entries)
        wall = [self._printed(drawn)] if drawn else []
        lengths, found = (0, 0), (1, 1)
        while found != lengths:
            lengths = found
            register_at = 1 + lengths[0] + sum(part.page_count for part in wall)
            counts = (part.page_count for part in (*self.parts, *self.appendices))
            starts = list(accumulate(counts, initial=register_at + lengths[1]))
            register = self._printed(front_matter.register(self.dossier, self.entries, starts))
            contents = [(part.title, 1 + lengths[0]) for part in wall]
            contents.append((register.title, register_at))
            contents += [(f"{_('Protocol')} {protocol}", starts[0])] if protocol else []
            if self.parts[bool(protocol) :]:
                contents.append((_("Records and certificates"), starts[bool(protocol)]))
            for place, part in enumerate(self.appendices, len(self.parts)):
                contents.append((part.title, starts[place]))
            cover = self._printed(
                front_matter.cover(self.dossier, self.entries, protocol, contents, self.signer)
            )
            found = cover.page_count, register.page_count
        return [cover, *wall, register]
