import pytest
from django.urls import reverse

from designs.access import role_of
from designs.models import Project
from tests.anchorsite.pages import refused, save, visit
from tests.site import browser, user


@pytest.fixture
def chief(site):
    return user("chief", is_superuser=True)


def member(site, person):
    return "member", "WALL", site.project.members.get(user=person).pk


def test_a_new_project_says_what_to_do_next(chief):
    page = save(browser(chief), "add-project", code="M30-N", name="Ring road", role="engineer")
    assert "Add a work front" in page.text
    assert role_of(chief, Project.objects.get(code="M30-N").pk) == "engineer"


@pytest.mark.parametrize("code", ["WALL", "", "M 30", "a/b", "Ñ", "-a", "x" * 21])
def test_a_code_that_is_taken_or_unfit_for_an_address_is_refused(chief, code):
    page = refused(browser(chief), "add-project", code=code, name="Ring road")
    assert list(page.errors) == ["code"]
    assert Project.objects.count() == 1


def test_a_projects_details_change_and_its_code_does_not(site):
    save(browser(site.supervisor), "edit-project", "WALL", name="Quay", code="QUAY")
    assert "WALL · Quay" in visit(browser(site.viewer), "home").text


def test_access_follows_a_membership_at_once(site):
    boss, newcomer = browser(site.supervisor), browser(site.outsider)

    def may():
        paths = [reverse(name, args=["WALL"]) for name in ("project", "add-anchors")]
        return [newcomer.get(path).status_code for path in paths]

    assert "WALL" not in visit(newcomer, "home").text
    save(boss, "members", "WALL", user=site.outsider.pk, role="viewer")
    assert may() == [200, 403]
    save(boss, *member(site, site.outsider), role="engineer")
    assert may() == [200, 200]
    save(boss, *member(site, site.outsider), role="")
    assert may() == [404, 404]
    history = visit(boss, "project-history", "WALL").text
    assert "Role Viewer → Engineer" in history
    assert "Member removed outsider" in history


@pytest.mark.parametrize("role", ["engineer", ""])
def test_the_last_supervisor_cannot_step_down(site, role):
    save(browser(site.second_supervisor), *member(site, site.second_supervisor), role=role)
    page = refused(browser(site.supervisor), *member(site, site.supervisor), role=role)
    assert "only supervisor" in page.text
    assert role_of(site.supervisor, site.project.pk) == "supervisor"


def test_a_supervisor_who_may_not_sign_in_is_no_successor(site):
    site.second_supervisor.is_active = False
    site.second_supervisor.save()
    client = browser(site.supervisor)
    assert "only supervisor" in refused(client, *member(site, site.supervisor), role="").text
    save(client, *member(site, site.second_supervisor), role="")


def test_an_administrator_sees_a_projects_records_only_by_joining_it_on_the_record(site, chief):
    client = browser(chief)
    assert client.get(site.project.get_absolute_url()).status_code == 404
    save(client, "members", "WALL", user=chief.pk, role="viewer")
    assert "chief Member added chief" in visit(client, "project-history", "WALL").text
