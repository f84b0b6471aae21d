from testing.seals.chain import seal_of
from tests.routes import ANYONE, Route

ROUTES = {"seal": Route(ANYONE)}


def populate(world):
    return {"digest": seal_of(world.decided).digest}
