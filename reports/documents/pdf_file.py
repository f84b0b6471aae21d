"""Writes a PDF's objects straight to a file. pypdf's writer holds them all: 0.5 GB a dossier."""

from io import BufferedIOBase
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
        value = self.adopt(value, {} if copies is None else copies)
        self.offsets[place.idnum - 1] = self.file.tell()
        self.file.write(b"%d 0 obj\n" % place.idnum)
        value.write_to_stream(self.file)
        self.file.write(b"\nendobj\n")
        return place

    def adopt(self, value: Any, copies: Copies) -> Any:
        """The value, referring only to objects of this file."""
        kind = type(value)
        if kind is IndirectObject and value.pdf is not None:
            if value.idnum not in copies:
                copies[value.idnum] = self.reserve()
                self.write(value.get_object(), copies[value.idnum], copies)
            return copies[value.idnum]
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
