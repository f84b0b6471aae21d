"""The job that judges a test. It may run late, twice or out of order."""

import logging
from typing import Any

from django.db import DatabaseError

from anchorsite.celery import app, none_twice, queue_after_commit
from anchorsite.jobs.periodic import alone, sweeping
from anchorsite.jobs.rows import Rows
from anchorsite.web.languages import in_every_language
from anchorsite.write_lock import redone_if_lost
from designs.access import locked
from testing.acceptance.status import refresh_acceptance
from testing.methods import evaluate
from testing.methods.judgement import Judgement
from testing.models import Evaluation, LoadTest
from testing.models.load_tests import UNDECIDED
from testing.questions import footprints

logger = logging.getLogger(__name__)

GIVEN_UP = "GivenUp"


def _give_up(test_id: str) -> None:
    LoadTest.objects.awaiting_judgement().filter(pk=test_id).update(judge_error=GIVEN_UP)


@app.task(give_up=staticmethod(_give_up))
def judge(test_id: str) -> None:
    test = LoadTest.objects.awaiting_judgement().filter(pk=test_id).first()
    if test is None:
        return
    unchanged = LoadTest.objects.filter(
        pk=test_id, revision=test.revision, evaluation=test.evaluation_id, state__in=UNDECIDED
    )
    try:
        evaluation = _evaluation_of(test)
        footprint = footprints.footprint_of(test, evaluation)
        # A logger's sheet takes long to turn into JSON.
        row = Rows.of([evaluation])
    except DatabaseError:
        raise  # Nothing is wrong with the test: the sweep will try again.
    except Exception as error:
        logger.exception("Test %s could not be judged", test_id)
        # Its words stay in the log: members can export this row.
        unchanged.update(judge_error=type(error).__name__)
        return
    with redone_if_lost(), locked(test.project_id, test.anchor_id):
        # A change made while this was computed has queued its own job.
        if not unchanged.update(evaluation=evaluation.pk, judge_error=""):
            return
        row.write()
        footprints.store(footprint)
        # `delete` would first ask what still refers to it, in three more queries.
        replaced = Evaluation.objects.filter(load_test=test, decisions=None).exclude(
            pk=evaluation.pk
        )
        replaced._raw_delete(replaced.db)
        refresh_acceptance(test.anchor_id)


@app.task(waits_once=True)
def sweep(*, retry_failed: bool = False) -> None:
    """Queue whatever is still to be judged: a job was lost, or the rules have changed."""
    # One that was given up may kill the process that judges it, which may be a starting server.
    tests = LoadTest.objects.awaiting_judgement().exclude(judge_error=GIVEN_UP)
    if not retry_failed:
        tests = tests.filter(judge_error="")
    with none_twice():
        for test_id in list(tests.order_by("started_at").values_list("pk", flat=True)):
            queue_after_commit(judge, str(test_id))
        # After an upgrade this is slow, and later sweeps would take up every worker.
        with alone("sweep") as ours:
            if ours:
                footprints.make_missing()
                sweeping.send_robust(None)


def _evaluation_of(test: LoadTest) -> Evaluation:
    sheet = test.sheet()
    return evaluation_from(test, sheet, evaluate(sheet))


def evaluation_from(test: LoadTest, sheet: dict[str, Any], judgement: Judgement) -> Evaluation:
    figures = judgement.figures_to_json()
    return Evaluation(
        load_test=test,
        revision=test.revision,
        rules_version=figures["rules_version"],
        verdict=figures["verdict"],
        sheet=sheet,
        figures=figures,
        wording=in_every_language(judgement.words_to_json),
    )
