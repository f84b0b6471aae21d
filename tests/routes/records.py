"""Anchors' records and nonconformities."""

from uuid import uuid4

from django.core.files.uploadedfile import SimpleUploadedFile

from testing.records.actions import Draft, save_record
from tests.routes import MEMBERS, RECORDERS, SUPERVISORS, USERS, Route, form

REASON = {"reason": "Because."}
MEASURED = {"measured_on": "2025-01-01", "incidents": "SECRET"}


def populate(world):
    anchor, engineer = world.rejected, world.site.engineer
    drafts = [Draft(uuid4(), "installation", {"offset_mm": mm}) for mm in (60, 70)]
    drafts.append(Draft(uuid4(), "insulation", MEASURED))
    for draft in drafts:
        save_record(engineer, anchor, draft, keep_clash=True)
    _first, world.set_aside, world.record = (anchor.records.get(pk=draft.id) for draft in drafts)
    world.nonconformity = anchor.nonconformities.get()
    return {"form_key": "insulation", "nonconformity_id": world.nonconformity.pk}


def file(_world):
    return {"form": "installation", "file": SimpleUploadedFile("a.pdf", b"%PDF-")}


def amendment(world):
    return {"id": uuid4(), "replaces": world.record.pk, **MEASURED}


def closing(world):
    return {"seen": world.nonconformity.finding["message"], **REASON}


ROUTES = {
    "write-record": form(RECORDERS, {"id": uuid4(), **MEASURED}, on="planned"),
    "record": Route(MEMBERS, RECORDERS, file, on="record"),
    "amend-record": form(RECORDERS, amendment, on="record"),
    "settle-record": form(RECORDERS, {"use": "use", **REASON}, on="set_aside"),
    "withdraw-record": form(RECORDERS, REASON, on="record"),
    "nonconformities": form(MEMBERS, stores=False),
    "close-nonconformity": form(SUPERVISORS, closing),
    "grout-batches": form(MEMBERS, stores=False),
    "stressing-order": form(MEMBERS, stores=False),
    "api-grout-batches": Route(MEMBERS, by_query=True),
    "api-stressing-order": Route(MEMBERS, by_query=True),
    "anchor-charts": Route(MEMBERS, on="rejected"),
    "api-record-forms": Route(USERS),
    "api-anchor": Route(MEMBERS, on="rejected"),
    "api-replace-anchor": Route(
        post=SUPERVISORS, body=lambda w: {"replaced_by": w.planned.pk}, on="rejected"
    ),
    "api-write-record": Route(
        post=RECORDERS, body={"form": "tensioning", "data": {}}, on="planned"
    ),
    "api-attach-file": Route(post=RECORDERS, body=file, on="planned"),
    "api-settle-record": Route(post=RECORDERS, body={"use": True, **REASON}, on="set_aside"),
    "api-withdraw-record": Route(post=RECORDERS, body=REASON, on="record"),
    "api-attachment": Route(MEMBERS),
    "api-nonconformities": Route(MEMBERS, by_query=True),
    "api-close-nonconformity": Route(post=SUPERVISORS, body=REASON),
}
