"""The jobs that print certificates and dossiers. Each may run late or twice."""

import hashlib
import logging
import os
import shutil
from collections.abc import Sequence
from datetime import timedelta
from pathlib import Path
from typing import Any

from django.conf import settings
from django.core.exceptions import ValidationError
from django.db import OperationalError
from django.db.models import F
from django.utils import timezone
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from anchorsite.audit.trail import Action
from anchorsite.celery import app, queue_after_commit, queue_long_job
from anchorsite.models import User
from anchorsite.signing.key import signing_key
from designs.access import RECORDERS, acting, locked
from designs.models import Project, WorkFront
from reports.documents.dossier import Compilation
from reports.documents.issuing import issued
from reports.documents.printing import as_printed
from reports.documents.signature import UNSTAMPED, described, sign_file
from reports.models.documents import Dossier, DossierState
from testing.attachments.files import file_path
from testing.imports.progress import claimed
from testing.models import Choice, Seal

logger = logging.getLogger(__name__)

ASKED = Action("dossier.asked", gettext_lazy("Dossier asked for"))
LOST_AFTER = timedelta(minutes=1)
# A job that kills its process must not be started for ever.
MOST_ATTEMPTS = 3


def on_sealed(seal: Seal, **_signal: Any) -> None:
    """With no address for the QR code, the first download issues the certificate."""
    if seal.site_url and seal.its_decision.decision != Choice.RETURN:
        queue_after_commit(issue_certificate, str(seal.pk))


@app.task
def issue_certificate(seal_id: str) -> None:
    seal = Seal.objects.get(pk=seal_id)
    issued(seal, seal.site_url)


def ask_for_dossier(
    user: User,
    project: Project,
    front: WorkFront | None,
    site_url: str,
    anchor_ids: Sequence[str] = (),
    only_accepted: bool = False,
) -> Dossier:
    """Asking for one that is being printed gives that one."""
    with acting(user, project.pk, RECORDERS):
        dossier, is_new = Dossier.objects.get_or_create(
            project=project,
            front_name=front.name if front else "",
            anchor_ids=list(anchor_ids),
            only_accepted=only_accepted,
            state=DossierState.PRINTING,
            defaults={"work_front": front, "asked_by": user, "site_url": site_url},
        )
        if only_accepted and not dossier.anchors().exists():
            raise ValidationError(_("None of these anchors is accepted."))
        if is_new:
            ASKED.record(user, dossier)
            queue_long_job(print_dossier, str(dossier.pk))
    return dossier


@app.task
def resume_dossiers() -> None:
    """Start again those whose job was lost, or whose process died."""
    now = timezone.now()
    silent = Dossier.objects.filter(state=DossierState.PRINTING, heard_at__lt=now - LOST_AFTER)
    for dossier_id in list(silent.values_list("pk", flat=True)):
        if silent.filter(pk=dossier_id).update(heard_at=now):
            queue_long_job(print_dossier, str(dossier_id))


@app.task
def print_dossier(dossier_id: str) -> None:
    waiting = Dossier.objects.filter(pk=dossier_id, state=DossierState.PRINTING)
    folder = Path(settings.DATA_DIR) / "printing" / dossier_id
    with claimed(dossier_id, 0) as ours:
        if not ours or (dossier := waiting.first()) is None:
            return
        try:
            if dossier.attempts >= MOST_ATTEMPTS:
                raise RuntimeError("Its job was cut short too many times.")
            waiting.update(attempts=F("attempts") + 1)
            folder.mkdir(parents=True, exist_ok=True)
            waiting.update(state=DossierState.READY, percent=100, **_print(dossier, folder))
        except OperationalError:
            logger.exception("Dossier %s must wait for the database", dossier_id)
        except Exception:
            logger.exception("Dossier %s failed", dossier_id)
            waiting.update(state=DossierState.FAILED)
        finally:
            shutil.rmtree(folder, ignore_errors=True)


def _print(dossier: Dossier, folder: Path) -> dict[str, Any]:
    def report(share: float) -> None:
        if (percent := int(99 * share)) != dossier.percent:
            dossier.percent, dossier.heard_at = percent, timezone.now()
            dossier.save(update_fields=["percent", "heard_at"])

    draft, key = folder / "dossier.pdf", signing_key()
    with as_printed(dossier.project):
        page_count = Compilation(dossier, folder, described(key)).write(draft, report)
    with draft.open("r+b") as file:
        if sign_file(file, key):
            with locked(dossier.project_id):
                UNSTAMPED.record(dossier.asked_by, dossier)
        file.flush()
        os.fsync(file.fileno())
        file.seek(0)
        sha256 = hashlib.file_digest(file, "sha256").hexdigest()
    path = file_path(sha256)
    path.parent.mkdir(parents=True, exist_ok=True)
    draft.replace(path)
    return {"sha256": sha256, "size_bytes": path.stat().st_size, "page_count": page_count}
