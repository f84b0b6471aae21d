"""A small simulated site with a row of every model, and the files that are kept of it."""

import json
from datetime import date
from decimal import Decimal
from uuid import uuid4

from django.apps import apps
from django.core.files.uploadedfile import SimpleUploadedFile
from django.core.management import call_command
from django.urls import reverse
from django.utils import timezone

from benchmarks.verdicts.methods import TEMPLATES
from designs.actions.projects import remove_part
from designs.calc.catalogue import CALCULATIONS
from designs.calc.cpic import LAW_4580
from designs.models import Project, WorkFront
from notices.models import Webhook
from reports.calculations.actions import file_document, save_sheet
from reports.documents.logo import set_logo
from reports.exports.archive.pack import write_archive
from reports.models.calculations import SavedSheet
from reports.models.documents import Dossier
from reports.quantities.prices import set_prices
from reports.tasks import print_dossier
from testing import models
from testing.demo.records import PROTOCOL
from testing.doubts.survey import survey_projects
from testing.field.queue import take_queue
from testing.ground.actions import record_report
from testing.imports import actions as imports
from testing.imports.tasks import BUSY
from testing.load_tests.actions import submit_test
from testing.methods.project.copies import copy_of
from testing.models import Import
from testing.monitoring.actions import save_cell, withdraw_loads
from testing.protocol import actions as protocols
from testing.protocol import method_files
from testing.protocol.design import design_of, fingerprint
from testing.readings.notes import Noted, add_note, add_scan
from testing.records.actions import Draft, attach, save_record
from testing.review.actions import reopen
from tests import nails
from tests.reports.documents.pdfs import picture
from tests.servers import wait_for
from tests.sheets import case
from tests.site import PASSING, PASSWORD, Api, Site
from tests.stored import people, queues
from tests.testing.doubts.acts import accepted
from tests.testing.imports import jobs
from tests.testing.methods.build import follow_plan
from tests.testing.monitoring import cells

SITE_URL = "http://anchorsite.test/"


def store(folder):
    signer = people.make_signing_key()
    site = Site()
    Project.objects.update(simulated=True, name="Simulated wall, ñ")
    site.project.refresh_from_db()
    people.add_notices(site)
    method = _design(site)
    test = _accepted_test(site)
    _papers(site)
    monitored = _monitored(site)
    _imported(site)
    _from_tablet(site, queues.witnessed_test(witnessed := site.add_anchor("W-1")))
    site.decide(witnessed.load_tests.get())
    _from_tablet(site, queues.later_records(witnessed), queues.unlisted_test(site, "U-1"))
    sheets = _other_methods(site)
    files = {
        "sheet": test.sheet(),
        **sheets,
        "queue": queues.queue_of(queues.plain_test(site.add_anchor("A-2"))),
        "queue-wall": _wall_queue(site, sheets["sheet-fhwa-gec7"]["readings"]),
    }
    survey_projects()
    files["known"] = {
        "password": PASSWORD,
        **people.add_sign_ins(site),
        "signer": signer,
        "test_id": str(test.pk),
        "seal": site.project.seals.last().digest,
        "acceptance": Api(site.viewer).get("acceptance/?project=WALL").json()["results"],
        "series": {"anchor_id": str(monitored.pk), "loads": cells.stored(site, monitored)},
        "pages": _pages(site),
    }
    every = apps.get_models(include_auto_created=True)
    if empty := [model._meta.label for model in every if not model._base_manager.exists()]:
        raise SystemExit(f"Give these a row in {__file__}: {', '.join(empty)}")

    for name, value in files.items():
        (folder / f"{name}.json").write_text(json.dumps(value, indent=1) + "\n")
    (folder / "method.json").write_text(method, encoding="utf-8")
    with (folder / "project.zip").open("wb") as file:
        write_archive(file, site.project)
    call_command("backup", folder / "backup.zip")


def _design(site):
    """Gives the file of the method that has rows of limits."""
    engineer, project = site.engineer, site.project
    own = {"suitability": copy_of("NLT-257", "suitability") | {"name": "Simulated contract"}}
    own["acceptance"] = TEMPLATES["ISO acceptance"]["specification"]
    draft = protocols.save_draft(engineer, project, PROTOCOL | {"own_methods": own})
    seen = fingerprint(draft, design_of(draft))
    protocols.approve(site.supervisor, draft, seen, "Simulated.", acknowledged=True)
    record_report(site.supervisor, site.zone, {"reference": "Simulated report"})
    sheet = SavedSheet(project=project, calculation="lock-off")
    save_sheet(engineer, sheet, "Lock-off", CALCULATIONS["lock-off"].example)
    schedule = Import(project=project, subject="schedule")
    _await(imports.upload(engineer, schedule, "a.csv", b"Anchor\nB-1", {}))
    set_prices(site.supervisor, project, {("suitability", ""): Decimal("900.10")})
    remove_part(engineer, site.part(WorkFront, name="Mistake"))
    return method_files.write("acceptance", draft.own_methods["acceptance"])


def _accepted_test(site):
    engineer, anchor = site.engineer, site.anchor
    save_record(engineer, anchor, Draft(uuid4(), "installation", {"offset_mm": 80}))
    attach(engineer, anchor, "installation", uuid4(), "hole.png", picture())
    jack = site.instrument("jack", "J-1", [[0, 0], [700, 2000]])
    test = site.start(used=[{"id": jack.pk}])
    site.record(test, case(PASSING)["readings"])
    add_scan(engineer, test, "field-sheet.png", picture())
    add_note(engineer, test, Noted(uuid4(), "photo", engineer, timezone.now(), photo=picture()))
    submit_test(engineer, test)
    reopen(site.supervisor, site.decide(test), "A doubt.")
    submit_test(engineer, test)
    site.decide(test).refresh_from_db()
    return test


def _monitored(site):
    """An accepted anchor in doubt: its cell shows a lasting loss. One day's loads are withdrawn."""
    anchor = site.add_anchor("M-1")
    accepted(site, anchor)
    save_cell(site.engineer, anchor, cells.VIBRATING_WIRE)
    readings = [
        {"taken_at": cells.noon(9 - day).isoformat(), "gauges": [hz], "temperature_c": 18.5}
        for day, hz in enumerate([2410, 2411, 2413, 2600, 2412, 2465, 2466, 2468])
    ]
    cells.send(site, readings, anchor)
    slip = cells.noon(6).date()
    withdraw_loads(site.engineer, anchor, slip, slip, "A loose cable.")
    return anchor


def _imported(site):
    """A test from a whole job's file, and a reading that a killed import left hidden in it."""
    anchor = site.add_anchor("J-1")
    rows = [["Anchor", *jobs.HEAD], *(["J-1", *each[:4]] for each in jobs.simulated(1))]
    entry = Import(project=site.project, subject="job")
    _await(imports.upload(site.engineer, entry, "job.csv", jobs.as_csv(rows), queues.ACCEPTANCE))
    assert entry.preview["en"]["ready"], entry.preview["en"]
    imports.save(site.engineer, entry, entry.revision)
    _await(entry)
    test = anchor.load_tests.get()
    hidden = test.readings.last()
    hidden.pk, hidden.uid, hidden.minutes = None, uuid4(), hidden.minutes + 1
    hidden.sent_id = hidden.uid
    hidden.drafted_in = models.Draft.objects.create(load_test=test, spoiled=True).pk
    hidden.save()
    submit_test(site.engineer, test)
    site.decide(test)


def _await(entry):
    wait_for(lambda: entry.refresh_from_db() or entry.stage not in BUSY, "the import")


def _from_tablet(site, *works):
    results = take_queue(site.engineer, queues.queue_of(*works))
    assert "refused" not in {each["outcome"] for each in results}, results


def _other_methods(site):
    """An accepted test by each, in a project that now shows tonnes."""
    site.project.anchortypes.update(nominal_load_kn=450)
    Project.objects.update(units="t")
    (nail,) = nails.add_nails(site, 1)
    sheets = {"sheet-fhwa-gec7": nails.passed(site, nail).sheet()}
    for name, method, kind in [
        ("FHWA-GEC4", "FHWA-GEC4", "acceptance"),
        ("PROJECT", "PROJECT", "suitability"),
        ("CRITERIA", "PROJECT", "acceptance"),
    ]:
        test = site.start(site.add_anchor(name), method, kind)
        site.record(test, follow_plan(test.sheet())["readings"])
        submit_test(site.engineer, test)
        sheets[f"sheet-{name.lower()}"] = site.decide(test).sheet()
    return sheets


def _wall_queue(site, nail_readings):
    anchor, (nail,) = site.add_anchor("W-2"), nails.add_nails(site, 1, "T")
    return queues.queue_of(
        queues.witnessed_test(anchor) + queues.later_records(anchor),
        queues.nail_test(nail, nail_readings),
        queues.unlisted_test(site, "U-2"),
    )


def _papers(site):
    engineer, project = site.engineer, site.project
    set_logo(engineer, project, SimpleUploadedFile("logo.png", picture()))
    filed = {"item": LAW_4580[0][0], "issued_by": "Designer", "issued_on": date(2025, 1, 1)}
    file_document(engineer, project, filed, SimpleUploadedFile("plan.png", picture()))
    dossier = Dossier.objects.create(project=project, asked_by=engineer, site_url=SITE_URL)
    print_dossier(str(dossier.pk))


def _pages(site):
    """Addresses that people bookmark, or that are printed."""
    project = site.project
    shown = [project, site.anchor, *project.loadtests.all(), Dossier.objects.get()]
    shown += [models.UnplacedWork.objects.get(), Webhook.objects.get()]
    named = [
        "protocol",
        "documents",
        "quantities",
        "nonconformities",
        "imports",
        "calculations",
        "law-4580",
    ]
    return [
        *(each.get_absolute_url() for each in shown),
        *(reverse(name, args=[project.code]) for name in named),
        reverse("anchor-loads", args=[models.LoadCell.objects.get().anchor_id]),
        reverse("seal", args=[project.seals.last().digest]),
        *(reverse("api-attachment", args=[each.pk]) for each in project.attachments.all()),
    ]
