"""Accounts, projects, equipment and load tests."""

from datetime import date
from uuid import uuid4

from tests.routes import (
    ADMINISTRATORS,
    ANY_WRITER,
    ANYONE,
    MANAGERS,
    MEMBERS,
    MEMBERS_OR_ADMIN,
    RECORDERS,
    SUPERVISORS,
    TOKEN_OWNER,
    USERS,
    Route,
    form,
)
from tests.sheets import case
from tests.site import PASSING, PASSWORD, sent

ANY_READING = {"step": 9, "minutes": 0, "load_kn": 60, "displacement_mm": 3}
REASON = {"reason": "Because."}
NAMED = {"name": "Another"}
NEW_PASSWORD = {"new_password1": "quite another one", "new_password2": "quite another one"}
NEW_USER = {"username": "ana", "password1": PASSWORD, "password2": PASSWORD}
TYPE = case(PASSING)["anchor"] | {"name": "Another", "tendon_count": 4}
START = {"method": "NLT-258", "kind": "acceptance", "resolution_mm": 0.01}
ROW = {f"x-{key}": value for key, value in {"id": uuid4(), **ANY_READING}.items()}
REJECT = {"decision": "reject", "comment": "No."}
CALIBRATION = {"calibrated_on": date(2024, 5, 10), "reference": "SECRET certificate"}

ROUTES = {
    "health": form(ANYONE, stores=False),
    "language": form(ANYONE, {"language": "es"}, stores=False),
    "plotly": Route(ANYONE),
    "setup": form(ANYONE, NEW_USER, stores=False),
    "sign-in": form(ANYONE, stores=False),
    "sign-out": Route(post=USERS),
    "home": form(USERS, stores=False),
    "queue": form(USERS, stores=False),
    "account": form(USERS, NAMED),
    "change-password": form(USERS, {"old_password": PASSWORD, **NEW_PASSWORD}),
    "revoke-token": Route(post=TOKEN_OWNER),
    "users": form(ADMINISTRATORS, stores=False),
    "add-user": form(ADMINISTRATORS, NEW_USER),
    "user": form(ADMINISTRATORS, {"is_superuser": "on", "is_active": "on"}),
    "reset-password": form(ADMINISTRATORS, NEW_PASSWORD),
    "add-project": form(ADMINISTRATORS, {"code": "NEW", "role": "viewer", **NAMED}),
    "project": form(MEMBERS, stores=False),
    "edit-project": form(MANAGERS, NAMED),
    "members": Route(MEMBERS_OR_ADMIN, MANAGERS, lambda w: {"user": w.outsider, "role": "viewer"}),
    "member": form(MANAGERS, {"role": "supervisor"}),
    "project-history": form(MEMBERS, stores=False),
    "design": form(MEMBERS, stores=False),
    "add-work-front": form(RECORDERS, NAMED),
    "edit-work-front": form(RECORDERS, NAMED, on="front"),
    "remove-work-front": form(RECORDERS, on="front"),
    "add-ground-zone": form(RECORDERS, NAMED),
    "edit-ground-zone": form(RECORDERS, NAMED, on="zone"),
    "remove-ground-zone": form(RECORDERS, on="zone"),
    "add-anchor-type": form(RECORDERS, TYPE),
    "edit-anchor-type": form(RECORDERS, TYPE, on="type"),
    "remove-anchor-type": form(RECORDERS, on="type"),
    "ground-zone": form(MEMBERS, on="zone", stores=False),
    "record-report": form(SUPERVISORS, {"reference": "R-2", "highest_load_kn": 700}, on="zone"),
    "withdraw-report": form(SUPERVISORS, REASON),
    "equipment": form(MEMBERS, stores=False),
    "add-jack": form(RECORDERS, {"serial": "J-2"}),
    "add-gauge": form(RECORDERS, {"serial": "G-2", "resolution_mm": 0.01}),
    "instrument": form(MEMBERS, stores=False),
    "edit-instrument": form(RECORDERS, {"serial": "J-2"}),
    "add-calibration": form(RECORDERS, {"points": "bar;kN\n0;0\n100;300", **CALIBRATION}),
    "withdraw-calibration": form(RECORDERS, REASON),
    "attachment": Route(MEMBERS),
    "add-anchors": form(RECORDERS, lambda w: w.anchor_form),
    "anchor": form(MEMBERS, on="planned", stores=False),
    "edit-anchor": form(RECORDERS, lambda w: w.anchor_form, on="planned"),
    "replace-anchor": form(SUPERVISORS, {"replaced_by": "SECRET-planned"}, on="rejected"),
    "remove-anchor": form(SUPERVISORS, on="planned"),
    "start-test": form(RECORDERS, START, on="planned"),
    "load-test": Route(MEMBERS, SUPERVISORS, lambda w: w.review_form(), on="submitted"),
    "verdict": form(MEMBERS, stores=False),
    "charts": Route(MEMBERS),
    "enter-readings": form(RECORDERS, ROW),
    "enter-row": Route(post=RECORDERS, body=ROW),
    "correct-reading": form(RECORDERS, {"id": uuid4(), **ANY_READING, **REASON}),
    "settle-reading": form(RECORDERS, {"use": "use", **REASON}),
    "cancel-test": form(RECORDERS, on="empty"),
    "take-back": form(RECORDERS, REASON, on="submitted"),
    "test-inputs": form(RECORDERS, {"resolution_mm": 0.1, **REASON}),
    "critical-load": form(SUPERVISORS, {"critical_creep_load_kn": 500, **REASON}, on="empty"),
    "reopen-test": form(SUPERVISORS, REASON, on="decided"),
    "judge-again": Route(post=RECORDERS, stores=False),
    "field": Route(ANYONE),
    "field-release": Route(ANYONE),
    "field-worker": Route(ANYONE),
    "field-judge-worker": Route(ANYONE),
    "field-judge-archive": Route(ANYONE),
    "field-manifest": Route(ANYONE),
    "field-upload": form(USERS, stores=False),
    "api-field": Route(USERS),
    "api-field-pack": Route(RECORDERS),
    # Each entry has its own outcome: tests/testing/field/test_field.py tries who may send one.
    "api-field-sync": Route(post=ANY_WRITER, body={"format": 1, "entries": []}, stores=False),
    "api-schema": Route(USERS),
    "api-docs": Route(USERS),
    "api-me": Route(USERS),
    "api-evaluate": Route(post=USERS, body=case(PASSING), stores=False),
    "api-acceptance": Route(MEMBERS, by_query=True),
    "api-equipment": Route(MEMBERS, by_query=True),
    "api-start": Route(
        MEMBERS, RECORDERS, lambda w: {"anchor_id": w.planned.pk, **START}, by_query=True
    ),
    "api-load-test": Route(MEMBERS),
    "api-sheet": Route(MEMBERS),
    "api-readings": Route(MEMBERS, RECORDERS, sent([ANY_READING])),
    "api-submit": Route(post=RECORDERS),
    "api-take-back": Route(post=RECORDERS, body=REASON, on="submitted"),
    "api-review": Route(post=SUPERVISORS, body=lambda w: w.review, on="submitted"),
    "api-reopen": Route(post=SUPERVISORS, body=REASON, on="decided"),
}
