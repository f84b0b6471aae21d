import pytest
from django.db import DatabaseError, connection
from django.urls import reverse

from anchorsite.audit.history import PAGE_SIZE
from anchorsite.models import AuditEvent
from designs.actions import anchors, projects
from tests.anchorsite.pages import save, send, visit
from tests.site import browser, user

MARKUP = '<blink x="1">&amp;{{ 7 }}%(a)s'


def test_a_change_says_who_made_it_and_what_it_was_before(site):
    save(browser(site.engineer), "edit-anchor-type", "WALL", site.type.pk, free_length_m="12,5")
    event = AuditEvent.objects.first()
    assert (event.actor, event.before, event.after) == (
        site.engineer,
        {"free_length_m": 12},
        {"free_length_m": 12.5},
    )
    for page in [("project-history", "WALL"), ("anchor", site.anchor.pk)]:
        assert "Free length 12 m → 12.5 m" in visit(browser(site.viewer), *page).text


def test_saving_a_form_untouched_writes_no_history(site):
    client, count = browser(site.supervisor), AuditEvent.objects.count()
    save(client, "edit-anchor-type", "WALL", site.type.pk)
    save(client, "edit-anchor", site.anchor.pk)
    save(client, "edit-project", "WALL")
    assert AuditEvent.objects.count() == count


def test_a_change_whose_history_cannot_be_written_is_not_made(site):
    def no_history(execute, sql, *rest):
        if sql.startswith('INSERT INTO "anchorsite_auditevent"'):
            raise DatabaseError("disk full")
        return execute(sql, *rest)

    client = browser(site.engineer)
    with connection.execute_wrapper(no_history), pytest.raises(DatabaseError):
        send(client, "edit-anchor", site.anchor.pk, name="B-1")
    assert site.project.anchors.get().name == "A-1"


def test_each_history_holds_only_its_own(site):
    chief = user("chief", is_superuser=True)
    projects.create_project(site.viewer, {"code": "OTHER", "name": "Quay"}, "supervisor")
    site.add_anchor("B-7")
    client = browser(site.viewer)
    assert "Quay" in visit(client, "project-history", "OTHER").text
    assert "Quay" not in visit(client, "project-history", "WALL").text
    assert "B-7" not in visit(client, "anchor", site.anchor.pk).text
    assert "Quay" not in visit(browser(chief), "users").text


def test_a_long_history_comes_in_pages_newest_first(site):
    for number in range(PAGE_SIZE):
        site.add_anchor(f"B-{number}")
    client = browser(site.viewer)
    assert "Project made" in visit(client, "project-history", "WALL", page=2).text
    assert "Project made" not in visit(client, "project-history", "WALL", page="x").text


def test_what_users_type_stays_text_on_every_page(site):
    me = site.supervisor
    me.full_name, me.is_superuser = MARKUP, True
    me.save()
    client = browser(me)
    save(client, "edit-project", "WALL", name=MARKUP, client=MARKUP, location=MARKUP)
    parts = {"work-front": site.front, "ground-zone": site.zone, "anchor-type": site.type}
    for slug, part in parts.items():
        save(client, f"edit-{slug}", "WALL", part.pk, name=MARKUP, description=MARKUP)
    anchors.change_anchor(me, site.anchor, {"name": MARKUP})
    client.post(reverse("account"), {"name": MARKUP})
    test = site.decide(site.submitted(), "reject", MARKUP)

    pages = [("home",), ("account",), ("users",), ("user", me.pk), ("reset-password", me.pk)]
    pages += [(name, "WALL") for name in ("project", "design", "members", "project-history")]
    pages += [
        (f"{does}-{slug}", "WALL", p.pk) for slug, p in parts.items() for does in ("edit", "remove")
    ]
    pages += [(name, site.anchor.pk) for name in ("anchor", "edit-anchor", "replace-anchor")]
    for address in [*pages, ("load-test", test.pk), ("ground-zone", "WALL", site.zone.pk)]:
        page = visit(client, *address)
        assert "blink" not in page.tags, address
        assert MARKUP in page.text, address


def test_a_doubt_is_logged_under_whoever_caused_it_and_not_the_console(site):
    site.decide(site.submitted())
    client = browser(site.engineer)
    for length_m in ("14", "12"):
        save(client, "edit-anchor-type", "WALL", site.type.pk, free_length_m=length_m)
    events = AuditEvent.objects.filter(action__in=["doubt.raised", "doubt.lapsed"])
    assert [event.actor for event in events] == [site.engineer] * 2
    events.update(actor=None)  # As release 0.1.0 stored them.
    page = visit(client, "project-history", "WALL").text
    assert "Anchorsite, by itself" in page
    assert "Server console" not in page
