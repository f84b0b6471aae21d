"""Rows as XLSX or CSV, written through a temporary file so that memory stays constant."""

import csv
import io
import re
import tempfile
from collections.abc import Callable, Iterable, Mapping, Sequence
from datetime import date, datetime
from decimal import Decimal
from typing import IO, Any, NamedTuple

from django.http import FileResponse
from django.utils import timezone
from django.utils.translation import gettext as _
from openpyxl import Workbook
from openpyxl.cell import WriteOnlyCell
from openpyxl.styles import Font
from openpyxl.utils import get_column_letter

from anchorsite.web.languages import active_language
from reports.exports import guards

Value = str | float | Decimal | bool | date | datetime | None
Row = Sequence[Value]

MOST_SHEET_ROWS = 1_048_575  # Excel's, less the head
XLSX = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"
_SPREADSHEET_FIRST_YEAR = 1901


class Sheet(NamedTuple):
    title: str
    head: Sequence[str]
    rows: Iterable[Row]
    widths: Mapping[int, int] = {}
    """In characters, by position, where the head's would not do."""


def download(write: Callable[[IO[bytes]], None], name: str, media_type: str) -> FileResponse:
    """Whole before its first byte is sent: a failure is an error, and never a shorter file."""
    file = tempfile.TemporaryFile()  # noqa: SIM115 (the response closes it)
    try:
        write(file)
    except BaseException:
        file.close()
        raise
    file.seek(0)
    return FileResponse(file, as_attachment=True, filename=name, content_type=media_type)


def file_name(words: Iterable[str], ending: str) -> str:
    parts = (re.sub(r"[^\w-]+", "_", word).strip("_-") for word in words)
    return f"{'-'.join(filter(None, parts))}.{ending}"


def workbook_download(sheets: Iterable[Sheet], *words: str) -> FileResponse:
    return download(lambda file: write_xlsx(file, sheets), file_name(words, "xlsx"), XLSX)


def csv_download(sheet: Sheet, *words: str, for_excel: bool) -> FileResponse:
    return download(
        lambda file: write_csv(file, sheet, for_excel=for_excel),
        file_name(words, "csv"),
        "text/csv; charset=utf-8",
    )


def write_xlsx(file: IO[bytes], sheets: Iterable[Sheet]) -> None:
    book = Workbook(write_only=True)
    for sheet in sheets:
        page = _new_page(book, sheet, sheet.title)
        for count, row in enumerate(sheet.rows):
            if count and count % MOST_SHEET_ROWS == 0:
                page = _new_page(book, sheet, f"{sheet.title} {count // MOST_SHEET_ROWS + 1}")
            page.append([_xlsx_cell(page, value) for value in row])
    book.save(file)


def _new_page(book: Workbook, sheet: Sheet, title: str) -> Any:
    page = book.create_sheet(title)
    page.freeze_panes = "A2"
    head = [WriteOnlyCell(page, label) for label in sheet.head]
    for place, label in enumerate(sheet.head):
        head[place].font = Font(bold=True)
        width = sheet.widths.get(place, max(12, len(label) + 3))
        page.column_dimensions[get_column_letter(place + 1)].width = width
    page.append(head)
    return page


def _xlsx_cell(page: Any, value: Value) -> Any:
    if isinstance(value, str):
        text = guards.for_xlsx(value)
        return _typed(page, text, "s") if text.startswith(("=", "#")) else text or None
    if isinstance(value, float) and float(f"{value:.16g}") != value:
        return _typed(page, repr(value), "n")  # openpyxl would drop its last digit
    if isinstance(value, Decimal):
        cell = WriteOnlyCell(page, float(value))
        cell.number_format = f"{0:.{len(f'{value:f}'.partition('.')[2])}f}"
        return cell
    if isinstance(value, date) and value.year < _SPREADSHEET_FIRST_YEAR:
        return value.isoformat()
    if isinstance(value, datetime):
        return timezone.localtime(value).replace(tzinfo=None)
    return _yes_or_no(value) if isinstance(value, bool) else value


def _typed(page: Any, text: str, data_type: Any) -> Any:
    cell = WriteOnlyCell(page, text)
    cell.data_type = data_type
    return cell


def write_csv(file: IO[bytes], sheet: Sheet, *, for_excel: bool) -> None:
    mark = active_language().decimal_mark if for_excel else "."
    text = io.TextIOWrapper(file, "utf-8-sig" if for_excel else "utf-8", newline="")
    writer = csv.writer(text, delimiter=";" if mark == "," else ",")
    writer.writerow(sheet.head)
    writer.writerows([_csv_cell(value, mark, for_excel) for value in row] for row in sheet.rows)
    text.flush()
    text.detach()


def _csv_cell(value: Value, mark: str, for_excel: bool) -> str:
    if value is None:
        return ""
    if isinstance(value, str):
        return guards.for_csv(value, keep_from_numbers=for_excel)
    if isinstance(value, bool):
        return _yes_or_no(value) if for_excel else str(value).lower()
    if isinstance(value, datetime):
        local = timezone.localtime(value)
        return f"{local:%Y-%m-%d %H:%M:%S}" if for_excel else local.isoformat()
    if isinstance(value, date):
        return value.isoformat()
    text = f"{Decimal(str(value)):zf}".removesuffix(".0")
    if len(text.partition(".")[2]) == 3:
        text += "0"  # or 1.125 might be taken for thousands
    return text.replace(".", mark)


def _yes_or_no(value: bool) -> str:
    return _("Yes") if value else _("No")
