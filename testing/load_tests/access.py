from collections.abc import Sequence
from uuid import UUID

from django.db.models import F

from anchorsite.models import User
from anchorsite.prepared import RowsOf
from designs.access import in_its_project
from designs.models import AnchorType, GroundZone, Project
from testing.models import Evaluation, LoadTest, Protocol, Verdict


def visible_test(user: User, test_id: UUID, *related: str) -> LoadTest:
    tests = LoadTest.objects.visible_to(user)
    return in_its_project(tests.select_related(*related) if related else tests, pk=test_id)


# Most of what a page or an answer shows of one test. With more joins, PostgreSQL takes longer to
# plan the query than it would to answer another.
PAGE_RELATED = (
    *("project", "ground_zone", "evaluation", "protocol"),
    *("anchor__anchor_type", "anchor__ground_zone"),
)
_WITH = ("anchor", "evaluation")
_whole = RowsOf("test", "pk", lambda: LoadTest.objects.select_related(*_WITH, "started_by"))
_light = RowsOf(
    "test",
    "pk",
    lambda: (
        LoadTest.objects.select_related(*_WITH)
        .defer("evaluation__sheet", "evaluation__figures", "evaluation__wording")
        .annotate(judge_warnings=F("evaluation__wording__en__warnings"))
    ),
)
_results = RowsOf("result", "pk", lambda: Evaluation.objects.defer("sheet"))
_projects = RowsOf("project", "pk", Project.objects.all)
_protocols = RowsOf("protocol", "pk", Protocol.objects.all)
_zones = RowsOf("zone", "pk", GroundZone.objects.all)
_types = RowsOf("type", "pk", AnchorType.objects.all)


def passed_unwarned(test: LoadTest) -> bool:
    """Known of a test read without sheets. Its result, slow to decode, is then left unread."""
    return str(test.evaluation) == Verdict.PASS and getattr(test, "judge_warnings", None) == []


def with_related(test_ids: Sequence[UUID], *, sheets: bool = True) -> list[LoadTest]:
    """In this order, with `PAGE_RELATED`. Who may see them is for the caller to ask."""
    tests = (_whole if sheets else _light).of_all(test_ids)
    anchors = [test.anchor for test in tests]
    if not sheets:
        _results.give("evaluation", [test for test in tests if not passed_unwarned(test)])
    _projects.give("project", tests)
    _protocols.give("protocol", tests)
    _zones.give("ground_zone", [*tests, *anchors])
    _types.give("anchor_type", anchors)
    return tests
