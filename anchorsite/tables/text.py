"""Delimited text, whatever its encoding and delimiter."""

import codecs
import csv
import re
from collections.abc import Iterator
from contextlib import suppress
from itertools import islice

from anchorsite.plain.wording import Message
from anchorsite.tables.grid import Grid, Row, TableError, check_extent, squared

LONGEST_LINE = 100_000
_DELIMITERS = "\t;|, "
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)
_LINE = re.compile(r"[^\r\n]+(?:\r*\n|\r)?|\r?\n|\r")
_SEP = re.compile(r'"?sep=([^\w\r\n"])"?[,;\t]*(?=[\r\n])', re.IGNORECASE)
_NOT_A_TABLE = re.compile(r"%PDF|\{\\rtf", re.IGNORECASE)
_MARKUP = re.compile(
    r"\s{0,99}(?:<(?:\?xml|!doctype|html|table|meta|head|body)|MIME-Version)", re.I
)
_ACCENTED_WORD = re.compile(r"[a-z][áéíóúñü]|[áéíóúñ][a-z]|[A-Z][ÁÉÍÓÚÑ][A-Z]")
_GARBLED_WORD = re.compile(r"[a-z][^\0-\x7fà-ÿß’]+[a-z]")
_CONTROL = re.compile("[\0-\x08\x0e-\x19\ud800-\udfff]")
_NUMBER = re.compile(r"\s*[+-]?\d(?:[\d.,:/-]| \d{3}\b)*\s*")
_SPACES = re.compile(r" +(?![ (\[])")
_INVISIBLE = " \t\r\n\xa0\u202f\u200b\ufeff"


def decoded(content: bytes) -> str:
    """By its byte-order mark, else as UTF-8, else in the code page that spells words."""
    encoding = next((name for mark, name in _MARKS if content.startswith(mark)), "")
    start = content[:400]
    if not encoding and start.count(0) > len(start) / 4:
        encoding = "utf-16-le" if start[1::2].count(0) > start[::2].count(0) else "utf-16-be"
    with suppress(UnicodeDecodeError):
        return content.decode(encoding or "utf-8")
    if encoding:
        raise TableError(Message("This is not a table. Use CSV, XLSX, XLS or ODS."))

    def words_spelt(code_page: str) -> int:
        text = content[:LONGEST_LINE].decode(code_page, "replace")
        return len(_ACCENTED_WORD.findall(text)) - len(_GARBLED_WORD.findall(text))

    # Excel's three kinds of CSV. Windows wins a tie.
    code_page = max(["cp1252", "mac_roman", "cp850"], key=words_spelt)
    with suppress(UnicodeDecodeError):
        return content.decode(code_page)
    return content.decode("latin-1")


def read_text(text: str, delimiter: str = "") -> Grid:
    # A logger pads its file with NUL, and DOS ends one with Ctrl-Z.
    text = text.lstrip("\ufeff").rstrip("\0\x1a\r\n\t ")
    if _MARKUP.match(text):
        reason = Message(
            "This is a web page (HTML) or XML, whatever its name says. Open it in a spreadsheet, "
            "and save it anew as XLSX or CSV."
        )
        raise TableError(reason)
    if _NOT_A_TABLE.match(text) or _CONTROL.search(text):
        raise TableError(Message("This is not a table. Use CSV, XLSX, XLS or ODS."))
    if declared := _SEP.match(text):
        delimiter, text = declared[1], text[declared.end() :]
    elif not delimiter:
        delimiter = max(_DELIMITERS, key=lambda candidate: _fit(text, candidate))
    text = _with_bare_dittos(text, delimiter)
    # A spreadsheet may save a million empty rows after the table.
    if after := _LINE.search(text, len(text.rstrip(delimiter + "\r\n"))):
        text = text[: after.end()]
    check_extent(max(text.count("\n"), text.count("\r") // 2), 1)

    rows: list[Row] = []
    lengths, width = [], 0
    try:
        for cells in _records(text, delimiter):
            lengths.append(len(cells))
            while cells and not cells[-1]:
                cells.pop()
            width = max(width, len(cells))
            check_extent(len(rows) + 1, width)
            rows.append(tuple([_cell(cell, delimiter) for cell in cells]))
    except csv.Error:
        reason = Message("A quotation mark is not closed, or the row is far too long.")
        raise TableError(reason, len(rows) + 1) from None
    return Grid(squared(rows), delimiter=delimiter, lengths=lengths)


def _with_bare_dittos(text: str, delimiter: str) -> str:
    """Typed bare, a ditto mark would open a quotation. One or two are more likely slips."""
    cell = rf'(?:"|[^"\r\n{re.escape(delimiter)}]*+)'
    if f'"{delimiter}' not in text:
        return text
    line = re.compile(
        rf'^(?=[^"\n]*+"){cell}(?:{re.escape(delimiter)}{cell})++(?=\r?$)', re.MULTILINE
    )
    mended, count = line.subn(lambda found: found[0].replace('"', "〃"), text)
    return mended if count > 2 else text


def _records(text: str, delimiter: str) -> Iterator[list[str]]:
    if delimiter == " ":
        return (_split_at_spaces(line.strip()) for line in _lines(text))
    return csv.reader(_lines(text), delimiter=delimiter, skipinitialspace=True)


def _lines(text: str) -> Iterator[str]:
    for line in _LINE.finditer(text):
        if line.end() - line.start() > LONGEST_LINE:
            raise csv.Error
        yield line[0]


def _split_at_spaces(line: str) -> list[str]:
    aligned_words = "  " in line and not any(map(_NUMBER.fullmatch, line.split()))
    return re.split("  +", line) if aligned_words else _SPACES.split(line)


def _fit(text: str, delimiter: str) -> int:
    """How many rows it splits, and how many numbers it sets apart in them."""
    fit = 0
    with suppress(csv.Error):
        for cells in islice(_records(text[:LONGEST_LINE], delimiter), 500):
            numbers = sum(1 for cell in cells if _NUMBER.fullmatch(cell))
            # Spaces also stand in titles, and around other delimiters.
            if len(cells) > 1 and (delimiter != " " or numbers == len(cells)):
                fit += 1 + numbers
    return fit


def _cell(text: str, delimiter: str) -> str:
    if "\n" in text or "\r" in text:
        # A stray quotation mark would swallow the rows after it without a trace.
        later_lines = text.splitlines()[1:]
        if any(
            delimiter in line and any(map(_NUMBER.fullmatch, line.split(delimiter)))
            for line in later_lines
        ):
            raise csv.Error
    text = text.strip(_INVISIBLE)
    # How an export keeps a spreadsheet from turning 007 into 7.
    return text[2:-1] if text.startswith('="') and text.endswith('"') else text
