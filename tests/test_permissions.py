"""Every route, by every method, as everyone who should be refused and everyone who should not.

A new route needs a line in tests/routes.
"""

from contextlib import contextmanager
from copy import deepcopy
from functools import cache
from importlib import import_module
from pkgutil import iter_modules
from typing import Any, NamedTuple

import pytest
from allauth.mfa.models import Authenticator
from django.apps import apps
from django.db import connection, transaction
from django.test import Client, TestCase
from django.urls import URLResolver, get_resolver, reverse

from anchorsite.accounts.tokens import issue_token
from designs.actions.projects import set_role
from designs.models import AnchorType, GroundZone, Project, WorkFront
from testing.attachments.files import store_attachment
from testing.equipment.actions import add_calibration, save_instrument
from testing.ground.actions import record_report
from testing.models import Instrument
from tests import routes
from tests.routes import ANY_WRITER, PEOPLE
from tests.routes.load_tests import CALIBRATION, NAMED, REJECT, TYPE
from tests.sheets import case
from tests.site import PASSING, Api, Site, browser, user

AREAS = [import_module(f"tests.routes.{found.name}") for found in iter_modules(routes.__path__)]
ROUTES = {name: route for area in AREAS for name, route in area.ROUTES.items()}
METHODS = ("get", "post", "put", "patch", "delete")
ANY_DATABASE = pytest.mark.any_database


def url_table(patterns=None, inherited=()):
    """Each route's name, with the parameters in its address."""
    for entry in get_resolver().url_patterns if patterns is None else patterns:
        parameters = (*inherited, *entry.pattern.regex.groupindex)
        if isinstance(entry, URLResolver):
            yield from url_table(entry.url_patterns, parameters)
        else:
            yield entry.name or str(entry.pattern), parameters


@cache
def parameters_of(name):
    return dict(url_table())[name]


class World:
    """A project with something for each route to act on. Its records are all named SECRET."""

    def __init__(self, committing):
        with committing():
            site = self.site = Site()
            self.planned = site.add_anchor("SECRET-planned")
            self.empty = site.start(site.add_anchor("SECRET-empty"), kind="suitability")
            self.open = site.tested(anchor=site.add_anchor("SECRET-open"))
            site.record(self.open, [case(PASSING)["readings"][1] | {"displacement_mm": 18}])
            self.submitted = site.submitted(anchor=site.add_anchor("SECRET-submitted"))
            self.rejected = site.add_anchor("SECRET-rejected")
            self.decided = site.submitted(anchor=self.rejected)
        site.decide(self.decided, "reject")
        self.open.refresh_from_db()
        self.submitted.refresh_from_db()
        self.front = site.part(WorkFront, name="SECRET front")
        self.zone = site.part(GroundZone, name="SECRET zone")
        figures = {key: value for key, value in TYPE.items() if key != "cohesive_ground"}
        self.type = site.part(AnchorType, **figures | {"name": "SECRET type"})
        self.report = record_report(site.supervisor, site.zone, {"reference": "SECRET report"})
        self.jack = Instrument(project=site.project, kind="jack")
        save_instrument(site.engineer, self.jack, {"serial": "SECRET jack"})
        self.calibration = add_calibration(site.engineer, self.jack, CALIBRATION)
        self.attachment = store_attachment(site.engineer, site.project.pk, "SECRET", b"SECRET")
        issue_token(site.engineer, "SECRET token")
        self.token = site.engineer.tokens.get()

        self.people = {name: user(name) for name in PEOPLE[3:]} | {
            "outsider": site.outsider,
            "administrator": user("administrator", is_superuser=True),
        }
        # A role in one project must give nothing in another.
        self.elsewhere = Site("OTHER").project
        set_role(site.supervisor, self.elsewhere, site.outsider, "supervisor")
        set_role(site.supervisor, self.elsewhere, site.viewer, "supervisor")

        self.outsider = site.outsider.pk
        self.review = {"evaluation_id": self.submitted.evaluation_id, **REJECT}
        parts = {"work_front": site.front, "ground_zone": site.zone, "anchor_type": site.type}
        self.anchor_form = NAMED | {key: part.pk for key, part in parts.items()}
        self.more_parameters = {}
        for area in AREAS:
            if hasattr(area, "populate"):
                with committing():
                    self.more_parameters |= area.populate(self)
        self.credentials = {
            person: (
                browser(account).cookies,
                [Api(account, read_only=only).client.defaults for only in (False, True)],
            )
            for person, account in self.people.items()
        }

    def parameters(self, name):
        subject = getattr(self, ROUTES[name].on)
        readings = self.open.readings
        reading = readings.set_aside() if name == "settle-reading" else readings.current()
        return {
            "code": self.site.project.code,
            "anchor_id": subject.pk,
            "test_id": subject.pk,
            "record_id": subject.pk,
            "part_id": subject.pk,
            "evaluation_id": self.open.evaluation_id,
            "uid": reading[0].uid,
            "front_id": self.front.pk,
            "report_id": self.report.pk,
            "instrument_id": self.jack.pk,
            "calibration_id": self.calibration.pk,
            "attachment_id": self.attachment.pk,
            "member_id": self.site.project.members.get(user=self.site.viewer).pk,
            "user_id": self.site.viewer.pk,
            "token_id": self.token.pk,
            **self.more_parameters,
        }

    def address(self, name, **changed):
        values = self.parameters(name) | changed
        path = reverse(name, kwargs={key: values[key] for key in parameters_of(name)})
        return f"{path}?project={values['code']}" if ROUTES[name].by_query else path

    def review_form(self):
        page = browser(self.site.supervisor).get(self.submitted.get_absolute_url())
        return page.context["form"].initial | REJECT


@pytest.fixture(scope="module")
def shared_world(django_db_setup, django_db_blocker):
    """Built once, in a transaction around the module. What each test changes is rolled back."""
    with django_db_blocker.unblock(), transaction.atomic():
        yield World(lambda: TestCase.captureOnCommitCallbacks(execute=True))
        transaction.set_rollback(True)


@pytest.fixture
def world(shared_world, db):
    return deepcopy(shared_world)


def database():
    """Every row as it is stored, which is much quicker to read than as Python's values."""
    rows = {}
    with connection.cursor() as cursor:
        for model in apps.get_models():
            table, key = model._meta.db_table, model._meta.pk.column
            cursor.execute(f'SELECT * FROM "{table}" ORDER BY "{key}"')
            rows[model] = cursor.fetchall()
    return rows


@contextmanager
def writes_noted():
    writes = []

    def note(execute, sql, *more):
        if not sql.lstrip("( ").startswith(("SELECT", "SAVEPOINT", "RELEASE", "ROLLBACK")):
            writes.append(sql)
        return execute(sql, *more)

    with connection.execute_wrapper(note):
        yield writes


class Attempt(NamedTuple):
    response: Any
    changed: bool


def attempts(world, name, client, methods, path=None, **parameters):
    """Each method's answer, and whether it wrote anything. What it wrote is then undone."""
    path, body = path or world.address(name, **parameters), ROUTES[name].body
    body = (body(world) if callable(body) else body) or {}
    files = (
        [value for value in body.values() if hasattr(value, "read")]
        if isinstance(body, dict)
        else []
    )
    options = {"content_type": "application/json"} if path.startswith("/api/") and not files else {}
    cookies = {key: c.value for key, c in client.cookies.items()}
    for method in methods:
        with transaction.atomic(), writes_noted() as writes:
            send = getattr(client, method)
            for file in files:
                file.seek(0)
            response = send(path) if method == "get" else send(path, body, **options)
            after = writes and database()
            transaction.set_rollback(True)
        # Reading every table is slow, and most attempts write nothing.
        attempt = Attempt(response, bool(after) and after != database())
        client.cookies.load(cookies)
        yield method, attempt


def sign_in_asked(response):
    to_sign_in = response.get("Location", "").startswith(f"{reverse('sign-in')}?next=")
    return response.status_code == 401 or to_sign_in


def callers(world, name):
    """Who calls, with what, and whether that may write."""
    yield "anonymous", Client(), True
    for person, (cookies, (token, read_only_token)) in world.credentials.items():
        signed_in = Client()
        signed_in.cookies = cookies
        yield person, signed_in, True
        if name.startswith("api-"):
            yield person, Client(**token), True
            yield person, Client(**read_only_token), False


def is_essential(route, person, method):
    """For each of its methods: the highest role that it admits, and an outside administrator."""
    who = getattr(route, method, None)
    return bool(who) and person in ("administrator", [p for p in PEOPLE if who[p] is None][-1])


def test_every_route_has_its_line():
    names = [name for name, _parameters in url_table()]
    assert sorted(names) == sorted(ROUTES)


@pytest.mark.parametrize(
    "essential",
    [pytest.param(True, id="essential"), pytest.param(False, id="others", marks=ANY_DATABASE)],
)
@pytest.mark.parametrize("name", ROUTES)
def test_a_route_admits_only_those_it_is_for(world, name, essential):
    route, path = ROUTES[name], world.address(name)
    for person, client, may_write in callers(world, name):
        methods = [each for each in METHODS if is_essential(route, person, each) == essential]
        if not methods:
            continue
        for method, (response, changed) in attempts(world, name, client, methods, path):
            status, who = response.status_code, getattr(route, method, None)
            case_ = f"{method} as {person}{'' if may_write else ', read-only'} gave {status}"
            writes = method == "post" and route.stores
            refusal = (who or route.get or route.post)[person]
            if (writes or who is ANY_WRITER) and who and not may_write:
                refusal = 403

            if refusal is None and who:
                assert status < 400, case_
                assert not sign_in_asked(response), case_
                assert changed == writes, case_
                continue
            assert not changed, case_
            if refusal == 401:
                assert sign_in_asked(response), case_
                assert (status == 401) == name.startswith("api-"), case_
            elif who:
                assert status == refusal, case_
            elif refusal or (method in ("get", "post")):
                assert status in (403, 404, 405), case_
            assert status < 500, case_
            if refusal:
                assert b"SECRET" not in response.content, case_


@ANY_DATABASE
def test_a_project_that_requires_a_second_factor_does_so_on_each_supervisors_route(world):
    Project.objects.update(requires_second_factor=True)
    Authenticator.objects.all().delete()
    client = browser(world.site.supervisor)
    for name, route in ROUTES.items():
        for method, who in {"get": route.get, "post": route.post}.items():
            if who and who["supervisor"] is None and who["engineer"] == 403:
                ((_method, (response, changed)),) = attempts(world, name, client, [method])
                assert (response.status_code, changed) == (403, False), f"{method} {name}"


@pytest.mark.parametrize("person", ["outsider", "administrator"])
def test_no_page_shows_a_projects_records_to_someone_outside_it(world, person):
    client = browser(world.people[person])
    for name, route in ROUTES.items():
        if route.get and route.get[person] is None and name not in ("users", "plotly"):
            assert b"SECRET" not in client.get(world.address(name)).content, name
    assert b"SECRET" not in client.get("/api/v1/acceptance/").content
    assert b"SECRET" in browser(world.site.viewer).get("/api/v1/acceptance/").content


def test_a_record_is_not_reached_through_the_address_of_another_project(world):
    client = browser(world.site.outsider)
    not_records = {"code", "calculation_id"}
    nested = [name for name, found in url_table() if "code" in found and set(found) - not_records]
    assert nested
    for name in nested:
        methods = [method for method in ("get", "post") if getattr(ROUTES[name], method)]
        tried = attempts(world, name, client, methods, code=world.elsewhere.code)
        for method, (response, changed) in tried:
            assert (response.status_code, changed) == (404, False), f"{method} {name}"


@pytest.mark.any_database
def test_a_browser_cannot_write_without_its_csrf_token(world):
    client = Client(enforce_csrf_checks=True)
    for name, route in ROUTES.items():
        if route.post:
            person = next(p for p in reversed(PEOPLE) if route.post[p] is None)
            client.force_login(world.people[person])
            for _method, (response, changed) in attempts(world, name, client, ["post"]):
                assert (response.status_code, changed) == (403, False), name
