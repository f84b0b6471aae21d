"""Puts a document on its project's paper: language, units, logo, marks and page numbers."""

import re
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import NamedTuple

from django.http import HttpResponse
from django.utils import timezone, translation
from django.utils.http import content_disposition_header
from django.utils.translation import gettext as _

from anchorsite.audit.trail import snapshot
from anchorsite.web.languages import in_units
from designs.models import Project
from reports.documents.blocks import Document
from reports.documents.logo import logo_of
from reports.documents.typeset import typeset

LONGEST_NAME = 110
_OWN = ("title", "subject", "number", "seal", "signer", "first_page", "blocks")


class Pdf(NamedTuple):
    name: str
    content: bytes

    def download(self) -> HttpResponse:
        disposition = content_disposition_header(True, self.name) or ""
        headers = {"Content-Disposition": disposition}
        return HttpResponse(self.content, content_type="application/pdf", headers=headers)


@contextmanager
def as_printed(project: Project) -> Iterator[None]:
    """In the project's language, units and time zone, whoever asks and however."""
    zone = timezone.override(project.zone)
    with translation.override(project.language), in_units(project.units), zone:
        yield


def print_pdf(project: Project, build: Callable[[], Document], *, numbered: bool = True) -> Pdf:
    """`build` is called `as_printed`."""
    with as_printed(project):
        return print_together(project, [build()], numbered=numbered)


def print_together(project: Project, documents: list[Document], *, numbered: bool) -> Pdf:
    """In one file, under the marks of the first, each with a bookmark. Call it `as_printed`."""
    first = documents[0]
    about = first.project or snapshot(project, ["code", "name", "simulated"])
    marks = [first.mark, _("Simulated data") if about["simulated"] else ""]
    data = {
        "documents": [{key: getattr(each, key) for key in _OWN} for each in documents],
        "project": about,
        "language": project.language,
        "watermark": first.watermark,
        "marks": [mark for mark in marks if mark],
        "footnote": f"{_('Seal')} {first.seal['digest']}" if first.seal else "",
        "page_label": _("Page {page} of {pages}") if numbered else "",
        "continued": _("In full, from page 1"),
    }
    content = typeset(data, logo_of(project), first.dated or timezone.now())
    return Pdf(file_name(about["code"], first.title, first.subject), content)


def file_name(*parts: str) -> str:
    return "-".join(re.findall(r"\w+", " ".join(parts)))[:LONGEST_NAME] + ".pdf"
