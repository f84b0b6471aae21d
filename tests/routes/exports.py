import io
from functools import cache

from django.core.files.uploadedfile import SimpleUploadedFile
from django.db import transaction

from designs.models import Project
from reports.exports.archive.pack import write_archive
from tests.routes import ADMINISTRATORS, MEMBERS, SUPERVISORS, Route, form


@cache
def _archive_from_elsewhere():
    file = io.BytesIO()
    with transaction.atomic():
        write_archive(file, Project.objects.create(code="MOVED", name="Moved"))
        transaction.set_rollback(True)
    return file.getvalue()


def _upload(_world):
    return {"file": SimpleUploadedFile("moved.zip", _archive_from_elsewhere()), "role": "viewer"}


ROUTES = {
    "exports": Route(MEMBERS),
    "export-register": Route(MEMBERS),
    "export-all-readings": Route(MEMBERS),
    "export-readings": Route(MEMBERS),
    "export-archive": Route(SUPERVISORS),
    "api-export-register": Route(MEMBERS),
    "api-export-readings": Route(MEMBERS),
    "api-export-archive": Route(SUPERVISORS),
    "import-project": form(ADMINISTRATORS, _upload),
}
