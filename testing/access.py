from uuid import UUID

from anchorsite.models import User
from designs.access import in_its_project
from testing.models import LoadTest


def visible_test(user: User, test_id: UUID, *related: str) -> LoadTest:
    tests = LoadTest.objects.visible_to(user)
    return in_its_project(tests.select_related(*related) if related else tests, pk=test_id)


# All that a page or an answer shows of one test.
PAGE_RELATED = (
    *("project", "ground_zone", "evaluation", "decision__decided_by", "started_by", "protocol"),
    *("anchor__anchor_type", "anchor__ground_zone"),
)
