"""Old rows that are brought in are no news."""

from typing import Any

from designs.models import Anchor, Status
from notices.mail.digest import post_digests
from notices.mail.news import tell_of_fails_and_doubts
from notices.models import Delivery, Failure, Letter


def replay_nothing(project_id: int | None = None, **_signal: Any) -> None:
    """What would be told of them is posted and given up at once, so that it counts as told."""
    given_up = {"due_at": None, "failure": Failure.RESTORED, "answer": None}
    if project_id:
        unsettled = (Status.IN_TEST, Status.AWAITING_REVIEW)
        anchors = Anchor.objects.filter(project=project_id, status__in=unsettled)
        tell_of_fails_and_doubts(list(anchors))
        Letter.objects.waiting().filter(project=project_id).update(**given_up)
    else:
        # Whatever waited in a backup may have gone since, and today's digest too.
        post_digests()
        Letter.objects.waiting().update(**given_up)
        Delivery.objects.waiting().update(**given_up)
