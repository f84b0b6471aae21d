import re
import threading
from pathlib import Path
from uuid import uuid4

import pytest
from django.urls import reverse
from django.utils import timezone

from designs.actions.anchors import add_anchors
from designs.models import WorkFront
from reports import tasks
from reports.documents import dossier as dossiers
from reports.documents import front_matter
from reports.documents.anchor_pages import Filed
from reports.documents.forms import DossierForm
from reports.exports.archive.actions import import_project
from reports.models.documents import Certificate, Dossier
from testing.attachments.files import file_path
from testing.doubts.actions import raise_doubt
from testing.protocol.actions import save_draft
from testing.records.actions import Draft, save_record
from testing.seals.chain import currency_of
from testing.seals.verify import chain_faults, file_faults
from tests.reports.documents.pdfs import Printed, download
from tests.site import FAILING, browser, user
from tests.testing.doubts.acts import change, write

pytestmark = pytest.mark.any_database

PAGE = "/projects/WALL/documents/"


@pytest.fixture
def finish():
    """Waits for the threads that stand in for a worker."""
    before = set(threading.enumerate())

    def join():
        for thread in set(threading.enumerate()) - before:
            thread.join()

    yield join
    join()


def printed(site, finish, **asked):
    assert browser(site.engineer).post(PAGE, asked).status_code == 302
    finish()
    return download(site.viewer, "dossier", Dossier.objects.first().pk)


def test_the_contents_and_bookmarks_lead_to_every_anchor_and_certificate(site, finish):
    save_draft(site.engineer, site.project, {"binder": "CEM I"})
    rejected = site.decide(site.submitted(FAILING), "reject")
    site.decide(site.submitted())
    second = site.add_anchor("A-2")
    save_record(site.engineer, second, Draft(uuid4(), "installation", {"offset_mm": 85}))
    site.tested(anchor=second)
    site.add_anchor("A-10")
    pdf = printed(site, finish)

    assert pdf.is_pdf_a and pdf.reader.metadata.title.startswith("Handover dossier")
    for number, page in enumerate(pdf.pages, 1):
        assert f"Dossier, page {number} of {len(pdf.pages)}" in page
    assert "Anchors 3 Open nonconformities 1" in pdf and "Binder CEM I" in pdf
    _cover, register, protocol, first, tests, other, (draft,) = pdf.reader.outline
    start_of = pdf.reader.get_destination_page_number
    assert [mark.title for mark in (first, other)] == ["A-1", "A-2"]
    assert (
        f"Register of anchors {start_of(register) + 1} Protocol v1 {start_of(protocol) + 1}"
        f" Records and certificates {start_of(first) + 1}"
    ) in pdf.pages[0]
    listed = pdf.pages[start_of(register)]
    for mark in (first, other):
        assert f"Anchor {mark.title} Status" in pdf.pages[start_of(mark)]
        assert int(re.search(rf" {mark.title} .*? (\d+) A-", listed)[1]) == start_of(mark) + 1
    assert "A-1 ✓ Accepted ✓ Pass 600.0 480.0 " in listed
    assert "Load test A-10" in listed and "Anchor A-10" not in pdf.text
    assert "Rejected ↩ Superseded" in pdf and "Accepted ✓ Current" in pdf
    assert "85 mm is above 50 mm" in pdf.pages[start_of(other)]
    assert "DRAFT" in pdf.pages[start_of(draft)]
    for place, page in enumerate(download(site.viewer, "certificate", rejected.pk).pages):
        assert pdf.pages[start_of(tests[0]) + place].startswith(page)
        assert "no longer stands" in pdf.pages[start_of(tests[0]) + place]
    assert "no longer stands" not in pdf.pages[start_of(tests[1])]


def test_a_register_of_several_pages_still_gives_the_right_numbers(site, finish):
    usual = {"work_front": site.front, "ground_zone": site.zone, "anchor_type": site.type}
    added = add_anchors(site.engineer, site.project, [f"A-{n}" for n in range(2, 71)], usual)
    save_record(site.engineer, added[-1], Draft(uuid4(), "installation", {"offset_mm": 8}))
    pdf = printed(site, finish)
    assert re.search(r"A-70 \D+ 4 ", pdf.pages[2]) and "Anchor A-70" in pdf.pages[3]
    assert all("Anchor · A-70" in page for page in pdf.pages[3:])
    assert "Load test (70), Installation record (69)" in pdf.pages[0]


@pytest.mark.each_database
def test_a_work_fronts_dossier_has_only_its_anchors(site, finish):
    south, empty = site.part(WorkFront, name="South 😀"), site.part(WorkFront, name="Empty")
    site.add_anchor("S-1", work_front=south)
    pdf = printed(site, finish, work_front=south.pk)
    assert "S-1" in pdf and "A-1" not in pdf
    assert "Anchors 0" in printed(site, finish, work_front=empty.pk)


@pytest.mark.each_database
def test_a_choice_of_anchors_has_its_wall_and_owns_up_to_what_it_leaves_out(site, finish):
    site.decide(site.submitted(FAILING), "reject")
    chosen = [site.add_anchor(f"A-{n}", chainage_m=2.5 * n, level_m=104) for n in (2, 3)]
    site.decide(site.submitted(anchor=chosen[0]))
    refused = browser(site.engineer).post(PAGE, {"anchors": "A-1", "only_accepted": "on"})
    assert "None of these anchors is accepted." in refused.text and not Dossier.objects.exists()

    pdf = printed(site, finish, anchors="A-1 to A-3", only_accepted="on")
    cover, wall, register = map(pdf.page, range(3))
    assert "Chosen anchors: 3 · Only accepted anchors" in cover and "The wall 2" in cover
    assert "left out: Planned: 1, Rejected: 1" in cover
    assert "Accepted: 1" in wall and "✓ A-2" in wall and "104" in wall
    assert re.findall(r"A-\d ✓|A-[13]", register) == ["A-2 ✓"]
    # With no record and one test, it has only that test's certificate.
    assert "No. WALL/A-2/1" in pdf.page(3) and len(pdf.reader.pages) == 5


def test_anchors_are_chosen_by_names_and_runs(site):
    usual = {"work_front": site.front, "ground_zone": site.zone, "anchor_type": site.type}
    add_anchors(site.engineer, site.project, ["A-2", "A-9", "A-10", "B 1, top"], usual)
    for typed, names in {
        "a-2 to A-10": ["A-2", "A-9", "A-10"],
        "A-10 al A-9; A-1,": ["A-1", "A-9", "A-10"],
        "A-1..A-2\nB 1, top": ["A-1", "A-2", "B 1, top"],
    }.items():
        form = DossierForm({"anchors": typed}, site.project)
        assert form.is_valid(), form.errors
        dossier = Dossier(project=site.project, anchor_ids=form.cleaned_data["anchors"])
        assert [anchor.name for anchor in dossier.anchors()] == names
    for typed, unknown in {"A-1, A-3 to A-9": "A-3", ",": ",", "A-1 to": "A-1 to"}.items():
        (error,) = DossierForm({"anchors": typed}, site.project).errors["anchors"]
        assert error.endswith(f"has no anchor named {unknown}.")


@pytest.mark.each_database
def test_anchors_read_together_stand_as_each_does_alone(site):
    site.decide(site.submitted(FAILING), "reject")
    site.decide(site.submitted())
    raise_doubt(site.supervisor, site.anchor, "A crack.")
    name = "258-investigation-knee"
    trial = site.add_anchor("T-1", anchor_type=site.type_of(name))
    site.decide(site.submitted(name, trial))
    files = Filed.read([site.anchor.pk, trial.pk])
    found = [currency for file in files for currency in file.currencies.values()]
    assert found == ["superseded", "under review", "current"]
    assert found == [currency_of(seal) for file in files for seal in file.seals.values()]
    verdict, proof, *_rest = front_matter.entry_of(files[1], 0).figures
    wanted_kn = trial.load_tests.get().plan["proof_load_kn"]
    assert (verdict["label"], float(proof)) == ("Complete", pytest.approx(wanted_kn, abs=0.05))
    assert "Load test" not in files[1].missing


def test_a_certificate_of_the_first_release_is_bound_as_it_was_issued(transactional_db):
    administrator = user("administrator", is_superuser=True)
    with (Path(__file__).parents[2] / "stored/0.1.0/project.zip").open("rb") as file:
        project = import_project(administrator, file, "viewer").project
    stored = Certificate.objects.filter(seal__decision__load_test__anchor__name="A-1").last()
    before = Printed(file_path(stored.file.sha256).read_bytes())
    asked = Dossier.objects.create(project=project, asked_by=administrator)
    tasks.print_dossier(str(asked.pk))
    pdf = download(administrator, "dossier", asked.pk)
    marks = pdf.reader.outline
    *_earlier, mark = next(each for each in marks if isinstance(each, list))
    assert pdf.page(pdf.reader.get_destination_page_number(mark)).startswith(before.page(0))
    assert not [fault for find in (chain_faults, file_faults) for fault in find(project)]


def test_the_request_does_not_wait_and_the_page_shows_progress(site, finish, monkeypatch):
    reached, go_on, bind = threading.Event(), threading.Event(), dossiers.bind

    def held(*arguments):
        reached.set()
        go_on.wait(60)
        bind(*arguments)

    monkeypatch.setattr(dossiers, "bind", held)
    try:
        for _twice in range(2):
            browser(site.engineer).post(PAGE)
        assert reached.wait(60)
        dossier = Dossier.objects.get()
        tasks.print_dossier(str(dossier.pk))
        assert '<progress max="100" value="79">' in browser(site.viewer).get(PAGE).text
        assert browser(site.viewer).get(dossier.get_absolute_url()).status_code == 404
    finally:
        go_on.set()
    finish()
    assert Dossier.objects.get().attempts == 1
    assert dossier.get_absolute_url() in browser(site.viewer).get(PAGE).text


@pytest.mark.parametrize(("attempts", "state"), [(1, "ready"), (tasks.MOST_ATTEMPTS, "failed")])
@pytest.mark.each_database
def test_a_lost_job_is_resumed_but_not_for_ever(site, finish, attempts, state):
    Dossier.objects.create(project=site.project, asked_by=site.engineer, attempts=attempts)
    tasks.resume_dossiers()
    finish()
    assert Dossier.objects.get().state == "printing"
    Dossier.objects.update(heard_at=timezone.now() - 2 * tasks.LOST_AFTER)
    browser(site.viewer).get(reverse("dossier-progress", args=["WALL"]))
    finish()
    assert Dossier.objects.get().state == state


def test_a_failure_is_shown_and_leaves_no_parts_behind(site, finish, monkeypatch, settings):
    monkeypatch.setattr(dossiers, "bind", lambda *_arguments: 1 / 0)
    browser(site.engineer).post(PAGE)
    finish()
    assert "Could not be printed" in browser(site.viewer).get(PAGE).text
    assert not list((settings.DATA_DIR / "printing").iterdir())


def test_it_gives_the_batches_and_the_rows_of_its_anchors(site, finish):
    change(site, site.type, grout_strength_mpa=25)
    row = [site.anchor, *(site.add_anchor(f"A-{number}") for number in (2, 3))]
    for turn, anchor in enumerate(row[:2], 1):
        write(site, "tensioning", anchor, stressed_on="2025-03-20", turn=turn)
    write(site, "installation", row[1], batches=[{"batch": "L-7"}], protective_water_cement=0.45)
    write(site, "grout_sample", batch="L-7", strength_28_mpa=18)
    pdf = printed(site, finish)
    marks = {mark.title: mark for mark in pdf.reader.outline if not isinstance(mark, list)}
    for title, said in [
        ("Grout batches", "Anchors A-1, A-2"),
        ("Order of stressing", "straight after a neighbour: A-2."),
    ]:
        place = pdf.reader.get_destination_page_number(marks[title])
        assert said in pdf.pages[place] and f"{title} {place + 1}" in pdf.pages[0]
    assert "18 MPa at 28 days is below" in pdf and "0.45 is above 0.4" in pdf
    assert "Drilling fluid" not in pdf
