import re
from decimal import Decimal

import pytest
from django.urls import reverse

from anchorsite.audit import history
from anchorsite.web import cursors
from designs import models, summaries
from reports.models.quantities import Item
from reports.quantities.prices import set_prices
from testing.demo.records import approve_protocol
from testing.records.actions import close_nonconformity, open_nonconformity
from tests.anchorsite.pages import visit
from tests.site import Api, browser

pytestmark = pytest.mark.any_database

NOTE = "may be five minutes old"


@pytest.fixture
def clock(monkeypatch):
    """Seconds, in a list. A project is large from its third anchor."""
    now = [0]
    monkeypatch.setattr(models, "LARGE_PROJECT", 2)
    monkeypatch.setattr(summaries, "time", lambda: now[0])
    summaries._kept.cache_clear()
    return now


def test_only_a_large_project_keeps_its_totals_and_it_says_so(site, clock):
    client = browser(site.viewer)

    def shown_after(name):
        site.add_anchor(name)
        text = visit(client, "overview", "WALL").text
        assert name in text
        return re.search(r"Installed 0 / (\d)", text)[1], NOTE in text

    visit(client, "overview", "WALL")
    assert [*map(shown_after, ("A-2", "A-3", "A-4"))] == [("2", False), ("3", True), ("3", True)]
    clock[0] = 300
    assert shown_after("A-5") == ("5", True)


def test_a_new_price_period_or_design_shows_at_once_and_rest_is_never_behind(site, clock):
    approve_protocol(site.engineer, site.supervisor, site.project)
    site.decide(site.submitted("258-suitability-pass", site.add_anchor("A-2")))
    site.add_anchor("A-3")
    client = browser(site.viewer)
    assert all(NOTE in visit(client, page, "WALL").text for page in ("protocol", "quantities"))
    set_prices(site.supervisor, site.project, {(Item.SUITABILITY, ""): Decimal("731.5")})
    assert "731.5" in visit(client, "quantities", "WALL").text
    assert "Nothing counts" in visit(client, "quantities", "WALL", last="2001-01-01").text
    site.type.free_length_m = 17.25
    site.type.save()
    assert "17.25" in visit(client, "protocol", "WALL").text
    site.add_anchor("A-4")
    counts = Api(site.viewer).get("projects/WALL/protocols/counts/").json()["counts"]
    assert next(each["due"] for each in counts if each["id"] == "position") == 4


def test_a_long_history_is_not_counted_to_its_end(site, monkeypatch):
    monkeypatch.setattr(history, "PAGE_SIZE", 2)
    monkeypatch.setattr(cursors, "MOST_COUNTED", 2)
    client = browser(site.viewer)
    assert "Previous 2 Next" in visit(client, "project-history", "WALL", page=2).text
    last = visit(client, "project-history", "WALL", page=999).text
    assert re.search(r"Project made .* Previous (\d) / \1", last)


@pytest.mark.each_database
def test_nonconformities_come_open_first_or_by_anchor(site):
    for anchor in (site.add_anchor("A-10"), site.anchor, site.add_anchor("A-2")):
        open_nonconformity(site.supervisor, anchor, "Cracked plate.", harmful=False)
    close_nonconformity(site.supervisor, site.anchor.nonconformities.get(), "Changed.")
    client, address = browser(site.viewer), reverse("nonconformities", args=["WALL"])
    for sort, names in {"x": "A-10 A-2 A-1", "anchor": "A-1 A-2 A-10"}.items():
        page = client.get(address, {"sort": sort}).context["nonconformities"]
        assert " ".join(each.anchor.name for each in page) == names
