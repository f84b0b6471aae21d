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
        document = build()
        about = document.project or snapshot(project, ["code", "name", "simulated"])
        marks = [document.mark, _("Simulated data") if about["simulated"] else ""]
        seal = document.seal
        data = {
            **{key: getattr(document, key) for key in ("title", "subject", "blocks", "watermark")},
            "seal": seal,
            "signer": document.signer,
            "project": about,
            "language": project.language,
            "marks": [mark for mark in marks if mark],
            "footnote": f"{_('Seal')} {seal['digest']}" if seal else "",
            "page_label": _("Page {page} of {pages}") if numbered else "",
        }
    content = typeset(data, logo_of(project), document.dated or timezone.now())
    return Pdf(file_name(about["code"], document.title, document.subject), content)


def file_name(*parts: str) -> str:
    return "-".join(re.findall(r"\w+", " ".join(parts)))[:LONGEST_NAME] + ".pdf"
