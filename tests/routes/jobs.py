"""The jobs that fail."""

from reports.models.documents import Dossier
from tests.routes import ADMINISTRATORS, form


def populate(world):
    site = world.site
    Dossier.objects.create(
        project=site.project, asked_by=site.engineer, front_name="SECRET front", state="failed"
    )
    return {}


ROUTES = {"failing-jobs": form(ADMINISTRATORS, {"project": "WALL", "kind": "dossier"})}
