import re

import pytest
from django.core.exceptions import ValidationError
from django.urls import reverse
from django.utils import timezone

from designs.forms import run_of_names
from designs.models import Anchor, GroundZone, WorkFront
from tests.anchorsite.pages import Page, refused, save, send, visit
from tests.site import FAILING, Api, Site, browser

pytestmark = pytest.mark.any_database


@pytest.fixture
def engineer(site):
    return browser(site.engineer)


@pytest.fixture
def supervisor(site):
    return browser(site.supervisor)


def listed(client, **query):
    return re.findall(r"\b[A-Z]-\d+\b", visit(client, "project", "WALL", **query).text)


@pytest.mark.each_database
def test_a_run_is_added_in_one_step_and_listed_in_counting_order(engineer):
    assert "added: 59" in save(engineer, "add-anchors", "WALL", name="A-2", last_name="A-60").text
    assert listed(engineer) + listed(engineer, page=2) == [f"A-{n}" for n in range(1, 61)]


@pytest.mark.parametrize(
    ("first", "last", "names"),
    [
        ("A-08", "A-10", ["A-08", "A-09", "A-10"]),
        ("R2-9b", "R2-10b", ["R2-9b", "R2-10b"]),
        ("1.4", "3.4", ["1.4", "2.4", "3.4"]),
        ("Trial", "Trial", ["Trial"]),
    ],
)
def test_a_run_counts_the_one_number_that_differs(first, last, names):
    assert run_of_names(first, last) == names


@pytest.mark.parametrize(
    ("first", "last", "field"),
    [
        ("B-5", "B-1", "last_name"),
        ("B-1", "C-4", "last_name"),
        ("B-1", "40", "last_name"),
        ("B1-1", "B2-4", "last_name"),
        ("B-1", "B-1001", "last_name"),
        ("A-0", "A-3", "name"),
        ("", "B-3", "name"),
    ],
)
@pytest.mark.each_database
def test_a_run_that_cannot_be_made_whole_adds_nothing(site, engineer, first, last, field):
    page = refused(engineer, "add-anchors", "WALL", name=first, last_name=last)
    assert list(page.errors) == [field]
    assert site.project.anchors.count() == 1


def test_an_anchor_cannot_take_a_part_of_another_project(site, engineer):
    other = Site("OTHER")
    page = Page(send(engineer, "add-anchors", "WALL", name="B-1", anchor_type=other.type.pk))
    assert list(page.errors) == ["anchor_type"]


def test_an_anchor_is_installed_from_a_day_that_has_come(site, engineer):
    address = ("edit-anchor", site.anchor.pk)
    assert "installed_on" in refused(engineer, *address, installed_on="2999-01-01").errors
    assert site.status() == "planned"
    save(engineer, *address, installed_on=timezone.localdate())
    assert site.status() == "installed"
    save(engineer, *address, installed_on="")
    assert site.status() == "planned"


@pytest.mark.each_database
def test_a_renamed_anchor_takes_its_new_place_but_not_anothers_name(site, engineer):
    site.add_anchor("A-2")
    assert "name" in refused(engineer, "edit-anchor", site.anchor.pk, name="A-2").errors
    save(engineer, "edit-anchor", site.anchor.pk, name="A-10")
    assert listed(engineer) == ["A-2", "A-10"]


def test_only_a_supervisor_moves_an_anchor_to_other_ground(site, engineer, supervisor):
    clay, address = site.part(GroundZone, name="Clay"), ("edit-anchor", site.anchor.pk)
    assert "supervisor" in refused(engineer, *address, ground_zone=clay.pk).errors["ground_zone"]
    assert "Gravel → Clay" in save(supervisor, *address, ground_zone=clay.pk).text


@pytest.mark.each_database
def test_the_list_is_filtered_by_name_status_and_front(site, engineer):
    south = site.part(WorkFront, name="South")
    site.add_anchor("B-1", work_front=south)
    site.add_anchor("B-2", installed_on=timezone.localdate())
    assert listed(engineer, q="b-") == ["B-1", "B-2"]
    assert listed(engineer, q="b2") == listed(engineer, q="B 2") == ["B-2"]
    assert listed(engineer, status="installed") == ["B-2"]
    assert listed(engineer, work_front=south.pk) == ["B-1"]
    for query in ({"q": "%"}, {"status": "lost"}, {"work_front": "9" * 30}):
        assert "No anchor matches" in visit(engineer, "project", "WALL", **query).text


def test_only_a_rejected_anchor_is_replaced_and_that_can_be_undone(site, supervisor):
    address = ("replace-anchor", site.anchor.pk)
    site.add_anchor("A-1b")
    assert "Only a rejected" in refused(supervisor, *address, replaced_by="A-1b").text
    site.decide(site.submitted(FAILING), "reject")
    for name in ("A-1", "A-9"):
        assert "replaced_by" in refused(supervisor, *address, replaced_by=name).errors
    save(supervisor, *address, replaced_by="A-1b")
    assert site.status() == "replaced"
    save(supervisor, *address, replaced_by="")
    assert site.status() == "rejected"


def test_replacing_can_make_the_new_anchor(site, supervisor):
    address = ("replace-anchor", site.anchor.pk)
    site.project.anchors.update(chainage_m=12, level_m=3, installed_on="2025-01-01")
    assert "Only a rejected" in refused(supervisor, *address, replaced_by="A-1b", add="on").text
    site.decide(site.submitted(FAILING), "reject")
    for name in ("A-1", ""):
        assert "replaced_by" in refused(supervisor, *address, replaced_by=name, add="on").errors
    assert site.project.anchors.count() == 1
    assert "Replaces A-1" in save(supervisor, *address, replaced_by="A-1b", add="on").text
    new = site.project.anchors.get(name="A-1b")
    assert (new.status, new.anchor_type, new.chainage_m) == ("planned", site.type, 12)
    assert site.status() == "replaced"


@pytest.mark.parametrize(
    "question",
    [
        "is 200.00 m from",
        "another work front",
        "accepted before",
        "already replaces",
        "lower",
        "too",
    ],
)
def test_an_unlikely_replacement_is_questioned_and_needs_a_reason(site, supervisor, question):
    site.project.anchors.update(chainage_m=10)
    other = site.add_anchor("A-2", chainage_m=210 if "200" in question else 12)
    only_other = site.project.anchors.filter(name="A-2")
    if question == "another work front":
        only_other.update(work_front=site.part(WorkFront, name="South"))
    elif question == "already replaces":
        site.add_anchor("A-3", replaced_by=other)
    elif question == "lower":
        only_other.update(reduced_lock_off_load_kn=350)
    elif question in ("accepted before", "too"):
        site.decide(site.submitted(anchor=other), "reject" if question == "too" else "accept")
    site.decide(site.submitted(FAILING), "reject")
    address = ("replace-anchor", site.anchor.pk)
    assert question in refused(supervisor, *address, replaced_by="A-2").errors["reason"]
    path, body = f"anchors/{site.anchor.pk}/replace/", {"replaced_by": other.pk}
    assert list(Api(site.supervisor).post(path, body).json()["fields"]) == ["reason"]
    answer = Api(site.supervisor).post(path, body | {"reason": "The waling spans it."})
    assert answer.json()["status"] == "replaced"
    assert "The waling spans it." in visit(supervisor, "anchor", site.anchor.pk).text


def test_a_neighbour_drilled_and_accepted_after_the_rejection_needs_no_reason(site, supervisor):
    site.project.anchors.update(chainage_m=10, level_m=4)
    site.decide(site.submitted(FAILING), "reject")
    site.decide(site.submitted(anchor=site.add_anchor("A-1b", chainage_m=10.8, level_m=3.5)))
    save(supervisor, "replace-anchor", site.anchor.pk, replaced_by="A-1b")
    assert site.status() == "replaced"


def test_two_anchors_cannot_replace_each_other(site, supervisor):
    other = site.add_anchor("A-2")
    for anchor in (site.anchor, other):
        site.decide(site.submitted(FAILING, anchor), "reject")
    save(supervisor, "replace-anchor", site.anchor.pk, replaced_by="A-2", reason="Regrouted.")
    back = refused(supervisor, "replace-anchor", other.pk, replaced_by="A-1", reason="Regrouted.")
    assert "replaced_by" in back.errors
    assert site.status(other) == "rejected"


@pytest.mark.each_database
def test_a_removed_anchor_frees_its_name_and_clients_are_told(site, supervisor):
    api = Api(site.viewer)
    seen = api.get("acceptance/").json()["results"][0]["changed_at"]
    save(supervisor, "remove-anchor", site.anchor.pk)
    assert supervisor.get(reverse("anchor", args=[site.anchor.pk])).status_code == 404
    assert api.get("acceptance/").json()["results"] == []
    (row,) = api.get("acceptance/", data={"changed_since": seen}).json()["results"]
    assert row["removed"] is True
    save(supervisor, "add-anchors", "WALL", name="A-1")
    assert listed(supervisor) == ["A-1"]


def test_an_anchor_that_is_installed_or_tested_stays(site, supervisor):
    installed = site.add_anchor("A-2", installed_on=timezone.localdate())
    site.tested("258-investigation-knee")
    for anchor in (installed, site.anchor):
        assert "Only a planned" in refused(supervisor, "remove-anchor", anchor.pk).text
    assert listed(supervisor) == ["A-1", "A-2"]


def test_a_name_that_looks_like_another_is_taken(site):
    typed, plain = "Pen\u0303o\u0301n\u00a01", "Pe\u00f1\u00f3n 1"
    assert site.add_anchor(typed).name == site.part(WorkFront, name=typed).name == plain
    for stored in (plain, typed):  # Release 0.1.0 kept either.
        Anchor.objects.filter(name=plain).update(name=stored)
        with pytest.raises(ValidationError, match="already has"):
            site.add_anchor(plain)
    with pytest.raises(ValidationError, match="already in use"):
        site.part(WorkFront, name=typed)
