"""Brings a project in from its archive: all of it, or nothing."""

import logging
from itertools import chain
from typing import IO, NamedTuple

from django.db import DataError, IntegrityError, transaction
from django.db.models import Q
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from anchorsite.accounts.actions import require_administrator
from anchorsite.audit.trail import Action
from anchorsite.backup.signals import restored
from anchorsite.models import User
from designs.actions.anchors import name_keys
from designs.actions.projects import set_role
from designs.models import Anchor, Project
from designs.status import recount, republish
from reports.exports.archive.layout import stored_files
from reports.exports.archive.rows import Loader
from reports.exports.archive.unpack import Archive, damaged, refusal
from testing.acceptance.samples import refresh_samples
from testing.acceptance.status import date_undated
from testing.attachments.files import file_path, write_file
from testing.doubts.survey import survey
from testing.questions import footprints
from testing.review.lock_off import refresh_lock_off
from testing.seals.verify import chain_faults, standing_faults

logger = logging.getLogger(__name__)

IMPORTED = Action("project.imported", gettext_lazy("Project imported from an archive"))
# What rows that break a constraint, or JSON of the wrong shape, give rise to.
_MISFITS = (IntegrityError, DataError, LookupError, TypeError, ValueError, AttributeError)


class Imported(NamedTuple):
    project: Project
    known_people: list[str]
    new_people: list[str]


def import_project(user: User, file: IO[bytes], role: str) -> Imported:
    require_administrator(user)
    archive = Archive(file)
    loader = Loader(archive, user)
    with transaction.atomic():
        try:
            project = loader.load()
            _work_out_lock_off(project)
            date_undated(project.anchors.all())
            fault = next(chain(chain_faults(project), standing_faults(project)), None)
        except _MISFITS:
            logger.warning("An archive's rows were refused", exc_info=True)
            raise damaged(_("its rows do not fit together")) from None
        if fault:
            message = _("The archive does not agree with its seals: %(fault)s.")
            raise refusal(message % {"fault": fault})
        IMPORTED.record(user, project)
        set_role(user, project, user, role)
        # Last, so that a refused archive leaves no file behind.
        for sha256 in stored_files(project):
            write_file(file_path(sha256), archive.file(sha256))
        _stamp_afresh(project)
        survey(project.pk)
        restored.send(None, project_id=project.pk)
        transaction.on_commit(footprints.make_missing, robust=True)
    return Imported(project, loader.known_people, loader.new_people)


def _work_out_lock_off(project: Project) -> None:
    """The archives of release 0.1.0 have a reduced load only in its decision."""
    reduced = Q(load_tests__decisions__reduced_lock_off_load_kn__gt=0)
    for anchor in project.anchors.filter(reduced | Q(reduced_lock_off_load_kn__gt=0)).distinct():
        refresh_lock_off(anchor)


def _stamp_afresh(project: Project) -> None:
    """A client that follows `changed_since` here has already passed their old moments."""
    republish(project.pk, project.anchors.all())
    recount(project.pk)
    refresh_samples(project.pk)
    # The archives of release 0.1.0 have none.
    unkeyed = project.anchors.filter(search_key="").values_list("pk", "name")
    keyed = [Anchor(pk=key, **name_keys(name)) for key, name in unkeyed]
    Anchor.objects.bulk_update(keyed, ["search_key"], batch_size=200)
