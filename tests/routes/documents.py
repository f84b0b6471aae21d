"""The PDFs, the logo and dossiers."""

from django.core.files.uploadedfile import SimpleUploadedFile

from reports.documents.issuing import certificate_of
from reports.models.documents import Dossier
from tests.reports.documents.pdfs import picture
from tests.routes import MEMBERS, RECORDERS, Route, form


def populate(world):
    # Or its first download would store it.
    certificate_of(world.decided, "http://testserver/")
    site, sha256 = world.site, world.attachment.sha256
    dossier = Dossier.objects.create(
        project=site.project, asked_by=site.engineer, state="ready", sha256=sha256
    )
    return {"dossier_id": dossier.pk, "version": 1}


ROUTES = {
    "certificate": Route(MEMBERS, on="decided"),
    "api-certificate": Route(MEMBERS, on="decided"),
    "issued-certificate": Route(MEMBERS),
    "protocol-pdf": form(MEMBERS, stores=False),
    "record-pdf": Route(MEMBERS, on="record"),
    "field-sheet": Route(MEMBERS, on="planned"),
    "documents": Route(MEMBERS, RECORDERS),
    "dossier-progress": Route(MEMBERS),
    "dossier": Route(MEMBERS),
    "logo": form(RECORDERS, lambda _world: {"logo": SimpleUploadedFile("a.png", picture())}),
}
