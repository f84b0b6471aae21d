from tests.routes import ANYONE, Route

ROUTES = {"help": Route(ANYONE), "help-page": Route(ANYONE)}


def populate(world):
    return {"topic": "failed"}
