"""The protocol."""

from testing.methods.project.copies import copy_of
from testing.protocol.actions import save_draft
from testing.protocol.design import design_of, fingerprint
from tests.routes import MEMBERS, RECORDERS, SUPERVISORS, Route, form


def populate(world):
    site = world.site
    own = {"acceptance": copy_of("GUIDE-5.7", "acceptance") | {"name": "SECRET method"}}
    values = {"binder": "SECRET binder", "own_methods": own}
    world.draft = save_draft(site.engineer, site.project, values)
    return {"protocol_version": world.draft.version, "kind": "acceptance"}


def seen(world):
    return fingerprint(world.draft, design_of(world.draft))


def answer(world):
    return {"fingerprint": seen(world), "comment": "Because."}


ROUTES = {
    "protocol": form(MEMBERS, stores=False),
    "protocol-version": Route(MEMBERS, SUPERVISORS, lambda w: {"seen": seen(w), "approve": ""}),
    "draft-protocol": form(RECORDERS, {"lift_off_tolerance_percent": 4}),
    "own-method": form(RECORDERS, stores=False),
    "method-file": Route(MEMBERS),
    "protocol-charts": Route(MEMBERS),
    "api-method-copies": Route(MEMBERS),
    "api-protocols": Route(MEMBERS),
    "api-protocol": Route(MEMBERS),
    "api-protocol-counts": Route(MEMBERS),
    "api-draft-protocol": Route(post=RECORDERS, body={"binder": "CEM I"}),
    "api-approve-protocol": Route(post=SUPERVISORS, body=answer),
    "api-send-back-protocol": Route(post=SUPERVISORS, body=answer),
}
