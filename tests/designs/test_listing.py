import re
from html import unescape

import pytest
from django.urls import reverse
from django.utils import timezone

from anchorsite.models import AuditEvent
from designs import models
from designs.actions import anchors
from designs.models import Anchor, GroundZone, WorkFront
from designs.views import listing
from tests.anchorsite.pages import Page, visit
from tests.site import FAILING, browser

pytestmark = pytest.mark.any_database

LIST = "/projects/WALL/"
CHANGE = f"{LIST}anchors/change/"


def names(response):
    return [anchor["name"] for anchor in response.context["anchors"]]


def link(response, rel):
    found = re.search(rf'rel="{rel}" href="(.*?)"', response.content.decode())
    return found and LIST + unescape(found[1])


def paged(client, **query):
    """Every page's names. Going back from the last must give the same pages."""
    forth = [client.get(LIST, query)]
    while following := link(forth[-1], "next"):
        forth.append(client.get(following))
    back = forth[-1:]
    while before := link(back[0], "prev"):
        back.insert(0, client.get(before))
    assert [*map(names, back)] == [*map(names, forth)]
    return " ".join(name for page in forth for name in names(page))


@pytest.mark.each_database
def test_the_list_sorts_by_each_column_across_its_pages(site, monkeypatch):
    monkeypatch.setattr(listing, "PAGE_SIZE", 2)
    east, clay = site.part(WorkFront, name="East"), site.part(GroundZone, name="Clay")
    site.tested(anchor=site.add_anchor("A-2", ground_zone=clay))
    site.submitted(FAILING, site.add_anchor("A-10", work_front=east))
    site.tested(anchor=site.add_anchor("A-02"))
    site.add_anchor("B-1", work_front=east, installed_on=timezone.localdate())
    client = browser(site.viewer)
    for sort, order in {
        "nonsense": "A-1 A-02 A-2 A-10 B-1",
        "-name": "B-1 A-10 A-2 A-02 A-1",
        "status": "A-1 B-1 A-02 A-2 A-10",
        "verdict": "A-10 A-02 A-2 A-1 B-1",
        "work_front": "A-10 B-1 A-1 A-02 A-2",
        "-ground_zone": "A-1 A-02 A-10 B-1 A-2",
        "creep": "A-02 A-2 A-10 A-1 B-1",
        "-creep": "A-10 A-2 A-02 A-1 B-1",
    }.items():
        assert paged(client, sort=sort) == order, sort
    assert paged(client, sort="-name", verdict="none") == "B-1 A-1"
    assert names(client.get(LIST, {"page": 2})) == ["A-2", "A-10"]
    for lost in ({"after": "x"}, {"before": "x:y"}, {"page": 99}):
        assert names(client.get(LIST, lost)) == ["A-1", "A-02"]


@pytest.mark.each_database
def test_search_forgives_case_marks_accents_and_padding(site, monkeypatch):
    for name in ("A-4", "A 040", "Túnel/A.4", "<i>B-4"):
        site.add_anchor(name)
    client = browser(site.viewer)

    def found(typed, **more):
        return {*names(client.get(LIST, {"q": typed, **more}))}

    assert found("a4") == found("A – 04") == {"A-4", "A 040", "Túnel/A.4"}
    assert found("tunel a4") == {"Túnel/A.4"}
    assert found("<") == {"<i>B-4"}
    assert "i" not in visit(client, "project", "WALL").tags
    site.submitted()
    queues = [Page(browser(site.supervisor).get("/review/", {"q": q})).text for q in ("a01", "a4")]
    assert ["A-1" in text for text in queues] == [True, False]
    monkeypatch.setattr(models, "LARGE_PROJECT", 2)
    assert found("a4") == {"A-4", "A 040"}
    assert "Search the whole name" in visit(client, "project", "WALL", q="a4").text
    assert "Túnel/A.4" in found("a4", anywhere=1)


def change(client, chosen, **typed):
    return Page(client.post(CHANGE, {"anchor": [a.pk for a in chosen], **typed}, follow=True))


def test_a_bulk_change_sets_what_was_filled_in_on_the_anchors_that_it_named(site):
    south, client = site.part(WorkFront, name="South"), browser(site.engineer)
    site.add_anchor("B-1", level_m=3)
    site.add_anchor("B-2", level_m=4, work_front=south)
    form = client.get(CHANGE, {"q": "b", "all": 1})
    chosen = Anchor.objects.filter(pk__in=form.context["form"]["anchor"].value())
    site.add_anchor("B-3")
    assert "Fill in what is to change" in change(client, chosen).text
    assert "Anchors changed: 1." in change(client, chosen, work_front=south.pk).text
    assert [*south.anchor_set.values_list("name", "level_m")] == [("B-1", 3), ("B-2", 4)]
    assert AuditEvent.objects.get(action="anchor.changed").anchor_id == chosen[0].pk
    change(client, chosen, level_m="0", installed_on=timezone.localdate())
    assert [*south.anchor_set.values_list("status", "level_m")] == [("installed", 0)] * 2
    assert "Anchors that match: 2." in visit(client, "project", "WALL", status="installed").text


def test_a_bulk_change_is_all_or_none_and_says_what_it_puts_in_doubt(site):
    site.decide(site.submitted())
    both, other = [site.anchor, site.add_anchor("A-2")], site.type_of("257-acceptance-pass")
    other.lock_off_load_kn *= 1.2
    other.save()
    refused = change(browser(site.engineer), both, anchor_type=other.pk)
    assert refused.errors["anchor_type"].startswith("A-1: Its test is decided")
    supervisor = browser(site.supervisor)
    assert "A-1: Only a planned anchor" in change(supervisor, both, remove="").text
    assert site.type.anchor_set.filter(removed=False).count() == 2
    done = change(supervisor, both, anchor_type=other.pk)
    assert "in doubt, for a supervisor to review: A-1." in done.text
    assert site.status() == "awaiting_review"


def test_a_bulk_change_needs_anchors_that_are_there_and_not_too_many(site, monkeypatch):
    spare, client = [site.add_anchor("B-1"), site.add_anchor("B-2")], browser(site.supervisor)
    monkeypatch.setattr(anchors, "MOST_AT_ONCE", 2)
    for query in ({}, {"all": 1}):
        assert "at most 2 at a time" in Page(client.get(CHANGE, query, follow=True)).text
    assert client.get(CHANGE, {"anchor": "x"}).url.startswith(reverse("project", args=["WALL"]))
    assert "Anchors removed: 2." in change(client, spare, remove="").text
    assert "removed meanwhile" in change(client, [site.anchor, spare[0]], level_m=1).text
    assert Anchor.objects.get(removed=False).level_m is None
