"""The way through the queue, and the sheet of clean passes."""

from tests.routes import SUPERVISORS, USERS, Route, form
from tests.testing.review.waiting import clean_pass, sheet


def populate(world):
    world.clean = clean_pass(world.site, "SECRET-clean", 7)
    return {}


ROUTES = {
    "skip-test": form(SUPERVISORS, on="submitted", stores=False),
    "clean-passes": form(USERS, stores=False),
    "accept-together": Route(
        post=SUPERVISORS, body=lambda w: {"shown": sheet(w.site.supervisor)[w.clean.pk]}
    ),
}
