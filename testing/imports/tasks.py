"""The job that reads or saves an import. It may run late or twice."""

import logging
from functools import partial

from django.core.exceptions import PermissionDenied, ValidationError
from django.db import OperationalError, transaction
from django.db.models import QuerySet
from django.utils import timezone
from django.utils.translation import gettext_lazy

from anchorsite.audit.trail import Action, caused_by
from anchorsite.celery import app, jobs_gathered, queue_long_job
from anchorsite.plain.inputs import InputError
from anchorsite.plain.wording import Message
from designs.access import RECORDERS, require
from testing.imports import drafting, progress
from testing.imports.job import JobImporter
from testing.imports.outline import CHANGED_SINCE, Importer
from testing.imports.preview import examine, with_problem
from testing.models.imports import BULKY, BUSY, Import, Stage, Subject

logger = logging.getLogger(__name__)

SAVED = Action("import.saved", gettext_lazy("Table imported"))
# About a second's work. A smaller file is done within its request.
LARGE_BYTES = 100_000


def start(entry: Import) -> None:
    """Once the transaction commits."""
    arguments = (str(entry.pk),)
    # Each table of a whole job is read and judged apart.
    if entry.original.size_bytes * (4 if entry.subject == Subject.JOB else 1) < LARGE_BYTES:
        transaction.on_commit(partial(run_import, *arguments))
    else:
        queue_long_job(run_import, *arguments)


def resume_imports() -> None:
    """For the sweep: a job was lost, or its process died."""
    for entry in Import.objects.filter(stage__in=BUSY).select_related("original").defer(*BULKY):
        start(entry)


@app.task
def run_import(import_id: str) -> None:
    entry = Import.objects.filter(pk=import_id, stage__in=BUSY).first()
    if entry is None:
        return
    unchanged = Import.objects.filter(pk=import_id, revision=entry.revision, stage=entry.stage)
    # The judge starts once, and after the rows have left memory.
    with jobs_gathered(), progress.claimed(import_id, entry.revision) as ours:
        try:
            if ours and unchanged.exists() and (setback := _attempt(entry, unchanged)):
                preview = with_problem(entry, setback)
                unchanged.update(stage=Stage.PREVIEW, preview=preview, sheets=entry.sheets)
        except OperationalError:
            logger.exception("Import %s must wait for the database", import_id)


def _attempt(entry: Import, unchanged: QuerySet[Import]) -> Message | str | None:
    """What stopped it, if anything did."""
    try:
        with timezone.override(entry.project.zone), caused_by(entry.asked_by):
            return _read_or_save(entry, unchanged)
    except InputError as error:
        return error.reason
    except ValidationError as error:
        return " ".join(error.messages)
    except PermissionDenied:
        return Message("Only an engineer or a supervisor of this project may do this.")
    except OperationalError:
        raise  # Nothing is wrong with the file: the sweep will try again.
    except Exception:
        logger.exception("Import %s failed", entry.pk)
        return Message("The import failed. The server's log has the cause.")


def _read_or_save(entry: Import, unchanged: QuerySet[Import]) -> Message | None:
    if entry.stage == Stage.CHECKING:
        _importer, entry.preview = examine(entry)
        unchanged.update(stage=Stage.PREVIEW, preview=entry.preview, sheets=entry.sheets)
        return None
    with progress.alone_in(entry.project_id):
        drafting.discard(entry.project_id)
        try:
            return _save(entry, unchanged)
        finally:
            drafting.discard(entry.project_id)


def _save(entry: Import, unchanged: QuerySet[Import]) -> Message | None:
    setbacks = [said.pop("setback", None) for said in entry.preview.values()]
    seen = entry.preview.get("en")
    importer: Importer | JobImporter
    # Reading takes most of a whole job's time, and its preview has kept what was read.
    if not (entry.subject == Subject.JOB and (importer := JobImporter(entry)).take_as_previewed()):
        importer, entry.preview = examine(entry)
        if entry.preview["en"] != seen:
            return CHANGED_SINCE
    if any(setbacks):
        unchanged.update(preview=entry.preview)
    require(entry.asked_by, entry.project_id, RECORDERS)
    report = partial(progress.report, entry.pk)
    importer.prepare(report)
    with drafting.a_turn(entry.project_id):
        require(entry.asked_by, entry.project_id, RECORDERS)
        if unchanged.update(stage=Stage.SAVED, sheets=[]):
            importer.save(report)
            SAVED.record(entry.asked_by, entry)
    return None
