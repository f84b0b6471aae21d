"""The page that leads to a first verdict."""

from uuid import uuid4

from tests.routes import ADMINISTRATORS, RECORDERS, form
from tests.routes.load_tests import START, TYPE

PLACE = {"work_front": "North", "ground_zone": "Gravel", "cohesive_ground": "no"}
ANCHOR = TYPE | START | PLACE | {"id": uuid4(), "name": "N-1"}

ROUTES = {
    "first-test": form(ADMINISTRATORS, ANCHOR | {"project_name": "Quay"}),
    "new-anchor-test": form(RECORDERS, ANCHOR),
}
