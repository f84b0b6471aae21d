from tests.anchorsite.accounts.phone import SECRET, code, enrol
from tests.routes import ADMINISTRATORS, ANYONE, MANAGERS, USERS, Route, form

ROUTES = {
    "mfa_authenticate": form(ANYONE, stores=False),
    "second-factor": form(USERS, lambda w: {"secret": SECRET, "code": code()}),
    "recovery-codes": form(USERS),
    "remove-second-factor": form(ADMINISTRATORS | {"viewer": None}, {"reason": "Lost"}),
    "second-factor-rule": form(MANAGERS, {"required": "on"}),
    # With no provider set. tests/anchorsite/accounts/test_sign_on.py has one.
    "sign-on": Route(ANYONE),
    "openid_connect_callback": Route(ANYONE),
    "link-sign-on": form(USERS, stores=False),
    "unlink-sign-on": Route(post=USERS, stores=False),
}


def populate(world):
    for person in world.people.values():
        enrol(person)
    return {}
