"""Guide §5.7: plain stressing, with only the equivalent free length checked."""

from collections.abc import Iterator

from anchorsite.plain.checks import Remark
from anchorsite.plain.compare import below
from anchorsite.plain.wording import Message
from designs.calc.anchor import PROOF_FACTOR
from testing.methods import choices, free_length, nlt258, procedure
from testing.methods.choices import Json
from testing.methods.judgement import Judgement
from testing.methods.limits import (
    DATUM_SHARE,
    LengthBounds,
    Limits,
    nlt_length_bounds,
    proof_load_kn,
)
from testing.methods.method import Method
from testing.methods.plan import PlannedStep, acceptance_programme
from testing.methods.sheet import Sheet

CLAUSE = Message("Guide §5.7")
PLANNED_INCREMENTS = 4


def limits(sheet: Sheet) -> Limits:
    anchor = sheet.anchor
    steel_kn = 0.90 * anchor.yield_load_kn
    standard_kn = PROOF_FACTOR * anchor.needed_lock_off_kn
    proof_kn = proof_load_kn(sheet, standard_kn, steel_kn, may_be_lowered=True)
    nlt = nlt_length_bounds(anchor)
    longest_m = max(nlt.max_m, 1.10 * anchor.free_length_m + anchor.external_length_m)
    return Limits(
        proof_load_kn=proof_kn,
        datum_load_kn=DATUM_SHARE * proof_kn,
        steel_limit_kn=steel_kn,
        reading_minutes=nlt258.READING_MINUTES,
        free_length=LengthBounds(nlt.min_m, longest_m, min_inclusive=True),
    )


def programme(sheet: Sheet, limits: Limits) -> list[PlannedStep]:
    return acceptance_programme(sheet.anchor, limits, PLANNED_INCREMENTS)


def judge(test: Judgement) -> None:
    procedure.check_loads(test, CLAUSE)
    free_length.check_free_length(test, CLAUSE, loading_serves=True)
    note = Message("Creep is not judged by this method (Guide §5.7).")
    test.notes.append(Remark("creep_not_judged", note))
    # With no check of its steps, a short stretch of load could otherwise pass unremarked.
    if test.trace.steps and not test.trace.is_at_datum(test.trace.steps[0]):
        message = Message("The readings do not start at the datum load.")
        test.warn("not_from_datum", message)
    usual_kn = limits(test.sheet._replace(proof_load_kn=None)).proof_load_kn
    if below(test.limits.proof_load_kn, usual_kn):
        procedure.warn_of_lowered_proof_load(test, usual_kn)


def _choices(sheet: Json, result: Json) -> Iterator[Message]:
    if "proof_load_kn" not in sheet:
        yield Message("The proof load is 1.25 times the lock-off load, capped by the steel limit.")
    yield choices.STEEL_LIMIT
    if choices.has_unset_window(result, set_at_proof=False):
        yield choices.SECOND_HALF
    yield Message("The external length is added to the bounds of the apparent free length.")


METHOD = Method(
    "GUIDE-5.7",
    Message("Guide §5.7, plain stressing"),
    ("acceptance",),
    limits,
    programme,
    judge,
    choices=_choices,
    length_from={"acceptance": "loading_with_margin"},
)
