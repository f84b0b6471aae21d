"""The jobs that have failed, and how each kind is started again."""

from collections.abc import Callable, Collection
from typing import TYPE_CHECKING, Any, NamedTuple

from celery import Task
from django.db.models import Exists, OuterRef, Q, QuerySet
from django.utils import timezone
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from anchorsite.accounts.actions import require_administrator
from anchorsite.audit.trail import Action
from anchorsite.celery import queue_after_commit, queue_long_job
from anchorsite.jobs import attempts
from anchorsite.models import User
from anchorsite.plain.errors import ConflictError
from designs.access import locked
from designs.models import Project
from reports.models.documents import Dossier, DossierState
from reports.tasks import issue_certificate, print_dossier
from testing.imports.tasks import run_import
from testing.models import LoadTest, Seal
from testing.models.imports import BUSY, Import, Stage
from testing.tasks import judge

if TYPE_CHECKING:
    from django_stubs_ext import StrOrPromise

TRIED_AGAIN = Action("job.tried_again", gettext_lazy("Failed job started again"))

Ids = Collection[str]


def _tests(broken_off: Ids, _erred: Ids) -> QuerySet[LoadTest]:
    return LoadTest.objects.awaiting_judgement().filter(Q(pk__in=broken_off) | ~Q(judge_error=""))


def _imports(broken_off: Ids, erred: Ids) -> QuerySet[Import]:
    set_back = Q(pk__in=erred, stage=Stage.PREVIEW, preview__en__has_key="setback")
    return Import.objects.filter(Q(pk__in=broken_off, stage__in=BUSY) | set_back)


def _seals(broken_off: Ids, _erred: Ids) -> QuerySet[Seal]:
    return Seal.objects.filter(pk__in=broken_off, certificate=None)


def _dossiers(broken_off: Ids, _erred: Ids) -> QuerySet[Dossier]:
    choice = ("project", "front_name", "anchor_ids", "only_accepted")
    same = Dossier.objects.filter(**{key: OuterRef(key) for key in choice})
    latest = Dossier.objects.exclude(Exists(same.filter(asked_at__gt=OuterRef("asked_at"))))
    stuck = Q(pk__in=broken_off, state=DossierState.PRINTING)
    return latest.filter(stuck | Q(state=DossierState.FAILED))


def _import_afresh(entry: Import) -> dict[str, Any]:
    """One that was set back is only read again: saving it is for a member to ask."""
    return {} if entry.busy else {"stage": Stage.CHECKING, "revision": entry.revision + 1}


def _dossier_afresh(_dossier: Dossier) -> dict[str, Any]:
    return {"state": DossierState.PRINTING, "attempts": 0, "percent": 0, "heard_at": timezone.now()}


class Kind(NamedTuple):
    label: "StrOrPromise"
    task: Task
    select: Callable[[Ids, Ids], QuerySet[Any]]
    """From the ids whose attempts broke off, and those that met an error, what is still undone."""
    afresh: Callable[[Any], dict[str, Any]]
    """The values with which a record is ready for its job."""
    queue: Callable[[Task, str], None] = queue_after_commit

    def records(self) -> QuerySet[Any]:
        return self.select(attempts.broken_off(self.task.name), attempts.erred(self.task.name))

    def attempts_on(self, record_id: object) -> attempts.Attempts:
        return attempts.Attempts(self.task.name, str(record_id))


KINDS = {
    "judging": Kind(gettext_lazy("Judging a test"), judge, _tests, lambda _: {"judge_error": ""}),
    "import": Kind(
        gettext_lazy("Importing a table"), run_import, _imports, _import_afresh, queue_long_job
    ),
    "certificate": Kind(
        gettext_lazy("Issuing a certificate"), issue_certificate, _seals, lambda _: {}
    ),
    "dossier": Kind(
        gettext_lazy("Printing a dossier"),
        print_dossier,
        _dossiers,
        _dossier_afresh,
        queue_long_job,
    ),
}


class Failing(NamedTuple):
    """One project's failed jobs of one kind. It names none of the project's records."""

    project: str
    kind: str
    label: "StrOrPromise"
    error_types: list[str]
    jobs: int


def failing_jobs(user: User) -> list[Failing]:
    require_administrator(user)
    found: dict[tuple[str, str], list[str]] = {}
    for key, kind in KINDS.items():
        for record_id, code in kind.records().values_list("pk", "project__code"):
            found.setdefault((code, key), []).append(kind.attempts_on(record_id).error_type())
    return [
        Failing(code, key, KINDS[key].label, sorted(set(types)), len(types))
        for (code, key), types in sorted(found.items())
    ]


def try_again(user: User, code: str, kind_key: str) -> int:
    """Start one row of `failing_jobs` again, and say how many jobs that is."""
    require_administrator(user)
    project, kind = Project.objects.filter(code=code).first(), KINDS.get(kind_key)
    gone = ConflictError(_("These jobs are no longer failing."))
    if project is None or kind is None:
        raise gone
    with locked(project.pk):
        records = list(kind.records().filter(project=project))
        if not records:
            raise gone
        for record in records:
            type(record).objects.filter(pk=record.pk).update(**kind.afresh(record))
            TRIED_AGAIN.record(user, record)
            kind.attempts_on(record.pk).forget()
            kind.queue(kind.task, str(record.pk))
    return len(records)
