from uuid import uuid4

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from designs.actions.projects import set_role
from designs.models import AnchorType, Project
from testing.ground.actions import record_report
from testing.models import LoadTest
from testing.questions.departures import departures
from testing.starting.checklist import checklist
from tests.anchorsite.pages import visit
from tests.sheets import case
from tests.site import PASSING, browser, user
from tests.testing.protocol.test_protocol import approved

pytestmark = pytest.mark.any_database

DESCRIBED = {
    "name": "B-1",
    "work_front": "North",
    "ground_zone": "Gravel",
    "cohesive_ground": "no",
    "service_life": "permanent",
    "tendon": "strand-15.2",
    "tendon_count": 4,
    "free_length_m": 12,
    "bond_length_m": 8,
    "external_length_m": "0,8",
    "lock_off_load_kn": 480,
    "kind": "acceptance",
    "method": "NLT-258",
    "resolution_mm": 0.01,
}


def readings_file():
    keys = ("step", "minutes", "load_kn", "displacement_mm")
    rows = [";".join(str(each[key]) for key in keys) for each in case(PASSING)["readings"]]
    text = "\n".join(["Step;Minutes;Load (kN);Displacement (mm)", *rows])
    return SimpleUploadedFile("B-1.csv", text.encode())


@pytest.fixture
def chief(transactional_db):
    return browser(user("chief", is_superuser=True))


def test_a_dropped_file_gives_its_verdict_on_the_next_page(chief):
    typed = DESCRIBED | {"project_name": "Ronda de Móstoles, tramo 2", "file": readings_file()}
    page = chief.post("/start/", typed | {"time_zone": "America/Bogota"}, follow=True)
    assert [each["verdict"] for each in page.context["preview"]["tests"]] == ["pass"]
    project = Project.objects.get()
    assert (project.code, project.time_zone) == ("RONDA-DE-MOSTOLE", "America/Bogota")
    assert LoadTest.objects.get().inputs["anchor"]["tendon_area_mm2"] == 560


def test_nothing_that_could_pass_a_bad_anchor_is_assumed(chief):
    page = chief.post("/start/", visit(chief, "home").values | {"project_name": "Quay"})
    assert set(page.context["form"].errors) == {
        *("name", "cohesive_ground", "tendon_count", "lock_off_load_kn"),
        *("free_length_m", "bond_length_m", "external_length_m"),
    }


@pytest.mark.parametrize(
    ("wrong", "said"),
    [
        ({"method": "FHWA-GEC4"}, "nominal_load_kn"),
        ({"yield_strength_mpa": 2000}, "yield_strength_mpa"),
        ({"code": "M 30"}, "code"),
    ],
)
def test_a_refusal_makes_nothing_and_asks_for_the_file_again(chief, wrong, said):
    typed = DESCRIBED | {"project_name": "Quay", "file": readings_file()}
    page = chief.post("/start/", typed | wrong)
    assert list(page.context["form"].errors) == [said]
    assert "Choose the file again." in page.text
    assert not Project.objects.exists()


def test_a_second_click_makes_no_second_project_but_another_figure_does(chief):
    typed = DESCRIBED | {"id": uuid4(), "project_name": "岸壁", "lock_off_load_kn": 100}
    first, second = (chief.post("/start/?units=kip", typed | {"tendon_count": 5}) for _ in "12")
    assert first.url == second.url
    assert AnchorType.objects.get().lock_off_load_kn == pytest.approx(444.82, abs=0.01)
    chief.post("/start/", typed)
    assert list(Project.objects.values_list("code", "units")) == [("P", "kip"), ("P-2", "kN")]


def test_in_a_project_parts_are_shared_only_where_they_agree(site):
    def send(**typed):
        return browser(site.engineer).post("/projects/WALL/start/", DESCRIBED | typed)

    send(work_front=" north")
    send(name="B-2")
    send(name="B-3", tendon_count=5)
    send(name="B-5", tendon_count=6)
    added = site.project.anchors.exclude(name="A-1")
    assert {(each.work_front, each.ground_zone) for each in added} == {(site.front, site.zone)}
    names = [each.anchor_type.name for each in added]
    assert names == [PASSING, PASSING, "480 kN, 12 m + 8 m", "480 kN, 12 m + 8 m (2)"]
    assert list(send(name="B-4", cohesive_ground="yes").context["form"].errors) == ["ground_zone"]
    assert list(send(work_front="South").context["form"].errors) == ["name"]
    assert site.project.workfronts.count() == 1


def test_a_slip_or_an_empty_box_frees_no_anchor_from_what_the_project_knows(site):
    def refused(**typed):
        page = browser(site.engineer).post("/projects/WALL/start/", DESCRIBED | typed)
        return page.context["form"].errors if page.status_code == 200 else {}

    assert "already has A-1." in refused(name="a01")["name"][0]
    assert refused(name="A-10", ground_zone="Sand") == {}
    report = {"reference": "R", "critical_creep_load_kn": 550}
    record_report(site.supervisor, site.zone, report)
    assert list(refused(ground_zone="Gravels")) == ["ground_zone"]
    AnchorType.objects.update(design_resistance_kn=700)
    assert refused(kind="suitability") == {}
    assert LoadTest.objects.get(anchor__name="B-1").plan["proof_load_kn"] == 700


def test_a_type_that_the_protocol_never_approved_is_asked_about(site):
    approved(site)
    client = browser(site.engineer)
    client.post("/projects/WALL/start/", DESCRIBED)
    client.post("/projects/WALL/start/", DESCRIBED | {"name": "B-2", "lock_off_load_kn": 300})

    def asked():
        tests = LoadTest.objects.order_by("anchor__name")
        return [[remark.id for remark in departures(test)] for test in tests]

    assert asked() == [[], ["type_not_approved"]]
    approved(site, binder="CEM I")
    assert asked() == [[], []]


def test_the_checklist_stays_until_it_is_done(site):
    def left():
        return [line.item.route for line in checklist(site.project)]

    assert left() == ["equipment", "protocol"]
    assert "Add the jack" in visit(browser(site.engineer), "project", "WALL").text
    assert "Add the jack" not in visit(browser(site.viewer), "project", "WALL").text
    site.instrument("gauge", "G-1", resolution_mm=0.01)
    approved(site)
    assert left() == ["equipment"]
    site.instrument("jack", "J-1", points=[[0, 0], [400, 1600]])
    assert "Set up the project" not in visit(browser(site.engineer), "project", "WALL").text
    for person in (site.engineer, site.second_supervisor):
        set_role(site.supervisor, site.project, person, "viewer")
    assert left() == ["members"]
