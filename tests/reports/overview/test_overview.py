import json
import random
import re
from datetime import timedelta
from html import unescape

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.urls import reverse
from django.utils import timezone
from plotly.graph_objects import Figure

from designs.actions import anchors
from designs.models import GroundZone, WorkFront
from reports.overview import elevation, retired
from reports.overview.marks import SHADINGS
from testing.demo.records import Writer
from testing.load_tests import actions as load_tests
from testing.models import Instrument
from testing.protocol.actions import save_draft
from testing.review import actions as review
from tests.anchorsite.pages import Page, visit
from tests.sheets import case, expected
from tests.site import FAILING, PASSING, Site, browser

pytestmark = pytest.mark.any_database

ODD_NAME = "<b>%{y}</b> & co"


def overview(site, **query):
    return browser(site.viewer).get(reverse("overview", args=["WALL"]), query)


def marked(response):
    """The words of each mark, by the address that it leads to."""
    found = re.findall(r'class="mark" href="(.*?)" title="(.*?)"', response.content.decode())
    assert len(found) == len(dict(found))
    return dict(found)


def figures(response):
    found = re.findall(r'class="plot" id="(.*?)".*?json">(.*?)</script>', response.content.decode())
    return {key: Figure(json.loads(text)) for key, text in found}


def add_run(site, prefix, count, spacing_m=None, **place):
    values = {"work_front": site.front, "ground_zone": site.zone, "anchor_type": site.type}
    names = [f"{prefix}-{n}" for n in range(count)]
    return anchors.add_anchors(site.engineer, site.project, names, values | place, spacing_m)


def waiting(site):
    by_role = overview(site).context["waiting"]
    return {
        role: {pile["key"]: [str(thing) for thing in pile["first"]] for pile in piles}
        for role, piles in by_role.items()
    }


def turned(response, way, within):
    """The page that a link inside the element of this class leads to."""
    pattern = rf'class="{within}"(?:(?!</form>).)*?rel="{way}" href="(.*?)"'
    found = re.search(pattern, response.content.decode(), re.DOTALL)
    return found and response.client.get(response.request["PATH_INFO"] + unescape(found[1]))


@pytest.mark.each_database
def test_every_anchor_of_a_long_front_is_on_one_page(site, monkeypatch):
    monkeypatch.setattr(elevation, "MOST_DRAWN", 4)
    placed = [
        *add_run(site, "P", 5, 1, chainage_m=0, level_m=0),
        *add_run(site, "Column", 6, chainage_m=9, level_m=0),
        site.add_anchor("far", chainage_m=9000, level_m=0),
    ]
    unplaced = [site.anchor, site.add_anchor("no level", chainage_m=3), *add_run(site, "U", 3)]
    anchors.remove_anchor(site.supervisor, site.add_anchor("gone", chainage_m=1, level_m=1))
    site.add_anchor("elsewhere", work_front=site.part(WorkFront, name="South"))
    on_wall, in_grid = ({each.get_absolute_url() for each in kind} for kind in (placed, unplaced))
    pages = [overview(site)]
    while following := turned(pages[-1], "next", "pages stretches"):
        pages.append(following)
    assert sorted(url for page in pages for url in marked(page).keys() - in_grid) == sorted(on_wall)
    assert marked(turned(pages[1], "prev", "pages stretches")) == marked(pages[0])
    assert marked(overview(site, start="8999,5")) == marked(pages[-1])
    grids = [pages[0], turned(pages[0], "next", "pages")]
    assert sorted(url for page in grids for url in marked(page).keys() - on_wall) == sorted(in_grid)


@pytest.mark.each_database
def test_a_fronts_problems_are_named_above_its_wall(site):
    site.decide(site.submitted())
    site.anchor.refresh_from_db()
    Writer(site.engineer, site.anchor, random.Random(1)).tensioning(100)
    site.tested(FAILING, site.add_anchor("A-2"))
    site.decide(site.submitted(FAILING, site.add_anchor("A-3")), "reject")
    site.decide(site.submitted(FAILING, site.add_anchor("A-4")), "accept_with_reservation")
    site.submitted(anchor=site.add_anchor("A-5"))
    problems = [(each.name, label) for each, _key, label in overview(site).context["problems"]]
    assert problems == [("A-1", "In doubt"), ("A-2", "Fail"), ("A-3", "Rejected")]


def test_the_address_chooses_the_front_and_the_shading(site):
    south = site.part(WorkFront, name="South")
    anchor = site.add_anchor(ODD_NAME, work_front=south, chainage_m=0, level_m=0)
    site.submitted(FAILING, anchor)
    response = overview(site, work_front=south.pk, show="creep")
    (words,) = marked(response).values()
    assert words.startswith("&lt;b&gt;%{y}&lt;/b&gt; &amp; co · At or over the limit")
    assert f"{expected(FAILING)['creep_index_mm']:.2f} mm, limit 1.2 mm · Fail" in words
    assert Page(response).values["show"] == "creep"


def test_a_bad_choice_is_named_and_another_projects_front_is_not_drawn(site):
    response = overview(site, work_front=Site("OTHER").front.pk, show="x", stretch="x")
    assert Page(response).errors.keys() == {"work_front", "show"}
    assert list(marked(response)) == [site.anchor.get_absolute_url()]


def test_a_project_with_no_anchors_says_what_to_do(site):
    anchors.remove_anchor(site.supervisor, site.anchor)
    assert "No anchors yet" in Page(overview(site)).text


@pytest.mark.each_database
def test_queries_do_not_grow_with_the_project(site):
    client = browser(site.viewer)

    def grow(prefix, count):
        for n, anchor in enumerate(add_run(site, prefix, 30 * count, 2, chainage_m=0, level_m=0)):
            if n < count:
                site.submitted(anchor=anchor)
                site.instrument("gauge", anchor.name, age_days=400, resolution_mm=0.01)
        with CaptureQueriesContext(connection) as queries:
            visit(client, "overview", "WALL", show="creep")
            visit(client, "zone-comparison", "WALL", site.zone.pk)
        return len(queries)

    assert grow("B", 1) == grow("C", 4)


@pytest.mark.each_database
def test_progress_counts_each_anchor_once_and_leaves_out_the_replaced(site):
    today = timezone.localdate()
    spare = site.add_anchor("spare", installed_on=today - timedelta(days=9))
    site.add_anchor("planned")
    site.submitted(anchor=site.add_anchor("submitted"))
    site.decide(site.submitted(FAILING), "reject")
    site.decide(site.submitted())
    bad = site.add_anchor("bad")
    site.decide(site.submitted(FAILING, bad), "reject")
    anchors.replace_anchor(site.supervisor, bad, spare)
    response = overview(site)
    assert "Installed 3 / 4 Tested 2 / 4 Accepted 1 / 4" in Page(response).text
    lines = {trace.name: trace for trace in figures(response)["progress"].data}
    assert lines["Installed"].x[1:] == (str(spare.installed_on), str(today))
    assert (lines["Installed"].y, lines["Accepted"].y) == ((0, 1, 3), (0, 0, 1))


def test_a_test_passes_from_one_role_to_the_other(site):
    test = site.tested()
    assert waiting(site) == {"engineer": {"open": ["A-1 #1"]}, "supervisor": {}}
    load_tests.submit_test(site.engineer, test)
    assert waiting(site) == {"engineer": {}, "supervisor": {"submitted": ["A-1 #1"]}}
    site.decide(test, "return")
    assert waiting(site) == {"engineer": {"returned": ["A-1 #1"]}, "supervisor": {}}
    load_tests.submit_test(site.engineer, test)
    site.decide(test)
    assert waiting(site) == {"engineer": {"untensioned": ["A-1"]}, "supervisor": {}}
    site.anchor.refresh_from_db()
    Writer(site.engineer, site.anchor, random.Random(1)).tensioning(100)
    piles = {"doubts": ["A-1"], "nonconformities": ["A-1"]}
    assert waiting(site) == {"engineer": {}, "supervisor": piles}
    assert site.anchor.nonconformities.first().finding["title"] in Page(overview(site)).text
    review.reopen(site.supervisor, test, "Look again.")
    assert waiting(site)["engineer"] == {"open": ["A-1 #1"]}


@pytest.mark.each_database
def test_rejections_clashes_and_drafts_wait_too(site):
    site.decide(site.submitted(FAILING), "reject")
    clashing = site.tested(anchor=site.add_anchor("A-2"))
    site.record(clashing, [case(PASSING)["readings"][1] | {"displacement_mm": 18}])
    save_draft(site.engineer, site.project, {"binder": "CEM I"})
    assert waiting(site) == {
        "engineer": {"open": ["A-2 #1"], "rejected": ["A-1"]},
        "supervisor": {"readings": ["A-2 #1"], "draft": ["v1"]},
    }
    anchors.replace_anchor(site.supervisor, site.anchor, clashing.anchor)
    assert "rejected" not in waiting(site)["engineer"]


def test_a_long_pile_leads_to_a_page_with_all_of_it(site):
    tests = [site.start(anchor) for anchor in add_run(site, "B", 7)]
    address = f"{reverse('waiting', args=['WALL'])}?list=open"
    assert address in overview(site).content.decode()
    client = browser(site.viewer)
    whole = client.get(address).content.decode()
    assert all(test.get_absolute_url() in whole for test in tests)
    assert client.get(f"{address}x").status_code == 404


@pytest.mark.each_database
def test_calibrations_to_renew_come_soonest_first(site):
    for serial, age_days in [("fresh", 30), ("soon", 350), ("late", 400), ("retired", 400)]:
        site.instrument("gauge", serial, age_days=age_days, resolution_mm=0.01)
    Instrument.objects.filter(serial="retired").update(retired=True)
    due = [(each.serial, state) for each, state in overview(site).context["calibrations"]]
    assert due == [("late", "expired"), ("soon", "expiring")]


def comparison(site):
    return browser(site.viewer).get(reverse("zone-comparison", args=["WALL", site.zone.pk]))


def test_a_zone_points_out_an_anchor_in_words_and_rings_it(site):
    for anchor in add_run(site, "B", 7):
        site.tested(anchor=anchor)
    assert "too few comparable tests" in Page(comparison(site)).text
    stiff = [
        r | {"displacement_mm": r["displacement_mm"] * 0.85} for r in case(PASSING)["readings"]
    ]
    site.record(site.start(site.add_anchor(ODD_NAME)), stiff)
    response = comparison(site)
    assert f"{ODD_NAME} passes, but is unlike the others. Its apparent" in Page(response).text
    low, high, passed, ringed = figures(response)["zone-length"].data
    assert (low.y, high.y) == ((10.4, 10.4), (16.8, 16.8))
    assert ringed.y == (min(passed.y),)
    assert passed.text[ringed.x[0]] == "&lt;b&gt;&#37;{y}&lt;/b&gt; &amp; co"


def test_a_zones_investigation_tests_share_one_chart(site):
    names = ["258-investigation-knee", "258-investigation-no-knee"]
    for name in names:
        site.tested(name, site.add_anchor(f"<{name}", anchor_type=site.type_of(name)))
    knee, critical, straight = figures(comparison(site))["zone-investigations"].data
    assert knee.name == "&lt;258-investigation-knee #1, NLT-258 (Open)"
    assert critical.x[0] == pytest.approx(expected(names[0])["critical_creep_load_kn"], abs=0.01)
    assert max(knee.y) > max(straight.y)


@pytest.mark.each_database
def test_the_list_is_filtered_by_zone_type_and_verdict(site):
    clay, other_type = site.part(GroundZone, name="Clay"), site.type_of("257-acceptance-pass")
    site.tested()
    site.tested(FAILING, site.add_anchor("A-2", ground_zone=clay))
    site.add_anchor("A-3", ground_zone=clay, anchor_type=other_type)
    client = browser(site.viewer)

    def listed(**query):
        page = client.get(site.project.get_absolute_url(), query).context["anchors"]
        return [anchor["name"] for anchor in page]

    assert listed(ground_zone=clay.pk) == ["A-2", "A-3"]
    assert listed(anchor_type=other_type.pk) == listed(verdict="none") == ["A-3"]
    assert listed(verdict="pass") == ["A-1"]
    assert listed(verdict="fail", ground_zone=clay.pk) == ["A-2"]
    assert listed(verdict="pass", ground_zone=clay.pk) == []
    assert visit(client, "project", "WALL", verdict="x").errors.keys() == {"verdict"}


def test_a_program_of_the_first_release_gets_numbered_stretches(site):
    near = add_run(site, "P", 2, 1, chainage_m=0, level_m=0)
    far = site.add_anchor("far", chainage_m=9000, level_m=0)
    found = retired.elevation(site.front, SHADINGS["status"], "2", None)
    assert found["stretches"] == [(0, 1, [each.pk for each in near], 0), (9000, 9000, [far.pk], 0)]
    assert [mark.anchor for mark, _spot in found["marks"]] == [far]
    assert (found["stretch_number"], [*found["grid"]]) == (2, [site.anchor])
