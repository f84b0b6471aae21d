"""Binds PDF/A files into one, with bookmarks and running page numbers.

Typst holds a whole document in memory, so a dossier is printed in parts. Binding also lets it carry
each certificate's pages as they were issued.
"""

import json
from collections.abc import Callable, Sequence
from io import BytesIO
from pathlib import Path
from typing import Any, NamedTuple

from django.utils.translation import gettext as _
from pypdf import PdfReader, PdfWriter
from pypdf.generic import ArrayObject, DecodedStreamObject, DictionaryObject, NameObject

from reports.documents.typeset import compile_source, template

NUMBERS_AT_ONCE = 500


class Part(NamedTuple):
    title: str
    path: Path
    page_count: int
    nested: bool = False
    """Whether its bookmark goes under that of the last part that is not."""


def page_count(content: bytes) -> int:
    return len(PdfReader(BytesIO(content)).pages)


def bind(parts: Sequence[Part], target: Path, report: Callable[[float], None]) -> None:
    """The first part gives the whole its title, its colour profile and its PDF/A metadata."""
    writer = PdfWriter(clone_from=parts[0].path)
    writer.pdf_header = "%PDF-1.7"
    writer.root_object.pop("/Outlines", None)
    writer.page_mode = "/UseOutlines"
    parent = writer.add_outline_item(title=parts[0].title, page_number=0)
    for place, part in enumerate(parts[1:]):
        reader = PdfReader(part.path)
        first, *_rest = [writer.add_page(page) for page in reader.pages]
        # Or the writer keeps every reader alive.
        writer.reset_translation(reader)
        above = parent if part.nested else None
        mark = writer.add_outline_item(
            title=part.title, page_number=first, parent=above, is_open=False
        )
        parent = above or mark
        report(place / len(parts))
    _number(writer)
    writer.write(target)


def _number(writer: PdfWriter) -> None:
    """pypdf's own overlay parses every page's drawing, which takes longer than printing it."""
    pages: list[Any] = list(writer.pages)
    label = _("Dossier, page {page} of {pages}")
    before, after = _stream(writer, b"q\n"), _stream(writer, b"\nQ /DossierPage Do")
    for start in range(0, len(pages), NUMBERS_AT_ONCE):
        batch = pages[start : start + NUMBERS_AT_ONCE]
        labels = [label.format(page=start + n + 1, pages=len(pages)) for n in range(len(batch))]
        printed = compile_source(
            template("numbers.typ"), {"labels": json.dumps(labels)}, timestamp=0
        )
        numbers: Any = PdfReader(BytesIO(printed))
        for page, number in zip(batch, numbers.pages, strict=True):
            form = _stream(
                writer,
                number["/Contents"].get_data(),
                Subtype=NameObject("/Form"),
                BBox=ArrayObject(number.mediabox),
                Resources=number["/Resources"].clone(writer),
            )
            # Copied, as pages may share them.
            resources = DictionaryObject(page["/Resources"])
            drawn = resources.get("/XObject", DictionaryObject()).get_object()
            resources[NameObject("/XObject")] = DictionaryObject(
                {**drawn, NameObject("/DossierPage"): form}
            )
            page[NameObject("/Resources")] = resources
            page[NameObject("/Contents")] = ArrayObject([before, page.raw_get("/Contents"), after])
        writer.reset_translation(numbers)


def _stream(writer: PdfWriter, data: bytes, **entries: Any) -> Any:
    stream = DecodedStreamObject()
    stream.set_data(data)
    stream.update({NameObject(f"/{key}"): value for key, value in entries.items()})
    return writer._add_object(stream)
