"""From a file's bytes to its cells."""

import csv
import io

from python_calamine import CalamineWorkbook

from anchorsite.tables.grid import Grid


def read_grid(content: bytes | str, *, sheet: str | None = None) -> Grid:
    """CSV, a paste, XLSX, XLS or ODS. Raises TableError."""
    if isinstance(content, bytes) and content.startswith((b"PK", b"\xd0\xcf")):
        book = CalamineWorkbook.from_filelike(io.BytesIO(content))
        name = sheet or book.sheet_names[0]
        return Grid(book.get_sheet_by_name(name).to_python(False), tuple(book.sheet_names), name)
    if isinstance(content, bytes):
        try:
            content = content.decode("utf-8-sig")
        except UnicodeDecodeError:
            content = content.decode("cp1252")
    delimiter = next((mark for mark in "\t;" if mark in content), ",")
    rows = [
        [c.strip() for c in row] for row in csv.reader(io.StringIO(content), delimiter=delimiter)
    ]
    width = max(map(len, rows), default=0)
    return Grid([row + [""] * (width - len(row)) for row in rows], delimiter=delimiter)
