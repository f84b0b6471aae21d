"""Ids from another project, in every body and filter.

Fields that take an id are found in the pages' forms and in the OpenAPI schema. Each needs a line
in TRIALS.
"""

from types import SimpleNamespace
from uuid import uuid4

import pytest
from django import forms
from django.db import transaction
from django.urls import get_resolver
from drf_spectacular.generators import SchemaGenerator

from designs.models import AnchorType, GroundZone, WorkFront
from reports.exports.archive.layout import links, project_models
from testing.equipment.actions import add_calibration
from testing.field.queue import TAKERS
from testing.records.actions import Draft, attach, save_record
from tests.routes.load_tests import ANY_READING, CALIBRATION, REASON, START, TYPE
from tests.site import Site, browser, user
from tests.test_permissions import ROUTES, database, shared_world, url_table, world, writes_noted  # noqa: F401

pytestmark = pytest.mark.any_database

PARTS = {"work_front": "front", "ground_zone": "zone", "anchor_type": "type"}
INSULATION = {"form": "insulation", "data": {"measured_on": "2025-02-01"}, **REASON}
SIGNATURE = {"signer": "witness", "name": "W", "drawing": "M0 0L9 9", "lines": ["1;0;60;0;;0;"]}


def put(key, **more):
    return lambda body, value, _own: body | more | {key: value}


def jack(body, value, _own):
    return body | {"equipment": [{"id": value}]}


def calibration(body, value, own):
    return body | {"equipment": [{"id": own.jack, "calibration_id": value}]}


def unlisted(body, value, _own):
    return body | {"anchor_id": uuid4(), "unlisted": {"name": "A-99", "project": value}}


def queued(kind, change=lambda body, _value, _own: body, key=None):
    """A tablet's queue of one entry, with the id as the entry's `key`, or within its body."""

    def queue(_body, value, own):
        body = {
            "start": {"anchor_id": own.anchor, **START},
            "reading": ANY_READING,
            "note": {"kind": "incident", "text": "Rain."},
            "submit": {},
            "signature": SIGNATURE,
            "record": {"anchor_id": own.recorded, **INSULATION},
            "record_photo": {"anchor_id": own.anchor, "form": "insulation", "photo": "/9j/4AAQ"},
        }[kind]
        test_id = uuid4() if kind == "start" else own.test
        entry = {"id": uuid4(), "author": "supervisor", "type": kind, "test_id": test_id}
        entry |= {"body": change(body, value, own)} | ({key: value} if key else {})
        return {"format": 1, "entries": [entry]}

    return queue


def trial(subject, send=None, *, get=False, chooses=False, new=False):
    """`chooses`: the id says which project is meant. `new`: the client makes it up."""
    return SimpleNamespace(subject=subject, send=send, get=get, chooses=chooses, new=new)


TRIALS = {
    **{(n, k): trial(v) for n in ("add-anchors", "edit-anchor") for k, v in PARTS.items()},
    **{("unplaced", key): trial(part) for key, part in PARTS.items()},
    **{("project", key): trial(part, get=True) for key, part in PARTS.items()},
    ("overview", "work_front"): trial("front", get=True),
    ("documents", "work_front"): trial("front"),
    ("field-sheet", "jack"): trial("jack", get=True),
    ("replace-anchor", "replaced_by"): trial("anchor_name"),
    ("start-test", "id"): trial("test", new=True),
    **{(name, "jack"): trial("jack") for name in ("start-test", "test-inputs", "import-job")},
    **{(name, "gauges"): trial("gauge") for name in ("start-test", "test-inputs")},
    **{(name, "id"): trial("test", new=True) for name in ("first-test", "new-anchor-test")},
    ("new-anchor-test", "jack"): trial("jack"),
    ("new-anchor-test", "gauges"): trial("gauge"),
    ("load-test", "evaluation_id"): trial("evaluation"),
    **{(n, "id"): trial("reading", put("x-id"), new=True) for n in ("enter-readings", "enter-row")},
    ("correct-reading", "id"): trial("reading", new=True),
    **{(name, "id"): trial("record", new=True) for name in ("write-record", "amend-record")},
    ("write-record", "replaces"): trial("record", new=True),
    ("amend-record", "replaces"): trial("record"),
    **{
        (f"api-{name}", "project"): trial("code", get=True, chooses=True)
        for name in ("acceptance", "doubts", "equipment", "nonconformities", "quantities")
    },
    ("api-grout-batches", "project"): trial("code", get=True, chooses=True),
    ("api-stressing-order", "project"): trial("code", get=True, chooses=True),
    ("api-acceptance", "anchor"): trial("anchor", get=True),
    ("api-acceptance", "work_front"): trial("front_name", get=True),
    ("change-anchors", "anchor"): trial("anchor"),
    **{("change-anchors", key): trial(part) for key, part in PARTS.items()},
    ("api-anchors", "project"): trial("code", chooses=True),
    **{("api-anchors", key): trial(f"{part}_name") for key, part in PARTS.items()},
    ("api-start", "project"): trial("code", get=True, chooses=True),
    ("api-start", "anchor"): trial("anchor", get=True),
    ("api-start", "after"): trial("test", get=True),
    ("api-start", "id"): trial("test", new=True),
    ("api-start", "anchor_id"): trial("anchor", chooses=True),
    ("api-start", "equipment"): trial("jack", jack),
    ("api-start", "calibration_id"): trial("calibration", calibration),
    ("api-readings", "id"): trial("reading", lambda b, v, _own: [b[0] | {"id": v}], new=True),
    ("api-readings", "replaces"): trial(
        "reading", lambda body, value, _own: [body[0] | REASON | {"replaces": value}]
    ),
    ("api-review", "evaluation_id"): trial("evaluation"),
    ("api-replace-anchor", "replaced_by"): trial("anchor"),
    ("api-write-record", "id"): trial("record", new=True),
    ("api-write-record", "replaces"): trial("record", put("replaces", **INSULATION), new=True),
    ("api-attach-file", "id"): trial("file", new=True),
    **{
        ("api-field-sync", f"{kind} {field}"): found
        for kind, field, found in [
            ("start", "test_id", trial("test", queued("start", key="test_id"), new=True)),
            ("start", "equipment", trial("jack", queued("start", jack))),
            ("start", "calibration_id", trial("calibration", queued("start", calibration))),
            ("start", "unlisted", trial("code", queued("start", unlisted), chooses=True)),
            ("reading", "id", trial("reading", queued("reading", key="id"), new=True)),
            ("reading", "replaces", trial("reading", queued("reading", put("replaces", **REASON)))),
            ("record", "id", trial("record", queued("record", key="id"), new=True)),
            ("record", "replaces", trial("record", queued("record", put("replaces")))),
            ("record_photo", "id", trial("file", queued("record_photo", key="id"), new=True)),
            *(
                (kind, "anchor_id", trial("anchor", queued(kind, put("anchor_id")), chooses=True))
                for kind in ("start", "record", "record_photo")
            ),
            *(
                (kind, "test_id", trial("test", queued(kind, key="test_id"), chooses=True))
                for kind in ("reading", "note", "submit", "signature")
            ),
        ]
    },
}
# Users belong to no project, and a place in a list is only compared with the ids in it.
NOT_OF_A_PROJECT = {("members", "user"), ("api-doubts", "after")}


@pytest.fixture
def projects(world, django_capture_on_commit_callbacks):  # noqa: F811
    """The same things' ids in the world's project and in a far one, whose names say FOREIGN."""
    far = Site("FAR")
    with django_capture_on_commit_callbacks(execute=True):
        test = far.tested(anchor=far.add_anchor("FOREIGN-open"))
        submitted = far.submitted(anchor=far.add_anchor("FOREIGN-submitted"))
    submitted.refresh_from_db()
    anchor, far_jack = far.add_anchor("FOREIGN-planned"), far.instrument("jack", "FOREIGN jack")
    draft = Draft(uuid4(), "insulation", {"measured_on": "2025-01-01", "incidents": "FOREIGN"})
    save_record(far.engineer, anchor, draft)
    certificate = CALIBRATION | {"reference": "FOREIGN"}
    figures = {key: value for key, value in TYPE.items() if key != "cohesive_ground"}
    theirs = SimpleNamespace(
        project=far.project,
        code="FAR",
        front=far.part(WorkFront, name="FOREIGN").pk,
        zone=far.part(GroundZone, name="FOREIGN").pk,
        type=far.part(AnchorType, **figures | {"name": "FOREIGN"}).pk,
        **{f"{part}_name": "FOREIGN" for part in PARTS.values()},
        anchor=anchor.pk,
        anchor_name=anchor.name,
        jack=far_jack.pk,
        gauge=far.instrument("gauge", "FOREIGN gauge", resolution_mm=0.01).pk,
        calibration=add_calibration(far.engineer, far_jack, certificate).pk,
        test=test.pk,
        reading=test.readings.first().uid,
        evaluation=submitted.evaluation_id,
        record=draft.id,
        file=attach(far.engineer, anchor, "insulation", uuid4(), "FOREIGN", b"%PDF-far")[0].pk,
    )
    own = SimpleNamespace(
        project=world.site.project,
        code=world.site.project.code,
        **{part: getattr(world, part).pk for part in PARTS.values()},
        **{f"{part}_name": getattr(world, part).name for part in PARTS.values()},
        anchor=world.planned.pk,
        anchor_name=world.planned.name,
        recorded=world.rejected.pk,
        jack=world.jack.pk,
        gauge=world.site.instrument("gauge", "G-1", resolution_mm=0.01).pk,
        calibration=world.calibration.pk,
        test=world.open.pk,
        reading=world.open.readings.current()[0].uid,
        evaluation=world.submitted.evaluation_id,
        record=world.record.pk,
        administrator=browser(user("chief", is_superuser=True)),
    )
    return world, own, theirs


def rows_of(project):
    return [
        list(model._base_manager.filter(**{lookup: project.pk}).order_by("pk").values_list())
        for model, lookup in project_models().items()
    ]


def crossings(own, theirs):
    lookups = project_models()
    return [
        str(field)
        for model, lookup in lookups.items()
        for field in links(model)
        if field.related_model in lookups
        and model._base_manager.filter(**{lookup: own.pk})
        .filter(**{f"{field.name}__{lookups[field.related_model]}": theirs.pk})
        .exists()
    ]


def send(site, own, client, name, field, value):
    found, path = TRIALS[name, field], site.address(name)
    client = own.administrator if name == "first-test" else client
    if found.get:
        query = {"project": own.code} if ROUTES[name].by_query else {}
        return client.get(path.partition("?")[0], query | {field: value})
    usual = ROUTES[name].body
    body = (found.send or put(field))((usual(site) if callable(usual) else usual) or {}, value, own)
    as_json = name.startswith("api-") and name != "api-attach-file"
    return client.post(path, body, **{"content_type": "application/json"} if as_json else {})


def test_each_trial_is_a_good_request_when_its_id_is_the_projects_own(projects):
    site, own, _theirs = projects
    client, before = browser(site.site.supervisor), database()
    for (name, field), found in TRIALS.items():
        value = uuid4() if found.new else getattr(own, found.subject)
        if found.new and field == "replaces":
            continue  # Its anchor has no record yet. The amendments try a real one.
        with transaction.atomic():
            response = send(site, own, client, name, field, value)
            assert response.status_code < 400, (name, field, response.content)
            assert (database() != before) != found.get, (name, field, response.content[:300])
            transaction.set_rollback(True)


@pytest.mark.parametrize("in_both", [False, True], ids=["a stranger to it", "a member of both"])
def test_another_projects_id_shows_changes_and_links_nothing_of_it(projects, in_both):
    site, own, theirs = projects
    if not in_both:
        theirs.project.members.filter(user=site.site.supervisor).delete()
    client, before = browser(site.site.supervisor), rows_of(theirs.project)
    assert crossings(own.project, theirs.project) == []
    assert "FOREIGN" not in str(rows_of(own.project))
    for (name, field), found in TRIALS.items():
        if in_both and found.chooses:
            continue
        value = getattr(theirs, found.subject)
        with transaction.atomic(), writes_noted() as writes:
            response = send(site, own, client, name, field, value)
            shown = response.getvalue().replace(
                theirs.anchor_name.encode(), b"", field == "replaced_by"
            )
            assert response.status_code < 500, (name, field)
            assert b"FOREIGN" not in shown, (name, field)
            assert b"The server failed" not in shown, (name, field)
            if found.subject == "code" and found.get:
                assert response.status_code == 404, name
            if found.subject == "evaluation":
                assert not site.submitted.decisions.exists(), name
            # Reading every table is slow, and most trials write nothing.
            if writes:
                assert rows_of(theirs.project) == before, (name, field)
                assert crossings(own.project, theirs.project) == [], (name, field)
                assert "FOREIGN" not in str(rows_of(own.project)), (name, field)
            transaction.set_rollback(True)


def test_a_tablet_gets_no_news_of_another_projects_test(projects):
    site, own, theirs = projects
    theirs.project.members.filter(user=site.site.supervisor).delete()
    queue = {"format": 1, "entries": [], "watch": [own.test, theirs.test]}
    path = site.address("api-field-sync")
    answer = browser(site.site.supervisor).post(path, queue, "application/json")
    assert list(answer.json()["tests"]) == [str(own.test)]


def takes_an_id(name, field):
    if isinstance(field, forms.ModelChoiceField | forms.UUIDField) or name.endswith("_id"):
        return True
    keys = [key for key, _label in getattr(field, "choices", ()) if key != ""]
    return bool(keys) and all(str(key).isdecimal() for key in keys)


def ids_in_pages(site):
    client = browser(site.site.supervisor)
    for name, route in ROUTES.items():
        if route.get and not name.startswith("api-"):
            contexts = client.get(site.address(name)).context or []
            for context in contexts if isinstance(contexts, list) else [contexts]:
                for form in context.flatten().values():
                    if issubclass(type(form), forms.BaseForm):
                        yield from ((name, k) for k, f in form.fields.items() if takes_an_id(k, f))


def ids_in_schema():
    schema = SchemaGenerator().get_schema(public=True)

    def within(node, key=""):
        if isinstance(node, list):
            for each in node:
                yield from within(each, key)
        elif isinstance(node, dict):
            if "$ref" in node:
                node = schema["components"]["schemas"][node["$ref"].rpartition("/")[2]]
            named = key in ("id", "project", "equipment", *PARTS) or key.endswith("_id")
            if named or node.get("format") == "uuid":
                yield key
                return
            for name, field in node.get("properties", {}).items():
                yield from within(field, name)
            yield from within([v for k, v in node.items() if k != "properties"], key)

    names = {shape: name for name, shape in _api_addresses()}
    for path, operations in schema["paths"].items():
        for operation in operations.values():
            queries = [p for p in operation.get("parameters", []) if p["in"] == "query"]
            found = [key for p in queries for key in within(p["schema"], p["name"])]
            for key in [*found, *within(operation.get("requestBody"))]:
                yield names[path], key


def _api_addresses():
    for name, parameters in url_table():
        if name.startswith("api-"):
            (((pattern, _names),), *_rest) = get_resolver().reverse_dict[name]
            yield name, "/" + pattern % {key: f"{{{key}}}" for key in parameters}


def test_every_field_that_takes_an_id_has_its_trial(projects):
    in_pages, in_schema = {*ids_in_pages(projects[0])}, {*ids_in_schema()}
    assert {("add-anchors", "work_front"), ("start-test", "jack")} <= in_pages
    assert {("api-readings", "replaces"), ("api-equipment", "project")} <= in_schema
    assert (in_pages | in_schema) - TRIALS.keys() == NOT_OF_A_PROJECT
    assert {field.split()[0] for name, field in TRIALS if name == "api-field-sync"} == {*TAKERS}
