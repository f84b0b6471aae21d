"""Each export as a file to send, for the pages and for REST."""

from collections.abc import Callable
from functools import partial

from django.http import FileResponse
from django.utils.translation import gettext_lazy as _

from anchorsite.management.database import snapshot
from anchorsite.models import User
from designs.access import SUPERVISORS, require
from designs.models import Project
from reports.exports import tables, writing
from reports.exports.archive.pack import write_archive

FORMATS = {"xlsx": "XLSX", "excel-csv": _("CSV for Excel"), "csv": _("Plain CSV")}
USUAL_FORMAT = "xlsx"


def table(make: Callable[..., writing.Sheet], chosen: str, *words: str) -> FileResponse:
    with snapshot():
        sheet = make(plain=chosen == "csv")
        if chosen == "xlsx":
            return writing.workbook_download([sheet], *words, sheet.title)
        return writing.csv_download(sheet, *words, sheet.title, for_excel=chosen != "csv")


def register(project: Project, chosen: str) -> FileResponse:
    return table(partial(tables.register, project), chosen, project.code)


def readings(project: Project, chosen: str) -> FileResponse:
    return table(partial(tables.readings, project.loadtests.all()), chosen, project.code)


def archive(user: User, project: Project) -> FileResponse:
    require(user, project.pk, SUPERVISORS)
    name = writing.file_name([project.code, str(project.today())], "zip")
    return writing.download(partial(write_archive, project=project), name, "application/zip")
