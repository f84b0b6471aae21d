"""Writes a PDF's objects straight to a file. pypdf's writer holds them all: 0.5 GB a dossier."""

import re
from io import BufferedIOBase, BytesIO
from typing import Any

from pypdf.generic import (
    ArrayObject,
    DecodedStreamObject,
    DictionaryObject,
    IndirectObject,
    NameObject,
    NumberObject,
)

Copies = dict[int, IndirectObject]
"""For one source file: where each of its objects has gone."""
_REFERENCE = re.compile(rb"(\d+) 0 R\b")
_OBJECT = re.compile(rb"\d+ 0 obj\s(.*?)(?:(?<=>>)\s*(stream\r?\n)|\sendobj)", re.DOTALL)
_LENGTH = re.compile(rb"/Length (\d+)\s*[/>]")


def dictionary(**entries: Any) -> DictionaryObject:
    return DictionaryObject({NameObject(f"/{k}"): v for k, v in entries.items() if v is not None})


def stream(data: bytes, **entries: Any) -> DecodedStreamObject:
    made = DecodedStreamObject()
    made.set_data(data)
    made.update(dictionary(**entries))
    return made


class PdfFile:
    def __init__(self, file: BufferedIOBase) -> None:
        self.file = file
        self.offsets: list[int] = []
        file.write(b"%PDF-1.7\n%\x80\x80\x80\x80\n")

    def reserve(self) -> IndirectObject:
        self.offsets.append(0)
        return IndirectObject(len(self.offsets), 0, None)

    def write(
        self, value: Any, place: IndirectObject | None = None, copies: Copies | None = None
    ) -> IndirectObject:
        """With all that it refers to in its source file, which is changed in doing so."""
        place = self.reserve() if place is None else place
        written = BytesIO()
        self.adopt(value, {} if copies is None else copies).write_to_stream(written)
        return self._put(place, written.getvalue())

    def _put(self, place: IndirectObject, content: bytes) -> IndirectObject:
        self.offsets[place.idnum - 1] = self.file.tell()
        self.file.write(b"%d 0 obj\n%b\nendobj\n" % (place.idnum, content))
        return place

    def _copy(self, source: Any, number: int, copies: Copies) -> IndirectObject:
        """As bytes where it can, since parsing fonts would take most of a dossier's binding.

        An object with users' text outside a stream must be given to `write` instead.
        """
        if number in copies:
            return copies[number]
        place = copies[number] = self.reserve()
        data, start = source.stream.getvalue(), source.xref[0].get(number)
        found = _OBJECT.match(data, start) if start else None
        length = found and _LENGTH.search(found[1])
        if not found or (found[2] and not length):
            return self.write(source.get_object(number), place, copies)
        content = _REFERENCE.sub(
            lambda each: b"%d 0 R" % self._copy(source, int(each[1]), copies).idnum, found[1]
        )
        if found[2] and length:
            content += b"\nstream\n%b\nendstream" % data[found.end() : found.end() + int(length[1])]
        return self._put(place, content)

    def adopt(self, value: Any, copies: Copies) -> Any:
        """The value, referring only to objects of this file."""
        kind = type(value)
        if kind is IndirectObject and value.pdf is not None:
            return self._copy(value.pdf, value.idnum, copies)
        if issubclass(kind, dict):
            value.update({key: self.adopt(each, copies) for key, each in dict.items(value)})
        elif issubclass(kind, list):
            value[:] = [self.adopt(each, copies) for each in value]
        return value

    def finish(self, root: IndirectObject, info: IndirectObject, identity: ArrayObject) -> None:
        start, size = self.file.tell(), len(self.offsets) + 1
        self.file.write(b"xref\n0 %d\n0000000000 65535 f \n" % size)
        self.file.writelines(b"%010d 00000 n \n" % offset for offset in self.offsets)
        self.file.write(b"trailer\n")
        trailer: Any = dictionary(Size=NumberObject(size), Root=root, Info=info, ID=identity)
        trailer.write_to_stream(self.file)
        self.file.write(b"\nstartxref\n%d\n%%%%EOF\n" % start)
