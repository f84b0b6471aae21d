"""What waits on a supervisor, in the order asked for, with every warning."""

from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple
from uuid import UUID

from django.db.models import Case, Q, QuerySet, When
from django.utils.translation import gettext as _

from anchorsite.models import User
from anchorsite.prepared import RowsOf
from anchorsite.web.languages import in_units, say
from designs.access import roles_shown
from designs.listing import named_like
from designs.models import Role
from testing.load_tests.access import passed_unwarned, with_related
from testing.load_tests.record_warnings import FLAGS, Surroundings, around_all
from testing.models import LoadTest, NoteKind, Protocol, State, StoredReading, Verdict
from testing.review import actions
from testing.review.acknowledging import decisions_of

PAGE_SIZE = 12
_WORST_FIRST = (Verdict.FAIL, Verdict.INCOMPLETE, Verdict.COMPLETE, Verdict.PASS)
_BY_VERDICT = Case(
    *(When(evaluation__verdict=v, then=n) for n, v in enumerate(_WORST_FIRST)), default=-1
)
ORDERS: dict[str, tuple[Any, ...]] = {
    "": ("submitted_at",),
    "newest": ("-submitted_at",),
    "anchor": ("project__code", "anchor__sort_key", "number"),
    "verdict": (_BY_VERDICT, "submitted_at"),
}
_LOOKUPS = {
    "project": "project__code",
    "work_front": "anchor__work_front__name",
    "kind": "kind",
    "verdict": "evaluation__verdict",
}

_named = RowsOf(
    "test",
    "pk",
    lambda: LoadTest.objects.select_related("anchor").only(
        "number", "submitted_by", "anchor__name"
    ),
)
waiting_protocols = RowsOf(
    "project",
    "project",
    lambda: Protocol.waiting().select_related("project", "drafted_by"),
)
with_set_aside = RowsOf(
    "project",
    "load_test__project",
    lambda: (
        StoredReading.objects.set_aside()
        .order_by("load_test__submitted_at")
        .values_list("load_test", "load_test__submitted_at")
        .distinct()
    ),
)


class Entry(NamedTuple):
    """A test as its own page would show it now, in the reader's language and its own units."""

    test: LoadTest
    around: Surroundings
    own: bool
    """The reader recorded or submitted it."""
    unpassed: list[dict[str, Any]]
    warnings: list[str]
    """Those that a decision must answer."""
    flags: list[str]
    warnings_seen: str
    apart: list[str]

    @property
    def clean(self) -> bool:
        passed = self.test.judged and str(self.test.evaluation) == Verdict.PASS
        return passed and not (self.warnings or self.apart or self.own)


def reasons_apart(around: Surroundings) -> list[str]:
    """Why a test is read on its own page even with no warning: its curves tell only a part."""
    test, reasons = around.test, []
    if any(each.pk != test.decision_id for each in decisions_of(test.pk)):
        reasons.append(_("It was returned or reopened before."))
    if around.other_tests:
        reasons.append(_("The anchor has another test."))
    if test.critical_creep_load_kn:
        reasons.append(_("Its critical creep load was set by hand."))
    noted = {note.note_kind for note in around.notes}
    return reasons + [f"{k.label}." for k in (NoteKind.WENT_ON, NoteKind.ENDED) if k in noted]


def supervised(user: User) -> list[int]:
    return [key for key, role in roles_shown(user).items() if role == Role.SUPERVISOR]


def waiting_ids(
    user: User, chosen: dict[str, str], also: UUID | None = None
) -> QuerySet[LoadTest, UUID]:
    """As `choosing.chosen_in` gives it, but for warnings, which the database does not know."""
    wanted = Q(
        state=State.SUBMITTED,
        **{lookup: chosen[key] for key, lookup in _LOOKUPS.items() if chosen.get(key)},
    )
    if typed := chosen.get("q"):
        wanted &= named_like(typed, "anchor__")
    tests = LoadTest.objects.filter(
        wanted | Q(pk=also) if also else wanted, project__in=supervised(user)
    )
    return tests.order_by(*ORDERS[chosen.get("sort", "")], "pk").values_list("pk", flat=True)


def entries(
    user: User,
    test_ids: Sequence[UUID],
    warnings: str = "",
    at_once: int = PAGE_SIZE,
    *,
    sheets: bool = False,
) -> Iterator[Entry]:
    """Read only as far as they are taken. `warnings` keeps those with "some", or with "none"."""
    for start in range(0, len(test_ids), at_once):
        tests = with_related(test_ids[start : start + at_once], sheets=sheets)
        with around_all(tests):
            found = [_entry(user, test) for test in tests]
        yield from (e for e in found if warnings in ("", "some" if e.warnings else "none"))


def following(user: User, test: LoadTest, chosen: dict[str, str]) -> LoadTest | None:
    """The next that the user may decide on. After the last come those that were skipped."""
    ids = list(waiting_ids(user, chosen, also=test.pk))
    place = ids.index(test.pk)
    ids = ids[place + 1 :] + ids[:place]
    if warnings := chosen.get("warnings"):
        tests = (entry.test for entry in entries(user, ids, warnings, at_once=4))
    else:
        tests = (each for test_id in ids for each in _named(test_id))
    return next((each for each in tests if not actions.took_part(user, each)), None)


def _entry(user: User, test: LoadTest) -> Entry:
    around = Surroundings(test)
    of_record = around.warnings()
    evaluation = test.evaluation if test.judged and not passed_unwarned(test) else None
    with in_units(test.project.units):
        checks = evaluation.result["checks"] if evaluation else []
        return Entry(
            test,
            around,
            own=actions.took_part(user, test),
            unpassed=[check for check in checks if check["status"] != "pass"],
            warnings=[*actions.to_acknowledge(evaluation, of_record).values()],
            flags=[say(each.message) for each in of_record if each.id in FLAGS],
            warnings_seen=actions.fingerprint(of_record),
            apart=reasons_apart(around),
        )
