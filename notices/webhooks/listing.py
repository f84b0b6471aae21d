from django.db.models import Count, Exists, OuterRef, Q, QuerySet

from designs.models import Project
from notices.models import Webhook


def webhooks_of(project: Project) -> QuerySet[Webhook]:
    """Each with whether it is `active`, and how many messages are `waiting`."""
    return (
        project.webhooks.select_related("owner")
        .annotate(
            active=Exists(Webhook.objects.active().filter(pk=OuterRef("pk"))),
            waiting=Count("deliveries", filter=Q(deliveries__due_at__isnull=False)),
        )
        .order_by("pk")
    )
