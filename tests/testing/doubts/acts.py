"""Short ways to bring evidence against an anchor, and to look at it as a client does."""

import io
from uuid import uuid4

from django.core.management import call_command
from django.forms import model_to_dict
from django.test import Client
from django.utils import timezone

from designs.actions.projects import save_part
from testing.doubts.actions import answer_doubt
from testing.load_tests.actions import submit_test
from testing.records.actions import Draft, save_record
from testing.seals.chain import seal_of
from tests.sheets import case
from tests.site import PASSING, Api

PULLED_OUT = {"step": 1, "minutes": 0, "load_kn": 290, "displacement_mm": 90, "pulled_out": True}


def accepted(site, anchor=None, jack=None):
    test = site.start(anchor, used=[{"id": jack.pk}] if jack else ())
    site.record(test, case(PASSING)["readings"])
    submit_test(site.engineer, test)
    return site.decide(test)


def write(site, form, anchor=None, **data):
    anchor = anchor or site.anchor
    repeats = form in ("residual_load", "insulation", "grout_sample", "inspection")
    current = None if repeats else anchor.records.current().filter(form=form).first()
    if repeats:
        data.setdefault("measured_on", timezone.localdate().isoformat())
    if form == "residual_load":
        data.setdefault("measured_with", "lift_off")
    draft = Draft(uuid4(), form, data, current and current.pk, "As found.")
    save_record(site.engineer, anchor, draft)
    return anchor.records.get(pk=draft.id)


def change(site, part, **values):
    part.refresh_from_db()
    save_part(site.engineer, part, model_to_dict(part, exclude=["id", "project"]) | values)


def pull_out(site, anchor=None):
    test = site.start(anchor, kind="investigation")
    site.record(test, [PULLED_OUT])
    return test


def answer(site, said="settle", anchor=None, **more):
    doubt = (anchor or site.anchor).doubts.waiting().first()
    return answer_doubt(site.supervisor, doubt, said, "Looked into.", **more)


def row(site, anchor=None):
    return Api(site.viewer).get(f"acceptance/?anchor={anchor or site.anchor}").json()["results"][0]


def said(site, anchor=None):
    return [doubt["message"] for doubt in row(site, anchor)["doubts"]]


def qr_page(test):
    test.refresh_from_db()
    return Client().get(seal_of(test).get_absolute_url()).text


def verify(*seal, out=None):
    call_command("verify", *seal, stdout=(out := out or io.StringIO()))
    return out.getvalue()
