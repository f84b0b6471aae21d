"""Who may use each route, for tests/test_permissions.py.

Each module here has `ROUTES`. It may also have `populate(world)`, which adds what its routes act
on and returns the values of their addresses' parameters.
"""

from typing import Any, NamedTuple

PEOPLE = ("anonymous", "outsider", "administrator", "viewer", "engineer", "supervisor")


def only(*people, others):
    """Each person's refusal, or None for those who get through."""
    return {"anonymous": 401} | {p: None if p in people else others for p in PEOPLE[1:]}


ANYONE = dict.fromkeys(PEOPLE)
USERS = only(*PEOPLE, others=None)
ANY_WRITER = dict(USERS)
ADMINISTRATORS = only("administrator", others=403)
TOKEN_OWNER = only("engineer", "administrator", others=404)
MEMBERS = only("viewer", "engineer", "supervisor", others=404)
RECORDERS = MEMBERS | {"viewer": 403}
SUPERVISORS = RECORDERS | {"engineer": 403}
# An administrator manages any project's name and members, and sees nothing else of it.
MEMBERS_OR_ADMIN = MEMBERS | {"administrator": None}
MANAGERS = SUPERVISORS | {"administrator": None}


class Route(NamedTuple):
    get: dict | None = None
    post: dict | None = None
    body: Any = None
    """What a POST sends, or a function of the World that gives it. It must change the database."""
    on: str = "open"
    """The attribute of the World that is its test, anchor or part."""
    stores: bool = True
    by_query: bool = False
    """Whether it takes its project as `?project=`."""


def form(who, body=None, **options):
    return Route(who, who, body, **options)
