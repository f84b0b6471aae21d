"""Binds PDF/A files into one, with bookmarks and running page numbers.

Typst holds a whole document in memory, so a dossier is printed in parts. Binding also lets it carry
each certificate's pages as they were issued.
"""

import json
from collections.abc import Callable, Iterator, Sequence
from io import BytesIO
from itertools import accumulate, pairwise
from pathlib import Path
from typing import Any, NamedTuple

from django.utils.translation import gettext as _
from pypdf import PdfReader
from pypdf.generic import ArrayObject, IndirectObject, NameObject, NumberObject, TextStringObject

from reports.documents.pdf_file import Copies, PdfFile, dictionary, stream
from reports.documents.typeset import compile_source, template

NUMBERS_AT_ONCE = 100


class Part(NamedTuple):
    title: str
    path: Path
    """Parts may share a file, and then take its pages in turn."""
    page_count: int
    """With none, it is only a bookmark to the page that follows."""
    nested: bool = False
    """Whether its bookmark goes under that of the last part that is not."""
    caution: str = ""
    """For the head of each of its pages."""


class Bookmark(NamedTuple):
    title: str
    page: IndirectObject
    below: list["Bookmark"]


def _opened(source: BytesIO | Path) -> PdfReader:
    """Only our own files come here, and a lenient reader would first visit every object."""
    return PdfReader(source, strict=True)


def page_count(content: bytes) -> int:
    with _opened(BytesIO(content)) as reader:
        root: Any = reader.root_object
        return int(root["/Pages"]["/Count"])


def page_counts(content: bytes) -> list[int]:
    """Of each of several documents that were printed together."""
    with _opened(BytesIO(content)) as reader:
        marks: Any = reader.outline
        starts: Any = [*map(reader.get_destination_page_number, marks), len(reader.pages)]
        return [end - start for start, end in pairwise(starts)]


def bind(parts: Sequence[Part], target: Path, report: Callable[[float], None]) -> None:
    """The first part gives the whole its title, its colour profile and its PDF/A metadata."""
    with target.open("wb") as file:
        pdf = PdfFile(file)
        tree, numbers = pdf.reserve(), list(_numbers(pdf, parts))
        pages = [pdf.reserve() for _number in numbers]
        starts = accumulate((part.page_count for part in parts), initial=0)
        marks: list[Bookmark] = []
        slots: dict[Path, list[tuple[IndirectObject, IndirectObject]]] = {}
        for part, (start, end) in zip(parts, pairwise(starts), strict=True):
            mark = Bookmark(part.title, pages[start], [])
            (marks[-1].below if part.nested else marks).append(mark)
            for at in range(start, end):
                slots.setdefault(part.path, []).append((pages[at], numbers[at]))
        for done, (path, own) in enumerate(slots.items()):
            _add_pages(pdf, path, tree, own)
            report(done / len(slots))
        kids = {"Kids": ArrayObject(pages), "Count": NumberObject(len(pages))}
        pdf.write(dictionary(Type=NameObject("/Pages"), **kids), tree)
        outline = pdf.reserve()
        ends = _add_bookmarks(pdf, marks, outline)
        pdf.write(dictionary(Count=NumberObject(len(marks)), **ends), outline)

        first: Any = _opened(parts[0].path)
        kept = ("Type", "Metadata", "OutputIntents", "Lang")
        root = dictionary(
            **{key: first.root_object.raw_get(f"/{key}") for key in kept},
            Pages=tree,
            Outlines=outline,
            PageMode=NameObject("/UseOutlines"),
        )
        pdf.finish(pdf.write(root), pdf.write(first.trailer["/Info"]), first.trailer["/ID"])


def _add_pages(
    pdf: PdfFile,
    path: Path,
    tree: IndirectObject,
    slots: list[tuple[IndirectObject, IndirectObject]],
) -> None:
    """Each slot is where a page goes, and the drawing of its number."""
    before, after = pdf.write(stream(b"q\n")), pdf.write(stream(b"\nQ /DossierPage Do"))
    with _opened(path) as reader:
        pages: list[Any] = list(zip(reader.pages, slots, strict=True))
        copies = {page.indirect_reference.idnum: place for page, (place, _number) in pages}
        for page, (place, number) in pages:
            # Copied, as pages may share them.
            resources = page["/Resources"]
            drawn = dictionary(DossierPage=number)
            drawn.update(resources.get("/XObject", dictionary()).get_object())
            own = dictionary()
            own.update(resources | dictionary(XObject=drawn))
            contents = ArrayObject([before, page.raw_get("/Contents"), after])
            page.update(dictionary(Parent=tree, Resources=own, Contents=contents))
            # A signature is of the part's own bytes, and would be a broken one here.
            notes = [each.get_object() for each in page.get("/Annots", ArrayObject()).get_object()]
            kept = [pdf.write(each, None, copies) for each in notes if each.get("/FT") != "/Sig"]
            page.update(dictionary(Annots=ArrayObject(kept)))
            pdf.write(page, place, copies)


def _numbers(pdf: PdfFile, parts: Sequence[Part]) -> Iterator[IndirectObject]:
    """For each page in turn, a drawing of its number and its caution."""
    label = _("Dossier, page {page} of {pages}")
    cautions = [part.caution for part in parts for _page in range(part.page_count)]
    count = len(cautions)
    labels = [(label.format(page=n, pages=count), said) for n, said in enumerate(cautions, 1)]
    for start in range(0, count, NUMBERS_AT_ONCE):
        batch = {"labels": json.dumps(labels[start : start + NUMBERS_AT_ONCE])}
        copies: Copies = {}
        with _opened(BytesIO(compile_source(template("numbers.typ"), batch, timestamp=0))) as read:
            pages: Any = read.pages
            for page in pages:
                form = stream(
                    page["/Contents"].get_data(),
                    Subtype=NameObject("/Form"),
                    BBox=page["/MediaBox"],
                    Resources=page.raw_get("/Resources"),
                )
                yield pdf.write(form, copies=copies)


def _add_bookmarks(pdf: PdfFile, marks: list[Bookmark], parent: IndirectObject) -> dict[str, Any]:
    """Returns the entries by which their parent finds them."""
    places = [None, *(pdf.reserve() for _mark in marks), None]
    for mark, before, place, after in zip(marks, places, places[1:], places[2:], strict=False):
        assert place is not None
        item = dictionary(
            Title=TextStringObject(mark.title),
            Dest=ArrayObject([mark.page, NameObject("/Fit")]),
            Parent=parent,
            Prev=before,
            Next=after,
            # A negative count shows it closed.
            Count=NumberObject(-len(mark.below)) if mark.below else None,
            **_add_bookmarks(pdf, mark.below, place),
        )
        pdf.write(item, place)
    return {"First": places[1], "Last": places[-2]}
